package accesslog

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"cacheadvisor/internal/workload"
)

const casesFolder = "testdata/cases"

// caseWarnings are the warnings that a case must have. Any other, save those of tokens and of no video, is a
// false alarm.
var caseWarnings = map[string]string{
	"32": "overcounted", "33": "several-sizes", "48": "one-client", "49": "origin-headers",
}

// caseChecks test what the column "also" of expected.tsv says.
var caseChecks = map[string]func(*testing.T, *Log){
	"17": func(t *testing.T, log *Log) { equal(t, "segments", log.Segments, 0) },
	"29": func(t *testing.T, log *Log) { mentions(t, log.Assumptions, "kept in the cache key: VideoBitrate;") },
	"31": func(t *testing.T, log *Log) {
		equal(t, "inferred sizes", log.InferredSizes, 1)
		equal(t, "bytes read twice", readBytes(log.Trace)-log.Trace.CatalogueBytes(), 0)
	},
	"32": func(t *testing.T, log *Log) {
		mentions(t, messages(log), "5.2 times")
		equal(t, "bytes without the aborted ones", readBytes(log.Trace), 3*log.Trace.CatalogueBytes())
	},
	"49": func(t *testing.T, log *Log) { mentions(t, messages(log), "up to 83.3%") },
	"50": func(t *testing.T, log *Log) { equal(t, "all may be stored", log.Trace.NoStore == nil, true) },
	"51": func(t *testing.T, log *Log) { equal(t, "inferred sizes", log.InferredSizes, 3) },
}

func messages(log *Log) (all []string) {
	for _, warning := range log.Warnings {
		all = append(all, warning.Message)
	}
	return all
}

// alarms lists the codes of the warnings that call for a second look.
func alarms(log *Log) string {
	var codes []string
	for _, warning := range log.Warnings {
		if warning.Code != "tokens" && warning.Code != "no-video" {
			codes = append(codes, warning.Code)
		}
	}
	return strings.Join(slices.Compact(codes), " ")
}

var secret = regexp.MustCompile(`192\.0\.2|203\.0\.113|0555debc|3623a2e9|NiOi6|filma[a-c]`)

// The cases are small logs in the shapes of vendors' docs and public reports. Their values are model-labelled.
func TestCases(t *testing.T) {
	table, err := os.ReadFile(filepath.Join(casesFolder, "expected.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	for _, line := range strings.Split(strings.TrimSpace(string(table)), "\n")[1:] {
		want := strings.Split(line, "\t")
		t.Run(want[0], func(t *testing.T) {
			log := mustRead(t, Options{Explain: true}, filepath.Join(casesFolder, want[0]))
			traits := workload.Measure(log.Trace).Traits
			for i, got := range []int64{traits.Requests, traits.Objects, log.Bytes,
				log.Trace.CatalogueBytes()} {
				if want[i+1] != "" {
					equal(t, []string{"views", "videos", "bytes", "catalogue"}[i], strconv.FormatInt(got, 10),
						want[i+1])
				}
			}
			equal(t, fmt.Sprint("warnings ", messages(log)), alarms(log), caseWarnings[want[0][:2]])
			equal(t, "fit for advice", log.Unfit, nil)
			if check := caseChecks[want[0][:2]]; check != nil {
				check(t, log)
			}
			if report, _ := json.Marshal(log.Summary); secret.Match(report) {
				t.Errorf("the summary shows %s", secret.Find(report))
			}
		})
	}
}
