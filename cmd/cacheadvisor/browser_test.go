//go:build e2e

package main

import (
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"
)

func TestHTMLReportInChromium(t *testing.T) {
	path, err := exec.LookPath("chromium")
	if err != nil {
		t.Fatal("install chromium:", err)
	}
	dir := t.TempDir()
	t.Chdir(dir)
	if err := os.WriteFile("report.html", []byte(adviseOn(t, hostileNames[0], "html")), 0o644); err != nil {
		t.Fatal(err)
	}
	options := append(slices.Clone(chromedp.DefaultExecAllocatorOptions[:]),
		chromedp.ExecPath(path),
		chromedp.DisableGPU,
		chromedp.WSURLReadTimeout(2*time.Minute),
		chromedp.Flag("disable-quic", true),
		chromedp.Flag("disable-component-update", true),
		chromedp.Flag("no-sandbox", os.Geteuid() == 0),
	)
	ctx, cancel := chromedp.NewExecAllocator(t.Context(), options...)
	defer cancel()

	url := "file://" + filepath.Join(dir, "report.html")
	var mutex sync.Mutex
	var complaints []any
	heard := false // of the page itself, to show that the listener works
	ctx, cancel = chromedp.NewContext(ctx, chromedp.WithListener(func(event any) {
		mutex.Lock()
		defer mutex.Unlock()
		switch event := event.(type) {
		case *network.EventRequestWillBeSent:
			if event.Request.URL == url {
				heard = true
			} else if !strings.HasPrefix(event.Request.URL, "data:") {
				complaints = append(complaints, event.Request.URL)
			}
		case *log.EventEntryAdded, *runtime.EventConsoleAPICalled, *runtime.EventExceptionThrown:
			complaints = append(complaints, event)
		}
	}))
	defer cancel()
	if err := chromedp.Do(ctx, chromedp.EmulateViewport(375, 700), chromedp.Navigate(url)); err != nil {
		t.Fatal(err)
	}
	type facts struct {
		Heading                   string
		Scripts, Charts, Overflow int
		// Cut counts the tables that have to be scrolled sideways.
		Cut int
	}
	page, err := chromedp.Run(ctx, chromedp.Evaluate[facts](`({
		Heading: document.querySelector("h1").textContent, Scripts: document.scripts.length,
		Charts: document.querySelectorAll("figure > svg").length,
		Cut: [...document.querySelectorAll(".scroll")].filter(t => t.scrollWidth > t.clientWidth).length,
		Overflow: document.documentElement.scrollWidth - 375})`))
	mutex.Lock()
	defer mutex.Unlock()
	isQuiet := heard && complaints == nil
	isInert := strings.HasSuffix(page.Heading, hostileNames[0]) && page.Scripts == 0
	isLaidOut := page.Charts == 8 && page.Overflow <= 0 && page.Cut == 0
	if err != nil || !isQuiet || !isInert || !isLaidOut {
		details, _ := json.Marshal(complaints)
		t.Errorf("%v: %+v, %s", err, page, details)
	}
}
