package walks

type list struct{ next *list }

func last(l *list) *list {
	if l.next == nil {
		return l
	}
	return last(l.next) // want `last -> last`
}

type closer interface{ close() error }
type wrapper struct{ inner closer }

func (w wrapper) close() error { return w.inner.close() } // want `wrapper.close -> wrapper.close`

var _ closer = wrapper{wrapper{}}

func logged(next func()) func() { return func() { next() } } // want `logged\$1 -> logged\$1`

var _ = logged(logged(func() {}))
