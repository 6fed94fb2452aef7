package support

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestProfileShowsThePeakOfEachSite(t *testing.T) {
	var sites []string
	for i := range 10 {
		sites = append(sites, fmt.Sprintf("<site %d>", i))
	}
	var profile regionProfile
	profile.init(sites...)
	p := newPool(64, false)
	for site := range sites {
		r := p.open()
		watchRegion(&profile, r, site)
		for range 100 * (site + 1) {
			allocate(r)
			r.note(1)
		}
		r.close()
	}
	path := filepath.Join(t.TempDir(), "profile.svg")
	if err := profile.write(path, nil); err != nil || profile.total != 0 || len(profile.moments) > profilePeriods {
		t.Fatalf("got %v, with %d bytes held and %d periods", err, profile.total, len(profile.moments))
	}
	picture, _ := os.ReadFile(path)
	for _, want := range []string{"at most 16 kB", "&lt;site 9&gt;", ">14.4 kB<", ">3 others<"} {
		if !strings.Contains(string(picture), want) {
			t.Errorf("the picture lacks %q:\n%s", want, picture)
		}
	}
}

func TestReplaceFile(t *testing.T) {
	dir := t.TempDir()
	path, twin, link := filepath.Join(dir, "a.svg"), filepath.Join(dir, "twin"), filepath.Join(dir, "link")
	if err := cmp.Or(os.WriteFile(path, []byte("old"), 0o600), os.Link(path, twin), os.Symlink(path, link)); err != nil {
		t.Skip(err)
	}
	before, _ := os.Stat(path)
	if err := replaceFile(link, "new"); err != nil {
		t.Fatal(err)
	}
	for name, want := range map[string]string{path: "new", link: "new", twin: "old"} { // the old file was never written
		if got, _ := os.ReadFile(name); string(got) != want {
			t.Errorf("%s holds %q, want %q", name, got, want)
		}
	}
	if after, _ := os.Stat(path); after.Mode() != before.Mode() {
		t.Errorf("the mode went from %v to %v", before.Mode(), after.Mode())
	}
	missing := filepath.Join(dir, "none", "a.svg")
	if err := replaceFile(missing, "new"); !errors.Is(err, os.ErrNotExist) || !strings.HasPrefix(err.Error(), "cannot write "+missing) {
		t.Errorf("in a missing folder: %v", err)
	}
	if entries, _ := os.ReadDir(dir); len(entries) != 3 {
		t.Errorf("the folder holds %v", entries)
	}
}
