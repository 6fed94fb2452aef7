package ir

import (
	"go/ast"
	goparser "go/parser"
	"go/token"
	"maps"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"unicode"
)

// A census is a set of constructs, each a sort and a name, as in "keyword let".
type census map[string]bool

func (c census) add(sort string, names ...string) {
	for _, name := range names {
		c[sort+" "+name] = true
	}
}

// TestFrozenSetIsComplete fails when the language has a construct that no frozen file uses.
func TestFrozenSetIsComplete(t *testing.T) {
	language, used := census{}, census{}
	language.addSource(t)
	language.addTables()
	language.addSpellings()
	paths, _ := filepath.Glob("testdata/frozen/*/*.til")
	for _, path := range paths {
		src, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		p, err := Parse(nil, path, src)
		if err != nil {
			t.Fatal(err)
		}
		used.addTokens(lex(string(src)))
		(&treeCensus{language, used, map[uintptr]bool{}}).visit(reflect.ValueOf(p))
	}
	// These have no text.
	used.add("field", "Origin.Tag", "Prim.Distributes")
	used.add("primitive", failedCheck.Name)
	for _, construct := range slices.Sorted(maps.Keys(language)) {
		if !used[construct] {
			t.Errorf("no frozen file has the %s", construct)
		}
	}
	// A sort that addSource has stopped finding shows as things used that the language lacks.
	for _, construct := range slices.Sorted(maps.Keys(used)) {
		if sort, _, _ := strings.Cut(construct, " "); !language[construct] && slices.Contains([]string{"node", "kind", "form", "attribute"}, sort) {
			t.Errorf("the %s is used, but was not found in the package's source", construct)
		}
	}
}

func TestKeywordsAreFinal(t *testing.T) {
	final := wordSet(`_ and at bounce box callcc catch delay do effect else end export extend fn force fun handle if import in inf
		join jump let letregion match nan perform prim raise ready resume then throw try type unbox use val with`)
	if !maps.Equal(keywords, final) {
		t.Error("the keywords have changed, but a stored file may use any other word as a name")
	}
}

// addSource adds what only the package's source lists: the kinds of node and type, the
// forms of primitive, the primitives outside the table, and the attributes.
func (c census) addSource(t *testing.T) {
	paths, _ := filepath.Glob("*.go")
	for _, path := range paths {
		if strings.HasSuffix(path, "_test.go") {
			continue
		}
		file, err := goparser.ParseFile(token.NewFileSet(), path, nil, goparser.SkipObjectResolution)
		if err != nil {
			t.Fatal(err)
		}
		for n := range ast.Preorder(file) {
			switch n := n.(type) {
			case *ast.FuncDecl:
				if n.Recv != nil && slices.Contains([]string{"isExpr", "isBinding", "isType"}, n.Name.Name) {
					c.add("node", lastName(n.Recv.List[0].Type))
				}
			case *ast.GenDecl:
				c.addEnumeration(n)
			case *ast.CallExpr:
				if len(n.Args) == 0 {
					continue
				}
				sorts := map[string]string{"attribute": "attribute", "prim": "primitive", "control": "primitive", "thunk": "primitive", "modal": "primitive"}
				if literal, ok := n.Args[0].(*ast.BasicLit); ok && sorts[lastName(n.Fun)] != "" {
					c.add(sorts[lastName(n.Fun)], strings.Trim(literal.Value, `"`))
				}
			}
		}
	}
}

// addEnumeration adds the constants of Kind and primForm, by number.
func (c census) addEnumeration(d *ast.GenDecl) {
	if d.Tok != token.CONST {
		return
	}
	if sort := map[string]string{"Kind": "kind", "primForm": "form"}[lastName(d.Specs[0].(*ast.ValueSpec).Type)]; sort != "" {
		for i := range d.Specs {
			c.add(sort, strconv.Itoa(i))
		}
	}
}

func lastName(e ast.Expr) string {
	switch e := e.(type) {
	case *ast.Ident:
		return e.Name
	case *ast.StarExpr:
		return lastName(e.X)
	case *ast.SelectorExpr:
		return e.Sel.Name
	}
	return ""
}

