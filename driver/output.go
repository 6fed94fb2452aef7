package driver

import (
	"cmp"
	"os"
	"path/filepath"
)

// checkOutput refuses, before any work is done, an output that is a folder or one
// of the inputs under any name.
func (c *command) checkOutput() error {
	return cmp.Or(c.checkPath(c.output), c.checkPath(c.profile))
}

func (c *command) checkPath(output string) error {
	out, err := os.Stat(output)
	if err != nil {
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
	return nil
}

// write sends text to the output file or, if there is none, to standard output.
func (c *command) write(text []byte) error {
	if c.output == "" || c.output == "-" {
		_, err := c.Stdout.Write(text)
		return err
	}
	if err := replaceFile(c.output, text); err != nil {
		return fileError("write", c.output, err)
	}
	return nil
}

// replaceFile writes text under a temporary name and then moves it to path, so
// that path never holds part of it. A symbolic link is followed, and a device or
// pipe is written to, since neither should be replaced.
func replaceFile(path string, text []byte) error {
	old, err := os.Stat(path)
	if err == nil && !old.Mode().IsRegular() {
		return os.WriteFile(path, text, 0o666)
	}
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	// A file in a new folder, unlike one from os.CreateTemp, gets the usual mode.
	dir, err := os.MkdirTemp(filepath.Dir(path), ".tilia-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	temp := filepath.Join(dir, "new")
	err = os.WriteFile(temp, text, 0o666)
	if err == nil && old != nil {
		err = os.Chmod(temp, old.Mode().Perm())
	}
	if err != nil {
		return err
	}
	return os.Rename(temp, path)
}
