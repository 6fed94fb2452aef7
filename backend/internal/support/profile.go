package support

import (
	"cmp"
	"errors"
	"fmt"
	"html"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// A regionProfile records the bytes that the regions of each letregion hold. Its
// clock is the bytes allocated so far, which does not depend on the machine.
type regionProfile struct {
	sites []string
	held  []int // by site
	total int
	clock int

	period  int             // of the clock
	moments []profileMoment // the fullest in each period
}

type profileMoment struct {
	held  []int
	total int
}

const (
	profilePeriods = 400 // at most; then they double in length
	profileBands   = 8   // the sites that are shown apart
)

func (p *regionProfile) init(sites ...string) {
	p.sites, p.held, p.period, p.moments = sites, make([]int, len(sites)), 1, make([]profileMoment, 1)
}

// watchRegion has a region that was just opened count towards a site.
func watchRegion[T any](p *regionProfile, r *region[T], site int) {
	if r.pool == nil {
		return
	}
	held, cellBytes := 0, r.pool.pageBytes/pageCells
	r.whenEmpty = unsettled
	r.observe = func(fresh int) {
		now := (r.size() + int(r.few)) * cellBytes
		p.change(site, now-held, fresh*cellBytes)
		held = now
	}
}

func (p *regionProfile) change(site, by, elapsed int) {
	if by < 0 {
		p.sample()
	}
	p.held[site] += by
	p.total += by
	for p.clock += elapsed; p.clock > len(p.moments)*p.period; {
		if p.sample(); len(p.moments) < profilePeriods {
			p.moments = append(p.moments, profileMoment{})
			continue
		}
		for i := range profilePeriods / 2 {
			p.moments[i] = slices.MaxFunc(p.moments[2*i:2*i+2], func(a, b profileMoment) int { return a.total - b.total })
		}
		p.moments, p.period = p.moments[:profilePeriods/2], 2*p.period
	}
}

func (p *regionProfile) sample() {
	if m := &p.moments[len(p.moments)-1]; p.total > m.total {
		m.held, m.total = append(m.held[:0], p.held...), p.total
	}
}

// A profileBand is one site, or several small ones together.
type profileBand struct {
	label string
	held  []int // by period
}

func (p *regionProfile) bands() (bands []profileBand) {
	for site, label := range p.sites {
		b := profileBand{label, make([]int, len(p.moments))}
		for i, m := range p.moments {
			if m.total > 0 {
				b.held[i] = m.held[site]
			}
		}
		if slices.Max(b.held) > 0 {
			bands = append(bands, b)
		}
	}
	slices.SortStableFunc(bands, func(a, b profileBand) int { return cmp.Compare(slices.Max(b.held), slices.Max(a.held)) })
	if len(bands) <= profileBands {
		return bands
	}
	rest := &bands[profileBands-1]
	rest.label = fmt.Sprintf("%d others", len(bands)-profileBands+1)
	for _, b := range bands[profileBands:] {
		for i, n := range b.held {
			rest.held[i] += n
		}
	}
	return bands[:profileBands]
}

func profileBytes(n int) string {
	size, units := float64(n), []string{"B", "kB", "MB", "GB", "TB"}
	for ; size >= 999.5 && len(units) > 1; units = units[1:] {
		size /= 1000
	}
	return fmt.Sprintf("%.3g %s", size, units[0])
}

// profileTicks returns round numbers from 0 up to the first that is at least n.
func profileTicks(n int) (ticks []int) {
	step := 1
	for i := 0; step*6 < n; i++ {
		step = step * [...]int{4, 5, 4}[i%3] / 2 // 1, 2, 5, 10
	}
	for tick := 0; tick < n+step; tick += step {
		ticks = append(ticks, tick)
	}
	return ticks
}

// svg draws the bands one on another, with the largest at the bottom.
func (p *regionProfile) svg() string {
	const left, right, top, bottom, line = 80, 760, 50, 330, 20
	colours := [profileBands]string{"#4477aa", "#ee6677", "#228833", "#ccbb44", "#66ccee", "#aa3377", "#ee7733", "#bbbbbb"}
	p.sample()
	bands, peak := p.bands(), 0
	for _, m := range p.moments {
		peak = max(peak, m.total)
	}
	levels, span := profileTicks(max(peak, 1)), max(p.clock, 1)
	x := func(clock int) float64 { return left + (right-left)*float64(min(clock, span))/float64(span) }
	y := func(held int) float64 { return bottom - (bottom-top)*float64(held)/float64(levels[len(levels)-1]) }

	var out strings.Builder
	put := func(format string, args ...any) { fmt.Fprintf(&out, format+"\n", args...) }
	text := func(x, y float64, anchor, s string) {
		put(`<text x="%.1f" y="%.1f" text-anchor="%s">%s</text>`, x, y, anchor, html.EscapeString(s))
	}
	put(`<svg xmlns="http://www.w3.org/2000/svg" width="800" height="%d" viewBox="0 0 800 %[1]d" font-family="sans-serif" font-size="13">`, bottom+70+line*len(bands))
	put(`<rect width="100%%" height="100%%" fill="white"/>`)
	text(left, top-22, "start", "Memory held in regions: at most "+profileBytes(peak))
	text((left+right)/2, bottom+40, "middle", "time, in bytes allocated in regions")
	for _, level := range levels {
		put(`<path d="M%d %.1fH%d" stroke="#dddddd"/>`, left, y(level), right)
		text(left-8, y(level)+4, "end", profileBytes(level))
	}
	for _, tick := range profileTicks(span) {
		if tick <= span {
			put(`<path d="M%.1f %dv5" stroke="black"/>`, x(tick), bottom)
			text(x(tick), bottom+20, "middle", profileBytes(tick))
		}
	}
	// Each band reaches down to the axis, and those below it are drawn over it.
	for i, b := range slices.Backward(bands) {
		var outline strings.Builder
		for period, height := range b.held {
			for _, below := range bands[:i] {
				height += below.held[period]
			}
			fmt.Fprintf(&outline, "V%.1fH%.1f", y(height), x((period+1)*p.period))
		}
		put(`<path d="M%d %d%sV%[2]dZ" fill="%[4]s"/>`, left, bottom, &outline, colours[i])
	}
	for i, b := range bands {
		row := bottom + 70 + line*i
		put(`<rect x="%d" y="%d" width="12" height="12" fill="%s"/>`, left, row-11, colours[i])
		text(left+80, float64(row), "end", profileBytes(slices.Max(b.held)))
		text(left+92, float64(row), "start", b.label)
	}
	put("</svg>")
	return out.String()
}

// write ends a run that had the given outcome.
func (p *regionProfile) write(path string, result error) error {
	return cmp.Or(result, replaceFile(path, p.svg()))
}

// replaceFile writes a file in one step, or else leaves it as it was. It follows a link
// and keeps the permissions. A device, a pipe or an open descriptor is written in place.
func replaceFile(path, text string) error {
	old, err := os.Stat(path)
	if err == nil && !old.Mode().IsRegular() || strings.HasPrefix(path, "/dev/fd/") || strings.HasPrefix(path, "/dev/std") || strings.HasPrefix(path, "/proc/") {
		return os.WriteFile(path, []byte(text), 0o666)
	}
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	} else if _, err := os.Readlink(path); err == nil { // a link to no file yet, so nothing can be lost
		return os.WriteFile(path, []byte(text), 0o666)
	}
	dir, err := os.MkdirTemp(filepath.Dir(path), ".tilia-")
	if err == nil {
		defer os.RemoveAll(dir)
		draft := filepath.Join(dir, "new")
		if err = os.WriteFile(draft, []byte(text), 0o666); err == nil && old != nil {
			err = os.Chmod(draft, old.Mode().Perm())
		}
		if err == nil {
			err = os.Rename(draft, path)
		}
	}
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", path, cmp.Or(errors.Unwrap(err), err))
	}
	return nil
}
