//go:build e2e

package proxyconfig

import (
	"cmp"
	"encoding/pem"
	"fmt"
	"net"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"cacheadvisor/internal/policy"
)

// A rig is one real proxy, with its files moved under a directory of their own
// and its ports to loopback.
type rig struct {
	*testing.T
	Request
	root, address string
	config        Config
	client        *http.Client
	// neighbour is the address of Debian's default site, beside a file for conf.d.
	neighbour string
	// server is the proxy's first process.
	server *os.Process
	// settle, if set, waits until the proxy has caught up with its evictions.
	settle func() bool
}

// A driver is what differs between the proxies.
type driver struct {
	// check runs the proxy's own syntax check; start runs the proxy.
	check, start func(*rig)
	// log has the requests, and troubles the proxy's complaints.
	log, troubles string
}

var drivers = map[string]driver{
	"nginx":   {checkNginx, startNginx, "/var/log/nginx/access.log", "/nginx.out"},
	"varnish": {checkVarnish, startVarnish, varnishLog, "/varnishd.out"},
	"trafficserver": {
		checkTrafficServer, startTrafficServer, "/var/log/trafficserver/access.log", "/var/log/trafficserver/diags.log",
	},
	"squid": {checkSquid, startSquid, "/var/log/squid/access.log", "/var/log/squid/cache.log"},
}

// install writes the emitted files, and has the proxy check them.
func install(t *testing.T, request Request) *rig {
	t.Helper()
	if os.Geteuid() != 0 {
		t.Skip("the proxies switch to their service users, which takes root")
	}
	// Not t.TempDir: service users cannot enter it, and it is too long for a socket's path.
	root, err := os.MkdirTemp("", "proxy")
	r := &rig{T: t, Request: request, root: root, address: freeAddress(), config: configure(t, request)}
	r.must(err)
	t.Cleanup(func() {
		if t.Failed() {
			printed := r.read(drivers[request.Policy.Name].troubles)
			t.Logf("the proxy last printed:\n%s", printed[max(0, len(printed)-2000):])
		}
		_ = os.RemoveAll(root)
	})
	r.must(os.Chmod(root, 0o755))
	name, port := request.Policy.Name, strings.TrimPrefix(r.address, "127.0.0.1:")
	for _, dir := range []string{
		"/run", "/etc/ssl/certs", "/var/log/" + name, "/var/lib/" + name, "/var/cache/" + name, "/var/spool/" + name,
	} {
		r.must(os.MkdirAll(root+dir, 0o755))
		r.must(os.Chmod(root+dir, 0o777))
	}
	trusted := pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: certificate().Certificate[0]})
	r.write("/etc/ssl/certs/ca-certificates.crt", string(trusted))
	moved := strings.NewReplacer("/etc/", root+"/etc/", "/var/", root+"/var/", "/run/", root+"/run/",
		"listen 8080", "listen "+r.address, "127.0.0.1:8081", freeAddress(), "127.0.0.1:8082", freeAddress(),
		"-a :8080", "-a "+r.address,
		"STRING 8080", "STRING "+port+":ip-in=127.0.0.1", "http_port 8080", "http_port "+r.address)
	for _, file := range r.config.Files {
		r.write(file.Name, moved.Replace(file.Content))
	}
	if !strings.Contains(moved.Replace(r.config.Text()), port) {
		t.Fatal("the port was not moved to loopback")
	}
	drivers[name].check(r)
	return r
}

// start installs a configuration and runs the proxy until the test ends.
func start(t *testing.T, request Request) *rig {
	t.Helper()
	r := install(t, request)
	transport := &http.Transport{DisableCompression: true, MaxIdleConnsPerHost: 16}
	stay := func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }
	r.client = &http.Client{Timeout: time.Minute, Transport: transport, CheckRedirect: stay}
	drivers[request.Policy.Name].start(r)
	t.Cleanup(r.client.CloseIdleConnections)
	return r
}

// in returns the rig for use in a subtest.
func (r rig) in(t *testing.T) *rig {
	r.T = t
	return &r
}

// together runs a subtest for each setting, all at once: they mostly wait, and
// t.Parallel would run only one for each core.
func together(t *testing.T, settings []string, test func(*testing.T, policy.Spec)) {
	var tests sync.WaitGroup
	for _, text := range settings {
		tests.Go(func() { t.Run(text, func(t *testing.T) { test(t, policy.MustParse(text)) }) })
	}
	tests.Wait()
}

var portsUsed atomic.Int32

// freeAddress stays below the ports that the kernel gives to outgoing
// connections, one of which could take it before the proxy does.
func freeAddress() string {
	for {
		address := fmt.Sprintf("127.0.0.1:%d", 20000+(os.Getpid()*1000+int(portsUsed.Add(1)))%12000)
		if listener, err := net.Listen("tcp", address); err == nil {
			_ = listener.Close()
			return address
		}
	}
}

func (r *rig) must(err error) {
	r.Helper()
	if err != nil {
		r.Fatal(err)
	}
}

func (r *rig) await(what string, done func() bool) {
	r.Helper()
	if !eventually(done) {
		r.Fatalf("waited in vain for %s", what)
	}
}

func (r *rig) write(name, content string) {
	r.must(os.MkdirAll(filepath.Dir(r.root+name), 0o755))
	r.must(os.WriteFile(r.root+name, []byte(content), 0o644))
}

// read returns nothing for a file that is not there yet.
func (r *rig) read(name string) string {
	content, _ := os.ReadFile(r.root + name)
	return string(content)
}

// run runs a command to its end, and returns what it printed.
func (r *rig) run(args ...string) string {
	r.Helper()
	output, err := exec.Command(args[0], args[1:]...).CombinedOutput()
	if err != nil {
		r.Fatalf("%s: %v\n%s", strings.Join(args, " "), err, output)
	}
	return string(output)
}

// spawn runs a server until the test ends.
func (r *rig) spawn(args ...string) {
	r.Helper()
	output, err := os.Create(filepath.Join(r.root, filepath.Base(args[0])+".out"))
	r.must(err)
	defer output.Close()
	cmd := exec.CommandContext(r.Context(), args[0], args[1:]...)
	cmd.Dir, cmd.Stdout, cmd.Stderr, cmd.WaitDelay = r.root, output, output, time.Minute
	cmd.Cancel = func() error { return cmd.Process.Signal(os.Interrupt) } // so that it stops its children
	r.must(cmd.Start())
	r.server = cmp.Or(r.server, cmd.Process)
	r.Cleanup(func() { _ = cmd.Wait() })
}

// wholeLog returns the log's path, once the proxy has written out all requests so far.
func (r *rig) wholeLog() string {
	log := drivers[r.Policy.Name].log
	r.ask("GET /the-end")
	r.await("the log", func() bool { return strings.Contains(r.read(log), "/the-end") })
	return r.root + log
}

// awaitOrigin waits until a request gets through the proxy to the origin.
func (r *rig) awaitOrigin() {
	r.Helper()
	r.await("the proxy to start", func() bool {
		response, err := r.get("/ready", "")
		return err == nil && response.Body.Close() == nil && response.StatusCode == http.StatusNotFound
	})
}
