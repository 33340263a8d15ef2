package accesslog

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"time"

	"cacheadvisor/internal/traces"
)

func oneOf[T any](random *rand.Rand, choices ...T) T { return choices[random.IntN(len(choices))] }

// A logField is something that a server may log. Its names go from the usual to the obscure.
type logField struct {
	names []string
	value func(e exchange, line uint64) string
}

func logged(names string, value func(e exchange, line uint64) string) logField {
	return logField{strings.Fields(names), value}
}

// noise is a number from low up to high that depends on the line alone.
func noise(low, high uint64) func(exchange, uint64) string {
	return func(_ exchange, line uint64) string { return fmt.Sprint(low + traces.Mix(line+low)%(high-low)) }
}

// decoys look like the fields that matter.
var decoys = []logField{
	logged("remote_port client.port sport", noise(32768, 61000)),
	logged("request_length http.request.bytes rcvd", noise(300, 900)),
	logged("duration_us event.duration took", noise(20_000, 9_000_000)),
	logged("ttfb upstream.ms wait", noise(100, 600)),
	logged("pid process.pid worker", noise(811, 813)),
	logged("connection conn.serial seq", func(_ exchange, line uint64) string { return fmt.Sprint(900_000 + line) }),
	logged("request_id trace.id ray", func(_ exchange, line uint64) string {
		return fmt.Sprintf("%x", traces.Mix(line))
	}),
	logged("upstream_addr destination.ip peer", func(_ exchange, line uint64) string {
		return fmt.Sprintf("203.0.113.%d:80", line%3)
	}),
	logged("upstream_status origin.status ust", func(e exchange, _ uint64) string { return e.pick("-", "200") }),
	logged("referer http.request.referrer from", func(e exchange, _ uint64) string {
		return "https://www.example.org/watch/" + fmt.Sprint(e.size%7)
	}),
}

// randomFields draws the fields of a format, in any order.
func randomFields(random *rand.Rand) []logField {
	stamp := oneOf(random, epochSeconds, func(t time.Time) string { return t.Format(clf) },
		func(t time.Time) string { return t.Format(time.RFC3339Nano) },
		func(t time.Time) string { return fmt.Sprint(t.UnixMilli()) })
	hasPort, origin := random.IntN(3) == 0, oneOf(random, "", "", "https://cdn.example.com")
	fields := []logField{
		logged("time event.created zeit", func(e exchange, _ uint64) string { return stamp(e.end) }),
		logged("remote_addr source.address who", func(e exchange, line uint64) string {
			if hasPort {
				return "[" + e.client + "]:" + noise(32768, 61000)(e, line)
			}
			return e.client
		}),
		logged("status http.response.code rc", func(e exchange, _ uint64) string { return fmt.Sprint(e.status) }),
		logged("bytes http.response.octets len", func(e exchange, _ uint64) string { return fmt.Sprint(e.bytes) }),
	}
	target := func(e exchange) string { return origin + strings.TrimSuffix(e.url(), "?") }
	if random.IntN(2) == 0 {
		fields = append(fields, logged("request http.line r", func(e exchange, _ uint64) string {
			return "GET " + target(e) + " HTTP/1.1"
		}))
	} else {
		fields = append(fields, logged("url url.original resource", func(e exchange, _ uint64) string {
			return target(e)
		}),
			logged("method http.verb m", func(exchange, uint64) string { return "GET" }))
	}
	optional := append([]logField{
		logged("user_agent browser.original sw", func(e exchange, _ uint64) string {
			return e.agent + " (X11; Linux)"
		}),
		logged("cache_status cdn.result crc", func(e exchange, _ uint64) string { return e.pick("HIT", "MISS") }),
		logged("range http.wanted rg", func(e exchange, _ uint64) string {
			asked, _ := e.ranges()
			return asked
		}),
		logged("content_range http.given crg", func(e exchange, _ uint64) string {
			_, sent := e.ranges()
			return sent
		}),
	}, decoys...)
	for _, field := range optional {
		if random.IntN(2) == 0 {
			fields = append(fields, field)
		}
	}
	random.Shuffle(len(fields), func(i, j int) { fields[i], fields[j] = fields[j], fields[i] })
	return fields
}

// A syntax writes one line of names and values.
type syntax struct {
	name      string
	hasHeader bool
	write     func(names, values []string) string
}

func joined(separator, assign string, quotes bool) func(names, values []string) string {
	return func(names, values []string) string {
		words := slices.Clone(values)
		for i := range words {
			if quotes && strings.Contains(words[i], separator) {
				words[i] = strconv.Quote(words[i])
			}
			if assign != "" {
				words[i] = names[i] + assign + words[i]
			}
		}
		return strings.Join(words, separator)
	}
}

func nestedJSON(names, values []string) string {
	root := map[string]any{}
	for i, name := range names {
		object, path := root, strings.Split(name, ".")
		for _, key := range path[:len(path)-1] {
			if _, isObject := object[key].(map[string]any); !isObject {
				object[key] = map[string]any{}
			}
			object = object[key].(map[string]any)
		}
		object[path[len(path)-1]] = values[i]
	}
	text, _ := json.Marshal(root)
	return string(text)
}

