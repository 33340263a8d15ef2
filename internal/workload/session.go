package workload

import (
	"fmt"
	"math"
	"regexp"
	"slices"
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

// samplerByRank is sampler for videos that are each watched more or less than the
// mean, by the given factors. Nil factors are all 1.
func (s Session) samplerByRank(factors []float64) func(rank int32, u float64) float64 {
	if factors == nil {
		sample := s.sampler()
		return func(_ int32, u float64) float64 { return sample(u) }
	}
	const stepsToADoubling = 16 // videos within one step share a sampler
	byStep, byRank := map[float64]func(float64) float64{}, make([]func(float64) float64, len(factors))
	for rank, factor := range factors {
		step := math.Round(stepsToADoubling * math.Log2(factor))
		if byStep[step] == nil {
			byStep[step] = s.tilted(math.Exp2(step/stepsToADoubling) * s.Mean()).sampler()
		}
		byRank[rank] = byStep[step]
	}
	return func(rank int32, u float64) float64 { return byRank[rank](u) }
}

// tilted moves viewers between the audiences until they watch the given mean, or as
// near as they can. Where each audience leaves stays as it is.
func (s Session) tilted(mean float64) Session {
	tilted := slices.Clone(s)
	low, high := -6.0, 6.0
	for range 30 {
		tilt := (low + high) / 2
		var upTo, tiltedUpTo float64
		for i, audience := range s {
			upTo += audience.Viewers
			tilted[i].Viewers = math.Pow(min(1, upTo), math.Exp2(tilt)) - tiltedUpTo
			tiltedUpTo += tilted[i].Viewers
		}
		if tilted.Mean() < mean {
			low = tilt
		} else {
			high = tilt
		}
	}
	return tilted
}
