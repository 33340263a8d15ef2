package sim

import (
	"context"
	"errors"
	"slices"
	"testing"

	"cacheadvisor/internal/badinput"
	"cacheadvisor/model"
)

// A script is a policy that does what a test tells it to.
type script func(l *Ledger, r *Read)

type scripted struct {
	ledger *Ledger
	script script
}

func (s scripted) Serve(r *Read) { s.script(s.ledger, r) }

func (s script) factory() Factory {
	return Factory{New: func(env Env) (Policy, error) { return scripted{env.Ledger, s}, nil }}
}

var (
	hitAll  = script(func(l *Ledger, r *Read) { l.Hit(r.From, r.To) })
	hitNone = script(func(*Ledger, *Read) {})
)

// views makes a trace of 100-byte videos that play 10 bytes a second, with a read each second.
func views(videos ...int32) *model.Trace {
	trace := &model.Trace{Bitrate: 80, Video: videos, Size: slices.Repeat([]int64{100}, int(slices.Max(videos))+1)}
	for i := range videos {
		trace.Time = append(trace.Time, 1000*int64(i))
	}
	return trace
}

func planOf(t *testing.T, trace *model.Trace, options Options) Plan {
	t.Helper()
	plan, err := NewPlan(trace, options)
	if err != nil {
		t.Fatal(err)
	}
	return plan
}

func run(t *testing.T, trace *model.Trace, options Options, factory Factory, capacity int64) []model.Outcome {
	t.Helper()
	parts, err := planOf(t, trace, options).Run(t.Context(), factory, capacity)
	if err != nil {
		t.Fatal(err)
	}
	return parts
}

func TestLedgerCountsEachKindOfEvent(t *testing.T) {
	trace := views(0, 0, 1, 1, 1, 1)
	trace.To = []int64{40, 100, 100, 100, 100, 100}
	got := run(t, trace, Options{Parts: 6}, script(func(l *Ledger, r *Read) {
		switch r.Index {
		case 0:
			l.Store(0, 0, 100)
		case 1:
			l.Hit(0, 100)
			l.Evict(0, 30, 100, 3)
		case 2:
			l.Store(1, 0, 50)
			l.Evict(0, 0, 30, 1)
		case 3:
			l.Hit(0, 50)
			l.Reserve(25)
			l.Relay(40, true)
		case 4:
			l.Retract(3, 15, true)
			l.Reserve(-25)
			l.Relay(10, false)
		case 5:
			l.Degrade(75)
			if l.Used() != 50 {
				t.Errorf("%d bytes are used, want 50", l.Used())
			}
		}
	}).factory(), 100)
	for i, want := range []model.Outcome{
		{Misses: 1, Delayed: 1, WatchedBytes: 40, OriginBytes: 100, WrittenBytes: 100},
		{WatchedBytes: 100, HitBytes: 100, Replacements: 3, VideosSeen: 1},
		{Misses: 1, Delayed: 1, WatchedBytes: 100, OriginBytes: 100, WrittenBytes: 50, Replacements: 1, VideosSeen: 1},
		{Misses: 1, WatchedBytes: 100, HitBytes: 75, OriginBytes: 25, WrittenBytes: 25, VideosSeen: 1},
		{Misses: 1, Delayed: 1, WatchedBytes: 100, HitBytes: 10, OriginBytes: 90, Replacements: 1, VideosSeen: 1},
		{Misses: 1, Delayed: 1, WatchedBytes: 100, HitBytes: 75, OriginBytes: 25, WithheldBytes: 25, VideosSeen: 1},
	} {
		want.Requests = 1
		if got[i] != want {
			t.Errorf("read %d:\n got %+v\nwant %+v", i, got[i], want)
		}
	}
}

func TestAStartIsPromptOnlyIfItsFirstSecondsAreCached(t *testing.T) {
	for name, c := range map[string]struct {
		from, to int64
		startup  float64
		hits     [][2]int64
		delayed  int64
	}{
		"two seconds":           {0, 100, 0, [][2]int64{{0, 20}}, 0},
		"a byte short":          {0, 100, 0, [][2]int64{{0, 19}}, 1},
		"in two pieces":         {0, 100, 0, [][2]int64{{0, 5}, {5, 20}}, 0},
		"with a gap":            {0, 100, 0, [][2]int64{{0, 5}, {6, 100}}, 1},
		"all of a shorter view": {0, 5, 0, [][2]int64{{0, 5}}, 0},
		"after a seek":          {50, 100, 0, [][2]int64{{50, 70}}, 0},
		"a longer startup":      {0, 100, 3, [][2]int64{{0, 20}}, 1},
	} {
		for _, view := range [][]int32{nil, {0}} {
			trace := views(0)
			trace.From, trace.To, trace.View = []int64{c.from}, []int64{c.to}, view
			got := run(t, trace, Options{Startup: c.startup}, script(func(l *Ledger, _ *Read) {
				for _, hit := range c.hits {
					l.Hit(hit[0], hit[1])
				}
			}).factory(), 100)
			if got[0].Delayed != c.delayed {
				t.Errorf("%s, views %v: %d delayed starts", name, view, got[0].Delayed)
			}
		}
	}
}

