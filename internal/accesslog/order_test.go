package accesslog

import (
	"fmt"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"
)

func TestOrderOnlyChangesNothingButTimes(t *testing.T) {
	for _, c := range []struct {
		name          string
		lateLine      int
		maxReads      int
		wantsTheTimes bool
	}{
		{"in order", -1, 0, false},
		{"a late line in the first block", 5, 0, true},
		{"a late line in a later block", 19_990, 0, true},
		{"sampled", -1, 12_000, true},
	} {
		t.Run(c.name, func(t *testing.T) {
			random := rand.New(rand.NewPCG(1, 5))
			var text strings.Builder
			text.WriteString("time_ms,video,size\n")
			now := int64(1_700_000_000_000)
			for line := range 20_000 {
				now += []int64{0, 1, 254, 255, 256, 90_000}[random.IntN(6)]
				at := now
				if line == c.lateLine {
					at -= 1_000_000
				}
				fmt.Fprintf(&text, "%d,%d,1000\n", at, 1+random.IntN(3000))
			}
			want := readText(t, text.String(), Options{MaxReads: c.maxReads})
			got := readText(t, text.String(), Options{MaxReads: c.maxReads, OrderOnly: true})
			if !c.wantsTheTimes {
				want.Trace.Time = nil
			}
			if !reflect.DeepEqual(got, want) {
				t.Errorf("the logs differ: %d times against %d, and %+v against %+v", len(got.Trace.Time),
					len(want.Trace.Time), got.Summary, want.Summary)
			}
		})
	}
}
