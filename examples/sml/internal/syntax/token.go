// Package syntax defines the tokens and syntax trees of Standard ML, and its
// lexer. Most derived forms of the Definition's Appendix A have no node of their
// own: the parser rewrites them.
package syntax

import (
	"fmt"
	"go/token"

	"github.com/tilia-ir/tilia/ir"
)

// A Kind classifies tokens.
type Kind int

// The kinds of token.
const (
	EOF      Kind = iota
	Reserved      // a keyword or punctuation
	Ident         // alphanumeric or symbolic, and perhaps qualified
	TyVar
	Int
	Word
	Real
	Char
	String
)

// A Token is a word of the source.
type Token struct {
	Kind  Kind
	Pos   token.Pos
	Text  string   // as written
	Value ir.Const // of a constant; that of a character is an int
}

// String describes t for an error message.
func (t Token) String() string {
	switch t.Kind {
	case EOF:
		return "the end of the file"
	case String:
		return "a string"
	}
	return "`" + t.Text + "`"
}

// An Error is a fault in the source.
type Error struct {
	Pos token.Pos
	Msg string
}

func (e *Error) Error() string { return e.Msg }

// Failf abandons a phase with an [*Error]. The entry point of the phase must have
// deferred [Catch].
func Failf(pos token.Pos, format string, args ...any) {
	panic(&Error{Pos: pos, Msg: fmt.Sprintf(format, args...)})
}

// Catch, when deferred, stores the error of a call of [Failf].
func Catch(err *error) {
	switch r := recover().(type) {
	case nil:
	case *Error:
		*err = r
	default:
		panic(r)
	}
}
