package backend

import "github.com/tilia-ir/tilia/ir"

// Where too many functions stand one inside the other, the making of one moves to the top
// level. Its code alone could not always move, since it may bounce.

// level calls split, which splits some local functions. If too many are nested in them it
// calls move, which reports whether they have gone.
func (s *splitter) level(split func(), move func() bool) {
	outer := s.height
	s.height = 0
	split()
	if s.height++; s.height%s.nesting == 0 && move() {
		s.height = 0
	}
	s.height = max(s.height, outer)
}

// closure returns what stands for a local function that is not recursive.
func (s *splitter) closure(e ir.Expr) ir.Expr {
	s.level(func() { e = s.function(e) }, func() bool {
		call := s.outline(e, false)
		if call != nil {
			e = call
		}
		return call != nil
	})
	return e
}

// group returns what stands for a local recursive group.
func (s *splitter) group(funs *ir.Funs) (bindings []ir.Binding) {
	s.level(func() { bindings = []ir.Binding{ir.MapBinding(funs, s.function)} }, func() bool {
		var names []ir.Expr
		for _, d := range funs.Defs {
			names = append(names, ir.Use(d.Var))
		}
		call := s.outline(&ir.Block{Origin: funs.Origin, Bindings: bindings, Body: ir.Group(names...)}, false)
		if call == nil {
			return false
		}
		made := &ir.Var{Origin: funs.Origin, Name: "functions", Type: ir.TypeOf(call)}
		bindings = []ir.Binding{ir.Bind(made, call)}
		for i, d := range funs.Defs {
			bindings = append(bindings, ir.Bind(d.Var, ir.At(funs.Origin, ir.Elem(ir.Use(made), i))))
		}
		return true
	})
	return bindings
}
