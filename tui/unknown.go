package tui

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"cacheadvisor/internal/trait"
)

// dontKnow is an answer to any question about the workload or the cache. The default
// then stands in, and the advice says so. For the cache's size, it asks for one to be chosen.
const dontKnow = "I don't know"

// assumedCache is the size where none is given and nothing can choose one.
const assumedCache = "10%"

var unknownChoice = choice{dontKnow, dontKnow, "the default is taken, and the advice says so"}

var waysNotToKnow = []string{"idontknow", "idonotknow", "dontknow", "idk", "unknown", "notsure", "noidea"}

// bareWords drops what differs between ways of typing the same words.
func bareWords(text string) string {
	return strings.Map(func(r rune) rune {
		if strings.ContainsRune(` '’".`, r) {
			return -1
		}
		return unicode.ToLower(r)
	}, text)
}

func isUnknown(text string) bool { return slices.Contains(waysNotToKnow, bareWords(text)) }

// beginsUnknown spares the user an error for each letter of "I don't know".
func beginsUnknown(text string) bool {
	begun := bareWords(text)
	continues := func(way string) bool { return strings.HasPrefix(way, begun) }
	return begun != "" && slices.ContainsFunc(waysNotToKnow, continues)
}

// known is what was typed for a question, or nothing if the user does not know.
func (f *form) known(name string) string {
	if isUnknown(f.typed[name]) {
		return ""
	}
	return f.typed[name]
}

func (f *form) isSizeOpen() bool {
	return isUnknown(f.typed["cache"]) || f.typed["cache"] == "" && f.preset().answers["cache"] == ""
}

func choosesSize(answers trait.Answers) bool {
	setup, _ := answers.Resolve() // each was checked
	return setup.Target != nil || setup.OriginPrice > 0 && setup.DiskPrice > 0
}

// sizeNote says what the last page's answers do to the cache's size.
func (f *form) sizeNote() string {
	switch {
	case f.known("disk-price") != "" && f.known("origin-price") == "":
		return "The disk's price needs the origin's too."
	case !f.isSizeOpen():
		return ""
	case choosesSize(f.before("")):
		return "The cache's size will be chosen for you."
	}
	return "Both prices, or a target, choose a size; otherwise it is " + assumedCache + " of the catalogue."
}

// An assumption is what was taken for an answer that the user did not know.
type assumption struct{ label, meaning string }

func (a assumption) sentence() string {
	return fmt.Sprintf("Not known, so assumed for %q: %s.", a.label, a.meaning)
}

func (f *form) assumptions() (assumed []assumption) {
	for _, q := range f.questions() {
		switch {
		case q.name == "cache" && f.isSizeOpen() && !choosesSize(f.before("")):
			meaning, _ := f.check(q, assumedCache) // always a valid size
			assumed = append(assumed, assumption{q.label, meaning})
		case q.name != "cache" && !q.optional && !q.isPath() && isUnknown(f.typed[q.name]):
			meaning, _ := f.check(q, "") // defaults fit the earlier answers
			assumed = append(assumed, assumption{q.label, meaning})
		}
	}
	return assumed
}
