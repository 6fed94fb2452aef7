package backend

import (
	"go/scanner"
	"go/token"
	"go/types"
	"strings"
)

// Emitted code may share its package with hand-written code, so all its own
// package-level names get a prefix. That is done last, to the text, and to every
// identifier so spelt: no two spellings become one, so no name changes its meaning.

const defaultPrefix = "til_"

// handWrittenMark starts a name that is not the backend's own, until the prefixes
// are added. No other identifier starts with it, but the blank one.
const handWrittenMark = "_"

func isPrefix(prefix string) bool {
	return token.IsIdentifier(prefix) && identifier(prefix)+"_" == prefix
}

// handWritten returns what to emit for a name that hand-written code declares.
func (n *namer) handWritten(name string) string {
	n.foreign[name] = true
	return handWrittenMark + name
}

// respell returns the final spelling of an identifier.
func (n *namer) respell(name, prefix string) string {
	switch {
	case name == "_", name == "init", name == "main", token.IsExported(name), types.Universe.Lookup(name) != nil:
		return name
	case strings.HasPrefix(name, handWrittenMark):
		return name[len(handWrittenMark):]
	case n.globals[name] > 0 && name != stateName, n.foreign[name], strings.HasPrefix(name, prefix):
		return prefix + name
	}
	return name
}

func (n *namer) addPrefix(src []byte, prefix string) (out []byte) {
	var s scanner.Scanner
	file := token.NewFileSet().AddFile("", -1, len(src))
	s.Init(file, src, nil, 0)
	copied := 0
	for last := token.ILLEGAL; last != token.EOF; {
		pos, tok, name := s.Scan()
		if tok == token.IDENT && last != token.PACKAGE {
			out = append(append(out, src[copied:file.Offset(pos)]...), n.respell(name, prefix)...)
			copied = file.Offset(pos) + len(name)
		}
		last = tok
	}
	return append(out, src[copied:]...)
}
