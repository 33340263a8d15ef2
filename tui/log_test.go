package tui

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"cacheadvisor/internal/traces"
)

// writeHistory writes views of 24 videos whose sizes it does not give.
func writeHistory(t *testing.T) {
	isolate(t)
	log := "time,video_id\n"
	for i := range 400 {
		log += fmt.Sprintf("%d,v%d\n", 1700000000+60*i, i*i%47)
	}
	write(t, "views.csv", log)
}

func TestALogIsReadBeforeTheSizeIsAsked(t *testing.T) {
	writeHistory(t)
	a := settled(t, "5\rview.csv\r")
	shows(t, a, "! view.csv: ")
	settle(a, "\x15vi\t\r")
	shows(t, a, "The log gives no sizes")
	settle(a, "100MB\r\r\r50%")
	shows(t, a, "400 views of 24 videos", "How large is the cache?", "1.2 GB, 50% of the catalogue")
	settle(a, "\r\r2\r\r")
	shows(t, a, "replayed from views.csv", "1.2 GB")
}

func TestALogIsReadAgainOnlyIfItsTraceChanges(t *testing.T) {
	writeHistory(t)
	a := settled(t, "5\rviews.csv\r10MB\r\r\r50%\r\r2\r\r")
	first := a.job.workload.Log
	settle(a, "c\x15\r")
	if a.job.workload.Log != first || a.job.workload.Answers["cache"] != assumedCache {
		t.Errorf("another size must reuse the log: %v", a.job.workload.Answers)
	}
	settle(a, "o↓0.02\r25\r\r")
	if a.job.workload.Log != first || a.job.advice.SizedBy == "" {
		t.Errorf("the earlier size was not taken back: %v", a.job.workload.Answers)
	}
	settle(a, "o3\r\r")
	if sites := traces.Sites(a.job.workload.Log.Trace); sites != 3 {
		t.Errorf("the trace has %d sites", sites)
	}
	settle(a, "e↓↓↓\r2\r")
	shows(t, a, "How long does a segment play?")
	settle(a, "\r1,2Mbps\r")
	if a.job.workload.Log.Trace.Segments == nil || !strings.Contains(a.job.advice.Command, "--ladder 1,2Mbps") {
		t.Errorf("the views did not become segments: %s", a.job.advice.Command)
	}
}

func TestReadingCanBeStopped(t *testing.T) {
	writeHistory(t)
	a := settled(t, "5\rviews.csv")
	reading := a.press(keysOf("\r")[0])
	shows(t, a, "Reading views.csv")
	settle(a, "\x1b")
	finishWork(a, reading)
	shows(t, a, "Which log?", "= views.csv")
}

func TestKeysTypedWhileReadingAreKept(t *testing.T) {
	writeHistory(t)
	a := settled(t, "5\rviews.csv\r100MB")
	reading := a.press(keysOf("\r")[0])
	settle(a, "4Mbps")
	finishWork(a, reading)
	shows(t, a, "bit rate", "= 4 Mbit/s")
}

func TestAnUnreadableLogIsAskedForAgain(t *testing.T) {
	writeHistory(t)
	write(t, "empty.log", "")
	shows(t, settled(t, "5\rempty.log\r"), "Which log?", "! ")

	var out strings.Builder
	input := "log\nempty.log\nviews.csv\n100MB\n\n\n50%\n\nnginx\n\n"
	err := runPlain(t.Context(), strings.NewReader(input), &out)
	for _, want := range []string{"Sorry: ", "= 1.2 GB, 50% of the catalogue", "--log views.csv --video-size 100MB"} {
		if err != nil || !strings.Contains(out.String(), want) {
			t.Fatalf("%v; no %q in\n%s", err, want, &out)
		}
	}
}

func TestCompletingPaths(t *testing.T) {
	isolate(t)
	if err := os.Mkdir("logs", 0o755); err != nil {
		t.Fatal(err)
	}
	for _, name := range []string{"logs/edge-è.log", "logs/edge-é.log", "logs/.hidden", "logs/edge\u202e"} {
		write(t, name, "")
	}
	for _, c := range []struct {
		typed, completed string
		names            []string
	}{
		{"l", "logs" + string(os.PathSeparator), nil},
		{"logs/", "logs/edge-", []string{"edge-è.log", "edge-é.log"}},
		{"logs/.", "logs/.hidden", nil},
		{"none/x", "none/x", nil},
	} {
		completed, names := completePath(c.typed)
		if completed != c.completed || !slices.Equal(names, c.names) {
			t.Errorf("%q gave %q and %q", c.typed, completed, names)
		}
	}
}
