// Package source turns files, folders and standard input into streams of plain
// UTF-8, whatever their compression and encoding.
//
// List finds the files, Open unpacks one, and Decode makes it text. Each step
// goes by a file's first bytes and never by its name, since rotation and pipes
// lose names. Those bytes are kept as the stream's Head, so that the next step,
// and at last the detection of the format, can look without reading.
package source

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"cacheadvisor/internal/badinput"
)

// Stdin is the path that stands for standard input.
const Stdin = "-"

// A File is one input. Its Size is 0 if it is a pipe.
type File struct {
	Path string
	Size int64
	// InFolder is set if the user named only its folder, so it may be no log.
	InFolder bool
}

// Name is what messages call the file.
func (f File) Name() string {
	if f.Path == Stdin {
		return "standard input"
	}
	return f.Path
}

// List expands folders and returns each file once, in order of path.
func List(paths []string) ([]File, error) {
	var list lister
	for _, path := range paths {
		if path == Stdin {
			list.add(File{Path: Stdin}, nil)
			continue
		}
		info, err := os.Stat(path)
		switch {
		case err != nil:
			return nil, cannotRead(path, err)
		case !info.IsDir():
			list.add(File{Path: path}, info)
		default:
			if err := list.addFolder(path); err != nil {
				return nil, err
			}
		}
	}
	if len(list.files) == 0 {
		return nil, badinput.Errorf("no log was named; give --log a file, a folder, or - for standard input")
	}
	slices.SortFunc(list.files, func(a, b File) int { return strings.Compare(a.Path, b.Path) })
	return slices.CompactFunc(list.files, func(a, b File) bool { return a.Path == b.Path }), nil
}

type lister struct {
	files  []File
	bySize map[int64][]fs.FileInfo
}

// add leaves out a second name for the same file, such as a "latest" link.
func (l *lister) add(file File, info fs.FileInfo) {
	if info != nil && info.Mode().IsRegular() {
		file.Size = info.Size()
		isSame := func(seen fs.FileInfo) bool { return os.SameFile(seen, info) }
		if slices.ContainsFunc(l.bySize[file.Size], isSame) {
			return
		}
		if l.bySize == nil {
			l.bySize = map[int64][]fs.FileInfo{}
		}
		l.bySize[file.Size] = append(l.bySize[file.Size], info)
	}
	l.files = append(l.files, file)
}

func (l *lister) addFolder(folder string) error {
	found := false
	err := fs.WalkDir(os.DirFS(folder), ".", func(name string, entry fs.DirEntry, err error) error {
		path := filepath.Join(folder, name)
		if err != nil {
			return cannotRead(path, err)
		}
		if name != "." && strings.HasPrefix(entry.Name(), ".") {
			if entry.IsDir() {
				return fs.SkipDir
			}
			return nil
		}
		info, statErr := os.Stat(path) // which follows a link; a broken one is passed over
		if statErr == nil && info.Mode().IsRegular() {
			found = true
			l.add(File{Path: path, InFolder: true}, info)
		}
		return nil
	})
	if err == nil && !found {
		return badinput.Errorf("the folder %s holds no files; name one that holds logs", folder)
	}
	return err
}

func cannotRead(path string, err error) error {
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathError.Err
	}
	return badinput.Errorf("cannot read %s: %w", path, err)
}
