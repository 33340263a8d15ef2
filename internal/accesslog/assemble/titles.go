package assemble

import "cacheadvisor/internal/accesslog/cachekey"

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
			if title, seen := p.masters[folder]; !seen && len(p.masters) < most {
				p.masters[folder] = name.Track.Title
			} else if seen && title != name.Track.Title {
				p.masters[folder] = 0
			}
		}
		if count := p.polls[name.File].count; (count > 0 || len(p.polls) < most) && s.lottery.keeps(lotOf(name.Track.Lot)) {
			p.polls[name.File] = polled{name.Track, count + 1}
		}
	}
}

// titles numbers the title of each track, and returns for each title the
// requests for its most polled playlist. All tracks under a master playlist are
// one title, unless they are too many to be renditions; elsewhere names decide.
func (s *Store) titles() (titleOf []int32, polls []int) {
	const maxRenditions = 24
	under := map[uint64]int{}
	for i := range s.tracks {
		for _, folder := range s.tracks[i].Folders {
			if s.playlists.masters[folder] != 0 {
				under[folder]++
			}
		}
	}
	key := func(t *cachekey.Track) uint64 {
		for level := len(t.Folders) - 1; level >= 0; level-- {
			if count := under[t.Folders[level]]; count > 0 && count <= maxRenditions {
				return s.playlists.masters[t.Folders[level]]
			}
		}
		return t.Title
	}
	var titles ids
	titles.reserve(len(s.tracks))
	titleOf = make([]int32, len(s.tracks))
	for i := range s.tracks {
		titleOf[i] = titles.id(key(&s.tracks[i].Track))
	}
	polls = make([]int, titles.count)
	for _, playlist := range s.playlists.polls {
		if number := titles.find(key(&playlist.track)).number; number > 0 {
			polls[number-1] = max(polls[number-1], playlist.count)
		}
	}
	return titleOf, polls
}
