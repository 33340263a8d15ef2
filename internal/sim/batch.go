package sim

import "cacheadvisor/model"

// A BatchPolicy only ever stores and evicts whole videos. On a plain trace, the
// engine hands it many reads at once and counts from its verdicts, which saves
// the ledger's calls.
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
	t := p.plan.Trace
	if t.From != nil || t.To != nil {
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
