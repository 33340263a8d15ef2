package source

import (
	"bytes"
	"io"
	"strings"
	"testing"

	"github.com/klauspost/compress/zstd"

	"cacheadvisor/internal/badinput"
)

func TestEndlessExpansionIsRefused(t *testing.T) {
	packer, _ := zstd.NewWriter(nil)
	frame := packer.EncodeAll(bytes.Repeat([]byte("\n"), 1<<20), nil)
	stream, err := Open(t.Context(), File{Path: Stdin}, bytes.NewReader(bytes.Repeat(frame, 2000)))
	if err != nil {
		t.Fatal(err)
	}
	defer stream.Close()
	read, err := io.Copy(io.Discard, stream)
	if !badinput.Is(err) || !strings.Contains(err.Error(), "500 times") || read > expansionFrom {
		t.Errorf("after %d bytes: %v", read, err)
	}
}
