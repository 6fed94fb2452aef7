package backend

import (
	"embed"
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"path"
	"strconv"
	"sync"

	"github.com/dave/jennifer/jen"
)

//go:embed internal/support/budget.go internal/support/exception.go internal/support/foreign.go
//go:embed internal/support/output.go internal/support/region.go internal/support/value.go
//go:embed internal/support/collect.go internal/support/pace.go internal/support/profile.go
var supportFiles embed.FS

// A supportDecl is a declaration of package support. A type and its methods are
// several, with one name.
type supportDecl struct {
	mentions []string
	pieces   []supportPiece
}

// A supportPiece is some text and then, unless path is empty, an imported name.
type supportPiece struct{ text, path, name string }

type supportIndex struct {
	inOrder []*supportDecl
	byName  map[string][]*supportDecl
}

func newSupportIndex() *supportIndex { return &supportIndex{byName: map[string][]*supportDecl{}} }

// supportCode reads the embedded files, which cannot fail since they compile.
var supportCode = sync.OnceValue(func() *supportIndex {
	index := newSupportIndex()
	names, _ := fs.Glob(supportFiles, "internal/support/*.go")
	for _, name := range names {
		src, _ := supportFiles.ReadFile(name)
		_ = index.read(name, src, "")
	}
	return index
})

// read adds the declarations of a Go file, with mark before each identifier.
func (index *supportIndex) read(name string, src []byte, mark string) error {
	file, err := parser.ParseFile(token.NewFileSet(), name, src, parser.ParseComments|parser.SkipObjectResolution)
	if err != nil {
		return err
	}
	for _, decl := range file.Decls {
		if defines, start := declared(decl); len(defines) > 0 {
			d := splitDecl(file, src, decl, start, mark)
			index.inOrder = append(index.inOrder, d)
			for _, name := range defines {
				index.byName[name] = append(index.byName[name], d)
			}
		}
	}
	return nil
}

// declared returns the names that decl defines or adds a method to, and where it
// starts with its comment.
func declared(decl ast.Decl) (names []string, start token.Pos) {
	var doc *ast.CommentGroup
	switch decl := decl.(type) {
	case *ast.FuncDecl:
		doc, names = decl.Doc, []string{decl.Name.Name}
		if decl.Recv != nil {
			for n := range ast.Preorder(decl.Recv.List[0].Type) {
				if id, ok := n.(*ast.Ident); ok {
					names[0] = id.Name
					break
				}
			}
		}
	case *ast.GenDecl:
		doc = decl.Doc
		for _, spec := range decl.Specs {
			switch spec := spec.(type) {
			case *ast.TypeSpec:
				names = append(names, spec.Name.Name)
			case *ast.ValueSpec:
				for _, id := range spec.Names {
					names = append(names, id.Name)
				}
			}
		}
	}
	if doc != nil {
		return names, doc.Pos()
	}
	return names, decl.Pos()
}

// splitDecl cuts the text of decl at each imported name, so that jennifer learns
// of the import.
func splitDecl(file *ast.File, src []byte, decl ast.Decl, start token.Pos, mark string) *supportDecl {
	imports := map[string]string{}
	for _, spec := range file.Imports {
		importPath, _ := strconv.Unquote(spec.Path.Value)
		if spec.Name != nil {
			imports[spec.Name.Name] = importPath
		} else {
			imports[path.Base(importPath)] = importPath
		}
	}
	text := func(from, to token.Pos) string { return string(src[from-file.FileStart : to-file.FileStart]) }
	d := &supportDecl{}
	for n := range ast.Preorder(decl) {
		switch n := n.(type) {
		case *ast.Ident:
			d.mentions = append(d.mentions, n.Name)
			if mark != "" && n.Name != "_" && n.Pos() >= start {
				d.pieces, start = append(d.pieces, supportPiece{text: text(start, n.Pos()) + mark + n.Name}), n.End()
			}
		case *ast.SelectorExpr:
			if pkg, ok := n.X.(*ast.Ident); ok && imports[pkg.Name] != "" {
				d.pieces = append(d.pieces, supportPiece{text(start, n.Pos()), imports[pkg.Name], n.Sel.Name})
				start = n.End()
			}
		}
	}
	d.pieces = append(d.pieces, supportPiece{text: text(start, decl.End())})
	return d
}

// A supportSet holds the declarations that a program needs.
type supportSet map[*supportDecl]bool

func (s supportSet) add(name string) { s.addFrom(supportCode(), name) }

func (s supportSet) addFrom(from *supportIndex, name string) {
	for _, d := range from.byName[name] {
		if !s[d] {
			s[d] = true
			for _, other := range d.mentions {
				s.addFrom(from, other)
			}
		}
	}
}

func (s supportSet) decls(from *supportIndex) (decls []jen.Code) {
	for _, d := range from.inOrder {
		if s[d] {
			code := jen.Null()
			for _, piece := range d.pieces {
				if code.Op(piece.text); piece.path != "" {
					code.Qual(piece.path, piece.name)
				}
			}
			decls = append(decls, code)
		}
	}
	return decls
}

// use returns the name of a support declaration, and has it copied in.
func (g *emitter) use(name string, typeArgs ...jen.Code) *jen.Statement {
	g.support.add(name)
	if len(typeArgs) > 0 {
		return jen.Id(name).Types(typeArgs...)
	}
	return jen.Id(name)
}
