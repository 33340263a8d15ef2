package progress

import (
	"context"
	"fmt"
	"sync"
	"time"

	"cacheadvisor/internal/units"
)

// A Meter follows the work of one context. It is safe for concurrent use.
type Meter struct {
	lock    sync.Mutex
	current *stage
}

type stage struct {
	name    string
	started time.Time
	// marks are the shares that it has reached, in order, from 0.
	marks []mark
}

type mark struct {
	elapsed time.Duration
	share   float64
}

func (s *stage) share() float64 { return s.marks[len(s.marks)-1].share }

func (s *stage) reach(m mark) {
	const worthMarking = 0.001
	if m.share >= s.share()+worthMarking {
		s.marks = append(s.marks, m)
	}
}

type meterKey struct{}

// Watch returns a context for work of this name, and the meter that follows it.
func Watch(ctx context.Context, name string) (context.Context, *Meter) {
	m := new(Meter)
	ctx, _ = Stage(context.WithValue(ctx, meterKey{}, m), name)
	return ctx, m
}

// Stage interrupts the work with some that has its own name and its own time left, until end is called.
func Stage(ctx context.Context, name string) (_ context.Context, end func()) {
	m, isWatched := ctx.Value(meterKey{}).(*Meter)
	if !isWatched {
		return ctx, func() {}
	}
	m.lock.Lock()
	defer m.lock.Unlock()
	outer, s := m.current, &stage{name: name, started: time.Now(), marks: make([]mark, 1)}
	m.current = s
	listen := func(share float64) {
		m.lock.Lock()
		defer m.lock.Unlock()
		s.reach(mark{time.Since(s.started), share})
	}
	return withListener(ctx, listen), func() {
		m.lock.Lock()
		defer m.lock.Unlock()
		m.current = outer
		outer.started = outer.started.Add(time.Since(s.started))
	}
}

// Status is one short line on the work in hand.
func (m *Meter) Status() string {
	m.lock.Lock()
	defer m.lock.Unlock()
	return m.current.status(time.Since(m.current.started))
}

// Left is the time left in the work in hand, in words. It is empty until that can be judged.
func (m *Meter) Left() string {
	m.lock.Lock()
	defer m.lock.Unlock()
	return m.current.left(time.Since(m.current.started))
}

func (s *stage) status(elapsed time.Duration) string {
	if left := s.left(elapsed); left != "" {
		return fmt.Sprintf("%s… %.0f%%, %s", s.name, 100*s.share(), left)
	}
	return fmt.Sprintf("%s… %.0f s", s.name, elapsed.Seconds())
}

// left goes by the pace in the later half of the time so far, since quick parts finish first.
func (s *stage) left(elapsed time.Duration) string {
	const nearlyDone = 0.99
	var halfway float64
	for _, m := range s.marks {
		if m.elapsed <= elapsed/2 {
			halfway = m.share
		}
	}
	if elapsed < 2*time.Second || s.share() == halfway || s.share() > nearlyDone {
		return ""
	}
	return "about " + Roughly(time.Duration(float64(elapsed/2)*(1-s.share())/(s.share()-halfway))) + " left"
}

// Roughly writes a time in whole units, as suits an estimate.
func Roughly(d time.Duration) string {
	for _, unit := range []time.Duration{24 * time.Hour, time.Hour, time.Minute, time.Second} {
		if d >= 2*unit {
			return units.ShowSeconds(d.Round(unit).Seconds())
		}
	}
	return "1 s"
}
