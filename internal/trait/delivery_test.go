package trait

import (
	"strings"
	"testing"
)

func TestLengthsBecomeSizesAndShares(t *testing.T) {
	for _, c := range []struct {
		answers Answers
		size    int64
		session string
	}{
		{Answers{"video-size": "90 min", "session": "18 min"}, 1_012_500_000, "20%"},
		{Answers{"video-size": "1h", "bitrate": "4Mbps"}, 1.8e9, "long"},
		{Answers{"video-size": "10min", "delivery": "dash", "ladder": "1,3Mbps"}, 300e6, "long"},
		{Answers{"video-size": "675MB", "session": "30min"}, 675e6, "50%"},
		{Answers{"video-size": "90m"}, 90e6, "long"},
	} {
		s, err := c.answers.With(Answers{"objects": "10"}).Resolve()
		if err != nil || s.VideoSize != c.size || s.Session != c.session {
			t.Errorf("%v: %d bytes, %s, %v", c.answers, s.VideoSize, s.Session, err)
		}
		again, err := s.Answers().Resolve()
		if err != nil || again.Traits != s.Traits {
			t.Errorf("%v is written as %v: %v", c.answers, s.Answers(), err)
		}
	}
}

func TestDeliveriesThatCannotBe(t *testing.T) {
	for want, answers := range map[string]Answers{
		"longer than a video": {"video-size": "10min", "session": "20min"},
		"add --delivery hls":  {"ladder": "1,2Mbps"},
		"is not a ladder":     {"delivery": "hls", "ladder": "1,2,3"},
		"add up to 100%":      {"delivery": "hls", "ladder": "1Mbps:20%,2Mbps:20%"},
		"leave one of":        {"delivery": "hls", "ladder": "1,2Mbps", "bitrate": "2Mbps"},
	} {
		_, err := answers.With(Answers{"objects": "10"}).Resolve()
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v: %v", answers, err)
		}
	}
}
