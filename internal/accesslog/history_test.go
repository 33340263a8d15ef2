package accesslog

import (
	"flag"
	"reflect"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"pgregory.net/rapid"

	"cacheadvisor/internal/workload"
	"cacheadvisor/model"
)

func init() { _ = flag.Set("rapid.seed", "1") } // -rapid.seed 0 draws a new one

func someTraits() model.Traits {
	return model.Traits{
		Objects: 400, Requests: 8000, Period: 86400, Zipf: 0.8, VideoSize: 40e6, SizeSpread: 0.3,
		Session: "long", Cacheable: 0.7, Bitrate: 1.5e6, Arrivals: "poisson",
	}
}

func TestGeneratedTraceReadsBack(t *testing.T) {
	for name, change := range map[string]func(*model.Traits){
		"partial views": func(*model.Traits) {},
		"whole views":   func(t *model.Traits) { t.Session, t.Bitrate = "full", 2345678.5 },
		"equal times":   func(t *model.Traits) { t.Period = 1 },
		"sites":         func(t *model.Traits) { t.NoStore, t.Sites, t.SiteShift = 0.1, 12, 5 },
	} {
		traits := someTraits()
		change(&traits)
		want := workload.Generate(traits, 1)
		var text strings.Builder
		if err := workload.WriteCSV(&text, want); err != nil {
			t.Fatal(err)
		}
		if got := readText(t, text.String(), Options{}); !reflect.DeepEqual(got.Trace, want) {
			t.Errorf("%s: the trace read back differs: %+v", name, got.Summary)
		}
	}
}

func TestHistoriesAsPeopleSaveThem(t *testing.T) {
	const clean = "time,video,length_s,watched_s\n2025-04-13T14:30:00Z,a,3723,1861.5\n" +
		"2025-04-13T14:31:05Z,é,100,100\n2025-04-14T02:00:00Z,a,3723,930.75\n"
	want := &model.Trace{
		Size: []int64{3723e3, 100e3}, Bitrate: 8000, Time: []int64{0, 65e3, 41400e3}, Video: []int32{0, 1, 0},
		To: []int64{1861500, 100e3, 930750},
	}
	encode := func(e encoding.Encoding) string {
		text, _ := e.NewEncoder().String(clean)
		return text
	}
	times := func(header string, times ...string) string {
		return strings.NewReplacer("time,", header+",", "2025-04-13T14:30:00Z", times[0], "2025-04-13T14:31:05Z",
			times[1], "2025-04-14T02:00:00Z", times[2]).Replace(clean)
	}
	for name, text := range map[string]string{
		"clean":             clean,
		"byte-order mark":   "\ufeff" + clean,
		"UTF-16":            encode(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)),
		"UTF-16 unmarked":   encode(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)),
		"code page":         encode(charmap.Windows1252),
		"CRLF":              strings.ReplaceAll(clean, "\n", "\r\n"),
		"CR":                strings.ReplaceAll(clean, "\n", "\r"),
		"no last line end":  strings.TrimSpace(clean),
		"tabs":              strings.ReplaceAll(clean, ",", "\t"),
		"spaces":            strings.ReplaceAll(clean, ",", " , "),
		"decimal commas":    "sep=;\n" + strings.NewReplacer(",", ";", ".", ",", "3723", "3.723").Replace(clean),
		"thousands":         strings.NewReplacer("3723", `"3,723"`, "1861.5", `"1,861.50"`).Replace(clean),
		"title, empty rows": "Video report, April\n,,,\n" + strings.ReplaceAll(clean, "\n", "\n,,,\n\n"),
		"joined files": strings.Replace(clean, "\n2025-04-14",
			"\n\ufefftime,video,length_s,watched_s\n2025-04-14", 1),
		"other names": strings.Replace(clean, "time,video,length_s,watched_s",
			"STARTED AT,contentId,Video Duration (sec),Duration", 1),
		"notes": strings.NewReplacer("_s\n", "_s,note\n", ".5\n", ".5,\"two\nlines, \"\"quoted\"\"\"\n",
			"100\n", "100,a 5\" screen\n").Replace(clean),
		"clock durations": strings.NewReplacer("3723", "01:02:03", "1861.5", "31:01.5", "930.75",
			"PT15M30.75S").Replace(clean),
		"percent signs": strings.NewReplacer("watched_s", "watched", "1861.5", "50%", "100\n", "100 %\n", "930.75",
			"25%").Replace(clean),
		"percent column": strings.NewReplacer("watched_s", "Watched (%)", "1861.5", "50", "930.75",
			"25").Replace(clean),
		"fractions": strings.NewReplacer("watched_s", "watched_share", "1861.5", "0.5", "100\n", "1\n",
			"930.75", "0.25").Replace(clean),
		"epoch seconds": times("ts", "1744554600", "1744554665.0", "1744596000"),
		"epoch ms":      times("ts", "1744554600000", "1744554665000", "1744596000000"),
		"epoch µs":      times("ts", "1744554600000000", "1744554665000000", "1744596000000000"),
		"epoch ns":      times("ts", "1744554600000000000", "1744554665000000000", "1744596000000000000"),
		"zones": times("time", "2025-04-13 16:30:00+02:00", "2025-04-13 10:31:05 -0400",
			"2025-04-14 02:00:00 UTC"),
		"date and time": times("date,time", "13.04.2025,14:30", "13.04.2025,14:31:05", "14.04.2025,2:00"),
		"American":      times("time", "4/13/25 2:30 PM", "4/13/25 2:31:05 PM", "4/14/25 2:00 AM"),
		"settled late":  times("time", "04/12/2025 14:30", "04/12/2025 14:31:05", "04/13/2025 02:00"),
		"month names": times("time", "13-Apr-2025 14:30", `"April 13, 2025 2:31:05 PM"`,
			`"Mon, 14 Apr 2025 02:00:00 GMT"`),
		"day month year": times("time", "13 Apr 2025 14:30:00", "13 Apr 2025 14:31:05", "14 Apr 2025 02:00:00"),
		"numbered date":  times("date,time", "45760,14:30", "20250413,14:31:05", "45761,2:00"),
		"misnamed unit":  times("time_ms", "1744554600.0", "1744554665.0", "1744596000.0"),
		"day numbers":    times("date", "45760.604166667", "45760.604918981", "45761.083333333"),
		"unsorted":       "time,video,length_s,watched_s\n41400,a,3723,930.75\n65,é,100,250\n0,a,3723,1861.5\n",
		"JSON": `{"ts":0,"video_id":"a","duration_ms":3723000,"play_time_ms":1861500}` + "\n" +
			`{"video_id":"\u00e9","ts":65,"duration_ms":1e5,"play_time_ms":"100000"}` + "\n" +
			`{"ts":41400,"video_id":"a","duration_ms":3723000,"play_time_ms":930750}`,
	} {
		t.Run(name, func(t *testing.T) {
			log := readText(t, text, Options{Bitrate: 8000})
			sameTrace(t, name, log.Trace, want)
			equal(t, "lines", log.Lines, 3)
		})
	}
}

