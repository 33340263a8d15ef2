package accesslog

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"cacheadvisor/internal/badinput"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"

	"cacheadvisor/internal/workload"
)

func gzipped(text string) []byte {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	fmt.Fprint(w, text)
	w.Close()
	return packed.Bytes()
}

func zstdPacked(text string) []byte {
	w, _ := zstd.NewWriter(nil)
	return w.EncodeAll([]byte(text), nil)
}

// busyExchanges fill many blocks, with many requests in each second.
func busyExchanges() []exchange {
	traits := someTraits()
	traits.Objects, traits.Requests, traits.Period = 100, 1000, 60
	return play(workload.Generate(traits, 1), playMP4)
}

func TestRotatedLogsInAnyOrder(t *testing.T) {
	exchanges, s, folder := busyExchanges(), serverNamed("advised"), t.TempDir()
	want, third := readText(t, s.write(exchanges), Options{}), len(exchanges)/3
	oldest := writeFile(t, folder, "access.log.2.zst", zstdPacked(s.write(exchanges[:third])))
	older := writeFile(t, folder, "access.log.1.gz", gzipped(s.write(exchanges[third:2*third])))
	newest := writeFile(t, folder, "access.log", []byte(s.write(exchanges[2*third:])))
	sameTrace(t, "files", mustRead(t, Options{}, older, newest, oldest, older).Trace, want.Trace)
	sameTrace(t, "with standard input", mustRead(t,
		Options{Stdin: bytes.NewReader(gzipped(s.write(exchanges[:third])))}, newest, "-", older).Trace, want.Trace)

	writeFile(t, folder, "empty.log", nil)
	writeFile(t, folder, "error.log", []byte("2025/04/03 20:00:00 [error] 7#7: *1 open() failed, client: 192.0.2.7, "+
		"request: \"GET /a?token=s3cr3t HTTP/1.1\"\n"))
	log := mustRead(t, Options{}, folder)
	sameTrace(t, "folder", log.Trace, want.Trace)
	if !warned(log, "files-skipped") || strings.Contains(log.Warnings[0].Message, "192.0") ||
		strings.Contains(log.Warnings[0].Message, "s3cr3t") {
		t.Errorf("want a warning without address or token, got %v", log.Warnings)
	}

	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	sameTrace(t, "one core", mustRead(t, Options{}, folder).Trace, want.Trace)
}

func TestCutOffInputKeepsWhatWasRead(t *testing.T) {
	exchanges := busyExchanges()
	for _, name := range []string{"combined", "cloudfront", "cloudflare", "squid", "request list"} {
		text := serverNamed(name).write(exchanges)
		log := readText(t, text[:len(text)-60], Options{})
		if log.Used != int64(len(exchanges)-1) || log.Skipped["cut-off last line"] != 1 || !warned(log, "cut-off") {
			t.Errorf("%s: %+v", name, log.Summary)
		}
	}
	text := serverNamed("common").write(exchanges)
	for _, packed := range [][]byte{gzipped(text), zstdPacked(text)} {
		log := readText(t, string(packed[:len(packed)*3/4]), Options{})
		var want int64
		for _, e := range exchanges[:log.Used] {
			want += e.bytes
		}
		if log.Used < int64(len(exchanges)/2) || log.Bytes != want || !warned(log, "cut-off") {
			t.Errorf("want %d bytes and a warning: %+v", want, log.Summary)
		}
	}
}

func TestStateCarriesAcrossBlocks(t *testing.T) {
	const rows = 20_000
	log := readText(t, "#Fields: date time cs-uri-stem sc-bytes\n"+strings.Repeat("2025-04-03 20:00:00 /a.mp4 10\n",
		rows)+
		"#Fields: sc-bytes cs-uri-stem date time\n"+strings.Repeat("30 /b.mp4 2025-04-03 20:00:01\n", rows)+"oops\n",
		Options{})
	equal(t, "bytes under two #Fields", log.Bytes, 40*rows)
	equal(t, "line", log.SkippedAt["wrong number of columns"], "standard input:40003")

	log = readText(t, "time,video,size\n"+strings.Repeat("1,\"a\nb,c\",10\n", rows)+"x,a,10\n", Options{})
	equal(t, "bytes of rows with line ends", log.Bytes, 10*rows)
	equal(t, "line", log.SkippedAt["unreadable time"], "standard input:40002")
}

