package main

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// A file is a package or a part of one. Its name has forward slashes.
type file struct {
	name       string
	content    []byte
	executable bool
}

func (f file) mode() fs.FileMode {
	if f.executable {
		return 0o755
	}
	return 0o644
}

// manuals returns the files that are the same on every platform. It generates some of them in dir.
func manuals(dir string, s stamp) ([]file, error) {
	thisMachine := []string{"CGO_ENABLED=0", "GOOS=", "GOARCH=", s.epoch()}
	if _, err := run(thisMachine, "go", "run", "-trimpath", "-tags=helpfiles", mainPackage, dir); err != nil {
		return nil, err
	}
	generated, err := readFiles(dir, "man", "completions")
	if err != nil {
		return nil, err
	}
	written, err := readFiles(".", "LICENSE", "README.md", "docs", "examples")
	return append(generated, written...), err
}

// readFiles reads the named files of dir, and all within the named folders.
func readFiles(dir string, names ...string) (files []file, err error) {
	for _, name := range names {
		err = fs.WalkDir(os.DirFS(dir), name, func(path string, entry fs.DirEntry, err error) error {
			if err != nil || entry.IsDir() {
				return err
			}
			content, err := os.ReadFile(filepath.Join(dir, path))
			files = append(files, file{name: path, content: content})
			return err
		})
		if err != nil {
			return nil, err
		}
	}
	return files, nil
}

var licenceName = regexp.MustCompile(`(?i)^(licen[cs]e|copying|notice)`)

// thirdPartyLicences gathers the notices of Go and of each module in the binary, whose terms ask for that.
func thirdPartyLicences(platform []string) (file, error) {
	const nameAndFolder = `{{if .Standard}}Go {{.Root}}` +
		`{{else if not .Module.Main}}{{.Module.Path}} {{.Module.Dir}}{{end}}`
	out, err := run(platform, "go", "list", "-buildvcs=false", "-deps", "-f", nameAndFolder, mainPackage)
	if err != nil {
		return file{}, err
	}
	notices := file{name: "THIRD-PARTY-LICENSES"}
	for _, line := range slices.Compact(slices.Sorted(strings.Lines(out))) {
		module, dir, _ := strings.Cut(strings.TrimSpace(line), " ")
		text, err := licenceIn(dir)
		if err != nil {
			return file{}, err
		}
		if len(text) == 0 {
			text = []byte("It has no licence file; see its source for the terms.\n")
		}
		notices.content = fmt.Appendf(notices.content, "== %s\n\n%s\n", module, text)
	}
	return notices, nil
}

func licenceIn(dir string) (text []byte, err error) {
	entries, err := os.ReadDir(dir)
	for _, entry := range entries {
		if entry.IsDir() || !licenceName.MatchString(entry.Name()) {
			continue
		}
		content, err := os.ReadFile(filepath.Join(dir, entry.Name()))
		if err != nil {
			return nil, err
		}
		text = append(text, content...)
	}
	return text, err
}
