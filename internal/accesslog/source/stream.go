package source

import (
	"bytes"
	"context"
	"errors"
	"io"
	"os"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"

	"cacheadvisor/internal/badinput"
	"cacheadvisor/internal/units"
)

const (
	headSize = 128 << 10
	// Logs shrink 10 to 50 times. What grows far more than that is no log.
	maxExpansion  = 500
	expansionFrom = 256 << 20
	maxUnpacked   = 2e12
)

// A Stream reads one file, unpacked.
type Stream struct {
	File
	// Head is the start of the stream. Read returns it too.
	Head []byte
	// Cut is set once a compressed stream has ended too early.
	Cut bool

	reader  io.Reader
	raw     counter
	closers []func()
}

type counter struct {
	io.Reader
	name  string
	bytes int64
}

func (c *counter) Read(p []byte) (int, error) {
	n, err := c.Reader.Read(p)
	c.bytes += int64(n)
	if err != nil && !errors.Is(err, io.EOF) && !errors.Is(err, context.Canceled) {
		err = cannotRead(c.name, err)
	}
	return n, err
}

// Open opens a file and unpacks it if it is gzip or zstd.
func Open(ctx context.Context, file File, stdin io.Reader) (*Stream, error) {
	s := &Stream{File: file, raw: counter{name: file.Name()}}
	if file.Path == Stdin {
		s.raw.Reader = s.interruptible(ctx, stdin)
	} else {
		opened, err := os.Open(file.Path)
		if err != nil {
			return nil, cannotRead(file.Path, err)
		}
		s.closers = append(s.closers, func() { opened.Close() })
		if s.raw.Reader = opened; file.Size == 0 {
			s.raw.Reader = s.interruptible(ctx, opened)
		}
	}
	err := s.readFrom(&s.raw)
	for range 2 { // rotation sometimes packs a packed file again
		if err == nil {
			err = s.unpack()
		}
	}
	if err != nil {
		s.Close()
		return nil, err
	}
	return s, nil
}

// interruptible lets a cancelled context end a read from a silent pipe.
func (s *Stream) interruptible(ctx context.Context, pipe io.Reader) io.Reader {
	reader, writer := io.Pipe()
	go func() {
		_, err := io.Copy(writer, pipe)
		writer.CloseWithError(err)
	}()
	stop := context.AfterFunc(ctx, func() { writer.CloseWithError(context.Canceled) })
	s.closers = append(s.closers, func() { stop(); reader.Close() })
	return reader
}

// readFrom makes reader the stream, and takes a new head from it.
func (s *Stream) readFrom(reader io.Reader) (err error) {
	s.Head, err = io.ReadAll(io.LimitReader(reader, headSize))
	s.reader = io.MultiReader(bytes.NewReader(s.Head), reader)
	return err
}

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
		reader, err := zstd.NewReader(s.reader, zstd.WithDecoderConcurrency(1))
		if err != nil {
			return err
		}
		unpacker.Reader, s.closers = reader, append(s.closers, reader.Close)
	default:
		return nil
	}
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
	case u.bytes > maxUnpacked || u.bytes > max(expansionFrom, maxExpansion*u.stream.raw.bytes):
		return 0, badinput.Errorf("%s unpacks to more than %d times its size or more than %s, which no log does; if it is one, unpack it into --log -",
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

func (s *Stream) Read(p []byte) (int, error) { return s.reader.Read(p) }

// Consumed is the number of bytes read so far from the file as it is stored.
func (s *Stream) Consumed() int64 { return s.raw.bytes }

// Close releases the file.
func (s *Stream) Close() {
	for _, closer := range s.closers {
		closer()
	}
}
