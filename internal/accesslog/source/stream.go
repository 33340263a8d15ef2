package source

import (
	"bytes"
	"context"
	"errors"
	"io"
	"os"
	"slices"
	"sync/atomic"
)

const headSize = 128 << 10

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
	packed  bool
}

// A counter counts the bytes of the file as it is stored, and names the file in errors.
type counter struct {
	io.Reader
	name  string
	bytes atomic.Int64
}

func (c *counter) Read(p []byte) (int, error) {
	n, err := c.Reader.Read(p)
	c.bytes.Add(int64(n))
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
		s.raw.Reader = opened
		if file.Size == 0 { // it may be a named pipe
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

// convert makes the stream what a function writes. Closing the stream fails its next write.
func (s *Stream) convert(write func(to io.Writer) error) error {
	reader, writer := io.Pipe()
	go func() { writer.CloseWithError(write(writer)) }()
	s.closers = append(s.closers, func() { reader.Close() })
	return s.readFrom(reader)
}

// Look lets a function read from the stream, and then puts back what it read, and any error that it met.
func (s *Stream) Look(read func(start io.Reader)) {
	seen := &recorder{Reader: s.reader}
	read(seen)
	s.reader = io.MultiReader(&seen.content, afterLook{seen})
}

type recorder struct {
	io.Reader
	content bytes.Buffer
	err     error
}

func (r *recorder) Read(p []byte) (n int, err error) {
	n, r.err = r.Reader.Read(p)
	r.content.Write(p[:n])
	return n, r.err
}

type afterLook struct{ *recorder }

func (a afterLook) Read(p []byte) (int, error) {
	if a.err != nil {
		return 0, a.err
	}
	return a.Reader.Read(p)
}

func (s *Stream) Read(p []byte) (int, error) { return s.reader.Read(p) }

// Consumed is the number of bytes read so far from the file as it is stored.
func (s *Stream) Consumed() int64 { return s.raw.bytes.Load() }

// Close releases the file.
func (s *Stream) Close() {
	for _, closer := range slices.Backward(s.closers) {
		closer()
	}
}
