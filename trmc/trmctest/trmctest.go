// Package trmctest tests that an instance of [trmc] obeys the two context laws of
// Leijen and Lorenzen, "Tail Recursion Modulo Context", section 3.1:
//
//	(appctx)    app (ctx E) e     = E[e]
//	(appcomp)   app (k1 • k2) e   = app k1 (app k2 e)
//
// It has the instance generate code for random contexts, runs that in the
// interpreter, and compares it with the contexts as they are written.
package trmctest

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"go/token"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/ir/eval"
	"github.com/tilia-ir/tilia/passes"
	"github.com/tilia-ir/tilia/passes/infer"
	"github.com/tilia-ir/tilia/passes/mono"
	"github.com/tilia-ir/tilia/trmc"
)

// A Domain gives, in the text form of the IR, the contexts and values to test an
// instance on. Each may use the variable n, an int that is chosen at random from
// -100 to 100 wherever the context or value is used.
type Domain struct {
	Prelude  string   // the types and functions that the rest need
	Contexts []string // expressions with one hole, written □, that the instance accepts
	Values   []string // for the holes; of the same type as the contexts, on which == is defined

	Options trmc.Options // for the pass; Instances is ignored
	Count   int          // of random compositions; 0 means 200
	Seed    uint64       // of the random choices
}

// Laws fails the test if [Check] finds a fault.
func Laws(t testing.TB, instance trmc.Instance, d Domain) {
	t.Helper()
	if err := Check(t.Context(), instance, d); err != nil {
		t.Error(err)
	}
}

// Check returns an error for the shortest composition of contexts that it finds to
// break a law: to give another value, raise another exception or print anything
// else. It is also an error if the instance does not accept one of the contexts.
func Check(ctx context.Context, instance trmc.Instance, d Domain) error {
	if len(d.Contexts) == 0 || len(d.Values) == 0 {
		return errors.New("the domain needs a context and a value")
	}
	if i := slices.IndexFunc(d.Contexts, func(c string) bool { return strings.Count(c, hole) != 1 }); i >= 0 {
		return fmt.Errorf("the context %s needs exactly one hole, %s", d.Contexts[i], hole)
	}
	samples := d.samples()
	p, err := d.compile(ctx, instance, d.program(instance, samples))
	if err != nil {
		return err
	}
	var out strings.Builder
	if _, err := eval.Run(ctx, p, eval.Options{Stdout: &out, MaxSteps: maxSteps}); err != nil {
		return fmt.Errorf("running the code of instance %s: %w", instance.Name, err)
	}
	reports := strings.Split(out.String(), separator)[1:]
	if len(reports) != 3*len(samples) {
		return errors.New("the domain must not print NUL bytes")
	}
	for i, s := range samples {
		switch want, got, verdict := reports[3*i], reports[3*i+1], reports[3*i+2]; {
		case got != want:
			return fmt.Errorf("instance %s breaks %s: %s prints %q, want %q", instance.Name, s.law(), d.describe(s), got, want)
		case verdict != "same":
			return fmt.Errorf("instance %s breaks %s: %s has another result", instance.Name, s.law(), d.describe(s))
		}
	}
	return nil
}

const (
	hole      = "□"
	separator = "\x00"
	maxSteps  = 100_000_000
	maxLength = 8
)

// A choice is a context or a value, and what n is there.
type choice struct{ index, n int }

// A sample is a value in a composition of contexts, the outermost first.
type sample struct {
	contexts []choice
	value    choice
}

func (s sample) law() string {
	if len(s.contexts) < 2 {
		return "(appctx)"
	}
	return "(appcomp)"
}

