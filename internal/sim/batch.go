package sim

// A BatchPolicy only ever stores and evicts whole videos. Where each read is a
// view and nothing keeps it from the cache, the engine hands it many reads at
// once and counts from its verdicts, which saves the ledger's calls.
type BatchPolicy interface {
	// ServeBatch fills in a verdict for each read from first on.
	ServeBatch(first int, verdicts []Verdict)
}

// A Verdict says how many videos a read hit, stored and evicted. It repeats the
// size of the read's video, which saves the engine a wait for memory.
type Verdict struct {
	Size                 int64
	Hit, Stored, Evicted int32
}

// inBatches returns the policy as a BatchPolicy if the run allows that.
func (p *replay) inBatches() (BatchPolicy, bool) {
	t := p.env.Trace
	policy, ok := p.policy.(BatchPolicy)
	return policy, ok && t.View == nil && t.NoStore == nil && t.Site == nil && p.env.DiskRate == 0 && p.ledger.Observer == nil
}

// serveBatch serves the reads from first up to end, a part of the run at a time.
func (p *replay) serveBatch(policy BatchPolicy, first, end int) {
	t, out := p.env.Trace, p.outcomeOf(int32(first))
	if out != p.outcomeOf(int32(end-1)) {
		p.serveBatch(policy, first, first+1)
		p.serveBatch(policy, first+1, end)
		return
	}
	verdicts := p.verdicts[:end-first]
	policy.ServeBatch(first, verdicts)
	var hits, watched, hitBytes, written, unasked, evicted, seen int64
	videos := p.ledger.videos
	for i, v := range verdicts {
		from, to, size := int64(0), v.Size, v.Size
		if t.From != nil || t.To != nil {
			from, to = t.Range(first + i)
		}
		hits += int64(v.Hit)
		watched += to - from
		hitBytes += int64(v.Hit) * (to - from)
		written += int64(v.Stored) * size
		unasked += int64(v.Stored) * (size - (to - from))
		evicted += int64(v.Evicted)
		seen += videos
		videos += int64(v.Stored - v.Evicted)
	}
	p.ledger.videos = videos
	views := int64(len(verdicts))
	out.Requests += views
	out.Misses += views - hits
	out.Delayed += views - hits
	out.WatchedBytes += watched
	out.HitBytes += hitBytes
	out.OriginBytes += watched - hitBytes + unasked
	out.WrittenBytes += written
	out.Replacements += evicted
	out.VideosSeen += seen
}
