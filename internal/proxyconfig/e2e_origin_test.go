//go:build e2e

package proxyconfig

import (
	"bytes"
	"crypto/ecdsa"
	"crypto/elliptic"
	cryptorand "crypto/rand"
	"crypto/tls"
	"crypto/x509"
	"crypto/x509/pkix"
	"fmt"
	"io"
	"math/rand/v2"
	"net"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"
)

// noise has a prime length, so no slice size lines up with its period.
var noise = func() []byte {
	data := make([]byte, 1_000_003)
	_, _ = rand.NewChaCha8([32]byte{}).Read(data)
	return data
}()

// A video is an endless file in which every offset has its own bytes.
type video int32

func (v video) from(offset int64) []byte { return noise[(int64(v)*7919+offset)%int64(len(noise)):] }

func (v video) ReadAt(p []byte, offset int64) (n int, _ error) {
	for n < len(p) {
		n += copy(p[n:], v.from(offset+int64(n)))
	}
	return n, nil
}

func (v video) path() string { return fmt.Sprintf("/videos/%d.mp4", v) }

// A verifier fails on the first bytes that are not the video's.
type verifier struct {
	video  video
	offset int64
}

func (v *verifier) Write(p []byte) (int, error) {
	for rest := p; len(rest) > 0; {
		want := v.video.from(v.offset)
		n := min(len(rest), len(want))
		if !bytes.Equal(rest[:n], want[:n]) {
			return 0, fmt.Errorf("wrong bytes from offset %d", v.offset)
		}
		rest, v.offset = rest[n:], v.offset+int64(n)
	}
	return len(p), nil
}

// A testOrigin serves videos with no Cache-Control, and counts their bytes.
type testOrigin struct {
	*httptest.Server
	*http.ServeMux
	sent, busy atomic.Int64
}

// newOrigin returns an origin on loopback that is not started yet.
func newOrigin(t *testing.T, sizes []int64) *testOrigin {
	o := &testOrigin{ServeMux: http.NewServeMux()}
	o.HandleFunc("/videos/", func(w http.ResponseWriter, r *http.Request) {
		var v video
		_, err := fmt.Sscanf(r.URL.Path, "/videos/%d.mp4", &v)
		if err != nil || int(v) >= len(sizes) {
			http.NotFound(w, r)
			return
		}
		o.busy.Add(1)
		defer o.busy.Add(-1)
		w.Header().Set("Content-Type", "video/mp4")
		w.Header().Set("ETag", fmt.Sprintf(`"%d"`, v))
		http.ServeContent(counted{w, &o.sent}, r, "", time.Unix(1e9, 0), io.NewSectionReader(v, 0, sizes[v]))
	})
	o.Server = httptest.NewUnstartedServer(o.ServeMux)
	t.Cleanup(o.Close)
	return o
}

// startOnTwoAddresses serves one port of 127.0.0.1 and 127.0.0.2.
func (o *testOrigin) startOnTwoAddresses(t *testing.T) (port string) {
	port = strings.TrimPrefix(freeAddress(), "127.0.0.1:")
	for _, address := range []string{"127.0.0.1:", "127.0.0.2:"} {
		listener, err := net.Listen("tcp", address+port)
		if err != nil {
			t.Fatal(err)
		}
		server := &httptest.Server{Listener: listener, Config: &http.Server{Handler: o.ServeMux}}
		server.Start()
		t.Cleanup(server.Close)
	}
	return port
}

// certificate is a self-signed one for localhost, which every rig trusts.
var certificate = sync.OnceValue(func() tls.Certificate {
	key, _ := ecdsa.GenerateKey(elliptic.P256(), cryptorand.Reader) // neither call fails with these arguments
	fields := &x509.Certificate{
		Subject: pkix.Name{CommonName: "localhost"}, DNSNames: []string{"localhost"},
		IsCA: true, BasicConstraintsValid: true,
		NotBefore: time.Now().Add(-time.Hour), NotAfter: time.Now().Add(24 * time.Hour),
	}
	signed, _ := x509.CreateCertificate(cryptorand.Reader, fields, fields, key.Public(), key)
	return tls.Certificate{Certificate: [][]byte{signed}, PrivateKey: key}
})

// total is the bytes sent, once the fetches that outlive their viewers have ended.
func (o *testOrigin) total(t *testing.T) int64 {
	t.Helper()
	if !eventually(func() bool { return o.busy.Load() == 0 }) {
		t.Fatal("a fetch from the origin never ended")
	}
	return o.sent.Load()
}

type counted struct {
	http.ResponseWriter
	sent *atomic.Int64
}

// Write counts first, so that no viewer holds bytes that are not counted yet.
func (c counted) Write(p []byte) (int, error) {
	c.sent.Add(int64(len(p)))
	return c.ResponseWriter.Write(p)
}

// eventually reports whether done came true within a minute.
func eventually(done func() bool) bool {
	start := time.Now()
	for !done() {
		if time.Since(start) > time.Minute {
			return false
		}
		time.Sleep(time.Millisecond + time.Since(start)/10)
	}
	return true
}
