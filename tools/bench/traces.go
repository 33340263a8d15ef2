//go:build linux

package main

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"path/filepath"

	"cacheadvisor/internal/safefile"
	"cacheadvisor/internal/traces"
	"cacheadvisor/internal/workload"
	"cacheadvisor/model"
)

const (
	binaryTrace = "trace.oracleGeneral.bin"
	unitTrace   = "unit.oracleGeneral.bin"
	csvTrace    = "trace.csv"
)

// writeTraces writes one day of requests for whole objects in both formats, and
// once more with sizes of one byte. The ids are scattered over 56 bits, so that
// neither program can index by them.
func writeTraces(dir string, requests, objects int64) (catalogue int64, err error) {
	trace := workload.Generate(model.Traits{
		Objects: objects, Requests: requests, Period: 86400, Zipf: 0.8, Cacheable: 1,
		VideoSize: 1_000_000, SizeSpread: 1, Session: "full", Bitrate: 1.5e6,
	}, 1)
	const epoch = 1_700_000_000
	next, upcoming := make([]int64, len(trace.Video)), make([]int64, len(trace.Size))
	for i := len(next) - 1; i >= 0; i-- {
		next[i] = upcoming[trace.Video[i]]
		if next[i] == 0 {
			next[i] = -1
		}
		upcoming[trace.Video[i]] = int64(i + 1)
	}
	write := func(name, header string, record func(line []byte, seconds, id, size uint64, next int64) []byte) error {
		return safefile.Write(filepath.Join(dir, name), func(w io.Writer) (err error) {
			line := []byte(header)
			for i := 0; i < len(next) && err == nil; i++ {
				video := trace.Video[i]
				seconds, id := uint64(epoch+trace.Time[i]/1000), traces.Mix(uint64(video))>>8
				line = record(line, seconds, id, uint64(trace.Size[video]), next[i])
				_, err = w.Write(line)
				line = line[:0]
			}
			return err
		})
	}
	return trace.CatalogueBytes(), errors.Join(
		write(binaryTrace, "", oracleRecord),
		write(unitTrace, "", func(line []byte, seconds, id, _ uint64, next int64) []byte {
			return oracleRecord(line, seconds, id, 1, next)
		}),
		write(csvTrace, "timestamp,video_id,size_bytes\n", func(line []byte, seconds, id, size uint64, _ int64) []byte {
			return fmt.Appendf(line, "%d,%d,%d\n", seconds, id, size)
		}))
}

func oracleRecord(line []byte, seconds, id, size uint64, next int64) []byte {
	line = binary.LittleEndian.AppendUint32(line, uint32(seconds))
	line = binary.LittleEndian.AppendUint64(line, id)
	line = binary.LittleEndian.AppendUint32(line, uint32(size))
	return binary.LittleEndian.AppendUint64(line, uint64(next))
}
