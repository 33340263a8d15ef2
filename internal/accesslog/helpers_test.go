package accesslog

import (
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"cacheadvisor/internal/badinput"
	"cacheadvisor/model"
)

func mustRead(t testing.TB, options Options, paths ...string) *Log {
	t.Helper()
	log, err := Read(t.Context(), paths, options)
	if err != nil {
		t.Fatal(err)
	}
	checkLog(t, log)
	return log
}

func readText(t testing.TB, text string, options Options) *Log {
	t.Helper()
	options.Stdin = strings.NewReader(text)
	return mustRead(t, options, "-")
}

func writeFile(t testing.TB, folder, name string, content []byte) string {
	t.Helper()
	path := filepath.Join(folder, name)
	if err := os.WriteFile(path, content, 0o644); err != nil {
		t.Fatal(err)
	}
	return path
}

func equal[T comparable](t testing.TB, what string, got, want T) {
	t.Helper()
	if got != want {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}

func mentions(t testing.TB, sentences []string, want string) {
	t.Helper()
	if !strings.Contains(strings.Join(sentences, "\n"), want) {
		t.Errorf("%q is not in %q", want, sentences)
	}
}

func warned(log *Log, code string) bool {
	return slices.ContainsFunc(log.Warnings, func(w model.Warning) bool { return w.Code == code })
}

func readBytes(trace *model.Trace) (total int64) {
	for i := range trace.Video {
		from, to := trace.Range(i)
		total += to - from
	}
	return total
}

// checkLog tests what the engine relies on, and that every line is accounted for.
func checkLog(t testing.TB, log *Log) {
	t.Helper()
	trace := log.Trace
	lines := log.Used
	for reason, count := range log.Skipped {
		lines += count
		if log.SkippedAt[reason] == "" {
			t.Fatalf("%q has no example line", reason)
		}
	}
	if lines != log.Lines || trace.Sample == 0 && log.Used != int64(len(trace.Video)) {
		t.Fatalf("%d reads for %+v", len(trace.Video), log.Summary)
	}
	if trace.Time != nil && (trace.Time[0] != 0 || !slices.IsSorted(trace.Time)) {
		t.Fatalf("times from %d, sorted %v", trace.Time[0], slices.IsSorted(trace.Time))
	}
	for _, numbers := range [][]int32{trace.Video, trace.View, trace.Title} {
		next := int32(0)
		for _, number := range numbers {
			if number < 0 || number > next {
				t.Fatalf("number %d appears before %d", number, next)
			}
			next = max(next, number+1)
		}
	}
	equal(t, "videos", len(trace.Size), int(slices.Max(trace.Video))+1)
	for i, video := range trace.Video {
		from, to := trace.Range(i)
		if from < 0 || from >= to || to > trace.Size[video] || !(trace.ByteRate(video) > 0) {
			t.Fatalf("read %d is of bytes %d to %d of %d, at %g a second", i, from, to, trace.Size[video],
				trace.ByteRate(video))
		}
	}
	for video, ends := range trace.Segments {
		if ends != nil && (!slices.IsSorted(ends) || ends[0] <= 0 || ends[len(ends)-1] != trace.Size[video]) {
			t.Fatalf("video %d of %d bytes has segments %v", video, trace.Size[video], ends)
		}
	}
}

// refused checks that reading fails as bad input, with these words in the message.
func refused(t *testing.T, text string, options Options, words ...string) {
	t.Helper()
	options.Stdin = strings.NewReader(text)
	_, err := Read(t.Context(), []string{"-"}, options)
	if !badinput.Is(err) {
		t.Fatalf("want an error of bad input with %q, got %v", words, err)
	}
	for _, word := range words {
		mentions(t, []string{err.Error()}, word)
	}
}

func sameTrace(t testing.TB, what string, got, want *model.Trace) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("%s:\n got %.400s\nwant %.400s", what, fmt.Sprintf("%+v", got), fmt.Sprintf("%+v", want))
	}
}
