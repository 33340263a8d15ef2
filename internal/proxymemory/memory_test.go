package proxymemory

import (
	"testing"

	"cacheadvisor/internal/policy"
	"cacheadvisor/model"
)

func TestTheIndexHasRoomForWhatTheCacheHolds(t *testing.T) {
	for _, c := range []struct {
		spec        string
		file, holds int64
	}{
		{"nginx", 100e3, 100e6},
		{"nginx", 5e9, 2000},
		{"nginx:slice=1MB", 1e9, 10e6},
		{"nginx:slice=1MB", 1.1e6, 18.2e6}, // a whole slice and a small one for each file
		{"nginx:slice=4MB", 200e3, 50e6},
	} {
		cache := Cache{Policy: policy.MustParse(c.spec), Bytes: 10e12, Catalogue: Catalogue{FileBytes: c.file}}
		room := cache.Objects()
		if room < c.holds || room > max(2e6, c.holds*22/10)+1 {
			t.Errorf("%s with files of %d bytes: room for %d, where it holds %d", c.spec, c.file, room, c.holds)
		}
	}
}

func TestCountersStopAtTheCatalogue(t *testing.T) {
	cache := Cache{Policy: policy.MustParse("nginx:slice=1MB:min-uses=6"), Bytes: 10e12}
	cache.Catalogue = Catalogue{Bytes: 1e15, FileBytes: 1e9}
	got := cache.Keys() / cache.Objects()
	if got < 25 || got > 26 {
		t.Errorf("in a vast catalogue there are %d keys for each stored slice", got)
	}
	cache.Catalogue.Bytes = 20e12
	got = cache.Keys()
	if got < 30e6 || got > 31e6 {
		t.Errorf("a catalogue of 20 million slices, of which half are stored, has %d keys", got)
	}
}

// The advice relies on this when nothing fits.
func TestThePlainSetUpNeedsLeast(t *testing.T) {
	for _, name := range policy.Proxies() {
		for _, spec := range policy.Members(name) {
			for _, bytes := range []int64{1, 1e9, 1e15} {
				plain, other := Cache{Policy: policy.MustParse(name), Bytes: bytes}, Cache{Policy: spec, Bytes: bytes}
				if plain.Need().Total() <= 0 || plain.Need().Total() > other.Need().Total() {
					t.Errorf("at %d bytes, %s needs %v and %s %v", bytes, name, plain.Need(), spec.Text, other.Need())
				}
			}
		}
	}
}

func TestSegmentsAreFiles(t *testing.T) {
	trace := &model.Trace{Size: []int64{300, 100}, Segments: [][]int64{{100, 200, 300}, nil}, Sample: 0.5}
	if got := CatalogueOf(model.Traits{}, trace); got != (Catalogue{Bytes: 800, FileBytes: 100}) {
		t.Errorf("got %+v", got)
	}
}
