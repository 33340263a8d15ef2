package main

import (
	"archive/zip"
	"bytes"
	"io/fs"
	"strings"
	"testing"
	"time"
)

// .ci/packages installs the Linux archive and the Debian package. These tests cover the rest.

func TestAZipHoldsItsFilesInOneFolder(t *testing.T) {
	files := []file{{name: "a.exe", content: []byte("program")}, {name: "docs/b.md", content: []byte("page")}}
	packed, err := zipArchive("top", time.Now(), files)
	if err != nil || packed.name != "top.zip" {
		t.Fatal(packed.name, err)
	}
	archive, err := zip.NewReader(bytes.NewReader(packed.content), int64(len(packed.content)))
	if err != nil {
		t.Fatal(err)
	}
	for _, f := range files {
		if got, err := fs.ReadFile(archive, "top/"+f.name); !bytes.Equal(got, f.content) {
			t.Errorf("%s holds %q (%v)", f.name, got, err)
		}
	}
}

func TestDebianVersionsHaveNoRevision(t *testing.T) {
	for version, want := range map[string]string{
		"1.2.3":                             "1.2.3",
		"1.2.3-rc.1":                        "1.2.3~rc.1",
		"0.0.0-20260102030405-abcdef+dirty": "0.0.0~20260102030405~abcdef+dirty",
	} {
		if got := debianVersion(version); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestWhatWouldStopAReleaseIsFoundFirst(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	for target, want := range map[string]string{
		"linux/386":   "not one of",
		"deb/amd64":   "needs dpkg-deb",
		"linux/amd64": "top of the repository",
	} {
		err := release(t.TempDir(), []string{target})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", target, err, want)
		}
	}
}
