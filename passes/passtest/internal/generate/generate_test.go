package generate

import (
	"context"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/ir/eval"
	"github.com/tilia-ir/tilia/passes"
)

func program(t *testing.T, seed uint64) *ir.Program {
	t.Helper()
	p, err := Program(seed)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// nodeKinds reads the kinds of node off the source of package ir, so that a new
// one fails the test until it is generated.
func nodeKinds(t *testing.T) (kinds []string) {
	paths, err := filepath.Glob("../../../../ir/*.go")
	if err != nil {
		t.Fatal(err)
	}
	for _, path := range paths {
		file, err := parser.ParseFile(token.NewFileSet(), path, nil, 0)
		if err != nil {
			t.Fatal(err)
		}
		for _, decl := range file.Decls {
			if f, ok := decl.(*ast.FuncDecl); ok && (f.Name.Name == "isExpr" || f.Name.Name == "isBinding") {
				kinds = append(kinds, "*ir."+f.Recv.List[0].Type.(*ast.StarExpr).X.(*ast.Ident).Name)
			}
		}
	}
	if len(kinds) == 0 {
		t.Fatal("found no kinds of node")
	}
	return kinds
}

func TestReach(t *testing.T) {
	const programs = 250
	seen, placed, polymorphic, lines := map[string]bool{}, 0, 0, 0
	for seed := range uint64(programs) {
		p := program(t, seed)
		if err := ir.Check(p); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		generic := false
		ir.Inspect(p.Body(), func(e ir.Expr) bool {
			seen[fmt.Sprintf("%T", e)] = true
			switch e := e.(type) {
			case *ir.Op:
				seen[e.Prim.Name], seen[e.Prim.Go] = true, true
			case *ir.Ident:
				seen[e.Var.Name], generic = true, generic || len(e.TypeArgs) > 0
			case *ir.Block:
				for _, b := range e.Bindings {
					seen[fmt.Sprintf("%T", b)] = true
				}
			}
			return true
		})
		if passes.Placed.Holds(p) {
			placed++
		}
		if generic {
			polymorphic++
		}
		lines += strings.Count(output(p), "\n")
	}
	want := append(nodeKinds(t), strings.Fields("with copy_into escape member map_tree func import export host.number")...)
	want = slices.AppendSeq(want, maps.Keys(Funcs()))
	for _, prim := range ir.Prims() {
		if prim != ir.RefLocal && !prim.IsRefcount() { // only frames makes these, for cells that no callback shares
			want = append(want, prim.Name)
		}
	}
	for _, name := range want {
		if !seen[name] {
			t.Errorf("no program has %s", name)
		}
	}
	if placed > programs/5 || polymorphic < programs*3/4 || lines < programs*25 {
		t.Errorf("of %d programs, %d have regions and %d are polymorphic; they print %d lines", programs, placed, polymorphic, lines)
	}
}

func output(p *ir.Program) string {
	var out strings.Builder
	_, err := eval.Run(context.Background(), p, eval.Options{Stdout: &out, Stderr: &out, Funcs: Funcs(), MaxSteps: 2 * MaxSteps})
	return fmt.Sprint(out.String(), err)
}

func TestSeedDecides(t *testing.T) {
	for seed := range uint64(10) {
		text := ir.Print(program(t, seed))
		if text != ir.Print(program(t, seed)) || text == ir.Print(program(t, seed+1)) {
			t.Errorf("seed %d does not give one program of its own", seed)
		}
	}
}

func TestErase(t *testing.T) {
	for seed := range uint64(30) {
		p := program(t, seed)
		before := ir.Print(p)
		erased, err := Erase(p)
		if err != nil {
			t.Fatal(err)
		}
		if ir.IsTyped(erased) || output(erased) != output(p) {
			t.Errorf("seed %d: the erased program is still typed, or prints something else", seed)
		}
		if ir.Print(p) != before {
			t.Errorf("seed %d: erasing changes the original", seed)
		}
	}
}
