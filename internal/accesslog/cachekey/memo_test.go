package cachekey

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
)

// In a scheme, {v} is a video, {r} a rendition, {n} a segment's number and {t} a viewer's token.
var schemes = []string{
	"/vod/{v}/{r}/seg{n}.ts?token={t}", "/vod/{v}/seg-{n}-v1-a1.m4s", "/{t}/{v}/{n}_{r}.ts", "/films/{v}.mp4?t={t}",
	"/films/{v}_{r}.mp4?start={n}", "/v{v}/media_w{t}_b{r}_{n}.ts", "/{v}/{r}/{n}/chunk.m4s", "/{v}/{v}{n}.ts",
	"/get?id={v}&seg={n}&sig={t}", "/{v}/seg%20{n}.ts", "/{v}/SEG{n}.TS;jsessionid={t}", "/{v}/part{v}.{n}.m4s",
	"http://cdn{v}.example.com:80/a/{n}.ts", "/{v}/init{n}.mp4", "/{v}/index{n}.m3u8", "/{v}/segment{n}_{v}_av.ts",
	"/{v}/{n}", "/{v}/exp={t}~hmac={t}/{n}.ts", "/{v}/seg0{n}.ts?quality={r}", "/{v}/{t}-{n}.ts", "/{v}/{n}-{t}.ts",
}

func drawRequests(random *rand.Rand, schemes ...string) (requests []Request) {
	for viewer := range uint32(60) {
		scheme, video := schemes[random.IntN(len(schemes))], random.IntN(12)
		rendition, token := []string{"480p", "720p"}[random.IntN(2)], fmt.Sprint(1e9+random.IntN(1e9))
		for number := range 5 + random.IntN(10) {
			url := strings.NewReplacer("{v}", fmt.Sprint(video), "{r}", rendition, "{n}", fmt.Sprint(number),
				"{t}", token).Replace(scheme)
			size := int64(500_000 + 1000*video + number)
			if random.IntN(30) == 0 {
				size = []int64{100, 100_000, 1e9}[random.IntN(3)]
			}
			requests = append(requests, Request{
				URL: []byte(url), Viewer: viewer, Time: 1000*int64(viewer) + 6000*int64(number), Bytes: size,
				Response: Response{Size: size, Partial: random.IntN(30) == 0},
			})
		}
	}
	return requests
}

func TestRememberedNamesAreThoseWorkedOut(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	unlearned, _ := NewShapes(nil, nil)
	for _, scheme := range schemes {
		other := schemes[random.IntN(len(schemes))]
		for _, shapes := range []*Shapes{unlearned, unlearned.Learn(drawRequests(random, scheme))} {
			quick, plain := shapes.NewNamer(), shapes.NewNamer()
			for _, r := range drawRequests(random, scheme, scheme, other) {
				want, _, params := plain.workOut(nil, r.URL, nil, r.Response)
				params.addTo(&want)
				if got := quick.Name(nil, r.URL, nil, r.Response); got != want {
					t.Fatalf("%s, %+v:\n got %+v\nwant %+v", r.URL, r.Response, got, want)
				}
			}
		}
	}
}
