package ir

import (
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A namer spells the binders of one name space so that no two in a top-level
// binding clash, with each other or with a top-level name.
type namer struct {
	reserved      map[string]bool
	global, local map[string]int // each spelling in use, and the last suffix tried on it
}

func newNamer(reserved map[string]bool) *namer {
	return &namer{reserved: reserved, global: map[string]int{}, local: map[string]int{}}
}

// forgetLocals frees the spellings of the top-level binding just printed.
func (n *namer) forgetLocals() {
	if len(n.local) > 0 {
		n.local = map[string]int{}
	}
}

func (n *namer) taken(spelling string) bool {
	return n.reserved[spelling] || n.global[spelling] > 0 || n.local[spelling] > 0
}

func (n *namer) spell(name string, global bool) string {
	used := n.local
	if global {
		used = n.global
	}
	spelling := name
	for n.taken(spelling) {
		used[name] = max(used[name], n.global[name], 1) + 1
		spelling = name + "_" + strconv.Itoa(used[name])
	}
	used[spelling] = max(used[spelling], 1)
	return spelling
}

// reservedValues returns the names that would hide a primitive or a bool.
func reservedValues(declared []*Prim) map[string]bool {
	set := wordSet("closure true false")
	for _, p := range slices.Concat(prims, declared) {
		prefix, _, _ := strings.Cut(p.Name, ".")
		set[prefix] = true
	}
	return set
}

var reservedTypes = func() map[string]bool {
	set := map[string]bool{}
	for _, d := range predeclared {
		set[d.Name] = true
	}
	return set
}()

// writable returns the nearest name that can stand between backquotes.
func writable(name string) string {
	if name == "" {
		return "x"
	}
	return strings.Map(func(r rune) rune {
		if r == '`' || r == utf8.RuneError || !unicode.IsPrint(r) {
			return '_'
		}
		return r
	}, name)
}

// quoteName puts a writable name between backquotes if it needs them.
func quoteName(name string) string {
	if first, _ := utf8.DecodeRuneInString(name); isNameStart(first) && spanOf(name, isNamePart) == len(name) && !keywords[name] {
		return name
	}
	return "`" + name + "`"
}

// typeVarName returns the nearest name that can follow an apostrophe.
func typeVarName(name string) string {
	name = strings.TrimLeft(name, "'")
	if name == "" || spanOf(name, isNamePart) < len(name) {
		return "a"
	}
	return name
}
