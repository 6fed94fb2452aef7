// Package basis holds the Standard ML Basis Library, written in Standard ML.
//
// Its files may use forms that programs may not:
//
//	_prim "int.add" : int * int -> int
//
// is a primitive of the IR, or else "cast" between types that are one in the IR,
// or "resumable", which says whether the program has callcc.
//
//	_import "readFile" : _system * int -> string * string
//
// is a function of package host or of Go's library. It is taken to be pure unless
// its type mentions _system.
//
//	_overload + : 'a * 'a -> 'a as Int.+ and Word.+ and Real.+
//
// binds a name to whichever value has the type of its use, by default the first.
//
//	_overload 8 Word8
//
// extends the overloaded names, and constants, to a structure of 8-bit numbers.
// Any other name that starts with _ is private to the Basis.
//
// No declaration here may do more than allocate, since only those in use are
// compiled.
package basis

import (
	"embed"
	"go/token"
	"io/fs"
	"slices"
	"strings"

	"github.com/tilia-ir/tilia/examples/sml/internal/syntax"
)

// The names of the files sort in the order of their scopes. Those that start with
// 0 bind the top-level names; the others are read only if they are needed.
//
//go:embed *.sml
var files embed.FS

// For returns the tokens of each file that a program needs, in order.
func For(fset *token.FileSet, program [][]syntax.Token) ([][]syntax.Token, error) {
	mentioned := map[string]bool{}
	mention := func(tokens []syntax.Token) {
		for _, t := range tokens {
			if t.Kind == syntax.Ident {
				name, _, _ := strings.Cut(t.Text, ".")
				mentioned[name] = true
			}
		}
	}
	for _, tokens := range program {
		mention(tokens)
	}
	return read(fset, func(module string) bool { return mentioned[module] }, mention)
}

// All returns the tokens of every file, in order.
func All(fset *token.FileSet) ([][]syntax.Token, error) {
	return read(fset, func(string) bool { return true }, func([]syntax.Token) {})
}

// read goes from the last file to the first, so that found can add to what is wanted.
func read(fset *token.FileSet, wanted func(module string) bool, found func([]syntax.Token)) (all [][]syntax.Token, err error) {
	names, err := fs.Glob(files, "*.sml")
	if err != nil {
		return nil, err
	}
	for _, name := range slices.Backward(names) {
		text, err := files.ReadFile(name)
		if err != nil {
			return nil, err
		}
		if name[0] != '0' && !slices.ContainsFunc(modules(string(text)), wanted) {
			continue
		}
		tokens, err := syntax.Lex(fset, "basis/"+name, text, syntax.Basis)
		if err != nil {
			return nil, err
		}
		found(tokens)
		all = append(all, tokens)
	}
	slices.Reverse(all)
	return all, nil
}

// modules returns the modules that a file declares, each at the start of a line.
func modules(text string) (names []string) {
	for line := range strings.Lines(text) {
		if keyword, rest, _ := strings.Cut(line, " "); keyword == "structure" || keyword == "signature" || keyword == "functor" {
			name, _, _ := strings.Cut(rest, " ")
			names = append(names, name)
		}
	}
	return names
}
