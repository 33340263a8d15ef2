package app

import (
	"fmt"
	"slices"

	"cacheadvisor/internal/policy"
	"cacheadvisor/internal/proxyconfig"
	"cacheadvisor/internal/proxymemory"
	"cacheadvisor/model"
)

// configure gives each site its share of the cache.
func (w *Workload) configure(spec policy.Spec, cacheBytes int64, q Question) (proxyconfig.Config, error) {
	var trace *model.Trace
	options := w.ProxyOptions(q)
	if w.Log != nil {
		trace = w.Log.Trace
		options.KeepHost = options.KeepHost || w.Log.Hosts > 1 && !q.MergeHosts
	}
	config, err := proxyconfig.Configure(proxyconfig.Request{
		Policy: spec, CacheBytes: cacheBytes / int64(w.sites()), RAM: w.Setup.RAM,
		Catalogue: proxymemory.CatalogueOf(w.Traits(), trace), Period: w.Traits().Period, Options: options,
	})
	if err == nil && w.Log != nil && w.Log.Hosts > 1 {
		config.Notes = slices.Insert(config.Notes, 0, hostsNote(w.Log.Hosts, options.KeepHost))
	}
	return config, err
}

// ProxyOptions are the question's, with the parameters that the user took out of the key.
func (s Source) ProxyOptions(q Question) proxyconfig.Options {
	q.DropParams, q.KeepParams = s.Reading.DropParams, s.Reading.KeepParams
	return q.Options
}

func hostsNote(hosts int, apart bool) string {
	if apart {
		return fmt.Sprintf("The log names %d hosts, so they stay apart, and the origin must answer to their names. "+
			"If they serve the same videos, add --keep-host=false.", hosts)
	}
	return fmt.Sprintf("The log's %d hosts share one copy here, but the prediction keeps them apart.", hosts)
}
