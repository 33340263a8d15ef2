package proxyconfig

import (
	"cmp"
	"net"
	"net/netip"
	"regexp"
	"strconv"
	"strings"

	"cacheadvisor/internal/badinput"
)

// placeholder is an address, since nginx and Varnish look a name up even to check syntax.
const placeholder = "http://127.0.0.1:8000"

// An origin is the server behind the cache. Its text holds only letters, digits
// and the punctuation of an address, so it is safe in any configuration.
type origin struct {
	Scheme, Host string
	Port         int
	// Authority is the value of the Host header.
	Authority   string
	Placeholder bool
}

var (
	// The groups are the scheme, the authority, and within that a name, an IPv6 address and a port.
	originShape = regexp.MustCompile(`^(https?)://((?:([a-z0-9_.-]+)|\[([0-9a-f:.]+)\])(?::([1-9][0-9]{0,4}))?)/?$`)
	hostName    = regexp.MustCompile(`^([a-z0-9_][a-z0-9_-]{0,62}\.)*[a-z0-9_][a-z0-9_-]{0,62}$`)
)

// CheckOrigin accepts http or https, a host and perhaps a port, and nothing
// else. It also accepts the empty text, which stands for the placeholder.
func CheckOrigin(text string) error {
	_, err := parseOrigin(text)
	return err
}

func parseOrigin(text string) (origin, error) {
	refuse := func(cause string) (origin, error) {
		return origin{}, badinput.Errorf("the origin %q %s; "+
			"write it as https://videos.example.com or http://10.0.0.5:8000", text, cause)
	}
	parts := originShape.FindStringSubmatch(strings.ToLower(cmp.Or(text, placeholder)))
	if parts == nil {
		return refuse("is not just http:// or https://, a host and an optional port (no path, query or password)")
	}
	name, ipv6, port := parts[3], parts[4], parts[5]
	o := origin{Scheme: parts[1], Authority: parts[2], Host: name + ipv6, Port: 80, Placeholder: text == ""}
	if o.TLS() {
		o.Port = 443
	}
	if port != "" {
		o.Port, _ = strconv.Atoi(port) // at most five digits
	}
	address, err := netip.ParseAddr(o.Host)
	isAddress := err == nil
	meantAsAddress := strings.Trim(name, "0123456789.") == ""
	switch {
	case o.Port > 65535:
		return refuse("has a port above 65535")
	case ipv6 != "" && !address.Is6(), meantAsAddress && !isAddress:
		return refuse("has an invalid IP address")
	case o.TLS() && isAddress:
		return refuse("uses HTTPS, so it needs the host name on its certificate and not an address")
	case name != "" && (len(name) > 253 || !hostName.MatchString(name)):
		return refuse("has an invalid host name")
	}
	return o, nil
}

// TLS reports whether the origin speaks HTTPS.
func (o origin) TLS() bool { return o.Scheme == "https" }

// Address is host:port.
func (o origin) Address() string { return net.JoinHostPort(o.Host, strconv.Itoa(o.Port)) }

// NeedsLookup reports whether the host is a name whose addresses may be many, or change.
func (o origin) NeedsLookup() bool {
	_, notAddress := netip.ParseAddr(o.Host)
	return notAddress != nil && o.Host != "localhost"
}

// BracketedHost is the host as it stands in a URL.
func (o origin) BracketedHost() string {
	if strings.Contains(o.Host, ":") {
		return "[" + o.Host + "]"
	}
	return o.Host
}
