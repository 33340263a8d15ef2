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
		from, to := numberIn(n.word)
		if from < to && (mayBeSegment || hasSegmentWord(n.word[:from])) {
			name.Kind, before = Segment, stem[:from]
			for _, digit := range stem[from:to] {
				name.Number = name.Number*10 + int64(digit-'0')
			}
			// The track is the file's name without the segment's number.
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
		n.word = appendLower(n.word[:0], part)
		if allWords(n.word, isRendition) {
			return
		}
		title = chain(title, part)
		if !mayBeRendition(n.word) {
			lot = chain(lot, part)
		}
	}
	for part := range bytes.SplitSeq(folder, []byte("/")) {
		add(part)
	}
	for len(stem) > 0 {
		var word []byte
		word, stem = nextWord(stem)
		if isSegmentWord(appendLower(n.word[:0], word)) {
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

func (n *Namer) isMaster(folder, stem []byte) bool {
	n.word = appendLower(n.word[:0], stem)
	switch string(n.word) {
	case "master", "manifest", "playlist", "index", "main":
		return true
	}
	return bytes.Equal(stem, folder[bytes.LastIndexByte(folder, '/')+1:])
}