// samples returns each value in the empty context and in every single one, and
// then random compositions, the shortest first.
func (d Domain) samples() (samples []sample) {
	random := rand.New(rand.NewPCG(d.Seed, 0))
	choose := func(index int) choice { return choice{index, random.IntN(201) - 100} }
	for v := range d.Values {
		samples = append(samples, sample{value: choose(v)})
		for c := range d.Contexts {
			samples = append(samples, sample{[]choice{choose(c)}, choose(v)})
		}
	}
	for range cmp.Or(d.Count, 200) {
		s := sample{value: choose(random.IntN(len(d.Values)))}
		for range 1 + random.IntN(maxLength) {
			s.contexts = append(s.contexts, choose(random.IntN(len(d.Contexts))))
		}
		samples = append(samples, s)
	}
	slices.SortStableFunc(samples, func(a, b sample) int { return len(a.contexts) - len(b.contexts) })
	return samples
}

func (d Domain) describe(s sample) string {
	var parts []string
	for _, c := range s.contexts {
		parts = append(parts, fmt.Sprintf("[%s, n = %d]", d.Contexts[c.index], c.n))
	}
	return fmt.Sprintf("%s applied to [%s, n = %d]", cmp.Or(strings.Join(parts, " • "), hole), d.Values[s.value.index], s.value.n)
}

// program returns a program with two functions that plug a script of contexts
// together by recursion. One is left as it is, and the other gets the instance.
func (d Domain) program(instance trmc.Instance, samples []sample) string {
	var b strings.Builder
	b.WriteString(d.Prelude + `
		type law_script = LawValue(int, int) | LawContext(int, int, law_script)
		type law_outcome['a] = LawReturned('a) | LawRaised(string)
	`)
	arms := func(es []string) string {
		var arms strings.Builder
		for i, e := range es[1:] {
			fmt.Fprintf(&arms, "| %d => %s\n", i+1, e)
		}
		return "match law_index with\n" + arms.String() + "| _ => " + es[0] + "\nend"
	}
	for _, f := range [][2]string{{"law_direct", "@no_trmc(all)"}, {subject, "@trmc(`" + instance.Name + "`)"}} {
		fmt.Fprintf(&b, "fun %s %s (law_s) = match law_s with\n| LawValue(law_index, n) => %s\n| LawContext(law_index, n, law_rest) => %s\nend\n",
			f[0], f[1], arms(d.Values), strings.ReplaceAll(arms(d.Contexts), hole, f[0]+"(law_rest)"))
	}
	fmt.Fprintf(&b, `
		fun law_run(f, s) = let do io.print(%[1]q) in try LawReturned(f(s)) catch e => LawRaised(exn.name(e)) end end
		fun law_test(s) = io.print(if law_run(law_direct, s) == law_run(%[2]s, s) then %[1]q ^ "same" else %[1]q)
	`, separator, subject)
	for _, s := range samples {
		b.WriteString("do law_test(")
		for _, c := range s.contexts {
			fmt.Fprintf(&b, "LawContext(%d, %d, ", c.index, c.n)
		}
		fmt.Fprintf(&b, "LawValue(%d, %d))%s\n", s.value.index, s.value.n, strings.Repeat(")", len(s.contexts)))
	}
	return b.String()
}

const subject = "law_subject"

func (d Domain) compile(ctx context.Context, instance trmc.Instance, src string) (*ir.Program, error) {
	p, err := ir.Parse(token.NewFileSet(), "laws.til", []byte(src))
	if err != nil {
		return nil, err
	}
	d.Options.Instances = []trmc.Instance{instance}
	res, err := passes.Pipeline{infer.Pass(infer.Options{}), mono.Pass(mono.Options{}), trmc.Pass(d.Options)}.RunWith(ctx, p, passes.Options{Verify: true})
	if err != nil {
		return nil, err
	}
	for _, remark := range res.Remarks {
		if _, why, declined := strings.Cut(remark.Message, subject+" keeps its frame: "); declined {
			line, _, _ := strings.Cut(src[p.Position(remark.Pos).Offset-p.Position(remark.Pos).Column+1:], "\n")
			_, line, _ = strings.Cut(line, "=> ")
			return nil, fmt.Errorf("instance %s does not accept %s: %s", instance.Name, strings.ReplaceAll(line, subject+"(law_rest)", hole), why)
		}
	}
	return res.Program, nil
}
