package main

// This file is for Tilia's own tests. Leave it out of a copy: another module cannot import fronttest.

import (
	"testing"

	"github.com/tilia-ir/tilia/internal/fronttest"
)

func FuzzCalc(f *testing.F) {
	fronttest.Fuzz(f, frontEnd,
		`/* a */ def fib(n) = if n < 2 then n else fib(n - 1) + fib(n - 2) print fib(7) // b`,
		`def id(x) = x def both(a, b) = if a then b else a print let y = id(-3) in if both(y != 1, id(y >= 2)) then y * y else (y / 2) % 5`,
		`def even(n) = if n == 0 then 1 else odd(n - 1) def odd(n) = if n <= 0 then 0 else even(n - 1) print even(9) print 1 / odd(0)`,
	)
}
