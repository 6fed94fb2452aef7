package backend

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"

	"github.com/tilia-ir/tilia/internal/outfile"
)

// goMod names the oldest Go that emitted code needs.
const goMod = "module program\n\ngo 1.24\n"

// smallModule is the size of source below which Go's tools can afford to collect
// their garbage less often.
const smallModule = 1 << 20

// BuildOptions adjust [Build].
type BuildOptions struct {
	// Files are further files, by slash-separated path, of the module "program", at
	// whose root the main package is.
	Files map[string][]byte

	_ [0]func() // leaves room for more fields, of any type
}

// Build compiles the source of a main package to the executable exe, with the go
// command on PATH. It replaces exe only if it succeeds, and in one step. GOOS and
// GOARCH in the environment choose the target.
func Build(ctx context.Context, src []byte, exe string, opts BuildOptions) error {
	if _, ok := opts.Files["main.go"]; ok {
		return errors.New("BuildOptions.Files has a main.go, which is the name of the main source")
	}
	files := map[string][]byte{"main.go": src}
	maps.Copy(files, opts.Files)
	return outfile.Replace(exe, func(draft string) error {
		dir, err := workFolder()
		if err != nil {
			return err
		}
		defer os.RemoveAll(dir)
		cmd, err := goBuild(ctx, dir, files, "-o", draft)
		if err != nil {
			return err
		}
		return runTool(ctx, cmd)
	})
}

// workFolder makes a temporary folder. Its path is absolute, even if TMPDIR is not.
func workFolder() (string, error) {
	parent, err := filepath.Abs(os.TempDir())
	if err != nil {
		return "", err
	}
	dir, err := os.MkdirTemp(parent, "tilia-")
	if err != nil {
		return "", fmt.Errorf("building needs a temporary folder: %w", err)
	}
	return dir, nil
}

// goBuild writes a module to dir, and returns the command that builds it. The
// user's workspace and GOFLAGS are meant for other code, and do not apply.
func goBuild(ctx context.Context, dir string, files map[string][]byte, flags ...string) (*exec.Cmd, error) {
	goTool, err := exec.LookPath("go")
	if err != nil {
		return nil, fmt.Errorf("building needs the go command: %w", err)
	}
	// With -trimpath the name of dir is no part of the result, so Go's cache knows a program that it has compiled before.
	cmd := exec.CommandContext(ctx, goTool, slices.Concat([]string{"build", "-trimpath", "-buildvcs=false"}, flags, []string{"."})...)
	cmd.Dir = dir
	cmd.Env = append(cmd.Environ(), "GOWORK=off", "GO111MODULE=on", "GOFLAGS=-mod=mod", "GOTMPDIR="+dir)
	size := 0
	for _, text := range files {
		size += len(text)
	}
	if size < smallModule && os.Getenv("GOGC") == "" && os.Getenv("GOMEMLIMIT") == "" {
		cmd.Env = append(cmd.Env, "GOGC=400")
	}
	return cmd, writeModule(dir, files)
}

func runTool(ctx context.Context, cmd *exec.Cmd) error {
	var out bytes.Buffer
	cmd.Stdout, cmd.Stderr = &out, &out
	cancelDescendants(cmd)
	switch err := runChild(cmd, func() {}); {
	case err == nil:
		return nil
	case ctx.Err() != nil:
		return ctx.Err()
	default:
		return fmt.Errorf("go build: %w\n%s", err, bytes.TrimSpace(out.Bytes()))
	}
}

func writeModule(dir string, files map[string][]byte) error {
	if err := os.WriteFile(filepath.Join(dir, "go.mod"), []byte(goMod), 0o666); err != nil {
		return err
	}
	for name, text := range files {
		local, err := filepath.Localize(name)
		if err != nil {
			return fmt.Errorf("file name %q: %w", name, err)
		}
		path := filepath.Join(dir, local)
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
			return err
		}
		if err := os.WriteFile(path, text, 0o666); err != nil {
			return err
		}
	}
	return nil
}
