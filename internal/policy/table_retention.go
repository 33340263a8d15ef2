package policy

import (
	"slices"
	"strings"

	"cacheadvisor/internal/badinput"
	"cacheadvisor/internal/policy/retention"
	"cacheadvisor/internal/sim"
	"cacheadvisor/model"
)

var retentionEntry = &Entry{
	Name:   "retention",
	Source: "this project",
	Description: "Keeps the pieces that will serve the most views soonest, from learned popularity, audience " +
		"retention and the viewers on their way.",
	Params: []Param{
		number("start", "0.1", 1000, "what a prompt start is worth, in average views served from the cache").
			try("0", "0.03", "0.1", "1", "10"),
		oneOf("fill", "fetch only what is watched, or also the later pieces that are worth their room",
			"watched", "ahead").try("watched", "ahead"),
	},
	build: func(s Spec) sim.Factory { return retention.Retention(s.Number("start"), s.Word("fill") == "ahead") },
}

var adaptiveEntry = &Entry{
	Name:        "adaptive",
	Source:      "this project, after the future work in " + neves,
	Description: "Runs small shadow caches of a few policies, and follows whichever has lately done best.",
	Params: []Param{
		{
			Name: "among", Default: "pcma+lazy+lrlfu", parse: parseFollowable,
			Help: "policies to choose from, joined by +: the study's five and uniform",
		},
		oneOf("metric", "what the leader is best at", "bhr", "ds", "bf", "offload").try("bhr", "ds", "bf", "offload"),
	},
	build: func(s Spec) sim.Factory {
		var among []retention.Candidate
		for name := range strings.SplitSeq(s.Word("among"), "+") {
			spec := MustParse(name)
			reservesStarts := spec.Number("reserve") > 0
			among = append(among, retention.Candidate{Factory: spec.Factory(), ReservesStarts: reservesStarts})
		}
		return retention.Adaptive(model.Metric(s.Word("metric")), among)
	},
}

// followable lists the policies that hold only runs from the start of videos.
var followable = []string{"pcma", "pcaa", "lazy", "lrlfu", "exponential", "uniform"}

func parseFollowable(text string) (value, error) {
	names := strings.Split(strings.ToLower(text), "+")
	for i, name := range names {
		if !slices.Contains(followable, name) {
			return value{}, badinput.Errorf("it cannot follow %q; choose from %s", name, strings.Join(followable, "+"))
		}
		if slices.Contains(names[:i], name) {
			return value{}, badinput.Errorf("%q names %s twice; keep one", text, name)
		}
	}
	return value{text: strings.Join(names, "+")}, nil
}
