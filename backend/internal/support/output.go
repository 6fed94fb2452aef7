package support

import "io"

// An output is a stream of the program's. Writes are not buffered, so nothing
// printed is lost however the program ends.
type output struct {
	w   io.Writer
	err error // the first write's to fail
}

func (o *output) print(s string) {
	if o.w != nil && o.err == nil {
		_, o.err = io.WriteString(o.w, s)
	}
}

// outcome returns why a run failed, or nil.
func outcome(e *exception, stdout, stderr *output) error {
	switch {
	case e != nil:
		return e
	case stdout.err != nil:
		return stdout.err
	}
	return stderr.err
}
