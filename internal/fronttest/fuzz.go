package fronttest

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"go/token"
	"regexp"
	"testing"

	"github.com/tilia-ir/tilia/backend"
	"github.com/tilia-ir/tilia/driver"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/ir/eval"
	"github.com/tilia-ir/tilia/passes"
	"github.com/tilia-ir/tilia/passes/standard"
)

// Fuzz takes source text through a front end, the checker, the standard pipeline and
// the backend. Each may refuse it with a position, but none may crash, and the
// passes must keep what it prints. Imports have no evaluators, so no program can
// touch a file.
func Fuzz(f *testing.F, fe driver.FrontEnd, seeds ...string) {
	for _, seed := range seeds {
		f.Add(seed, []byte{})
	}
	f.Fuzz(func(t *testing.T, src string, edits []byte) {
		src = reword(src, edits)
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

var word = regexp.MustCompile(`\w+`)

// reword copies one word of src over another for each pair of bytes in edits. Unlike
// the changes that the fuzzer makes to src itself, these often get past a parser.
func reword(src string, edits []byte) string {
	for ; len(edits) >= 2; edits = edits[2:] {
		if words := word.FindAllStringIndex(src, 256); len(words) > 0 {
			from, to := words[int(edits[0])%len(words)], words[int(edits[1])%len(words)]
			src = src[:to[0]] + src[from[0]:from[1]] + src[to[1]:]
		}
	}
	return src
}

const fuzzSteps = 50_000

// behaviour sums up a run, and reports whether it came to an end of its own.
func behaviour(t *testing.T, p *ir.Program, steps int64) (summary string, ended bool) {
	printed := sha256.New()
	_, err := eval.Run(t.Context(), p, eval.Options{Stdout: printed, Stderr: printed, MaxSteps: steps, MaxBytes: 1 << 16})
	return fmt.Sprintf("output %x and error %v", printed.Sum(nil)[:8], err), err == nil || errors.As(err, new(*eval.Uncaught))
}
