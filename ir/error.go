package ir

import (
	"fmt"
	"go/token"
	"strings"
)

// An Error is a fault in a program.
type Error struct {
	Pos token.Position // invalid if the tree has none there
	Msg string         // without the position
}

// Error returns "file:line:col: message".
func (e *Error) Error() string {
	if !e.Pos.IsValid() {
		return e.Msg
	}
	return e.Pos.String() + ": " + e.Msg
}

// Errors is a list of faults. errors.As finds the first as an [*Error].
type Errors []*Error

// Error returns one line for each fault.
func (es Errors) Error() string {
	lines := make([]string, len(es))
	for i, e := range es {
		lines[i] = e.Error()
	}
	return strings.Join(lines, "\n")
}

// Unwrap returns the faults.
func (es Errors) Unwrap() []error {
	errs := make([]error, len(es))
	for i, e := range es {
		errs[i] = e
	}
	return errs
}

// Position resolves a position in p.
func (p *Program) Position(pos token.Pos) token.Position {
	if p == nil || p.Fset == nil {
		return token.Position{}
	}
	return p.Fset.Position(pos)
}

// Errorf returns a fault at a position in p.
func (p *Program) Errorf(pos token.Pos, format string, args ...any) *Error {
	return &Error{Pos: p.Position(pos), Msg: fmt.Sprintf(format, args...)}
}
