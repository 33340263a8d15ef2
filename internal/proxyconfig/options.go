package proxyconfig

import (
	"net/netip"
	"regexp"
	"strings"

	"cacheadvisor/internal/badinput"
)

// Options fit a configuration to the place where it will run. None is needed.
type Options struct {
	// Origin is a URL; without one the configuration holds a marked placeholder.
	Origin string
	// DropParams are the query parameters to leave out of the key. They may hold * as
	// a wildcard, to which KeepParams are the exceptions.
	DropParams, KeepParams []string
	// KeepHost keeps the hosts that viewers name apart, in the key and at the origin.
	KeepHost bool

	// The rest are for nginx alone.

	// ConfD asks for a file to go beside other sites, and not a whole nginx.conf.
	ConfD bool
	// AuthRequest is the URL of a server that allows or refuses each request.
	AuthRequest string
	// Resolver is a name server's address, at which to keep looking up the origin.
	Resolver string
}

// Check refuses options that no configuration can take, before any work is done.
func (o Options) Check() error {
	if err := CheckOrigin(o.Origin); err != nil {
		return err
	}
	if _, err := tokenPattern(o.DropParams, o.KeepParams); err != nil {
		return err
	}
	if _, err := parseGate(o.AuthRequest); err != nil {
		return err
	}
	_, err := parseResolver(o.Resolver)
	return err
}

// nginxFlag names an option in use that the other proxies lack, if there is one.
func (o Options) nginxFlag() string {
	switch {
	case o.ConfD:
		return "--conf-d"
	case o.AuthRequest != "":
		return "--auth-request"
	case o.Resolver != "":
		return "--resolver"
	}
	return ""
}

// A gate is the server that nginx asks about each request.
type gate struct {
	origin
	// Path is empty if the server is asked for the viewer's own URL.
	Path string
}

var gateShape = regexp.MustCompile(`^([^/]+//[^/]+)(/[A-Za-z0-9_./~-]*)?$`)

// parseGate returns nil for the empty text.
func parseGate(text string) (*gate, error) {
	if text == "" {
		return nil, nil
	}
	refusal := badinput.Errorf("--auth-request: %q is not http:// or https://, a host, and perhaps a port and "+
		"a plain path; write it as http://127.0.0.1:9000/check, and for https:// give a name", text)
	parts := gateShape.FindStringSubmatch(text)
	if parts == nil {
		return nil, refusal
	}
	server, err := parseOrigin(parts[1])
	if err != nil {
		return nil, refusal
	}
	if parts[2] == "/" {
		return &gate{origin: server}, nil
	}
	return &gate{origin: server, Path: parts[2]}, nil
}

// parseResolver writes an address and its port as nginx reads them.
func parseResolver(text string) (string, error) {
	if text == "" {
		return "", nil
	}
	server, err := netip.ParseAddrPort(text)
	if address, notBare := netip.ParseAddr(text); notBare == nil {
		server, err = netip.AddrPortFrom(address, 53), nil
	}
	hasZone := strings.Contains(text, "%") // which may be any text
	if err != nil || hasZone || server.Port() == 0 {
		return "", badinput.Errorf("--resolver: %q is not an IP address; give a name server from the "+
			"proxy's /etc/resolv.conf, such as 127.0.0.53", text)
	}
	return server.String(), nil
}
