package support

import (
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
