package tailcall

import (
	"cmp"
	"fmt"
	"go/token"
	"slices"
	"strings"

	"github.com/tilia-ir/tilia/effects"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
)

// A Report says what the pass does to a program once it has made loops. Its
// first five fields are the columns of the paper's Table 1.
type Report struct {
	Functions int // total
	// Reaching counts the functions whose tail calls may lead to a cycle: those
	// that would need a trampoline without the effects ω·i+j. It is column (A).
	Reaching int
	// Cyclic counts those that lie on a cycle, and have an effect ω·i: column (B).
	Cyclic int
	// Remaining counts those that still do once functions are polymorphic in
	// their effects, each copy apart: column (C).
	Remaining int
	// Depth is the sum over i of the greatest j in any ω·i+j of the translated
	// program: column (D). By Theorem 2 the stack is at most Depth+1 times as deep
	// as with proper tail calls.
	Depth int

	// StackFactor is the most frames that a run of tail calls can hold: a bound
	// of the same kind, and at most Depth+1. If mode None leaves a cycle there is
	// no bound, and both are 0.
	StackFactor int
	// Bounces lists the calls that go through a trampoline.
	Bounces []Site

	plan       *plan
	translated annotation
}

// Explain returns the report on what [Pass] would do to u.Program, or the error that it
// would give.
func Explain(u *passes.Unit, opts Options) (*Report, error) {
	var report *Report
	pass := Pass(opts)
	pass.Run = func(u *passes.Unit) (*ir.Program, error) {
		t, err := opts.translate(u)
		if err == nil {
			report = t.report()
		}
		return u.Program, err
	}
	if _, err := (passes.Pipeline{pass}).Run(u.Context, u.Program); err != nil {
		return nil, err
	}
	if report == nil {
		return nil, u.Program.Errorf(token.NoPos, "the program is already %s", passes.Trampolined.Name)
	}
	return report, nil
}

func (t *translation) report() *Report {
	r := &Report{plan: t.plan, Remaining: t.plan.count(Effect.Unbounded)}
	r.Functions = len(t.monovariant.functions)
	r.Reaching = t.monovariant.count(func(e Effect) bool { return e.Cycles > 0 })
	r.Cyclic = t.monovariant.count(Effect.Unbounded)

	// Twins make tail calls too, so the bounds are read off the output.
	output := t.plan.Info
	if t.bounces {
		r.Bounces, output = t.plan.sites, infer(t.output)
	}
	r.translated = output.translated()
	if t.bounces || len(t.plan.sites) == 0 {
		r.Depth, r.StackFactor = r.translated.depth(), output.mostFrames(false)
	}
	return r
}

func (info *Info) count(has func(Effect) bool) (n int) {
	for _, fn := range info.functions {
		if has(info.Effect(fn)) {
			n++
		}
	}
	return n
}

// Cycle returns the cycle that forces one of r.Bounces, as [Info.Cycle] does. It
// is nil if the call bounces only for the sake of mode Full or MaxStackFactor.
func (r *Report) Cycle(bounce Site) []Site {
	if !r.plan.Unbounded(bounce.Call) || !r.plan.onCycle(r.plan.arrows(bounce)) {
		return nil
	}
	return r.plan.cycle(bounce)
}

// Check has an independent checker confirm that Theorem 2 applies to the
// translated program: that it is well typed with the effects behind r.Depth, and
// that a tail call bounces exactly if its effect has the form ω·i.
func (r *Report) Check() error { return r.translated.check() }

// String returns the figures of r on one line.
func (r *Report) String() string {
	factor := "no bound on the stack"
	if r.StackFactor > 0 {
		factor = fmt.Sprintf("stack factor %d", r.StackFactor)
	}
	return fmt.Sprintf("functions %d, reaching a cycle (A) %d, on one (B) %d, with polymorphism (C) %d, depth (D) %d; %s",
		r.Functions, r.Reaching, r.Cyclic, r.Remaining, r.Depth, factor)
}

// remark gives the report as remarks. Copies of one place get one between them.
func (r *Report) remark(u *passes.Unit, mode Mode) {
	made := map[effects.Reason]bool{}
	once := func(pos token.Pos, text string) {
		if key := (effects.Reason{Pos: pos, Text: text}); !made[key] {
			made[key] = true
			u.Remarkf(pos, "%s", text)
		}
	}
	for _, v := range slices.Backward(r.plan.copies) {
		once(v.Pos, v.Name+" is copied, so that its use on a trampoline does not slow its other uses")
	}
	cycles := cycleNamer{info: r.plan.Info}
	for _, site := range r.Bounces {
		why := fmt.Sprintf("the stack factor is capped at %d", r.plan.limit)
		if r.plan.onCycle(r.plan.arrows(site)) {
			why = cycles.describe(site)
		} else if mode == Full {
			why = "the mode is full"
		}
		once(site.Call.Pos, "tail call uses a trampoline: "+why)
	}
	u.Remarkf(token.NoPos, "%s", r)
}

// Finding a cycle can take time in proportion to its component, so after this
// many calls of one component a message repeats a cycle that is already known.
const maxCycleSearches = 32

// A cycleNamer puts cycles into words.
type cycleNamer struct {
	info  *Info
	known map[int][]string // by component
}

// describe names the cycle of an unbounded call.
func (n *cycleNamer) describe(site Site) string {
	component := n.info.graph.Component(n.info.flow.Lambda(site.Caller))
	if known := n.known[component]; len(known) == maxCycleSearches {
		return "it leads to and from the cycle " + known[0]
	}
	var names []string
	for _, s := range n.info.cycle(site) {
		names = append(names, cmp.Or(s.Name, "fn"))
	}
	cycle := list(names, " -> ") + " -> " + names[0]
	if n.known == nil {
		n.known = map[int][]string{}
	}
	n.known[component] = append(n.known[component], cycle)
	return "it is on the cycle " + cycle
}

// list joins the first few of names.
func list(names []string, separator string) string {
	const most = 8
	if len(names) > most {
		return strings.Join(names[:most], separator) + separator + "..."
	}
	return strings.Join(names, separator)
}
