// Package outfile replaces a file in one step, or else leaves it as it was.
package outfile

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
)

// Write is [Replace] for contents that are at hand.
func Write(path string, data []byte) error {
	return Replace(path, func(draft string) error {
		f, err := os.Create(draft)
		if err != nil {
			return cannotWrite(path, err)
		}
		_, err = f.Write(data)
		f.Sync() // against a power cut; not every file system can
		return cannotWrite(path, cmp.Or(err, f.Close()))
	})
}

// Replace has create make a file, whose absolute path it is given, and moves that
// file to path. An error of create is returned as it is.
//
// A file that exists keeps its permissions, and a symbolic link is followed. A
// device, a pipe or an open descriptor such as /dev/stdout cannot be replaced, and
// is appended to.
func Replace(path string, create func(draft string) error) error {
	to, err := locate(path)
	if err != nil {
		return cannotWrite(path, err)
	}
	// Only a rename within one file system is atomic. A file in a new folder, unlike
	// one from os.CreateTemp, gets the mode that the umask asks for.
	parent, install := filepath.Dir(to.path), to.rename
	if to.stream {
		parent, install = os.TempDir(), to.append
	}
	dir, err := os.MkdirTemp(parent, ".tilia-")
	if err != nil {
		return cannotWrite(path, err)
	}
	defer os.RemoveAll(dir)
	draft, err := filepath.Abs(filepath.Join(dir, "new"))
	if err != nil {
		return cannotWrite(path, err)
	}
	if err := create(draft); err != nil {
		return err
	}
	return cannotWrite(path, install(draft))
}

// cannotWrite words a failure, if there is one, in terms of the path that the user gave.
func cannotWrite(path string, err error) error {
	switch e := err.(type) {
	case nil:
		return nil
	case *fs.PathError:
		err = e.Err
	case *os.LinkError:
		err = e.Err
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}

// A target is where a path leads.
type target struct {
	path   string
	old    fs.FileInfo // nil if there is no such file yet
	stream bool
}

const maxLinks = 255

// locate follows links one at a time, since the last may lead to no file yet, and
// that of a descriptor leads to a file that its opener expects to stay.
func locate(path string) (target, error) {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return target{}, errors.New("it is a folder")
	} else if err == nil && !info.Mode().IsRegular() {
		return target{path: path, stream: true}, nil
	}
	for range maxLinks {
		dir, name := filepath.Split(path)
		dir, err := filepath.EvalSymlinks(dir + ".")
		if err != nil {
			return target{}, err
		}
		path = filepath.Join(dir, name)
		if ofProcess, _ := filepath.Match("/proc/*/fd", dir); ofProcess || dir == "/dev/fd" {
			return target{path: path, stream: true}, nil
		}
		info, err := os.Lstat(path)
		if errors.Is(err, fs.ErrNotExist) {
			return target{path: path}, nil
		}
		if err != nil || info.Mode().IsRegular() {
			return target{path: path, old: info}, err
		}
		if path, err = os.Readlink(path); err != nil {
			return target{}, err
		}
		if !filepath.IsAbs(path) {
			path = dir + string(filepath.Separator) + path // Join would cancel ".." against a link
		}
	}
	return target{}, errors.New("its symbolic links form a cycle")
}

func (to target) rename(draft string) error {
	if to.old != nil {
		const read, execute = 0o444, 0o111
		perm := to.old.Mode().Perm()
		if info, err := os.Stat(draft); err == nil && info.Mode()&execute != 0 && perm&execute == 0 {
			perm |= (perm & read) >> 2 // whoever could read the old file may run the new one
		}
		if err := os.Chmod(draft, perm); err != nil {
			return err
		}
	}
	return os.Rename(draft, to.path)
}

func (to target) append(draft string) error {
	data, err := os.ReadFile(draft)
	if err != nil {
		return err
	}
	f, err := os.OpenFile(to.path, os.O_WRONLY|os.O_APPEND, 0)
	if err != nil {
		return err
	}
	_, err = f.Write(data)
	return cmp.Or(err, f.Close())
}
