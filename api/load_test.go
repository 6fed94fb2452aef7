// Package api_test holds the public API to its listing, and to the rule that every
// name in it has a comment and a use. docs/compatibility.md says what is promised.
package api_test

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"iter"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"golang.org/x/tools/go/packages"
)

const module = "github.com/tilia-ir/tilia/"

var fset = token.NewFileSet()

// load checks types from source, which is quicker than compiling every test. Only the
// bodies of tests and examples matter, and the errors that come of dropping others do not.
var load = sync.OnceValues(func() ([]*packages.Package, error) {
	root, err := filepath.Abs("..")
	if err != nil {
		return nil, err
	}
	parse := func(fset *token.FileSet, path string, src []byte) (*ast.File, error) {
		file, err := parser.ParseFile(fset, path, src, parser.ParseComments|parser.SkipObjectResolution)
		if err == nil && !strings.HasSuffix(path, "_test.go") && !strings.HasPrefix(path, filepath.Join(root, "examples")) {
			for _, decl := range file.Decls {
				if f, ok := decl.(*ast.FuncDecl); ok {
					f.Body = nil
				}
			}
		}
		return file, err
	}
	env := append(os.Environ(), "CGO_ENABLED=0")
	return packages.Load(&packages.Config{Mode: packages.LoadAllSyntax, Fset: fset, Dir: root, Env: env, Tests: true, ParseFile: parse}, "./...")
})

// allPackages returns the module's packages, and their variants with tests.
func allPackages(t *testing.T) []*packages.Package {
	t.Helper()
	pkgs, err := load()
	if err != nil {
		t.Fatal(err)
	}
	return pkgs
}

// publicPackages returns those that another module can import.
func publicPackages(t *testing.T) []*packages.Package {
	t.Helper()
	return slices.DeleteFunc(slices.Clone(allPackages(t)), func(p *packages.Package) bool {
		return p.ID != p.PkgPath || p.Name == "main" || slices.Contains(strings.Split(p.PkgPath, "/"), "internal")
	})
}

// A name is an exported declaration, or an exported field or method of its owner.
type name struct {
	types.Object
	owner *types.TypeName
}

func (n name) String() string {
	if n.owner != nil {
		return n.Pkg().Name() + "." + n.owner.Name() + "." + n.Name()
	}
	return n.Pkg().Name() + "." + n.Name()
}

// exported yields the names that p declares, each type before its members.
func exported(p *packages.Package) iter.Seq[name] {
	return func(yield func(name) bool) {
		scope := p.Types.Scope()
		for _, s := range scope.Names() {
			if !token.IsExported(s) {
				continue
			}
			if !yield(name{Object: scope.Lookup(s)}) {
				return
			}
			owner, _ := scope.Lookup(s).(*types.TypeName)
			for _, member := range members(owner) {
				if member.Exported() && !yield(name{member, owner}) {
					return
				}
			}
		}
	}
}

func members(owner *types.TypeName) (list []types.Object) {
	if owner == nil || owner.IsAlias() {
		return nil
	}
	for m := range owner.Type().(*types.Named).Methods() {
		list = append(list, m)
	}
	switch t := owner.Type().Underlying().(type) {
	case *types.Struct:
		for f := range t.Fields() {
			list = append(list, f)
		}
	case *types.Interface:
		for m := range t.Methods() {
			list = append(list, m)
		}
	}
	return list
}
