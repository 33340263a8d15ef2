package assemble

import (
	"cmp"
	"slices"

	"cacheadvisor/internal/accesslog/cachekey"
	"cacheadvisor/internal/sample"
)

// playlists keeps what playlist requests show: which folders are one title, and
// which titles are polled as live streams are.
type playlists struct {
	// masters gives a folder its master playlist's title, or 0 if it has several.
	masters map[uint64]uint64
	polls   map[uint64]polled
}

type polled struct {
	track cachekey.Track
	count int
}

func (s *Store) notePlaylists(names []cachekey.Name) {
	const most = 2_000_000 // beyond this, names alone group the segments
	p := &s.playlists
	if p.masters == nil {
		p.masters, p.polls = map[uint64]uint64{}, map[uint64]polled{}
	}
	for i := range names {
		name := &names[i]
		if folder := name.Track.Folders[0]; name.Master {
			title, seen := p.masters[folder]
			if !seen && len(p.masters) < most {
				p.masters[folder] = name.Track.Title
			} else if seen && title != name.Track.Title {
				p.masters[folder] = 0
			}
		}
		count := p.polls[name.File].count
		hasRoom := count > 0 || len(p.polls) < most
		if hasRoom && s.lottery.Holds(sample.LotOf(name.Track.Lot)) {
			p.polls[name.File] = polled{name.Track, count + 1}
		}
	}
}

// titlesByFolder gives each folder that has a polled playlist the one title, counted
// from 1, whose segments lie in or just below it; or -1 if there are several.
func (s *Store) titlesByFolder(titleOf []int32) map[uint64]int32 {
	titles := map[uint64]int32{}
	for _, playlist := range s.playlists.polls {
		titles[playlist.track.Folders[0]] = 0
	}
	for i := range s.tracks {
		for _, folder := range s.tracks[i].Folders[:2] {
			title, polled := titles[folder]
			switch {
			case !polled || !s.tracks[i].segmented:
			case title == 0:
				titles[folder] = titleOf[i] + 1
			case title != titleOf[i]+1:
				titles[folder] = -1
			}
		}
	}
	return titles
}

// titles numbers the title of each track, and returns for each title the
// requests for its most polled playlist. All tracks under a master playlist are
// one title, unless they are too many to be renditions; elsewhere names decide.
func (s *Store) titles() (titleOf []int32, polls []int) {
	const maxRenditions = 24
	// Whole files beside segments are other videos, not what the playlist lists.
	type count struct{ whole, segmented int }
	under := map[uint64]count{}
	for i := range s.tracks {
		for _, folder := range s.tracks[i].Folders {
			if s.playlists.masters[folder] == 0 {
				continue
			}
			c := under[folder]
			if s.tracks[i].segmented {
				c.segmented++
			} else {
				c.whole++
			}
			under[folder] = c
		}
	}
	masterOf := func(t *track) uint64 {
		for _, folder := range slices.Backward(t.Folders[:]) {
			c := under[folder]
			renditions := cmp.Or(c.segmented, c.whole)
			if renditions > 0 && renditions <= maxRenditions && t.segmented == (c.segmented > 0) {
				return s.playlists.masters[folder]
			}
		}
		return 0
	}
	// A rendition that lies elsewhere goes with those whose title it shares.
	claimed := map[uint64]uint64{}
	for i := range s.tracks {
		if master := masterOf(&s.tracks[i]); master != 0 {
			claimed[s.tracks[i].Title] = master
		}
	}
	key := func(t *track) uint64 { return cmp.Or(masterOf(t), claimed[t.Title], t.Title) }
	var titles ids
	titles.reserve(len(s.tracks))
	titleOf = make([]int32, len(s.tracks))
	for i := range s.tracks {
		titleOf[i] = titles.id(key(&s.tracks[i]))
	}
	polls = make([]int, titles.count)
	nearby := s.titlesByFolder(titleOf)
	for _, playlist := range s.playlists.polls {
		number := titles.find(key(&track{playlist.track, true})).number
		if number == 0 { // it is named unlike its segments
			number = nearby[playlist.track.Folders[0]]
		}
		// The polls of a hot title would be set against only some of its views.
		if number > 0 && s.lottery.HotShare(sample.LotOf(playlist.track.Lot)) == 0 {
			polls[number-1] = max(polls[number-1], playlist.count)
		}
	}
	return titleOf, polls
}
