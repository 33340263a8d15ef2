package cachekey

import (
	"bytes"

	"github.com/cespare/xxhash/v2"

	"cacheadvisor/internal/accesslog/convention"
)

// Sizes in bytes that settle what a file is, whatever its name.
const (
	maxSegment = 64 << 20 // ten seconds at 50 Mbit/s
	maxInit    = 256 << 10
	// tiny holds a header, and too little video to play.
	tiny = 2000
)

// place works out what a video file or playlist is, and its track and title.
func (n *Namer) place(name *Name, s *shape, path []byte, params query, response Response) {
	folder, stem := splitPath(path)
	n.word = appendLower(n.word[:0], stem)
	key := name.File
	switch {
	case name.Kind == Playlist:
		name.Master = n.isMaster(folder, stem)
	case n.isInit(response):
		name.Kind = Init
		return
	case s.whole || response.Size > maxSegment:
		name.Kind = Whole
	case s.unnumbered:
		name.Kind, name.Number = Segment, Unnumbered
		key = chain(params.content+params.rendition, folder)
	case s.counted:
		name.Kind, name.Number = Whole, n.learnedNumber(params.number)
		if name.Number >= 0 && (response.seemsComplete() || s.ranged || n.url.kind == Segment) {
			n.stripped = n.appendWithout(n.stripped[:0], ignored|counter|major)
			name.Kind, key = Segment, xxhash.Sum64(n.stripped)+params.content+params.rendition
		} else {
			name.Number = 0
		}
	default:
		name.Kind = Whole
		if from, to, number := s.numberIn(n.word, n.url.kind); from < to {
			// The track is the file's name without the segment's number.
			start := len(folder) + 1
			key = chain(xxhash.Sum64(path[:start+from])+params.content+params.rendition, path[start+to:])
			name.Kind, name.Number = Segment, number
		}
	}
	track := &n.recent[key%uint64(len(n.recent))]
	if track.Key != key {
		*track = n.newTrack(key, name.Kind, params.content)
	}
	name.Track = *track
}

// isInit knows a rendition's header by its name, which is in n.word, or by its size among segments.
func (n *Namer) isInit(response Response) bool {
	if n.shapes.largeSegments && response.Size < tiny && response.seemsComplete() {
		return true
	}
	return response.Size <= maxInit && hasInitWord(n.word)
}

// newTrack describes the track of the URL in hand.
func (n *Namer) newTrack(key uint64, kind Kind, query uint64) Track {
	s, track := n.shapes.of(&n.url), Track{Key: key, Title: key, Lot: key}
	leftOut := ignored
	if kind == Segment {
		leftOut |= counter | major
	}
	n.stripped = n.appendWithout(n.stripped[:0], leftOut)
	folder := n.stripped[:bytes.LastIndexByte(n.stripped, '/')]
	depth := bytes.Count(folder, []byte("/"))
	for i := 0; i < len(track.Folders) && i <= depth && (i == 0 || depth-i >= s.titleDepth); i++ {
		track.Folders[i] = xxhash.Sum64(folder) + query
		folder = folder[:max(0, bytes.LastIndexByte(folder, '/'))]
	}
	switches := s.pathRoles&rendition != 0
	if kind == Whole && !switches && !s.hasRenditionParam() {
		return track
	}
	if switches {
		n.stripped = n.appendWithout(n.stripped[:0], leftOut|rendition)
	}
	folder, stem := splitPath(n.stripped)
	if kind == Segment && s.unnumbered {
		stem = nil
	} else if kind == Segment && !s.counted {
		n.word = appendLower(n.word[:0], stem)
		if from, to, _ := s.numberIn(n.word, Segment); from < to {
			stem = stem[:from]
		}
	}
	if kind != Whole {
		track.Title, track.Lot = n.titleOf(folder, stem, query)
	} else {
		track.Title = xxhash.Sum64(n.stripped) + query
		track.Lot = track.Title
	}
	return track
}

func (s *shape) hasRenditionParam() bool {
	for _, does := range s.params {
		if does == rendition {
			return true
		}
	}
	return false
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
		add(beforeRendition(part))
	}
	for stem = beforeRendition(stem); len(stem) > 0; {
		var word []byte
		word, stem = nextWord(stem)
		n.word = appendLower(n.word[:0], word)
		if convention.SegmentWords[string(n.word)] || convention.PlaylistWords[string(n.word)] {
			break // what follows is the packager's, not the title's
		}
		add(word)
	}
	return title | 1, lot // 0 means no title
}

// numberIn finds a segment's number by convention, in a name in lower case
// whose extension suggests a kind. The range is empty if it is no segment.
func (s *shape) numberIn(stem []byte, kind Kind) (from, to int, number int64) {
	from, to = lastFreeNumber(stem)
	if from == to {
		return 0, 0, 0
	}
	if s.gluedTo != nil {
		from = s.afterPlaylistName(stem, from, to)
	}
	number = numberOf(stem[from:to])
	if from > 1 && stem[from-1] == '.' {
		first, last := lastNumber(stem[:from-1])
		if last == from-1 && convention.PartWords[string(stem[:first])] {
			from, number = first, numberOf(stem[first:last])%(1<<48)*partsPerSegment+number
		}
	}
	if kind != Segment && !hasSegmentWord(stem[:from]) {
		return 0, 0, 0
	}
	return from, to, number
}

// afterPlaylistName finds where the number begins in 10012.ts, which ffmpeg writes for 1001.m3u8.
func (s *shape) afterPlaylistName(stem []byte, from, to int) int {
	for end := to - 1; end > from; end-- {
		isPadded := stem[end] == '0' && end < to-1
		if !isPadded && s.gluedTo[string(stem[:end])] {
			return end
		}
	}
	return min(from+s.gluedDigits, to-1)
}

// lastFreeNumber finds the last digits that do not belong to a rendition, as
// those in seg-7-v1-a1, 7_720p and segment7_2_av do.
func lastFreeNumber(stem []byte) (from, to int) {
	if bytes.HasSuffix(stem, []byte("_av")) {
		stem = stem[:max(0, bytes.LastIndexByte(stem[:len(stem)-3], '_'))]
	}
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

// isMaster takes the stem in lower case from n.word.
func (n *Namer) isMaster(folder, stem []byte) bool {
	extension, lastWord := n.url.extension, n.word[bytes.LastIndexAny(n.word, "-_.")+1:]
	switch {
	case convention.ListExtensions[string(extension)]:
		return false
	case len(stem) == 0, len(extension) == 0, convention.EntryExtensions[string(extension)]:
		return true
	case convention.EntryNames[string(n.word)], convention.MasterWords[string(lastWord)]:
		return true
	}
	return bytes.Equal(stem, folder[bytes.LastIndexByte(folder, '/')+1:])
}
