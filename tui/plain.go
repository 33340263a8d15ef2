package tui

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"cacheadvisor/internal/app"
	"cacheadvisor/internal/badinput"
	"cacheadvisor/internal/report"
)

// plain asks line by line, for terminals that cannot move the cursor.
type plain struct {
	ctx   context.Context
	lines *bufio.Scanner
	out   io.Writer
}

const plainWidth = 79

func (p plain) say(text string) { fmt.Fprintln(p.out, report.Wrap("", text, plainWidth)) }

func (p plain) read(prompt string) (string, error) {
	fmt.Fprint(p.out, report.Printable(prompt))
	scanned := make(chan bool, 1)
	go func() { scanned <- p.lines.Scan() }()
	select {
	case <-p.ctx.Done():
		return "", p.ctx.Err()
	case more := <-scanned:
		if !more {
			return "", io.EOF
		}
		return strings.TrimSpace(p.lines.Text()), nil
	}
}

func runPlain(ctx context.Context, in io.Reader, out io.Writer) error {
	p, f := plain{ctx, bufio.NewScanner(in), out}, newForm()
	p.say("cacheadvisor. Press Enter for the answer in brackets, or type back.")
	var workload *app.Workload
	for from := 0; workload == nil; from = 1 {
		err := p.fill(f, from)
		if errors.Is(err, io.EOF) {
			return badinput.Errorf("the input ended before the last question; for a script, use `cacheadvisor advise`")
		} else if err != nil {
			return err
		}
		workload, err = f.source().Load(ctx)
		if badinput.Is(err) {
			p.say(err.Error())
		} else if err != nil {
			return err
		}
	}
	p.say("Comparing policies...")
	advice, err := workload.Advise(ctx, app.Question{})
	if err != nil {
		return err
	}
	if err := advice.Report().Write(out, report.Text); err != nil {
		return err
	}
	for _, e := range []export{reportExport(advice), answersExport(workload)} {
		err := p.offer(e, workload.Logs)
		if err != nil && !errors.Is(err, io.EOF) {
			return err
		}
	}
	return nil
}

func (p plain) fill(f *form, at int) error {
	for at < len(f.questions()) {
		q := f.questions()[at]
		fmt.Fprintln(p.out)
		p.say(q.prompt)
		p.say(q.help)
		for i, c := range q.choices {
			fmt.Fprintln(p.out, report.Wrap(fmt.Sprintf("  %d. ", i+1), c.label+": "+c.help, plainWidth))
		}
		current := cmp.Or(f.typed[q.name], f.fallback(q))
		text, err := p.read("[" + current + "] > ")
		if err != nil {
			return err
		}
		if strings.EqualFold(text, "back") {
			at = max(0, at-1)
			continue
		}
		text = cmp.Or(text, f.typed[q.name])
		if q.choices != nil {
			text = q.choose(cmp.Or(text, current))
			if text == "" {
				p.say(fmt.Sprintf("Type a number from 1 to %d.", len(q.choices)))
				continue
			}
		}
		meaning, err := f.check(q, text)
		if err == nil {
			err = f.answer(q, text)
		}
		if err != nil {
			p.say("Sorry: " + err.Error())
			continue
		}
		p.say("= " + meaning)
		at++
	}
	return nil
}

// choose returns the value of the choice with this number, value or label, if any.
func (q question) choose(text string) string {
	matches := func(name string) bool { return strings.EqualFold(name, text) }
	for i, c := range q.choices {
		if slices.ContainsFunc([]string{strconv.Itoa(i + 1), c.value, c.label}, matches) {
			return c.value
		}
	}
	return ""
}

func (p plain) offer(e export, logs []string) error {
	fmt.Fprintln(p.out)
	p.say(e.prompt + " " + e.help)
	for {
		path, err := p.read("[none] > ")
		path = expand(path)
		if path == "" || err != nil {
			return err
		}
		write, exists, err := e.prepare(path, logs)
		if err == nil && exists {
			reply, err := p.read(path + " exists. Overwrite it? [y/N] ")
			if err != nil {
				return err
			}
			if !strings.HasPrefix(strings.ToLower(reply), "y") {
				continue
			}
		}
		if err == nil {
			err = write()
		}
		if err == nil {
			p.say("Wrote " + path)
			return nil
		}
		p.say("Sorry: " + err.Error())
	}
}
