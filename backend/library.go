package backend

import (
	"fmt"
	"maps"
	"path"
	"slices"

	"github.com/dave/jennifer/jen"
)

// readLibrary indexes [Options.Library]. Its identifiers are marked as
// hand-written, so they keep their spelling.
func readLibrary(src []byte) (*supportIndex, error) {
	index := newSupportIndex()
	if src == nil {
		return index, nil
	}
	if err := index.read("library.go", src, handWrittenMark); err != nil {
		return nil, fmt.Errorf("the Go library does not parse: %w", err)
	}
	return index, nil
}

// libraryDecls returns the declarations of the library that the program reaches.
func (g *emitter) libraryDecls() []jen.Code {
	used := supportSet{}
	for _, name := range slices.Sorted(maps.Keys(g.names.foreign)) {
		used.addFrom(g.library, name)
	}
	for _, d := range g.library.inOrder {
		for _, piece := range d.pieces {
			if used[d] && piece.path != "" {
				g.importPackage(piece.path)
			}
		}
	}
	return used.decls(g.library)
}

// importPackage gives a package a name in the emitted file.
func (g *emitter) importPackage(importPath string) {
	if g.imports[importPath] == "" {
		alias := path.Base(importPath)
		if identifier(alias) == "err" { // jennifer would number it, unknown to the namer
			alias += "pkg"
		}
		g.imports[importPath] = g.names.global(alias)
	}
}
