package driver_test

import (
	"context"
	"log"
	"os"
	"path/filepath"

	"github.com/tilia-ir/tilia/driver"
	"github.com/tilia-ir/tilia/ir"
	"github.com/tilia-ir/tilia/passes"
)

// A compiler for a language in which every program prints its own text.
func Example() {
	echo := driver.FrontEnd{
		Name: "echo",
		Ext:  ".txt",
		Load: func(in driver.Input) (*ir.Program, []passes.Diagnostic, error) {
			p := &ir.Program{}
			for _, f := range in.Files {
				p.Bindings = append(p.Bindings, ir.Do(ir.PrintOut.Of(ir.StringLit(string(f.Text)))))
			}
			return p, nil, nil
		},
	}

	dir, err := os.MkdirTemp("", "echo")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(dir)
	path := filepath.Join(dir, "hello.txt")
	if err := os.WriteFile(path, []byte("hello\n"), 0o666); err != nil {
		log.Fatal(err)
	}

	// A main function would call os.Exit(driver.Main(echo)).
	driver.Run(context.Background(), echo, []string{"eval", path}, driver.Streams{Stdout: os.Stdout})
	// Output: hello
}
