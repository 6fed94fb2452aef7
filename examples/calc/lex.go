package main

import (
	"bytes"
	"fmt"
	"go/token"
	"slices"
	"strings"
	"text/scanner"

	"github.com/tilia-ir/tilia/ir"
)

var keywords = []string{"def", "print", "if", "then", "else", "let", "in"}

// A lexer holds the current token. After the first fault it sees only the end of
// the file, so the parser runs out without checking for errors.
type lexer struct {
	scanner scanner.Scanner
	file    *token.File
	kind    rune
	text    string
	at      ir.Origin
	err     error
}

func newLexer(fset *token.FileSet, name string, src []byte) *lexer {
	l := &lexer{file: fset.AddFile(name, -1, len(src))}
	l.file.SetLinesForContent(src)
	l.scanner.Init(bytes.NewReader(src))
	l.scanner.Mode = scanner.ScanIdents | scanner.ScanInts | scanner.ScanComments | scanner.SkipComments
	l.scanner.Error = func(s *scanner.Scanner, msg string) { l.failf(l.file.Pos(s.Pos().Offset), "%s", msg) }
	l.next()
	return l
}

func (l *lexer) next() {
	l.kind = l.scanner.Scan()
	l.text, l.at = l.scanner.TokenText(), ir.Origin{Pos: l.file.Pos(l.scanner.Offset)}
	if strings.ContainsRune("<>=!", l.kind) && l.scanner.Peek() == '=' {
		l.text += string(l.scanner.Next())
	}
	if l.err != nil {
		l.kind, l.text = scanner.EOF, ""
	}
}

func (l *lexer) failf(pos token.Pos, format string, args ...any) {
	if l.err == nil {
		l.err = &ir.Error{Pos: l.file.Position(pos), Msg: fmt.Sprintf(format, args...)}
		l.kind, l.text = scanner.EOF, ""
	}
}

func (l *lexer) accept(text string) bool {
	ok := l.text == text
	if ok {
		l.next()
	}
	return ok
}

func (l *lexer) expect(text string) {
	if !l.accept(text) {
		l.failf(l.at.Pos, "expected %q", text)
	}
}

// name reads a name, and returns a new variable whose type is left to inference.
func (l *lexer) name(what string) *ir.Var {
	if l.kind != scanner.Ident || slices.Contains(keywords, l.text) {
		l.failf(l.at.Pos, "expected %s", what)
	}
	v := &ir.Var{Origin: l.at, Name: l.text}
	l.next()
	return v
}
