package pattern_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/ir/eval"
	"github.com/tilia-ir/tilia/ir/pattern"
	"github.com/tilia-ir/tilia/passes"
	"github.com/tilia-ir/tilia/passes/infer"
)

// A finite type is small enough to try every value of. A value is written as a
// pattern without variables or wildcards.
type finite struct {
	typ   ir.Type
	forms []form
	plain bool // has structural equality, so a variable of it can be shown
}

type form struct {
	build  func(parts []pattern.Pattern) pattern.Pattern
	parts  []*finite
	hidden bool // from patterns, which makes the type open
}

// A world is the types and tags of one random program.
type world struct {
	*rand.Rand
	typed   bool
	boolean *finite
	types   []*finite
	decls   []*ir.TypeDecl
	tags    []ir.Binding
	same    map[*ir.Var]*ir.Var // the tag that each tag variable holds
}

func newWorld(seed uint64) *world {
	w := &world{Rand: rand.New(rand.NewPCG(seed, 0)), typed: seed%2 == 0, same: map[*ir.Var]*ir.Var{}}
	con := func(c *ir.Con, parts ...*finite) form {
		return form{build: func(ps []pattern.Pattern) pattern.Pattern { return pattern.Con{Con: c, Fields: ps} }, parts: parts}
	}
	tuple := func(labels []string, a, b *finite) *finite {
		build := func(ps []pattern.Pattern) pattern.Pattern { return pattern.Tuple{Elems: ps, Labels: labels} }
		t := &ir.TupleType{Elems: []ir.Type{a.typ, b.typ}, Labels: labels}
		return &finite{t, []form{{build: build, parts: []*finite{a, b}}}, true}
	}
	w.boolean = &finite{ir.Bool, []form{con(ir.False), con(ir.True)}, true}
	number := &finite{typ: ir.Int, plain: true}
	for n := range int64(3) {
		build := func([]pattern.Pattern) pattern.Pattern { return pattern.Const{Value: ir.IntConst(n)} }
		number.forms = append(number.forms, form{build: build, hidden: n == 2})
	}
	pair := tuple(nil, w.boolean, w.boolean)
	a := &ir.TypeVar{Name: "a"}
	decl := ir.NewData("shape", a)
	shape := &finite{decl.Of(ir.Bool), []form{
		con(decl.AddCon("None")), con(decl.AddCon("One", ir.TupleOf(a, a)), pair), con(decl.AddCon("Two", ir.Int, a), number, w.boolean),
	}, true}
	ref := &finite{typ: ir.RefOf(pair.typ), forms: []form{{
		build: func(ps []pattern.Pattern) pattern.Pattern { return pattern.Ref{Contents: ps[0]} }, parts: []*finite{pair},
	}}}
	w.decls = []*ir.TypeDecl{decl}
	w.types = []*finite{w.boolean, number, pair, shape, tuple([]string{"x", "y"}, number, pair), ref, w.exceptions()}
	return w
}

func (w *world) exceptions() *finite {
	exn := &finite{typ: ir.Exn}
	for _, name := range []string{"A", "B", "Unknown", "AlsoA"} {
		tag := w.variable(name, ir.TagOf(ir.Bool))
		var value ir.Expr = &ir.Op{Prim: ir.ExnTag, TypeArgs: []ir.Type{ir.Bool}, Args: []ir.Expr{ir.StringLit(name)}}
		if w.same[tag] = tag; name == "AlsoA" {
			w.same[tag] = w.tags[0].(*ir.Val).Var
			value = ir.Use(w.same[tag])
		}
		w.tags = append(w.tags, ir.Bind(tag, value))
		build := func(ps []pattern.Pattern) pattern.Pattern { return pattern.Exn{Tag: ir.Use(tag), Payload: ps[0]} }
		exn.forms = append(exn.forms, form{build, []*finite{w.boolean}, name == "Unknown"})
	}
	return exn
}

func (w *world) variable(name string, t ir.Type) *ir.Var {
	if !w.typed {
		t = nil
	}
	return ir.NewVar(name, t)
}

func values(t *finite) (all []pattern.Pattern) {
	for _, f := range t.forms {
		for _, parts := range product(f.parts) {
			all = append(all, f.build(parts))
		}
	}
	return all
}

func product(ts []*finite) (all [][]pattern.Pattern) {
	if len(ts) == 0 {
		return [][]pattern.Pattern{nil}
	}
	for _, rest := range product(ts[1:]) {
		for _, v := range values(ts[0]) {
			all = append(all, append([]pattern.Pattern{v}, rest...))
		}
	}
	return all
}

