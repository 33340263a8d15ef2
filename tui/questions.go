package tui

import (
	"slices"
	"strings"

	"cacheadvisor/internal/policy"
	"cacheadvisor/internal/report"
	"cacheadvisor/internal/trait"
	"cacheadvisor/internal/workload"
	"cacheadvisor/model"
)

// A question takes typed text, or one of its choices if it has any. Its name is
// that of a trait, or one of the constants below.
type question struct {
	name, prompt, help string
	// label names the answer in lists, and advice is what ? adds to the help.
	label, advice string
	choices       []choice
	// whenEmpty is what no answer means, for a question that may go without one.
	whenEmpty string
	// optional questions share the last page.
	optional bool
}

type choice struct{ value, label, help string }

const (
	startName = "start"
	logName   = "log"
	fileName  = "answers"
)

func (q question) isPath() bool { return q.name == logName || q.name == fileName }

func (q question) index(value string) int {
	return slices.IndexFunc(q.choices, func(c choice) bool { return strings.EqualFold(c.value, value) })
}

func startQuestion() question {
	q := question{name: startName, label: "start", prompt: "Where would you like to start?",
		help: "The four starting points only suggest answers, and stand in for what you do not know.",
		advice: "They are measured in public traces, except for the sizes and watch times that those lack. " +
			"Take the one nearest to your service. If you have a log, start from that: it answers most questions."}
	for _, p := range presets {
		q.choices = append(q.choices, p.choice)
	}
	q.choices = append(q.choices,
		choice{logName, "Measure it from a log", "an access log or a viewing history; the most exact"},
		choice{fileName, "Saved answers", "a file that you saved here or with profile"})
	return q
}

var fileQuestion = question{name: fileName, label: "answers", prompt: "Which answers file?",
	help:   "You go straight to its advice, and can change any answer from there.",
	advice: "The key s on the result saves one, and so does `cacheadvisor profile --log FILE --save FILE.toml`."}

var logQuestion = question{name: logName, label: "log", prompt: "Which log?",
	help: "A file or a folder of rotated logs: nginx, Apache, Varnish, Squid, a CDN's, or a CSV of views. " +
		"It never leaves this machine.",
	advice: "It may be compressed, and should be long enough to fill the cache. " +
		"If its format is not recognised, use `cacheadvisor advise` with --log-format or --columns."}

var missingSizeQuestion = question{name: "video-size", label: "video size",
	prompt: "The log gives no sizes. How large, or how long, is a video?",
	help:   "Such as 600MB or 90 min. Every video is taken to be that large."}

var bitrateQuestion = question{name: "bitrate", label: "bit rate", prompt: "At what bit rate do the videos play?",
	help:      "Such as 4Mbps. It turns minutes into bytes.",
	advice:    "Divide a typical file's size by its length: 1 GB for an hour is 2.2 Mbit/s.",
	whenEmpty: "1.5 Mbit/s"}

var audienceQuestions = []question{
	{name: "objects", label: "videos", prompt: "How many different videos are watched?",
		help:   "Count those viewed at least once in a typical period, such as a week: 250k or 1,000,000.",
		advice: "A title counts once, however many renditions or segments it has. Leave out what nobody watches."},
	{name: "requests", label: "views", prompt: "How many views do they get in that period?",
		help:   "Count each time someone presses play, not each HTTP request.",
		advice: "A player's analytics call these plays or starts. Add up all sites."},
	{name: "period", label: "period", prompt: "How long is that period?",
		help:   "Such as 36h, 7d or 3 months.",
		advice: "It sets how many people watch at once, and turns the traffic into a bill for 30 days."},
	{name: "cacheable", label: "viewed twice", prompt: "What share of those videos is viewed more than once?",
		help: "This is the cacheable ratio: a video seen only once can never be a hit.",
		advice: "In a list of views by video, count the rows with two or more. " +
			"The four starting points have 46% to 96%."},
	{name: "zipf", label: "top 10%", prompt: "What share of all views goes to the top 10% of videos?",
		help:   "Give a percentage such as 60%, or a Zipf skew such as 0.8 if you know it.",
		advice: `Sort the videos by views and add up the first tenth. You can also write "the top 20% get 80%".`},
}

var deliveryQuestion = question{name: "delivery", label: "delivery", prompt: "How is a video delivered?",
	help:   "A cache stores a segment only if it is watched, but may fetch a whole file for one minute of it.",
	advice: "If your player asks for an address that ends in .m3u8 or .mpd, it is HLS or DASH.",
	choices: []choice{
		{"file", "One file", "such as an MP4, which players fetch whole or in ranges"},
		{workload.HLS, "HLS or DASH", "a playlist, and segments of a few seconds"},
		unknownChoice,
	}}

var segmentQuestions = []question{
	{name: "segment", label: "segment", prompt: "How long does a segment play?",
		help:   "Such as 2s or 6s.",
		advice: "An HLS playlist gives it as EXT-X-TARGETDURATION."},
	{name: "ladder", label: "ladder", prompt: "At which bit rates is a title offered?",
		help:      "List its renditions, such as 1,2.5,5Mbps. Each is cached apart.",
		advice:    "An HLS master playlist gives each as BANDWIDTH, in bits a second.",
		whenEmpty: "one rendition"},
}

