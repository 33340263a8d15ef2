// Package termguard stops Bubble Tea from asking the terminal for its background
// colour while the program starts, which stalls every command for 5 s on a
// terminal that does not answer. It imports only os, so Go initialises it before
// Bubble Tea, which then sees a dumb terminal and asks nothing.
package termguard

import "os"

var term, termWasSet = os.LookupEnv("TERM")

func init() { _ = os.Setenv("TERM", "dumb") } // fails only for an invalid name

// Restore puts TERM back. Call it first in main.
func Restore() {
	if termWasSet {
		_ = os.Setenv("TERM", term)
	} else {
		_ = os.Unsetenv("TERM")
	}
}
