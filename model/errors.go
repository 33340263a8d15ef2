package model

import "errors"

// ErrBadInput is in the chain of every error that the caller can mend by changing
// what they passed, or the file they named. Test for it with errors.Is. Any other
// error is a failure, such as a full disk or a cancelled context.
var ErrBadInput = errors.New("bad input")
