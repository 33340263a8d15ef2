package cachekey

import (
	"bytes"

	"cacheadvisor/internal/accesslog/convention"
)

var partsWords = [256]bool{'-': true, '_': true, '.': true, ',': true, '~': true, '=': true, '(': true, ')': true}

func nextWord(text []byte) (word, rest []byte) {
	for i, c := range text {
		if partsWords[c] {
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

// hasSegmentWord tells seg-7.mp4 and chunk-stream0-7.webm from film-7.mp4.
func hasSegmentWord(text []byte) bool {
	return !allWords(text, func(word []byte) bool { return !convention.SegmentWords[string(word)] })
}

func hasInitWord(stem []byte) bool {
	return bytes.Contains(stem, []byte("init")) && !allWords(stem, func(word []byte) bool {
		return !convention.InitWords[string(bytes.TrimRight(word, "0123456789"))]
	})
}

// maxDigits fit an int64.
const maxDigits = 18

// lastNumber finds the last run of digits. The range is empty if there is none.
func lastNumber(text []byte) (from, to int) {
	to = len(text)
	for to > 0 && !isDigit(text[to-1]) {
		to--
	}
	from = to
	for from > 0 && to-from < maxDigits && isDigit(text[from-1]) {
		from--
	}
	return from, to
}

// numberOf reads the last run of digits, or returns -1.
func numberOf(text []byte) (number int64) {
	from, to := lastNumber(text)
	if from == to {
		return -1
	}
	for _, digit := range text[from:to] {
		number = number*10 + int64(digit-'0')
	}
	return number
}

func allDigits(text []byte) bool { return len(text) > 0 && len(bytes.Trim(text, "0123456789")) == 0 }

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
	letters, digits, rest := splitWord(word)
	switch string(letters) {
	case "":
		isFrame := len(digits) >= 3 && len(rest) >= 4 && len(rest) <= 5 && rest[0] == 'x' && isDigit(rest[1])
		return isFrame || len(rest) > 0 && convention.RenditionUnits[string(rest)] // 1280x720 or 720p
	case "b":
		return len(digits) >= 6 && len(rest) == 0 && bytes.HasSuffix(digits, []byte("000")) // b800000
	}
	return convention.RenditionWords[string(word)]
}

// mayBeRendition knows words such as v0 and 720, which could be a video's id too.
func mayBeRendition(word []byte) bool {
	letters, digits, rest := splitWord(word)
	fits := len(rest) == 0 && (len(digits) == 1 || len(digits) > 2 && convention.Heights[string(digits)])
	return fits && (len(letters) == 0 || convention.RenditionLetters[string(letters)])
}

func isHeight(word []byte) bool { return convention.Heights[string(word)] }

// beforeRendition cuts a name where a packager's description of the rendition begins.
func beforeRendition(name []byte) []byte {
	if bytes.IndexByte(name, '=') < 0 && bytes.IndexByte(name, '(') < 0 {
		return name
	}
	if at := convention.RenditionMark.FindIndex(name); at != nil {
		return name[:at[0]]
	}
	return name
}
