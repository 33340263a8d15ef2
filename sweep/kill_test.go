//go:build unix

package sweep

import (
	"bufio"
	"context"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"strings"
	"testing"
	"time"
)

const childFolder = "SWEEP_TEST_FOLDER"

// TestMain lets the test binary stand in for a sweep that can be killed. It
// prints a line when it starts and one for each job that it finishes.
func TestMain(m *testing.M) {
	dir := os.Getenv(childFolder)
	if dir == "" {
		os.Exit(m.Run())
	}
	done := -1
	err := Run(context.Background(), must(LoadGrid(dir)), dir, Options{Progress: func(p Progress) {
		if p.Done > done {
			done = p.Done
			fmt.Println(done)
		}
	}})
	if err != nil {
		fmt.Println(err)
		os.Exit(1)
	}
}

func child(dir string, prefix ...string) *exec.Cmd {
	arguments := append(prefix, must(os.Executable()))
	command := exec.Command(arguments[0], arguments[1:]...)
	command.Env = append(os.Environ(), childFolder+"="+dir)
	return command
}

func TestKilledAtRandomMoments(t *testing.T) {
	grid, dir := gridOf(strings.Replace(small, "1-6", "1-30", 1)), t.TempDir()
	must(grid.claim(dir))
	random, kills := rand.New(rand.NewPCG(1, 2)), 0
	for ; ; kills++ {
		sweep := child(dir)
		progress := bufio.NewScanner(must(sweep.StdoutPipe()))
		must(0, sweep.Start())
		for range 1 + random.IntN(4) {
			progress.Scan()
		}
		time.Sleep(time.Duration(random.IntN(3000)) * time.Microsecond)
		_ = sweep.Process.Kill() // it may have ended
		_ = sweep.Wait()
		if sweep.ProcessState.Exited() {
			break
		}
	}
	t.Logf("killed %d times", kills)
	if kills == 0 || linesIn(dir) != len(grid.jobs) {
		t.Errorf("%d lines for %d jobs after %d kills", linesIn(dir), len(grid.jobs), kills)
	}
	checkSame(t, dir, undisturbed(t, grid))
}

func TestOutOfDisk(t *testing.T) {
	grid, dir := gridOf(small), t.TempDir()
	must(grid.claim(dir))
	out, err := child(dir, "sh", "-c", `ulimit -f 20 && exec "$0"`).Output()
	if err == nil || !strings.Contains(string(out), "finished jobs are kept") || linesIn(dir) == 0 {
		t.Fatalf("%d jobs kept, %v: %s", linesIn(dir), err, out)
	}
	finished(t, grid, dir, Options{})
	if linesIn(dir) != len(grid.jobs) {
		t.Errorf("%d lines", linesIn(dir))
	}
	checkSame(t, dir, undisturbed(t, grid))
}
