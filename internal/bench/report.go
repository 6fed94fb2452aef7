package main

import (
	"fmt"
	"runtime"
	"slices"
	"strings"
)

// A report is all that was measured.
type report struct {
	*options
	peers, versions []string // of the systems that took part
	missing         []string // why others did not
	runs, compiles  []*race  // one for each program
	oneLine         *race
}

const fasterSML = "faster SML"

// amount is a contender's own figure.
func amount(name string, q quantity) func(*race) cell {
	return func(r *race) cell {
		c := r.find(name)
		switch {
		case c != nil && c.failure != nil:
			return cell{text: c.failure.kind}
		case c != nil && c.same:
			return cell{text: "="}
		case q == peak:
			return figure("%.0f", c.median(q))
		}
		return figure("%.2f", c.median(q))
	}
}

// quotient is a's figure over b's, or why the one that heads the column has none.
func quotient(a, b, heading string, q quantity) func(*race) cell {
	return func(r *race) cell {
		c := r.find(heading)
		switch {
		case c != nil && c.failure != nil:
			return cell{text: c.failure.kind}
		case c != nil && c.same:
			return cell{"=", 1}
		}
		return times(ratio(r.find(a).median(q), r.find(b).median(q)))
	}
}

// comparison has Tilia's figure, and that over each peer's.
func (r *report) comparison(q quantity) *table {
	t := newTable(r.runs)
	t.add([...]string{wall: "seconds", cpu: "seconds", peak: "MB"}[q], false, r.runs, amount(tilia, q))
	for _, name := range r.peers {
		t.add(name, true, r.runs, quotient(tilia, name, name, q))
	}
	if q != peak && slices.Contains(r.peers, poly) && slices.Contains(r.peers, smlnj) {
		t.add(fasterSML, true, r.runs, func(r *race) cell {
			return times(ratio(r.find(tilia).median(q), min(r.find(poly).median(q), r.find(smlnj).median(q))))
		})
	}
	return t
}

// worth has a column for each pass that changes some program, and names the other passes.
func (r *report) worth() (t *table, idle []string) {
	t = newTable(r.runs)
	t.add("seconds", false, r.runs, amount(tilia, wall))
	for _, pass := range r.passes.chosen {
		name := skipping(pass)
		if slices.ContainsFunc(r.runs, func(r *race) bool { c := r.find(name); return c == nil || !c.same }) {
			t.add("`"+pass+"`", true, r.runs, quotient(name, tilia, name, wall))
		} else {
			idle = append(idle, "`"+pass+"`")
		}
	}
	return t, idle
}

func (r *report) regions() *table {
	t, without := newTable(r.runs), skipping("regions")
	t.add("seconds", false, r.runs, amount(tilia, wall))
	t.add("without regions takes", true, r.runs, quotient(without, tilia, without, wall))
	t.add("peak MB", false, r.runs, amount(tilia, peak))
	t.add("peak MB without regions", false, r.runs, amount(without, peak))
	t.add("peak over its bound", true, r.runs, func(r *race) cell {
		if plain := r.find(without).median(peak); plain > 0 {
			return times(r.find(tilia).median(peak) / (1.5*plain + 64))
		}
		return cell{text: none}
	})
	return t
}

// compilation has the figures of ours and of theirs, and the ratios of their times.
func compilation(races []*race, theirs string, ours ...string) *table {
	t := newTable(races)
	for _, name := range append(slices.Clip(ours), theirs) {
		t.add(name+", seconds", false, races, amount(name, wall))
	}
	for _, name := range ours {
		t.add(name+" ÷ "+theirs, true, races, quotient(name, theirs, name, wall))
		t.add("in CPU time", true, races, quotient(name, theirs, name, cpu))
	}
	for _, name := range append(slices.Clip(ours), theirs) {
		t.add(name+", MB", false, races, amount(name, peak))
	}
	return t
}

func (r *report) markdown() string {
	var b strings.Builder
	section := func(title, text string, t *table) {
		if len(t.rows) > 0 {
			fmt.Fprintf(&b, "\n## %s\n\n%s\n\n%s", title, text, t.markdown())
		}
	}
	fmt.Fprintf(&b, "Medians of %d, on %s/%s with %d CPUs. %s.\n", r.options.runs, runtime.GOOS, runtime.GOARCH, runtime.NumCPU(),
		strings.Join(append([]string{"Tilia with " + runtime.Version()}, r.versions...), ", "))
	if r.parts.has("systems") {
		const text = "Tilia's %s, and that as a multiple of each other system's. Below 1, Tilia takes less."
		section("Wall time", fmt.Sprintf(text, "time"), r.comparison(wall))
		section("CPU time", fmt.Sprintf(text, "user and system time"), r.comparison(cpu))
		section("Peak memory", fmt.Sprintf(text, "resident peak"), r.comparison(peak))
	}
	if r.parts.has("passes") {
		t, idle := r.worth()
		text := "Wall time without the pass, as a multiple of that with all. `=` marks the same Go text, which counts as 1."
		if len(idle) > 0 {
			text += "\nSkipping these changes no program: " + strings.Join(idle, ", ") + "."
		}
		section("What each pass is worth", text, t)
	}
	if r.parts.has("regions") {
		section("Regions", "The bound on memory is 1.5 times the peak without regions, plus 64 MB.", r.regions())
	}
	if r.oneLine != nil {
		section("Compile time", "`emit` goes from source to Go text, and `build` on to an executable.", compilation(r.compiles, poly, emitting, building))
		section("Time to a first run", "Each run is of a new program.", compilation([]*race{r.oneLine}, goRun, tiliaRun))
	}
	notes := slices.Clone(r.missing)
	r.eachFailure(func(job *race, c *contender) {
		notes = append(notes, fmt.Sprintf("`%s`, %s: %v", job.name, c.name, c.failure))
	})
	if len(notes) > 0 {
		b.WriteString("\n## Left out\n\n- " + strings.Join(notes, "\n- ") + "\n")
	}
	return b.String()
}

func (r *report) eachFailure(visit func(*race, *contender)) {
	for _, job := range slices.Concat(r.runs, r.compiles, []*race{r.oneLine}) {
		if job == nil {
			continue
		}
		for _, c := range job.contenders {
			if c.failure != nil {
				visit(job, c)
			}
		}
	}
}

// fault returns an error if Tilia did wrong. A peer may fail, and a build
// without a pass may run out of stack, time or memory.
func (r *report) fault() error {
	var programs []string
	r.eachFailure(func(job *race, c *contender) {
		if slices.Contains([]string{tilia, emitting, building, tiliaRun}, c.name) ||
			strings.HasPrefix(c.name, skipping("")) && (c.failure.kind == wrongOutput || c.failure.kind == doesNotBuild) {
			programs = append(programs, job.name)
		}
	})
	if programs == nil {
		return nil
	}
	return fmt.Errorf("there is a fault in Tilia's results for %s", strings.Join(slices.Compact(programs), ", "))
}
