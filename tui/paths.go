package tui

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/charmbracelet/bubbles/textinput"

	"cacheadvisor/internal/report"
	"cacheadvisor/internal/trait"
)

func checkInput(name, path string) (string, error) {
	info, err := os.Stat(expand(path))
	switch {
	case path == "":
		return "", errors.New("type a path")
	case err != nil:
		return "", fmt.Errorf("%s: %w", path, errors.Unwrap(err))
	case !info.IsDir() && !info.Mode().IsRegular():
		return "", fmt.Errorf("%s is not a file", path)
	case name == fileName:
		_, err = trait.LoadAnswers(expand(path))
	}
	return path, err
}

// expand does what a shell would with a path that was typed or dropped on the terminal.
func expand(path string) string {
	path = strings.Trim(strings.TrimSpace(path), `'"`)
	home, err := os.UserHomeDir()
	if err == nil && strings.HasPrefix(path, "~/") {
		return filepath.Join(home, path[2:])
	}
	return path
}

// completePath extends a path as far as the names in its folder agree, and lists them if they are several.
func completePath(typed string) (completed string, names []string) {
	folder, start := filepath.Split(typed)
	entries, _ := os.ReadDir(cmp.Or(expand(folder), ".")) // a folder that cannot be read offers nothing
	for _, entry := range entries {
		name := entry.Name()
		isHidden := start == "" && strings.HasPrefix(name, ".")
		if isHidden || !strings.HasPrefix(name, start) || report.Printable(name) != name {
			continue
		}
		info, err := os.Stat(expand(folder + name)) // follows links
		if err == nil && info.IsDir() {
			name += string(filepath.Separator)
		}
		names = append(names, name)
	}
	if len(names) == 0 {
		return typed, nil
	}
	shared := []rune(names[0])
	for _, name := range names {
		for !strings.HasPrefix(name, string(shared)) {
			shared = shared[:len(shared)-1]
		}
	}
	if len(names) == 1 {
		names = nil
	}
	return folder + string(shared), names
}

// completeInput completes the path in an input, and says what could follow.
func completeInput(input *textinput.Model) (offer string) {
	const mostNames = 12
	completed, names := completePath(input.Value())
	input.SetValue(completed)
	input.CursorEnd()
	if len(names) > mostNames {
		return fmt.Sprintf("%s and %d more", strings.Join(names[:mostNames], ", "), len(names)-mostNames)
	}
	return strings.Join(names, ", ")
}