func TestBadInputIsNamed(t *testing.T) {
	const history, request = "time,video,size\n1,a,10\n",
		`192.0.2.7 - - [03/Apr/2025:20:00:00 +0000] "GET /a.mp4 HTTP/1.1" 404 10` + "\n"
	damaged := gzipped(history)
	damaged[len(damaged)-6]++
	for _, c := range []struct {
		text    string
		options Options
		words   string
	}{
		{"", Options{}, "holds no requests"},
		{"time,video,size\n", Options{}, "holds no requests"},
		{"Dear diary\n", Options{}, "--log-format"},
		{request, Options{}, "error or other status (1, first at standard input:1)"},
		{"time,video\n1,a\n", Options{}, "--video-size"},
		{"time,video,size\n13/04/2025,a,1\n04/13/2025,a,1\n", Options{}, "--date-order"},
		{"PK\x03\x04\x14\x00xl/workbook.xml", Options{}, "Excel spreadsheet; save the sheet as CSV"},
		{"\xce\xfa\xeb\x0a\x02\x00\x00\x00", Options{}, "traffic_logcat"},
		{"BZh91AY&SY", Options{}, "bzcat"},
		{strings.Repeat("\x01\x02\x93", 100), Options{}, "is binary"},
		{`[{"video": 1, "size": 5}, {"video": 2 "size": 5}]`, Options{}, "not valid JSON after byte"},
		{"PAR1\x00\x00\x00\x00PAR1", Options{}, "a Parquet file that cannot be read"},
		{`{"ts":1,"method":"GET","url":"/a.mp4","status":206,"duration":81000}`, Options{}, "no field holds the bytes"},
		{"at 10.0.0.1;got 7;x=1 y\n", Options{}, "neither a URL nor a header"},
		{history, Options{DropParams: []string{"/vod"}}, "a folder by its place"},
		{"#Fields: date time x-event sc-bytes\n", Options{}, "Wowza"},
		{"#Fields: date time cs-uri-stem\n", Options{}, "sc-bytes"},
		{string(damaged), Options{}, "damaged"},
		{history + strings.Repeat("x", 2<<20), Options{}, "standard input:3: the line is longer than 1 MiB"},
		{history + strings.Repeat("1,a,9999999999999\n", 410_000), Options{}, "exabytes"},
		{history, Options{Format: "squid"}, "not in the format squid"},
		{history, Options{Format: "combned"}, `did you mean "combined"`},
		{history, Options{Format: "$msec $status"}, "needs a time"},
		{history, Options{Columns: "vidoe=video"}, `did you mean "video"`},
		{history, Options{Columns: "video=film"}, "the columns are time, video, size"},
		{history, Options{Columns: "size=size:ms"}, "does not suit"},
		{history, Options{DateOrder: "ymd"}, "--date-order"},
		{history, Options{Encoding: "klingon"}, "--encoding"},
		{history, Options{MaxReads: -1}, "--max-reads"},
		{history + "2,a,10\n", Options{MaxReads: 1}, "--max-reads"},
	} {
		t.Run(c.words, func(t *testing.T) { refused(t, c.text, c.options, c.words) })
	}
	folder := t.TempDir()
	for words, paths := range map[string][]string{
		"no such file":   {folder + "/missing.log"},
		"holds no files": {t.TempDir()},
		"cannot be joined": {writeFile(t, folder, "a.csv", []byte(history)),
			writeFile(t, folder, "b.log", []byte(request))},
	} {
		_, err := Read(t.Context(), paths, Options{})
		if err == nil || !strings.Contains(err.Error(), words) {
			t.Errorf("want %q, got %v", words, err)
		}
	}
}

func TestCancelEndsASilentPipe(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	silent, writer := io.Pipe()
	defer writer.Close()
	go func() {
		fmt.Fprint(writer, "time,video,size\n"+strings.Repeat("1,a,10\n", 100_000))
		cancel()
	}()
	if _, err := Read(ctx, []string{"-"}, Options{Stdin: silent}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestAFileThatIsMostlyUnreadableIsRefused(t *testing.T) {
	const prose = "Notes on video, size and more\nvideo,size\n1,35\nsee below\nand, again, here\nthe end\nof it\n"
	folder := t.TempDir()
	for name, text := range map[string]string{"notes.txt": prose, "views.csv": "video,size\na,10\nb,20\na,10\n"} {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	_, err := Read(t.Context(), []string{filepath.Join(folder, "notes.txt")}, Options{})
	if !badinput.Is(err) || !strings.Contains(err.Error(), "check that it is a log") {
		t.Errorf("got %v", err)
	}
	log, err := Read(t.Context(), []string{folder}, Options{})
	if err != nil || len(log.Trace.Video) != 3 || !warned(log, "files-skipped") {
		t.Errorf("in a folder: %+v, %v", log, err)
	}
}
