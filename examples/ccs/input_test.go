package main

import (
	"testing"

	"github.com/tilia-ir/tilia/internal/fronttest"
)

func TestOrdinaryFiles(t *testing.T) {
	fronttest.Ordinary(t, frontEnd, fronttest.Language{Comment: "// TEXT", Print: `run print "TEXT".stop`, Undefined: "run nowhere"})
}

func TestTrials(t *testing.T) { fronttest.Trials(t, frontEnd) }

func FuzzCCS(f *testing.F) {
	fronttest.Fuzz(f, frontEnd,
		`/* a */ let f p = (snd p, -1 * 2 % 3 <= 4) and s = "a" ^ "\n" // b`,
		`let rec n i = if i == 0 then stop else a!i.n (i - 1) run (n 2)[b/a] | (b(x).print show x.stop ++ tau.stop)\c`,
		`run let g = fn p => p in a#true!g stop.stop | a#true(q).b().(q\a)`,
	)
}
