package ir

import (
	"slices"
	"strings"
)

// With returns the record that has values at labels, and is like record at all
// others: it extends record with the fields that it lacks, and overrides those that
// it has, at any type. The labels are distinct, and in any order. The operands are
// evaluated as they are written.
//
// Its type arguments are the type of record, and the type of each value. Each call
// makes a new Prim; use [Prim.IsWith] to recognise one.
func With(record Expr, labels []string, values []Expr) *Op {
	return withPrim(labels).Of(append([]Expr{record}, values...)...)
}

func withPrim(labels []string) *Prim {
	p := &Prim{Name: "with", TypeParams: []*TypeVar{alpha}, Params: []Type{alpha}, labels: slices.Clone(labels), form: recordPrim}
	fields := make([]Field, len(labels))
	for i, label := range labels {
		v := &TypeVar{Name: label}
		p.TypeParams, p.Params, fields[i] = append(p.TypeParams, v), append(p.Params, v), Field{Label: label, Type: v}
	}
	p.Result = RowOf(fields, alpha)
	return p
}

// IsWith reports whether p is the primitive of a [With].
func (p *Prim) IsWith() bool { return p.form == recordPrim }

// Labels returns the labels of a [With], one for each operand after the first. The
// caller must not change the slice.
func (p *Prim) Labels() []string { return p.labels }

// Record returns the record that has values at labels, which may be in any order.
// The values are evaluated as they are written, so the result is a [Tuple] if
// sorting them keeps that order, and otherwise () [With] the fields.
func Record(at Origin, labels []string, values []Expr) Expr {
	if len(labels) != len(values) {
		return &Tuple{Origin: at, Elems: values, Labels: labels}
	}
	if order := sortedOrder(labels); keepsOrder(values, order) {
		return &Tuple{Origin: at, Elems: permute(values, order), Labels: permute(labels, order)}
	}
	return At(at, With(&Tuple{Origin: at}, labels, values))
}

// keepsOrder reports whether evaluating values in the given order is the same as
// evaluating them from left to right.
func keepsOrder(values []Expr, order []int) bool {
	return slices.IsSorted(slices.DeleteFunc(slices.Clone(order), func(i int) bool {
		switch e := values[i].(type) {
		case *Lit, *Ident, *Lambda:
			return true
		case *Construct:
			return e != nil && len(e.Args) == 0
		case *Tuple:
			return e != nil && len(e.Elems) == 0
		}
		return false
	}))
}

// sortedOrder returns the indices of labels, by label.
func sortedOrder(labels []string) []int {
	order := upTo(len(labels))
	slices.SortStableFunc(order, func(i, j int) int { return CompareLabels(labels[i], labels[j]) })
	return order
}

func upTo(n int) []int {
	order := make([]int, n)
	for i := range order {
		order[i] = i
	}
	return order
}

func permute[T any](xs []T, order []int) (ys []T) {
	for _, i := range order {
		ys = append(ys, xs[i])
	}
	return ys
}

// FieldOrders says, for some sets of labels, in which order a Go struct and the
// text form list the fields of a record. It has no bearing on types or on
// evaluation. Other records are listed in the order of [CompareLabels].
type FieldOrders map[string][]int

// Set makes the order of labels that of the records with just those labels.
func (o FieldOrders) Set(labels ...string) {
	sorted, order := sortedOrder(labels), make([]int, len(labels))
	for position, i := range sorted {
		order[i] = position
	}
	o[labelSet(labels)] = order
}

// Of returns the indices of the elements of t, in the order in which they are listed.
// The caller must not change the slice.
func (o FieldOrders) Of(t *TupleType) []int { return o.of(t.Labels, len(t.Elems)) }

func (o FieldOrders) of(labels []string, n int) []int {
	if len(o) > 0 && len(labels) > 1 && slices.IsSortedFunc(labels, CompareLabels) {
		if order := o[labelSet(labels)]; len(order) == n {
			return order
		}
	}
	return upTo(n)
}

func labelSet(labels []string) string {
	return strings.Join(permute(labels, sortedOrder(labels)), "\x00")
}

// with checks the labels of a With.
func (c *shapeChecker) with(p *Prim) {
	if c.present(len(p.labels) > 0, "field") {
		c.fieldLabels(permute(p.labels, sortedOrder(p.labels)), len(p.labels))
	}
}
