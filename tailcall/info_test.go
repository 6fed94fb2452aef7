package tailcall_test

import (
	"testing"

	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/tailcall"
)

func functionsByName(p *ir.Program) map[string]*ir.Lambda {
	functions := map[string]*ir.Lambda{}
	for _, b := range p.Bindings {
		for _, f := range ir.Functions(b) {
			functions[f.Var.Name] = f.Lambda
		}
	}
	return functions
}

func TestPartsOfEffects(t *testing.T) {
	p := typed(t, `
		fun leaf(n: int): int = n
		fun short(n: int): int = leaf(n)
		fun ping(n: int): int = pong(n)
		and pong(n: int): int = ping(n)
		fun enter(n: int): int = ping(n)
		fun outer(n: int): int = if n == 0 then ping(n) else outer(n - 1)`)
	info, functions := analyze(t, p), functionsByName(p)
	for name, want := range map[string]tailcall.Effect{
		"leaf": {Calls: 1}, "short": {Calls: 2}, "ping": {Cycles: 1}, "enter": {Cycles: 1, Calls: 1}, "outer": {Cycles: 2},
	} {
		if got := info.Effect(functions[name]); got != want || got.Unbounded() != (name == "ping" || name == "outer") {
			t.Errorf("%s: got %v (unbounded: %v), want %v", name, got, got.Unbounded(), want)
		}
	}
	cycle := info.Cycle(functions["pong"].Body.(*ir.Call))
	if len(cycle) != 2 || cycle[0].Caller != functions["pong"] || cycle[1].Caller != functions["ping"] {
		t.Errorf("got the cycle %+v", cycle)
	}
}

func TestLoopsThroughHandlers(t *testing.T) {
	p := typed(t, `
		val Ask: operation[int, int] = effect.new[int, int]("Ask")
		fun viaCallcc(n: int): int = callcc[int](fn(k: cont[int]) => viaCallcc(n))
		fun viaClause(n: int): int = handle[int, int, int, int](fn() => n, fn(x: int) => x, Ask, fn(x: int, k: (int) -> int) => viaClause(x))
		fun waits(n: int): int = 1 + callcc[int](fn(k: cont[int]) => waits(n))
		fun beside(n: int): int = if n == 0 then callcc[int](fn(k: cont[int]) => n) else beside(n - 1)`)
	info, functions := analyze(t, p), functionsByName(p)
	for name, want := range map[string]bool{"viaCallcc": true, "viaClause": true, "waits": false, "beside": false} {
		if info.LoopsThroughHandler(functions[name]) != want {
			t.Errorf("%s: want %v", name, want)
		}
	}
}
