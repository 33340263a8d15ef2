vcl 4.1;
# {{.Title}}

backend origin {
    .host = "{{.Upstream.Address}}";{{template "placeholder" .}}
}

sub vcl_recv {
    # Every name that viewers use shares one copy.
    set req.http.Host = "{{.Upstream.Authority}}";{{template "placeholder" .}}
    # Varnish caches nothing for a request with a cookie. Remove this line if the
    # origin decides by cookie who may watch.
    unset req.http.Cookie;
}
{{- if .PassesRanges}}

sub vcl_miss {
    # A miss on part of a file goes to the origin as it is, and is not stored.
    if (req.http.Range && req.http.Range != "bytes=0-") {
        return (pass);
    }
}
{{- end}}

sub vcl_backend_response {
    # default_ttl is meant for videos: not for playlists, which may change, nor for errors.
    if (!beresp.http.Cache-Control && !beresp.http.Expires &&
        (bereq.url ~ "(?i)\.(m3u8|mpd)(\?|$)" || beresp.status != 200)) {
        set beresp.ttl = 1s;
        set beresp.grace = 0s;
    }
}
