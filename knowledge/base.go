// Package knowledge remembers what sweeps found, and generalises from it. A
// Base holds the result of every swept cell, and a regression over them for
// each policy. Predict gives measured values where a workload was swept and
// estimates elsewhere, each with an interval.
//
// The regression does not work on traits directly. Simple models of a cache
// first turn a workload and a cache size into features, such as the hits that
// LRU would get in theory (features.go), and results are put on a scale where
// they vary smoothly (target.go). A kernel regression joins the two (fit.go).
// Its intervals are its errors on workloads that it was not fitted to (validate.go).
package knowledge

import (
	"crypto/sha256"
	_ "embed"
	"encoding/hex"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"sync"

	"cacheadvisor/internal/badinput"
	"cacheadvisor/internal/safefile"
	"cacheadvisor/internal/sim"
	"cacheadvisor/model"
)

//go:generate go run ../cmd/cacheadvisor sweep default -o ../.default-sweep
//go:generate go run ../cmd/cacheadvisor knowledge rebuild --fresh ../.default-sweep -o builtin.kb

//go:embed builtin.kb
var builtinFile []byte

// BuiltinName is the name that Open takes for the copy inside the program.
const BuiltinName = "builtin"

// A Base is a knowledge base. It is safe for concurrent use.
type Base struct {
	name string
	file []byte
	head header
	// lines holds the runs of each of the header's workloads, still encoded.
	lines func() ([][]byte, error)
}

// A Workload is what was or could be swept: traits, and how they are replayed.
type Workload struct {
	model.Traits
	// Startup is in seconds; DiskBandwidth in bits a second, 0 for no limit.
	Startup       float64 `json:"startup_seconds"`
	DiskBandwidth float64 `json:"disk_bandwidth,omitempty"`
	Warmup        float64 `json:"warmup,omitempty"`
}

// A Sweep is one source of a Base's results.
type Sweep struct {
	Name   string `json:"name"`
	Engine int    `json:"engine"`
	// Done is less than Jobs if the sweep was incomplete.
	Done int `json:"done"`
	Jobs int `json:"jobs"`
}

// Info describes a Base.
type Info struct {
	Name string `json:"name"`
	// Fingerprint tells two files of the same name apart.
	Fingerprint string  `json:"fingerprint"`
	Sweeps      []Sweep `json:"sweeps"`
	Workloads   int     `json:"workloads"`
	Cells       int     `json:"cells"`
	// Error is the regression's mean absolute error on workloads that it was
	// not fitted to, over all policies; for bf, as a share of the value.
	Error model.Scores `json:"error"`
}

var builtin = sync.OnceValues(func() (*Base, error) { return decode(BuiltinName, builtinFile) })

// SavedPath is where Open looks for the user's own knowledge base.
func SavedPath() (string, error) {
	dir, err := os.UserConfigDir()
	return filepath.Join(dir, "cacheadvisor", "knowledge.kb"), err
}

// Open reads a file, or the built-in copy by BuiltinName. With no name it reads
// the one at SavedPath if there is one, and the built-in copy otherwise.
func Open(name string) (*Base, error) {
	if name == "" {
		name = defaultName()
	}
	if name == BuiltinName {
		return builtin()
	}
	file, err := os.ReadFile(name)
	if cause, ok := errors.AsType[*fs.PathError](err); ok {
		return nil, badinput.Errorf("cannot read the knowledge base %s: %w; "+
			"name a file written by `knowledge rebuild`, or %s", name, cause.Err, BuiltinName)
	}
	return decode(name, file)
}

// defaultName is the user's own knowledge base if there is one, and otherwise the built-in copy.
func defaultName() string {
	saved, err := SavedPath()
	if err != nil {
		return BuiltinName
	}
	if _, err := os.Stat(saved); err != nil {
		return BuiltinName
	}
	return saved
}

// Save writes the Base, whole or not at all.
func (b *Base) Save(path string) error { return safefile.WriteBytes(path, b.file) }

// Info describes the Base.
func (b *Base) Info() Info {
	sum := sha256.Sum256(b.file)
	return Info{
		Name:        b.name,
		Fingerprint: hex.EncodeToString(sum[:4]),
		Sweeps:      slices.Clone(b.head.Sweeps),
		Workloads:   len(b.head.Workloads),
		Cells:       b.head.Cells,
		Error:       b.head.Regression.meanError(),
	}
}

// Policies lists the settings that the Base has results for.
func (b *Base) Policies() []string { return slices.Clone(b.head.Policies) }

// Warnings say what a reader of the Base's figures should know about it.
func (b *Base) Warnings() (warnings []model.Warning) {
	for _, s := range b.head.Sweeps {
		if s.Engine != sim.Engine {
			warnings = append(warnings, model.Warning{Code: "other-engine", Message: fmt.Sprintf(
				"The knowledge base holds the sweep %q from engine %d, "+
					"which computed differently from this one (%d); sweep again, or use --knowledge %s.",
				s.Name, s.Engine, sim.Engine, BuiltinName)})
		}
		if s.Done < s.Jobs {
			warnings = append(warnings, model.Warning{Code: "partial-sweep", Message: fmt.Sprintf(
				"The knowledge base holds only %d of the %d jobs of the sweep %q.", s.Done, s.Jobs, s.Name)})
		}
	}
	return warnings
}
