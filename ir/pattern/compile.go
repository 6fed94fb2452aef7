package pattern

import (
	"errors"
	"fmt"
	"slices"

	"github.com/tilia-ir/tilia/ir"
)

// A Match evaluates its scrutinees in order, and then the body of the first row
// whose patterns they match.
type Match struct {
	ir.Origin            // of the nodes that Compile makes
	Scrutinees []ir.Expr // one that is an [*ir.Tuple] is built only for a row that binds it whole
	Rows       []Row     // tried in this order
	// Fail is evaluated if no row matches. If it is nil, a missing case is an error.
	Fail ir.Expr
}

// A Row has one pattern for each scrutinee.
type Row struct {
	Patterns []Pattern // in the order of Match.Scrutinees
	Body     ir.Expr   // in the scope of the variables that they bind
}

// A Result is a compiled match, and what is amiss with its rows.
type Result struct {
	Expr      ir.Expr   // has only flat matches
	Missing   []Pattern // one for each scrutinee, of values that no row matches; nil if there are none
	Redundant []int     // the rows that no value reaches, in order
	// Undecided says that the search for missing cases and redundant rows, which
	// is NP-hard, was given up: there may be some that are not listed.
	Undecided bool
}

// A decision tree may cost this many steps to find and have this many edges:
// a base, and so many more for each pattern.
const (
	baseSteps, stepsPerPattern = 2_000_000, 100
	baseEdges, edgesPerPattern = 64, 6
)

// Compile compiles m. It fails if the patterns are malformed or cannot all
// match values of one type.
func Compile(m Match) (Result, error) { return compile(m, edgesPerPattern) }

func compile(m Match, edgesPerPattern int) (Result, error) {
	r := newReader()
	rows, err := r.read(m)
	if err != nil {
		return Result{}, err
	}
	fail := &node{kind: failNode}
	tree := newPlanner(false, baseSteps+stepsPerPattern*r.size)
	root := tree.plan(rows, fail)

	result := Result{Undecided: tree.steps < 0}
	if !result.Undecided {
		if result.Missing = missing(root, r.roots); result.Missing != nil && m.Fail == nil {
			return Result{}, fmt.Errorf("no row matches %s", list(result.Missing...))
		}
	}
	uses, edges := countUses(root)
	result.Redundant = unreached(rows, uses)
	if result.Undecided || edges > baseEdges+edgesPerPattern*r.size {
		if !result.Undecided {
			rows = slices.DeleteFunc(rows, func(r row) bool { return uses[r.goal] == 0 })
		}
		root = newPlanner(true, 0).plan(rows, fail)
		uses, _ = countUses(root)
		if result.Undecided {
			result.Redundant = unreached(rows, uses)
		}
	}
	if result.Undecided && uses[fail] > 0 && m.Fail == nil {
		return Result{}, errors.New("cannot tell whether the rows cover every case; give the match a Fail")
	}
	result.Expr = emit(m, r, root, uses)
	return result, nil
}

// countUses counts the edges into each node that root reaches, and in all.
func countUses(root *node) (uses map[*node]int, edges int) {
	uses = map[*node]int{}
	var visit func(*node)
	visit = func(n *node) {
		if n == nil {
			return
		}
		edges++
		if uses[n]++; uses[n] == 1 {
			for _, b := range n.branches {
				visit(b.next)
			}
			visit(n.next)
		}
	}
	visit(root)
	return uses, edges
}

func unreached(rows []row, uses map[*node]int) []int {
	var indexes []int
	for i, r := range rows {
		if uses[r.goal] == 0 {
			indexes = append(indexes, i)
		}
	}
	return indexes
}
