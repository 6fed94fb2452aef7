package support

import (
	"io"
	"sync"
)

// An output is a stream of the program's. Writes are not buffered, so nothing
// printed is lost however the program ends.
type output struct {
	mu  sync.Mutex // Go may call into one run from many goroutines
	w   io.Writer
	err error // the first write's to fail
}

func (o *output) print(s string) {
	o.mu.Lock()
	defer o.mu.Unlock()
	if o.w != nil && o.err == nil {
		_, o.err = io.WriteString(o.w, s)
	}
}

func (o *output) failure() error {
	o.mu.Lock()
	defer o.mu.Unlock()
	return o.err
}

// outcome returns why a run failed, or nil.
func outcome(e *exception, stdout, stderr *output) error {
	if e != nil {
		return e
	}
	if err := stdout.failure(); err != nil {
		return err
	}
	return stderr.failure()
}

// An onlyRun remembers how the top-level code of a package with exports ended.
type onlyRun struct {
	once sync.Once
	err  error
}

func (r *onlyRun) do(body func() error) error {
	r.once.Do(func() { r.err = body() })
	return r.err
}
