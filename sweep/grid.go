// Package sweep runs a grid of workloads, cache sizes, policies and seeds, and
// keeps the results in a folder.
//
// A grid expands to a fixed list of jobs. A job is one workload with one seed:
// its trace is made once and replayed for each policy and cache size. A job's
// result depends on nothing else, so jobs can run in any order, on any number
// of cores or machines, and an interrupted sweep only has to run those that
// are not in the folder yet.
package sweep

import (
	"embed"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"cacheadvisor/internal/badinput"
	"cacheadvisor/internal/tomlfile"
)

//go:embed grids/*.toml
var builtIn embed.FS

const gridVersion = 1

// A Grid says what to simulate. docs/sweeps.md describes its file.
type Grid struct {
	name, source string
	jobs         []job
}

// Name is a built-in grid's name, or that of its file without the extension.
func (g *Grid) Name() string { return g.name }

// TOML is the grid's text, to copy and change.
func (g *Grid) TOML() string { return g.source }

// Grids names the built-in grids.
func Grids() []string {
	files, _ := builtIn.ReadDir("grids") // it is embedded
	names := make([]string, len(files))
	for i, file := range files {
		names[i] = strings.TrimSuffix(file.Name(), ".toml")
	}
	return names
}

// LoadGrid reads a built-in grid, a TOML file, or the grid of the sweep in a folder.
func LoadGrid(nameOrPath string) (*Grid, error) {
	name := strings.ToLower(nameOrPath)
	if slices.Contains(Grids(), name) {
		source, _ := builtIn.ReadFile("grids/" + name + ".toml") // it was just listed
		return parseGrid(name, name, string(source))
	}
	info, err := os.Stat(nameOrPath)
	if os.IsNotExist(err) {
		return nil, badinput.Errorf("there is no grid %q%s; name a TOML file, or one of %s",
			nameOrPath, badinput.DidYouMean(nameOrPath, Grids()), strings.Join(Grids(), ", "))
	}
	if err == nil && info.IsDir() {
		manifest, err := readManifest(nameOrPath)
		if err != nil {
			return nil, err
		}
		return parseGrid(manifest.Name, "the grid in "+nameOrPath, manifest.Source)
	}
	source, err := tomlfile.Load(nameOrPath)
	if err != nil {
		return nil, err
	}
	stem := strings.TrimSuffix(filepath.Base(nameOrPath), filepath.Ext(nameOrPath))
	return parseGrid(stem, nameOrPath, source)
}

// parseGrid expands a grid's text into jobs. file is what messages call it.
func parseGrid(name, file, source string) (*Grid, error) {
	top, err := tomlfile.Parse(file, source, gridVersion)
	if err != nil {
		return nil, err
	}
	sections, err := readSections(top)
	if err != nil {
		return nil, err
	}
	if len(sections) == 0 {
		return nil, badinput.Errorf("%s has no workload; give scenarios, a [[workload]] or a [sample] "+
			"(`cacheadvisor sweep study --print` shows a grid)", file)
	}
	jobs, err := jobsOf(sections)
	if err != nil {
		return nil, err
	}
	return &Grid{name, source, jobs}, nil
}
