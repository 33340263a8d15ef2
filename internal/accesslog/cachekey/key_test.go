package cachekey

import "testing"

func nameWith(keep, drop []string, url string) Name {
	shapes, _ := NewShapes(keep, drop)
	return shapes.NewNamer().Name(nil, []byte(url), nil, Response{})
}

func nameOf(url string) Name { return nameWith(nil, nil, url) }

func TestTokensLeaveTheKey(t *testing.T) {
	for _, c := range []struct {
		a, b       string
		keep, drop []string
		same       bool
	}{
		{a: "/a.mp4?token=1&x9=2", b: "/a.mp4", same: true},
		{a: "/a.mp4?bitrate=1&codec=av1&Expires=1", b: "/a.mp4?Expires=2&codec=av1&bitrate=1", same: true},
		{a: "/a.mp4?bitrate=1", b: "/a.mp4?bitrate=2"},
		{a: "/play?film=1&X-Amz-Signature=1&sid=1", b: "/play?film=1&X-Amz-Signature=2&sid=2", same: true},
		{a: "/play?film=1", b: "/play?film=2"},
		{a: "https://Video.example:443/a%20b.mp4", b: "http://video.example/a b.mp4", same: true},
		{a: "http://one.example/a.mp4", b: "http://two.example/a.mp4"},
		{a: "/exp=1~hmac=ab/a/1.ts", b: "/exp=2~hmac=cd/a/1.ts", same: true},
		{a: "/vod/a.mp4/media_w123456_1.ts", b: "/vod/a.mp4/media_w654321_1.ts", same: true},
		{a: "/x/1/a.mp4", b: "/x/2/a.mp4", drop: []string{"/2"}, same: true},
		{a: "/token=1/a.mp4", b: "/token=2/a.mp4", keep: []string{"/1"}},
		{a: "/a_x1_7.ts", b: "/a_x2_7.ts", drop: []string{"/-2"}, same: true},
		{a: "/a.mp4?cut=1", b: "/a.mp4?cut=2", keep: []string{"CUT"}},
		{a: "/a.mp4?v=1", b: "/a.mp4?v=2", drop: []string{"v"}, same: true},
		{a: "/play?id=1&z=1", b: "/play?id=1&z=2", keep: []string{"id"}, drop: []string{"*"}, same: true},
		{a: "/play?id=1", b: "/play?id=2", keep: []string{"id"}, drop: []string{"*"}},
	} {
		if same := nameWith(c.keep, c.drop, c.a).File == nameWith(c.keep, c.drop, c.b).File; same != c.same {
			t.Errorf("%s and %s: same key is %v", c.a, c.b, same)
		}
	}
}

func TestPackagersNames(t *testing.T) {
	// Each has segment 7, the next one, another rendition, and another title.
	for _, urls := range [][4]string{
		{"/a/720p/seg007.ts", "/a/720p/seg008.ts", "/a/360p/seg007.ts", "/b/720p/seg007.ts"},
		{"/720p/a/7.ts", "/720p/a/8.ts", "/360p/a/7.ts", "/720p/b/7.ts"},
		{"/1/hls/800k/7.ts", "/1/hls/800k/8.ts", "/1/hls/1280x720/7.ts", "/2/hls/800k/7.ts"},
		{"/a/chunk-stream0-00007.m4s", "/a/chunk-stream0-00008.m4s",
			"/a/chunk-stream1-00007.m4s", "/b/chunk-stream0-00007.m4s"},
		{"/a.mp4/seg-7-f1-v1-a1.ts", "/a.mp4/seg-8-f1-v1-a1.ts",
			"/a.mp4/seg-7-f2-v1-a1.ts", "/b.mp4/seg-7-f1-v1-a1.ts"},
		{"/hls/film1_720p_7.ts", "/hls/film1_720p_8.ts", "/hls/film1_360p_7.ts", "/hls/film2_720p_7.ts"},
		{"/a/video/avc1/seg-7.mp4", "/a/video/avc1/seg-8.mp4", "/a/audio/und/seg-7.mp4", "/b/video/avc1/seg-7.mp4"},
		{"/a/media_b800000_7.ts", "/a/media_b800000_8.ts", "/a/media_b400000_7.ts", "/b/media_b800000_7.ts"},
		{"/a.ism/a-video=800000-7.ts", "/a.ism/a-video=800000-8.ts",
			"/a.ism/a-video=400000-7.ts", "/b.ism/b-video=800000-7.ts"},
		{"/a/segment7_0_av.ts", "/a/segment8_0_av.ts", "/a/segment7_1_av.ts", "/b/segment7_0_av.ts"},
		{"/s/7.ts?id=1&br=1", "/s/8.ts?id=1&br=1", "/s/7.ts?id=1&br=2", "/s/7.ts?id=2&br=1"},
	} {
		first, next, rendition, other := nameOf(urls[0]), nameOf(urls[1]), nameOf(urls[2]), nameOf(urls[3])
		follows := first.Kind == Segment && first.Number == 7 && next.Number == 8 && next.Track == first.Track
		sameTitle := rendition.Track.Title == first.Track.Title && rendition.Track.Lot == first.Track.Lot
		apart := rendition.Track.Key != first.Track.Key && other.Track.Title != first.Track.Title
		if !follows || !sameTitle || !apart {
			t.Errorf("%v:\n%+v\n%+v\n%+v\n%+v", urls, first, next, rendition, other)
		}
	}
}

func TestKinds(t *testing.T) {
	for url, want := range map[string]Kind{
		"/v/282.MP4": Whole, "/film.ts": Whole, "/initiation-2.mp4": Whole,
		"/a/init.mp4": Init, "/a/init-stream0.m4s": Init,
		"/a.m3u8?x=1": Playlist, "/a.jpg": Other, "/watch": Unknown, "": Unknown,
	} {
		if got := nameOf(url).Kind; got != want {
			t.Errorf("%q is of kind %d, want %d", url, got, want)
		}
	}
}
