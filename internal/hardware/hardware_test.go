package hardware

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"cacheadvisor/internal/policy"
	"cacheadvisor/internal/sim"
	"cacheadvisor/internal/workload"
	"cacheadvisor/model"
)

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance*math.Abs(want)) {
		t.Errorf("%s is %.6g, want %.6g", what, got, want)
	}
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

var clips = model.Traits{
	Objects: 200, Requests: 3000, Period: 4 * 3600, Zipf: 0.8, Cacheable: 0.8,
	VideoSize: 20e6, SizeSpread: 0.5, Session: "long", Bitrate: 1e6, Sites: 3,
}

func sitesOf(trace *model.Trace, setting string, share float64) Sites {
	return Sites{
		Plan: must(sim.NewPlan(trace, sim.Options{Warmup: 0.2})), Policy: policy.MustParse(setting).Factory(),
		Bytes: int64(share * float64(trace.CatalogueBytes())),
	}
}

func TestMeterAgreesWithCountingEachSecond(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	const start, end, windows = 1000, 1000 + 40*window + 77, 40
	m, want := newMeter(start, end, 1000), make([]float64, windows)
	for range 500 {
		time, seconds, bytes := random.IntN(end+100), 1+random.IntN(1<<random.IntN(13)), 1e9*random.Float64()
		m.add(float64(time), float64(seconds), bytes)
		for second := max(time, start+77); second < min(time+seconds, end); second++ {
			want[(second-start-77)/window] += bytes / float64(seconds) / window
		}
	}
	slices.Sort(want)
	var mean float64
	for _, rate := range want {
		mean += rate / windows
	}
	got := m.rate()
	near(t, "the mean", got.Mean, mean, 1e-6)
	near(t, "the 95th percentile, which forgives two windows of 40,", got.P95, want[windows-3], 1e-6)
	near(t, "the peak", got.Peak, want[windows-1], 1e-6)
}

func TestAShortLogIsOneWindow(t *testing.T) {
	m := newMeter(0, 10, 1000)
	m.add(5, 20, 200)
	if got := m.rate(); got != (Rate{5, 5, 5}) {
		t.Errorf("5 of a read's 20 seconds are in a log of 10, and the rate is %v", got)
	}
}

func TestTheTapCountsWhatTheEngineDoes(t *testing.T) {
	segmented, private := clips, clips
	segmented.Delivery, segmented.Segment, private.NoStore = workload.HLS, 6, 0.1
	segmented.Requests, private.Requests = 600, 600
	for _, traits := range []model.Traits{segmented, private} {
		trace := workload.Generate(traits, 1)
		for _, spec := range append(policy.Members(policy.All), policy.MustParse("tree")) {
			s := sitesOf(trace, spec.Text, 0.3)
			s.PageCache = s.Bytes / 20
			want := sim.Total(must(s.Plan.Run(t.Context(), s.Policy, s.Bytes)))
			got := must(s.replay(t.Context(), func(*flow) {}))
			tolerance := 0.0
			if slices.Contains([]string{"interval", "lfu-ic", "rbc", "pooled-rbc"}, spec.Name) {
				tolerance = 0.05 // they take back bytes that were promised to an earlier read
			}
			near(t, spec.Text+": watched", got.Watched, float64(want.WatchedBytes), 0)
			near(t, spec.Text+": origin", got.Origin, float64(want.OriginBytes), tolerance)
			near(t, spec.Text+": written", got.Written, float64(want.WrittenBytes), tolerance)
			if policy.IsProxy(spec.Name) {
				near(t, spec.Text+": hits", got.FromDisk+got.FromMemory, float64(want.HitBytes+want.OwnHitBytes), 0)
			}
		}
	}
}

// A plainLRU holds so many slices, the newest last.
type plainLRU struct {
	room   int
	slices [][2]int64
}

func (c *plainLRU) touch(video int32, slice int64) (hit bool) {
	key := [2]int64{int64(video), slice}
	at := slices.Index(c.slices, key)
	if at >= 0 {
		c.slices = slices.Delete(c.slices, at, at+1)
	}
	c.slices = append(c.slices, key)
	c.slices = c.slices[max(0, len(c.slices)-c.room):]
	return at >= 0
}

