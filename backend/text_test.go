package backend_test

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/tilia-ir/tilia/backend"
	"github.com/tilia-ir/tilia/ir"
)

// awkward lists texts that mean something to Go, to its tools or to XML.
var awkward = []string{
	"a\nvar escaped int", "a\rb", "*/ var escaped int /*", "/* a", "\n//go:linkname a b", "//go:embed a", "go:noinline", "\n//line a.go:1", "line a.go:1",
	"+build ignore", "a:0", "a:7", "a:1:0", "\ufeff", "a\x00", "\xff\xfe", "\u2028\u202e\uffff", "`\"\\", "%s%!", "</text></svg>", "]]>&",
}

const namesEverywhere = `
type list = Nil | Cons(int, list) | Other({label: int})
type colour = Red | Green
fun upto(n) = if n == 0 then Nil else Cons(n, upto(n - 1))
fun length(xs) = match xs with | Cons(_, rest) => 1 + length(rest) | Other(r) => r.label | Nil => 0 end
fun shade(c) = match c with | Red => 0 | Green => 1 end
do io.print(int.show(length(upto(3)) + shade(Green)) ^ TEXT)
do try raise exn.make(exn.tag(TEXT), ()) catch _ => () end
`

// spelt returns a program whose file, string and names are all the given text.
func spelt(t *testing.T, text, more string) *ir.Program {
	src := strings.NewReplacer("TEXT", strconv.Quote(text), "label", "`*/ //go:a`").Replace(namesEverywhere + more)
	p := lower(t, parse(t, text, src), full)
	for i, d := range p.Types {
		d.Name = text + strings.Repeat("x", i)
		for i, c := range d.Cons {
			c.Name = text + strings.Repeat("x", i)
		}
	}
	ir.Inspect(p.Body(), func(e ir.Expr) bool {
		for v := range ir.Binders(e) {
			v.Name = text
		}
		return true
	})
	return p
}

// outline returns what Go makes of src apart from spellings: the kind of each node,
// each directive, and the line that each function claims.
func outline(t *testing.T, src []byte) (parts []string) {
	fset := token.NewFileSet()
	file, err := parser.ParseFile(fset, "a.go", src, parser.ParseComments)
	if err != nil {
		t.Fatalf("%v in\n%s", err, src)
	}
	for n := range ast.Preorder(file) {
		switch n := n.(type) {
		case *ast.Comment:
			if directive, _, _ := strings.Cut(n.Text, " "); directive != "//" && !strings.HasPrefix(n.Text, "//\t") {
				parts = append(parts, directive)
			}
		case *ast.FuncDecl:
			if at := fset.Position(n.Pos()); at.Filename != "a.go" {
				parts = append(parts, fmt.Sprint("function at ", at.Line))
			}
		default:
			parts = append(parts, fmt.Sprintf("%T", n))
		}
	}
	return parts
}

func TestTextStaysText(t *testing.T) {
	t.Parallel()
	emitted := func(text, more string, opts backend.Options) []byte {
		src, err := backend.Emit(spelt(t, text, more), opts)
		if err != nil {
			t.Fatalf("%q: %v", text, err)
		}
		return src
	}
	const exports = `export Length = length export Shade = shade`
	library := backend.Options{Package: "p", Poison: true}
	want := outline(t, emitted("plain", exports, library))
	for _, text := range awkward {
		if src := emitted(text, exports, library); !slices.Equal(outline(t, src), want) {
			t.Errorf("%q changes the Go:\n%s", text, src)
		}
	}

	text, profile := strings.Join(awkward, "")+"<&:0", filepath.Join(t.TempDir(), "profile.svg")
	var out bytes.Buffer
	src := emitted(text, "", backend.Options{Profile: profile})
	if _, err := backend.Run(t.Context(), src, backend.RunOptions{Stdout: &out, Stderr: &out}); err != nil || out.String() != "4"+text {
		t.Fatalf("got %q, %v", &out, err)
	}
	var picture struct {
		Text []string `xml:"text"`
	}
	data, err := os.ReadFile(profile)
	if err == nil {
		err = xml.Unmarshal(data, &picture)
	}
	if err != nil || !slices.ContainsFunc(picture.Text, func(s string) bool { return strings.Contains(s, "</text></svg>]]>&") }) {
		t.Errorf("the profile says %q, %v", picture.Text, err)
	}
}
