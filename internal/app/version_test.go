package app

import (
	"runtime/debug"
	"testing"
)

func TestABuildIsNamedByItsStamp(t *testing.T) {
	tagged := &debug.BuildInfo{
		Main:     debug.Module{Version: "v1.2.3"},
		Settings: []debug.BuildSetting{{Key: "vcs", Value: "git"}, {Key: "vcs.revision", Value: "0123abc"}},
	}
	withoutHistory := &debug.BuildInfo{Main: debug.Module{Version: "(devel)"}}
	for info, want := range map[*debug.BuildInfo]string{
		tagged:         "v1.2.3 0123abc",
		withoutHistory: "devel unknown",
		nil:            "devel unknown",
	} {
		if version, commit := stampOf(info, info != nil); version+" "+commit != want {
			t.Errorf("got %s %s, want %s", version, commit, want)
		}
	}
}
