package progress

import (
	"context"
	"math"
	"testing"
	"time"
)

func TestStepsAndPartsAddUp(t *testing.T) {
	ctx, meter := Watch(t.Context(), "Working")
	expect := func(name string, share float64) {
		t.Helper()
		got := meter.current
		if got.name != name || math.Abs(got.share()-share) > 1e-9 {
			t.Errorf("got %+v, want %s at %g", got, name, share)
		}
	}
	expect("Working", 0)
	parts := Split(Span(ctx, 0.2, 0.6), 2)
	expect("Working", 0.2)
	Report(parts[0], 1)
	Report(parts[1], 0.5)
	expect("Working", 0.5)

	Report(parts[1], 0.1)
	Report(Aside(ctx), 1)
	Report(ctx, 0.3)
	expect("Working", 0.5)

	reading, end := Stage(ctx, "Reading")
	Report(reading, 0.75)
	expect("Reading", 0.75)
	end()

	doubled, err := Map(Span(ctx, 0.6, 0.8), []int{1, 2, 3}, func(_ context.Context, n int) (int, error) {
		return 2 * n, nil
	})
	if err != nil || doubled[2] != 6 {
		t.Errorf("got %v, %v", doubled, err)
	}
	expect("Working", 0.8)
}

func TestTimeLeftGoesByTheRecentPace(t *testing.T) {
	s := stage{name: "Replaying", marks: make([]mark, 1)}
	s.reach(mark{time.Second, 0.5}) // a quick run beside a slow one
	s.reach(mark{20 * time.Second, 0.55})
	s.reach(mark{40 * time.Second, 0.6})
	for elapsed, want := range map[time.Duration]string{
		40 * time.Second: "Replaying… 60%, about 3 minutes left",
		90 * time.Second: "Replaying… 90 s",
	} {
		if got := s.status(elapsed); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
