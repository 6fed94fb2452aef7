// Sml compiles Standard ML with Tilia:
//
//	go run ./examples/sml VERB [flags] FILE.sml...
//
// It uses only the public API. A file goes through the packages syntax (tokens),
// parser (trees), elab (types, and the end of modules) and lower (IR); docs/sml.md
// says what is covered.
package main

import (
	"os"

	"github.com/tilia-ir/tilia/driver"
	"github.com/tilia-ir/tilia/examples/sml/internal/host"
)

var frontEnd = driver.FrontEnd{Name: "sml", Ext: ".sml", Load: load, Library: host.Library, Funcs: host.Funcs}

func main() { os.Exit(driver.Main(frontEnd)) }
