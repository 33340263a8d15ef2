package workload

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/BurntSushi/toml"
)

// meanOf averages how far recencies are from shuffled views, class by class.
func meanOf(all []Recency) (mean Recency) {
	for _, views := range []float64{2, 3.4, 6, 12, 24, 48, 96, 192, 384, 768} {
		p := shuffledPattern(views)
		for _, r := range all {
			own := r.patternFor(views)
			p = p.plus(1/float64(len(all)), own, shuffledPattern(own.views))
		}
		if views == 2 {
			p.gaps = quantiles{} // the one gap is the life
		}
		mean.classes = append(mean.classes, p.tidied())
	}
	// Each day is turned to begin with its quietest hour, since traces begin at any.
	mean.rhythm = make(rhythm, hoursADay)
	for _, r := range all {
		quietest := slices.Index(r.rhythm, slices.Min(r.rhythm))
		for h := range mean.rhythm {
			mean.rhythm[h] += r.rhythm[(quietest+h)%hoursADay] / float64(len(all))
		}
	}
	return mean
}

// The folder holds one answers file for each real trace, as `profile --save` writes
// it. With CACHEADVISOR_UPDATE set, the test writes the mean instead of checking it.
func TestTheMeanIsThatOfTheRealTraces(t *testing.T) {
	folder := os.Getenv("CACHEADVISOR_PROFILES")
	if folder == "" {
		t.Skip("set CACHEADVISOR_PROFILES to a folder with the saved traits of the real traces")
	}
	files, _ := filepath.Glob(filepath.Join(folder, "*.toml"))
	var all []Recency
	for _, file := range files {
		var answers struct{ Recency string }
		if _, err := toml.DecodeFile(file, &answers); err != nil {
			t.Fatal(err)
		}
		r, err := parseMeasuredRecency(answers.Recency)
		if err != nil {
			t.Fatal(file, err)
		}
		all = append(all, r)
	}
	want := strings.ReplaceAll(meanOf(all).String(), ";", "\n") + "\n"
	if os.Getenv("CACHEADVISOR_UPDATE") != "" {
		if err := os.WriteFile("mean_recency.txt", []byte(want), 0o600); err != nil {
			t.Fatal(err)
		}
	} else if meanText != want {
		t.Errorf("the mean is:\n%s", want)
	}
}
