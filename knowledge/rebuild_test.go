package knowledge

import (
	"bytes"
	"math"
	"strings"
	"testing"

	"github.com/klauspost/compress/zstd"

	"cacheadvisor/internal/badinput"
	"cacheadvisor/model"
	"cacheadvisor/sweep"
)

func TestMeasuredCellsAreTheSweepsMeans(t *testing.T) {
	sweeps := swept(t, smallGrid)
	b := must(Rebuild(nil, sweeps, RebuildOptions{}))
	first, second := sweeps[0].Runs[0], sweeps[0].Runs[1]
	p := must(b.Predict(Workload{Traits: first.Traits}))
	for i, c := range first.Cells {
		e, _ := p.At(c.Policy, c.Cache)
		want := (c.Outcome.Scores().BHR + second.Cells[i].Outcome.Scores().BHR) / 2
		if len(e.Seeds) != 2 || math.Abs(e.BHR-want) > 1e-4 ||
			e.Interval.Low.BHR >= want || e.Interval.High.BHR <= want {
			t.Errorf("%s at %v: %+v, want a mean of %g", c.Policy, c.Cache, e, want)
		}
		// An estimate next to a measured cell agrees with it.
		near, _ := p.At(c.Policy, model.CacheSize{Share: c.Cache.Share * 1.0001})
		if len(near.Seeds) != 0 || math.Abs(near.BHR-want) > 0.005 {
			t.Errorf("%s just above %v: %+v, want about %g", c.Policy, c.Cache, near, want)
		}
	}
	if _, known := p.At("arc", first.Cells[0].Cache); known {
		t.Error("a policy that was never swept has an estimate")
	}
}

func TestTheSameSweepTwiceChangesNothing(t *testing.T) {
	sweeps := swept(t, smallGrid)
	once := must(Rebuild(nil, sweeps, RebuildOptions{}))
	twice := must(Rebuild(once, sweeps, RebuildOptions{}))
	changes := must(Compare(once, twice))
	if !bytes.Equal(once.file, twice.file) || changes.Added != 0 || once.head.Cells != 3*2*3 {
		t.Errorf("%+v", changes)
	}
}

func TestChangesCountNewCellsAndMovedAdvice(t *testing.T) {
	before := must(Rebuild(nil, swept(t, smallGrid), RebuildOptions{}))
	// With videos watched to the end and a large cache, prefixes no longer lead on offload.
	watchedWhole := strings.NewReplacer("[0.5, 0.8, 1.1]", "0.9", "short", "full").Replace(smallGrid)
	after := must(Rebuild(before, swept(t, watchedWhole), RebuildOptions{}))
	changes := must(Compare(before, after))
	if changes.Added != 2*3 || changes.Compared != 2*4 || len(changes.Moved) == 0 || changes.AddedError == 0 {
		t.Errorf("%+v", changes)
	}
}

func TestDoubtfulSweepsAreNeverTakenSilently(t *testing.T) {
	whole := swept(t, smallGrid)[0]
	b := must(Rebuild(nil, []*sweep.Results{whole}, RebuildOptions{}))
	partial, foreign := *whole, *whole
	partial.Name, partial.Runs, foreign.Engine = "half", whole.Runs[:3], whole.Engine+1
	for code, c := range map[string]struct {
		results *sweep.Results
		flag    string
		allow   RebuildOptions
	}{
		"partial-sweep": {&partial, "--partial", RebuildOptions{Partial: true}},
		"other-engine":  {&foreign, "--mix-engines", RebuildOptions{MixEngines: true}},
	} {
		_, err := Rebuild(b, []*sweep.Results{c.results}, RebuildOptions{})
		if !badinput.Is(err) || !strings.Contains(err.Error(), c.flag) {
			t.Errorf("%s: %v", code, err)
		}
		warnings := must(Rebuild(b, []*sweep.Results{c.results}, c.allow)).Warnings()
		if len(warnings) != 1 || warnings[0].Code != code {
			t.Errorf("%s: %v", code, warnings)
		}
	}
}

func TestVersion1Opens(t *testing.T) {
	b := must(Open("testdata/version1.kb"))
	p := must(b.Predict(b.head.Workloads[1]))
	measured, _ := p.At("lru", model.CacheSize{Share: 0.4})
	estimated, _ := p.At("lru", model.CacheSize{Share: 0.2})
	asStored := b.Info().Cells == 18 && b.head.Workloads[1].Zipf == 0.8 && math.Abs(measured.BHR-0.775000) <= 1e-9
	plausible := estimated.BHR > 0.3 && estimated.BHR < measured.BHR
	if !asStored || !plausible {
		t.Errorf("%+v\n%+v\n%+v", b.Info(), measured, estimated)
	}
}

func edited(file []byte, old, replacement string) []byte {
	text := must(must(zstd.NewReader(nil)).DecodeAll(file, nil))
	return must(zstd.NewWriter(nil)).EncodeAll(bytes.Replace(text, []byte(old), []byte(replacement), 1), nil)
}

func TestRegressionOnOtherFeaturesIsFittedAnew(t *testing.T) {
	b := must(Rebuild(nil, swept(t, smallGrid), RebuildOptions{}))
	old := must(decode("old", edited(b.file, `"features":`, `"features":-`)))
	got, want := old.Info().Error, b.Info().Error
	if got != want || want.BHR == 0 {
		t.Errorf("errors %+v, want %+v", got, want)
	}
}

func TestDamageIsBadInput(t *testing.T) {
	file := must(Open("testdata/version1.kb")).file
	flipped := bytes.Clone(file)
	flipped[len(file)/2] ^= 1
	for want, files := range map[string][][]byte{
		"damaged": {
			nil, []byte("{}"), file[:len(file)-9], flipped,
			edited(file, formatName, "other"), edited(file, "]\n[", "]["), edited(file, `"cells":18`, `"cells":"x"`),
		},
		"upgrade": {edited(file, `"version":1`, `"version":99`)},
	} {
		for i, content := range files {
			_, err := decode("x.kb", content)
			if !badinput.Is(err) || !strings.Contains(err.Error(), want) {
				t.Errorf("%s %d: %v", want, i, err)
			}
		}
	}
}
