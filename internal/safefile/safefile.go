// Package safefile writes a file whole or not at all. The content goes to a
// temporary file in the same folder, which takes the real name only once it is
// on the disk, so a crash or a full disk leaves the old file as it was.
// A process that is killed cannot remove its temporary file, so the next write to
// that folder does.
//
// It streams, which renameio does not do on Windows, because a generated trace
// can be gigabytes.
package safefile

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"cacheadvisor/internal/badinput"
)

// Write streams fill's output to a temporary file, syncs it and renames it to
// path. A path that is a device or a pipe, such as /dev/stdout, is written in place.
func Write(path string, fill func(io.Writer) error) error {
	if err := CheckPath(path); err != nil {
		return err
	}
	mode := fs.FileMode(0o644)
	if info, err := os.Stat(path); err == nil {
		if !info.Mode().IsRegular() {
			return inPlace(path, fill)
		}
		mode = info.Mode().Perm()
		if target, err := filepath.EvalSymlinks(path); err == nil {
			path = target
		}
	}
	removeLeftovers(filepath.Dir(path))
	temp, release, err := createTemp(filepath.Dir(path))
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", path, errors.Unwrap(err))
	}
	defer release()
	defer os.Remove(temp.Name()) // gone already after the rename
	// Every step runs, in this order, so that the file is closed whichever fails.
	err = errors.Join(Buffered(temp, fill), temp.Chmod(mode), temp.Sync(), temp.Close())
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", path, err)
	}
	return os.Rename(temp.Name(), path)
}

// WriteBytes is Write for content that is already in memory.
func WriteBytes(path string, content []byte) error {
	return Write(path, func(w io.Writer) error {
		_, err := w.Write(content)
		return err
	})
}

// CheckPath refuses a path that Write could not use, so that a command can say
// so before it does the work. It also refuses to replace one of the inputs, or a
// file within one that is a folder. The empty path stands for no file.
func CheckPath(path string, inputs ...string) error {
	if existing, err := os.Stat(path); err == nil {
		if existing.IsDir() {
			return badinput.Errorf("%s is a folder; name a file to write", path)
		}
		holdsIt := func(input string) bool { return holds(input, existing) }
		if existing.Mode().IsRegular() && slices.ContainsFunc(inputs, holdsIt) {
			return badinput.Errorf("%s is also an input, which writing would destroy; choose another name", path)
		}
	}
	folder := filepath.Dir(path)
	info, err := os.Stat(folder)
	if err != nil || !info.IsDir() {
		return badinput.Errorf("cannot write %s: there is no folder %s; create it or choose another path", path, folder)
	}
	return nil
}

// holds reports whether an input is the file, or a folder with the file in it.
func holds(input string, file fs.FileInfo) (found bool) {
	root, _ := filepath.EvalSymlinks(input) // an input that is missing holds nothing
	_ = filepath.WalkDir(root, func(path string, _ fs.DirEntry, _ error) error {
		info, err := os.Stat(path)
		found = found || err == nil && os.SameFile(info, file)
		return nil
	})
	return found && input != ""
}

func inPlace(path string, fill func(io.Writer) error) error {
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	return errors.Join(Buffered(file, fill), file.Close())
}

// Buffered runs fill on a buffer in front of file.
func Buffered(file io.Writer, fill func(io.Writer) error) error {
	w := bufio.NewWriterSize(file, 1<<16)
	if err := fill(w); err != nil {
		return err
	}
	return w.Flush()
}
