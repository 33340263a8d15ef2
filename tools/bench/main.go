//go:build linux

// Bench times whole runs of cacheadvisor on traces that it generates, in turn
// with libCacheSim if it is given that program's cachesim binary:
//
//	go run ./tools/bench -cachesim PATH
//
// It prints a Markdown table, and fails if the two count different misses.
// With -advice it times advice on access logs instead, its own or those named:
//
//	go run ./tools/bench -advice -before PATH -goaccess PATH [LOG...]
package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"log"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
)

// A race is one job that both programs do.
type race struct {
	policies []string
	shares   []float64 // of the catalogue
	trace    string
	cores    int
}

func (r race) String() string {
	name := r.policies[0]
	if len(r.policies) > 1 {
		name = fmt.Sprintf("%d policies, %d sizes, %d cores", len(r.policies), len(r.shares), r.cores)
	}
	switch r.trace {
	case csvTrace:
		name += " from CSV"
	case unitTrace:
		name += " with objects of one byte"
	}
	return name
}

// alike lists the policies whose rules are the same in both programs. The
// others' misses are shown, but not compared.
var alike = []string{"lru", "fifo", "clock", "sieve", "lfu", "s3fifo", "arc", "gdsf", "belady"}

func races() (all []race) {
	single := func(policy, trace string) race { return race{[]string{policy}, []float64{0.1}, trace, 1} }
	for _, policy := range alike {
		all = append(all, single(policy, binaryTrace))
	}
	return append(all, single("lfuda", binaryTrace),
		single("wtinylfu", unitTrace), // libCacheSim sizes its sketch by the cache's bytes
		single("lru", csvTrace), race{alike[:8], []float64{0.01, 0.05, 0.1, 0.2}, binaryTrace, 2})
}

type bench struct {
	ours, peer, dir   string
	before, goaccess  string
	ofAdvice          bool
	requests, objects int64
	catalogue         int64
	repeat            int
	only              *regexp.Regexp
}

func main() {
	log.SetFlags(0)
	var b bench
	flag.StringVar(&b.peer, "cachesim", "", "`path` of libCacheSim's cachesim; without it, only cacheadvisor runs")
	flag.StringVar(&b.ours, "cacheadvisor", "", "`path` of cacheadvisor; without it, one is built")
	flag.BoolVar(&b.ofAdvice, "advice", false, "time advise and profile on access logs")
	flag.StringVar(&b.before, "before", "", "with -advice, the `path` of an earlier cacheadvisor to compare with")
	flag.StringVar(&b.goaccess, "goaccess", "", "with -advice, the `path` of GoAccess")
	flag.Int64Var(&b.requests, "requests", 10_000_000, "requests in the trace")
	flag.Int64Var(&b.objects, "objects", 1_000_000, "objects in the trace")
	flag.IntVar(&b.repeat, "repeat", 1, "runs of each program, of which the fastest counts")
	only := flag.String("only", "", "run only the rows whose names match this `pattern`")
	generateIn := flag.String("generate", "", "only write the traces to this `folder`, and print the catalogue's bytes")
	flag.Parse()
	var err error
	b.only, err = regexp.Compile(*only)
	switch {
	case err != nil:
	case b.objects < 1000 || b.requests < 2*b.objects || b.repeat < 1:
		err = errors.New("give at least 1000 objects, twice as many requests, and one run")
	case *generateIn != "" && b.ofAdvice:
		err = writeAccessLogs(*generateIn)
	case *generateIn != "":
		b.catalogue, err = writeTraces(*generateIn, b.requests, b.objects)
		fmt.Println(b.catalogue)
	default:
		err = b.run()
	}
	if err != nil {
		log.Fatal(err)
	}
}

func (b *bench) run() (err error) {
	b.dir, err = os.MkdirTemp("", "cacheadvisor-bench-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(b.dir)
	if b.ours == "" {
		b.ours = filepath.Join(b.dir, "cacheadvisor")
		out, err := exec.Command("go", "build", "-o", b.ours, "cacheadvisor/cmd/cacheadvisor").CombinedOutput()
		if err != nil {
			return fmt.Errorf("building cacheadvisor: %w\n%s", err, out)
		}
	}
	if b.ofAdvice {
		logs, err := b.accessLogs(flag.Args())
		if err != nil {
			return err
		}
		return b.adviceTable(os.Stdout, logs)
	}
	// A child's peak memory starts at its parent's, so another process makes the traces.
	out, err := exec.Command("/proc/self/exe", "-generate", b.dir,
		"-requests", fmt.Sprint(b.requests), "-objects", fmt.Sprint(b.objects)).Output()
	if err == nil {
		_, err = fmt.Sscan(string(out), &b.catalogue)
	}
	if err != nil {
		return fmt.Errorf("writing the traces to %s: %w", b.dir, err)
	}
	return b.table(os.Stdout)
}

func (b *bench) table(w io.Writer) (err error) {
	columns := []string{"Job", "Wall, s", "CPU, s", "Peak, MB"}
	if b.peer != "" {
		columns = append(columns, "libCacheSim wall", "CPU", "Peak", "Times as fast", "By CPU", "Misses")
	}
	fmt.Fprintf(w, "| %s |\n|%s\n", strings.Join(columns, " | "), strings.Repeat("---|", len(columns)))
	var singles, logWall, logCPU float64
	for _, r := range races() {
		if !b.only.MatchString(r.String()) {
			continue
		}
		ours, peer, failure := b.fastest(r)
		if failure != nil {
			return fmt.Errorf("%s: %w", r, failure)
		}
		if b.peer == "" {
			fmt.Fprintf(w, "| %s | %s |\n", r, ours)
			continue
		}
		verdict, differ := compare(r, ours, peer)
		err = errors.Join(err, differ)
		fmt.Fprintf(w, "| %s | %s | %s | %.1f | %.1f | %s |\n",
			r, ours, peer, peer.wall/ours.wall, peer.cpu/ours.cpu, verdict)
		if r.cores == 1 && r.trace != csvTrace {
			singles++
			logWall += math.Log(peer.wall / ours.wall)
			logCPU += math.Log(peer.cpu / ours.cpu)
		}
	}
	if singles > 1 {
		fmt.Fprintf(w, "\nGeometric mean of the %.0f single policies: %.1f times as fast, %.1f by CPU.\n",
			singles, math.Exp(logWall/singles), math.Exp(logCPU/singles))
	}
	return err
}
