// Package basis holds the Standard ML Basis Library, written in Standard ML.
//
// Its files may use two forms that programs may not. The expression
//
//	_prim "int.add" : int * int -> int
//
// is a primitive of the IR, and the declaration
//
//	_overload + : 'a * 'a -> 'a as Int.+ and Word.+ and Real.+
//
// binds a name to whichever value has the type of its use, by default the first.
// No declaration here may have an effect, since only those in use are compiled.
package basis

import (
	"embed"
	"io/fs"
)

//go:embed *.sml
var files embed.FS

// Files returns the source files, whose names sort in the order of their scopes.
func Files() fs.FS { return files }
