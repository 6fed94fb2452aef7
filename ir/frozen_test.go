package ir_test

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/tilia-ir/tilia/internal/irtest"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/ir/eval"
	"github.com/tilia-ir/tilia/passes"
	"github.com/tilia-ir/tilia/passes/passtest"
	"github.com/tilia-ir/tilia/passes/standard"
	"golang.org/x/tools/txtar"
)

// frozenSets has the SHA-256 of the SHA256SUMS of each folder in testdata/frozen. An
// entry never changes: files for a new construct go in a new folder.
var frozenSets = map[string]string{
	"v1": "79845eb3b29a1e034062ac7afb87bcb248182ce311b6f939b10286b260aa1251",
}

func frozenFiles(t *testing.T, pattern string) []string {
	t.Helper()
	paths, _ := filepath.Glob(filepath.Join("testdata", "frozen", pattern))
	if len(paths) == 0 {
		t.Fatalf("no frozen file matches %s", pattern)
	}
	return paths
}

func TestFrozenFilesAreUnedited(t *testing.T) {
	sum := func(text string) string { return fmt.Sprintf("%x", sha256.Sum256([]byte(text))) }
	found := map[string]string{}
	for _, list := range frozenFiles(t, "*/SHA256SUMS") {
		set, sums := filepath.Base(filepath.Dir(list)), ""
		for _, path := range frozenFiles(t, set+"/[a-z]*.*") {
			sums += sum(irtest.ReadFile(t, path)) + "  " + filepath.Base(path) + "\n"
		}
		if diff := cmp.Diff(irtest.ReadFile(t, list), sums); diff != "" {
			t.Errorf("the files of %s have changed; restore them (-listed +found):\n%s", set, diff)
		}
		found[set] = sum(irtest.ReadFile(t, list))
	}
	if diff := cmp.Diff(frozenSets, found); diff != "" {
		t.Errorf("the lists of checksums have changed (-want +found):\n%s", diff)
	}
}

func TestFrozenFilesKeepTheirMeaning(t *testing.T) {
	for _, path := range frozenFiles(t, "*/*.til") {
		t.Run(filepath.Base(path), func(t *testing.T) {
			want := map[string]string{}
			for _, section := range txtar.Parse([]byte(irtest.ReadFile(t, strings.TrimSuffix(path, "til")+"want"))).Files {
				want[section.Name] = string(section.Data)
			}
			p := parse(t, irtest.ReadFile(t, path))
			if err := ir.CheckUntyped(p); err != nil {
				t.Fatal(err)
			}
			roundTrip(t, p)
			if diff := cmp.Diff(want["marks"], marks(p)); diff != "" {
				t.Errorf("marks (-want +got):\n%s", diff)
			}
			// The interpreter checks the types of a program that has them.
			inferred, err := standard.Pipeline()[:1].Run(t.Context(), p)
			if err != nil {
				t.Fatal(err)
			}
			if err := ir.Check(inferred.Program); err != nil {
				t.Fatal(err)
			}
			stdout, stderr := outputOf(t, inferred.Program)
			if diff := cmp.Diff([]string{want["stdout"], want["stderr"]}, []string{stdout, stderr}); diff != "" {
				t.Errorf("output (-want +got):\n%s", diff)
			}
		})
	}
}

// outputOf returns what p prints, in whole lines.
func outputOf(t *testing.T, p *ir.Program) (stdout, stderr string) {
	var out, errs bytes.Buffer
	_, err := eval.Run(t.Context(), p, eval.Options{Stdout: &out, Stderr: &errs, Funcs: frozenFuncs(), MaxSteps: 1_000_000})
	if uncaught, ok := errors.AsType[*eval.Uncaught](err); ok {
		errs.WriteString("uncaught exception " + uncaught.Name)
	} else if err != nil {
		t.Fatal(err)
	}
	lines := func(text string) string {
		if text == "" {
			return ""
		}
		return strings.TrimSuffix(text, "\n") + "\n"
	}
	return lines(out.String()), lines(errs.String())
}

func frozenFuncs() map[string]any {
	return map[string]any{
		"strings.ToUpper": strings.ToUpper, "strings.EqualFold": strings.EqualFold, "strings.TrimSpace": strings.TrimSpace,
		"strings.NewReader": strings.NewReader, "(*strings.Reader).Len": (*strings.Reader).Len, "strconv.Atoi": strconv.Atoi,
		"describe":      func(size struct{ W, H int }) string { return fmt.Sprintf("%+v\n", size) },
		"symbol.intern": func(name string) *string { return &name },
		"symbol.name":   func(symbol *string) string { return *symbol },
		"gcd": func(a, b int) int {
			for b != 0 {
				a, b = b, a%b
			}
			return a
		},
		"NewQueue":      func() *[]any { return new([]any) },
		"(*Queue).Push": func(q *[]any, x any) { *q = append(*q, x) },
		"(*Queue).Pop": func(q *[]any) (x any, err error) {
			if len(*q) == 0 {
				return nil, errors.New("Subscript")
			}
			x, *q = (*q)[0], (*q)[1:]
			return x, nil
		},
	}
}

