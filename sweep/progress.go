package sweep

import (
	"context"
	"runtime"
	"sync"
	"time"
)

// Progress is the state of a sweep, or of the shard that is being run.
type Progress struct {
	// Done counts the finished Jobs, those of earlier runs included.
	Done, Jobs int
	// Simulations counts the cells of all jobs, and Views what they replay.
	Simulations, Views int64
	// Share is the part of the views that is done.
	Share float64
	// Left is the expected time to the end; 0 if it is not known.
	Left time.Duration
}

// Estimate returns the size of the grid and the time it would take on this machine.
func (g *Grid) Estimate(ctx context.Context) (expected Progress) {
	m := &meter{report: func(p Progress) { expected = p }}
	for _, j := range g.jobs {
		m.count(j, false)
	}
	m.start(ctx, runtime.GOMAXPROCS(0))
	return expected
}

// A meter turns finished work into Progress.
type meter struct {
	report func(Progress)
	mu     sync.Mutex
	state  Progress
	todo   []job
	// Of the views, before were replayed by earlier runs and since by this one.
	before, since int64
	began         time.Time
	// probed is the speed in views a second that a short trial gave; 0 for none.
	probed float64
}

// count adds a job to the totals, before start.
func (m *meter) count(j job, done bool) {
	m.state.Jobs++
	m.state.Simulations += int64(len(j.cells))
	m.state.Views += j.work()
	if done {
		m.state.Done++
		m.before += j.work()
	} else {
		m.todo = append(m.todo, j)
	}
}

// start makes the first report, with the time that this many cores would take.
func (m *meter) start(ctx context.Context, cores int) {
	const worthProbing = 20_000_000 // views; fewer are done in seconds
	if m.report != nil && m.state.Views-m.before > worthProbing {
		m.probed = float64(cores) * probe(ctx, m.todo)
	}
	m.began = time.Now()
	m.advance(0, 0)
}

// advance reports that some more jobs and views are done.
func (m *meter) advance(jobs int, views int64) {
	if m.report == nil {
		return
	}
	m.mu.Lock()
	defer m.mu.Unlock()
	m.state.Done += jobs
	m.since += views
	left := m.state.Views - m.before - m.since
	m.state.Share = 1 - float64(left)/float64(max(m.state.Views, 1))
	// The probe counts as a few seconds of work, so that the estimate starts steady.
	seconds, replayed := time.Since(m.began).Seconds(), float64(m.since)
	if m.probed > 0 {
		const probeSeconds = 3
		seconds += probeSeconds
		replayed += probeSeconds * m.probed
	}
	if replayed > 0 {
		const century = 100 * 365 * 86400
		m.state.Left = time.Duration(min(century, seconds*float64(left)/replayed) * float64(time.Second))
	}
	m.report(m.state)
}

// probe times small copies of cells from all over the jobs, and returns the
// views that one core replays in a second.
func probe(ctx context.Context, jobs []job) float64 {
	const (
		workloads, cellsEach = 8, 8
		views                = 10_000
		stride               = 7919 // a prime, so that the cells are spread over policies and sizes
	)
	var replayed int64
	var spent time.Duration
	for i := 0; i < workloads && spent < time.Second; i++ {
		j := jobs[(2*i+1)*len(jobs)/(2*workloads)]
		small := j.within(views)
		if small.views() > 20*views { // few videos with many views each
			small.Traits.Period *= 20 * views / float64(small.views())
			small.Traits.Requests = int64(float64(small.Traits.Requests) * 20 * views / float64(small.views()))
		}
		plan, err := small.plan()
		began := time.Now()
		for k := 0; k < cellsEach && err == nil; k++ {
			c := j.cells[(i*cellsEach+k)*stride%len(j.cells)]
			_, err = plan.Run(ctx, c.spec.Factory(), plan.Capacity(c.Cache)) // the real run reports errors
			replayed += small.views()
		}
		spent += time.Since(began)
	}
	return float64(replayed) / max(spent.Seconds(), 1e-6)
}
