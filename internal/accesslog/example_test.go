package accesslog

import (
	"flag"
	"os"
	"strings"
	"testing"

	"cacheadvisor/internal/workload"
)

var update = flag.Bool("update", false, "write the example log again")

func TestExampleLog(t *testing.T) {
	const path = "../../examples/synthetic-access.log.gz"
	traits := someTraits()
	traits.Objects, traits.Requests, traits.Period, traits.Session, traits.Cacheable = 300, 3000, 2*86400, "40%", 0.6
	trace := workload.Generate(traits, 1)
	s := serverNamed("advised")
	s.header = "# Synthetic: no real server or viewer. Written by go test ./internal/accesslog -run ExampleLog " +
		"-update\n"
	exchanges := play(trace, playMP4)
	// No cache made this log, so it claims no hits.
	s.line = func(e exchange) string { return strings.TrimSuffix(advisedLine(e), e.pick(" HIT", " MISS")) }
	if *update {
		if err := os.WriteFile(path, gzipped(s.write(exchanges)), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	sameWorkload(t, workload.Measure(mustRead(t, Options{}, path).Trace), workload.Measure(trace))
}