var viewingQuestions = []question{
	{name: "video-size", label: "video size", prompt: "How large, or how long, is an average video?",
		help: "Such as 600MB, or 90 min. A size counts all of a title's renditions.",
		advice: "A length becomes a size at the bit rates of the ladder. " +
			"Without one it is 1.5 Mbit/s, which you can change on the last page."},
	{name: "session", label: "watched", prompt: "How much of a video does a viewer watch?",
		help: "An average such as 20 min or 40%; or short (most leave early), long (half finish) or full.",
		advice: "Divide the total watch time by the views. " +
			"The less is watched, the more it costs to fetch whole files."},
	{name: "recency", label: "recency", prompt: "Do views rush to what is new, or spread over a lasting library?",
		help:   "The more they rush, the more a cache gains from keeping what was just watched.",
		advice: "Compare the top titles of the period's first and last days. If few are the same, views rush.",
		choices: []choice{
			{"typical", "Some of each", "new titles lead for a while, and old ones go on being watched"},
			{"strong", "They rush", "episodes, news and trends: most titles are over within days"},
			{"weak", "They spread", "the same titles lead from the start of the period to its end"},
			{"none", "No pattern", "as in a simulation; no real audience is like this"},
			unknownChoice,
		}},
}

func metricChoices() (choices []choice) {
	for _, m := range model.Metrics() {
		choices = append(choices, choice{string(m), m.Name(), report.MetricHelp(m)})
	}
	return choices
}

func cacheQuestions() []question {
	metric := question{name: "metric", label: "metric", prompt: "What matters most?",
		help: "The advice ranks policies by this, and shows the others beside it.",
		advice: "To cut a bill or the load on the origin, take origin offload. " +
			"The key m on the result tries the others."}
	metric.choices = append(metricChoices(),
		choice{trait.AnyMetric, "no preference",
			"byte hit ratio, unless its best policy does harm; then origin offload"})
	among := question{name: "among", label: "runs on", prompt: "What will run the cache?",
		help: "With a stock proxy, you get its best setting and the configuration to deploy.",
		advice: "The best policy of all is often one that no stock proxy runs. " +
			"Name your proxy to rank only its settings.",
		choices: []choice{{policy.All, "Anything", "compare every policy, and name the best stock proxy too"}}}
	labels := []string{"nginx", "Varnish", "Traffic Server", "Squid"} // in the order of policy.Proxies
	for i, name := range policy.Proxies() {
		among.choices = append(among.choices, choice{name, labels[i], "search its settings"})
	}
	among.choices = append(among.choices,
		choice{policy.Study, "The study's five", "pcma, pcaa, lazy, lrlfu and exponential"})
	return []question{
		{name: "cache", label: "cache size", prompt: "How large is the cache?",
			help: "Bytes such as 1.5 TB, for all sites together, or a share of the catalogue such as 5%.",
			advice: "To have the size chosen, leave this open and give two prices or a target on the last page. " +
				"You get the cheapest size, or the smallest that meets the target."},
		metric, among,
	}
}

// optionalQuestions are those of the last page that every workload has.
var optionalQuestions = []question{
	{name: "sites", label: "sites", prompt: "At how many sites do you cache?",
		help: "They share the views and the cache's bytes equally.", whenEmpty: "one"},
	{name: "origin-price", label: "origin price", prompt: "What does a GB from the origin cost?",
		help: "Such as 0.02. With it, you see the bill.", whenEmpty: notGiven},
	{name: "disk-price", label: "disk price", prompt: "What does a TB of cache cost for 30 days?",
		help: "Such as 25. With both prices, you see what each size costs.", whenEmpty: notGiven},
	{name: "currency", label: "currency", prompt: "In which currency are those prices?",
		help: "Such as EUR. It is only a label.", whenEmpty: notGiven},
	{name: "target", label: "target", prompt: "What must the cache reach, on the metric that matters most?",
		help: "Such as 80%. You get the smallest size that does.", whenEmpty: notGiven},
	{name: "shield", label: "shield", prompt: "How large is a shared parent cache behind the sites?",
		help: "Such as 100TB. " +
			"You see what it saves, and whether that disk would do more at the sites.", whenEmpty: "none"},
	{name: "ram", label: "memory", prompt: "How much memory does each site have for the proxy?",
		help: "Such as 64GB. You see how much is served from it, and not from disk.", whenEmpty: notGiven},
	{name: "disk-bandwidth", label: "disk speed", prompt: "How fast can the cache's disks read and write?",
		help: "Such as 200MB/s.", whenEmpty: "no limit"},
}

const notGiven = "not given"

var optionalSizeQuestion = question{name: "video-size", label: "video size",
	prompt: "How large is a video whose size the log does not give?", help: "Such as 600MB.",
	whenEmpty: "as the log shows"}
