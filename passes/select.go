package passes

import (
	"fmt"
	"slices"
	"strings"
)

// Select returns the named passes of pl in the order given. A name may be repeated.
func (pl Pipeline) Select(names ...string) (Pipeline, error) {
	var selected Pipeline
	for _, name := range names {
		i := slices.IndexFunc(pl, func(p Pass) bool { return p.Name == name })
		if i < 0 {
			return nil, fmt.Errorf("unknown pass %q; the passes are %s", name, strings.Join(pl.names(), ", "))
		}
		selected = append(selected, pl[i])
	}
	return selected, nil
}

// Without returns a copy of pl without the named passes, each of which must be in it.
func (pl Pipeline) Without(names ...string) (Pipeline, error) {
	if _, err := pl.Select(names...); err != nil {
		return nil, err
	}
	return slices.DeleteFunc(slices.Clone(pl), func(p Pass) bool { return slices.Contains(names, p.Name) }), nil
}

// names returns the name of each pass, once.
func (pl Pipeline) names() (names []string) {
	for _, p := range pl {
		if !slices.Contains(names, p.Name) {
			names = append(names, p.Name)
		}
	}
	return names
}
