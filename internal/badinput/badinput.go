// Package badinput marks errors that the user can fix by changing what they
// typed or the file they named. The command exits with 2 for these and with 1
// for all others.
package badinput

import (
	"errors"
	"fmt"
	"strings"

	"github.com/agnivade/levenshtein"

	"cacheadvisor/model"
)

type inputError struct{ error }

func (e inputError) Unwrap() error { return e.error }

func (inputError) Is(target error) bool { return target == model.ErrBadInput }

// Errorf is fmt.Errorf for bad input. The message names the cause and the way out.
func Errorf(format string, args ...any) error {
	return inputError{fmt.Errorf(format, args...)}
}

// Is reports whether bad input caused err.
func Is(err error) bool { return errors.Is(err, model.ErrBadInput) }

// DidYouMean returns ` (did you mean "x"?)` for the choice nearest to a
// misspelt word, or nothing when none is near.
func DidYouMean(word string, choices []string) string {
	best, nearest := "", len(word)/3+2
	for _, choice := range choices {
		distance := levenshtein.ComputeDistance(strings.ToLower(word), choice)
		if distance == 2 && sameLetters(word, choice) {
			distance = 0 // two swapped letters are the likeliest slip
		}
		winsTie := distance == nearest && best != "" && sameLetters(word, choice)
		if distance < nearest || winsTie {
			best, nearest = choice, distance
		}
	}
	if best == "" {
		return ""
	}
	return fmt.Sprintf(" (did you mean %q?)", best)
}

// sameLetters spots swapped letters, which edit distance counts twice.
func sameLetters(a, b string) bool {
	return len(a) == len(b) && strings.Trim(a, b) == "" && strings.Trim(b, a) == ""
}
