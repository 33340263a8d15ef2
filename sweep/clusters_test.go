//go:build unix

package sweep

import (
	"context"
	"errors"
	"strings"
	"testing"
)

func TestClustersAreReadAsSbatchReadsThem(t *testing.T) {
	for _, c := range []struct{ options, sbatchVariable, slurmVariable, want string }{
		{options: "--time=9 --cluster-constraint=gpu -JMine --comment=-Mx"},
		{options: "--clusters=far,near", want: "far,near"},
		{options: "--cluster=far", want: "far"},
		{options: "-Mfar", want: "far"},
		{options: "-vMfar", want: "far"},
		{options: "-Mnear --clusters=far --time=9", want: "far"},
		{options: "-Mfar", sbatchVariable: "near", slurmVariable: "near", want: "far"},
		{sbatchVariable: "far", want: "far"},
		{slurmVariable: "far", want: "far"},
		{sbatchVariable: "far", slurmVariable: "near", want: "far,near"},
	} {
		t.Setenv("SBATCH_CLUSTERS", c.sbatchVariable)
		t.Setenv("SLURM_CLUSTERS", c.slurmVariable)
		if got := clustersOf(strings.Fields(c.options)); got != c.want {
			t.Errorf("%+v: got %q", c, got)
		}
	}
}

func TestTasksOnAnotherClusterAreFollowedAndCancelled(t *testing.T) {
	calls := standIns(t, "", `case "$*" in *--clusters=far*) printf 'CLUSTER: far\n42_1\n';; esac`)
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	err := Slurm{Sbatch: []string{"-Mfar"}, Note: func(string) { interrupt() }}.Run(ctx, gridOf(small), t.TempDir())
	_, cancellation, _ := strings.Cut(calls(), "scancel")
	cancelled := strings.Contains(cancellation, "--clusters=far")
	if !errors.Is(err, context.Canceled) || strings.Contains(calls(), "sbatch") || !cancelled {
		t.Errorf("%v after\n%s", err, calls())
	}
}

func TestClusterHeadingsAreNotTasks(t *testing.T) {
	standIns(t, "", `printf 'CLUSTER: far\n\nCLUSTER: near\n'`)
	array := must(newJobArray(t.TempDir(), Slurm{Sbatch: []string{"--clusters=far,near"}}))
	if must(array.active(t.Context())) {
		t.Error("two empty queues count as active")
	}
}
