package standard_test

import (
	"testing"

	"github.com/tilia-ir/tilia/passes/passtest"
	"github.com/tilia-ir/tilia/passes/standard"
)

// The passes that take polymorphic programs meet open records before mono closes them.
func TestRandomRows(t *testing.T) {
	pipeline, err := standard.Pipeline().Select("stage", "simplify", "checks", "trmc", "regions", "mono")
	if err != nil {
		t.Fatal(err)
	}
	passtest.Random(t, passtest.RandomOptions{Count: 15, Rows: true}, pipeline...)
}
