package tui

import "cacheadvisor/internal/trait"

// A preset is a starting point, as measured in a public trace. Only KuaiRand gives
// sizes, and only it and MARS how much is watched; elsewhere those are illustrative.
type preset struct {
	choice
	viewsEach float64
	answers   trait.Answers
}

var presets = []preset{
	{choice{"films", "Film library", "as on a day at a Nordic on-demand service"}, 6.9,
		trait.Answers{"objects": "13,000", "period": "1d", "cacheable": "77%", "zipf": "0.71",
			"video-size": "1.5GB", "session": "long", "recency": "weak"}},
	{choice{"clips", "Video portal", "as in two weeks of iQiyi in one area"}, 4.6,
		trait.Answers{"objects": "21,000", "period": "14d", "cacheable": "46%", "zipf": "0.84",
			"video-size": "300MB", "session": "40%", "recency": "strong"}},
	{choice{"feed", "Short-video feed", "as in a week of KuaiRand, by Kuaishou"}, 20,
		trait.Answers{"objects": "5,200", "period": "7d", "cacheable": "80%", "zipf": "0.8",
			"video-size": "27MB", "session": "34%", "recency": "typical"}},
	{choice{"courses", "Course videos", "as in three years of the MARS data set"}, 63,
		trait.Answers{"objects": "1,350", "period": "1090d", "cacheable": "96%", "zipf": "0.67",
			"video-size": "300MB", "session": "88%", "recency": "typical"}},
}
