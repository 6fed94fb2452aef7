package main

import (
	"bytes"
	"fmt"
	"go/token"
	"slices"
	"text/scanner"

	"github.com/tilia-ir/tilia/ir"
)

var (
	keywords = []string{"and", "else", "false", "fn", "if", "in", "let", "print", "rec", "run", "stop", "tau", "then", "true"}
	digraphs = []string{"==", "!=", "<=", ">=", "=>", "++"}
)

// A lexeme has a kind of package scanner, or 0 for a keyword or a symbol.
type lexeme struct {
	at
	kind rune
	text string
}

// A lexer holds the tokens of a file. After the first fault it sees only the end of
// the file, so the parser runs out without checking for errors.
type lexer struct {
	file   *token.File
	tokens []lexeme
	next   int
	err    error
}

func newLexer(fset *token.FileSet, name string, src []byte) *lexer {
	l := &lexer{file: fset.AddFile(name, -1, len(src))}
	l.file.SetLinesForContent(src)
	var s scanner.Scanner
	s.Init(bytes.NewReader(src))
	s.Mode = scanner.ScanIdents | scanner.ScanInts | scanner.ScanStrings | scanner.ScanComments | scanner.SkipComments
	s.Error = func(s *scanner.Scanner, msg string) {
		if msg != "invalid UTF-8 encoding" && msg != "invalid character NUL" { // a comment may hold any byte
			l.failf(at(l.file.Pos(s.Pos().Offset)), "%s", msg)
		}
	}
	for kind := s.Scan(); kind != scanner.EOF && l.err == nil; kind = s.Scan() {
		t := lexeme{at(l.file.Pos(s.Offset)), kind, s.TokenText()}
		if i, err := ir.CheckEncoding(t.text); err != nil {
			l.failf(at(l.file.Pos(s.Offset+i)), "%v", err)
		}
		if slices.Contains(digraphs, t.text+string(s.Peek())) {
			t.text += string(s.Next())
		}
		if kind >= 0 || slices.Contains(keywords, t.text) {
			t.kind = 0
		}
		l.tokens = append(l.tokens, t)
	}
	return l
}

// peek returns the token that is so far ahead.
func (l *lexer) peek(ahead int) lexeme {
	if l.err == nil && l.next+ahead < len(l.tokens) {
		return l.tokens[l.next+ahead]
	}
	return lexeme{at: at(l.file.Pos(l.file.Size())), kind: scanner.EOF}
}

func (l *lexer) here() at { return l.peek(0).at }

func (l *lexer) failf(pos at, format string, args ...any) {
	if l.err == nil {
		l.err = &ir.Error{Pos: l.file.Position(token.Pos(pos)), Msg: fmt.Sprintf(format, args...)}
	}
}

func (l *lexer) expected(what string) {
	found := "the end of the file"
	if t := l.peek(0); t.kind != scanner.EOF {
		found = fmt.Sprintf("%q", t.text)
	}
	l.failf(l.here(), "expected %s, found %s", what, found)
}

func (l *lexer) accept(text string) bool {
	ok := l.peek(0).text == text
	if ok {
		l.next++
	}
	return ok
}

func (l *lexer) expect(text string) {
	if !l.accept(text) {
		l.expected(fmt.Sprintf("%q", text))
	}
}

func (l *lexer) atName() bool { return l.peek(0).kind == scanner.Ident }

func (l *lexer) name(what string) *binder {
	t := l.peek(0)
	if !l.atName() {
		l.expected(what)
	}
	l.next++
	return &binder{at: t.at, name: t.text}
}
