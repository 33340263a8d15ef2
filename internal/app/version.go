package app

import (
	"fmt"
	"runtime/debug"
	"strings"
)

// Version names this build: by the module's version, or else by its commit.
func Version() string {
	info, ok := debug.ReadBuildInfo()
	if !ok {
		return "devel"
	}
	if strings.HasPrefix(info.Main.Version, "v") {
		return info.Main.Version
	}
	for _, setting := range info.Settings {
		if setting.Key == "vcs.revision" {
			return fmt.Sprintf("devel-%.12s", setting.Value)
		}
	}
	return "devel"
}
