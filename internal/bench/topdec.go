package main

import (
	"regexp"
	"strings"
)

var (
	// smlToken tells apart only what brackets a phrase or may hide a bracket.
	smlToken    = regexp.MustCompile(`^(?s:\(\*|"(?:[^"\\]|\\\s+\\|\\\^.|\\.)*"|[\w']+|.)`)
	declaration = regexp.MustCompile(`^(val|fun|type|datatype|abstype|exception|local|open|infix|infixr|nonfix|structure|signature|functor)$`)
)

// oneDeclaration rewrites a program as a sequence of declarations with no semicolon
// between them, which an interactive compiler must compile whole before it runs any.
// It also reports whether a module is declared, which cannot be done inside a function.
func oneDeclaration(text string) (_ string, modules bool) {
	var out strings.Builder
	depth, atStart := 0, true
	for text != "" {
		token := smlToken.FindString(text)
		if token == "(*" {
			token = text[:commentLength(text)]
		}
		text = text[len(token):]
		switch {
		case strings.HasPrefix(token, "(*") || strings.TrimSpace(token) == "":
		case token == ";" && depth == 0:
			token, atStart = " ", true
		case atStart:
			if atStart = false; !declaration.MatchString(token) {
				out.WriteString("val it = ")
			}
		}
		switch token {
		case "(", "[", "{", "let", "local", "struct", "sig", "abstype":
			depth++
		case ")", "]", "}", "end":
			depth--
		case "structure", "signature", "functor":
			modules = true
		}
		out.WriteString(token)
	}
	return out.String(), modules
}

// commentLength measures the comment that text starts with. Comments nest.
func commentLength(text string) int {
	depth := 0
	for i := 0; i+1 < len(text); i++ {
		switch text[i : i+2] {
		case "(*":
			depth, i = depth+1, i+1
		case "*)":
			if depth, i = depth-1, i+1; depth == 0 {
				return i + 1
			}
		}
	}
	return len(text)
}
