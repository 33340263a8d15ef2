package retention

import (
	"math/rand/v2"
	"slices"
	"testing"

	"cacheadvisor/internal/policy/policytest"
	"cacheadvisor/internal/policy/wholefile"
	"cacheadvisor/internal/sim"
	"cacheadvisor/model"
)

// busy is a trace of videos that play for 1,000 s, with a view every so many milliseconds.
func busy(seed uint64, videos, views int, every int64) *model.Trace {
	random := rand.New(rand.NewPCG(seed, 9))
	trace := viewsOf(videos, views, func(int) int { return random.IntN(videos) })
	trace.Bitrate = 8000
	for view := range trace.Time {
		trace.Time[view] = int64(view) * every
		trace.To = append(trace.To, min(1e6, 1+random.Int64N(3e6)))
	}
	return trace
}

// Where all videos are equally popular, the past says nothing, and only the viewers in progress do.
func TestRetentionKeepsPiecesForViewersOnTheirWay(t *testing.T) {
	trace := busy(1, 200, 5000, 5000)
	got, lru := bhr(t, trace, Retention(0, false), 10e6), bhr(t, trace, wholefile.LRU(wholefile.Storage{}), 10e6)
	if got < 3*lru {
		t.Errorf("bhr %.3f is not three times LRU's %.3f", got, lru)
	}
}

// A diary notes all that a policy does before some time.
type diary struct {
	now, until int64
	entries    [][4]int64
}

func (d *diary) Observe(event sim.Event, video int32, from, to int64) {
	if d.now < d.until {
		d.entries = append(d.entries, [4]int64{int64(event), int64(video), from, to})
	}
}

func diaryOf(t *testing.T, trace *model.Trace, until int64) [][4]int64 {
	d, factory := &diary{until: until}, Retention(0.1, false)
	build := factory.New
	factory.New = func(env sim.Env) (sim.Policy, error) {
		env.Ledger.Observer = d
		policy, err := build(env)
		return policytest.ServeFunc(func(r *sim.Read) {
			d.now = r.Time
			policy.Serve(r)
		}), err
	}
	policytest.Replay(t, trace, factory, 5e6, sim.Options{})
	return d.entries
}

func TestRetentionKnowsNeitherLaterViewsNorHowFarAViewWillGo(t *testing.T) {
	const until, step = 2_000_001, 1e6 / chunks
	trace, other := busy(2, 50, 1000, 5003), busy(2, 50, 1000, 5003) // no two reads come at once
	for view, began := range trace.Time {
		if began >= until {
			other.Video[view] = 0
		} else { // a byte plays for a millisecond; the viewer leaves after the step in progress
			other.To[view] = min(trace.To[view], ((until-began)/step+1)*step)
		}
	}
	want := diaryOf(t, trace, until)
	if len(want) < 1000 || slices.Equal(trace.To, other.To) || !slices.Equal(diaryOf(t, other, until), want) {
		t.Errorf("what came later changed some of %d earlier decisions", len(want))
	}
}

// watched runs retention, and calls a function with the track of each read once it is served.
func watched(t *testing.T, trace *model.Trace, capacity int64, check func(*retention, *track)) {
	factory := Retention(0.1, false)
	factory.New = func(env sim.Env) (sim.Policy, error) {
		p := newRetention(env, 0.1, false)
		return policytest.ServeFunc(func(r *sim.Read) {
			p.Serve(r)
			check(p, p.track(p.slots[r.Video]))
		}), nil
	}
	policytest.Replay(t, trace, policytest.Audited(t, factory), capacity, sim.Options{})
}

func TestViewersAgreeWithAPlainScan(t *testing.T) {
	for seed := range uint64(8) {
		trace := policytest.RandomTrace(seed, policytest.Shape{Seeks: seed%2 == 1, Views: seed%4 > 1})
		watched(t, trace, policytest.RandomCapacity(seed, trace), func(p *retention, video *track) {
			for _, v := range video.viewers {
				if p.now >= v.due+2*patience+30_000 { // the longest read plays for less than 30 s
					t.Fatalf("seed %d: %+v is still expected at %d", seed, v, p.now)
				}
			}
			offset := video.viewers[len(video.viewers)/2].seen
			want := slices.DeleteFunc(slices.Clone(video.viewers), func(v viewer) bool { return v.asked.to > offset })
			if !slices.Equal(video.viewers.behind(offset), want) {
				t.Fatalf("seed %d: those behind %d of %+v are not %+v", seed, offset, video.viewers, want)
			}
		})
	}
}

func TestOnlySomeOfACrowdAreFollowed(t *testing.T) {
	trace, most := busy(3, 1, 2000, 500), 0
	trace.To = nil
	watched(t, trace, 300e3, func(_ *retention, video *track) { most = max(most, len(video.viewers)) })
	if most < crowd || most > 3*crowd {
		t.Errorf("of 2,000 viewers at once, up to %d were followed", most)
	}
}
