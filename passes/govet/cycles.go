package govet

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
	"github.com/tilia-ir/tilia/tailcall"
	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/ssa"
)

// TailCyclesOptions adjust [TailCycles]. Each is also a flag of the analyzer.
type TailCyclesOptions struct {
	// All includes the cycles that descend into an argument, as a walk over a tree
	// does, or a wrapper that delegates to its field.
	All bool

	_ [0]func() // leaves room for more fields, of any type
}

// TailCycles returns the analyzer "tailcycle", which reports unbounded cycles of
// tail calls.
func TailCycles(opts TailCyclesOptions) *analysis.Analyzer {
	a := &analysis.Analyzer{
		Name: "tailcycle",
		Doc: `report unbounded cycles of tail calls

Go keeps a stack frame for a tail call, so a loop that is written as one uses
stack in proportion to its trips. Where input decides their number, input can
end the process. Cycles are followed through methods, interfaces, function
values and other packages. A call with a pending defer is no tail call.`,
		Requires: []*analysis.Analyzer{summarizer},
		Run:      func(pass *analysis.Pass) (any, error) { return nil, reportCycles(pass, opts) },
	}
	a.Flags.BoolVar(&opts.All, "all", opts.All, "also report cycles that descend into an argument, such as tree walks and wrappers")
	return a
}

func reportCycles(pass *analysis.Pass, opts TailCyclesOptions) error {
	pkg := pass.ResultOf[summarizer].(*linked)
	l := lower(pkg, func(c *tailCall) bool { return opts.All || !c.Descends })
	if err := ir.Check(l.program); err != nil {
		return fmt.Errorf("lowering %s to IR: %w", pass.Pkg.Path(), err)
	}
	info, err := tailcall.Analysis.Of(passes.NewUnit(context.Background(), l.program))
	if err != nil {
		return err
	}
	var diagnostics []analysis.Diagnostic
	for _, cycle := range chooseCycles(pkg, l, info) {
		diagnostics = append(diagnostics, describe(pass, pkg, cycle))
	}
	slices.SortStableFunc(diagnostics, func(a, b analysis.Diagnostic) int { return cmp.Compare(a.Pos, b.Pos) })
	for _, d := range diagnostics {
		pass.Report(d)
	}
	return nil
}

// chooseCycles returns enough cycles to show every function of pkg that is on
// one. Each starts with a call in pkg. Calls of a function by its own name come
// first, since they may have a fix.
func chooseCycles(pkg *linked, l *lowering, info *tailcall.Info) (cycles [][]origin) {
	site := func(call *ir.Call) *ssa.Call { return pkg.sites[l.origins[call].call] }
	calls := slices.DeleteFunc(slices.Clone(l.calls), func(call *ir.Call) bool { return site(call) == nil || !info.Unbounded(call) })
	slices.SortStableFunc(calls, func(a, b *ir.Call) int { return cmp.Compare(site(a).Pos(), site(b).Pos()) })

	shown := map[*function]bool{}
	for _, call := range calls {
		if o := l.origins[call]; isSelfCall(site(call)) && !shown[o.caller.function] {
			shown[o.caller.function] = true
			cycles = append(cycles, []origin{o})
		}
	}
	for _, call := range calls {
		if shown[l.origins[call].caller.function] {
			continue
		}
		var cycle []origin
		for _, s := range info.Cycle(call) {
			cycle = append(cycle, l.origins[s.Call])
			shown[l.origins[s.Call].caller.function] = true
		}
		cycles = append(cycles, cycle)
	}
	return cycles
}

func isSelfCall(call *ssa.Call) bool { return namedCallee(&call.Call) == call.Parent() }

// maxNames is the most functions that a message names.
const maxNames = 12

func describe(pass *analysis.Pass, pkg *linked, cycle []origin) analysis.Diagnostic {
	var names []string
	for _, o := range cycle {
		if o.caller.pkg == pkg.own {
			names = append(names, o.caller.Name)
		} else {
			names = append(names, o.caller.pkg.Name+"."+o.caller.Name)
		}
	}
	first := pkg.sites[cycle[0].call]
	d := analysis.Diagnostic{Pos: first.Pos()}
	for i := 1; i < len(cycle); i++ {
		if site := pkg.sites[cycle[i].call]; site != nil {
			message := fmt.Sprintf("%s tail-calls %s", names[i], names[(i+1)%len(names)])
			d.Related = append(d.Related, analysis.RelatedInformation{Pos: site.Pos(), Message: message})
		}
	}
	if len(names) > maxNames {
		names = append(names[:maxNames-1], fmt.Sprintf("(%d more)", len(names)-maxNames+1))
	}
	d.Message = "unbounded cycle of tail calls: " + strings.Join(append(names, names[0]), " -> ")
	if isSelfCall(first) {
		if edits := loopEdits(pass, first.Parent()); edits != nil {
			d.SuggestedFixes = []analysis.SuggestedFix{{Message: "Turn the tail calls of " + names[0] + " into a loop", TextEdits: edits}}
		}
	}
	return d
}
