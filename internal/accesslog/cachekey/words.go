package cachekey

import "bytes"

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
		word, text = nextWord(text)
		if !test(word) {
			return false
		}
	}
	return true
}

func isSegmentWord(word []byte) bool {
	switch string(word) {
	case "seg", "segment", "chunk", "frag", "fragment", "filesequence",
		"chunklist", "index", "playlist", "master", "manifest":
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
	case "audio", "video", "hls", "dash", "media",
		"sd", "hd", "fhd", "uhd", "low", "lo", "mid", "med", "medium", "high", "hi",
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
		return len(digits) >= 3 && len(rest) >= 4 && len(rest) <= 5 && rest[0] == 'x' && isDigit(rest[1]) // 1280x720
	case "video=", "audio=":
		return true
	case "b":
		return len(digits) >= 6 && len(rest) == 0 && bytes.HasSuffix(digits, []byte("000")) // b800000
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
