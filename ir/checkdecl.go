package ir

import "slices"

// This file has the part of the shapeChecker that checks types and their
// declarations.

// A typeFacts remembers a type that has been checked. Unless the type is closed,
// it is good for one epoch.
type typeFacts struct {
	complete, closed bool
	epoch            int
}

func (c *shapeChecker) typeDecls(decls []*TypeDecl) {
	for _, d := range predeclared {
		c.decls[d] = true
	}
	for _, d := range decls {
		if !c.present(d != nil, "type declaration") {
			return
		}
		if c.decls[d] {
			c.errorf("type %s is declared twice", d.Name)
		}
		c.decls[d] = true
	}
	for _, d := range decls {
		outer := c.enter(d.Origin)
		switch {
		case d.IsOpaque() && len(d.Cons) > 0:
			c.errorf("type %s is opaque, so it cannot have constructors", d.Name)
		case d.IsOpaque():
		case d.kind != DataKind || len(d.Cons) == 0:
			c.errorf("type %s needs a constructor", d.Name)
		case d.Go != "":
			c.errorf("type %s has constructors, so it cannot stand for a Go type", d.Name)
		}
		c.withTypeVars(d.Params, func() {
			for i, con := range d.Cons {
				if c.present(con != nil, "constructor") && c.constructor(con) {
					c.fields(con, con.Decl == d && con.Index == i)
				}
			}
		})
		c.pos = outer
	}
}

func (c *shapeChecker) fields(con *Con, inPlace bool) {
	if !inPlace {
		c.errorf("constructor %s is listed twice", con.Name)
	}
	for _, t := range con.Fields {
		if complete, _ := c.typ(t); !complete {
			c.errorf("the fields of %s need their types in full", con.Name)
		}
	}
}

func (c *shapeChecker) withTypeVars(params []*TypeVar, check func()) {
	for i, v := range params {
		if c.present(v != nil, "type parameter") && (c.typeVars[v] > 0 || slices.Contains(params[:i], v)) {
			c.errorf("type variable %v is bound again inside its own scope", v)
		}
		c.typeVars[v]++
	}
	check()
	for _, v := range params {
		c.typeVars[v]--
		c.epoch++
	}
}

// annotation checks the type given to what, which may be left out.
func (c *shapeChecker) annotation(t Type, what string) {
	if complete, _ := c.typ(t); !complete && c.untyped == nil {
		c.untyped = c.fault("the type of %s is not given in full; give it, or run the infer pass", what)
	}
}

func (c *shapeChecker) typeArgs(what string, args []Type, want int) {
	if len(args) > 0 {
		c.count(what, "type arguments", len(args), want)
	} else if want > 0 {
		c.annotation(nil, what)
	}
	for _, t := range args {
		c.annotation(t, what)
	}
}

// typ checks t, and reports whether it has no nil parts and no variables.
func (c *shapeChecker) typ(t Type) (complete, closed bool) {
	if t == nil {
		return false, true
	}
	if !c.present(!isNil(t), "type") {
		return true, true
	}
	if n, ok := t.(*Named); ok && (n == Int || n == Bool || n == String) {
		return true, true
	}
	if facts, ok := c.checked[t]; ok && (facts.closed || facts.epoch == c.epoch) {
		return facts.complete, facts.closed
	}
	if !c.descend(t) {
		return true, true
	}
	complete, closed = true, c.typeHead(t)
	for _, part := range TypeParts(t) {
		partComplete, partClosed := c.typ(part)
		complete, closed = complete && partComplete, closed && partClosed
	}
	c.checked[t] = typeFacts{complete, closed, c.epoch}
	c.depth--
	return complete, closed
}

// typeHead checks the outermost form of t, and reports whether that is closed.
func (c *shapeChecker) typeHead(t Type) bool {
	switch t := t.(type) {
	case *TypeVar:
		if c.typeVars[t] == 0 {
			c.errorf("type variable %v is not in scope", t)
		}
		return false
	case *Named:
		if c.present(t.Decl != nil, "type declaration") {
			if !c.decls[t.Decl] {
				c.errorf("type %s is not in Program.Types", t.Decl.Name)
			}
			c.count(t.Decl.Name, "type arguments", len(t.Args), len(t.Decl.Params))
		}
	case *TupleType:
		c.fieldLabels(t.Labels, len(t.Elems))
	case *RowType:
		c.row(t)
	case *FuncType:
		c.conv(t.Conv)
	default:
		c.breakf("%T is not a type of this package", t)
	}
	return true
}

func (c *shapeChecker) conv(conv Conv) {
	if conv.Bounce < 0 || int(int32(conv.Bounce)) != conv.Bounce {
		c.errorf("trampoline number %d is out of range", conv.Bounce)
	}
}

func (c *shapeChecker) fieldLabels(labels []string, fields int) {
	if len(labels) == 0 {
		return
	}
	c.count("a record", "labels", len(labels), fields)
	if !slices.IsSortedFunc(labels, CompareLabels) {
		c.errorf("the labels %v are not sorted; Record and RecordOf take them in any order", labels)
	}
	seen := map[string]bool{}
	for _, l := range labels {
		if seen[l] {
			c.errorf("label %s appears twice", l)
		} else if writable(l) != l {
			c.errorf("label %q must be printable text without backquotes", l)
		}
		seen[l] = true
	}
}
