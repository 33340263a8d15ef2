// Package convention is the one place that says how vendors name and lay out
// things. It is data only.
package convention

// Playlists says what counts as a playlist, in lower case.
var Playlists = struct {
	// Extensions have no dot. Names are whole file names, which options in brackets may follow.
	Extensions, Names, ContentTypes []string
}{
	Extensions: []string{"m3u8", "m3u", "mpd", "f4m"},
	Names:      []string{"manifest"},
	ContentTypes: []string{
		"application/vnd.apple.mpegurl", "application/x-mpegurl", "audio/mpegurl", "audio/x-mpegurl",
		"application/dash+xml", "application/vnd.ms-sstr+xml",
	},
}
