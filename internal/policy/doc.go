// Package policy names the cache policies, and builds them from text.
//
// A user writes a [Spec] such as "lru:slice=1MiB". The table has an [Entry] for each name, which lists its
// parameters and turns their values into a [sim.Factory] that the engine can run. Help, the questionnaire, sweeps,
// tuning and the shared tests all read that table, so a policy that is in it is everywhere.
//
// The algorithms are in the folders below, one for each family, and know nothing of names or text:
//
//	segment/     parts of videos, mostly from the start; the study's five are here
//	wholefile/   the classic rules, such as LRU, for whole files or slices
//	interval/    the stretch between two viewers of one video
//	retention/   this project's own two, which learn
//	proxymodel/  what nginx, Varnish, Traffic Server and Squid do
//
// The entries of a family are in table_FAMILY.go, and table.go puts them in order.
package policy
