package accesslog

import (
	"os"
	"path/filepath"
	"testing"

	"cacheadvisor/internal/workload"
)

// readShared reads a data set that is not part of the repository.
func readShared(t *testing.T, name string, options Options) *Log {
	t.Helper()
	path := filepath.Join("..", "..", "..", "shared", "data", name)
	if _, err := os.Stat(path); err != nil {
		t.Skipf("%s is not here", name)
	}
	return mustRead(t, options, path)
}

func TestRealViewingHistories(t *testing.T) {
	log := readShared(t, "kuairand-week.csv.gz", Options{Bitrate: 2e6})
	equal(t, "lines", log.Lines, 115_574)
	equal(t, "views", log.Trace.Views(), 102_160)
	equal(t, "videos", len(log.Trace.Size), 5169)
	equal(t, "catalogue", log.Trace.CatalogueBytes(), 137_978_379_500)
	equal(t, "bytes", log.Bytes, 588_503_008_500)
	equal(t, "bytes in the trace", readBytes(log.Trace), log.Bytes)
	mentions(t, log.Assumptions, "(15,652)")

	log = readShared(t, "movietweetings.csv.gz", Options{VideoSize: 1e9})
	equal(t, "views", log.Trace.Views(), 100_000)
	equal(t, "mean size", workload.Measure(log.Trace).Traits.VideoSize, 1e9)
}

func TestRealOracleGeneral(t *testing.T) {
	log := readShared(t, "cloudphysics.oracleGeneral.bin.zst", Options{})
	equal(t, "views", log.Trace.Views(), 113_872)
	equal(t, "bytes", readBytes(log.Trace), 4_368_040_448)
	equal(t, "all reads are whole", log.Trace.To == nil && log.Trace.From == nil && log.Trace.View == nil, true)
}

func TestRealProxyLogs(t *testing.T) {
	const bodies, catalogue = 1_854_667_354, 313_231_270
	const custom = `$msec $request_time $remote_addr "$request" $status $body_bytes_sent "$http_range" ` +
		`"$sent_http_content_range" ` +
		`$upstream_cache_status "$slice_range" $upstream_bytes_received`
	for _, c := range []struct {
		file, format string
		lines, bytes int64
		exact        bool
	}{
		{"nginx-combined", "", 5000, bodies, false},
		{"varnishncsa", "", 5000, bodies, false},
		{"squid-native", "", 5001, 1_856_706_852, false},
		{"nginx-custom", "", 5000, bodies, true},
		{"nginx-custom", custom, 5000, bodies, true},
	} {
		t.Run(c.file, func(t *testing.T) {
			log := readShared(t, "logs/"+c.file+".log.gz", Options{Format: c.format})
			equal(t, "lines", log.Lines, c.lines)
			equal(t, "reads", len(log.Trace.Video), 5000)
			equal(t, "bytes", log.Bytes, c.bytes)
			equal(t, "videos", len(log.Trace.Size), 300)
			got := log.Trace.CatalogueBytes()
			if got > catalogue || got < catalogue*8/10 || c.exact != (got == catalogue) {
				t.Errorf("the catalogue is %d bytes; the true one is %d", got, catalogue)
			}
		})
	}
}
