package tui

import (
	"cacheadvisor/internal/policy"
	"cacheadvisor/internal/report"
	"cacheadvisor/internal/trait"
	"cacheadvisor/model"
)

// A question takes typed text, or one of its choices if it has any. Its name is
// that of a trait, or one of the constants below.
type question struct {
	name, prompt, help string
	choices            []choice
}

type choice struct{ value, label, help string }

const (
	startName = "start"
	logName   = "log"
	fileName  = "answers"
)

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

func startQuestion() question {
	q := question{name: startName, prompt: "Where would you like to start?",
		help: "The four starting points are measured in public traces, except for the sizes and watch times " +
			"that those lack. They only suggest answers."}
	for _, p := range presets {
		q.choices = append(q.choices, p.choice)
	}
	q.choices = append(q.choices,
		choice{logName, "Measure it from a log", "an access log or a viewing history; the most exact"},
		choice{fileName, "Saved answers", "a file that you saved here or with profile"})
	return q
}

var fileQuestion = question{name: fileName, prompt: "Which answers file?", help: "Its answers become the defaults."}

var logQuestions = []question{
	{name: logName, prompt: "Which log?",
		help: "A file or a folder of rotated logs: nginx, Apache, Varnish, Squid, a CDN's, or a CSV of views. " +
			"It never leaves this machine."},
	{name: "bitrate", prompt: "At what bit rate do the videos play?",
		help: "Such as 2Mbps. It turns seconds into bytes. " +
			"Leave it empty to use the log's own, or else 1.5Mbps."},
	{name: "video-size", prompt: "How large is a video, if the log does not say?",
		help: "Leave it empty unless the log gives neither sizes nor lengths."},
}

var traitQuestions = []question{
	{name: "objects", prompt: "How many different videos are watched?",
		help: "Count those viewed at least once in a typical period, such as a week: 250k or 1,000,000."},
	{name: "requests", prompt: "How many views do they get in that period?",
		help: "Count each time someone presses play, not each HTTP request."},
	{name: "period", prompt: "How long is that period?",
		help: "Such as 36h, 7d or 3 months. It sets how many people watch at once."},
	{name: "cacheable", prompt: "What share of those videos is viewed more than once?",
		help: "This is the cacheable ratio: a video seen only once can never be a hit."},
	{name: "zipf", prompt: "What share of all views goes to the top 10% of videos?",
		help: "Give a percentage such as 60%, or a Zipf skew such as 0.8 if you know it."},
	{name: "video-size", prompt: "How large is an average video?",
		help: "Such as 600MB or 1.5 GB. An hour at 1.5 Mbit/s is 675 MB."},
	{name: "session", prompt: "How much of a video does a viewer watch?",
		help: "An average such as 40%; or short (most leave early), long (half finish) or full."},
	{name: "recency", prompt: "Do views rush to what is new, or spread over a lasting library?",
		help: "The more they rush, the more a cache gains from keeping what was just watched.",
		choices: []choice{
			{"typical", "Some of each", "new titles lead for a while, and old ones go on being watched"},
			{"strong", "They rush", "episodes, news and trends: most titles are over within days"},
			{"weak", "They spread", "the same titles lead from the start of the period to its end"},
			{"none", "No pattern at all", "as in a simulation; no real audience is like this"},
		}},
}

func cacheQuestions() []question {
	metric := question{name: "metric", prompt: "What matters most?",
		help: "The advice ranks policies by this, and shows the others beside it."}
	for _, m := range model.Metrics() {
		metric.choices = append(metric.choices, choice{string(m), m.Name(), report.MetricHelp(m)})
	}
	metric.choices = append(metric.choices,
		choice{trait.AnyMetric, "no preference",
			"byte hit ratio, unless its best policy does harm; then origin offload"})
	among := question{name: "among", prompt: "What will run the cache?",
		help:    "With a stock proxy, you get its best setting and the configuration to deploy.",
		choices: []choice{{policy.All, "Anything", "compare every policy, and name the best stock proxy too"}}}
	labels := []string{"nginx", "Varnish", "Traffic Server", "Squid"} // in the order of policy.Proxies
	for i, name := range policy.Proxies() {
		among.choices = append(among.choices, choice{name, labels[i], "search its settings"})
	}
	among.choices = append(among.choices,
		choice{policy.Study, "The study's five", "pcma, pcaa, lazy, lrlfu and exponential"})
	return []question{
		{name: "cache", prompt: "How large is the cache?",
			help: "Bytes such as 1.5 TB, or a share of the catalogue such as 5%. You will see other sizes too."},
		metric, among,
	}
}