func TestAViewOfSeveralReadsCountsOnce(t *testing.T) {
	// Two views read a second at a time. The first misses its second second, the other its third and fourth.
	trace := views(0, 0, 0, 0, 0, 0, 1)
	trace.View = []int32{0, 1, 0, 1, 0, 1, 1}
	trace.From, trace.To = []int64{0, 0, 10, 10, 20, 20, 30}, []int64{10, 10, 20, 20, 30, 30, 40}
	var opens []int32
	got := run(t, trace, Options{}, script(func(l *Ledger, r *Read) {
		if r.Opens {
			opens = append(opens, r.Index)
		}
		if r.Index != 2 && r.Index < 5 {
			l.Hit(r.From, r.To)
		}
	}).factory(), 100)[0]
	want := model.Outcome{Requests: 2, Misses: 2, Delayed: 1, WatchedBytes: 70, HitBytes: 40, OriginBytes: 30}
	if got != want || !slices.Equal(opens, []int32{0, 1, 6}) {
		t.Errorf("got %+v, opened by reads %v", got, opens)
	}
}

func TestWarmupAndPartsShareOutTheViews(t *testing.T) {
	trace := views(make([]int32, 10)...)
	for options, want := range map[Options][]int64{
		{}: {10}, {Warmup: 0.2}: {8}, {Warmup: 0.2, Parts: 3}: {3, 3, 2},
		{Warmup: 1}: {1}, {Warmup: 0.8, Parts: 5}: {1, 1},
	} {
		var served int
		var got []int64
		for _, part := range run(t, trace, options, script(func(*Ledger, *Read) { served++ }).factory(), 1) {
			got = append(got, part.Requests)
		}
		if !slices.Equal(got, want) || served != 10 {
			t.Errorf("%+v: counted %v of %d served, want %v of 10", options, got, served, want)
		}
	}
}

func TestNoStoreReadsPassThePolicyBy(t *testing.T) {
	trace := views(0, 0)
	trace.NoStore = []bool{true, false}
	got := run(t, trace, Options{}, hitAll.factory(), 100)[0]
	if got.HitBytes != 100 || got.Misses != 1 {
		t.Errorf("got %+v", got)
	}
}

type inMemory struct{ scripted }

func (m inMemory) ServeWithoutDisk(*Read) { m.ledger.Relay(1, false) }

func TestDiskBandwidthLimitsReadsAndWrites(t *testing.T) {
	// The disk carries two streams, and a stream of 100 bytes lasts 10 s.
	trace := views(0, 1, 2, 3, 4)
	trace.Time = []int64{0, 1000, 2000, 10_500, 10_600}
	store := script(func(l *Ledger, r *Read) { l.Store(r.Video, 0, 100) })
	relay := script(func(l *Ledger, _ *Read) { l.Relay(100, false) })
	both := Factory{New: func(env Env) (Policy, error) { return inMemory{scripted{env.Ledger, hitAll}}, nil }}
	for name, c := range map[string]struct {
		factory Factory
		want    []int64
	}{
		"hits":   {hitAll.factory(), []int64{100, 100, 0, 100, 0}},
		"writes": {store.factory(), []int64{100, 100, 0, 100, 0}},
		"short":  {script(func(l *Ledger, _ *Read) { l.Hit(0, 15) }).factory(), []int64{15, 15, 15, 15, 15}},
		"memory": {relay.factory(), []int64{100, 100, 100, 100, 100}},
		"both":   {both, []int64{100, 100, 1, 100, 1}},
	} {
		var got []int64
		for _, view := range run(t, trace, Options{DiskBandwidth: 160, Parts: 5}, c.factory, 1000) {
			got = append(got, view.HitBytes+view.WrittenBytes)
		}
		if !slices.Equal(got, c.want) {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}

func TestEachSiteGetsItsOwnReadsAndShareOfTheCache(t *testing.T) {
	trace := views(0, 1, 2)
	trace.Site = []uint8{1, 0, 1}
	for _, c := range []struct {
		allSites bool
		want     []int64
	}{{false, []int64{50, 1, 50, 0, 2}}, {true, []int64{100, 0, 1, 2}}} {
		var got []int64 // each cache's capacity, and then its reads
		run(t, trace, Options{}, Factory{AllSites: c.allSites, New: func(env Env) (Policy, error) {
			got = append(got, env.Capacity)
			return script(func(_ *Ledger, r *Read) { got = append(got, int64(r.Index)) }).factory().New(env)
		}}, 100)
		if !slices.Equal(got, c.want) {
			t.Errorf("all sites %v: got %v, want %v", c.allSites, got, c.want)
		}
	}
}

func TestASampleShrinksAbsoluteSizesOnly(t *testing.T) {
	trace := views(0, 1)
	trace.Sample = 0.1
	plan := planOf(t, trace, Options{})
	bytes, share := plan.Capacity(model.CacheSize{Bytes: 500}), plan.Capacity(model.CacheSize{Share: 0.5})
	if bytes != 50 || share != 100 {
		t.Errorf("got %d and %d, want 50 and 100", bytes, share)
	}
}

func TestRunStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := planOf(t, views(0), Options{}).Run(ctx, hitNone.factory(), 1); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestSizesThatWouldOverflowAreRefused(t *testing.T) {
	trace := views(0, 1, 1)
	trace.Size[0] = 3e18
	planOf(t, trace, Options{})
	trace.Video[1] = 0
	if _, err := NewPlan(trace, Options{}); !badinput.Is(err) {
		t.Errorf("got %v", err)
	}
}
