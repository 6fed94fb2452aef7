// Package host is the Go side of the Basis: files, clocks, the process and
// some functions on reals.
//
// The file library.go serves twice. The backend copies from its text what a built
// program uses, and the interpreter calls its functions. A function that can fail
// has a last result that says why, and is empty otherwise.
package host

import (
	_ "embed"
	"math"

	"github.com/tilia-ir/tilia/driver"
)

// Library is the source of the functions that the Basis imports.
//
//go:embed library.go
var Library []byte

// Funcs returns the evaluators of what the Basis imports, for one run.
func Funcs(p driver.Process) map[string]any {
	funcs := map[string]any{
		"newSystem": newSystem, "openToRead": openToRead, "openToWrite": openToWrite, "readFile": readFile,
		"writeFile": writeFile, "flushFile": flushFile, "closeFile": closeFile, "closeFiles": closeFiles,
		"workingDir": workingDir, "changeDir": changeDir, "makeDir": makeDir, "removeFile": removeFile,
		"renameFile": renameFile, "describeFile": describeFile, "temporaryFile": temporaryFile,
		"commandLine": commandLine, "environment": environment, "exitProcess": exitProcess,
		"clockTime": clockTime, "elapsedTime": elapsedTime, "sleepFor": sleepFor, "cpuTime": cpuTime,
		"parseReal": parseReal, "scaleReal": scaleReal, "sine": sine, "cosine": cosine,
		"math.Frexp": math.Frexp, "math.Mod": math.Mod, "math.Nextafter": math.Nextafter,
	}
	// An interpreted program shares the compiler's process, and must not end it.
	funcs["newSystem"] = func() *system { return systemOf(p.Args, p.Stdin, p.Exit) }
	return funcs
}
