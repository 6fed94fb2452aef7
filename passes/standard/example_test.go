package standard_test

import (
	"fmt"
	"log"

	"github.com/tilia-ir/tilia/passes/standard"
)

func ExamplePipeline() {
	pipeline, err := standard.Pipeline().Select("infer", "mono")
	if err != nil {
		log.Fatal(err)
	}
	for _, pass := range pipeline {
		fmt.Printf("%s: %s\n", pass.Name, pass.Doc)
	}
	// Output:
	// infer: fill in the types that the program leaves out
	// mono: specialise polymorphic variables and data types
}
