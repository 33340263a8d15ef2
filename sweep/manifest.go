package sweep

import (
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/gofrs/flock"

	"cacheadvisor/internal/badinput"
	"cacheadvisor/internal/safefile"
	"cacheadvisor/internal/sim"
)

const (
	folderVersion = 1
	manifestFile  = "sweep.json"
	tableFile     = "results.csv"
)

// A manifest says which sweep a folder holds.
type manifest struct {
	Version int    `json:"version"`
	Name    string `json:"name"`
	Engine  int    `json:"engine"`
	// Hash covers the jobs and not the text, so comments and spelling may change.
	Hash   string `json:"grid_hash"`
	Jobs   int    `json:"jobs"`
	Source string `json:"grid"`
}

// id marks each stored result, so that a file from another sweep is noticed.
func (m manifest) id() string { return fmt.Sprintf("%s/%d", m.Hash, m.Engine) }

func (g *Grid) manifest() manifest {
	hash := sha256.New()
	encoder := json.NewEncoder(hash)
	for i, j := range g.jobs {
		_ = encoder.Encode(j.recipe) // plain numbers and text
		if i == 0 || !sameCells(j.cells, g.jobs[i-1].cells) {
			_ = encoder.Encode(j.cells)
		}
	}
	return manifest{
		Version: folderVersion,
		Name:    g.name,
		Engine:  sim.Engine,
		Hash:    fmt.Sprintf("%.8x", hash.Sum(nil)),
		Jobs:    len(g.jobs),
		Source:  g.source,
	}
}

func sameCells(a, b []cell) bool {
	return slices.EqualFunc(a, b, func(a, b cell) bool { return a.cellKey == b.cellKey })
}

func readManifest(dir string) (m manifest, err error) {
	path := filepath.Join(dir, manifestFile)
	data, err := os.ReadFile(path)
	if err != nil {
		return m, badinput.Errorf("%s holds no sweep (%w); "+
			"name the folder that `cacheadvisor sweep -o` wrote", dir, err)
	}
	err = json.Unmarshal(data, &m)
	if m.Version > folderVersion {
		return m, badinput.Errorf("the sweep in %s has version %d, and this cacheadvisor reads up to %d; "+
			"use a newer cacheadvisor", dir, m.Version, folderVersion)
	}
	plausible := m.Version >= 1 && m.Jobs >= 1 && m.Jobs <= maxJobs && m.Hash != ""
	if err != nil || !plausible {
		return m, badinput.Errorf("%s is damaged; "+
			"remove it and run the same sweep again, which keeps the results", path)
	}
	return m, nil
}

// claim makes dir the grid's folder, unless it is another sweep's.
func (g *Grid) claim(dir string) (manifest, error) {
	want := g.manifest()
	if err := os.MkdirAll(dir, 0o755); err != nil {
		return want, badinput.Errorf("cannot make the folder %s (%w); choose another", dir, err)
	}
	lock := flock.New(lockPath(dir, manifestFile))
	if err := lock.Lock(); err != nil {
		return want, fmt.Errorf("cannot write to %s: %w", dir, err)
	}
	defer lock.Close()

	if _, err := os.Stat(filepath.Join(dir, manifestFile)); errors.Is(err, fs.ErrNotExist) {
		return want, want.create(dir)
	}
	have, err := readManifest(dir)
	switch {
	case err != nil:
		return want, err
	case have.Engine != want.Engine:
		return want, badinput.Errorf("the results in %s come from engine %d, and this cacheadvisor computes "+
			"differently (engine %d); choose another folder", dir, have.Engine, want.Engine)
	case have.Hash != want.Hash:
		return want, badinput.Errorf("%s holds a sweep of another grid, or of this one before it was changed (%q); "+
			"choose another folder", dir, have.Name)
	}
	return want, nil
}

// create writes the manifest into a folder that has none, unless the folder holds results of something else.
func (m manifest) create(dir string) error {
	found := newCensus(dir, m)
	if err := found.update(nil); err != nil {
		return err
	}
	_, err := os.Stat(filepath.Join(dir, tableFile))
	hasTable := err == nil
	if hasTable && len(found.done) == 0 {
		return badinput.Errorf("%s has a %s that a sweep would overwrite; choose another folder", dir, tableFile)
	}
	data, _ := json.MarshalIndent(m, "", "  ") // plain numbers and text
	return safefile.WriteBytes(filepath.Join(dir, manifestFile), append(data, '\n'))
}

// lockPath names a lock beside the file, since on Windows a lock on the file
// itself would keep readers out.
func lockPath(dir, file string) string { return filepath.Join(dir, "."+file+".lock") }

// tryLock takes a lock, which the system gives up when the process ends.
func tryLock(lock *flock.Flock, guarded string) error {
	locked, err := lock.TryLock()
	if err != nil {
		return fmt.Errorf("cannot write to %s: %w", guarded, err)
	}
	if !locked {
		return badinput.Errorf("another sweep is writing to %s; "+
			"wait for it to end, or stop it and run this again", guarded)
	}
	return nil
}
