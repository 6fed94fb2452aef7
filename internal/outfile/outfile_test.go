//go:build unix

package outfile_test

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/tilia-ir/tilia/internal/outfile"
)

func must(t *testing.T, errs ...error) {
	t.Helper()
	if err := errors.Join(errs...); err != nil {
		t.Fatal(err)
	}
}

func wantText(t *testing.T, path, want string) {
	t.Helper()
	if text, err := os.ReadFile(path); err != nil || string(text) != want {
		t.Errorf("%s holds %q, %v; want %q", path, text, err, want)
	}
}

func wantFiles(t *testing.T, want ...string) {
	t.Helper()
	if got, _ := filepath.Glob("*"); !slices.Equal(got, want) {
		t.Errorf("the folder holds %q, want %q", got, want)
	}
}

func TestFileIsReplacedNotRewritten(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.WriteFile("a", []byte("old"), 0o666), os.Link("a", "same"), outfile.Write("a", []byte("new")))
	wantText(t, "a", "new")
	wantText(t, "same", "old")
	wantFiles(t, "a", "same")
}

func TestFailureLeavesEverythingAsItWas(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.WriteFile("a", []byte("old"), 0o666), os.Symlink("loop", "loop"))
	broken := errors.New("broken")
	for _, path := range []string{"a", "absent"} {
		if err := outfile.Replace(path, func(draft string) error { must(t, os.WriteFile(draft, nil, 0o666)); return broken }); err != broken {
			t.Errorf("%s: got %v", path, err)
		}
	}
	for path, why := range map[string]string{
		".": "it is a folder", "loop": "its symbolic links form a cycle", "nowhere/a": "no such file or directory", "b/": "no such file or directory",
	} {
		if err := outfile.Write(path, nil); fmt.Sprint(err) != "cannot write "+path+": "+why {
			t.Errorf("%s: got %v, want %s", path, err, why)
		}
	}
	wantText(t, "a", "old")
	wantFiles(t, "a", "loop")
}

func TestPermissionsAreKept(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, c := range []struct{ old, draft, want fs.FileMode }{
		{0o600, 0o644, 0o600}, {0o755, 0o644, 0o755}, {0o744, 0o755, 0o744}, {0o640, 0o755, 0o750},
	} {
		must(t, os.WriteFile("a", nil, 0o666), os.Chmod("a", c.old))
		must(t, outfile.Replace("a", func(draft string) error { return os.WriteFile(draft, nil, c.draft) }))
		if info, err := os.Stat("a"); err != nil || info.Mode() != c.want {
			t.Errorf("%v over %v: got %v, %v; want %v", c.draft, c.old, info.Mode(), err, c.want)
		}
	}
}

func TestLinksAreFollowed(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.MkdirAll("real/inner", 0o777), os.Symlink("real/inner", "short"), os.Symlink("../a", "short/second"), os.Symlink("short/second", "first"))
	for _, text := range []string{"made", "replaced"} {
		must(t, outfile.Write("first", []byte(text)))
		wantText(t, "real/a", text)
	}
	wantFiles(t, "first", "real", "short")
}

// As in tilia emit -o /dev/fd/3 a.til 3>>log.
func TestOpenDescriptorIsAppendedTo(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.WriteFile("log", []byte("old "), 0o666))
	log, err := os.OpenFile("log", os.O_WRONLY|os.O_APPEND, 0)
	must(t, err)
	defer log.Close()
	path := fmt.Sprintf("/dev/fd/%d", log.Fd())
	if _, err := os.Stat(path); err != nil {
		t.Skip(err)
	}
	must(t, outfile.Write(path, []byte("new")))
	wantText(t, "log", "old new")
}
