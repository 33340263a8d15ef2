//go:build ruleguard

// Package gorules holds the rules of style that no stock linter has. golangci-lint
// runs them through gocritic's ruleguard; testdata has a case of each.
package gorules

import "github.com/quasilyte/go-ruleguard/dsl"

// A pattern cannot say "any else", so these spell out an if with a statement and up to two more branches.
const (
	alone      = `if $init; $cond { $*_ }`
	withElse   = alone + ` else { $*_ }`
	withElseIf = alone + ` else if $*_ { $*_ }`
	withBoth   = withElseIf + ` else { $*_ }`
	withTwoIfs = withElseIf + ` else if $*_ { $*_ }`
)

// hiddenAssignment keeps work out of conditions, where a reader does not look
// for it. An if may still declare a value for one plain test of it, as in
// `if err := f(); err != nil` and `if v, ok := m[k]; ok`.
func hiddenAssignment(m dsl.Matcher) {
	m.Match(alone, withElse, withElseIf, withBoth, withTwoIfs).
		Where(m["$$"].Node.Parent().Is(`IfStmt`)).
		Report(`an else-if hides a statement; put it on a line of its own`)

	m.Match(alone, withElse, withElseIf, withBoth, withTwoIfs).
		Where(!m["init"].Text.Matches(`^\w+(, \w+)* := `)).
		Report(`a condition hides an assignment; put it on the line before`)

	m.Match(alone, withElse, withElseIf, withBoth, withTwoIfs).
		Where(m["cond"].Text.Matches(`&&|\|\|`)).
		Report(`a condition of several parts also declares; put the declaration on the line before`)

	m.Match(`switch $init; { $*_ }`, `switch $init; $_ { $*_ }`).
		Report(`a switch hides a statement; put it on the line before`)
}

func mapAsIf(m dsl.Matcher) {
	m.Match(`map[bool]$_{$*_}`).Report(`map[bool] stands for an if; write the if`)
}

func firstError(m dsl.Matcher) {
	m.Match(`cmp.Or($first, $*_)`).
		Where(m["first"].Type.Is(`error`)).
		Report(`cmp.Or hides which error wins; check each in turn`)
}
