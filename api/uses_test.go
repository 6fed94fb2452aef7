package api_test

import (
	"go/ast"
	"go/types"
	"slices"
	"strings"
	"testing"
)

// calledByOthers are the methods that packages fmt and errors call.
var calledByOthers = []string{"String", "Error", "Unwrap"}

// A type counts as used if one of its members is, and a method of an interface if a
// test or an example implements it.
func TestEveryNameIsUsedInATestOrExample(t *testing.T) {
	// The variants of a package with and without its tests have objects of their own.
	type place struct {
		file, name string
		line       int
	}
	placeOf := func(o types.Object) place {
		pos := fset.Position(o.Pos())
		return place{pos.Filename, o.Name(), pos.Line}
	}
	used, implemented := map[place]bool{}, map[string]bool{}
	for _, p := range allPackages(t) {
		counts := func(id *ast.Ident) bool {
			return id.IsExported() && (strings.HasPrefix(p.PkgPath, module+"examples") || strings.HasSuffix(fset.File(id.Pos()).Name(), "_test.go"))
		}
		for id, o := range p.TypesInfo.Uses {
			if counts(id) {
				used[placeOf(o)] = true
			}
		}
		for id, o := range p.TypesInfo.Defs {
			if f, ok := o.(*types.Func); ok && f.Signature().Recv() != nil && counts(id) {
				implemented[id.Name] = true
			}
		}
	}
	for _, p := range publicPackages(t) {
		names := slices.Collect(exported(p))
		for _, n := range names {
			if c, ok := n.Object.(*types.Const); ok {
				if enumeration, ok := c.Type().(*types.Named); ok {
					n.owner = enumeration.Obj()
				}
			}
			if n.owner != nil && used[placeOf(n)] {
				used[placeOf(n.owner)] = true
			}
		}
		for _, n := range names {
			v, isVar := n.Object.(*types.Var)
			switch {
			case used[placeOf(n)], isVar && v.Embedded():
			case !isVar && n.owner != nil && slices.Contains(calledByOthers, n.Name()):
			case n.owner != nil && types.IsInterface(n.owner.Type()) && implemented[n.Name()]:
			default:
				t.Errorf("%s is used in no test or example", n)
			}
		}
	}
}
