package trmc_test

import (
	"context"
	"fmt"
	"log"

	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
	"github.com/tilia-ir/tilia/passes/infer"
	"github.com/tilia-ir/tilia/trmc"
	"github.com/tilia-ir/tilia/trmc/trmctest"
)

// agendas keep any frames from int to int as data: the work that is still to do.
type agendas struct {
	cycle  *trmc.Cycle
	agenda *ir.Named
	done   *ir.Con
	resume *ir.Ident // resume(k, x) does the work in k, starting from x
	x      *ir.Var
	arms   []ir.Arm // of resume
}

func (a *agendas) Accepts(f trmc.Frame) (ok bool, whyNot string) {
	return ir.KindOf(f.Hole.Type) == ir.IntKind && ir.KindOf(ir.TypeOf(f.Expr)) == ir.IntKind, "an agenda takes only ints"
}

// declare waits for the first use, since the pass makes contexts that it only tries out.
func (a *agendas) declare() {
	if c := a.cycle; a.agenda == nil {
		a.agenda, a.x = c.NewData("agenda"), c.NewVar("x", ir.Int)
		a.done = c.AddCon(a.agenda, "Done")
		a.arms = []ir.Arm{ir.Case(a.done, nil, ir.Use(a.x))}
		k := c.NewVar("k", a.agenda)
		a.resume = c.Define("resume", []*ir.Var{k, a.x}, ir.Int, func() ir.Expr { return ir.Switch(ir.Use(k), a.arms...) })
	}
}

func (a *agendas) construct(con *ir.Con, fields []*ir.Var) trmc.Context {
	return trmc.Context{&ir.Construct{Con: con, TypeArgs: a.agenda.Args, Args: ir.Uses(fields)}}
}

func (a *agendas) Types(result, hole ir.Type) []ir.Type {
	a.declare()
	return []ir.Type{a.agenda}
}

func (a *agendas) Empty(ir.Type) trmc.Context {
	a.declare()
	return a.construct(a.done, nil)
}

// Extend moves the code of f into resume, and makes a cell of the variables that it needs.
func (a *agendas) Extend(k trmc.Context, f trmc.Frame) ([]ir.Binding, trmc.Context) {
	a.declare()
	code := a.cycle.Translate(f.Expr, k)
	var saved, restored []*ir.Var
	moved := ir.Subst{Vars: map[*ir.Var]ir.Expr{f.Hole: ir.Use(a.x)}}
	for _, v := range ir.FreeVars(code) {
		if v != f.Hole && a.cycle.Local(v) {
			field := a.cycle.NewVar(v.Name, v.Type)
			saved, restored = append(saved, v), append(restored, field)
			moved.Vars[v] = ir.Use(field)
		}
	}
	con := a.cycle.AddCon(a.agenda, "Then", ir.TypesOf(saved)...)
	a.arms = append(a.arms, ir.Case(con, restored, moved.Apply(code)))
	return nil, a.construct(con, saved)
}

func (a *agendas) Apply(k trmc.Context, x ir.Expr) ir.Expr {
	a.declare()
	return ir.Apply(a.resume, k[0], x)
}

// A general instance takes frames that have effects and further recursive calls. This
// one is a small relative of [trmc.Defunctionalized].
func ExampleCycle() {
	instance := trmc.Instance{Name: "agendas", General: true, New: func(c *trmc.Cycle) trmc.Contexts { return &agendas{cycle: c} }}
	fmt.Println("fault:", trmctest.Check(context.Background(), instance, trmctest.Domain{
		Contexts: []string{"n - □", "100 / □", "let val x = □ do io.print(int.show(x)) in x % 7 end"},
		Values:   []string{"n"},
		Count:    30,
		Seed:     1,
	}))

	prog, err := ir.Parse(nil, "fib.til", []byte(`fun fib(n) = if n < 2 then n else fib(n - 1) + fib(n - 2)`))
	if err != nil {
		log.Fatal(err)
	}
	pass := trmc.Pass(trmc.Options{Instances: []trmc.Instance{instance}})
	res, err := passes.Pipeline{infer.Pass(infer.Options{}), pass}.RunWith(context.Background(), prog, passes.Options{Verify: true})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Print(ir.Print(res.Program))
	// Output:
	// fault: <nil>
	// type fib_agenda = Done | Then(int, fib_agenda) | Then_2(int, fib_agenda)
	//
	// fun fib(n: int): int = fib_trmc(n, Done)
	// and fib_trmc(n: int, k: fib_agenda): int =
	//   if n < 2 then fib_resume(k, n)
	//   else fib_trmc(n - 1, Then_2(n, k))
	// and fib_resume(k: fib_agenda, x: int): int =
	//   match k with
	//   | Done => x
	//   | Then(result: int, k_2: fib_agenda) =>
	//     let
	//       val result_2: int = result + x
	//     in
	//       fib_resume(k_2, result_2)
	//     end
	//   | Then_2(n: int, k_3: fib_agenda) => fib_trmc(n - 2, Then(x, k_3))
	//   end
}
