package workload

import (
	"io"
	"strconv"

	"cacheadvisor/model"
)

// WriteCSV writes a generated trace as a viewing history that the log reader
// turns back into the same trace.
func WriteCSV(w io.Writer, trace *model.Trace) error {
	line := []byte("time_ms,video_id,size_bytes,watched_bytes,bitrate_bps")
	if trace.NoStore != nil {
		line = append(line, ",no_store"...)
	}
	if trace.Site != nil {
		line = append(line, ",site"...)
	}
	line = append(line, '\n')
	bitrate := strconv.FormatFloat(trace.Bitrate, 'f', -1, 64)
	for i, video := range trace.Video {
		_, watched := trace.Range(i)
		for _, number := range []int64{trace.Time[i], int64(video), trace.Size[video], watched} {
			line = append(strconv.AppendInt(line, number, 10), ',')
		}
		line = append(line, bitrate...)
		if trace.NoStore != nil {
			line = strconv.AppendBool(append(line, ','), trace.NoStore[i])
		}
		if trace.Site != nil {
			line = strconv.AppendInt(append(line, ','), int64(trace.Site[i]), 10)
		}
		if _, err := w.Write(append(line, '\n')); err != nil {
			return err
		}
		line = line[:0]
	}
	return nil
}
