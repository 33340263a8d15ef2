package sim

import "cacheadvisor/model"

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
	Size        int64
	Evicted     int32
	Hit, Stored uint8
}

// allowsBatches reports whether reads can be counted from verdicts alone.
func (p *Plan) allowsBatches() bool {
	t := p.Trace
	return t.View == nil && t.NoStore == nil && t.Site == nil && p.options.DiskBandwidth == 0
}

// partEnd is the first view after this one that is counted in another part.
func (p *Plan) partEnd(view int) int {
	warm, counted := int(p.warm), int(p.views-p.warm)
	switch {
	case view < warm:
		return warm
	case p.options.Parts == 1:
		return int(p.views)
	}
	part := (view - warm) * p.options.Parts / counted
	return warm + ((part+1)*counted+p.options.Parts-1)/p.options.Parts
}

// serveBatch serves the reads from first up to end, a part of the run at a time.
func (p *replay) serveBatch(policy BatchPolicy, first, end int) {
	for first < end {
		verdicts := p.verdicts[:min(end, p.plan.partEnd(first))-first]
		policy.ServeBatch(first, verdicts)
		p.count(first, verdicts)
		first += len(verdicts)
	}
}

// count books the verdicts on the reads from first on, which are all in one part.
func (p *replay) count(first int, verdicts []Verdict) {
	var hits, watched, hitBytes, written, evicted, seen int64
	videos := p.ledger.videos
	for _, v := range verdicts {
		hits += int64(v.Hit)
		watched += v.Size
		hitBytes += int64(v.Hit) * v.Size
		written += int64(v.Stored) * v.Size
		evicted += int64(v.Evicted)
		seen += videos
		videos += int64(v.Stored) - int64(v.Evicted)
	}
	p.ledger.videos = videos
	out, views := p.outcomeOf(int32(first)), int64(len(verdicts))
	out.Requests += views
	out.Misses += views - hits
	out.Delayed += views - hits
	out.WatchedBytes += watched
	out.HitBytes += hitBytes
	out.OriginBytes += watched - hitBytes
	out.WrittenBytes += written
	out.Replacements += evicted
	out.VideosSeen += seen
	if t := p.plan.Trace; t.From != nil || t.To != nil {
		discountUnwatched(t, first, verdicts, out)
	}
}

// discountUnwatched corrects count, which takes every video to be watched whole.
func discountUnwatched(t *model.Trace, first int, verdicts []Verdict, out *model.Outcome) {
	var unwatched, ofHits, ofPassed int64
	for i, v := range verdicts {
		from, to := t.Range(first + i)
		rest := v.Size - (to - from)
		unwatched += rest
		ofHits += int64(v.Hit) * rest
		ofPassed += int64(1-v.Hit-v.Stored) * rest
	}
	out.WatchedBytes -= unwatched
	out.HitBytes -= ofHits
	out.OriginBytes -= ofPassed
}
