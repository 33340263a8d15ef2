package cachekey

import (
	"bytes"

	"github.com/cespare/xxhash/v2"
)

// place works out the track and title of a video file or playlist.
func (n *Namer) place(name *Name, folder, stem []byte, params query, mayBeSegment bool) {
	key, before := name.File, stem
	if name.Kind != Playlist {
		n.word = appendLower(n.word[:0], stem)
		if isInit(n.word) {
			name.Kind = Init
			return
		}
		name.Kind = Whole
		if from, to := numberIn(n.word); from < to && (mayBeSegment || hasSegmentWord(n.word[:from])) {
			name.Kind, before = Segment, stem[:from]
			for _, digit := range stem[from:to] {
				name.Number = name.Number*10 + int64(digit-'0')
			}
			start := len(folder) + 1
			key = chain(xxhash.Sum64(n.path[:start+from])+params.content+params.rendition, n.path[start+to:])
		}
	}
	track := &n.recent[key%uint64(len(n.recent))]
	if track.Key != key {
		*track = Track{Key: key, Title: key, Lot: key}
		for i, above := 0, folder; i < len(track.Folders) && above != nil; i++ {
			track.Folders[i], above = xxhash.Sum64(above)+params.content, parent(above)
		}
		if name.Kind != Whole {
			track.Title, track.Lot = n.titleOf(folder, before, params.content)
		}
	}
	name.Track = *track
}

func parent(folder []byte) []byte {
	if slash := bytes.LastIndexByte(folder, '/'); slash >= 0 {
		return folder[:slash]
	}
	return nil
}

// titleOf hashes a folder and the start of a file's name, less the words that
// tell renditions apart. The lot also leaves out those that only may.
func (n *Namer) titleOf(folder, stem []byte, query uint64) (title, lot uint64) {
	title, lot = query, query
	add := func(part []byte) {
		if n.word = appendLower(n.word[:0], part); !allWords(n.word, isRendition) {
			if title = chain(title, part); !mayBeRendition(n.word) {
				lot = chain(lot, part)
			}
		}
	}
	for part := range bytes.SplitSeq(folder, []byte("/")) {
		add(part)
	}
	for len(stem) > 0 {
		var word []byte
		if word, stem = nextWord(stem); isSegmentWord(appendLower(n.word[:0], word)) {
			break // what follows is the packager's, not the title's
		}
		add(word)
	}
	return title | 1, lot // 0 means no title
}

// numberIn finds a segment's number: the last digits that do not belong to a
// rendition, as those in seg-7-v1-a1, 7_720p and segment7_2_av do.
func numberIn(stem []byte) (from, to int) {
	if bytes.HasSuffix(stem, []byte("_av")) {
		stem = stem[:max(0, bytes.LastIndexByte(stem[:len(stem)-3], '_'))]
	}
	const maxDigits = 18
	for to = len(stem); to > 0; to = from - 1 {
		for from = to; from > 0 && isDigit(stem[from-1]); {
			from--
		}
		marked := from >= 2 && stem[from-2] == '-' && bytes.IndexByte([]byte("vaf"), stem[from-1]) >= 0
		if from < to && to-from <= maxDigits && !marked && (to == len(stem) || !isLetter(stem[to])) {
			return from, to
		}
	}
	return 0, 0
}

func nextWord(text []byte) (word, rest []byte) {
	for i, c := range text {
		if c == '-' || c == '_' || c == '.' {
			return text[:i], text[i+1:]
		}
	}
	return text, nil
}

func allWords(text []byte, test func([]byte) bool) bool {
	for len(text) > 0 {
		var word []byte
		if word, text = nextWord(text); !test(word) {
			return false
		}
	}
	return true
}

func isSegmentWord(word []byte) bool {
	switch string(word) {
	case "seg", "segment", "chunk", "frag", "fragment", "chunklist", "index", "playlist", "master", "manifest", "filesequence":
		return true
	}
	return false
}

// hasSegmentWord tells seg-7.mp4 and chunk-stream0-7.webm from film-7.mp4.
func hasSegmentWord(text []byte) bool {
	return !allWords(text, func(word []byte) bool { return !isSegmentWord(word) })
}

func isInit(stem []byte) bool {
	return bytes.Contains(stem, []byte("init")) && !allWords(stem, func(word []byte) bool {
		return string(bytes.TrimRight(word, "0123456789")) != "init" && string(word) != "initialization"
	})
}

func (n *Namer) isMaster(folder, stem []byte) bool {
	switch n.word = appendLower(n.word[:0], stem); string(n.word) {
	case "master", "manifest", "playlist", "index", "main":
		return true
	}
	return bytes.Equal(stem, folder[bytes.LastIndexByte(folder, '/')+1:])
}

// splitWord parts a word such as b800k into its letters, digits and the rest.
func splitWord(word []byte) (letters, digits, rest []byte) {
	from := 0
	for from < len(word) && !isDigit(word[from]) {
		from++
	}
	to := from
	for to < len(word) && isDigit(word[to]) {
		to++
	}
	return word[:from], word[from:to], word[to:]
}

// isRendition knows the words that name a quality, a codec or a kind of track.
func isRendition(word []byte) bool {
	switch string(word) {
	case "audio", "video", "hls", "dash", "media", "sd", "hd", "fhd", "uhd", "low", "lo", "mid", "med", "medium", "high", "hi",
		"avc", "avc1", "h264", "h265", "hevc", "av1", "vp9", "aac", "mp4a", "und":
		return true
	}
	letters, digits, rest := splitWord(word)
	switch string(letters) {
	case "":
		switch string(rest) {
		case "p", "p30", "p50", "p60", "k", "kbps", "kbit", "mbps":
			return true
		}
		return len(digits) >= 3 && len(rest) >= 4 && len(rest) <= 5 && rest[0] == 'x' && isDigit(rest[1])
	case "video=", "audio=":
		return true
	case "b":
		return len(digits) >= 6 && len(rest) == 0 && bytes.HasSuffix(digits, []byte("000"))
	}
	return false
}

// mayBeRendition knows words such as v0 and 720, which could be a video's id too.
func mayBeRendition(word []byte) bool {
	letters, digits, rest := splitWord(word)
	switch string(letters) {
	case "", "v", "a", "r", "stream", "stream_", "rep", "level", "layer", "variant", "video", "audio":
		switch string(digits) {
		case "240", "360", "480", "540", "720", "1080", "1440", "2160":
			return len(rest) == 0
		}
		return len(digits) == 1 && len(rest) == 0
	}
	return false
}
