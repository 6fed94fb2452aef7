package backend

import (
	"go/token"
	"go/types"
	"maps"
	"path"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A namer turns source names into Go identifiers. No name hides another that is
// in scope, whatever the order in which they are asked for.
type namer struct {
	globals   map[string]int // each name in use, and the last suffix tried on it
	locals    map[string]int // likewise, in the current top-level function
	everLocal map[string]bool
	runs      map[suffixed]int // for the first of a run of globals, the suffix after it
	foreign   map[string]bool  // the names of hand-written code that the program uses
}

type suffixed struct {
	stem   string
	suffix int
}

// reservedNames are those that Go or every program has a use for.
func reservedNames() []string {
	own := []string{"init", "main", "stdout", "stderr", stateName, stateType, newStateName, sharedType, topName, runName}
	return slices.Concat(own, slices.Collect(maps.Values(ownImports())), types.Universe.Names())
}

// ownImports returns the name of each package that the backend may import, by path.
func ownImports() map[string]string {
	names := map[string]string{"io": "io", "math": "math", "os": "os", "strconv": "strconv", "strings": "strings"}
	for _, d := range supportCode().inOrder {
		for _, piece := range d.pieces {
			if piece.path != "" {
				names[piece.path] = path.Base(piece.path)
			}
		}
	}
	return names
}

func newNamer() *namer {
	n := &namer{globals: map[string]int{}, locals: map[string]int{}, everLocal: map[string]bool{}, runs: map[suffixed]int{}, foreign: map[string]bool{}}
	for _, name := range reservedNames() {
		n.globals[name] = 1
	}
	for _, name := range []string{"a", "b", "c", "e", "s"} { // the variables of helpers
		n.everLocal[name] = true
	}
	for name := range supportCode().byName {
		n.globals[name] = 1
	}
	return n
}

func (n *namer) startFunction() { n.locals = map[string]int{} }

func (n *namer) global(name string) string {
	return unique(identifier(name), n.globals, func(s string) bool { return n.everLocal[s] })
}

func (n *namer) local(name string) string {
	name = identifier(name)
	s := name
	for n.locals[s] > 0 || n.globals[s] > 0 || token.IsKeyword(s) {
		stem := stemOf(name)
		n.locals[name], s = n.pastGlobals(stem, max(n.locals[name], 1)+1)
	}
	n.locals[s], n.everLocal[s] = 1, true
	return s
}

// pastGlobals returns the first suffix from first on that makes no global of stem, and the
// name that it makes. Every function starts again from 2, so it notes the runs that it passes.
func (n *namer) pastGlobals(stem string, first int) (suffix int, name string) {
	for suffix = first; ; suffix = max(suffix+1, n.runs[suffixed{stem, suffix}]) {
		if name = stem + strconv.Itoa(suffix); n.globals[name] == 0 {
			if suffix > first {
				n.runs[suffixed{stem, first}] = suffix
			}
			return suffix, name
		}
	}
}

// stemOf returns name in a form that can take a number.
func stemOf(name string) string {
	if last := name[len(name)-1]; '0' <= last && last <= '9' {
		return name + "_"
	}
	return name
}

// unique adds to used a spelling of name that is neither there nor taken.
func unique(name string, used map[string]int, taken func(string) bool) string {
	s, stem := name, stemOf(name)
	for used[s] > 0 || taken(s) || token.IsKeyword(s) {
		used[name] = max(used[name], 1) + 1
		s = stem + strconv.Itoa(used[name])
	}
	used[s] = 1
	return s
}

// identifier returns the unexported Go identifier nearest to name.
func identifier(name string) string {
	name = strings.Trim(strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return r
		}
		return '_'
	}, name), "_")
	if name == "" {
		return "x"
	}
	runes := []rune(name)
	runes = runes[:min(len(runes), 64)]
	if runes[0] = unicode.ToLower(runes[0]); unicode.IsDigit(runes[0]) || unicode.IsUpper(runes[0]) {
		return "x" + string(runes)
	}
	return string(runes)
}

// exportedName returns name in camel case with a capital first, or else fallback
// if it has no letter or digit.
func exportedName(name, fallback string) string {
	var s string
	for word := range strings.FieldsFuncSeq(name, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }) {
		first, size := utf8.DecodeRuneInString(word)
		s += string(unicode.ToUpper(first)) + word[size:]
	}
	switch {
	case s == "":
		return fallback
	case !token.IsExported(s):
		return "X" + s
	}
	return s
}

// commentSafe returns text that cannot end a line comment or upset the Go scanner.
func commentSafe(text string) string {
	return strings.Map(func(r rune) rune {
		if !unicode.IsPrint(r) {
			return '_'
		}
		return r
	}, text)
}
