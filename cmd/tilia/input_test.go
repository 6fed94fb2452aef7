package main

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/tilia-ir/tilia/internal/fronttest"
	"golang.org/x/tools/txtar"
)

func TestOrdinaryFiles(t *testing.T) {
	fronttest.Ordinary(t, frontEnd(), fronttest.Language{Comment: "// TEXT", Print: `do io.print("TEXT\n")`, Undefined: "do nowhere"})
}

func TestTrials(t *testing.T) { fronttest.Trials(t, frontEnd()) }

// The seeds are the short inputs of the passes' golden files.
func FuzzPipeline(f *testing.F) {
	var seeds []string
	for _, glob := range []string{"../../*/testdata/*.txtar", "../../passes/*/testdata/*.txtar"} {
		paths, _ := filepath.Glob(glob)
		for _, path := range paths {
			data, err := os.ReadFile(path)
			if err != nil {
				f.Fatal(err)
			}
			for _, file := range txtar.Parse(data).Files {
				if file.Name == "input.til" && len(file.Data) < 600 {
					seeds = append(seeds, string(file.Data))
				}
			}
		}
	}
	if len(seeds) == 0 {
		f.Fatal("found no golden files")
	}
	fronttest.Fuzz(f, frontEnd(), seeds...)
}
