package selection

// A Basis says where a candidate's figures come from. It is empty while there are none.
type Basis string

// The bases, as package advisor publishes them.
const (
	Measured  Basis = "measured"
	Estimated Basis = "estimated"
	Simulated Basis = "simulated"
	Replayed  Basis = "replayed"
	Sampled   Basis = "sampled"
)

// A Workload is the traces on which policies are compared, for caches near one size.
type Workload struct {
	// Traces give the figures that are reported: one for each seed, or the log.
	Traces []*Trace
	// Requests is the number of views that a result stands for.
	Requests int64
	// Kept is the share of the videos that the traces have, if they were cut down here.
	Kept float64
	// IsShortened is set if a log was cut down to save time.
	IsShortened bool
	// CurveBudget is the number of reads that may be replayed for the curves of rivals.
	CurveBudget int
	// Scale is how traits were cut down. It is zero for a log.
	Scale Scale

	basis Basis
	// tuning is all that the search of parameters may see. sifting is small; only a log has it.
	tuning, sifting *Trace
	// budget is in reads.
	budget int
	// replaysAll is set if no candidate may be left at its figure on a sample.
	replaysAll bool
	// startBytes are the lengths of a prompt start.
	startBytes []int64
	// forSize and resized serve TraceFor and Resized.
	forSize func(cacheBytes int64) (*Trace, bool)
	resized func(cacheBytes int64) *Workload
}

// TraceFor returns a trace that is as short as gives a true figure for a cache of
// this size. It reports false if the best that can be afforded is too coarse.
func (w *Workload) TraceFor(cacheBytes int64) (*Trace, bool) { return w.forSize(cacheBytes) }

// Resized is the workload as it would be prepared for a cache of another size.
func (w *Workload) Resized(cacheBytes int64) *Workload {
	if w == nil || w.resized == nil {
		return w
	}
	return w.resized(cacheBytes)
}

func (w *Workload) reads() int { return w.Traces[0].Reads }

// isLongLog reports whether candidates are sifted on a sample, since a run on all of it takes long.
func (w *Workload) isLongLog() bool { return w.sifting != nil && w.sifting.Reads < w.reads() }