// code returns the expression for a value.
func code(v pattern.Pattern) ir.Expr {
	switch v := v.(type) {
	case pattern.Con:
		return &ir.Construct{Con: v.Con, TypeArgs: slices.Repeat([]ir.Type{ir.Bool}, len(v.Con.Decl.Params)), Args: codes(v.Fields)}
	case pattern.Tuple:
		return &ir.Tuple{Elems: codes(v.Elems), Labels: v.Labels}
	case pattern.Ref:
		return ir.RefNew.Of(code(v.Contents))
	case pattern.Exn:
		return ir.ExnMake.Of(v.Tag, code(v.Payload))
	}
	return &ir.Lit{Value: v.(pattern.Const).Value}
}

func codes(vs []pattern.Pattern) (xs []ir.Expr) {
	for _, v := range vs {
		xs = append(xs, code(v))
	}
	return xs
}

type binder struct {
	v *ir.Var
	t *finite
}

// pattern returns a pattern that binds must, a bool, if that is not nil. It adds
// other variables to binders, if that is not nil.
func (w *world) pattern(t *finite, must *ir.Var, binders *[]binder) pattern.Pattern {
	switch n := w.IntN(10); {
	case n == 0:
		if must == nil && binders != nil && w.holdsBool(t) {
			must = w.variable("chosen", ir.Bool)
			*binders = append(*binders, binder{must, w.boolean})
		}
		return pattern.Or{w.pattern(t, must, nil), w.pattern(t, must, nil)}
	case must != nil && t == w.boolean:
		return pattern.Bind{Var: must, As: w.pattern(t, nil, nil)}
	case n < 3 && binders != nil && t.plain:
		v := w.variable("v", t.typ)
		*binders = append(*binders, binder{v, t})
		return pattern.Bind{Var: v, As: w.pattern(t, must, binders)}
	case n < 5 && must == nil:
		return pattern.Any{}
	}
	for {
		f := t.forms[w.IntN(len(t.forms))]
		holder := w.IntN(max(1, len(f.parts)))
		if f.hidden || must != nil && (len(f.parts) == 0 || !w.holdsBool(f.parts[holder])) {
			continue
		}
		parts := make([]pattern.Pattern, len(f.parts))
		for i, part := range f.parts {
			if i == holder {
				parts[i] = w.pattern(part, must, binders)
			} else {
				parts[i] = w.pattern(part, nil, binders)
			}
		}
		return f.build(parts)
	}
}

func (w *world) holdsBool(t *finite) bool { return t.typ != ir.Type(ir.Int) }

// matches is the meaning of patterns.
func (w *world) matches(p, v pattern.Pattern, env map[*ir.Var]string) bool {
	switch p := p.(type) {
	case pattern.Bind:
		env[p.Var] = v.String()
		return w.matches(p.As, v, env)
	case pattern.Or:
		return slices.ContainsFunc(p, func(p pattern.Pattern) bool { return w.matches(p, v, env) })
	case pattern.Con:
		return p.Con == v.(pattern.Con).Con && w.allMatch(p.Fields, v.(pattern.Con).Fields, env)
	case pattern.Tuple:
		return w.allMatch(p.Elems, v.(pattern.Tuple).Elems, env)
	case pattern.Const:
		return p == v.(pattern.Const)
	case pattern.Ref:
		return w.matches(p.Contents, v.(pattern.Ref).Contents, env)
	case pattern.Exn:
		v := v.(pattern.Exn)
		return w.same[p.Tag.(*ir.Ident).Var] == w.same[v.Tag.(*ir.Ident).Var] && w.matches(p.Payload, v.Payload, env)
	}
	return true
}

func (w *world) allMatch(ps, vs []pattern.Pattern, env map[*ir.Var]string) bool {
	return slices.EqualFunc(ps, vs, func(p, v pattern.Pattern) bool { return w.matches(p, v, env) })
}

// report returns the body that gives a row's number and the values of its variables.
func report(row int, binders []binder) ir.Expr {
	var text ir.Expr = ir.StringLit(fmt.Sprint(row))
	for _, b := range binders {
		var shown ir.Expr = ir.StringLit("?")
		for _, v := range values(b.t) {
			shown = ir.If(ir.Eq.Of(ir.Use(b.v), code(v)), ir.StringLit(v.String()), shown)
		}
		text = ir.StringConcat.Of(text, shown)
	}
	return text
}

