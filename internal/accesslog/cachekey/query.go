package cachekey

import (
	"bytes"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/cespare/xxhash/v2"
)

var (
	// renditionParams pick a version of a video, and contentParams the video.
	renditionParams = strings.Fields(`bitrate br bw bandwidth quality q res resolution height width h w
		codec vcodec acodec format fmt itag profile rendition variant lang language audio track`)
	contentParams = strings.Fields(`id v ver version rev video videoid vid file filename name path
		asset assetid contentid mediaid clip episode start end seg segment sq part`)
	// sessionParams name the viewer, and tokenParam knows those that name nothing to watch.
	sessionParams = strings.Fields(`sid session sessionid playsessionid uid user userid viewer viewerid
		deviceid clientid`)
	tokenParam = regexp.MustCompile(`token|sig|auth|hmac|hash|expir|secret|session|nonce|` +
		`^(xamz|xgoog|utm|hdn|cmcd)|` +
		`^(|e|exp|st|t|ts|time|timestamp|md5|key|apikey|keypairid|keyname|policy|jwt|ip|acl|` +
		`cb|rand|rnd|r|nocache|range|fbclid|gclid)$`)
	// showable leaves out names that may be tokens themselves.
	showable = regexp.MustCompile(`^[A-Za-z_][A-Za-z_.-]{0,22}[0-9]?$`)
)

// A rule says what to do with one query parameter.
type rule struct {
	// keptOnFile holds where the path names a file, keptOnScript elsewhere.
	keptOnFile, keptOnScript bool
	rendition, session       bool
	// name is empty if it must not be shown.
	name string
}

// A Param is a query parameter, and whether it is part of the cache key.
type Param struct {
	Name string
	Kept bool
}

// A query is a set of hashes, none of which depends on the parameters' order.
type query struct{ content, rendition, dropped, session uint64 }

// readQuery sorts the parameters. Where the path names a file, only those known
// to change the content stay. Elsewhere the query is what names the video, so
// only those known to be tokens go.
func (n *Namer) readQuery(text []byte, onFile bool) (q query) {
	for len(text) > 0 {
		pair := text
		if end := bytes.IndexByte(text, '&'); end >= 0 {
			pair, text = text[:end], text[end+1:]
		} else {
			text = nil
		}
		name := pair[:max(0, bytes.IndexByte(pair, '='))]
		r, hash := n.ruleFor(name), xxhash.Sum64(pair)
		kept := onFile && r.keptOnFile || !onFile && r.keptOnScript
		switch {
		case kept && r.rendition:
			q.rendition += hash
		case kept:
			q.content += hash
		case r.session:
			q.session += hash
			fallthrough
		default:
			q.dropped += hash
		}
		if r.name != "" {
			n.Params = append(n.Params, Param{r.name, kept})
		}
	}
	return q
}

func (n *Namer) ruleFor(name []byte) *rule {
	if known := n.rules[string(name)]; known != nil {
		return known
	}
	lower := strings.ToLower(string(name))
	plain := strings.NewReplacer("_", "", "-", "").Replace(lower)
	r := &rule{rendition: slices.Contains(renditionParams, plain), session: slices.Contains(sessionParams, plain)}
	r.keptOnFile = r.rendition || slices.Contains(contentParams, plain)
	r.keptOnScript = !r.session && (len(name) == 0 || !tokenParam.MatchString(plain))
	// The user's patterns override the defaults, and the more exact one wins.
	keep, drop := match(n.keep, lower), match(n.drop, lower)
	if keep != drop {
		r.keptOnFile, r.keptOnScript = keep > drop, keep > drop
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
