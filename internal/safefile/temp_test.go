//go:build unix

package safefile

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"sync"
	"testing"
)

// TestMain lets the test binary stand in for a writer that stops midway until its input ends.
func TestMain(m *testing.M) {
	path := os.Getenv("SAFEFILE_TEST_WRITE")
	if path == "" {
		os.Exit(m.Run())
	}
	err := Write(path, func(w io.Writer) error {
		fmt.Println("writing")
		_, err := io.Copy(w, os.Stdin)
		return err
	})
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

// startWriter returns once another process has its temporary file for path.
func startWriter(t *testing.T, path string) (*exec.Cmd, io.WriteCloser) {
	writer := exec.CommandContext(t.Context(), os.Args[0])
	writer.Env = append(os.Environ(), "SAFEFILE_TEST_WRITE="+path)
	content, err := writer.StdinPipe()
	must(t, err)
	said, err := writer.StdoutPipe()
	must(t, err)
	must(t, writer.Start())
	_, err = bufio.NewReader(said).ReadString('\n')
	must(t, err)
	return writer, content
}

func TestTheNextWriteRemovesWhatAKilledOneLeft(t *testing.T) {
	path := filepath.Join(t.TempDir(), "out")
	must(t, WriteBytes(path, []byte("old")))
	writer, _ := startWriter(t, path)
	must(t, writer.Process.Kill())
	_ = writer.Wait() // it reports the kill
	check(t, path, "old", 2)
	must(t, WriteBytes(path, []byte("new")))
	check(t, path, "new", 1)
}

func TestALiveWritersFileIsSpared(t *testing.T) {
	path := filepath.Join(t.TempDir(), "out")
	writer, content := startWriter(t, path)
	must(t, WriteBytes(path, []byte("quick")))
	check(t, path, "quick", 2)
	_, err := io.WriteString(content, "slow")
	must(t, errors.Join(err, content.Close(), writer.Wait()))
	check(t, path, "slow", 1)
}

func TestFilesThatAreNotOursAreSpared(t *testing.T) {
	dir := t.TempDir()
	names := []string{
		".cacheadvisor-notes",
		".cacheadvisor-123",              // an earlier release, which took no lock
		".cacheadvisor-00000000-123.tmp", // another machine
		tempPrefix() + "123.tmp.saved",
	}
	for _, name := range names {
		must(t, os.WriteFile(filepath.Join(dir, name), nil, 0o600))
	}
	must(t, os.Mkdir(filepath.Join(dir, tempPrefix()+"1.tmp"), 0o700))
	must(t, os.Symlink(names[0], filepath.Join(dir, tempPrefix()+"2.tmp")))
	path := filepath.Join(dir, "out")
	must(t, WriteBytes(path, []byte("new")))
	check(t, path, "new", len(names)+3)
}

func TestAFileRemovedBeforeItsClaimIsGivenUp(t *testing.T) {
	dir := t.TempDir()
	temp, err := os.CreateTemp(dir, tempPrefix()+"*"+tempSuffix)
	must(t, err)
	defer temp.Close()
	removeLeftovers(dir)
	if _, err := claim(temp); !errors.Is(err, errTaken) {
		t.Errorf("got %v", err)
	}
}

func TestWritersShareAFolder(t *testing.T) {
	path := filepath.Join(t.TempDir(), "out")
	var writers sync.WaitGroup
	for range 8 {
		writers.Go(func() {
			for range 20 {
				if err := WriteBytes(path, []byte("same")); err != nil {
					t.Error(err)
				}
			}
		})
	}
	writers.Wait()
	check(t, path, "same", 1)
}
