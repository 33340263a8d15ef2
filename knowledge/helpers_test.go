package knowledge

import (
	"os"
	"path/filepath"
	"testing"

	"cacheadvisor/sweep"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

const smallGrid = `
policies = ["lru", "lfu", "prefix"]
caches = ["5%", "40%"]
seeds = [1, 2]
[[workload]]
objects = 200
zipf = [0.5, 0.8, 1.1]
session = "short"
`

func swept(t *testing.T, grid string) []*sweep.Results {
	t.Helper()
	dir := t.TempDir()
	path := filepath.Join(dir, "small.toml")
	if err := os.WriteFile(path, []byte(grid), 0o644); err != nil {
		t.Fatal(err)
	}
	err := sweep.Run(t.Context(), must(sweep.LoadGrid(path)), filepath.Join(dir, "out"), sweep.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return must(sweep.ReadAll(filepath.Join(dir, "out")))
}
