package main

import (
	"debug/buildinfo"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

const mainPackage = "./cmd/cacheadvisor"

// A stamp is what Go recorded in a binary about its commit, so packages are named as --version names them.
type stamp struct {
	version string // without the v
	time    time.Time
}

// epoch makes cobra and dpkg-deb use the commit's time, so that one commit always gives the same bytes.
func (s stamp) epoch() string { return fmt.Sprintf("SOURCE_DATE_EPOCH=%d", s.time.Unix()) }

// A builder holds what all targets share, which it learns while building the first.
type builder struct {
	scratch string
	stamp   stamp
	manuals []file
}

func (b *builder) packages(targets []string) ([]file, error) {
	var packages []file
	for _, target := range targets {
		log.Print("building ", target)
		packed, err := b.pack(target)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", target, err)
		}
		packages = append(packages, packed)
	}
	return packages, nil
}

func (b *builder) pack(target string) (file, error) {
	kind, arch, _ := strings.Cut(target, "/")
	system := kind
	if kind == "deb" {
		system = "linux"
	}
	files, err := b.contents(system, arch)
	if err != nil {
		return file{}, err
	}
	name := strings.Join([]string{program, b.stamp.version, system, arch}, "_")
	switch kind {
	case "deb":
		return debianPackage(b.scratch, arch, b.stamp, files)
	case "windows":
		return zipArchive(name, b.stamp.time, files)
	}
	return tarArchive(name, b.stamp.time, files)
}

// contents compiles the program, and returns it with all that ships beside it.
func (b *builder) contents(system, arch string) ([]file, error) {
	binary := file{name: program, executable: true}
	if system == "windows" {
		binary.name += ".exe"
	}
	path := filepath.Join(b.scratch, system+"-"+arch, binary.name)
	platform := []string{"CGO_ENABLED=0", "GOOS=" + system, "GOARCH=" + arch}
	_, err := run(platform, "go", "build", "-trimpath", "-buildvcs=auto", "-ldflags=-s -w", "-o", path, mainPackage)
	if err != nil {
		return nil, err
	}
	binary.content, err = os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	if b.manuals == nil {
		b.stamp, err = readStamp(path)
		if err != nil {
			return nil, err
		}
		b.manuals, err = manuals(filepath.Join(b.scratch, "help"), b.stamp)
		if err != nil {
			return nil, err
		}
	}
	notices, err := thirdPartyLicences(platform)
	return slices.Concat([]file{binary, notices}, b.manuals), err
}

func readStamp(binary string) (stamp, error) {
	info, err := buildinfo.ReadFile(binary)
	if err != nil {
		return stamp{}, err
	}
	version, versioned := strings.CutPrefix(info.Main.Version, "v")
	for _, setting := range info.Settings {
		if versioned && setting.Key == "vcs.time" {
			committed, err := time.Parse(time.RFC3339, setting.Value)
			return stamp{version, committed}, err
		}
	}
	log.Print("Go found no .git folder, so this build has no version or commit; release from a clone")
	return stamp{"0.0.0-devel", time.Now()}, nil
}

// run returns the output of a command that has the further settings in its environment.
func run(settings []string, name string, arguments ...string) (string, error) {
	command := exec.Command(name, arguments...)
	command.Env = append(os.Environ(), settings...)
	command.Stderr = os.Stderr
	out, err := command.Output()
	if err != nil {
		return "", fmt.Errorf("%s: %w", command, err)
	}
	return string(out), nil
}
