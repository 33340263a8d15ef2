package main

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"strings"
	"testing"
)

const released = `package p
const Limit = 3
type inner struct{ Deep int }
type Box struct { inner; Size int; Each func(n int) }
type Key struct{ ID int }
type Reader interface{ Read() }
func (b Box) Area() int { return 0 }
func (b *Box) Grow() {}
func Open(name string, more ...Key) *Box { return nil }
`

func factsOf(t *testing.T, source string) []string {
	t.Helper()
	files := token.NewFileSet()
	file, err := parser.ParseFile(files, "p.go", source, 0)
	if err != nil {
		t.Fatal(err)
	}
	p, err := new(types.Config).Check("p", files, []*ast.File{file}, nil)
	if err != nil {
		t.Fatal(err)
	}
	return describe([]*types.Package{p})
}

func TestOnlyLossesFail(t *testing.T) {
	before := strings.Join(factsOf(t, released), "\n")
	for _, c := range []struct{ name, old, new, lost string }{
		{"a new function", "const", "func New() {}\nconst", ""},
		{"a new field", "Size int", "Size, Weight int", ""},
		{"a renamed parameter", "(name string", "(path string", ""},
		{"a renamed parameter of a field", "func(n int)", "func(count int)", ""},
		{"a type moved behind an alias", "type Key struct", "type Key = key\ntype key struct", ""},
		{"a method moved to the value", "(b *Box)", "(b Box)", ""},
		{"a removed function", "func Open", "func open", "p.Open"},
		{"a changed parameter", "name string", "name []byte", "p.Open"},
		{"a list for a variadic parameter", "...Key", "[]Key", "p.Open"},
		{"a changed constant", "= 3", "= 4", "p.Limit"},
		{"a changed field", "Size int", "Size int64", "p.Box.Size"},
		{"a removed promoted field", "Deep", "deep", "p.Box.Deep"},
		{"a field moved to an embedded type", "}\ntype Box struct { inner; Size int;",
			"; Size int }\ntype Box struct { inner;", "p.Box{Size"},
		{"a method moved to the pointer", "(b Box)", "(b *Box)", "p.Box.Area"},
		{"a type that no longer compares", "ID int", "ID int; tags []int", "p.Key is comparable"},
		{"a larger interface", "Read()", "Read(); Close()", "p.Reader"},
	} {
		t.Run(c.name, func(t *testing.T) {
			if !strings.Contains(released, c.old) {
				t.Fatalf("the source has no %q", c.old)
			}
			err := check(before, factsOf(t, strings.Replace(released, c.old, c.new, 1)))
			switch {
			case c.lost == "" && err != nil:
				t.Error(err)
			case c.lost != "" && (err == nil || !strings.Contains(err.Error(), c.lost)):
				t.Errorf("got %v, want the loss of %s", err, c.lost)
			}
		})
	}
}

func TestAnEmptyListFails(t *testing.T) {
	if check("", factsOf(t, released)) == nil {
		t.Error("an empty list would let every loss through")
	}
}