// marks lists, by line, what p says that its output cannot show. It does not go
// through the printer, which could share a mistake with the parser.
func marks(p *ir.Program) string {
	var lines []string
	mark := func(at ir.Origin, holds bool, words ...any) {
		if holds {
			lines = append(lines, fmt.Sprintf("%3d: %s", p.Position(at.Pos).Line, fmt.Sprintln(words...)))
		}
	}
	laws := func(at ir.Origin, laws ir.Laws, unit ir.Const) {
		mark(at, laws&ir.Associative != 0, "associative")
		mark(at, laws&ir.Commutative != 0, "commutative")
		mark(at, unit != ir.Const{}, "unit", unit)
	}
	mark(ir.Origin{}, p.Resumable, "resumable")
	for _, d := range p.Types {
		mark(d.Origin, d.IsOpaque(), "opaque", d.Name, strconv.Quote(d.Go))
	}
	for _, d := range p.Prims {
		mark(d.Origin, true, "primitive", d.Name, strconv.Quote(d.Go))
		for word, effect := range map[string]ir.Effects{"reads": ir.Reads, "writes": ir.Writes, "creates": ir.Creates, "guarded": ir.Guarded} {
			mark(d.Origin, d.Effects&effect != 0, word)
		}
		for i, tag := range d.Raises {
			mark(d.Origin, true, "exception", i, tag.Name)
		}
		laws(d.Origin, d.Laws, d.Unit)
	}
	for _, b := range p.Bindings {
		if val, ok := b.(*ir.Val); ok && val.Var != nil {
			if record, ok := val.Var.Type.(*ir.TupleType); ok && len(record.Labels) > 1 {
				mark(val.Origin, true, "first field", record.Labels[p.FieldOrders.Of(record)[0]])
			}
		}
	}
	ir.Inspect(p.Body(), func(e ir.Expr) bool {
		switch e := e.(type) {
		case *ir.Lambda:
			mark(e.Origin, e.Conv.Heap, "heap")
			mark(e.Origin, e.Conv.Raises, "raises")
			mark(e.Origin, e.Conv.Bounce != 0, "trampoline", e.Conv.Bounce)
			if traits := e.Traits; traits != nil {
				if laws(e.Origin, traits.Laws, traits.Unit); traits.UnitCon != nil {
					mark(e.Origin, true, "unit", traits.UnitCon.Name)
				}
				mark(e.Origin, traits.Adds != "", "adds", traits.Adds)
				mark(e.Origin, traits.Multiplies != "", "multiplies", traits.Multiplies)
				mark(e.Origin, traits.Force != "", "forces", traits.Force)
				mark(e.Origin, len(traits.Forbid) > 0, "forbids", traits.Forbid)
			}
		case *ir.Call:
			mark(e.Origin, e.MustTail, "tail")
			mark(e.Origin, e.Bounce, "bounce")
		case *ir.Try:
			mark(e.Origin, e.Direct, "direct")
		case *ir.Construct:
			mark(e.Origin, e.At != nil, e.Con.Name, "in a region")
		case *ir.Extend:
			mark(e.Origin, e.At != nil, e.Con.Name, "in a region")
		case *ir.Op:
			mark(e.Origin, e.Prim.IsExport(), "export", e.Prim.Go)
		}
		return true
	})
	slices.Sort(lines)
	return strings.Join(lines, "")
}

// TestFrozenGoldenFilesOpen runs on copies, which -update must leave as they are.
func TestFrozenGoldenFilesOpen(t *testing.T) {
	look := passes.Pass{Name: "look", Run: func(u *passes.Unit) (*ir.Program, error) {
		if len(u.Program.Types) > 0 {
			return nil, u.Program.Errorf(u.Program.Types[0].Pos, "no types, please")
		}
		u.Remarkf(u.Program.Bindings[0].Source().Pos, "the first binding")
		return u.Program, nil
	}}
	for _, path := range frozenFiles(t, "*/*.txtar") {
		copied := filepath.Join(t.TempDir(), filepath.Base(path))
		if err := os.WriteFile(copied, []byte(irtest.ReadFile(t, path)), 0o666); err != nil {
			t.Fatal(err)
		}
		if passtest.Golden(t, copied, look); irtest.ReadFile(t, copied) != irtest.ReadFile(t, path) {
			t.Errorf("%s no longer passes as it is", path)
		}
	}
}
