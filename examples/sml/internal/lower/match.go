package lower

import (
	"slices"

	"github.com/tilia-ir/tilia/examples/sml/internal/core"
	"github.com/tilia-ir/tilia/examples/sml/internal/syntax"
	"github.com/tilia-ir/tilia/examples/sml/internal/types"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/ir/pattern"
)

// match lowers rules that raise Match if none applies.
func (l *lowerer) match(at syntax.Node, scrutinees []ir.Expr, rules core.Rules) ir.Expr {
	result, chars := l.rules(scrutinees, rules, l.failure(origin(at), core.Match, l.typ(rules.Result)))
	l.warnMissing(at, result, chars)
	return result.Expr
}

func (l *lowerer) failure(o ir.Origin, x *core.Exn, t ir.Type) ir.Expr {
	return &ir.Raise{Origin: o, X: l.exception(o, x, &ir.Tuple{Origin: o}), Type: t}
}

func (l *lowerer) handle(x *core.Handle) ir.Expr {
	o := origin(x.Node)
	try := &ir.Try{Origin: o, Body: l.exp(x.X), Var: &ir.Var{Origin: o, Name: "e", Type: ir.Exn}}
	again := &ir.Raise{Origin: o, X: use(o, try.Var), Type: l.typ(x.Rules.Result)}
	result, _ := l.rules([]ir.Expr{use(o, try.Var)}, x.Rules, again)
	try.Handler = result.Expr
	return try
}

// rules compiles a match, and also reports whether it has character constants.
func (l *lowerer) rules(scrutinees []ir.Expr, rules core.Rules, fail ir.Expr) (_ pattern.Result, chars bool) {
	m := pattern.Match{Origin: fail.Source(), Scrutinees: scrutinees, Fail: fail}
	for _, rule := range rules.List {
		var (
			p   patterns
			row pattern.Row
		)
		for _, pat := range rule.Pats {
			row.Patterns = append(row.Patterns, l.pat(&p, pat))
		}
		row.Body = ir.Let(p.rebuilt, l.exp(rule.Body))
		m.Rows, chars = append(m.Rows, row), chars || p.chars
	}
	result := compile(m)
	for _, i := range result.Redundant {
		l.warn(rules.List[i].Node, "this rule is never used: the rules before it match all that it does")
	}
	return result, chars
}

func compile(m pattern.Match) pattern.Result {
	result, err := pattern.Compile(m)
	if err != nil {
		syntax.Failf(m.Pos, "cannot compile this match: %v", err)
	}
	return result
}

// patterns is what lowering the patterns of one rule finds on the way.
type patterns struct {
	rebuilt block // binds the variables that name the whole of a flattened argument
	chars   bool
}

func (l *lowerer) pat(ps *patterns, p core.Pat) pattern.Pattern {
	switch p := p.(type) {
	case *core.Const:
		ps.chars = ps.chars || p.Char
		return pattern.Const{Value: p.Value}
	case *core.VarPat:
		return pattern.Bind{Var: l.declare(p.Var), As: l.pat(ps, p.As)}
	case *core.RecordPat:
		t := types.As(p.Type, types.Record)
		if wide(t) {
			return pattern.Con{Con: l.cell(t), Fields: l.fieldPats(ps, p.Fields, t)}
		}
		return pattern.Tuple{Elems: l.fieldPats(ps, p.Fields, t), Labels: labels(t)}
	case *core.ConPat:
		switch def := p.Con.Def.(type) {
		case core.Con:
			return pattern.Con{Con: l.con(def.Con), Fields: l.argumentPats(ps, def.Con, p.Arg)}
		case *core.Exn:
			return pattern.Exn{Tag: l.tag(origin(p.Con.Node), def), Payload: l.pat(ps, p.Arg)}
		}
		return pattern.Ref{Contents: l.pat(ps, p.Arg)}
	}
	return pattern.Any{}
}

// fieldPats returns a pattern for each field of the record type t.
func (l *lowerer) fieldPats(ps *patterns, fields []syntax.Field[core.Pat], t *types.App) []pattern.Pattern {
	pats := slices.Repeat([]pattern.Pattern{pattern.Any{}}, len(t.Args))
	for _, f := range fields {
		pats[t.Field(f.Label)] = l.pat(ps, f.Value)
	}
	return pats
}

// argumentPats returns a pattern for each field of the constructor c.
func (l *lowerer) argumentPats(ps *patterns, c *types.Con, arg core.Pat) []pattern.Pattern {
	if c.Arg == nil {
		return nil
	}
	record := flattened(c)
	if record == nil {
		return []pattern.Pattern{l.pat(ps, arg)}
	}
	switch arg := arg.(type) {
	case *core.RecordPat:
		return l.fieldPats(ps, arg.Fields, record)
	case *core.VarPat:
		pats, whole := l.argumentPats(ps, c, arg.As), l.declare(arg.Var)
		var elems []ir.Expr
		for i, t := range ir.TypeParts(whole.Type) {
			field := &ir.Var{Origin: whole.Origin, Name: "field", Type: t}
			pats[i], elems = pattern.Bind{Var: field, As: pats[i]}, append(elems, use(whole.Origin, field))
		}
		ps.rebuilt.bind(whole, l.record(whole.Origin, representation(arg.Var.Type, types.Record), elems))
		return pats
	}
	return l.fieldPats(ps, nil, record)
}
