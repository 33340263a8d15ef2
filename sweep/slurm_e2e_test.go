//go:build e2e && linux

package sweep

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

const programVariable = "SWEEP_TEST_PROGRAM"

const slurmConf = `ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
SlurmUser=root
AuthType=auth/munge
AuthInfo=socket=DIR/munge.socket
StateSaveLocation=DIR/state
SlurmdSpoolDir=DIR/spool
SlurmctldPidFile=DIR/slurmctld.pid
SlurmdPidFile=DIR/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
ReturnToService=2
NodeName=localhost NodeAddr=127.0.0.1 CPUs=3
PartitionName=test Nodes=localhost Default=YES State=UP
`

// TestRealSlurm runs itself again in namespaces of its own, where loopback is
// the only network and every daemon ends with the test.
func TestRealSlurm(t *testing.T) {
	program := os.Getenv(programVariable)
	if program == "" {
		_, err := exec.LookPath("slurmctld")
		if err != nil || os.Getuid() != 0 {
			t.Skip("needs root, and Debian's slurmctld, slurmd, slurm-client, munge and iproute2")
		}
		program = filepath.Join(t.TempDir(), "cacheadvisor")
		output(t, "go", "build", "-o", program, "cacheadvisor/cmd/cacheadvisor")
		t.Setenv(programVariable, program)
		t.Log(output(t, "unshare", "--net", "--uts", "--pid", "--mount-proc", "--kill-child",
			must(os.Executable()), "-test.run=^TestRealSlurm$", "-test.v", "-test.timeout=9m",
			fmt.Sprint("-test.short=", testing.Short())))
		return
	}
	startSlurm(t)
	grid := gridOf("scenarios = 'S33-S48'\npolicies = 'study'\ncaches = ['5%', '40%']\nseeds = [1, 2]")
	local := undisturbed(t, grid)
	submit := func(t *testing.T, dir string) (*exec.Cmd, func() string) {
		return background(t, program, "sweep", local, "-o", dir,
			"--engine", "slurm", "--shards", "3", "--sbatch=--time=5")
	}
	begun := func(dir string) func() bool {
		return func() bool {
			lines, _ := os.ReadFile(filepath.Join(dir, "shard-2-of-3.jsonl")) // absent at first
			return len(lines) > 0
		}
	}

	t.Run("one task killed", func(t *testing.T) {
		dir := filepath.Join(t.TempDir(), "Ana's $HOME 50%j")
		sweep, said := submit(t, dir)
		await(t, "the first job of shard 2", begun(dir))
		array, _, _ := strings.Cut(output(t, "squeue", "--noheader", "--format=%F"), "\n")
		output(t, "scancel", "--signal=KILL", "--batch", array+"_2")
		err := sweep.Wait()
		if err != nil || !strings.Contains(said(), "Submitted 1 of 3 shards") || linesIn(dir) != len(grid.jobs) {
			t.Errorf("%v, with %d lines: %s", err, linesIn(dir), said())
		}
		checkSame(t, dir, local)
	})
	if testing.Short() {
		return
	}
	t.Run("Ctrl-C, then killed, then run again", func(t *testing.T) {
		dir := t.TempDir()
		sweep, said := submit(t, dir)
		await(t, "the first job of shard 2", begun(dir))
		must(0, sweep.Process.Signal(os.Interrupt))
		_ = sweep.Wait()
		if sweep.ProcessState.ExitCode() != 130 {
			t.Errorf("%v: %s", sweep.ProcessState, said())
		}
		await(t, "an empty queue", func() bool { return output(t, "squeue", "--noheader") == "" })
		if linesIn(dir) == len(grid.jobs) {
			t.Error("the tasks ran to their end")
		}

		sweep, said = submit(t, dir)
		await(t, "the second array", func() bool { return strings.Contains(said(), "Submitted") })
		must(0, sweep.Process.Kill())
		_ = sweep.Wait()
		sweep, said = submit(t, dir)
		err := sweep.Wait()
		if err != nil || !strings.Contains(said(), "Following") || strings.Contains(said(), "Submitted") {
			t.Errorf("%v: %s", err, said())
		}
		checkSame(t, dir, local)
	})
}

func startSlurm(t *testing.T) {
	dir := t.TempDir()
	at := func(name string) string { return filepath.Join(dir, name) }
	output(t, "hostname", "localhost")
	output(t, "ip", "link", "set", "lo", "up")
	output(t, "ip", "address", "add", "127.0.0.2/8", "dev", "lo") // name look-up wants a second address
	put(t, dir, "slurm.conf", []byte(strings.ReplaceAll(slurmConf, "DIR", dir)))
	t.Setenv("SLURM_CONF", at("slurm.conf"))
	output(t, "mungekey", "--create", "--keyfile="+at("munge.key"))
	background(t, "munged", "--foreground", "--force", "--key-file="+at("munge.key"), "--socket="+at("munge.socket"),
		"--pid-file="+at("munge.pid"), "--seed-file="+at("munge.seed"))
	await(t, "munged", func() bool {
		return exec.Command("munge", "--no-input", "--socket="+at("munge.socket")).Run() == nil
	})
	background(t, "slurmctld", "-D")
	background(t, "slurmd", "-D")
	await(t, "an idle node", func() bool {
		state, _ := exec.Command("sinfo", "--noheader", "--format=%t").Output() // it fails until slurmctld is up
		return string(state) == "idle\n"
	})
}

func output(t *testing.T, program string, arguments ...string) string {
	t.Helper()
	out, err := exec.Command(program, arguments...).CombinedOutput()
	if err != nil {
		t.Fatalf("%s: %v\n%s", program, err, out)
	}
	return strings.TrimSpace(string(out))
}

// background starts a program that ends with the test at the latest, and
// returns it with a function that reads its output so far.
func background(t *testing.T, program string, arguments ...string) (*exec.Cmd, func() string) {
	log := must(os.CreateTemp(t.TempDir(), "log"))
	said := func() string { return string(must(os.ReadFile(log.Name()))) }
	command := exec.CommandContext(t.Context(), program, arguments...)
	command.Stdout, command.Stderr = log, log
	must(0, command.Start())
	t.Cleanup(func() {
		_, _ = command.Wait(), log.Close()
		if t.Failed() {
			t.Logf("%s said:\n%s", program, said())
		}
	})
	return command, said
}

func await(t *testing.T, what string, happened func() bool) {
	t.Helper()
	for deadline := time.Now().Add(2 * time.Minute); !happened(); time.Sleep(20 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("gave up waiting for %s", what)
		}
	}
}
