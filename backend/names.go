package backend

import (
	"go/token"
	"go/types"
	"strconv"
	"strings"
	"unicode"
)

// A namer turns source names into Go identifiers. No name hides another that is
// in scope, whatever the order in which they are asked for.
type namer struct {
	globals   map[string]int // each name in use, and the last suffix tried on it
	locals    map[string]int // likewise, in the current top-level function
	everLocal map[string]bool
}

// reservedNames are the imports, and the names that Go or every program has a use for.
const reservedNames = "bits io math metrics weak os strconv strings init main " + stateName + " " + stateType

func newNamer() *namer {
	n := &namer{globals: map[string]int{}, locals: map[string]int{}, everLocal: map[string]bool{}}
	for _, name := range append(strings.Fields(reservedNames), types.Universe.Names()...) {
		n.globals[name] = 1
	}
	n.everLocal["a"], n.everLocal["b"], n.everLocal["c"] = true, true, true // the parameters of helpers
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
	s := unique(identifier(name), n.locals, func(s string) bool { return n.globals[s] > 0 })
	n.everLocal[s] = true
	return s
}

// unique adds to used a spelling of name that is neither there nor taken.
func unique(name string, used map[string]int, taken func(string) bool) string {
	s, stem := name, name
	if last := name[len(name)-1]; '0' <= last && last <= '9' {
		stem += "_"
	}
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

// commentSafe returns text that cannot end a line comment or upset the Go scanner.
func commentSafe(text string) string {
	return strings.Map(func(r rune) rune {
		if !unicode.IsPrint(r) {
			return '_'
		}
		return r
	}, text)
}
