package accesslog

import (
	"reflect"
	"strings"
	"testing"

	"cacheadvisor/internal/workload"
	"cacheadvisor/model"
)

func someTraits() model.Traits {
	return model.Traits{
		Objects: 400, Requests: 8000, Period: 86400, Zipf: 0.8, VideoSize: 40e6, SizeSpread: 0.3,
		Session: "long", Cacheable: 0.7, Bitrate: 1.5e6, Arrivals: "poisson",
	}
}

func TestGeneratedTraceReadsBack(t *testing.T) {
	for name, change := range map[string]func(*model.Traits){
		"partial views": func(*model.Traits) {},
		"whole views":   func(t *model.Traits) { t.Session, t.Bitrate = "full", 2345678.5 },
		"equal times":   func(t *model.Traits) { t.Period = 1 },
		"sites":         func(t *model.Traits) { t.NoStore, t.Sites, t.SiteShift = 0.1, 12, 5 },
	} {
		traits := someTraits()
		change(&traits)
		want := workload.Generate(traits, 1)
		var text strings.Builder
		if err := workload.WriteCSV(&text, want); err != nil {
			t.Fatal(err)
		}
		if got := readText(t, text.String(), Options{}); !reflect.DeepEqual(got.Trace, want) {
			t.Errorf("%s: the trace read back differs: %+v", name, got.Summary)
		}
	}
}
