package driver

import (
	"os"
	"path/filepath"
)

// checkOutput refuses, before any work is done, an output that is a folder or one
// of the inputs under any name.
func (c *command) checkOutput() error {
	out, err := os.Stat(c.output)
	if err != nil {
		return nil
	}
	if out.IsDir() {
		return usagef("the output %s is a folder", c.output)
	}
	for _, path := range c.paths {
		if in, err := os.Stat(path); err == nil && out.Mode().IsRegular() && os.SameFile(in, out) {
			return usagef("the output %s would overwrite the input %s", c.output, path)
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
	return replaceFile(c.output, func(temp string) error {
		if err := os.WriteFile(temp, text, 0o666); err != nil {
			return fileError("write", c.output, err)
		}
		if old, err := os.Stat(c.output); err == nil {
			return os.Chmod(temp, old.Mode().Perm())
		}
		return nil
	})
}

// replaceFile has create make a file under a temporary name, and then moves it to
// path, so that path never holds part of a result. A symbolic link is followed,
// and a device or pipe is written to, since neither should be replaced.
func replaceFile(path string, create func(temp string) error) error {
	target := path
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		target = resolved
	}
	parent, move := filepath.Dir(target), os.Rename
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		target, parent, move = path, os.TempDir(), copyInto
	}
	parent, err := filepath.Abs(parent)
	if err != nil {
		return fileError("write", path, err)
	}
	dir, err := os.MkdirTemp(parent, ".tilia-")
	if err != nil {
		return fileError("write", path, err)
	}
	defer os.RemoveAll(dir)
	temp := filepath.Join(dir, filepath.Base(target))
	if err := create(temp); err != nil {
		return err
	}
	if err := move(temp, target); err != nil {
		return fileError("write", path, err)
	}
	return nil
}

func copyInto(from, to string) error {
	data, err := os.ReadFile(from)
	if err != nil {
		return err
	}
	return os.WriteFile(to, data, 0o666)
}