func TestColumnsAndDateOrderByFlag(t *testing.T) {
	want := &model.Trace{Size: []int64{2e6}, Bitrate: DefaultBitrate, Time: []int64{0, 86400e3}, Video: []int32{0, 0},
		To: []int64{1e6, 2e6}}
	const rows = "03/04/2025,x,2,50\n04/04/2025,x,2,100\n"
	const named = "wann,was,Größe,anteil\n" + rows
	options := Options{Columns: "time=wann,video=was,size=größe:MB,watched=anteil:%"}
	refused(t, named, Options{}, "wann, was, Größe, anteil", "--columns")
	refused(t, named, options, "03/04/2025", "--date-order")
	options.DateOrder = "dmy"
	sameTrace(t, "named", readText(t, named, options).Trace, want)
	cyrillic, _ := charmap.Windows1251.NewEncoder().String("a,b,размер,c\n" + rows)
	sameTrace(t, "encoded", readText(t, cyrillic, Options{Columns: "time=a,video=b,size_mb=размер,watched=c:pct",
		DateOrder: "dmy", Encoding: "cp1251"}).Trace, want)
	options.Columns = "time=1,video=2,size=3:MB,watched=4:percent"
	sameTrace(t, "numbered", readText(t, rows, options).Trace, want)
	options.DateOrder = "mdy"
	equal(t, "month first", readText(t, rows, options).Trace.Time[1], 31*86400e3)
}

func TestHistoryRowsAreUsedOrCounted(t *testing.T) {
	log := readText(t, "time,video,size,watched_bytes\n1,a,10,5\n2,a,10,0\n3,,10,5\nsoon,a,10,5\n5,a,-10,5\n6,b,,5\n"+
		"7,a,10\n8,a,1,0,5\n9,a,10,", Options{})
	want := map[string]string{
		"nothing watched": "3", "no video id": "4", "unreadable time": "5", "unreadable or impossible number": "6",
		"no size or length": "7", "wrong number of columns": "8",
	}
	equal(t, "reasons", len(log.Skipped), len(want))
	for reason, line := range want {
		equal(t, reason, log.SkippedAt[reason], "standard input:"+line)
	}
	equal(t, "lines", log.Lines, 9)
	equal(t, "warned", warned(log, "unreadable"), true)
}

