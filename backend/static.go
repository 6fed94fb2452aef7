package backend

import (
	"github.com/dave/jennifer/jen"
	"github.com/tilia-ir/tilia/internal/term"
	"github.com/tilia-ir/tilia/ir"
)

// statics are the values that are known before the program runs. The cells and
// exceptions among them are made once, as package-level variables. None holds a
// function, which could make Go's initialisation cyclic.
type statics struct {
	static     map[*ir.Var]bool
	staticExpr map[ir.Expr]bool
	// staticRef holds the top-level refs whose cells are package-level variables.
	staticRef map[*ir.Var]bool
}

// findStatics counts top-level tags and refs in if the top-level code runs only once.
func (s *facts) findStatics(p *ir.Program, runsOnce bool) {
	s.statics = statics{map[*ir.Var]bool{}, map[ir.Expr]bool{}, map[*ir.Var]bool{}}
	for _, b := range p.Bindings {
		if val, ok := b.(*ir.Val); ok && val.Var != nil {
			op, _ := val.Value.(*ir.Op)
			switch {
			case op != nil && op.Prim == ir.RefNew:
				s.staticRef[val.Var] = runsOnce
			case op != nil && op.Prim == ir.ExnTag:
				s.static[val.Var] = runsOnce && s.isStatic(op.Args[0])
			default:
				s.static[val.Var] = s.isStatic(val.Value)
			}
		}
		ir.Inspect(term.Block(b), func(e ir.Expr) bool {
			if block, ok := e.(*ir.Block); ok {
				s.findLocalStatics(block)
			}
			return true
		})
	}
}

func (s *facts) findLocalStatics(block *ir.Block) {
	for _, b := range block.Bindings {
		if val, ok := b.(*ir.Val); ok && val.Var != nil && s.hoisted(val.Value) {
			s.static[val.Var] = true
		}
	}
}

// hoisted reports whether e is static and would otherwise allocate.
func (s *facts) hoisted(e ir.Expr) bool {
	switch e := e.(type) {
	case *ir.Construct:
		return s.takesCell(e.Con) && s.isStatic(e)
	case *ir.Op:
		return e.Prim == ir.ExnMake && !term.IsUnit(e.TypeArgs[0]) && s.isStatic(e)
	}
	return false
}

func (s *facts) isStatic(e ir.Expr) bool {
	var parts []ir.Expr
	switch e := e.(type) {
	case *ir.Lit:
		return true
	case *ir.Ident:
		return s.static[e.Var] || s.staticRef[e.Var]
	case *ir.Tuple:
		parts = e.Elems
	case *ir.Construct:
		if parts = e.Args; e.At != nil && !namesRegion(e.At) || len(parts) > 0 && s.counted[e.Con.Decl] {
			return false
		}
	case *ir.Op:
		if parts = e.Args; e.Prim != ir.ExnMake {
			return e.Prim.IsTag()
		}
	default:
		return false
	}
	static, ok := s.staticExpr[e]
	if !ok {
		static = true
		for _, part := range parts {
			static = static && s.isStatic(part)
		}
		s.staticExpr[e] = static
	}
	return static
}

// namesRegion reports whether evaluating the region at does nothing.
func namesRegion(at ir.Expr) bool {
	if op, ok := at.(*ir.Op); ok {
		return op.Prim == ir.RegionHeap || op.Prim == ir.RegionOnly && namesRegion(op.Args[0])
	}
	return term.Is[*ir.Ident](at)
}

// defineStatic declares the package-level variable for v.
func (f *function) defineStatic(v *ir.Var, value ir.Expr) {
	if f.globals[v] == "" {
		f.globals[v] = f.names.global(v.Name)
	}
	x := f.staticValue(value)
	f.declare(jen.Var().Id(f.globals[v]).Add(f.goType(v.Type).code()).Op("=").Add(x.code()))
}

// hoist returns a package-level variable that holds x.
func (f *function) hoist(x operand) operand {
	name := f.names.global("constant")
	f.declare(jen.Var().Id(name).Op("=").Add(x.code()))
	return variableNamed(name)
}

// staticValue returns a static e as an expression that needs no statements.
func (f *function) staticValue(e ir.Expr) operand {
	values := func(es []ir.Expr) []operand {
		xs := make([]operand, len(es))
		for i, e := range es {
			if xs[i] = f.staticValue(e); xs[i].depth > maxOperandDepth {
				xs[i] = f.hoist(xs[i])
			}
		}
		return xs
	}
	switch e := e.(type) {
	case *ir.Tuple:
		return f.tuple(e, values(e.Elems))
	case *ir.Construct:
		return f.constructed(e.Con, values(e.Args))
	case *ir.Op:
		if args := values(e.Args); e.Prim == ir.ExnMake {
			return f.exception(e.TypeArgs[0], args[0], args[1])
		} else if e.Prim == ir.ExnTag {
			return call(f.use("newTag"), args...)
		}
	}
	return f.named(e, "t")
}
