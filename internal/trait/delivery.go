package trait

import (
	"cmp"
	"math"
	"strings"

	"cacheadvisor/internal/badinput"
	"cacheadvisor/internal/units"
	"cacheadvisor/internal/workload"
)

func parseDelivery(s *Setup, text string) error {
	err := choice(func(s *Setup) *string { return &s.Delivery }, "file", workload.HLS, "dash").parse(s, text)
	if s.Delivery == "file" {
		s.Delivery = ""
	} else {
		s.Delivery = workload.HLS
	}
	return err
}

func deliveryText(s *Setup) string { return cmp.Or(s.Delivery, "file") }

func parseLadder(s *Setup, text string) (err error) {
	_, s.Ladder, err = workload.ParseLadder(text)
	return err
}

func ladderText(s *Setup) string { return s.Ladder }

// settleDelivery checks the fields that only segments have. A ladder sets the bit rate.
func (s *Setup) settleDelivery(a Answers) error {
	for _, name := range []string{"segment", "ladder"} {
		if a[name] != "" && s.Delivery == "" {
			cause := badinput.Errorf("only segmented video has one; add --delivery hls, or leave it out")
			return &FieldError{name, cause}
		}
	}
	if s.Delivery == "" {
		s.Segment = 0
	}
	ladder, _, _ := workload.ParseLadder(s.Ladder) // it has just been read
	if ladder == nil || s.Objects == 0 {
		return nil
	}
	if a["bitrate"] != "" && units.Round(s.Bitrate/ladder.Bitrate(), 6) != 1 {
		return &FieldError{"bitrate", badinput.Errorf("the ladder gives the bit rates; leave one of the two out")}
	}
	s.Bitrate = ladder.Bitrate()
	return nil
}

// asSeconds reads text such as "90 min", but no bare number and nothing that is also a size.
func asSeconds(text string) (float64, bool) {
	_, notSize := units.Bytes(text)
	seconds, err := units.Seconds(text)
	hasUnit := strings.TrimRight(strings.ToLower(text), "abcdefghijklmnopqrstuvwxyz ") != strings.TrimRight(text, " ")
	return seconds, err == nil && notSize != nil && hasUnit && seconds > 0
}

// withoutTimes turns a video's length into its size, and a watch time into a share of
// the length. What it cannot read it leaves for the field itself to refuse.
func (a Answers) withoutTimes() (Answers, error) {
	length, isLength := asSeconds(a["video-size"])
	watched, isWatchTime := asSeconds(a["session"])
	if !isLength && !isWatchTime {
		return a, nil
	}
	known := Answers{"objects": "1"}
	for _, name := range []string{"delivery", "ladder", "bitrate", "video-size"} {
		if a[name] != "" && (name != "video-size" || !isLength) {
			known[name] = a[name]
		}
	}
	s, err := known.Resolve()
	if err != nil {
		return a, err
	}
	if isLength {
		a = a.With(Answers{"video-size": units.ExactNumber(math.Ceil(length * s.Bitrate / 8))})
	} else {
		length = float64(s.VideoSize) * 8 / s.Bitrate
	}
	if !isWatchTime {
		return a, nil
	}
	if watched > 1.001*length {
		return a, &FieldError{"session", badinput.Errorf("%s is longer than a video, which plays for %s; "+
			"give less, or longer videos", units.ShowSeconds(watched), units.ShowSeconds(length))}
	}
	return a.With(Answers{"session": units.ExactShare(units.Round(min(1, watched/length), 3))}), nil
}
