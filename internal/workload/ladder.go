package workload

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"unicode"

	"cacheadvisor/internal/badinput"
	"cacheadvisor/internal/units"
	"cacheadvisor/model"
)

// A Ladder is the renditions that every title has, from the lowest. It is nil for one rendition.
type Ladder []Rung

// A Rung is a rendition's bits a second, and its share of the views.
type Rung struct{ Bitrate, Share float64 }

const mostRungs = 12

// ParseLadder reads "1,2.5,5Mbps", or with shares of the views "1Mbps:20%,5Mbps:80%",
// and returns the ladder with its standard spelling.
func ParseLadder(text string) (ladder Ladder, spelling string, err error) {
	if strings.TrimSpace(text) == "" {
		return nil, "", nil
	}
	bad := badinput.Errorf("%q is not a ladder; give up to %d bit rates such as 1,2.5,5Mbps, "+
		"or with each one's share of the views, 1Mbps:20%%,5Mbps:80%%", text, mostRungs)
	items := strings.Split(text, ",")
	lastRate, _, _ := strings.Cut(items[len(items)-1], ":")
	unit := strings.TrimLeftFunc(lastRate, func(r rune) bool { return !unicode.IsLetter(r) })
	hasShares := strings.Contains(text, ":")
	var total float64
	for _, item := range items {
		rate, share, _ := strings.Cut(item, ":")
		if !strings.ContainsFunc(rate, unicode.IsLetter) {
			rate += unit
		}
		rung := Rung{Share: 1 / float64(len(items))}
		rung.Bitrate, err = units.Bitrate(rate)
		if err == nil && hasShares {
			rung.Share, err = units.Fraction(share)
		}
		if err != nil || rung.Bitrate < 1000 || rung.Bitrate > 1e12 || len(items) > mostRungs {
			return nil, "", bad
		}
		ladder, total = append(ladder, rung), total+rung.Share
	}
	if math.Abs(total-1) > 0.011 {
		return nil, "", badinput.Errorf("the shares in %q add up to %s; make them add up to 100%%",
			text, units.ShowShare(total))
	}
	slices.SortStableFunc(ladder, func(a, b Rung) int { return cmp.Compare(a.Bitrate, b.Bitrate) })
	return ladder, ladder.text(hasShares), nil
}

func (l Ladder) text(withShares bool) string {
	items := make([]string, len(l))
	for i, rung := range l {
		items[i] = units.ExactBitrate(rung.Bitrate)
		if withShares {
			items[i] += ":" + units.ExactShare(rung.Share)
		} else if i < len(l)-1 {
			items[i] = strings.TrimSuffix(items[i], "Mbps")
		}
	}
	return strings.Join(items, ",")
}

func ladderOf(t model.Traits) Ladder {
	ladder, _, _ := ParseLadder(t.Ladder) // the traits were checked
	return ladder
}

// Bitrate is that of all renditions together, which turns a title's length into its bytes.
func (l Ladder) Bitrate() (sum float64) {
	for _, rung := range l {
		sum += rung.Bitrate
	}
	return units.Round(sum, 9)
}

// rungAt turns a number from 0 to 1 into a rung, by their shares.
func (l Ladder) rungAt(u float64) int {
	for i, rung := range l {
		u -= rung.Share
		if u < 0 {
			return i
		}
	}
	return len(l) - 1
}

// measureDelivery finds the length of a segment, which is 0 if most of what is watched
// is not segmented, and the ladder.
func measureDelivery(trace *model.Trace) (segment float64, ladder Ladder) {
	if trace.Segments == nil {
		return 0, nil
	}
	played := make([]float64, len(trace.Size)) // seconds
	for read, video := range trace.Video {
		from, to := trace.Range(read)
		played[video] += float64(to-from) / trace.ByteRate(video)
	}
	var all, segmented, lengths float64
	var rungs Ladder
	for video, seconds := range played {
		all += seconds
		if ends := trace.Segments[video]; ends != nil {
			segmented += seconds
			lengths += seconds * float64(trace.Size[video]) / float64(len(ends)) / trace.ByteRate(int32(video))
			rungs = append(rungs, Rung{8 * trace.ByteRate(int32(video)), seconds})
		}
	}
	if segmented < all/2 {
		return 0, nil
	}
	segment = min(max(units.Round(lengths/segmented, 2), ShortestSegment), LongestSegment)
	if trace.Title == nil {
		return segment, nil
	}
	return segment, cluster(rungs, segmented)
}

// ShortestSegment and LongestSegment bound the trait, in seconds.
const ShortestSegment, LongestSegment = 0.1, 600

// cluster joins renditions of like bit rates into rungs. Their shares come as parts of the total.
func cluster(renditions Ladder, total float64) (ladder Ladder) {
	const widest, leastShare = 1.4, 0.01
	slices.SortFunc(renditions, func(a, b Rung) int { return cmp.Compare(a.Bitrate, b.Bitrate) })
	var kept float64
	for len(renditions) > 0 {
		var rung Rung
		for limit := widest * renditions[0].Bitrate; len(renditions) > 0 && renditions[0].Bitrate <= limit; {
			rung.Bitrate += renditions[0].Bitrate * renditions[0].Share
			rung.Share += renditions[0].Share
			renditions = renditions[1:]
		}
		if rung.Share >= leastShare*total {
			rate := min(max(units.Round(rung.Bitrate/rung.Share, 3), 1000), 1e12)
			ladder, kept = append(ladder, Rung{rate, rung.Share}), kept+rung.Share
		}
	}
	if len(ladder) < 2 || len(ladder) > mostRungs {
		return nil
	}
	for i := range ladder {
		ladder[i].Share = math.Round(1000*ladder[i].Share/kept) / 1000
	}
	return ladder
}
