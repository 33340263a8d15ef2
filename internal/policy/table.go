package policy

var table []*Entry

// The table is filled in init because adaptive looks other policies up in it.
func init() {
	table = []*Entry{
		retentionEntry, adaptiveEntry,
		pcmaEntry, pcaaEntry, lazyEntry, lrlfuEntry, exponentialEntry,
		uniformEntry, prefixEntry, treeEntry,
		lruEntry, fifoEntry, lfuEntry, lruKEntry, beladyEntry, chunkSimpleEntry, chunkEntry, qualityEntry,
		intervalEntry, lfuICEntry, rbcEntry, pooledRBCEntry,
		clockEntry, sieveEntry, s3fifoEntry, arcEntry, gdsfEntry, lfudaEntry, wtinylfuEntry, lhdEntry,
		nginxEntry, varnishEntry, trafficServerEntry, squidEntry,
	}
}

// Table lists every policy.
func Table() []*Entry { return table }

// Papers that several entries cite.
const (
	neves   = "Neves et al., Selecting the most suited cache strategy for specific streaming media workloads"
	satsiou = "Satsiou, Frequency-Based Cache Management Policies (2004)"
	chen    = "Chen, Shen, Wee and Zhang, Adaptive and Lazy Segmentation (2003)"
	// The thesis's author and title are lost from the copy that was read.
	thesis = "a thesis comparing seven replacement algorithms for video"
	hong   = "Hong, De Vleeschauwer and Baccelli, A chunk-based caching algorithm for streaming video (2010), " +
		"as described in " + thesis
	arlitt   = "Arlitt et al., Evaluating Content Management Techniques for Web Proxy Caches"
	rbcStudy = "Almeida, Eager and Vernon, A Hybrid Caching Strategy for Streaming Media Files (2001)"
	classic  = "a classic, as described in " + thesis
	// asInPeer marks a policy whose rules come from that simulator's source, not from the paper.
	asInPeer = ", as implemented in libCacheSim"
)
