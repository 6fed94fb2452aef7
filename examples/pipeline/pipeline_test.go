package main

import (
	"strings"
	"testing"

	"github.com/tilia-ir/tilia/passes/infer"
	"github.com/tilia-ir/tilia/passes/mono"
	"github.com/tilia-ir/tilia/passes/passtest"
)

func TestDropCalls(t *testing.T) {
	passtest.Golden(t, "testdata/*.txtar", infer.Pass(infer.Options{}), mono.Pass(mono.Options{}), dropCalls)
	passtest.Random(t, passtest.RandomOptions{}, mono.Pass(mono.Options{}), dropCalls)
}

func TestInStandardPipeline(t *testing.T) {
	passtest.Random(t, passtest.RandomOptions{Count: 20, Subsets: true}, pipeline()...)
}

func TestSample(t *testing.T) {
	var stdout, stderr strings.Builder
	status, err := run(t.Context(), "sample.til", &stdout, &stderr)
	if status != 0 || err != nil || stdout.String() != "heard\n" {
		t.Errorf("status %d, error %v, stdout %q", status, err, &stdout)
	}
	const want = `sample.til:5:4: the call is dropped
sample.til:6:4: the call stays: on line 3, io.print may write or raise
`
	if stderr.String() != want {
		t.Errorf("remarks:\n%swant:\n%s", &stderr, want)
	}
}