var syntaxes = []syntax{
	{"blanks", false, joined(" ", "", true)}, {"tabs", false, joined("\t", "", false)},
	{"bars", false, joined("|", "", false)}, {"csv", true, joined(",", "", true)},
	{"key=value", false, joined(" ", "=", true)}, {"ltsv", false, joined("\t", ":", false)},
	{"json", false, nestedJSON},
}

// An envelope wraps a line as a collector does.
type envelope struct {
	name string
	wrap func(at time.Time, line string) string
}

var envelopes = []envelope{
	{"syslog 3164", func(at time.Time, line string) string {
		return fmt.Sprintf("%s 198.51.100.%d nginx[811]: %s", at.Format(time.Stamp), at.Second()%4, line)
	}},
	{"syslog 5424", func(at time.Time, line string) string {
		return "<190>1 " + at.Format(time.RFC3339) + " edge1.example.com nginx 811 - - " + line
	}},
	{"kubernetes", func(at time.Time, line string) string { return at.Format(time.RFC3339Nano) + " stdout F " + line }},
	{"docker", func(at time.Time, line string) string {
		return nestedJSON([]string{"log", "stream", "time"}, []string{line + "\n", "stdout", at.Format(time.RFC3339)})
	}},
	{"journald", func(at time.Time, line string) string {
		return nestedJSON([]string{"MESSAGE", "_PID", "__REALTIME_TIMESTAMP", "_EXE"},
			[]string{line, "811", fmt.Sprint(at.UnixMicro()), "/usr/sbin/nginx"})
	}},
}

// randomServer draws a format, and describes it.
func randomServer(random *rand.Rand) server {
	fields, style, wrapper := randomFields(random), oneOf(random, syntaxes...), envelope{name: "bare"}
	if !style.hasHeader && random.IntN(2) == 0 {
		wrapper = oneOf(random, envelopes...)
	}
	var names []string
	naming := random.IntN(4)
	for i, field := range fields {
		names = append(names, append(slices.Clone(field.names), "f"+string(rune('a'+i)))[naming])
	}
	s := server{name: fmt.Sprint(wrapper.name, " ", style.name, " ", names)}
	if style.hasHeader {
		s.header = style.write(nil, names) + "\n"
	}
	var line uint64
	s.line = func(e exchange) string {
		line++
		var values []string
		for _, field := range fields {
			values = append(values, field.value(e, line))
		}
		if wrapper.wrap == nil {
			return style.write(names, values)
		}
		return wrapper.wrap(e.end, style.write(names, values))
	}
	return s
}

// randomPlayer draws a way to build URLs, and describes it. In the templates, V stands for the video, R
// for the rendition, N for the segment's number, T for a token and X for when the token expires.
func randomPlayer(random *rand.Rand) (player func(viewer), description string) {
	template := oneOf(random, "/films/V.mp4", "/V/video.mp4", "/stream/video.mp4?media=V", "/get?f=V")
	segmented := random.IntN(4) > 0
	if segmented {
		template = oneOf(random, "/vod/V/R/segN.ts", "/vod/V/R/N.mp4", "/hls/V_R_N.ts", "/V/R/N/media.ts",
			"/vod/V/N-R.m4s", "/R/V/piece-N.m4s", "/vod/V/R/stream.ts?n=N", "/vod/V/N.ts?layer=R", "/p/V/R/N")
	}
	path, query, _ := strings.Cut(template, "?")
	folder := path[:strings.LastIndexByte(path, '/')]
	name := path[len(folder):]
	path = oneOf(random, path, path, path, "/T"+path, "/T,X"+path, "/X/T"+path, folder+"/T"+name,
		folder+"/s=T~e=X"+name)
	query = strings.Trim(query+"&"+oneOf(random, "", "", "token=T", "k=T&until=X"), "&")
	video := oneOf(random, func(id int32) string { return fmt.Sprint(100 + id) },
		func(id int32) string { return fmt.Sprintf("%016x", traces.Mix(uint64(id)+1)) },
		func(id int32) string { return "film" + string('a'+id%26) + string('a'+id/26) })
	renditions := oneOf(random, []string{"720p", "480p", "240p"}, []string{"v0", "v1", "v2"},
		[]string{"gold", "silver", "bronze"}, []string{"2400000", "1200000", "600000"})
	first, step, hasPlaylist := random.IntN(2), oneOf(random, 1, 1, 10, 900_000), random.IntN(4) > 0
	player = func(v viewer) {
		token := fmt.Sprintf("%016x", v.random.Uint64())
		fill := func(template string, rendition, number int) string {
			return strings.NewReplacer("V", video(v.video), "R", renditions[rendition], "T", token,
				"N", fmt.Sprint((first+number)*step), "X", fmt.Sprint(v.began.Unix()+3600)).Replace(template)
		}
		if !segmented {
			for from := int64(0); from < v.watched; from += 3 << 20 {
				v.getRange(float64(from)/v.byteRate, fill(path+"?"+query, 0, 0), from, min(3<<20, v.watched-from))
			}
			return
		}
		if hasPlaylist {
			v.get(0, fill(path[:strings.IndexByte(path, 'V')]+"V/master.m3u8?", 0, 0), 700)
		}
		v.segments(func(number, rendition int, at float64, size int64) {
			v.get(at, fill(path+"?"+query, rendition, number), size)
		})
	}
	return player, fmt.Sprint(path, "?", query, " ", video(1), renditions, " step ", step, " playlist ", hasPlaylist)
}
