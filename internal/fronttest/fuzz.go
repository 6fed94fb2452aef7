package fronttest

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"go/token"
	"testing"

	"github.com/tilia-ir/tilia/backend"
	"github.com/tilia-ir/tilia/driver"
	"github.com/tilia-ir/tilia/internal/mangle"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/ir/eval"
	"github.com/tilia-ir/tilia/passes"
	"github.com/tilia-ir/tilia/passes/infer"
	"github.com/tilia-ir/tilia/passes/standard"
)

// Fuzz takes source text through a front end, the checker, the standard pipeline and
// the backend. Each may refuse it with a position, but none may crash, and the
// passes must keep what it prints. Imports have no evaluators, so no program can
// touch a file.
//
// Besides the text, the fuzzer has a script of edits to its tokens, and one of edits to
// the typed program, which always leave it well formed.
func Fuzz(f *testing.F, fe driver.FrontEnd, seeds ...string) {
	for i, seed := range seeds {
		f.Add(seed, []byte{}, []byte{})
		if i < 10 {
			f.Add(seed, mangle.Script(i), mangle.Script(i))
		}
	}
	f.Fuzz(func(t *testing.T, src string, edits, grafts []byte) {
		src = mangle.Text(src, edits)
		t.Logf("the source is %q", src)
		refused := func(step string, err error) bool {
			fault, ok := errors.AsType[*ir.Error](err)
			if err != nil && (!ok || !fault.Pos.IsValid() || errors.As(err, new(*passes.PassError))) {
				t.Fatalf("%s: %v", step, err)
			}
			return err != nil
		}
		name := "t" + fe.Ext
		text, err := ir.ReadSource(name, []byte(src))
		if refused("decoding", err) {
			return
		}
		p, _, err := fe.Load(driver.Input{Context: t.Context(), Fset: token.NewFileSet(), Files: []driver.File{{Name: name, Text: text}}})
		if refused("loading", err) {
			return
		}
		typed, err := passes.Pipeline{infer.Pass(infer.Options{})}.RunWith(t.Context(), p, passes.Options{Verify: true})
		if refused("inference", err) {
			return
		}
		if grafted := mangle.Graft(typed.Program, grafts); grafted != typed.Program {
			p = grafted
			t.Logf("with grafts it is\n%s", ir.Print(p))
		}
		res, err := standard.Pipeline().RunWith(t.Context(), p, passes.Options{Verify: true})
		if refused("the pipeline", err) {
			return
		}
		if want, ended := behaviour(t, p, fuzzSteps); ended {
			if got, _ := behaviour(t, res.Program, 100*fuzzSteps); got != want {
				t.Fatalf("the program gives %s, and after the passes %s", want, got)
			}
		}
		_, err = backend.Emit(res.Program, backend.Options{Library: fe.Library})
		refused("the backend", err)
	})
}

const fuzzSteps = 50_000

// behaviour sums up a run, and reports whether it came to an end of its own.
func behaviour(t *testing.T, p *ir.Program, steps int64) (summary string, ended bool) {
	printed := sha256.New()
	_, err := eval.Run(t.Context(), p, eval.Options{Stdout: printed, Stderr: printed, MaxSteps: steps, MaxBytes: 1 << 16})
	return fmt.Sprintf("output %x and error %v", printed.Sum(nil)[:8], err), err == nil || errors.As(err, new(*eval.Uncaught))
}
