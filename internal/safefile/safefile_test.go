//go:build unix

package safefile

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"syscall"
	"testing"

	"cacheadvisor/internal/badinput"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// check also counts the folder's entries, to catch a temporary file left behind.
func check(t *testing.T, path, want string, entries int) {
	t.Helper()
	got, err := os.ReadFile(path)
	all, _ := os.ReadDir(filepath.Dir(path))
	if err != nil || string(got) != want || len(all) != entries {
		t.Errorf("%s holds %q (%v) in %v; want %q and %d entries", path, got, err, all, want, entries)
	}
}

func TestAFailedWriteLeavesTheOldFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "out")
	must(t, WriteBytes(path, []byte("old")))
	err := Write(path, func(w io.Writer) error {
		_, _ = w.Write(make([]byte, 1<<20))
		check(t, path, "old", 2)
		return io.ErrUnexpectedEOF
	})
	if !errors.Is(err, io.ErrUnexpectedEOF) {
		t.Errorf("got %v", err)
	}
	check(t, path, "old", 1)
}

func TestALinkAndItsTargetsModeAreKept(t *testing.T) {
	dir := t.TempDir()
	target, link := filepath.Join(dir, "target"), filepath.Join(dir, "link")
	must(t, os.WriteFile(target, []byte("old"), 0o600))
	must(t, os.Symlink(target, link))
	must(t, WriteBytes(link, []byte("new")))
	check(t, target, "new", 2)
	if info, _ := os.Stat(target); info.Mode() != 0o600 {
		t.Errorf("the mode became %v", info.Mode())
	}
}

func TestAPipeIsWrittenInPlace(t *testing.T) {
	path := filepath.Join(t.TempDir(), "pipe")
	must(t, syscall.Mkfifo(path, 0o600))
	reader, err := os.OpenFile(path, os.O_RDONLY|syscall.O_NONBLOCK, 0)
	must(t, err)
	defer reader.Close()
	must(t, WriteBytes(path, []byte("through")))
	if got, err := io.ReadAll(reader); string(got) != "through" {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestUnusablePathsAreBadInput(t *testing.T) {
	dir := t.TempDir()
	for _, path := range []string{dir, filepath.Join(dir, "missing", "out")} {
		if err := WriteBytes(path, nil); !badinput.Is(err) {
			t.Errorf("%s: got %v", path, err)
		}
	}
}
