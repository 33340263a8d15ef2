package accesslog

import (
	"bufio"
	"encoding/binary"
	"errors"
	"flag"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
	"testing"
	"time"

	"cacheadvisor/internal/traces"
)

var (
	benchLines = flag.Int("lines", 1_000_000, "lines in each log of BenchmarkRead")
	benchKeep  = flag.String("keep", "", "folder to keep the logs of BenchmarkRead in, and to take them from")
)

// popular draws from n videos with a Zipf skew of about 0.8.
func popular(random *rand.Rand, n int) uint64 {
	return uint64(math.Pow(1+random.Float64()*(math.Pow(float64(n+1), 0.2)-1), 5))
}

func oracleRecord(to []byte, seconds, id, size uint64) []byte {
	order := binary.LittleEndian
	return order.AppendUint64(order.AppendUint32(order.AppendUint64(order.AppendUint32(to, uint32(seconds)), id),
		uint32(size)), math.MaxInt64)
}

// writeObjects writes ten requests an object, with scattered ids.
func writeObjects(line func(to []byte, seconds, id, size uint64) []byte) func(io.Writer, int) {
	return func(w io.Writer, lines int) {
		random := rand.New(rand.NewPCG(1, 2))
		var buffer []byte
		for i := range lines {
			id := traces.Mix(popular(random, lines/10)) >> 8
			buffer = line(buffer[:0], uint64(i/100), id, 1000+id%1e6)
			_, _ = w.Write(buffer) // Flush reports it
		}
	}
}

// writeRequests writes a day in which 1,000 viewers at a time each make ten
// requests, from a catalogue of a video for every hundred lines.
func writeRequests(line func(exchange) string, segmented bool) func(io.Writer, int) {
	return func(w io.Writer, lines int) {
		const viewers, perView, part = 1000, 10, 1 << 20
		random := rand.New(rand.NewPCG(1, 2))
		var videos [viewers]uint64
		for i := range lines {
			step, view := int64(i/viewers%perView), i/(viewers*perView)*viewers+i%viewers
			if step == 0 {
				videos[i%viewers] = popular(random, lines/100)
			}
			e := exchange{
				client: fmt.Sprintf("10.%d.%d.%d", view>>16&255, view>>8&255, view&255),
				query:  "token=" + strconv.Itoa(view),
				agent: "Mozilla/5.0 (X11; Linux x86_64) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/126.0 " +
					"Safari/537.36",
				path: fmt.Sprintf("/films/%d.mp4", videos[i%viewers]), status: 206, from: step * part, bytes: part,
				size: perView * part,
			}
			if segmented {
				e.path, e.status = fmt.Sprintf("/vod/%d/720p/seg%d.ts", videos[i%viewers], step), 200
			}
			e.start = time.Unix(1743710400+int64(i)*86400/int64(lines)+int64(random.IntN(2)), 0).UTC()
			e.end = e.start
			fmt.Fprintln(w, line(e))
		}
	}
}

func BenchmarkRead(b *testing.B) {
	for _, c := range []struct {
		name  string
		write func(io.Writer, int)
	}{
		{"oracleGeneral", writeObjects(oracleRecord)},
		{"csv", writeObjects(func(to []byte, seconds, id, size uint64) []byte {
			return fmt.Appendf(to, "%d,%d,%d\n", seconds, id, size)
		})},
		{"combined-mp4", writeRequests(combinedLine, false)},
		{"combined-hls", writeRequests(combinedLine, true)},
		{"json", writeRequests(serverNamed("cloudflare").line, false)},
	} {
		b.Run(c.name, func(b *testing.B) {
			path := filepath.Join(*benchKeep, fmt.Sprintf("%s-%d", c.name, *benchLines))
			if *benchKeep == "" {
				path = filepath.Join(b.TempDir(), c.name)
			}
			if _, err := os.Stat(path); err != nil {
				file, err := os.Create(path)
				if err != nil {
					b.Fatal(err)
				}
				buffered := bufio.NewWriter(file)
				c.write(buffered, *benchLines)
				if err := errors.Join(buffered.Flush(), file.Close()); err != nil {
					b.Fatal(err)
				}
			}
			for b.Loop() {
				log, err := Read(b.Context(), []string{path}, Options{})
				if err != nil || log.Used != int64(*benchLines) {
					b.Fatal(log, err)
				}
			}
			b.ReportMetric(float64(*benchLines*b.N)/b.Elapsed().Seconds(), "lines/s")
		})
	}
}
