package sweep

import (
	"bytes"
	"context"
	"crypto/sha256"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"cacheadvisor/internal/badinput"
	"cacheadvisor/internal/safefile"
)

const slurmFolder = "slurm"

// taskScript takes its paths as arguments, so that none needs quoting.
const taskScript = `#!/bin/sh
# One shard of a sweep. The arguments are the program, the folder and the number of shards.
exec "$1" sweep "$2" --shard "$SLURM_ARRAY_TASK_ID/$3" --workers "${SLURM_CPUS_ON_NODE:-0}"
`

// A jobArray speaks to Slurm about one folder's tasks. They carry a name made
// from its path, by which a later run finds them with no record of its own.
type jobArray struct {
	Slurm
	dir, name string
}

func newJobArray(dir string, s Slurm) (jobArray, error) {
	for _, program := range []string{"sbatch", "squeue", "scancel"} {
		if _, err := exec.LookPath(program); err != nil {
			return jobArray{}, badinput.Errorf("Slurm's %s is not on the PATH; "+
				"run this on a cluster's login node, or leave out --engine slurm", program)
		}
	}
	for _, argument := range s.Sbatch {
		if !strings.HasPrefix(argument, "-") {
			return jobArray{}, badinput.Errorf("%q is not an option of sbatch; "+
				"write each as one word, such as --partition=short", argument)
		}
	}
	dir, err := filepath.Abs(dir)
	return jobArray{s, dir, fmt.Sprintf("cacheadvisor-%.6x", sha256.Sum256([]byte(dir)))}, err
}

func (a jobArray) submit(ctx context.Context, shards []int) (id string, err error) {
	script := filepath.Join(a.dir, slurmFolder, "task.sh")
	if err := os.MkdirAll(filepath.Dir(script), 0o755); err != nil {
		return "", err
	}
	if err := safefile.WriteBytes(script, []byte(taskScript)); err != nil {
		return "", err
	}
	logs := filepath.Join(strings.ReplaceAll(a.dir, "%", "%%"), slurmFolder, "%A_%a.log")
	options := []string{
		"--parsable",
		"--job-name=" + a.name,
		"--array=" + strings.Join(texts(shards, strconv.Itoa), ","),
		"--output=" + logs,
	}
	task := []string{script, a.Program, a.dir, strconv.Itoa(a.Shards)}
	out, err := slurmCommand(ctx, "sbatch", slices.Concat(a.Sbatch, options, task)...)
	id, _, _ = strings.Cut(out, ";") // a cluster's name may follow
	return id, err
}

// selection is the options that pick this folder's tasks, on the clusters that sbatch sends them to.
func (a jobArray) selection() []string {
	options := []string{"--name=" + a.name, "--user=" + strconv.Itoa(os.Getuid())}
	if clusters := clustersOf(a.Sbatch); clusters != "" {
		options = append(options, "--clusters="+clusters)
	}
	return options
}

// active reports whether any task is queued or running.
func (a jobArray) active(ctx context.Context) (bool, error) {
	out, err := slurmCommand(ctx, "squeue", append(a.selection(), "--all", "--noheader", "--format=%i")...)
	for line := range strings.Lines(out) {
		// Some versions of squeue name each cluster in spite of --noheader.
		isHeading := strings.HasPrefix(line, "CLUSTER:") || strings.TrimSpace(line) == ""
		if !isHeading {
			return true, err
		}
	}
	return false, err
}

func (a jobArray) cancel() error {
	ctx, stop := context.WithTimeout(context.Background(), 30*time.Second)
	defer stop()
	_, err := slurmCommand(ctx, "scancel", a.selection()...)
	return err
}

// lastWords quotes the end of the newest log.
func (a jobArray) lastWords() string {
	files, _ := os.ReadDir(filepath.Join(a.dir, slurmFolder)) // unreadable is as good as none
	words, newest := "No task left a log.", time.Time{}
	for _, file := range files {
		info, err := file.Info()
		if err != nil || filepath.Ext(file.Name()) != ".log" || !info.ModTime().After(newest) {
			continue
		}
		newest = info.ModTime()
		path := filepath.Join(a.dir, slurmFolder, file.Name())
		log, _ := os.ReadFile(path)
		log = bytes.TrimSpace(log)
		lastLine := log[bytes.LastIndexByte(log, '\n')+1:]
		words = fmt.Sprintf("%s ends: %s", path, lastLine)
	}
	return words
}

func slurmCommand(ctx context.Context, program string, arguments ...string) (string, error) {
	var complaints bytes.Buffer
	command := exec.CommandContext(ctx, program, arguments...)
	// A user's own defaults for squeue and scancel could hide the tasks.
	command.Env = slices.DeleteFunc(os.Environ(), func(setting string) bool {
		return strings.HasPrefix(setting, "SQUEUE_") || strings.HasPrefix(setting, "SCANCEL_")
	})
	command.Stderr = &complaints
	out, err := command.Output()
	if err != nil {
		return "", fmt.Errorf("%s failed (%w): %s", program, err, bytes.TrimSpace(complaints.Bytes()))
	}
	return string(bytes.TrimSpace(out)), nil
}
