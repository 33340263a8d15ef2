package accesslog

import (
	"bytes"
	"encoding/json"
	"flag"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"cacheadvisor/internal/badinput"
	"cacheadvisor/internal/workload"
)

// survives requires a sound trace or an error of bad input, whatever the data.
func survives(t *testing.T, data []byte, options Options) {
	options.Stdin, options.Explain = bytes.NewReader(data), true
	log, err := Read(t.Context(), []string{"-"}, options)
	if err != nil {
		if !badinput.Is(err) {
			t.Fatal(err)
		}
		return
	}
	checkLog(t, log)
	if _, err := json.Marshal(log.Summary); err != nil {
		t.Fatal(err)
	}
}

// damage replaces a few short runs with what parsers care about.
func damage(data []byte, random *rand.Rand) []byte {
	pieces := strings.Split("|\"|\\|\n| "+
		"|\t|,|;|:|/|-|=|?|%|.|[|]|{|#|0|9|1e99|99999999999999|999999999999999999|\x00|\xff", "|")
	for range 1 + random.IntN(6) {
		at := random.IntN(len(data) + 1)
		data = slices.Replace(data, at, min(len(data), at+random.IntN(4)), []byte(pieces[random.IntN(len(pieces))])...)
	}
	return data
}

// fuzzFormat starts from what the named servers write for each kind of player.
func fuzzFormat(f *testing.F, format string, names []string, seeds ...string) {
	traits := someTraits()
	traits.Objects, traits.Requests, traits.Cacheable, traits.VideoSize = 1, 2, 1, 4e6
	for _, name := range names {
		for _, player := range []func(viewer){playMP4, playHLS, playDASH} {
			seeds = append(seeds, serverNamed(name).write(play(workload.Generate(traits, 1), player)))
		}
	}
	// Damaged copies let the normal tests reach the error paths; the fuzzer makes its own.
	copies := 100 / len(seeds)
	if flag.Lookup("test.fuzz").Value.String() != "" {
		copies = 0
	}
	random := rand.New(rand.NewPCG(1, 2))
	for _, seed := range seeds {
		f.Add([]byte(seed))
		for range copies {
			f.Add(damage([]byte(seed), random))
		}
	}
	f.Fuzz(func(t *testing.T, data []byte) { survives(t, data, Options{Format: format}) })
}

func FuzzCombined(f *testing.F) {
	fuzzFormat(f, "combined", []string{"common", "advised", "apache vhost"},
		logOf("0 1 /a/v0/1.ts?id=1 206 5 2-9/10", "0 1 /a/master.m3u8 200 5"))
}

func FuzzSquid(f *testing.F) { fuzzFormat(f, "squid", []string{"squid", "traffic server"}) }
func FuzzW3C(f *testing.F)   { fuzzFormat(f, "w3c", []string{"cloudfront", "iis"}) }
func FuzzBunny(f *testing.F) { fuzzFormat(f, "bunny", []string{"bunny"}) }

func FuzzJSON(f *testing.F) {
	fuzzFormat(f, "json", []string{"cloudflare", "caddy", "akamai", "google", "nginx json"},
		`{"ts":1,"video":"a","length":9,"watched":"5%"}`)
}

func FuzzTable(f *testing.F) {
	fuzzFormat(f, "csv", []string{"request list"},
		"time_ms,video_id,size_bytes,watched_bytes,bitrate_bps,no_store,site\n0,0,100,50,1500000,true,1\n"+
			"7,1,90,90,800,false,0\n",
		"Title\nDate;Time;Video;Length;Watched %;Offset\n13/04/2025;2:30 PM;\"a\nb\";01:02:03;12,5;1.000\n",
		"ts,id,size,watched\n1,1,20,5\n2,1,30,6\n3,2,4,1\n")
}

// FuzzLayouts covers the words of lines without a header, envelopes, and what is learned of URLs.
func FuzzLayouts(f *testing.F) {
	files, err := filepath.Glob(filepath.Join(casesFolder, "[0-9]*"))
	if err != nil {
		f.Fatal(err)
	}
	var seeds []string
	for _, file := range files {
		text, err := os.ReadFile(file)
		if err != nil {
			f.Fatal(err)
		}
		lines := strings.SplitAfter(string(text), "\n")
		seeds = append(seeds, strings.Join(lines[:min(len(lines), 12)], ""))
	}
	for i := range uint64(20) {
		seeds = append(seeds, randomServer(rand.New(rand.NewPCG(1, i))).write(fewExchanges()[:3]))
	}
	fuzzFormat(f, "", nil, seeds...)
}

func FuzzJSONList(f *testing.F) {
	const view = `{"ts":1,"video":"a","size":9}`
	fuzzFormat(f, "", nil, "["+view+","+view+"]", `{"n":2,"records":[`+view+"]}", "{\n"+view[1:]+"{\n"+view[1:])
}

func FuzzParquet(f *testing.F) { fuzzFormat(f, "", nil, string(parquetOf(f, fewExchanges()[:3]))) }

func FuzzTriples(f *testing.F) {
	fuzzFormat(f, "webcachesim", nil, "1 2 3\n4 5 6 7\n8 2 9\n", "1.5,a,3\n")
}

func FuzzOracleGeneral(f *testing.F) {
	fuzzFormat(f, "oracleGeneral", nil, string(oracleRecord(oracleRecord(nil, 9, 2, 3), 4, 2, 6)))
}

func FuzzDetection(f *testing.F) {
	const history = "time,video,size\n1,a,10\n"
	fuzzFormat(f, "", []string{"combined"}, string(gzipped(history)), string(zstdPacked(history)),
		"\xff\xfe1\x00 \x002\x00 \x003\x00")
}

func FuzzFlags(f *testing.F) {
	f.Add(`$msec $request_time "$request" $status $body_bytes_sent $upstream_addr "$http_range"`, "",
		[]byte(`1.5 0.1 "GET /a.mp4 HTTP/1.1" 206 5 a, b "bytes=-5"`))
	f.Add("", "time=1:ms,url=2,bytes=3,range=4", []byte("1 /a.mp4 5 2-6\n"))
	f.Fuzz(func(t *testing.T, format, columns string, data []byte) {
		survives(t, data, Options{Format: format, Columns: columns, VideoSize: 1000, MaxReads: 4})
	})
}