// In this trace, every size and offset is a whole number of slices.
func TestMemoryAndShieldAgreeWithPlainCaches(t *testing.T) {
	const slice, sites, reads, memoryRoom, diskRoom, shieldRoom = readAhead, 3, 4000, 20, 70, 130
	random := rand.New(rand.NewPCG(3, 4))
	trace := &model.Trace{Bitrate: 1e6, Size: slices.Repeat([]int64{6 * slice}, 60)}
	for i := range reads {
		from := random.Int64N(3)
		trace.Time = append(trace.Time, int64(i)*1000)
		trace.Video = append(trace.Video, random.Int32N(1+random.Int32N(60)))
		trace.From, trace.To = append(trace.From, from*slice), append(trace.To, (from+1+random.Int64N(4))*slice)
		trace.Site, trace.NoStore = append(trace.Site, uint8(random.IntN(sites))), append(trace.NoStore, i%17 == 0)
	}

	var want, warm, wantShield, warmShield Bytes
	disks := slices.Repeat([]plainLRU{{room: diskRoom}}, sites)
	memories := slices.Repeat([]plainLRU{{room: memoryRoom}}, sites)
	shield := plainLRU{room: shieldRoom}
	for i, video := range trace.Video {
		atSite, atShield, site := &want, &wantShield, trace.Site[i]
		if i < reads/5 {
			atSite, atShield = &warm, &warmShield
		}
		var stored []int64
		for n := trace.From[i] / slice; n < trace.To[i]/slice; n++ {
			atSite.Watched += slice
			switch {
			case trace.NoStore[i]:
				atSite.Origin += slice
				atShield.Origin += slice
			case !disks[site].touch(video, n):
				stored = append(stored, n)
			case memories[site].touch(video, n):
				atSite.FromMemory += slice
			default:
				atSite.FromDisk += slice
			}
		}
		for _, n := range stored {
			atSite.add(Bytes{Origin: slice, Written: slice})
			memories[site].touch(video, n)
			if !shield.touch(video, n) {
				atShield.add(Bytes{Origin: slice, Written: slice})
			}
		}
	}

	s := sitesOf(trace, "lru:slice=128KiB", 0)
	s.Bytes, s.PageCache = sites*diskRoom*slice, memoryRoom*slice
	fetches := must(s.Fetches(t.Context()))
	if fetches.Total != want || want.FromMemory == 0 || want.FromDisk == 0 {
		t.Errorf("the sites moved %+v, want %+v", fetches.Total, want)
	}
	origin, written, err := fetches.Shield(t.Context(), s.Policy, shieldRoom*slice)
	if err != nil || origin != wantShield.Origin || written != wantShield.Written {
		t.Errorf("the shield fetched %v and wrote %v (error %v), want %+v", origin, written, err, wantShield)
	}
}

func TestALogsLoadIsThatOfItsBusiestSite(t *testing.T) {
	// A video of 600 MB plays for ten minutes. Site 1 fetches it and then has two more viewers at once.
	const minute = 60_000
	trace := &model.Trace{
		Size: []int64{600e6, 1}, Bitrate: 8e6,
		Time: []int64{0, 10 * minute, 10 * minute, 20 * minute}, Video: []int32{0, 0, 0, 1}, Site: []uint8{1, 1, 1, 0},
	}
	s := Sites{Plan: must(sim.NewPlan(trace, sim.Options{})), Policy: policy.MustParse("lru").Factory(), Bytes: 2e9}
	got := must(s.Measure(t.Context()))
	want := Load{Origin: Rate{0.5e6, 1e6, 1e6}, DiskReads: Rate{1e6, 2e6, 2e6}, Written: 0.5e6, Total: got.Total}
	if got != want {
		t.Errorf("the load is %+v, want %+v", got, want)
	}
}

func TestChanceAgreesWithCountingTheViewers(t *testing.T) {
	for _, views := range []int64{4000, 60_000} {
		for _, videoSize := range []int64{5e6, 300e6} {
			traits := clips
			traits.Requests, traits.VideoSize, traits.Period, traits.Sites = views, videoSize, 10*24*3600, 2
			s := sitesOf(workload.Generate(traits, 1), "nginx:slice=1MiB", 0.2)
			want := must(s.Measure(t.Context()))
			start, end := CountedTime(s.Plan)
			audience := Audience{Watched: want.Total.Watched / 2 / (end - start), Seconds: end - start}
			got := must(s.Estimate(t.Context(), audience))
			near(t, "the mean", got.Origin.Mean, want.Origin.Mean, 0.06)
			near(t, "the 95th percentile", got.Origin.P95, want.Origin.P95, 0.1)
			near(t, "the peak", got.Origin.Peak, want.Origin.Peak, 0.5)
			near(t, "the writes", got.Written, want.Written, 0.06)
		}
	}
}

func TestAHugeAudienceFollowsItsRhythm(t *testing.T) {
	var p pulses
	p.add(600, 600e6)
	rhythm := append(slices.Repeat([]float64{0.8}, 20), 1.5, 1.5, 2, 3)
	got := p.rate(1e4, Audience{Rhythm: rhythm, Seconds: 30 * 24 * 3600}, 1)
	near(t, "the mean", got.Mean, 6e12, 0)
	near(t, "the 95th percentile, in the second busiest hour,", got.P95, 2*6e12, 0.002)
	near(t, "the peak", got.Peak, 3*6e12, 0.002)
}

func TestAShieldGetsChunksWhenTheyArePlayed(t *testing.T) {
	s := sitesOf(workload.Generate(clips, 1), "lru:slice=1MiB", 0.1)
	s.Policy.Chunks = 4
	requests := must(s.Fetches(t.Context())).requests
	byTime := func(a, b fetch) int { return int(a.time - b.time) }
	byRead := func(a, b fetch) int { return int(a.read - b.read) }
	if !slices.IsSortedFunc(requests, byTime) || slices.IsSortedFunc(requests, byRead) {
		t.Error("the chunks of views that overlap must take turns, in order of time")
	}
}
