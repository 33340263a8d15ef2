// Package cases has a line for each way to break the rules, marked "refused", and the idioms that they allow.
package cases

import "cmp"

func refused(n int, f func() int, first, second error) error {
	if n = f(); n > 0 { // refused
		f()
	}
	if n++; n > 0 { // refused
		f()
	} else {
		return nil
	}
	if f(); n > 0 { // refused
		f()
	}
	if m := f(); m > 0 && n > 0 { // refused
		f()
	}
	if m := f(); m > 0 || n > 0 { // refused
		f()
	} else if n > 1 {
		return nil
	}
	if n > 0 {
		f()
	} else if m := f(); m > 0 { // refused
		return nil
	}
	if m := f(); m > 0 {
		f()
	} else if k := f(); k > 0 { // refused
		return nil
	} else {
		f()
	}
	switch m := f(); { // refused
	case m > 0:
	}
	switch n = f(); n { // refused
	case 0:
	}
	_ = map[bool]int{true: 1}[n > 0] // refused
	return cmp.Or(first, second)     // refused
}

func allowed(n int, f func() error, m map[int]int) int {
	if err := f(); err != nil {
		return 0
	}
	if v, ok := m[n]; ok {
		return v
	} else if n > 0 && n < 9 {
		return 1
	}
	switch {
	case n > 0:
	}
	switch n {
	case 0:
	}
	return cmp.Or(n, 1)
}
