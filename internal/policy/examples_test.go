package policy

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"cacheadvisor/internal/policy/policytest"
	"cacheadvisor/internal/sim"
	"cacheadvisor/model"
)

// An example is a story worked through on paper from the policy's source. A
// word that ends in "=40" is a view that gets 40 bytes from the cache; any other
// gets none.
type example struct {
	spec     string
	capacity int64
	story    string
	change   func(*model.Trace, *sim.Options)
	// unit multiplies every number of bytes.
	unit int64
}

// The prefix is 10 bytes and segments end at 20, 40, 80 and 100. A cache of 100
// has room for two prefixes and 80 bytes of segments.
const tiny = ":block=10:kmin=1:reserve=20%"

func atSites(sites ...uint8) func(*model.Trace, *sim.Options) {
	return func(trace *model.Trace, _ *sim.Options) { trace.Site = sites }
}

func readFrom(offsets ...int64) func(*model.Trace, *sim.Options) {
	return func(trace *model.Trace, _ *sim.Options) { trace.From = offsets }
}

func threeAndAHalfStreams(_ *model.Trace, options *sim.Options) { options.DiskBandwidth = 3.5 * 8 }

var examples = []example{
	// c does not fit, so it grows by 10, 20, 40 and 30 bytes. Videos seen once lose their ends, oldest first.
	{spec: "pcma", capacity: 250, story: "a b c c=10 c=30 c=70 c=100 a=30 b=70"},
	// c is stored at once, for which a loses segments of 30 and 40.
	{spec: "pcaa", capacity: 250, story: "a b c c=100 b=100 a=30"},
	// At 4500, a has 3/1500·(667/1500) = 0.0009 and b has 2/800·(100/800) = 0.0003.
	{spec: "pcaa", capacity: 200, story: "a a=100 a=100 b@3500 b@3700=100 c@4500 a=100 b"},
	// a is still in play, so b gets the segments that fit.
	{spec: "pcaa", capacity: 130, story: "a b@1050 b=30 a=30"},
	{spec: "pcaa:fill=watched", capacity: 250, story: "a:20 a=30 a=100"},
	// a has the least utility, 20/(2000·100), and keeps two segments of 20. Its mean
	// then rises to 60 ≥ 3/2·20, which admits a third and evicts b's only segment.
	{spec: "lazy", capacity: 250, story: "a:20 b c a=40 a=60 b"},
	// c needs a prefix's place. LRLFU gives up b (1/1000 against 4/2000), and LRU gives up all of a.
	{spec: "lrlfu" + tiny, capacity: 100, story: "a a=10 a=20 a=40 b c b a=80"},
	{spec: "exponential" + tiny, capacity: 100, story: "a a=10 a=20 a=40 b c b=10 a"},
	// b's second segment is refused at 3/2000 against 5/1000, then admitted at 4/1000 against 5/2000.
	{spec: "lrlfu" + tiny, capacity: 100, story: "a a=10 a=20 a=40 b b=10 a=80 b=20 b=20 a=40"},
	// The same at 1/(2000·2) against 1/(1000·3), then 1/(1000·2) against 1/(2000·3).
	{spec: "exponential" + tiny, capacity: 100, story: "a a=10 a=20 a=40 b b=10 a=80 b=20 b=20 a=40"},
	// A view of 50 bytes adds two segments of 30; the third never fits.
	{spec: "uniform:segment=30%" + tiny, capacity: 100, story: "a:50 a:50=10 a=70 a=70"},
	{spec: "prefix", capacity: 20, story: "a b a=10 c a=10 b"},
	// Each site holds one prefix. After b, site 1 lacks a's, but the shared proxy has bytes 10 to 40.
	{spec: "tree" + tiny, capacity: 100, story: "a a a=20 b a=30", change: atSites(0, 1, 0, 1, 1)},
	{spec: "tree:cooperate=true" + tiny, capacity: 100, story: "a a=10 a=20 b a=40", change: atSites(0, 1, 0, 1, 1)},

	// The thesis's 15 requests, with its 12, 10, 8, 9 and 9 misses. Its LFU has
	// 10 because ties evict the oldest insertion; by least recent use there are 9.
	{spec: "fifo", capacity: 300, story: "7 0 1 2 0=100 3 0 4 2 3 0 3=100 2=100 1 2"},
	{spec: "lru", capacity: 300, story: "7 0 1 2 0=100 3 0=100 4 2 3 0 3=100 2=100 1 2=100"},
	{spec: "belady", capacity: 300, story: "7 0 1 2 0=100 3 0=100 4 2=100 3=100 0 3=100 2=100 1 2=100"},
	{spec: "lru-k", capacity: 300, story: "7 0 1 2 0=100 3 0=100 4 2 3 0=100 3=100 2=100 1 2=100"},
	{spec: "chunk-simple", capacity: 300, story: "7 0 1 2 0=100 3 0=100 4 2 3 0=100 3=100 2=100 1 2=100"},
	{spec: "lfu", capacity: 300, story: "7 0 1 2 0=100 3 0=100 4 2 3 0=100 3=100 2=100 1 2=100"},
	{spec: "lru:admit=2", capacity: 100, story: "a a a=100"},
	{spec: "lru:slice=50%", capacity: 150, story: "a b:50 a:50=50 c:50 a=50"},
	// The one chunk of space follows the two viewers of a, so the second gets all of it.
	{spec: "chunk:chunks=2", capacity: 50, story: "a a@1010=100 b@1020"},
	// a has the higher score, but a viewer is on the way to b's second chunk.
	{spec: "chunk:chunks=2", capacity: 50, story: "a a=50 a=50 b b@4010=50"},
	// Layers are 25 bytes.
	{spec: "quality:pattern=vertical", capacity: 250, story: "a b c a=50 b=100"},
	{spec: "quality:pattern=horizontal", capacity: 150, story: "a b c b=25 a=25"},
	{spec: "quality:pattern=combined", capacity: 150, story: "a b c b=50 a"},
	{spec: "quality", capacity: 250, story: "a b c a=75 b=75"},

	// A viewer 20 s behind has missed 21 bytes, with the one being sent. After 40 s
	// that interval gives way to b's shorter one, having handed on 40 − 21 bytes.
	{spec: "interval", capacity: 30, story: "a a@1020=19 b@1050 b@1060=89"},
	// b gets an interval while it is as frequent as a, and a's place once it is more so.
	{spec: "lfu-ic:share=25%", capacity: 160, story: "a a=100 b b@3020=79 b@4000 b=100 a"},
	{spec: "rbc", capacity: 130, story: "a a=100 b b@3020=79 a=100"},
	// Each video has one viewer on average, and so one stream set aside, which leaves
	// 1.5. A third viewer at once is served only if the other video's can be borrowed.
	{spec: "rbc:known=true", capacity: 200, story: "a@0 b@1 a@200=100 a@201=100 a@202 b@398=100 b@399=100 b@400",
		change: threeAndAHalfStreams},
	{spec: "pooled-rbc:known=true", capacity: 200,
		story:  "a@0 b@1 a@200=100 a@201=100 a@202=100 b@398=100 b@399=100 b@400=100",
		change: threeAndAHalfStreams},

	// A second round keeps the order of insertion, so b outlasts a; under LRU it would not.
	{spec: "clock", capacity: 300, story: "a b c b=100 a=100 d e b=100"},
	// Clock moves a among the new files, where it is evicted. SIEVE's hand leaves it behind.
	{spec: "clock", capacity: 300, story: "a b c a=100 d e f a"},
	{spec: "sieve", capacity: 300, story: "a b c a=100 d e f a=100"},
	// a reaches the main queue by two hits and b as a ghost; both outlast a scan.
	{spec: "s3fifo", capacity: 1010,
		story: "a a=100 a=100 b c d e f g h i j k a=100 b l m n o p q r s t u b=100 a=100"},
	// c evicts b, which was seen once. b's ghost raises the target to one file, so a goes next.
	{spec: "arc:step=file", capacity: 200, story: "a a=100 b c a=100 b c=100 a"},
	{spec: "arc", capacity: 200, story: "a a=100 b c a=100 b a=100 c"},
	{spec: "gdsf", capacity: 200, story: "a:50 b c a:50=50 b",
		change: func(trace *model.Trace, _ *sim.Options) { trace.Size[0] = 50 }},
	// The age rises by 1 with each eviction, until d equals a's 3.
	{spec: "lfuda", capacity: 200, story: "a a=100 a=100 b c d e d=100 a"},
	// Leaving the window, d is no more frequent than a and is dropped; e is, and takes a's place.
	{spec: "wtinylfu:window=25%", capacity: 400, story: "a b c d e e=100 f e=100 b=100 d a"},
	// Until it has learned, a file that was hit outranks one that was not, and of those the older goes.
	{spec: "lhd", capacity: 300, story: "a a=100 b c d a=100 c=100 b"},

	// b's counter is evicted with a, so b needs two more requests.
	{spec: "nginx:min-uses=2", capacity: 150, story: "b a a c c b b b=100", unit: 1 << 20},
	{spec: "nginx:slice=10MiB", capacity: 150, story: "a:20 a=20 a=100", unit: 1 << 20},
	{spec: "varnish", capacity: 250, story: "a:20 a=100 b c b=100 a", unit: 1 << 20},
	{spec: "trafficserver", capacity: 250, story: "a:20 a a=100 b a=100 c a", unit: 1 << 20},
	// Only 90% of the cache is used, which is one file.
	{spec: "squid", capacity: 220, story: "a:20 a a:20=20 b a", unit: 1 << 20},

	// In a story the start-up piece is 2 bytes and the others end at 5, 10, … 100.
	// After full views, a byte of a start weighs 1 + 0.1·100/2 = 6 others.
	// Only what is watched is stored.
	{spec: "retention", capacity: 250, story: "a:40 a=40 a=100"},
	{spec: "retention:fill=ahead", capacity: 250, story: "a:40 a=100"},
	// b cannot outweigh a, but its start takes the place of a's last piece.
	{spec: "retention", capacity: 100, story: "a a=100 a=100 a=100 b:2 a=95 b=2"},
	{spec: "retention:start=0", capacity: 100, story: "a a=100 a=100 a=100 b:2 a=100 b"},
	// Most viewers leave at 20, so after three views the first 20 of b replace
	// the end of a, which has five.
	{spec: "retention:start=0", capacity: 100, story: "a a:20=20 a:20=20 a:20=20 a:20=20 b:20 b:20 b:20 b:20=20 a=80"},
	// Viewers who join at 50, as at a change of rendition, need no start cached.
	{spec: "retention", capacity: 250, story: "a:70 a=20 a=50 a=50 a=100", change: readFrom(50, 50, 50, 0, 0)},
	// Two seeks leave two stretches, and a full view fills in around them.
	{spec: "retention", capacity: 250, story: "a:20 a:80 a=30 a=100", change: readFrom(10, 60, 0, 0)},

	// Lazy stores each new video whole and drops the end of the other, while PCMA
	// gives a new video its first 10 bytes.
	// Until an election it is its first policy.
	{spec: "adaptive:among=pcma+lazy", capacity: 100, story: "a b b=10"},
	{spec: "adaptive:among=lazy+pcma", capacity: 100, story: "a b b=100"},
	// Videos are viewed twice each. Following PCMA, a second view gets 10 bytes;
	// the 25th view ends the term, and from the next new video it gets them all.
	{spec: "adaptive:among=pcma+lazy", capacity: 100,
		story: "a a=100 b b=10 c c=10 d d=10 e e=10 f f=10 g g=10 h h=10 " +
			"i i=10 j j=10 k k=10 l l=10 m m=10 n n=100"},
}

