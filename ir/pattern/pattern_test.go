package pattern_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/ir/pattern"
)

var (
	yes = pattern.Con{Con: ir.True}
	no  = pattern.Con{Con: ir.False}
)

func number(n int) pattern.Pattern { return pattern.Const{Value: ir.IntConst(int64(n))} }

func row(body int, ps ...pattern.Pattern) pattern.Row {
	return pattern.Row{Patterns: ps, Body: ir.IntLit(int64(body))}
}

// A matrix is rows over bools, each giving the constant that some columns must be.
type matrix struct {
	columns int
	rows    []map[int]bool
}

// pairs has a row for each two columns side by side, and then for each two that
// are far apart, so that no order of tests suits all.
func pairs(n int) matrix {
	m := matrix{columns: 2 * n}
	for i := range n {
		m.rows = append(m.rows, map[int]bool{2 * i: true, 2*i + 1: true})
	}
	for i := range n {
		m.rows = append(m.rows, map[int]bool{i: false, 2*n - 1 - i: true})
	}
	return m
}

// diagonal has a tree that doubles with each row unless subtrees are shared.
func diagonal(n int) matrix {
	m := pairs(n)
	m.rows = m.rows[:n]
	return m
}

// pigeons says that n+1 pigeons do not fit in n holes. It is exhaustive, but every
// tree that shows it is exponential.
func pigeons(n int) matrix {
	m := matrix{columns: (n + 1) * n}
	for p := range n + 1 {
		nowhere := map[int]bool{}
		for h := range n {
			nowhere[p*n+h] = false
			for q := range p {
				m.rows = append(m.rows, map[int]bool{p*n + h: true, q*n + h: true})
			}
		}
		m.rows = append(m.rows, nowhere)
	}
	return m
}

func TestExponentialMatrices(t *testing.T) {
	for name, m := range map[string]matrix{
		"diagonal": diagonal(200), "pairs": pairs(12), "many pairs": pairs(60), "pigeons": pigeons(5), "many pigeons": pigeons(12),
	} {
		t.Run(name, func(t *testing.T) {
			params := make([]*ir.Var, m.columns)
			for i := range params {
				params[i] = ir.NewVar("x", ir.Bool)
			}
			match, tests := pattern.Match{Scrutinees: ir.Uses(params), Fail: ir.IntLit(-1)}, 0
			for i, r := range m.rows {
				ps := slices.Repeat([]pattern.Pattern{pattern.Any{}}, m.columns)
				for column, b := range r {
					ps[column] = map[bool]pattern.Pattern{true: yes, false: no}[b]
				}
				match.Rows, tests = append(match.Rows, row(i, ps...)), tests+len(r)
			}
			result, err := pattern.Compile(match)
			if err != nil {
				t.Fatal(err)
			}
			if strings.Contains(name, "pigeons") && result.Missing != nil {
				t.Errorf("%v is said to be missing", result.Missing)
			}
			f := ir.NewVar("f", ir.FuncOf(ir.TypesOf(params), ir.Int))
			p := &ir.Program{Bindings: []ir.Binding{ir.Define(f, params, result.Expr)}}
			if p.Size() > 100+20*tests {
				t.Errorf("%d nodes for %d tests", p.Size(), tests)
			}
			if want := probe(p, f, m); run(t, p, true) != want {
				t.Errorf("got %s, want %s", run(t, p, true), want)
			}
		})
	}
}

// probe adds calls of f on random values to p, and returns what they should print.
func probe(p *ir.Program, f *ir.Var, m matrix) (want string) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 50 {
		bits, args, odds := make([]bool, m.columns), make([]ir.Expr, m.columns), 2+r.IntN(20)
		for i := range bits {
			bits[i] = r.IntN(odds) == 0
			args[i] = ir.BoolLit(bits[i])
		}
		p.Bindings = append(p.Bindings, show(ir.Apply(ir.Use(f), args...)))
		want += fmt.Sprint(slices.IndexFunc(m.rows, func(row map[int]bool) bool {
			for column, b := range row {
				if bits[column] != b {
					return false
				}
			}
			return true
		}), " ")
	}
	return want
}

func show(x ir.Expr) ir.Binding {
	return ir.Do(ir.PrintOut.Of(ir.StringConcat.Of(ir.IntShow.Of(x), ir.StringLit(" "))))
}

func TestWideMatch(t *testing.T) {
	const arms = 5000
	m := pattern.Match{Scrutinees: []ir.Expr{ir.IntLit(4321), ir.BoolLit(true)}, Fail: ir.IntLit(-1)}
	for i := range arms {
		m.Rows = append(m.Rows, row(2*i, number(i), yes))
	}
	m.Rows = append(m.Rows, row(0, number(17), yes))
	result, err := pattern.Compile(m)
	if err != nil {
		t.Fatal(err)
	}
	if got := fmt.Sprint(result.Missing, result.Redundant, result.Undecided); got != "[5000 _] [5000] false" {
		t.Errorf("missing, redundant and undecided are %s", got)
	}
	p := &ir.Program{Bindings: []ir.Binding{show(result.Expr)}}
	if got := run(t, p, true); got != "8642 " || p.Size() > 5*arms {
		t.Errorf("got %q from %d nodes", got, p.Size())
	}
}

