package support

import "errors"

// An anyInteger is a Go type that an int or word may cross as.
type anyInteger interface {
	~int | ~int8 | ~int16 | ~int32 | ~int64 | ~uint | ~uint8 | ~uint16 | ~uint32 | ~uint64 | ~uintptr
}

// An anyFloat is a Go type that a float may cross as.
type anyFloat interface{ ~float32 | ~float64 }

// convertSlice copies a slice or an array, which needs room for one element.
func convertSlice[A, B any](from []A, convert func(A) B) []B {
	to := make([]B, len(from), max(len(from), 1))
	for i, x := range from {
		to[i] = convert(x)
	}
	return to
}

// guard runs body and returns its uncaught exception, if any.
func guard(body func()) error {
	if e := catch(body); e != nil {
		return e
	}
	return nil
}

// exceptionOf returns the exception in err, or else a new one that is named by
// the text of err.
func exceptionOf(err error) (e *exception) {
	if err == nil {
		return &newTag("<nil>").plain
	}
	if !errors.As(err, &e) {
		e = &newTag(err.Error()).plain
	}
	return e
}

// exceptionNamed returns the exception whose name is the text of err, or else
// that of the first tag.
func exceptionNamed(err error, tags ...*exceptionTag) *exception {
	for _, t := range tags {
		if t.name == err.Error() {
			return &t.plain
		}
	}
	return &tags[0].plain
}

func notExported(name string) error {
	return errors.New("the top-level code has not exported " + name)
}

// constructed guards a data type that has no nil value against Go's zero value.
func constructed[T any](cell *T, typeName string) *T {
	if cell == nil {
		panic("use of a zero " + typeName + "; make one with a constructor")
	}
	return cell
}
