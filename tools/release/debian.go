package main

import (
	"bytes"
	"compress/gzip"
	"crypto/md5"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// The project has no mail address, so Maintainer gives none.
const control = `Package: cacheadvisor
Version: %s
Architecture: %s
Maintainer: The cacheadvisor authors
Installed-Size: %d
Section: net
Priority: optional
Description: choose a policy and a size for a video cache
 From an access log or a few numbers, cacheadvisor compares caching policies,
 recommends one, and writes a report and a configuration for nginx, Varnish,
 Traffic Server or Squid.
`

const debianDocs = "usr/share/doc/cacheadvisor/"

// debianPlaces says where an archive's files go, apart from man pages and documents.
var debianPlaces = map[string]string{
	program:                         "usr/bin/cacheadvisor",
	"LICENSE":                       debianDocs + "copyright",
	"completions/cacheadvisor.bash": "usr/share/bash-completion/completions/cacheadvisor",
	"completions/_cacheadvisor":     "usr/share/zsh/vendor-completions/_cacheadvisor",
	"completions/cacheadvisor.fish": "usr/share/fish/vendor_completions.d/cacheadvisor.fish",
}

// debianVersion writes hyphens as tildes, with which dpkg too puts a pre-release before its release.
func debianVersion(version string) string { return strings.ReplaceAll(version, "-", "~") }

func debianPackage(scratch, arch string, s stamp, files []file) (file, error) {
	var tree []file
	var sums []byte
	size := 0
	for _, f := range files {
		f = installed(f)
		tree = append(tree, f)
		sums = fmt.Appendf(sums, "%x  %s\n", md5.Sum(f.content), f.name)
		size += len(f.content)
	}
	version := debianVersion(s.version)
	tree = append(tree,
		file{name: "DEBIAN/control", content: fmt.Appendf(nil, control, version, arch, size/1024+1)},
		file{name: "DEBIAN/md5sums", content: sums})

	root := filepath.Join(scratch, "deb-"+arch)
	if err := writeTree(root, tree); err != nil {
		return file{}, err
	}
	_, err := run([]string{s.epoch()}, "dpkg-deb", "--root-owner-group", "-Zgzip", "-z6", "--build", root, root+".deb")
	if err != nil {
		return file{}, err
	}
	content, err := os.ReadFile(root + ".deb")
	return file{name: fmt.Sprintf("%s_%s_%s.deb", program, version, arch), content: content}, err
}

// installed returns one of an archive's files as Debian keeps it.
func installed(f file) file {
	switch {
	case debianPlaces[f.name] != "":
		f.name = debianPlaces[f.name]
	case strings.HasPrefix(f.name, "man/"):
		var packed bytes.Buffer
		compressor := gzip.NewWriter(&packed)
		_, _ = compressor.Write(f.content) // a buffer cannot fail
		_ = compressor.Close()
		f.name, f.content = "usr/share/"+f.name+".gz", packed.Bytes()
	default:
		f.name = debianDocs + f.name
	}
	return f
}

// writeTree sets each mode outright, or the builder's umask would reach the package.
func writeTree(root string, files []file) error {
	for _, f := range files {
		path := filepath.Join(root, f.name)
		err := errors.Join(
			os.MkdirAll(filepath.Dir(path), 0o755), os.WriteFile(path, f.content, f.mode()), os.Chmod(path, f.mode()))
		if err != nil {
			return err
		}
	}
	return filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
		if err != nil || !entry.IsDir() {
			return err
		}
		return os.Chmod(path, 0o755)
	})
}
