package api_test

import (
	"go/ast"
	"go/token"
	"go/types"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// A field may be explained in the comment of its type or of a field before it, if that
// names it. An embedded one is explained by its own type.
func TestEveryNameHasAComment(t *testing.T) {
	for _, p := range publicPackages(t) {
		commented, hasPackageComment := map[token.Pos]bool{}, false
		for _, file := range p.Syntax {
			hasPackageComment = hasPackageComment || file.Doc != nil
			for _, decl := range file.Decls {
				findComments(decl, commented)
			}
		}
		if len(p.Syntax) > 0 && !hasPackageComment {
			t.Errorf("package %s has no comment", p.PkgPath)
		}
		for n := range exported(p) {
			if v, ok := n.Object.(*types.Var); !commented[n.Pos()] && !(ok && v.Embedded()) {
				t.Errorf("%s: %s has no comment", fset.Position(n.Pos()), n)
			}
		}
	}
}

func findComments(decl ast.Decl, commented map[token.Pos]bool) {
	if f, ok := decl.(*ast.FuncDecl); ok {
		commented[f.Name.Pos()] = f.Doc != nil
		return
	}
	group := decl.(*ast.GenDecl)
	for _, spec := range group.Specs {
		switch spec := spec.(type) {
		case *ast.ValueSpec:
			for _, id := range spec.Names {
				commented[id.Pos()] = group.Doc != nil || spec.Doc != nil || spec.Comment != nil
			}
		case *ast.TypeSpec:
			above := group.Doc.Text() + spec.Doc.Text()
			commented[spec.Name.Pos()] = above != ""
			ast.Inspect(spec.Type, func(n ast.Node) bool {
				if field, ok := n.(*ast.Field); ok {
					own := field.Doc.Text() + field.Comment.Text()
					for _, id := range field.Names {
						commented[id.Pos()] = own != "" || regexp.MustCompile(`(?i)\b`+id.Name+`\b`).MatchString(above)
					}
					above += own
				}
				return true
			})
		}
	}
}

// Options that could be compared, or written without their fields' names, could never get
// another field without breaking some program.
func TestOptionsHaveRoomToGrow(t *testing.T) {
	for _, p := range publicPackages(t) {
		for n := range exported(p) {
			if s, ok := n.Type().Underlying().(*types.Struct); ok && n.owner == nil && strings.HasSuffix(n.Name(), "Options") {
				if types.Comparable(s) || !slices.ContainsFunc(slices.Collect(s.Fields()), func(f *types.Var) bool { return !f.Exported() }) {
					t.Errorf("%s needs the field _ [0]func()", n)
				}
			}
		}
	}
}
