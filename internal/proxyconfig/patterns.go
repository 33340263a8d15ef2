package proxyconfig

import (
	"path"
	"regexp"
	"slices"
	"strings"

	"cacheadvisor/internal/accesslog/convention"
	"cacheadvisor/internal/badinput"
)

// The regular expressions here are matched in any case. They hold no backslash,
// quote or space, so each can stand as it is in any proxy's configuration.

var playlistEnding = "[.](" + literal(strings.Join(convention.Playlists.Extensions, "|")) + ")|" +
	"/(" + literal(strings.Join(convention.Playlists.Names, "|")) + ")([(][^/]*[)]|%28[^/]*%29)?"

// PlaylistURL matches the path and query of what the log reader takes for a playlist.
func (site) PlaylistURL() string { return "^[^?]*(" + playlistEnding + ")([?]|$)" }

// PlaylistPath matches a path that has no query.
func (site) PlaylistPath() string { return "(" + playlistEnding + ")$" }

// PlaylistType matches the Content-Type of a playlist, whatever its name.
func (site) PlaylistType() string {
	return literal(strings.Join(convention.Playlists.ContentTypes, "|"))
}

// forHeaderRewrite fits a pattern to Traffic Server's plugin, in which a path lacks its
// first slash and a pattern stands between two.
func forHeaderRewrite(pattern string) string {
	return "/(?i)" + strings.NewReplacer("|/", `|(^|\/)`, "/", `\/`).Replace(pattern) + "/"
}

// Lifetime matches a Cache-Control that says how long to keep a response, as a bare "public" does not.
func (site) Lifetime() string { return "(max-age|s-maxage)=" }

// Pattern matches the start of a URL at this server, on any port.
func (o origin) Pattern() string {
	return "^(https?:)?//" + literal(o.BracketedHost()) + "(:[0-9]+)?"
}

var (
	paramName = regexp.MustCompile(`^[A-Za-z0-9_.~:+*-]{1,64}$`)
	literal   = strings.NewReplacer(".", "[.]", "+", "[+]", "[", "[[]", "]", "[]]", "*", "[^&=]*").Replace
)

// tokenPattern matches the name of a parameter to drop, and is empty if there is none.
func tokenPattern(drop, keep []string) (string, error) {
	const most = 32
	if len(drop) == 0 {
		return "", nil
	}
	for _, name := range slices.Concat(drop, keep) {
		if !paramName.MatchString(name) {
			return "", badinput.Errorf("a configuration cannot name the parameter %q; "+
				"use up to 64 letters, digits and _.~:+- and write * for anything else", name)
		}
	}
	if len(drop)+len(keep) > most {
		return "", badinput.Errorf("a configuration can name at most %d parameters; "+
			"join some with *, as in X-Amz-*", most)
	}
	var names, families []string
	for _, name := range drop {
		if strings.Contains(name, "*") {
			families = append(families, name)
		} else {
			names = append(names, literal(name))
		}
	}
	switch {
	case len(families) > 0 && len(keep) > 0:
		names = append(names, "(?!"+anyOf(keep)+"(?![^&=]))"+anyOf(families))
	case len(families) > 0:
		names = append(names, literal(strings.Join(families, "|")))
	}
	return "(?:" + strings.Join(names, "|") + ")", nil
}

// Drops reports whether the key leaves a parameter out, as tokenPattern has it.
func (o Options) Drops(name string) bool {
	fits := func(pattern string) bool {
		matched, _ := path.Match(strings.ToLower(pattern), strings.ToLower(name)) // a malformed one fits nothing
		return matched
	}
	isNamed := slices.ContainsFunc(o.DropParams, func(drop string) bool { return strings.EqualFold(drop, name) })
	return isNamed || slices.ContainsFunc(o.DropParams, fits) && !slices.ContainsFunc(o.KeepParams, fits)
}

func anyOf(names []string) string { return "(?:" + literal(strings.Join(names, "|")) + ")" }

// TokenPair matches one parameter to drop, with the & before it and its value. It also
// matches an & that begins no parameter, so that "?token=1" and "" give the same key.
func (s site) TokenPair() string { return "&(?:" + s.Token + "(?:=[^&]*)?)?(?![^&])" }
