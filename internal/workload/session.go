package workload

import (
	"fmt"
	"math"
	"regexp"
	"sort"
	"strings"

	"cacheadvisor/internal/badinput"
	"cacheadvisor/internal/units"
)

// A Session says how far viewers watch: a list of audiences, from the one that
// leaves first.
type Session []Audience

// An Audience is a share of the viewers and the share of a video they watch.
type Audience struct{ Viewers, Watched float64 }

var namedSessions = map[string]Session{
	"long":  {{0.25, 0.25}, {0.25, 0.5}, {0.5, 1}},
	"short": {{0.8, 0.2}, {0.2, 1}},
	"full":  {{1, 1}},
}

var listSeparator = regexp.MustCompile(`[,;]`)

// ParseSession reads a session, and returns it with its standard spelling.
func ParseSession(text string) (Session, string, error) {
	text = strings.ToLower(strings.TrimSpace(text))
	if session, ok := namedSessions[text]; ok {
		return session, text, nil
	}
	hint := badinput.DidYouMean(text, []string{"long", "short", "full"})
	bad := badinput.Errorf("%q is not a session length%s; give long, short, full, a mean share such as 40%%, "+
		"or viewers:watched pairs such as 70%%:10%%,30%%:100%%", text, hint)
	if !strings.Contains(text, ":") {
		mean, err := units.Fraction(text)
		if err != nil || mean < 0.0001 {
			return nil, "", bad
		}
		return steadyLeaving(mean), units.ExactShare(mean), nil
	}
	var session Session
	var total float64
	for _, pair := range listSeparator.Split(text, -1) {
		left, right, _ := strings.Cut(pair, ":")
		viewers, err1 := units.Fraction(left)
		watched, err2 := units.Fraction(right)
		if err1 != nil || err2 != nil || watched == 0 {
			return nil, "", bad
		}
		session = append(session, Audience{viewers, watched})
		total += viewers
	}
	if math.Abs(total-1) > 0.011 {
		return nil, "", badinput.Errorf("the viewers in %q add up to %s; make them add up to 100%%",
			text, units.ShowShare(total))
	}
	sort.SliceStable(session, func(i, j int) bool { return session[i].Watched < session[j].Watched })
	spelling := session.String()
	for i := range session {
		session[i].Viewers /= total
	}
	return session, spelling, nil
}

// SessionOf is ParseSession for traits that were validated already.
func SessionOf(text string) Session {
	session, _, err := ParseSession(text)
	if err != nil {
		return namedSessions["full"]
	}
	return session
}

// steadyLeaving is the audience that leaves at a constant rate, set so that it
// watches the given mean share, in 64 equally likely steps.
func steadyLeaving(mean float64) Session {
	const steps = 64
	session := make(Session, steps)
	low, high := 0.0, 1000.0
	for range 60 {
		patience := (low + high) / 2
		for i := range session {
			session[i] = Audience{1.0 / steps, min(1, -patience*math.Log(1-(float64(i)+0.5)/steps))}
		}
		if session.Mean() < mean {
			low = patience
		} else {
			high = patience
		}
	}
	if mean == 1 {
		return namedSessions["full"]
	}
	return session
}

// Mean is the mean share of a video that a view covers.
func (s Session) Mean() (mean float64) {
	for _, audience := range s {
		mean += audience.Viewers * audience.Watched
	}
	return mean
}

func (s Session) String() string {
	pairs := make([]string, len(s))
	for i, audience := range s {
		pairs[i] = fmt.Sprintf("%s:%s", units.ExactShare(audience.Viewers), units.ExactShare(audience.Watched))
	}
	return strings.Join(pairs, ",")
}

// sampler returns the function from a uniform number in [0, 1) to a watched share.
func (s Session) sampler() func(u float64) float64 {
	upTo := make([]float64, len(s))
	var sum float64
	for i, audience := range s {
		sum += audience.Viewers
		upTo[i] = sum
	}
	return func(u float64) float64 { return s[min(sort.SearchFloat64s(upTo, u), len(s)-1)].Watched }
}