func (c census) addTables() {
	c.add("token", symbols...)
	c.add("token", slices.Collect(maps.Keys(keywords))...)
	delete(c, "token resume") // reserved, and part of no construct
	c.add("attribute", slices.Concat(effectWords, lawWords)...)
	c.add("primitive", slices.Collect(maps.Keys(primsByName))...)
	c.add("spelling", slices.Collect(maps.Keys(modalByName))...)
	for _, d := range predeclared {
		c.add("type", d.Name)
	}
	for kind := tokSymbol; kind < tokError; kind++ {
		c.add("token kind", strconv.Itoa(int(kind)))
	}
}

// addSpellings finds the forms of numbers and escapes by trying them on the parser.
func (c census) addSpellings() {
	isLiteral := func(text string) bool {
		p, err := Parse(nil, "", []byte("do "+text))
		return err == nil && len(p.Bindings) == 1 && len(lex(text)) == 2
	}
	for r := ' ' + 1; r < unicode.MaxASCII; r++ {
		for _, start := range []string{"0", "1", "0w", "0x1", "1.1", "1e", "1E", "1.1e", "1.1E"} {
			if text := start + string(r) + "1"; isLiteral(text) {
				c.add("number", numberShape(text))
			}
		}
		if isLiteral(`"\` + string(r) + `00000000"`) {
			c.add("escape", string(r))
		}
	}
}

var hexDigits, decimalDigits = regexp.MustCompile(`x[[:xdigit:]]+`), regexp.MustCompile(`[0-9]+`)

func numberShape(text string) string {
	return decimalDigits.ReplaceAllString(hexDigits.ReplaceAllString(text, "x0"), "0")
}

var escapePattern = regexp.MustCompile(`\\.`)

func (c census) addTokens(tokens []lexeme) {
	for i, t := range tokens[:len(tokens)-1] {
		c.add("token kind", strconv.Itoa(int(t.kind)))
		switch next := tokens[i+1]; {
		case t.kind == tokNumber:
			c.add("number", numberShape(t.text))
		case t.kind == tokString:
			for _, escape := range escapePattern.FindAllString(t.text, -1) {
				c.add("escape", escape[1:])
			}
		case next.text == ".":
			c.add("spelling", t.text+"."+tokens[i+2].text)
		case next.text == "(":
			c.add("spelling", t.text)
		}
		if t.kind == tokSymbol {
			if c.add("token", t.text); t.text == "@" {
				c.add("attribute", tokens[i+1].text)
			}
		}
	}
}

// A treeCensus adds the exported fields of each struct that it meets to the language, and
// those that are set to what is used.
type treeCensus struct {
	language, used census
	seen           map[uintptr]bool
}

func (c *treeCensus) visit(v reflect.Value) {
	switch v.Kind() {
	case reflect.Slice:
		for i := range v.Len() {
			c.visit(v.Index(i))
		}
	case reflect.Interface:
		if !v.IsNil() {
			c.used.add("node", v.Elem().Type().Elem().Name())
			c.visit(v.Elem())
		}
		if v.Type() == reflect.TypeFor[Type]() {
			t, _ := v.Interface().(Type)
			c.used.add("kind", strconv.Itoa(int(KindOf(t))))
		}
	case reflect.Pointer:
		if !v.IsNil() && !c.seen[v.Pointer()] {
			if c.seen[v.Pointer()] = true; c.note(v.Interface()) {
				c.visit(v.Elem())
			}
		}
	case reflect.Struct:
		for field, value := range v.Fields() {
			if name := v.Type().Name() + "." + field.Name; field.IsExported() {
				if c.language.add("field", name); !value.IsZero() {
					c.used.add("field", name)
				}
				c.visit(value)
			}
		}
	}
}

// note reports whether what x points to was read from the text.
func (c *treeCensus) note(x any) bool {
	switch x := x.(type) {
	case *token.FileSet:
		return false
	case *TypeDecl:
		if slices.Contains(predeclared, x) {
			c.used.add("type", x.Name)
			return false
		}
	case *Prim:
		if c.used.add("form", strconv.Itoa(int(x.form))); x.form != declaredPrim {
			c.used.add("primitive", x.Name)
			return false
		}
	}
	return true
}