func TestWorkedExamples(t *testing.T) {
	for _, e := range examples {
		t.Run(e.spec, func(t *testing.T) {
			unit, words := max(e.unit, 1), strings.Fields(e.story)
			want := make([]int64, len(words))
			for i := range words {
				var hit string
				words[i], hit, _ = strings.Cut(words[i], "=")
				_, _ = fmt.Sscan(hit, &want[i])
				want[i] *= unit
			}
			trace, options := policytest.Story(strings.Join(words, " ")), sim.Options{Parts: len(words)}
			for _, column := range [][]int64{trace.Size, trace.To} {
				for i := range column {
					column[i] *= unit
				}
			}
			trace.Bitrate *= float64(unit)
			if e.change != nil {
				e.change(trace, &options)
			}
			plan, _ := sim.NewPlan(trace, options)
			factory := policytest.Audited(t, MustParse(e.spec).Factory())
			views, err := plan.Run(t.Context(), factory, e.capacity*unit)
			var got []int64
			for _, view := range views {
				got = append(got, view.HitBytes)
			}
			if !slices.Equal(got, want) {
				t.Errorf("%s: the views got %v from the cache, %v", e.story, got, err)
			}
		})
	}
}

func TestEveryPolicyHasAWorkedExample(t *testing.T) {
	for _, entry := range Table() {
		if !slices.ContainsFunc(examples, func(e example) bool { return MustParse(e.spec).Entry == entry }) {
			t.Errorf("%s has no worked example", entry.Name)
		}
	}
}
