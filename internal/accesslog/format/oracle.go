package format

import (
	"encoding/binary"
	"math"
	"slices"
	"strings"
)

// libCacheSim's oracleGeneral has no header and little-endian records: u32
// seconds, u64 id, u32 size, and the i64 index of the object's next request.
const (
	oracleName   = "oracleGeneral"
	oracleRecord = 24
)

// DetectBinary returns the oracleGeneral format if head starts such a trace or
// the options ask for it, and nil otherwise.
func DetectBinary(head []byte, options Options) *Format {
	askedFor := strings.EqualFold(options.Format, oracleName)
	detected := options.Format == "" && looksLikeOracle(head)
	if !askedFor && !detected {
		return nil
	}
	l := new(layout)
	l.columns[fTime] = "time"
	return &Format{Name: oracleName, options: options, layout: l}
}

// looksLikeOracle relies on the last field, which in text or noise is huge.
func looksLikeOracle(head []byte) bool {
	sized := false
	for ; len(head) >= oracleRecord; head = head[oracleRecord:] {
		next := int64(binary.LittleEndian.Uint64(head[16:]))
		if next < -1 || next > 1<<36 && next != math.MaxInt64 {
			return false
		}
		sized = sized || binary.LittleEndian.Uint32(head[12:]) > 0
	}
	return sized
}

func parseOracle(data []byte, batch *Batch) {
	records := slices.Grow(batch.Records, len(data)/oracleRecord)[:len(data)/oracleRecord]
	var count int
	var total int64
	for ; len(data) >= oracleRecord; data = data[oracleRecord:] {
		batch.Lines++
		size := int64(binary.LittleEndian.Uint32(data[12:]))
		if size == 0 {
			batch.skip(noSize)
			continue
		}
		record := &records[count]
		*record = Record{}
		record.Time = 1000 * int64(binary.LittleEndian.Uint32(data))
		record.Key = binary.LittleEndian.Uint64(data[4:])
		record.Size, record.Bytes = size, size
		count++
		total += size
	}
	batch.Records, batch.Bare, batch.Video = records[:count], true, Traffic{Lines: int64(count), Bytes: total}
	if len(data) > 0 {
		batch.Lines++
		batch.skip(CutOff)
	}
}
