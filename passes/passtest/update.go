package passtest

import (
	"errors"
	"flag"
	"os"
	"path/filepath"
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

// replaceFile gives a file new contents, or else leaves it as it was.
func replaceFile(path string, data []byte) error {
	path, err := filepath.EvalSymlinks(path)
	if err != nil {
		return err
	}
	info, err := os.Stat(path)
	if err != nil {
		return err
	}
	tmp, err := os.CreateTemp(filepath.Dir(path), ".update-*")
	if err != nil {
		return err
	}
	defer os.Remove(tmp.Name())
	_, err = tmp.Write(data)
	if err := errors.Join(err, tmp.Sync(), tmp.Close(), os.Chmod(tmp.Name(), info.Mode())); err != nil {
		return err
	}
	return os.Rename(tmp.Name(), path)
}
