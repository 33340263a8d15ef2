package trait

import (
	"strconv"
	"strings"

	"cacheadvisor/internal/badinput"
	"cacheadvisor/model"
)

// Scenarios is the number of scenarios in the study by Neves et al.
const Scenarios = 64

// Scenario returns the answers for S1 to S64 of the study, or for Chen et
// al.'s workloads WEB, VOD and PART.
func Scenario(name string) (Answers, error) {
	name = strings.ToUpper(strings.TrimSpace(name))
	// Sizes follow from the catalogue's bytes, and bit rates from the mean length.
	web := Answers{"objects": "400", "requests": "15188", "zipf": "0.47", "cacheable": "100%",
		"video-size": "127.5MB", "size-spread": "56%", "bitrate": "279kbps", "session": "full", "recency": "none"}
	switch name {
	case "WEB":
		return web, nil
	case "PART":
		return web.With(Answers{"session": "short"}), nil
	case "VOD":
		return Answers{"objects": "100", "requests": "10731", "period": "643860s", "zipf": "0.73", "cacheable": "100%",
			"video-size": "1490MB", "size-spread": "19%", "bitrate": "2.2Mbps", "session": "full",
			"recency": "none"}, nil
	}
	number, err := strconv.Atoi(strings.TrimPrefix(name, "S"))
	if err != nil || number < 1 || number > Scenarios {
		return nil, badinput.Errorf("there is no scenario %q; choose S1 to S64, WEB, VOD or PART", name)
	}
	// Each bit of number-1 picks the level of one factor.
	level := func(bit int) int { return (number - 1) >> bit & 1 }
	requests := []int{10_000, 50_000}[level(5)]
	return Answers{
		"video-size":  []string{"10MB", "600MB"}[level(0)],
		"size-spread": []string{"20%", "10%"}[level(0)],
		"zipf":        []string{"0.4", "0.8"}[level(1)],
		"objects":     strconv.Itoa(requests * []int{10, 40}[level(2)] / 100),
		"session":     []string{"long", "short"}[level(3)],
		"cacheable":   []string{"30%", "50%"}[level(4)],
		"requests":    strconv.Itoa(requests),
		"recency":     "none",
	}, nil
}

// ScenarioTraits returns the traits of scenario S1 to S64.
func ScenarioTraits(number int) model.Traits {
	answers, _ := Scenario(strconv.Itoa(number)) // a test resolves every scenario
	setup, _ := answers.Resolve()
	return setup.Traits
}

// ScenarioNumber returns the study's number for these traits, or 0.
func ScenarioNumber(t model.Traits) int {
	if t.Requests != 10_000 && t.Requests != 50_000 {
		return 0
	}
	for number := 1; number <= Scenarios; number++ {
		if ScenarioTraits(number) == t {
			return number
		}
	}
	return 0
}
