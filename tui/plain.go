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
	p.say(`cacheadvisor. Press Enter for the answer in brackets, or type back, ? for help, or "I don't know".`)
	workload, advice, err := p.consult(f)
	if errors.Is(err, io.EOF) {
		return badinput.Errorf("the input ended before the last question; for a script, use `cacheadvisor advise`")
	} else if err != nil {
		return err
	}
	if err := advice.Report().Write(out, report.Text); err != nil {
		return err
	}
	exports := []export{reportExport(advice), answersExport(workload)}
	if advice.Config != nil {
		exports = slices.Insert(exports, 0, configExport(advice))
	}
	for _, e := range exports {
		err := p.offer(e, workload.Logs)
		if err != nil && !errors.Is(err, io.EOF) {
			return err
		}
	}
	return nil
}

// consult asks until the answers give advice.
func (p plain) consult(f *form) (*app.Workload, *report.Recommendation, error) {
	for from := 0; ; from = position(f.questions(), "cache") {
		if err := p.fill(f, from); err != nil {
			return nil, nil, err
		}
		p.say("Comparing policies...")
		var advice *report.Recommendation
		workload, err := f.log.load(p.ctx, f.source())
		if err == nil {
			advice, err = advise(p.ctx, workload, app.Question{}, f.assumptions())
		}
		if !badinput.Is(err) {
			return workload, advice, err
		}
		p.say("Sorry: " + err.Error())
	}
}

// fill asks the questions from the given one on.
func (p plain) fill(f *form, at int) (err error) {
	for err == nil && at < len(f.questions()) {
		switch {
		case f.mustReadBefore(at):
			at, err = p.readLog(f, at)
		case at == f.firstOptional():
			at, err = p.offerLastPage(f, at)
		default:
			at, err = p.ask(f, at)
		}
		// One answer can make an earlier one impossible, and a file can leave one out.
		if at == len(f.questions()) && f.firstWrong() >= 0 {
			at = f.firstWrong()
		}
	}
	return err
}

func (p plain) readLog(f *form, at int) (next int, err error) {
	p.say("Reading the log...")
	log, err := f.log.read(p.ctx, f.logSource())
	if err != nil && !badinput.Is(err) {
		return at, err
	}
	next, problem := f.takeLog(log, err, at)
	if problem != nil {
		p.say("Sorry: " + problem.Error())
	} else if log.workload != nil {
		p.say("= " + log.summary)
	}
	return next, nil
}

func (p plain) offerLastPage(f *form, at int) (next int, err error) {
	fmt.Fprintln(p.out)
	p.say(optionsTitle + " are optional. " + f.sizeNote() + " Give any of them?")
	reply, err := p.read("[y/N] > ")
	reply = strings.ToLower(reply)
	switch {
	case err != nil:
		return at, err
	case reply == "back":
		return at - 1, nil
	case !strings.HasPrefix(reply, "y"):
		return len(f.questions()), nil
	}
	for next = at; next == at && err == nil; {
		next, err = p.ask(f, at)
	}
	return next, err
}

// ask puts one question, and returns the one to put next.
func (p plain) ask(f *form, at int) (next int, err error) {
	q := f.questions()[at]
	fmt.Fprintln(p.out)
	p.say(q.prompt)
	p.say(q.help)
	for i, c := range q.choices {
		fmt.Fprintln(p.out, report.Wrap(fmt.Sprintf("  %d. ", i+1), c.label+": "+c.help, plainWidth))
	}
	current := cmp.Or(f.typed[q.name], f.fallback(q))
	text, err := p.read("[" + cmp.Or(current, q.whenEmpty) + "] > ")
	switch {
	case err != nil:
		return at, err
	case strings.EqualFold(text, "back"):
		return max(0, at-1), nil
	case text == "?":
		p.say(strings.Join(f.explanation(q), " "))
		return at, nil
	}
	text = cmp.Or(text, f.typed[q.name])
	if q.choices != nil {
		if isUnknown(text) {
			text = cmp.Or(q.choose(dontKnow), f.fallback(q))
		}
		text = q.choose(cmp.Or(text, current))
		if text == "" {
			p.say(fmt.Sprintf("Type a number from 1 to %d.", len(q.choices)))
			return at, nil
		}
	}
	meaning, problem := f.check(q, text)
	if problem == nil {
		problem = f.answer(q, text)
	}
	if problem != nil {
		p.say("Sorry: " + problem.Error())
		return at, nil //nolint:nilerr // it is asked again
	}
	p.say("= " + meaning)
	if q.name == fileName {
		return len(f.questions()), nil
	}
	return at + 1, nil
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
