package source

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"os"
	"strconv"
	"strings"
	"time"

	"github.com/parquet-go/parquet-go"

	"cacheadvisor/internal/badinput"
)

// IsParquet reports whether the stream is a Parquet file.
func (s *Stream) IsParquet() bool {
	return bytes.HasPrefix(s.Head, []byte("PAR1")) && bytes.IndexByte(s.Head, 0) >= 0
}

// ParquetAsCSV makes the stream a table with a header, in which nested columns' names are joined with dots.
func (s *Stream) ParquetAsCSV() error {
	content, size, err := s.randomAccess()
	if err != nil {
		return err
	}
	return s.convert(func(to io.Writer) (err error) {
		defer func() { // the library panics on some damaged files
			if problem := recover(); problem != nil {
				err = fmt.Errorf("%v", problem)
			}
			if err != nil {
				err = badinput.Errorf("%s is a Parquet file that cannot be read (%.200q); copy it again, or export "+
					"it as CSV", s.Name(), err.Error())
			}
		}()
		return writeParquet(csv.NewWriter(to), content, size)
	})
}

// randomAccess is needed because a Parquet file has its index at the end.
func (s *Stream) randomAccess() (io.ReaderAt, int64, error) {
	file, isFile := s.raw.Reader.(*os.File)
	if isFile && !s.packed {
		s.raw.bytes.Store(0) // progress cannot be told from the bytes read
		info, err := file.Stat()
		if err != nil {
			return nil, 0, cannotRead(s.Path, err)
		}
		return file, info.Size(), nil
	}
	const most = 1 << 30
	content, err := io.ReadAll(io.LimitReader(s.reader, most+1))
	if len(content) > most {
		err = badinput.Errorf("%s is a Parquet file of over 1 GiB that is piped or packed; give the plain file",
			s.Name())
	}
	return bytes.NewReader(content), int64(len(content)), err
}

func writeParquet(table *csv.Writer, content io.ReaderAt, size int64) error {
	file, err := parquet.OpenFile(content, size, parquet.SkipPageIndex(true), parquet.SkipBloomFilters(true))
	if err != nil {
		return err
	}
	var cells []string
	var isDate []bool
	for _, path := range file.Schema().Columns() {
		leaf, _ := file.Schema().Lookup(path...)
		isDate = append(isDate, leaf.Node.Type().String() == parquet.Date().Type().String())
		cells = append(cells, strings.TrimSuffix(strings.Join(path, "."), ".list.element"))
	}
	if err := table.Write(cells); err != nil {
		return err
	}
	reader, rows := parquet.NewReader(file), make([]parquet.Row, 256)
	defer reader.Close()
	for {
		count, readErr := reader.ReadRows(rows)
		for _, row := range rows[:count] {
			for _, value := range row { // of a list, the last counts
				cells[value.Column()] = parquetText(value, isDate[value.Column()])
			}
			if err := table.Write(cells); err != nil {
				return err
			}
		}
		if errors.Is(readErr, io.EOF) || readErr == nil && count == 0 {
			table.Flush()
			return table.Error()
		}
		if readErr != nil {
			return readErr
		}
	}
}

// parquetText leaves a timestamp as a count since 1970, whose size tells its unit.
func parquetText(value parquet.Value, isDate bool) string {
	const day, julian1970 = 86400, 2440588
	switch {
	case value.IsNull():
		return ""
	case isDate:
		return time.Unix(day*int64(value.Int32()), 0).UTC().Format(time.DateOnly)
	case value.Kind() == parquet.Int96: // Spark's timestamp: nanoseconds into a Julian day
		parts := value.Int96()
		nanoseconds := int64(parts[1])<<32 | int64(parts[0])
		return time.Unix(day*(int64(parts[2])-julian1970), nanoseconds).UTC().Format(time.RFC3339Nano)
	case value.Kind() == parquet.Double:
		return strconv.FormatFloat(value.Double(), 'f', -1, 64)
	case value.Kind() == parquet.Float:
		return strconv.FormatFloat(float64(value.Float()), 'f', -1, 32)
	}
	return value.String()
}
