vcl 4.1;
# {{.Title}}

import std;
{{if .Upstream.NeedsLookup}}
# find-origin.sh writes this: a backend for each of the origin's addresses.
include "/var/lib/varnish/origin.vcl";
{{- else}}
backend origin {
    .host = "{{.Upstream.Address}}";{{.Placeholder}}
}
{{- end}}

sub vcl_recv {
    std.log("method:" + req.method);
    if (req.method !~ "^(GET|HEAD|OPTIONS)$") {
        return (synth(405));
    }
{{- if .KeepHost}}
    # Each host that viewers name is a site of its own.
    if (req.http.Host) {
        set req.http.Host = regsub(req.http.Host, ":[0-9]+$", "");
    }
{{- else}}
    # Every name that viewers use shares one copy.
    set req.http.Host = "{{.Upstream.Authority}}";{{.Placeholder}}
{{- end}}
    # Varnish caches nothing for a request with a cookie. Remove this line if the
    # origin decides by cookie who may watch.
    unset req.http.Cookie;
}
{{- if .Token}}

sub vcl_hash {
    # The key is the URL without its tokens. A playlist may repeat them, and keeps them.
    if (req.url !~ "(?i){{.PlaylistURL}}") {
        hash_data(regsub(req.url, "[?].*", ""));
        hash_data(regsuball(regsub(req.url, "^[^?]*[?]?", "&"), "(?i){{.TokenPair}}", ""));
        hash_data(req.http.Host);
        return (lookup);
    }
}
{{- end}}
{{- if .PassesRanges}}

sub vcl_miss {
    # A miss on part of a file goes to the origin as it is, and is not stored.
    if (req.http.Range && req.http.Range != "bytes=0-") {
        return (pass);
    }
}
{{- end}}

sub vcl_backend_fetch {
    std.log("method:FETCH");
}

sub vcl_backend_response {
    if (beresp.http.Set-Cookie) {
        std.log("cookie:set-cookie");
    }
    # A redirect within the origin stays on this server.
    if (beresp.http.Location) {
        set beresp.http.Location = regsub(beresp.http.Location,
            "(?i){{.Upstream.Pattern}}(?:/+|$|(?=[?]))", "/");{{.Placeholder}}
    }
    # default_ttl is meant for videos: not for playlists, which may change, nor for errors.
    if (bereq.url ~ "(?i){{.PlaylistURL}}" ||
        beresp.http.Content-Type ~ "(?i){{.PlaylistType}}" || beresp.status != 200) {
        if (beresp.ttl > 1s && beresp.http.Cache-Control !~ "(?i){{.Lifetime}}" && !beresp.http.Expires) {
            set beresp.ttl = 1s;
        }
        set beresp.grace = 0s;
        set beresp.keep = 0s;
{{- if .Token}}
        # Under a key without the token, this may be meant for one viewer.
        if (bereq.url !~ "(?i){{.PlaylistURL}}") {
            set beresp.uncacheable = true;
        }
{{- end}}
    }
}
