package elab

import (
	"go/token"

	"github.com/tilia-ir/tilia/examples/sml/internal/types"
)

// Labels holds, by position, all the labels of flexible records.
//
// The types of a flexible record's fields cannot be generalised while it may gain
// more, so a function such as #1 has one type at first. A program that uses it at
// two is elaborated again with the labels that its first use revealed.
type Labels map[token.Pos][]string

// flexibleRecord returns the type of a record that has at least these fields.
func (e *Elaborator) flexibleRecord(pos token.Pos, fields map[string]types.Type) types.Type {
	m := &types.Meta{Level: e.level, Fields: fields}
	if labels, ok := e.labels[pos]; ok {
		record := &types.App{Con: types.Record, Labels: labels}
		for range labels {
			record.Args = append(record.Args, e.fresh())
		}
		expect(pos, "this record", m, record)
		return record
	}
	e.pending, e.flexible = append(e.pending, pending{pos: pos, typ: m}), append(e.flexible, pending{pos: pos, typ: m})
	return m
}

// LearnLabels adds to the labels that e was given, after an error. It reports
// whether another attempt may get further.
func (e *Elaborator) LearnLabels() (learnt bool) {
	for _, p := range e.flexible {
		if record := types.As(p.typ, types.Record); record != nil {
			e.labels[p.pos], learnt = record.Labels, true
		}
	}
	return learnt
}
