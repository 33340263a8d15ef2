//go:build linux

package main

import (
	"encoding/json"
	"fmt"
	"io"
	"os/exec"
	"path/filepath"
	"strings"
)

const adviceCores, adviceCache = 2, "10%"

// writeAccessLogs writes one and ten million lines of each delivery.
func writeAccessLogs(dir string) error {
	for name, deliver := range map[string]delivery{"hls": asSegments, "mp4": asRanges} {
		for _, millions := range []int{1, 10} {
			path := filepath.Join(dir, fmt.Sprintf("%s-%02dM.log", name, millions))
			if err := writeAccessLog(path, millions*1_000_000, deliver); err != nil {
				return err
			}
		}
	}
	return nil
}

// accessLogs returns the full paths of the named logs, or if there are none, of generated ones.
func (b *bench) accessLogs(named []string) (logs []string, err error) {
	for _, name := range named {
		path, err := filepath.Abs(name)
		if err != nil {
			return nil, err
		}
		logs = append(logs, path)
	}
	if logs != nil {
		return logs, nil
	}
	// A child's peak memory starts at its parent's, so another process writes them.
	if out, err := exec.Command("/proc/self/exe", "-advice", "-generate", b.dir).CombinedOutput(); err != nil {
		return nil, fmt.Errorf("writing the logs to %s: %w\n%s", b.dir, err, out)
	}
	return filepath.Glob(filepath.Join(b.dir, "*.log"))
}

// adviceTable times advise and profile on each log, in turn with an earlier build and with GoAccess.
func (b *bench) adviceTable(w io.Writer, logs []string) error {
	fmt.Fprintf(w, "| Log | Job | Wall, s | CPU, s | Peak, MB | The other's wall | CPU | Peak | Times as fast |\n|%s\n",
		strings.Repeat("---|", 9))
	for _, log := range logs {
		advise := []string{"advise", "--log", log, "--cache", adviceCache, "--format", "json"}
		profile := []string{"profile", "--log", log}
		goaccess := []string{log, "--log-format=COMBINED", "--no-progress", "-o", "goaccess.json"}
		for _, job := range []struct {
			name, other        string
			ourArgs, otherArgs []string
		}{
			{"advise", b.before, advise, advise},
			{"profile", b.before, profile, profile},
			{"profile beside GoAccess", b.goaccess, profile, goaccess},
		} {
			row := filepath.Base(log) + " | " + job.name
			if !b.only.MatchString(row) {
				continue
			}
			ours, other, err := b.inTurn(b.timer(b.ours, job.ourArgs), b.timer(job.other, job.otherArgs))
			switch {
			case err != nil:
				return fmt.Errorf("%s: %w", row, err)
			case job.other == "":
				fmt.Fprintf(w, "| %s | %s | | | | |\n", row, ours)
			default:
				fmt.Fprintf(w, "| %s | %s | %s | %.1f |\n", row, ours, other, other.wall/ours.wall)
			}
		}
	}
	return b.accuracyTable(w, logs)
}

// timer is nil if there is no program.
func (b *bench) timer(program string, args []string) func() (result, error) {
	if program == "" {
		return nil
	}
	return func() (result, error) {
		took, _, err := b.measure(adviceCores, program, args...)
		return took, err
	}
}

// scored is a row of the results of advise or simulate.
type scored struct {
	Policy       string
	BHR, Offload float64
}

func (s scored) on(metric string) float64 {
	if metric == "offload" {
		return s.Offload
	}
	return s.BHR
}

// accuracyTable sets the advice on each log beside a replay of every candidate on all of it.
func (b *bench) accuracyTable(w io.Writer, logs []string) error {
	fmt.Fprintf(w, "\n| Log | Recommended | Metric | As advised | In full | Share of the best in full |\n|%s\n",
		strings.Repeat("---|", 6))
	for _, log := range logs {
		if !b.only.MatchString(filepath.Base(log) + " | accuracy") {
			continue
		}
		var advice struct {
			Recommended, Metric string
			Results             []scored
		}
		if err := b.decode(&advice, "advise", "--log", log, "--cache", adviceCache); err != nil {
			return err
		}
		var candidates []string
		var advised, own, best float64
		for _, row := range advice.Results {
			candidates = append(candidates, row.Policy)
			if row.Policy == advice.Recommended {
				advised = row.on(advice.Metric)
			}
		}
		var full struct{ Results []scored }
		err := b.decode(&full, "simulate", "--log", log, "--cache", adviceCache, "--warmup", "20%",
			"--policy", strings.Join(candidates, ","))
		if err != nil {
			return err
		}
		for _, row := range full.Results {
			best = max(best, row.on(advice.Metric))
			if row.Policy == advice.Recommended {
				own = row.on(advice.Metric)
			}
		}
		fmt.Fprintf(w, "| %s | `%s` | %s | %.4f | %.4f | %.1f%% |\n",
			filepath.Base(log), advice.Recommended, advice.Metric, advised, own, 100*own/best)
	}
	return nil
}

func (b *bench) decode(report any, args ...string) error {
	_, out, err := b.measure(adviceCores, b.ours, append(args, "--format", "json")...)
	if err != nil {
		return err
	}
	return json.Unmarshal(out, report)
}
