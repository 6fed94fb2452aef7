package fronttest

import (
	"fmt"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/tilia-ir/tilia/driver"
)

// Trials gives a front end the very large programs of docs/limits.md. Those that are past
// a limit must be refused, with a position. The rest are evaluated at a small size or, if
// TILIA_TRIALS is set, at their own, and are then built and run as well.
func Trials(t *testing.T, fe driver.FrontEnd) {
	t.Chdir(t.TempDir())
	for _, trial := range trials {
		source, ok := trial.sources[fe.Ext]
		if !ok {
			continue
		}
		t.Run(trial.name, func(t *testing.T) {
			try := func(n int, args ...string) (stdout, stderr string) {
				path := "t" + fe.Ext
				if err := os.WriteFile(path, []byte(expand(strings.Replace(frames[fe.Ext], "$source", source, 1), n)), 0o666); err != nil {
					t.Fatal(err)
				}
				var out, errs strings.Builder
				driver.Run(t.Context(), fe, append(args, path), driver.Streams{Stdout: &out, Stderr: &errs})
				return out.String(), errs.String()
			}
			answers := func(n int, args ...string) {
				if out, errs := try(n, args...); out != fmt.Sprintln(trial.answer(n)) || errs != "" {
					t.Errorf("%v at size %d: got %q and %.500q, want %d", args, n, out, errs, trial.answer(n))
				}
			}
			switch limit := trial.refused[fe.Ext]; {
			case limit != "":
				if _, errs := try(trial.size, "emit"); !placed.MatchString(errs) || !strings.Contains(errs, limit) {
					t.Errorf("got %.500q, want a position and %q", errs, limit)
				}
			case os.Getenv("TILIA_TRIALS") != "":
				answers(trial.size, "eval", "-verify")
				answers(trial.size, "run")
				return
			}
			answers(max(trial.size/400, 4), "eval")
		})
	}
}

var placed = regexp.MustCompile(`^t\.\w+:\d+:\d+: `)
