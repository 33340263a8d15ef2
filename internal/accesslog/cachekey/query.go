package cachekey

import (
	"bytes"
	"cmp"
	"path"
	"regexp"
	"strings"

	"github.com/cespare/xxhash/v2"

	"cacheadvisor/internal/accesslog/convention"
)

// showable leaves out names that may be tokens themselves.
var showable = regexp.MustCompile(`^[A-Za-z_][A-Za-z_.-]{0,22}[0-9]?$`)

// A rule is what convention or the user says about one query parameter.
type rule struct {
	// role is 0 for a name that says nothing.
	role role
	// chosen is set if the user gave the role, and session if it names the viewer.
	chosen, session bool
	// name is empty if it must not be shown.
	name string
}

// roleOn gives the role on a kind of file. Where the path names a file, an unknown
// parameter seldom matters; elsewhere the query is what names the video.
func (r *rule) roleOn(kind Kind) role {
	switch {
	case r.role == 0 && kind == Unknown, r.role&(seek|alongside) != 0 && kind == Segment:
		return content
	case r.role == 0:
		return guess
	}
	return r.role
}

// A Param is a query parameter, and what became of it.
type Param struct {
	Name string
	// Kept is set if it belongs in a cache's key, and Guessed if it was left out for want of a reason to keep it.
	Kept, Guessed bool
}

// A query is a set of hashes, none of which depends on the parameters' order.
type query struct {
	content, rendition, numbered, tokens, session, variant uint64
	// number is a segment's, or -1.
	number int64
	seek   bool
}

// nextParam takes one name=value off a query. A value without a name has an empty one.
func nextParam(text []byte) (pair, name, value, rest []byte) {
	pair = text
	if end := bytes.IndexByte(text, '&'); end >= 0 {
		pair, rest = text[:end], text[end+1:]
	}
	equals := bytes.IndexByte(pair, '=')
	return pair, pair[:max(0, equals)], pair[equals+1:], rest
}

// identity is what the query adds to the cache key.
func (q *query) identity() uint64 { return q.content + q.rendition + q.numbered }

// addTo completes a name with what is no part of the cache key.
func (q *query) addTo(name *Name) {
	name.Tokens += q.tokens
	name.Session, name.Variant, name.Seek = q.session, uint32(q.variant), q.seek
}

// A placedRule is what the parameter at some place of a query did in the last URL, which the next mostly repeats.
type placedRule struct {
	*rule
	spelling string
	shape    *shape
	kind     Kind
	does     role
}

func (n *Namer) ruleAt(place int, name []byte, s *shape, kind Kind) *placedRule {
	r := &n.lastRules[place%len(n.lastRules)]
	if r.shape != s || r.kind != kind || r.spelling != string(name) {
		known := n.ruleFor(name)
		*r = placedRule{known, string(name), s, kind, cmp.Or(s.params[string(name)], known.roleOn(kind))}
	}
	return r
}

// readQuery sorts the parameters of a URL by their roles. The kind is what the file's name suggests.
func (n *Namer) readQuery(s *shape, kind Kind, text []byte) query {
	q := query{number: -1}
	n.Params = n.Params[:0]
	for place := 0; len(text) > 0; place++ {
		pair, name, value, rest := nextParam(text)
		text = rest
		r, hash := n.ruleAt(place, name, s, kind), xxhash.Sum64(pair)
		does := r.does
		if does&ignored != 0 && !r.chosen && len(pair) > 0 {
			q.variant += hash
		}
		switch does {
		case content:
			q.content += hash
		case rendition:
			q.rendition += hash
		case counter:
			q.numbered, q.number = hash, numberOf(value)
		case seek:
			start, _, _ := bytes.Cut(value, []byte("-"))
			q.seek = len(bytes.Trim(start, "0.")) > 0
		case token:
			q.tokens += hash
			if r.session {
				q.session += hash
			}
		}
		if r.name != "" {
			n.Params = append(n.Params, Param{r.name, does&(token|guess) == 0, does == guess})
		}
	}
	return q
}

var withoutPunctuation = strings.NewReplacer("_", "", "-", "")

func (n *Namer) ruleFor(name []byte) *rule {
	if known := n.rules[string(name)]; known != nil {
		return known
	}
	lower := strings.ToLower(string(name))
	plain := withoutPunctuation.Replace(lower)
	r := &rule{role: conventionalRole(plain), session: convention.SessionParams[plain]}
	// The user's patterns override the defaults, and the more exact one wins.
	keep, drop := match(n.shapes.keep, lower), match(n.shapes.drop, lower)
	r.chosen = keep != drop
	if drop > keep {
		r.role = token
	} else if keep > drop && r.role != rendition {
		r.role = content
	}
	const maxRules = 4096
	if len(n.rules) < maxRules {
		n.rules[string(name)] = r
		if showable.Match(name) {
			r.name = string(name)
		}
	}
	return r
}

func conventionalRole(name string) role {
	switch {
	case convention.RenditionParams.MatchString(name):
		return rendition
	case convention.ContentParams[name]:
		return content
	case convention.SeekParams[name]:
		return seek
	case convention.SeekEndParams[name]:
		return alongside
	case convention.SessionParams[name], convention.TokenParams.MatchString(name):
		return token
	}
	return 0
}

// match is 2 if a pattern is the name itself, 1 if a wildcard fits it, else 0.
func match(patterns []string, name string) (strength int) {
	for _, pattern := range patterns {
		pattern = strings.ToLower(pattern)
		if pattern == name {
			return 2
		}
		if fits, _ := path.Match(pattern, name); fits { // a malformed pattern fits nothing
			strength = 1
		}
	}
	return strength
}
