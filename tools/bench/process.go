//go:build linux

package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"time"
)

// A result is what one process took, and the miss ratios it printed.
type result struct {
	wall, cpu, megabytes float64
	// ratios holds each size of the first policy, then of the second, and so on.
	ratios   []float64
	decimals int
	requests int64
}

func (r result) String() string { return fmt.Sprintf("%.2f | %.2f | %.0f", r.wall, r.cpu, r.megabytes) }

func (b *bench) fastest(r race) (ours, peer result, err error) {
	runPeer := func() (result, error) { return b.runPeer(r) }
	if b.peer == "" {
		runPeer = nil
	}
	return b.inTurn(func() (result, error) { return b.runOurs(r) }, runPeer)
}

// inTurn runs two programs in turn, so that both meet the same load. The second may be nil.
func (b *bench) inTurn(runOurs, runOther func() (result, error)) (ours, other result, err error) {
	for range b.repeat {
		err = keepFaster(&ours, runOurs)
		if err == nil && runOther != nil {
			err = keepFaster(&other, runOther)
		}
		if err != nil {
			break
		}
	}
	return ours, other, err
}

func keepFaster(best *result, run func() (result, error)) error {
	next, err := run()
	if best.wall == 0 || next.wall < best.wall {
		*best = next
	}
	return err
}

// inputs returns the trace's path, and the policies and sizes as both programs take them.
func (b *bench) inputs(r race) (trace, policies, sizes string) {
	catalogue := b.catalogue
	if r.trace == unitTrace {
		catalogue = b.objects
	}
	var texts []string
	for _, share := range r.shares {
		texts = append(texts, strconv.FormatInt(int64(share*float64(catalogue)), 10))
	}
	return filepath.Join(b.dir, r.trace), strings.Join(r.policies, ","), strings.Join(texts, ",")
}

func (b *bench) runOurs(r race) (result, error) {
	trace, policies, sizes := b.inputs(r)
	took, out, err := b.measure(r.cores, b.ours,
		"simulate", "--log", trace, "--policy", policies, "--cache", sizes, "--format", "json")
	if err != nil {
		return took, err
	}
	type row struct {
		Policy           string
		Cache            int64 `json:"cache_bytes"`
		Requests, Misses int64
	}
	var report struct{ Results []row }
	err = json.Unmarshal(out, &report)
	slices.SortFunc(report.Results, func(x, y row) int {
		if x.Policy != y.Policy {
			return slices.Index(r.policies, x.Policy) - slices.Index(r.policies, y.Policy)
		}
		return int(x.Cache - y.Cache)
	})
	for _, row := range report.Results {
		took.ratios, took.requests = append(took.ratios, float64(row.Misses)/float64(row.Requests)), row.Requests
	}
	return took, err
}

var peerResult = regexp.MustCompile(`cache size.* (\d+) req, miss ratio (\d\.(\d+))`)

func (b *bench) runPeer(r race) (result, error) {
	trace, policies, sizes := b.inputs(r)
	args := []string{trace, "oracleGeneral", policies, sizes, "--num-thread=" + strconv.Itoa(r.cores), "--verbose=0"}
	if r.trace == csvTrace {
		args[1] = "csv"
		args = append(args, "-t", "time-col=1,obj-id-col=2,obj-size-col=3,obj-id-is-num=true,has-header=true")
	}
	if len(r.policies) == 1 {
		args = append(args, "--warmup-sec=-1") // or a single run leaves the first second uncounted
	}
	took, out, err := b.measure(r.cores, b.peer, args...)
	for _, match := range peerResult.FindAllStringSubmatch(string(out), -1) {
		ratio, _ := strconv.ParseFloat(match[2], 64) // the pattern admits only numbers
		took.requests, _ = strconv.ParseInt(match[1], 10, 64)
		took.ratios, took.decimals = append(took.ratios, ratio), len(match[3])
	}
	return took, err
}

// measure runs a program on the first cores of the machine.
func (b *bench) measure(cores int, program string, args ...string) (result, []byte, error) {
	program, err := filepath.Abs(program)
	if err != nil {
		return result{}, nil, err
	}
	cmd := exec.Command("taskset", append([]string{"-c", fmt.Sprintf("0-%d", cores-1), program}, args...)...)
	var stderr bytes.Buffer
	cmd.Dir, cmd.Stderr = b.dir, &stderr // cachesim writes files where it runs
	start := time.Now()
	out, err := cmd.Output()
	if err != nil {
		return result{}, nil, fmt.Errorf("%s: %w\n%s", program, err, &stderr)
	}
	state := cmd.ProcessState
	return result{wall: time.Since(start).Seconds(), cpu: (state.UserTime() + state.SystemTime()).Seconds(),
		megabytes: float64(state.SysUsage().(*syscall.Rusage).Maxrss) * 1024 / 1e6}, out, nil
}

// compare checks the miss ratios to as many decimals as cachesim prints.
func compare(r race, ours, peer result) (verdict string, err error) {
	want := len(r.policies) * len(r.shares)
	if len(ours.ratios) != want || len(peer.ratios) != want || ours.requests != peer.requests {
		return "DIFFERENT", fmt.Errorf("%s: %d results for %d requests, against cachesim's %d for %d",
			r, len(ours.ratios), ours.requests, len(peer.ratios), peer.requests)
	}
	if !slices.Contains(alike, r.policies[0]) {
		return fmt.Sprintf("other rules: %.4f and %.4f", ours.ratios[0], peer.ratios[0]), nil
	}
	rounding := 0.501 * math.Pow10(-peer.decimals)
	for i, ratio := range ours.ratios {
		if math.Abs(ratio-peer.ratios[i]) > rounding {
			return "DIFFERENT", fmt.Errorf("%s: %s misses %.9f of the requests, against cachesim's %v",
				r, r.policies[i/len(r.shares)], ratio, peer.ratios[i])
		}
	}
	if 2*rounding*float64(ours.requests) < 1 {
		return "equal", nil
	}
	return fmt.Sprintf("equal to %d decimals", peer.decimals), nil
}
