package source

import (
	"bytes"
	"context"
	"errors"
	"io"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"

	"cacheadvisor/internal/badinput"
	"cacheadvisor/internal/units"
)

// Logs shrink 10 to 50 times. What grows far more than that is no log.
const (
	maxExpansion  = 500
	expansionFrom = 256 << 20
	maxUnpacked   = 2e12
	// maxWindow is the most that zstd --long=31 asks for.
	maxWindow = 1 << 31
)

// unpack takes off one layer of compression, if there is one.
func (s *Stream) unpack() error {
	unpacker := &unpacker{stream: s}
	switch {
	case bytes.HasPrefix(s.Head, []byte("\x1f\x8b\x08")):
		reader, err := gzip.NewReader(s.reader)
		if err != nil {
			return unpacker.damaged(err)
		}
		unpacker.Reader = reader
	case bytes.HasPrefix(s.Head, []byte("\x28\xb5\x2f\xfd")), bytes.HasPrefix(s.Head, []byte("\x50\x2a\x4d\x18")):
		reader, err := zstd.NewReader(s.reader, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(maxWindow))
		if err != nil {
			return err
		}
		unpacker.Reader = reader
		s.closers = append(s.closers, reader.Close)
	default:
		return nil
	}
	s.packed = true
	return s.readFrom(unpacker)
}

// An unpacker turns an early end into a plain one, and enforces the limits.
type unpacker struct {
	io.Reader
	stream *Stream
	bytes  int64
}

func (u *unpacker) Read(p []byte) (int, error) {
	n, err := u.Reader.Read(p)
	u.bytes += int64(n)
	switch {
	case u.bytes > maxUnpacked || u.bytes > max(expansionFrom, maxExpansion*u.stream.Consumed()):
		return 0, badinput.Errorf("%s unpacks to more than %d times its size or more than %s, which no log does; "+
			"if it is one, unpack it into --log -",
			u.stream.Name(), maxExpansion, units.ShowBytes(maxUnpacked))
	case errors.Is(err, io.ErrUnexpectedEOF), errors.Is(err, gzip.ErrHeader):
		u.stream.Cut = true
		return n, io.EOF
	case err == nil, errors.Is(err, io.EOF), badinput.Is(err), errors.Is(err, context.Canceled):
		return n, err
	}
	return n, u.damaged(err)
}

func (u *unpacker) damaged(err error) error {
	return badinput.Errorf("%s is damaged and cannot be unpacked (%w); copy it again", u.stream.Name(), err)
}
