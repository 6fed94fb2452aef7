package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/tilia-ir/tilia/ir"
)

// A program is one Standard ML file.
type program struct {
	name   string // the file's, without .sml
	folder string
	text   string
	want   *string // the expected output, if there is a NAME.out
}

// findPrograms reads each file of paths, and the .sml files of each folder.
func findPrograms(paths []string, only *regexp.Regexp) (found []program, err error) {
	for _, path := range paths {
		files, err := smlFiles(path)
		if err != nil {
			return nil, err
		}
		for _, file := range files {
			p := program{name: strings.TrimSuffix(filepath.Base(file), ".sml"), folder: filepath.Dir(file)}
			if only != nil && !only.MatchString(p.name) {
				continue
			}
			if p.text, err = readText(file); err != nil {
				return nil, err
			}
			if want, err := os.ReadFile(filepath.Join(p.folder, p.name+".out")); err == nil {
				p.want = new(string(want))
			} else if !errors.Is(err, fs.ErrNotExist) {
				return nil, err
			}
			found = append(found, p)
		}
	}
	if len(found) == 0 {
		return nil, fmt.Errorf("no program's name matches %s", only)
	}
	return found, nil
}

func smlFiles(path string) (files []string, err error) {
	info, err := os.Stat(path)
	if err != nil {
		return nil, err
	}
	if !info.IsDir() {
		if filepath.Ext(path) != ".sml" {
			return nil, fmt.Errorf("%s is neither a folder nor a .sml file", path)
		}
		return []string{path}, nil
	}
	entries, err := os.ReadDir(path)
	for _, e := range entries {
		if filepath.Ext(e.Name()) == ".sml" && !e.IsDir() {
			files = append(files, filepath.Join(path, e.Name()))
		}
	}
	if err == nil && len(files) == 0 {
		err = fmt.Errorf("%s holds no .sml file", path)
	}
	return files, err
}

func readText(path string) (string, error) {
	text, err := os.ReadFile(path)
	if err == nil {
		text, err = ir.ReadSource(path, text)
	}
	return string(text), err
}

// maxFolder stops the copy of a folder that holds much else besides programs.
const maxFolder = 256 << 20

// copyFolder copies the files under from, except hidden ones and the folder scratch.
// A link to a file becomes a file, so that no program writes to the original.
func copyFolder(from, to, scratch string) error {
	skipped, err := os.Stat(scratch)
	if err != nil {
		return err
	}
	var size int64
	folder := os.DirFS(from)
	return fs.WalkDir(folder, ".", func(name string, d fs.DirEntry, err error) error {
		if err != nil {
			return fmt.Errorf("copying %s: %w", from, err)
		}
		info, err := fs.Stat(folder, name)
		switch {
		case err != nil, name != "." && (strings.HasPrefix(d.Name(), ".") || os.SameFile(info, skipped)):
			if d.IsDir() {
				return fs.SkipDir
			}
			return nil
		case d.IsDir():
			return os.MkdirAll(filepath.Join(to, name), 0o777)
		case !info.Mode().IsRegular():
			return nil
		}
		if size += info.Size(); size > maxFolder {
			return fmt.Errorf("%s holds over %d MB, too much to copy: give the programs a folder of their own", from, maxFolder>>20)
		}
		data, err := fs.ReadFile(folder, name)
		if err != nil {
			return fmt.Errorf("copying %s: %w", from, err)
		}
		return os.WriteFile(filepath.Join(to, name), data, 0o666)
	})
}