func TestOneUnreadableLineAmongManyIsNamed(t *testing.T) {
	log := readText(t, "time,video,size\n"+strings.Repeat("1,a,10\n", 200)+"2,a,ten\n3,a,10\n", Options{})
	equal(t, "warned", warned(log, "unreadable"), false)
	equal(t, "named", strings.Contains(strings.Join(log.Assumptions, " "), "(1, first at standard input:202)"), true)
}

func TestObjectTracesKeepFileOrder(t *testing.T) {
	want := &model.Trace{Size: []int64{10, 30, 20}, Bitrate: DefaultBitrate, Time: []int64{0, 0, 0, 2000},
		Video: []int32{0, 1, 2, 0}}
	var oracle []byte
	for _, r := range [][3]uint64{{5, 9, 10}, {5, 0, 30}, {5, 4, 0}, {5, 7, 20}, {7, 9, 10}} {
		oracle = oracleRecord(oracle, r[0], r[1], r[2])
	}
	for name, text := range map[string]string{
		"oracleGeneral": string(oracle),
		"webcachesim":   "5 9 10\n5  0\t30 extra\n5 4 0\n5 7 20\n7 9 10\n",
		"commas":        "5,9,10\n5,0,30\n5,4,0\n5,7,20\n7,9,10\n",
		"libCacheSim": "# time, object, size, next_access_vtime\n5,9,10,5\n5,0,30,-1\n5,4,0,-1\n5,7,20,-1\n" +
			"7,9,10,-1\n",
	} {
		log := readText(t, text, Options{})
		sameTrace(t, name, log.Trace, want)
		equal(t, name, log.Skipped["no size or length"], 1)
	}
	equal(t, "cut off", warned(readText(t, string(oracle[:100]), Options{}), "cut-off"), true)
}

func TestTablesOfRequestsForVideoIDs(t *testing.T) {
	log := readText(t, "time,video,bytes,status\n1,a,10,200\n2,b,5,404\n3,c,5,ended\n", Options{})
	equal(t, "used", log.Used, 2)
	log = readText(t, "time,video,user,bytes,range\n1,a,u,10,0-9\n2,a,u,5,20-24\n", Options{})
	equal(t, "views", log.Trace.Views(), 1)
	equal(t, "no-video", warned(log, "no-video"), false)
}

func TestSizeIsTheLargestStatedOrWatched(t *testing.T) {
	sameTrace(t, "sizes that differ", readText(t, "id,size\na,10\nb,5\na,30\na,20\n", Options{}).Trace, &model.Trace{
		Size: []int64{30, 5}, Bitrate: DefaultBitrate, Time: []int64{0, 4000, 8000, 12000}, Video: []int32{0, 1, 0, 0},
		To: []int64{10, 5, 30, 20}})
	log := readText(t, "time,video,watch_minutes\n0,a,1\n1,a,2\n", Options{Bitrate: 8})
	equal(t, "size", log.Trace.Size[0], 120)
	equal(t, "inferred", log.InferredSizes, 1)
}

// Padding a cell sends its row the general way, which is the oracle of the quick one.
func TestQuickRowsMatchGeneralOnes(t *testing.T) {
	rapid.Check(t, func(r *rapid.T) {
		header := rapid.SampledFrom([]string{"time,id,size,x", "x,time_ms,video,size_kb",
			"video,ts,length_ms,watched_ms"}).Draw(r, "header")
		cell := rapid.StringMatching(`[0-9]{1,3}|[0-9]{1,26}|[0-9]{15,19}|[0-9]{7,9}[a-c]?|[a-c0-9:-]{0,3}`)
		quick := header + "\n" + strings.Repeat("1,1,1,1\n", 50)
		padded, end := quick, rapid.SampledFrom([]string{"\n", "\r\n"}).Draw(r, "end")
		for _, row := range rapid.SliceOf(rapid.SliceOfN(cell, 4, 4)).Draw(r, "rows") {
			quick, padded = quick+strings.Join(row, ",")+end, padded+strings.Join(row, " ,")+"\n"
		}
		// The last rows of a block are read a cell at a time, and the others by words.
		tail := strings.Repeat("2,2,2,2\n", 20*rapid.IntRange(0, 1).Draw(r, "tail"))
		quick, padded = quick+tail, padded+tail
		if got, want := readText(t, quick, Options{}), readText(t, padded, Options{}); !reflect.DeepEqual(got, want) {
			r.Fatalf("got %+v %+v, want %+v %+v", got.Trace, got.Summary, want.Trace, want.Summary)
		}
	})
}
