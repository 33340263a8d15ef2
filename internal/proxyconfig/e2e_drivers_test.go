//go:build e2e

package proxyconfig

import (
	"fmt"
	"io"
	"io/fs"
	"net"
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"slices"
	"strings"

	"cacheadvisor/internal/policy"
)

// checkQuietly runs a syntax check, which must not even warn.
func (r *rig) checkQuietly(args ...string) {
	r.Helper()
	output := r.run(args...)
	for _, word := range []string{"[warn]", "WARNING", "ERROR", "Warning"} {
		if strings.Contains(output, word) {
			r.Fatalf("%s complains:\n%s", args[0], output)
		}
	}
}

const nginxConf = "/etc/nginx/nginx.conf"

func checkNginx(r *rig) {
	if r.ConfD {
		installDebiansNginx(r)
	}
	r.checkQuietly("nginx", "-t", "-c", r.root+nginxConf)
}

// nginxPacing keeps the cache manager awake; it otherwise sleeps for 10 seconds,
// in which a test fills the cache many times over. A request that never ends
// holds an expired entry in a spare zone, so the manager comes back to it, and
// logs a line, every millisecond.
const nginxPacing = `
    proxy_cache_path %[1]s/var/lib/nginx/pace keys_zone=pace:1m inactive=0 manager_files=1 manager_sleep=1ms;
    server {
        listen %[2]s;
        location / { proxy_pass %[3]s; proxy_cache pace; proxy_read_timeout 1d; }
    }
`

func startNginx(r *rig) {
	stall := httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter, request *http.Request) {
		<-request.Context().Done()
	}))
	r.Cleanup(stall.Close)
	pace := freeAddress()
	pacing := fmt.Sprintf(nginxPacing, r.root, pace, stall.URL)
	r.write(nginxConf, strings.Replace(r.read(nginxConf), "\nhttp {", "\nhttp {"+pacing, 1))
	r.spawn("nginx", "-c", r.root+nginxConf, "-g", "daemon off;")
	r.awaitOrigin()
	held, err := net.Dial("tcp", pace)
	r.must(err)
	r.Cleanup(func() { _ = held.Close() })
	_, err = io.WriteString(held, "GET / HTTP/1.0\r\n\r\n")
	r.must(err)
	r.settle = func() bool {
		before := diskUse(r.root + "/var/log/nginx/error.log")
		return eventually(func() bool { return diskUse(r.root+"/var/log/nginx/error.log") > before })
	}
}

// unitCommand is the last command with the given key in a systemd unit.
func (r *rig) unitCommand(name, key string) []string {
	unit := strings.ReplaceAll(r.read("/etc/systemd/system/"+name), "\\\n", "")
	command, _, _ := strings.Cut(unit[strings.LastIndex(unit, key)+len(key):], "\n")
	return strings.Fields(command)
}

const varnishLog = "/var/log/varnish/varnishncsa.log"

func checkVarnish(r *rig) {
	if r.read("/etc/varnish/find-origin.sh") != "" {
		findOrigin(r)
	}
	r.run("varnishd", "-C", "-n", r.root+"/run/check", "-f", r.root+"/etc/varnish/default.vcl")
}

func startVarnish(r *rig) {
	work := r.root + "/run/varnish"
	r.spawn(append(r.unitCommand("varnish.service.d/cache.conf", "ExecStart="), "-n", work, "-T", "none")...)
	r.awaitOrigin()
	logger := r.unitCommand("varnishncsa.service.d/format.conf", "ExecStart=")
	r.spawn(append(logger[:slices.Index(logger, "-D")], "-n", work)...)
	r.await("varnishncsa", func() bool {
		r.awaitOrigin()
		return r.read(varnishLog) != ""
	})
}

func (r *rig) trafficServer(args ...string) []string {
	return append([]string{"traffic_server", "--run-root=" + r.root + "/runroot.yaml"}, args...)
}

func checkTrafficServer(r *rig) {
	const records = "/etc/trafficserver/records.config"
	r.write("/runroot.yaml", strings.ReplaceAll(`prefix: /usr
bindir: /usr/bin
libdir: /usr/lib/trafficserver
libexecdir: /usr/lib/trafficserver/modules
sysconfdir: ROOT/etc/trafficserver
localstatedir: ROOT/run
runtimedir: ROOT/run
logdir: ROOT/var/log/trafficserver
cachedir: ROOT/var/cache/trafficserver
datadir: ROOT/var/cache/trafficserver
`, "ROOT", r.root))
	r.write(records, r.read(records)+`CONFIG proxy.config.hostdb.host_file.path STRING /etc/hosts
CONFIG proxy.config.dns.resolv_conf STRING NULL
CONFIG proxy.config.dns.nameservers STRING 127.0.0.1
CONFIG proxy.config.dns.local_ipv4 STRING 127.0.0.1
`)
	r.run("cp", "-rn", "/etc/trafficserver", r.root+"/etc") // the package's files, where we emit none
	r.checkQuietly(r.trafficServer("-C", "verify_config")...)
}

func startTrafficServer(r *rig) {
	r.spawn(r.trafficServer()...)
	r.awaitOrigin()
}

const squidConf = "/etc/squid/squid.conf"

// squid names its shared memory after the service, so each rig has its own name.
func (r *rig) squid(args ...string) []string {
	return append([]string{"squid", "-n", filepath.Base(r.root), "-f", r.root + squidConf}, args...)
}

func checkSquid(r *rig) {
	const loopbackOnly = "udp_incoming_address 127.0.0.1\ndns_nameservers 127.0.0.1\nvisible_hostname localhost\n"
	r.write(squidConf, r.read(squidConf)+loopbackOnly)
	r.checkQuietly(r.squid("-k", "parse")...)
}

func startSquid(r *rig) {
	r.run(r.squid("-N", "-z")...)
	r.spawn(r.squid("-N")...)
	r.awaitOrigin()
	r.await("the store", func() bool {
		return strings.Contains(r.read("/var/log/squid/cache.log"), "storeLateRelease")
	})
	// Squid evicts once a second, and stores nothing while it is full.
	r.settle = func() bool {
		full := r.CacheBytes / 100 * (policy.SquidSwapLow + 2)
		return eventually(func() bool { return diskUse(r.root+"/var/spool/squid") < full })
	}
}

func diskUse(path string) (total int64) {
	_ = filepath.WalkDir(path, func(_ string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			if info, err := entry.Info(); err == nil { // it may have been evicted since
				total += info.Size()
			}
		}
		return nil
	})
	return total
}
