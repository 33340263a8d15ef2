package app

import (
	"fmt"
	"runtime/debug"
	"strings"
)

// Version names this build as Go stamped it from git: by its tag, or else by its commit's time and hash.
func Version() string {
	version, _ := stampOf(debug.ReadBuildInfo())
	return version
}

// VersionAndCommit is what --version prints.
func VersionAndCommit() string {
	version, commit := stampOf(debug.ReadBuildInfo())
	return fmt.Sprintf("%s (commit %.12s)", version, commit)
}

func stampOf(info *debug.BuildInfo, stamped bool) (version, commit string) {
	version, commit = "devel", "unknown"
	if !stamped {
		return version, commit
	}
	if strings.HasPrefix(info.Main.Version, "v") {
		version = info.Main.Version
	}
	for _, setting := range info.Settings {
		if setting.Key == "vcs.revision" {
			commit = setting.Value
		}
	}
	return version, commit
}
