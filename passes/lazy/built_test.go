package lazy_test

import (
	"testing"

	"github.com/tilia-ir/tilia/internal/irtest"
	"github.com/tilia-ir/tilia/passes/passtest"
	"github.com/tilia-ir/tilia/passes/standard"
)

// Built Go agrees with the interpreter on circular thunks and on those that raise,
// with no pass to help and with all.
func TestBuilt(t *testing.T) {
	const src = `
		type stream = Cons(int, lazy[stream])
		val ones = delay.rec(fn(ones) => Cons(1, ones))
		fun nth(s, n) = match force(s) with | Cons(x, rest) => if n == 0 then x else nth(rest, n - 1) end
		val failing = delay(let do io.print("once ") in nth(ones, 5) / 0 end)
		val stuck = delay.rec(fn(stuck) => force(stuck) + 1)
		fun show(t) = io.print(try int.show(force(t)) catch e => exn.name(e) ^ " " end)
		do show(failing)
		do show(failing)
		do show(stuck)
		do show(delay(nth(ones, 1000)))
		do force(stuck)`
	passtest.CheckGo(t, typed(t, src), irtest.Compile(t, src, standard.Pipeline()...))
}
