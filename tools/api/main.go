// Api keeps the promise that the Go API only grows.
//
// It writes the API of the module's public packages as a list of facts, one a
// line, such as "model.Trace.Size field []int64". Adding a name adds lines,
// while removing or changing one loses a line. So the check is that every line
// of the released list is still there. From the module's root:
//
//	go run ./tools/api tools/api/released.txt     # check
//	go run ./tools/api > tools/api/released.txt   # at a release, once the check passes
package main

import (
	"errors"
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"slices"
	"strings"
)

func main() {
	if err := run(os.Args[1:]); err != nil {
		fmt.Fprintln(os.Stderr, "api:", err)
		os.Exit(1)
	}
}

func run(arguments []string) error {
	if len(arguments) > 1 {
		return errors.New("name one list to check against, or none to print the API")
	}
	packages, err := publicPackages()
	if err != nil {
		return err
	}
	current := describe(packages)
	if len(arguments) == 0 {
		_, err := fmt.Println(strings.Join(current, "\n"))
		return err
	}
	released, err := os.ReadFile(arguments[0])
	if err != nil {
		return err
	}
	return check(string(released), current)
}

// check fails if the current API lacks a line of the released one.
func check(released string, current []string) error {
	if strings.TrimSpace(released) == "" {
		return errors.New("the released list is empty")
	}
	var lost []string
	for line := range strings.Lines(released) {
		fact := strings.TrimSpace(line)
		if !slices.Contains(current, fact) {
			lost = append(lost, fact)
		}
	}
	if len(lost) > 0 {
		return fmt.Errorf("these were released, and are now gone or changed:\n\t%s", strings.Join(lost, "\n\t"))
	}
	return nil
}

// publicPackages compiles the packages that another module could import, and reads their types.
func publicPackages() ([]*types.Package, error) {
	const pathAndFile = `{{if ne .Name "main"}}{{.ImportPath}} {{.Export}}{{end}}`
	list := exec.Command("go", "list", "-export", "-f", pathAndFile, "./...")
	list.Stderr = os.Stderr
	out, err := list.Output()
	if err != nil {
		return nil, fmt.Errorf("go list: %w", err)
	}
	compiled := map[string]string{}
	for line := range strings.Lines(string(out)) {
		path, file, _ := strings.Cut(strings.TrimSpace(line), " ")
		compiled[path] = file
	}
	reader := importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) {
		return os.Open(compiled[path])
	})
	var packages []*types.Package
	for path := range compiled {
		if slices.Contains(strings.Split(path, "/"), "internal") {
			continue
		}
		p, err := reader.Import(path)
		if err != nil {
			return nil, err
		}
		packages = append(packages, p)
	}
	slices.SortFunc(packages, func(a, b *types.Package) int { return strings.Compare(a.Path(), b.Path()) })
	return packages, nil
}
