package govet

import (
	"cmp"
	"maps"
	"reflect"
	"slices"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/analysis/passes/buildssa"
	"golang.org/x/tools/go/ssa"
)

// A summary is all that bears on tail calls in one package. It refers to other
// packages by name alone, and its fields are exported for encoding/gob.
type summary struct {
	Path  string
	Name  string
	Funcs []*function // those that make tail calls, in source order
	Flows []flow
}

type function struct {
	Place place
	Name  string // for messages
	Calls []*tailCall
}

// A tailCall runs what Selector selects from any of the places in Callee.
type tailCall struct {
	Callee   []place
	Selector selector
	Args     []argument // of a call that names its function
	Descends bool       // see [variables.descends]
}

// An argument says what one call passes for one parameter.
type argument struct {
	Param place
	From  []place
}

// A flow says that To may hold whatever From holds. If Only is set it says less:
// that selecting Only from To may give what As selects from From.
type flow struct {
	From, To place
	Only, As selector
}

// summaries is the fact about a package: its summary and those of all that it
// depends on, since go vet hands on the package facts of direct imports only.
type summaries struct{ All []*summary }

func (*summaries) AFact() {}

// A linked is a package's summary among those of its dependencies.
type linked struct {
	own   *summary
	all   []*summary              // own included
	sites map[*tailCall]*ssa.Call // of own
}

// summarizer is apart from the analyzers that report, so that they share its
// facts and do not themselves run on dependencies.
var summarizer = &analysis.Analyzer{
	Name:       "tailsummary",
	Doc:        "summarise tail calls and the flow of function values",
	Requires:   []*analysis.Analyzer{buildssa.Analyzer},
	FactTypes:  []analysis.Fact{new(summaries)},
	ResultType: reflect.TypeFor[*linked](),
	Run:        func(pass *analysis.Pass) (any, error) { return link(pass), nil },
}

func link(pass *analysis.Pass) *linked {
	own, sites := summarize(pass.ResultOf[buildssa.Analyzer].(*buildssa.SSA))
	byPath := map[string]*summary{}
	for _, pkg := range pass.Pkg.Imports() {
		var fact summaries
		pass.ImportPackageFact(pkg, &fact)
		for _, s := range fact.All {
			byPath[s.Path] = s
		}
	}
	all := slices.SortedFunc(maps.Values(byPath), func(a, b *summary) int { return cmp.Compare(a.Path, b.Path) })
	all = append(all, own)
	pass.ExportPackageFact(&summaries{all})
	return &linked{own: own, all: all, sites: sites}
}
