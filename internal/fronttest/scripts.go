package fronttest

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/tilia-ir/tilia/ir"
)

// Scripts returns a folder with the txtar files of dir as [ir.ReadSource] decodes
// them. Package testscript would compare a command's output with CRLF line ends.
func Scripts(t *testing.T, dir string) string {
	copies := t.TempDir()
	paths, _ := filepath.Glob(filepath.Join(dir, "*.txtar"))
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err == nil {
			text, err = ir.ReadSource(path, text)
		}
		if err == nil {
			err = os.WriteFile(filepath.Join(copies, filepath.Base(path)), text, 0o666)
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	return copies
}
