package ir

import (
	"cmp"
	"slices"
	"strings"
)

// A RowType is a record type that depends on type variables for which fields it
// has: it has Fields, and the fields of Rest with other labels. Make one with [RowOf].
// Substitution turns it into a [*TupleType] once all of its fields are known.
type RowType struct {
	Fields []Field // in the order of [CompareLabels]
	Rest   Type    // a type variable or ()
}

func (*RowType) isType() {}

// String returns t as it is written in the text form.
func (t *RowType) String() string { return typeString(t) }

// A Field is one field of a record type.
type Field struct {
	Label string // distinct within one record
	Type  Type
	// From says that Type is not the field's type but another record's, and that
	// the field is as it is there: perhaps absent.
	From bool
}

// CompareLabels is the order of the fields of every record: labels that start with
// a digit from 1 to 9 come first, shorter before longer, and otherwise it is the
// order of their bytes.
func CompareLabels(a, b string) int {
	width := func(label string) uint {
		if label != "" && '1' <= label[0] && label[0] <= '9' {
			return uint(len(label))
		}
		return ^uint(0)
	}
	return cmp.Or(cmp.Compare(width(a), width(b)), strings.Compare(a, b))
}

// RecordOf returns the type of the records that have just the given fields, which
// may be in any order.
func RecordOf(fields ...Field) Type { return RowOf(fields, Unit) }

// RowOf returns the type of the records that have the given fields, and those of
// rest with other labels. A type that is no record and no variable has no fields.
// Of two fields with one label the first counts.
func RowOf(fields []Field, rest Type) Type {
	more, rest := SplitRecord(rest)
	fields = slices.Concat(fields, more)
	slices.SortStableFunc(fields, func(f, g Field) int { return CompareLabels(f.Label, g.Label) })
	fields = slices.CompactFunc(fields, func(f, g Field) bool { return f.Label == g.Label })
	for i, f := range fields {
		if f.From {
			fields[i] = FieldOf(f.Type, f.Label)
		}
	}
	fields = slices.DeleteFunc(fields, func(f Field) bool { return f.From && f.Type == rest && rest != nil })
	if rest != Type(Unit) || slices.ContainsFunc(fields, func(f Field) bool { return f.From }) {
		return &RowType{fields, rest}
	}
	record := &TupleType{}
	for _, f := range fields {
		record.Labels, record.Elems = append(record.Labels, f.Label), append(record.Elems, f.Type)
	}
	return record
}

// SplitRecord returns the fields that t lists and the type that has its others:
// a variable, nil or [Unit] itself. The caller must not change the slice.
func SplitRecord(t Type) (fields []Field, rest Type) {
	switch t := t.(type) {
	case nil, *TypeVar:
		return nil, t
	case *RowType:
		if t != nil && !isUnit(t.Rest) {
			return t.Fields, t.Rest
		} else if t != nil {
			fields = t.Fields
		}
	case *TupleType:
		for i := 0; t != nil && i < min(len(t.Labels), len(t.Elems)); i++ {
			fields = append(fields, Field{Label: t.Labels[i], Type: t.Elems[i]})
		}
	}
	return fields, Unit
}

// FieldOf returns what t has at label. If that is not surely a value, the field is
// From a variable or, if it is absent, from [Unit].
func FieldOf(t Type, label string) Field {
	fields, rest := SplitRecord(t)
	i := slices.IndexFunc(fields, func(f Field) bool { return f.Label == label })
	switch {
	case i < 0:
		return Field{label, rest, true}
	case fields[i].From && isUnit(fields[i].Type):
		return Field{label, Unit, true}
	}
	return fields[i]
}

func isUnit(t Type) bool {
	tuple, _ := t.(*TupleType)
	return tuple != nil && len(tuple.Elems) == 0
}

// isRecord reports whether t is a record type. The empty record is ().
func isRecord(t Type) bool {
	tuple, _ := t.(*TupleType)
	return KindOf(t) == RowKind || tuple != nil && len(tuple.Labels) == len(tuple.Elems)
}

func (t *RowType) parts() []Type {
	parts := make([]Type, 0, len(t.Fields)+1)
	for _, f := range t.Fields {
		parts = append(parts, f.Type)
	}
	return append(parts, t.Rest)
}

// WithParts returns the record type that is t but for its [TypeParts].
func (t *RowType) WithParts(parts []Type) Type {
	fields := slices.Clone(t.Fields)
	for i := range fields {
		fields[i].Type = parts[i]
	}
	return RowOf(fields, parts[len(fields)])
}

// shape returns a text that row types share if only their parts differ.
func (t *RowType) shape() (key []byte) {
	for _, f := range t.Fields {
		if key = append(append(key, f.Label...), 0); f.From {
			key = append(key, 1)
		}
	}
	return key
}

// row checks that t is as RowOf would make it.
func (c *shapeChecker) row(t *RowType) {
	labels := make([]string, len(t.Fields))
	plain := func(part Type) bool {
		_, isVar := part.(*TypeVar)
		return part == nil || isVar || isUnit(part)
	}
	normal, open := plain(t.Rest), !isUnit(t.Rest)
	for i, f := range t.Fields {
		labels[i], open = f.Label, open || f.From
		redundant := f.Type != nil && f.Type == t.Rest || isUnit(f.Type) && isUnit(t.Rest)
		normal = normal && (!f.From || plain(f.Type) && !redundant)
	}
	if c.fieldLabels(labels, len(labels)); !normal || !open {
		c.errorf("a RowType is not in normal form; make it with RowOf")
	}
}

// sameElement reports whether s and t, given equal operands, select the same.
func (s *Select) sameElement(t *Select) bool {
	if (s.Label == "") == (t.Label == "") {
		return s.Label == t.Label && (s.Label != "" || s.Index == t.Index)
	}
	return s.ElemIndex() >= 0 && s.ElemIndex() == t.ElemIndex()
}

// partIn returns which of the [TypeParts] of t is the type of s. It must have one.
func (s *Select) partIn(t Type) int {
	if row, ok := t.(*RowType); ok {
		return slices.IndexFunc(row.Fields, func(f Field) bool { return f.Label == s.Label })
	}
	return s.positionIn(t.(*TupleType))
}

// typeIn returns the type of what s selects from a value of type t, or nil if such
// a value need not have it.
func (s *Select) typeIn(t Type) Type {
	if tuple, _ := t.(*TupleType); tuple != nil && s.positionIn(tuple) >= 0 {
		return tuple.Elems[s.positionIn(tuple)]
	}
	if KindOf(t) == RowKind && s.Label != "" {
		if f := FieldOf(t, s.Label); !f.From {
			return f.Type
		}
	}
	return nil
}
