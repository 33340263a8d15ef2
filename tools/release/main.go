// Command release builds the archives, the Debian packages and their checksums.
// Run it at the top of a clone, with the targets to build or none for all:
//
//	go run ./tools/release [-o FOLDER] [linux/amd64 deb/amd64 ...]
package main

import (
	"crypto/sha256"
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"cacheadvisor/internal/safefile"
)

const program = "cacheadvisor"

var allTargets = []string{
	"linux/amd64", "linux/arm64", "darwin/amd64", "darwin/arm64", "windows/amd64", "windows/arm64",
	"deb/amd64", "deb/arm64",
}

func main() {
	log.SetFlags(0)
	log.SetPrefix("release: ")
	out := flag.String("o", "dist", "the `folder` to write to")
	flag.Parse()
	targets := flag.Args()
	if len(targets) == 0 {
		targets = allTargets
	}
	if err := release(*out, targets); err != nil {
		log.Fatal(err)
	}
}

func release(out string, targets []string) error {
	if err := check(targets); err != nil {
		return err
	}
	scratch, err := os.MkdirTemp("", "cacheadvisor-release-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch)

	// Nothing is written until all is built, since a new file in the clone would mark the later binaries as dirty.
	packages, err := (&builder{scratch: scratch}).packages(targets)
	if err != nil {
		return err
	}
	if err := os.MkdirAll(out, 0o755); err != nil {
		return err
	}
	for _, f := range append(packages, checksums(packages)) {
		path := filepath.Join(out, f.name)
		if err := safefile.WriteBytes(path, f.content); err != nil {
			return err
		}
		fmt.Println(path)
	}
	return nil
}

// check finds, before minutes of compiling, what would stop the release.
func check(targets []string) error {
	for _, target := range targets {
		if !slices.Contains(allTargets, target) {
			return fmt.Errorf("%q is not one of %s", target, strings.Join(allTargets, " "))
		}
		_, err := exec.LookPath("dpkg-deb")
		if err != nil && strings.HasPrefix(target, "deb/") {
			return fmt.Errorf("%s needs dpkg-deb; install dpkg, or name the other targets", target)
		}
	}
	if _, err := os.Stat(mainPackage); err != nil {
		return errors.New("run this at the top of the repository")
	}
	return nil
}

// checksums lists the files as `sha256sum --check` reads them.
func checksums(files []file) file {
	list := file{name: "SHA256SUMS"}
	for _, f := range files {
		list.content = fmt.Appendf(list.content, "%x  %s\n", sha256.Sum256(f.content), f.name)
	}
	return list
}
