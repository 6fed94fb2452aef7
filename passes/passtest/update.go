package passtest

import (
	"flag"
	"os"
	"slices"
	"strings"
	"testing"
)

// A test package may define an -update flag of its own, after this package is
// initialised, and a second definition would panic. So ours is defined only
// while the command line is parsed, by a flag that is put ahead of the others.
func init() {
	isUpdate := func(arg string) bool {
		name, _, _ := strings.Cut(arg, "=")
		return name == "-update" || name == "--update"
	}
	if !testing.Testing() || !slices.ContainsFunc(os.Args, isUpdate) {
		return
	}
	flag.BoolFunc("passtest.flags", "define -update unless the test does", func(string) error {
		if flag.Lookup("update") == nil {
			flag.Bool("update", false, "rewrite golden files")
		}
		return nil
	})
	os.Args = slices.Insert(os.Args, 1, "-passtest.flags")
}

func updating() bool {
	f := flag.Lookup("update")
	return f != nil && f.Value.String() == "true"
}
