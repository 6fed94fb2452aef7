package tagged

import (
	"maps"
	"slices"
)

// Canonical returns the text of the scheme that generalises every variable of t.
// Equally general types give the same text (section 2.3): it has as few fields as
// expansion allows, and where there is a choice the earlier type goes without.
// So {p: 'a}'A -> 'A and {p: 'a, s: 'c}'A -> {p: 'b, s: 'c}'A are both
//
//	'A -> {p: 'a}'A
//
// That holds, as in the paper, where no pattern has a tagged variable in it. A type
// of more than 10,000 parts is cut short, and is not made canonical.
func (s *Solver) Canonical(t Type) string {
	p := newPrinter(s)
	root := p.tree(t)
	if p.room >= 0 {
		c := &contractor{printer: p, uses: map[Type]int{}, rows: map[Type][]*tree{}}
		c.survey(root)
		for _, extension := range c.extensions {
			c.contract(c.rows[extension])
		}
	}
	return p.text(root)
}

// A contractor undoes expansions in a tree.
type contractor struct {
	*printer
	uses       map[Type]int     // of each variable
	rows       map[Type][]*tree // the tagged types with each extension, from left to right
	extensions []Type
}

func (c *contractor) survey(t *tree) {
	c.uses[t.id]++
	if t.isTagged() {
		if c.rows[t.id] == nil {
			c.extensions = append(c.extensions, t.id)
		}
		c.rows[t.id] = append(c.rows[t.id], t)
	}
	for _, arg := range t.args {
		c.survey(arg)
	}
	for _, label := range t.sortedLabels() {
		c.survey(t.fields[label])
	}
}

// contract removes from rows, which have one extension, the fields that it can supply.
func (c *contractor) contract(rows []*tree) {
	labels := map[string]bool{}
	for _, row := range rows {
		for label := range row.fields {
			labels[label] = true
		}
	}
	for label := range labels {
		// A row without the field shows the type that the extension has now.
		first := slices.IndexFunc(rows, func(row *tree) bool {
			field := row.fields[label]
			return field == nil && row.form == taggedVar || field != nil && c.isExpansion(rows, label, field)
		})
		if first < 0 || rows[first].fields[label] == nil {
			continue
		}
		implicit, explicit := rows[first].fields[label], c.pattern(rows[0])
		for _, row := range rows {
			switch field := row.fields[label]; {
			case field == nil && row.form == taggedVar:
				row.fields[label] = explicit
			case field != nil && field.equal(implicit):
				delete(row.fields, label)
			}
		}
	}
}

// isExpansion reports whether expanding the extension of rows at label could have
// made field: it is a renaming of the pattern, and its variables occur only in copies
// of it at that label.
func (c *contractor) isExpansion(rows []*tree, label string, field *tree) bool {
	to, uses := map[Type]Type{}, map[Type]int{}
	renames := c.pattern(rows[0]).matches(field, func(from, v Type) bool {
		if _, ok := to[from]; !ok {
			to[from] = v
		}
		uses[v]++
		return to[from] == v
	})
	if !renames || len(to) != len(uses) {
		return false
	}
	copies := 0
	for _, row := range rows {
		if other := row.fields[label]; other != nil && other.equal(field) {
			copies++
		}
	}
	for v, n := range uses {
		if c.uses[v] != n*copies {
			return false
		}
	}
	return true
}

func (t *tree) equal(u *tree) bool { return t.matches(u, func(a, b Type) bool { return a == b }) }

// matches reports whether t and u have one shape, with variables that are of one
// sort and that pair accepts.
func (t *tree) matches(u *tree, pair func(a, b Type) bool) bool {
	match := func(a, b *tree) bool { return a.matches(b, pair) }
	return t.form == u.form && t.name == u.name &&
		slices.EqualFunc(t.args, u.args, match) && maps.EqualFunc(t.fields, u.fields, match) &&
		(t.form == applied || t.form == constant && t.sort.equal(u.sort) || t.isVariable() && pair(t.id, u.id))
}
