package ir

import (
	"slices"
	"strings"
)

// Traits are what a front end declares of a function. Nothing verifies the laws.
type Traits struct {
	// Laws hold of a function of type (t, t) -> t. To declare any is also to
	// promise that the function always returns and has no effect.
	Laws Laws
	// The function's unit, if it has one, is the literal Unit or the constructor
	// without fields UnitCon. Once t is known only the Index of UnitCon counts, so
	// a pass that copies data types need not renew it. See [Lambda.Unit].
	Unit    Const
	UnitCon *Con
	// Adds and Multiplies name the semirings in which the function has that part.
	// A semiring's multiplication distributes over its addition.
	Adds, Multiplies string

	// Force names the instance of trmc that must be used for the function, and
	// Forbid those that must not. The name "all" forbids every one.
	Force  string
	Forbid []string
}

// HasLaws reports whether t, which may be nil, says anything about algebra.
func (t *Traits) HasLaws() bool {
	return t != nil && (t.Laws != 0 || t.Unit != Const{} || t.UnitCon != nil || t.Adds != "" || t.Multiplies != "")
}

// Unit returns the unit that l's Traits declare, or nil. A constructor is left
// without type arguments, which are those of l's parameters.
func (l *Lambda) Unit() Expr {
	switch t := l.Traits; {
	case t == nil || len(l.Params) != 2: // a pass has added parameters
	case t.UnitCon != nil:
		con := t.UnitCon
		if KindOf(l.Params[0].Type) == DataKind {
			if cons := l.Params[0].Type.(*Named).Decl.Cons; con.Decl != Bool.Decl && 0 <= con.Index && con.Index < len(cons) {
				con = cons[con.Index]
			}
		}
		return &Construct{Origin: l.Origin, Con: con}
	case t.Unit != Const{}:
		return &Lit{Origin: l.Origin, Value: t.Unit}
	}
	return nil
}

// traits parses the attributes of a function that come before its convention.
func (p *parser) traits() *Traits {
	t, start := &Traits{}, p.next
	operand := func(parse func()) {
		p.expect("(")
		parse()
		p.expect(")")
	}
	for {
		switch {
		case p.attribute("associative"):
			t.Laws |= Associative
		case p.attribute("commutative"):
			t.Laws |= Commutative
		case p.attribute("unit"):
			operand(func() {
				if p.peek().kind == tokName {
					t.UnitCon = p.constructor()
				} else {
					t.Unit = p.constant("a literal or a constructor")
				}
			})
		case p.attribute("adds"):
			operand(func() { t.Adds = p.name().text })
		case p.attribute("multiplies"):
			operand(func() { t.Multiplies = p.name().text })
		case p.attribute("trmc"):
			operand(func() { t.Force = p.name().text })
		case p.attribute("no_trmc"):
			p.list("(", ")", func() { t.Forbid = append(t.Forbid, p.name().text) })
		case p.next == start:
			return nil
		default:
			return t
		}
	}
}

func (w *printer) traits(l *Lambda) {
	if l.Traits == nil {
		return
	}
	if l.Traits.Laws&Associative != 0 {
		w.write(" @associative")
	}
	if l.Traits.Laws&Commutative != 0 {
		w.write(" @commutative")
	}
	if unit := l.Unit(); unit != nil {
		w.write(" @unit(")
		w.expr(unit, precedenceLoose)
		w.write(")")
	}
	w.write(l.Traits.names())
}

// names returns the text of the traits that are names.
func (t *Traits) names() string {
	var text strings.Builder
	write := func(attribute string, names ...string) {
		names = slices.DeleteFunc(slices.Clone(names), func(name string) bool { return name == "" })
		for i, name := range names {
			names[i] = quoteName(writable(name))
		}
		if len(names) > 0 {
			text.WriteString(" @" + attribute + "(" + strings.Join(names, ", ") + ")")
		}
	}
	write("adds", t.Adds)
	write("multiplies", t.Multiplies)
	write("trmc", t.Force)
	write("no_trmc", t.Forbid...)
	return text.String()
}

func (r *renaming) traits(a, b *Lambda) bool {
	var s, t Traits
	if a.Traits != nil {
		s = *a.Traits
	}
	if b.Traits != nil {
		t = *b.Traits
	}
	return s.Laws == t.Laws && s.names() == t.names() && r.expr(a.Unit(), b.Unit())
}
