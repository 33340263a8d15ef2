package proxyconfig

import (
	"fmt"
	"strings"

	"cacheadvisor/internal/units"
	"cacheadvisor/model"
)

// TokensInKey is the code of the warning that a configuration falls short of the figure without tokens.
const TokensInKey = "tokens-in-key"

const (
	slicedNote     = "Slicing needs an origin that answers range requests."
	wholeViewsNote = "A file is stored only when a viewer reads all of it in one request, " +
		"with no Range or with `bytes=0-`. " +
		"Players that fetch a file in several ranges, as Safari does, never fill this cache."
	lateChangeNote = "A file that changes under one URL is served in its old version until that expires or is evicted."
)

// notes puts those that hold for every proxy around one proxy's own.
func (s site) notes(own []string) (notes []string) {
	if s.Upstream.Placeholder {
		notes = append(notes,
			"The origin "+placeholder+" is a placeholder: pass --origin, or edit the lines marked PLACEHOLDER.")
	}
	notes = append(notes, fmt.Sprintf("It needs %s. The index has room for %s stored objects, "+
		"which is enough while they average %s or more.",
		s.Memory, units.ShowCount(s.Index.Objects()), units.ShowBytes(s.CacheBytes/s.Index.Objects())))
	notes = append(notes, own...)
	return append(notes,
		fmt.Sprintf("Viewers connect to port %d over plain HTTP, with GET, HEAD or OPTIONS. Unless the origin gives a "+
			"lifetime (max-age, s-maxage or Expires), videos stay fresh for %d days, and playlists and errors for "+
			"two seconds at most. The prediction assumes that videos do not expire.", s.Port, s.Days()),
		"The prediction counts the bytes that are watched. A player that asks for `bytes=0-` and hangs up "+
			"also costs what was buffered on the way, often several megabytes.",
		"What needs a password is never shared. Anything else that the origin does not mark private or no-store "+
			"may be served to any viewer, whatever their cookies. If its CORS headers depend on Origin, "+
			"it must send `Vary: Origin` with every response.",
		s.keyNote(),
	)
}

func (s site) keyNote() string {
	hosts := "All host names share one copy; if they serve different videos, add --keep-host."
	if s.KeepHost {
		hosts = "The origin is asked for whatever host the viewer names, and each host has its own copies."
	}
	if s.Token == "" {
		return "The whole query is part of the cache key. If it holds a token for each viewer, " +
			"nothing is shared until --drop-param takes that out. " + hosts
	}
	return "The cache key leaves out " + s.dropped() + ", which the origin still gets. Playlists keep the whole " +
		"query, since they may repeat a viewer's token, and errors are not stored under a shared key. " + hosts
}

func (s site) dropped() string { return strings.Join(s.DropParams, ", ") }

func (s site) warnings() (warnings []model.Warning) {
	if s.Memory.Total > s.Memory.Limit {
		limit := "the " + units.ShowBytes(s.Memory.Limit) + " of --ram"
		if s.RAM == 0 {
			limit = "the " + units.ShowBytes(s.Memory.Limit) + " that is assumed without --ram"
		}
		warnings = append(warnings, model.Warning{Code: "memory", Message: fmt.Sprintf(
			"%s with a cache of %s needs about %s of memory, more than %s. Give it that much, or take "+
				"a smaller cache or another setting; `advise --ram` searches within a limit.",
			s.Policy.Key(), units.ShowBytes(s.CacheBytes), units.ShowBytes(s.Memory.Total), limit)})
	}
	if s.Token != "" && s.AuthRequest == "" {
		remedy := "Check each request in front of this proxy, or use nginx with --auth-request."
		if s.Policy.Name == "nginx" {
			remedy = "Add --auth-request URL to have each request checked, hits too."
		}
		warnings = append(warnings, model.Warning{Code: "token-unchecked", Message: fmt.Sprintf(
			"With %s out of the key, a cached video is served to anyone, with a wrong token or none. %s",
			s.dropped(), remedy)})
	}
	return warnings
}
