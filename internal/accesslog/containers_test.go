package accesslog

import (
	"bytes"
	"encoding/json"
	"strings"
	"testing"
	"time"

	"github.com/parquet-go/parquet-go"

	"cacheadvisor/internal/workload"
)

func fewExchanges() []exchange {
	traits := someTraits()
	traits.Objects, traits.Requests, traits.Period = 5, 20, 600
	return play(workload.Generate(traits, 1), playMP4)
}

func parquetOf(t testing.TB, exchanges []exchange) []byte {
	type response struct {
		Status int32  `parquet:"status"`
		Bytes  int64  `parquet:"bytes"`
		Range  string `parquet:"content_range,optional"`
	}
	type request struct {
		Time     time.Time `parquet:"timestamp,timestamp(microsecond)"`
		Client   string    `parquet:"client_ip,dict"`
		Agent    []string  `parquet:"user_agent,list"`
		URL      string    `parquet:"url,zstd"`
		Response response  `parquet:"response"`
	}
	var rows []request
	for _, e := range exchanges {
		_, sent := e.ranges()
		rows = append(rows, request{e.start, e.client, []string{e.agent}, e.url(),
			response{int32(e.status), e.bytes, sent}})
	}
	var file bytes.Buffer
	if err := parquet.Write(&file, rows, parquet.MaxRowsPerRowGroup(50)); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

func TestParquet(t *testing.T) {
	exchanges := fewExchanges()
	want, file := readText(t, serverNamed("akamai").write(exchanges), Options{}), parquetOf(t, exchanges)
	log := mustRead(t, Options{}, writeFile(t, t.TempDir(), "log", file))
	equal(t, "format", log.Formats[0], "parquet")
	sameTrace(t, "from a file", log.Trace, want.Trace)
	sameTrace(t, "packed, from a pipe", readText(t, string(gzipped(string(file))), Options{}).Trace, want.Trace)
}

func TestJSONThatIsNotOneObjectALine(t *testing.T) {
	lines := serverNamed("caddy").write(fewExchanges())
	want := readText(t, lines, Options{})
	list := "[" + strings.ReplaceAll(strings.TrimSpace(lines), "\n", ",") + "]"
	var indented bytes.Buffer
	if err := json.Indent(&indented, []byte(list), "", "  "); err != nil {
		t.Fatal(err)
	}
	for name, text := range map[string]string{
		"list":             list,
		"indented list":    indented.String(),
		"indented objects": strings.ReplaceAll(strings.Trim(indented.String(), "[]"), "\n  },", "\n  }"),
		"wrapped list":     `{"count": 1, "records": ` + list + `, "next": null}`,
	} {
		log := readText(t, text, Options{})
		sameTrace(t, name, log.Trace, want.Trace)
		equal(t, name, log.Lines, want.Lines)
	}
	log := readText(t, list[:len(list)-40], Options{})
	equal(t, "used of a cut-off list", log.Used, want.Used-1)
	equal(t, "warned", warned(log, "cut-off"), true)
}

func TestZstdWithALongWindow(t *testing.T) {
	const history = "time,video,size\n1,a,10\n"
	// One frame with a window of 2 GiB, as zstd --long=31 writes from a pipe, and one last, raw block.
	frame := append([]byte{0x28, 0xb5, 0x2f, 0xfd, 0, (31 - 10) << 3, byte(len(history))<<3 | 1, 0, 0}, history...)
	equal(t, "bytes", readText(t, string(frame), Options{}).Bytes, 10)
}

func TestEnvelopesAroundAGivenFormatAndAroundNoTime(t *testing.T) {
	const line = `192.0.2.7 "GET /a.mp4 HTTP/1.1" 200 900000`
	start := time.Date(2026, 3, 5, 10, 0, 0, 0, time.UTC)
	for _, e := range envelopes {
		text := e.wrap(start, line) + "\n" + e.wrap(start.Add(time.Hour), line) + "\n"
		equal(t, e.name, readText(t, text, Options{}).Trace.Time[1], 3600e3)
		text = e.wrap(start, "5 "+line) + "\n" + e.wrap(start, "7 "+line) + "\n"
		log := readText(t, text, Options{Format: `$msec $remote_addr "$request" $status $body_bytes_sent`})
		equal(t, e.name+" with log_format", log.Trace.Time[1], 2000)
	}
}
