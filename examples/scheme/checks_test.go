package main

import (
	"fmt"
	"go/token"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/tilia-ir/tilia/driver"
	"github.com/tilia-ir/tilia/internal/irtest"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/ir/eval"
	"github.com/tilia-ir/tilia/passes"
	"github.com/tilia-ir/tilia/passes/checks"
	"github.com/tilia-ir/tilia/passes/flow"
	"github.com/tilia-ir/tilia/passes/standard"
)

var policies = [...]flow.Policy{flow.ZeroCFA, flow.OneCFA, flow.Splitting}

// A sample is a program as the standard pipeline gives it to checks.
type sample struct {
	name, output string
	program      *ir.Program
}

func samples(t testing.TB) (all []sample) {
	paths, _ := filepath.Glob("testdata/programs/*.scm")
	before, err := standard.Pipeline().Select("mono", "simplify")
	if len(paths) < 5 || err != nil {
		t.Fatalf("found %d programs: %v", len(paths), err)
	}
	for _, path := range paths {
		text := []byte(irtest.ReadFile(t, path))
		p, warnings, err := load(driver.Input{Context: t.Context(), Fset: token.NewFileSet(), Files: []driver.File{{Name: path, Text: text}}})
		if err != nil || len(warnings) > 0 {
			t.Fatalf("%s: %v, with the warnings %v", path, err, warnings)
		}
		all = append(all, sample{strings.TrimSuffix(filepath.Base(path), ".scm"), expected(t, path), apply(t, p, before...)})
	}
	return all
}

func apply(t testing.TB, p *ir.Program, pipeline ...passes.Pass) *ir.Program {
	res, err := passes.Pipeline(pipeline).Run(t.Context(), p)
	if err != nil {
		t.Fatal(err)
	}
	return res.Program
}

// A count has the checks in the text of a program, and those that run.
type count struct{ static, dynamic int }

func (c count) String() string { return fmt.Sprintf("%d / %d", c.static, c.dynamic) }

func (s sample) count(t testing.TB, p *ir.Program) count {
	var out strings.Builder
	stats, err := eval.Run(t.Context(), p, eval.Options{Stdout: &out})
	if err != nil || out.String() != s.output {
		t.Fatalf("%s: %v, after printing:\n%s", s.name, err, &out)
	}
	return count{checks.Count(p), int(stats.Checks)}
}

// With -v, this prints the table of checks left. It holds the docs to that table.
func TestChecksLeft(t *testing.T) {
	table := "| program | no analysis | 0CFA | 1CFA | splitting |\n|---|---|---|---|---|\n"
	var totals [1 + len(policies)]count
	for _, s := range samples(t) {
		row := []count{s.count(t, s.program)}
		for _, policy := range policies {
			row = append(row, s.count(t, apply(t, s.program, checks.Pass(checks.Options{Flow: flow.Options{Policy: policy}}))))
		}
		if zero, split := row[1], row[3]; split.static > zero.static || split.dynamic > zero.dynamic {
			t.Errorf("%s: splitting leaves %v, more than the %v of 0CFA", s.name, split, zero)
		}
		for i, c := range row {
			totals[i] = count{totals[i].static + c.static, totals[i].dynamic + c.dynamic}
		}
		table += fmt.Sprintf("| `%s` | %v | %v | %v | %v |\n", s.name, row[0], row[1], row[2], row[3])
	}
	table += fmt.Sprintf("| all | %v | %v | %v | %v |", totals[0], totals[1], totals[2], totals[3])
	t.Logf("static / dynamic:\n%s", table)
	page, err := os.ReadFile("../../docs/scheme.md")
	if err != nil {
		t.Fatal(err)
	}
	if !strings.Contains(strings.NewReplacer(",", "", "\r", "").Replace(string(page)), table) {
		t.Error("docs/scheme.md has another table")
	}
	if all, left := totals[0].dynamic, totals[3].dynamic; left*5 > all {
		t.Errorf("splitting leaves %d of %d dynamic checks, more than a fifth", left, all)
	}
}

// BenchmarkAnalysis times the analysis of each program under each policy.
func BenchmarkAnalysis(b *testing.B) {
	for _, s := range samples(b) {
		for _, policy := range policies {
			b.Run(s.name+"/"+policy.String(), func(b *testing.B) {
				for b.Loop() {
					info, err := flow.Analyze(passes.NewUnit(b.Context(), s.program), flow.Options{Policy: policy})
					if err != nil {
						b.Fatal(err)
					}
					if info.Policy != policy {
						b.ReportMetric(1, "fallbacks")
					}
					b.ReportMetric(float64(info.Work), "steps")
				}
			})
		}
	}
}
