package driver

import (
	"cmp"
	"os"
	"path/filepath"

	"github.com/tilia-ir/tilia/internal/outfile"
)

// checkOutput refuses, before any work is done, an output that is a folder, one of
// the inputs under any name, or another source file, as when -o has lost its argument.
func (c *command) checkOutput() error {
	return cmp.Or(c.checkPath(c.output), c.checkPath(c.profile))
}

func (c *command) checkPath(output string) error {
	out, err := os.Stat(output)
	if err != nil || output == "-" {
		return nil
	}
	if out.IsDir() {
		return usagef("the output %s is a folder", output)
	}
	for _, path := range c.paths {
		if in, err := os.Stat(path); err == nil && out.Mode().IsRegular() && os.SameFile(in, out) {
			return usagef("the output %s would overwrite the input %s", output, path)
		}
	}
	if ext := filepath.Ext(output); ext != "" && ext == c.frontEnd.Ext && (ext != ".til" || c.verb.name != "opt") {
		return usagef("the output would overwrite the source file %s", output)
	}
	return nil
}

// write sends text to the output file or, if there is none, to standard output.
func (c *command) write(text []byte) error {
	if c.output == "" || c.output == "-" || c.output == "/dev/stdout" {
		_, err := c.Stdout.Write(text)
		return err
	}
	return outfile.Write(c.output, text)
}
