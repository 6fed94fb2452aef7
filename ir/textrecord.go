package ir

import (
	"cmp"
	"slices"
	"strconv"
)

// An authority ranks the places that may give a set of labels its order in
// [Program.FieldOrders]. The first place of the highest rank does.
type authority int

const (
	byLiteral authority = iota + 1
	byType
	byImport // Go has fixed the order
)

// An ordering is the order of some labels in the text, and who says so.
type ordering struct {
	labels []string
	by     authority
}

func (p *parser) noteOrder(at lexeme, labels []string, by authority) {
	if len(labels) < 2 {
		return
	}
	if p.orderings == nil {
		p.orderings = map[string]ordering{}
	}
	set := labelSet(labels)
	switch earlier := p.orderings[set]; {
	case by == byImport && earlier.by == byImport && !slices.Equal(labels, earlier.labels):
		p.failf(at, "an earlier import has these fields in the order %v; Go sees all records of one type in one order", earlier.labels)
	case by <= earlier.by:
		return
	}
	if p.orderings[set] = (ordering{labels, by}); slices.IsSortedFunc(labels, CompareLabels) {
		delete(p.prog.FieldOrders, set)
		return
	}
	if p.prog.FieldOrders == nil {
		p.prog.FieldOrders = FieldOrders{}
	}
	p.prog.FieldOrders.Set(labels...)
}

// fields parses labels with commas between, and calls item after each.
func (p *parser) fields(item func(label lexeme)) (labels []string) {
	for !p.at("}") && !p.at("|") {
		label := p.name()
		labels = append(labels, label.text)
		if item(label); !p.accept(",") {
			break
		}
	}
	return labels
}

func (p *parser) recordType() Type {
	start := p.peek()
	p.expect("{")
	var fields []Field
	seen := map[string]bool{}
	labels := p.fields(func(label lexeme) {
		if seen[label.text] {
			p.failf(label, "label %s appears twice", label.text)
		}
		seen[label.text] = true
		from := p.peek().kind == tokName && p.peek().text == "from"
		if from {
			p.next++
		} else {
			p.expect(":")
		}
		fields = append(fields, Field{label.text, p.recordPart(from), from})
	})
	var rest Type = Unit
	switch {
	case p.accept("|"):
		rest = p.recordPart(true)
	case p.importing:
		p.noteOrder(start, labels, byImport)
	default:
		p.noteOrder(start, labels, byType)
	}
	p.expect("}")
	return RowOf(fields, rest)
}

// recordPart parses a type, which may have to be one that can have fields.
func (p *parser) recordPart(hasFields bool) Type {
	start, t := p.peek(), p.typ()
	if hasFields && t != nil && KindOf(t) != VarKind && !isRecord(t) {
		p.failf(start, "expected a record type or a type variable, found %v", t)
	}
	return t
}

func (p *parser) record() Expr {
	start, origin := p.peek(), p.here()
	p.expect("{")
	var values []Expr
	value := func(lexeme) {
		p.expect("=")
		values = append(values, p.expr())
	}
	if after := p.tokens[min(p.next+1, len(p.tokens)-1)]; p.at("}") || after.kind == tokSymbol && (after.text == "=" || after.text == ":") {
		labels := p.fields(value)
		p.expect("}")
		p.noteOrder(start, labels, byLiteral)
		if tuple, ok := Record(origin, labels, values).(*Tuple); ok {
			return tuple
		}
		return p.op(&Op{Origin: origin, Prim: withPrim(labels), Args: append([]Expr{&Tuple{Origin: origin}}, values...)})
	}
	values = append(values, p.expr())
	p.expect("with")
	typeArgs, labels := p.typeArgs(), p.fields(value)
	if len(labels) == 0 {
		p.expected("a field")
	}
	p.expect("}")
	return p.op(&Op{Origin: origin, Prim: withPrim(labels), TypeArgs: typeArgs, Args: values})
}

// reordered returns the label that e selects by position, from a record whose fields
// are listed in another order than that of their positions. Otherwise it returns "".
func (o FieldOrders) reordered(e *Select) string {
	if len(o) > 0 && e.Label == "" {
		if t, _ := TypeOf(e.X).(*TupleType); t != nil && 0 <= e.Index && e.Index < len(t.Labels) && !slices.IsSorted(o.Of(t)) {
			return t.Labels[e.Index]
		}
	}
	return ""
}

// refusePositions reports a selection by a position that the text belies. Inference
// does so where the types are left out.
func (p *parser) refusePositions() {
	if len(p.prog.FieldOrders) == 0 {
		return
	}
	Inspect(p.prog.Body(), func(e Expr) bool {
		if s, ok := e.(*Select); ok && p.prog.FieldOrders.reordered(s) != "" {
			panic(p.prog.Errorf(s.Pos, ".%d is ambiguous, since the fields of the record are not written in order: select by label", s.Index))
		}
		return true
	})
}

func (w *printer) selection(e *Select) {
	w.expr(e.X, precedencePostfix)
	if label := cmp.Or(e.Label, w.orders.reordered(e)); label != "" {
		w.write(".", quoteName(label))
	} else {
		w.write(".", strconv.Itoa(e.Index))
	}
}

func (w *typeWriter) tupleType(t *TupleType) {
	order, labels := w.orders.Of(t), t.Labels
	if len(labels) == len(order) {
		labels = permute(labels, order)
	}
	w.tuple(len(order), labels, ": ", func(i int) { w.typ(t.Elems[order[i]]) })
}

func (w *typeWriter) rowType(t *RowType) {
	w.list("{", len(t.Fields), "", func(i int) {
		separator := ": "
		if t.Fields[i].From {
			separator = " from "
		}
		w.write(quoteName(t.Fields[i].Label), separator)
		w.typ(t.Fields[i].Type)
	})
	if !isUnit(t.Rest) {
		if len(t.Fields) > 0 {
			w.write(" ")
		}
		w.write("| ")
		w.typ(t.Rest)
	}
	w.write("}")
}

func (w *printer) tupleExpr(e *Tuple) {
	labels, elems := e.Labels, e.Elems
	if len(labels) == len(elems) {
		if order := w.orders.of(labels, len(elems)); keepsOrder(elems, order) {
			labels, elems = permute(labels, order), permute(elems, order)
		}
	}
	w.tuple(len(elems), labels, " = ", func(i int) { w.expr(elems[i], precedenceLoose) })
}

// with writes a With, as a literal if that is what the parser makes of one.
func (w *printer) with(e *Op) {
	labels, values, evident := e.Prim.labels, e.Args[1:], evident(e)
	w.write("{")
	if base, ok := e.Args[0].(*Tuple); !ok || len(base.Elems) > 0 || !evident || keepsOrder(values, sortedOrder(labels)) {
		w.expr(e.Args[0], precedenceOperand)
		if w.write(" with"); !evident {
			w.typeArgs(e.TypeArgs)
		}
		w.write(" ")
	}
	w.list("", len(labels), "}", func(i int) {
		w.write(quoteName(labels[i]), " = ")
		w.expr(values[i], precedenceLoose)
	})
}