func TestRandomMatrices(t *testing.T) {
	for seed := range uint64(600) {
		for name, compile := range map[string]func(pattern.Match) (pattern.Result, error){
			"tree": pattern.Compile, "automaton": pattern.CompileAutomaton,
		} {
			t.Run(fmt.Sprint(name, seed), func(t *testing.T) { tryMatrix(t, newWorld(seed), compile) })
		}
	}
}

func tryMatrix(t *testing.T, w *world, compile func(pattern.Match) (pattern.Result, error)) {
	var (
		columns []*finite
		params  []*ir.Var
		binders = make([][]binder, 1+w.IntN(7))
		rows    = make([][]pattern.Pattern, len(binders))
		m       = pattern.Match{Fail: ir.StringLit("fail")}
	)
	for n := 1 + w.IntN(4); len(columns) < n && len(product(columns)) < 40; {
		columns = append(columns, w.types[w.IntN(len(w.types))])
		params = append(params, w.variable("x", columns[len(columns)-1].typ))
	}
	literal := w.IntN(3) == 0
	if m.Scrutinees = ir.Uses(params); literal {
		m.Scrutinees = []ir.Expr{ir.Group(m.Scrutinees...)}
	}
	for i := range rows {
		for _, column := range columns {
			rows[i] = append(rows[i], w.pattern(column, nil, &binders[i]))
		}
		if m.Rows = append(m.Rows, pattern.Row{Patterns: rows[i], Body: report(i, binders[i])}); literal {
			m.Rows[i].Patterns = []pattern.Pattern{pattern.Tuple{Elems: rows[i]}}
		}
	}
	result, err := compile(m)
	if err != nil {
		t.Fatal(err)
	}

	f := w.variable("f", ir.FuncOf(ir.TypesOf(params), ir.String))
	p := &ir.Program{Types: w.decls, Bindings: append(w.tags, ir.Define(f, params, result.Expr))}
	var want strings.Builder
	reached, fails := map[int]bool{}, false
	for _, vs := range product(columns) {
		p.Bindings = append(p.Bindings, ir.Do(ir.PrintOut.Of(ir.Apply(ir.Use(f), codes(vs)...))))
		env := map[*ir.Var]string{}
		i := slices.IndexFunc(rows, func(ps []pattern.Pattern) bool { return w.allMatch(ps, vs, env) })
		if i < 0 {
			fails = true
			want.WriteString("fail")
			continue
		}
		reached[i] = true
		fmt.Fprint(&want, i)
		for _, b := range binders[i] {
			want.WriteString(env[b.v])
		}
	}
	if got := run(t, p, w.typed); got != want.String() {
		t.Errorf("rows %v:\ngot  %s\nwant %s\n%s", rows, got, &want, ir.Print(p))
	}

	hasTags := slices.Contains(columns, w.types[len(w.types)-1])
	for i := range rows {
		// Whether two tags are one is not known, so a row may be redundant unnoticed.
		if said := slices.Contains(result.Redundant, i); said && reached[i] || !said && !reached[i] && !hasTags {
			t.Errorf("rows %v: row %d is reached: %t, but the redundant rows are %v", rows, i, reached[i], result.Redundant)
		}
	}
	if fails != (result.Missing != nil) {
		t.Fatalf("rows %v: can fail: %t, but the missing case is %v", rows, fails, result.Missing)
	}
	if example := result.Missing; fails && !literal && !hasTags {
		for _, vs := range product(columns) {
			covers := func(ps []pattern.Pattern) bool { return w.allMatch(ps, vs, map[*ir.Var]string{}) }
			if covers(example) && slices.ContainsFunc(rows, covers) {
				t.Errorf("rows %v match %v, which is a case of the missing %v", rows, vs, example)
			}
		}
	}
}

// run checks p, after inference unless it is typed, and returns its output.
func run(t *testing.T, p *ir.Program, typed bool) string {
	t.Helper()
	if !typed {
		res, err := passes.Pipeline{infer.Pass(infer.Options{})}.Run(t.Context(), p)
		if err != nil {
			t.Fatalf("%v\n%s", err, ir.Print(p))
		}
		p = res.Program
	}
	if err := ir.Check(p); err != nil {
		t.Fatalf("%v\n%s", err, ir.Print(p))
	}
	var out strings.Builder
	if _, err := eval.Run(t.Context(), p, eval.Options{Stdout: &out}); err != nil {
		t.Fatal(err)
	}
	return out.String()
}
