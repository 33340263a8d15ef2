package cachekey

import (
	"cmp"
	"maps"
	"slices"
)

// A Request is one line of a sample: a viewer's GET that was answered with content.
type Request struct {
	Host, URL, Query []byte
	// Viewer tells players apart by address and user agent.
	Viewer uint32
	// Time is in milliseconds. From and Bytes are the response's place in the file, as far as it is logged.
	Time, From, Bytes int64
	Response
}

// Findings are what a sample showed. Parts are named as --keep-param and --drop-param take them.
type Findings struct {
	// Tokens are the parts of paths that were shown to be tokens, and Guesses those that only look so.
	Tokens, Guesses []string
	// Suspects were kept in the key, though no two viewers share their values and sizes do not vouch for them.
	Suspects []string
	// UnevenNames is set if segments' numbers are glued to ids of several lengths, and so may be misread.
	UnevenNames bool
	// Patterns describe the families, the largest first.
	Patterns []Pattern
}

// A sighting is a request with its URL read.
type sighting struct {
	*Request
	url parsedURL
	// playlists are the names of the last few that the viewer fetched, in lower case.
	playlists []string
}

// Learn returns the shapes that a sample of requests shows. It reorders the sample.
func (s *Shapes) Learn(sample []Request) *Shapes {
	learned := &Shapes{keep: s.keep, drop: s.drop, plain: s.plain}
	learned.families, learned.borrowed = map[build]*shape{}, map[uint64]*shape{}
	groups := groupByBuild(sight(sample))
	builds := slices.SortedFunc(maps.Keys(groups), func(a, b build) int {
		return cmp.Or(cmp.Compare(len(groups[b]), len(groups[a])), cmp.Compare(a.top, b.top),
			cmp.Compare(a.folders, b.folders), cmp.Compare(a.extension, b.extension))
	})
	const maxFamilies = 64
	namer := s.NewNamer()
	for _, b := range builds[:min(len(builds), maxFamilies)] {
		f := newFamily(groups[b], namer)
		f.findCounter()
		f.findSeeks()
		f.findTokens()
		f.findRenditions()
		learned.adopt(b, f)
	}
	return learned
}

// sight reads the URLs that may be video, and returns them viewer by viewer in order of time.
func sight(sample []Request) (sightings []*sighting) {
	slices.SortStableFunc(sample, func(a, b Request) int {
		return cmp.Or(cmp.Compare(a.Viewer, b.Viewer), cmp.Compare(a.Time, b.Time))
	})
	const remembered = 6
	var playlists []string
	all := make([]sighting, len(sample))
	for i := range sample {
		s := &all[i]
		s.Request = &sample[i]
		if i > 0 && s.Viewer != sample[i-1].Viewer {
			playlists = nil
		}
		s.url.text = make([]byte, 0, len(s.Host)+len(s.URL)+1)
		s.url.parse(s.Host, s.URL, s.Query)
		switch {
		case s.url.kind == Playlist:
			name := string(appendLower(nil, s.url.stem()))
			if !slices.Contains(playlists, name) {
				playlists = append(playlists, name)
			}
		case s.url.kind == Other, s.Size <= maxInit && hasInitWord(s.url.stem()):
		default:
			s.playlists = playlists[max(0, len(playlists)-remembered):]
			sightings = append(sightings, s)
		}
	}
	return sightings
}

// groupByBuild sorts URLs into families. A top folder may be an application with
// ways of its own, or a title or a token. So it makes a family apart only if it
// is the only one, or has viewers enough to show its ways.
func groupByBuild(sightings []*sighting) map[build][]*sighting {
	const enough = 30
	groups, general := map[build][]*sighting{}, map[build][]*sighting{}
	for _, s := range sightings {
		b := buildOf(&s.url)
		groups[b] = append(groups[b], s)
		b.top = 0
		general[b] = append(general[b], s)
	}
	for b, group := range groups {
		anyTop := build{folders: b.folders, extension: b.extension}
		if len(group) == len(general[anyTop]) {
			delete(general, anyTop)
		} else if countViewers(group) < enough || changeTopFolder(general[anyTop]) {
			delete(groups, b)
		}
	}
	maps.Copy(groups, general)
	return groups
}

// changeTopFolder reports whether viewers go from one top folder to another at once, as between renditions.
func changeTopFolder(sightings []*sighting) bool {
	changes := 0
	for i := 1; i < len(sightings); i++ {
		before, this := sightings[i-1], sightings[i]
		if this.Viewer == before.Viewer && this.Time-before.Time <= soon && buildOf(&this.url) != buildOf(&before.url) {
			changes++
		}
	}
	return 20*changes > countViewers(sightings)
}

// countViewers takes sightings in the order of their viewers.
func countViewers(sightings []*sighting) (count int) {
	for i, s := range sightings {
		if i == 0 || s.Viewer != sightings[i-1].Viewer {
			count++
		}
	}
	return count
}

// adopt makes a shape of what a family showed. Larger families come first.
func (s *Shapes) adopt(b build, f *family) {
	own, lent := &f.shape, *s.plain
	for _, c := range f.columns {
		if c.role == c.conventional {
			continue
		}
		own.learn(c)
		if c.area == inQuery && c.role&(content|token) != 0 || c.area == inFolders && c.role&(token|guess) != 0 {
			lent.learn(c)
		}
	}
	if !f.mayBeVideo() {
		return
	}
	s.note(f)
	// A family too small to show anything is better off with what a larger one showed.
	if f.viewers < fewestViewers && !own.overrules() && s.borrowed[b.top] != nil {
		return
	}
	s.families[b] = own
	if s.borrowed[b.top] == nil {
		s.borrowed[b.top] = &lent
	}
	s.overrule = s.overrule || own.overrules()
	s.largeSegments = s.largeSegments || f.segmented && f.usualSize() > 25*tiny
}

func (s *shape) learn(c *column) {
	if c.area == inQuery {
		if s.params == nil {
			s.params = map[string]role{}
		}
		s.params[c.name] = c.role
		return
	}
	rule := pathRule{role: c.role}
	if c.role&(token|guess) != 0 {
		rule.shortest, rule.longest = c.shortest, c.longest
	}
	s.setPath(c.slot, rule)
}

func (s *Findings) note(f *family) {
	add := func(list *[]string, c *column) {
		if !slices.Contains(*list, c.flag()) {
			*list = append(*list, c.flag())
		}
	}
	for _, c := range f.columns {
		switch {
		case c.suspect:
			add(&s.Suspects, c)
		case c.area != inQuery && c.role == token:
			add(&s.Tokens, c)
		case c.area != inQuery && c.role == guess:
			add(&s.Guesses, c)
		}
	}
	s.UnevenNames = s.UnevenNames || f.unevenNames
	pattern := f.pattern()
	if !slices.ContainsFunc(s.Patterns, func(p Pattern) bool { return p.URL == pattern.URL }) {
		s.Patterns = append(s.Patterns, pattern)
	}
}
