package flow

import (
	"cmp"
	"fmt"

	"github.com/tilia-ir/tilia/passes"
)

// A Policy says which calls of a function are analysed apart.
type Policy uint8

const (
	// Splitting is polymorphic splitting: each use of a variable that a val or a fun
	// binds has its own copy of the functions made in that binding. A recursive use
	// stays in the copy that it is in.
	Splitting Policy = iota
	// OneCFA analyses a function once for each place that calls it.
	OneCFA
	// ZeroCFA analyses a function once.
	ZeroCFA
	// Shallow is ZeroCFA without literals and data: these are unknown, and what is put
	// in a tuple, a cell or a ref escapes. It still follows functions and kinds.
	Shallow
	// Nothing is the last resort: all code is reached, and every value is unknown.
	Nothing
)

// String returns the name that remarks give p.
func (p Policy) String() string {
	if p > Nothing {
		return fmt.Sprintf("Policy(%d)", uint8(p))
	}
	return [...]string{"polymorphic splitting", "1CFA", "0CFA", "0CFA without data", "no analysis"}[p]
}

// Options adjust the analysis. The zero value is polymorphic splitting.
type Options struct {
	Policy Policy // the default is Splitting
	// Budget bounds the steps of one attempt; see [Info.Work]. Past it the analysis
	// says so in a remark, and starts again with ZeroCFA, then Shallow, then Nothing.
	// The default is 2,000,000 and 500 for each node of the program.
	Budget int

	_ [0]func() // leaves room for more fields, of any type
}

// Analysis is [Analyze] with the default options, cached for each program.
var Analysis = Options{}.analysis()

// Analyze analyses u.Program.
func Analyze(u *passes.Unit, opts Options) (*Info, error) { return opts.analysis().Of(u) }

func (opts Options) analysis() *passes.Analysis[*Info] {
	return &passes.Analysis[*Info]{Name: "flow", Run: opts.analyze}
}

func (opts Options) analyze(u *passes.Unit) (*Info, error) {
	if opts.Policy > Nothing || opts.Budget < 0 {
		return nil, fmt.Errorf("flow: cannot analyse by %v with a budget of %d", opts.Policy, opts.Budget)
	}
	body := u.Program.Body()
	facts := survey(body)
	budget := cmp.Or(opts.Budget, 2_000_000+500*facts.nodes)
	if facts.pop != nil {
		return nil, u.Program.Errorf(facts.pop.Pos, "flow analysis cannot follow a pop: apply ir.Explicit first, as a pipeline does")
	}
	work := 0
	for policy := opts.Policy; policy != Nothing; {
		a := newAnalysis(policy, facts)
		a.expr(body, scope{frame: newFrame(nil, nil)}, func(set, scope) {})
		solved, err := a.solve(u, budget)
		if work += a.sets.Work(); err != nil {
			return nil, err
		} else if solved {
			return &Info{Policy: policy, Work: work, a: a}, nil
		}
		coarser := max(policy+1, ZeroCFA)
		u.Remarkf(0, "flow analysis by %v passed its budget of %d steps; falling back to %v", policy, budget, coarser)
		policy = coarser
	}
	return &Info{Policy: Nothing, Work: work}, nil
}

func (a *analysis) solve(u *passes.Unit, budget int) (solved bool, err error) {
	const pollEvery = 1 << 16
	for !solved && err == nil && a.sets.Work() <= budget {
		solved, err = a.sets.Solve(min(budget, a.sets.Work()+pollEvery)), u.Context.Err()
	}
	return solved, err
}
