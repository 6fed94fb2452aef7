package main

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
)

func (s site) newJob(ctx context.Context) (*job, error) {
	out, err := os.MkdirTemp(s.root, "job")
	return &job{s.program, s.entry, out, func(command ...string) error {
		if _, _, err := s.run(ctx, s.dir(), s.compileTimeout(), command...); err != nil {
			return errors.New(strings.ReplaceAll(err.Error(), out+string(filepath.Separator), ""))
		}
		return nil
	}}, err
}

// buildAll builds the program in every way that the chosen parts need, several at a time.
func (s site) buildAll(ctx context.Context) (contenders []*contender) {
	var group sync.WaitGroup
	slots := make(chan struct{}, runtime.NumCPU())
	add := func(name string, build func(*job) ([]string, error)) {
		c := &contender{name: name}
		contenders = append(contenders, c)
		slots <- struct{}{}
		group.Go(func() {
			defer func() { <-slots }()
			j, err := s.newJob(ctx)
			var command []string
			if err == nil {
				command, err = build(j)
			}
			if c.command, c.same = always(command...), err == nil && command == nil; err != nil {
				c.failure = &failure{doesNotBuild, err.Error()}
			}
		})
	}

	// The same name in every invocation lets Go's cache hold the builds.
	src := "." + string(filepath.Separator) + s.name + ".sml"
	if err := os.WriteFile(filepath.Join(s.dir(), src), []byte(s.whole(s.entry)), 0o666); err != nil {
		return []*contender{{name: tilia, failure: asFailure(err, doesNotBuild)}}
	}
	emit := func(flags ...string) (string, error) {
		_, text, err := s.run(ctx, s.dir(), s.compileTimeout(), append([]string{s.compiler, "emit", src}, flags...)...)
		return text, err
	}
	standard := sync.OnceValues(func() (string, error) { return emit() })

	add(tilia, func(j *job) ([]string, error) {
		return []string{j.exe()}, j.compile(s.compiler, "build", "-o", j.exe(), src)
	})
	for _, p := range s.peers {
		if s.parts.has("systems") && p.takes(s.program) {
			add(p.name, p.build)
		}
	}
	for _, pass := range s.passes.from {
		if s.parts.has("passes") && s.passes.has(pass) || s.parts.has("regions") && pass == "regions" {
			add(skipping(pass), func(j *job) ([]string, error) {
				text, err := emit(skipping(pass))
				if usual, _ := standard(); err != nil || text == usual {
					return nil, err
				}
				return []string{j.exe()}, j.compile(s.compiler, "build", skipping(pass), "-o", j.exe(), src)
			})
		}
	}
	group.Wait()
	return contenders
}