// Each or-pattern doubles the ways to bind the row's variables.
func TestManyAlternatives(t *testing.T) {
	const columns = 40
	var (
		m   = pattern.Match{Fail: ir.IntLit(-1)}
		ps  []pattern.Pattern
		sum ir.Expr = ir.IntLit(0)
	)
	for i := range int64(columns) {
		x := pattern.Bind{Var: ir.NewVar("x", ir.Int)}
		pair := []ir.Expr{ir.IntLit(0), ir.IntLit(0)}
		pair[i%2] = ir.IntLit(i)
		m.Scrutinees, sum = append(m.Scrutinees, ir.Group(pair...)), ir.IntAdd.Of(sum, ir.Use(x.Var))
		ps = append(ps, pattern.Or{pattern.Tuple{Elems: []pattern.Pattern{x, number(0)}}, pattern.Tuple{Elems: []pattern.Pattern{number(0), x}}})
	}
	m.Rows = []pattern.Row{{Patterns: ps, Body: sum}}
	result, err := pattern.Compile(m)
	if err != nil {
		t.Fatal(err)
	}
	p := &ir.Program{Bindings: []ir.Binding{show(result.Expr)}}
	if got := run(t, p, true); got != "780 " || p.Size() > 200*columns {
		t.Errorf("got %q from %d nodes", got, p.Size())
	}
}

func TestLiteralTuple(t *testing.T) {
	noisy := func(n int64) ir.Expr { return ir.Let([]ir.Binding{show(ir.IntLit(n))}, ir.IntLit(n)) }
	for _, bindWhole := range []bool{false, true} {
		last := row(9, pattern.Any{})
		if whole := ir.NewVar("whole", ir.TupleOf(ir.Int, ir.Int)); bindWhole {
			last = pattern.Row{Patterns: []pattern.Pattern{pattern.Bind{Var: whole}}, Body: ir.IntAdd.Of(ir.Elem(ir.Use(whole), 1), ir.IntLit(7))}
		}
		result, err := pattern.Compile(pattern.Match{
			Scrutinees: []ir.Expr{ir.Group(noisy(1), noisy(2))},
			Rows:       []pattern.Row{row(0, pattern.Tuple{Elems: []pattern.Pattern{pattern.Any{}, number(0)}}), last},
		})
		if err != nil {
			t.Fatal(err)
		}
		built := false
		ir.Inspect(result.Expr, func(e ir.Expr) bool {
			_, isTuple := e.(*ir.Tuple)
			built = built || isTuple
			return true
		})
		if got := run(t, &ir.Program{Bindings: []ir.Binding{show(result.Expr)}}, true); got != "1 2 9 " || built != bindWhole {
			t.Errorf("bound whole: %t, built: %t, output %q", bindWhole, built, got)
		}
	}
}

func TestErrors(t *testing.T) {
	x := pattern.Bind{Var: ir.NewVar("x", nil)}
	for want, rows := range map[string][]pattern.Row{
		"a match needs a row or a Fail":                     nil,
		"no row matches (false)":                            {row(0, yes)},
		"row 0: no body":                                    {{Patterns: []pattern.Pattern{yes}}},
		"row 0: (true, true) should have 1 patterns":        {row(0, yes, yes)},
		"row 0: (true) should have 0 patterns":              {row(0, pattern.Con{Con: ir.True, Fields: []pattern.Pattern{yes}})},
		"row 0: <nil> is not a pattern":                     {row(0, nil)},
		"row 0: a Con has no constructor":                   {row(0, pattern.Con{})},
		"row 0: a Bind has no variable":                     {row(0, pattern.Or{pattern.Bind{}})},
		"row 0: an Or has no alternatives":                  {row(0, pattern.Or{})},
		"row 0: x is bound twice":                           {row(0, pattern.Bind{Var: x.Var, As: x})},
		"row 0: 1.5 is not an int, word or string":          {row(0, pattern.Const{Value: ir.FloatConst(1.5)})},
		"row 0: the alternatives of (x | true) bind":        {row(0, pattern.Or{x, yes})},
		"row 0: the tag of an Exn must be":                  {row(0, pattern.Exn{Tag: ir.IntLit(1), Payload: x})},
		"row 1: true and 1 cannot match values of one type": {row(0, yes), row(1, number(1))},
	} {
		_, err := pattern.Compile(pattern.Match{Scrutinees: []ir.Expr{ir.Use(ir.NewVar("s", nil))}, Rows: rows})
		if err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("got error %v, want %s", err, want)
		}
	}
}
