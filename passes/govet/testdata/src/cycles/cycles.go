package cycles

type Reader interface{ Read([]byte) (int, error) }

// The shape of compress/gzip's Read when a run of empty members could overflow
// the stack.
type gzip struct {
	flate Reader
	err   error
}

func (z *gzip) Read(p []byte) (n int, err error) {
	if n, z.err = z.flate.Read(p); n > 0 || z.err == nil {
		return n, z.err
	}
	return z.Read(p) // want `calls: gzip.Read -> gzip.Read$`
}

func even(n int) bool { return n == 0 || odd(n-1) } // want `calls: even -> odd -> even$`
func odd(n int) bool  { return n != 0 && even(n-1) }

func bounded(n int) bool { return even(n) }

func countdown(n int) {
	if n > 0 {
		countdown(n - 1) // want `countdown -> countdown`
	}
}

func viaVariable(n int) (r int, err error) {
	if n > 0 {
		r, err = viaVariable(n - 1) // want `viaVariable -> viaVariable`
	}
	return
}

func swapped(n int) (int, int) {
	if n == 0 {
		return 0, 1
	}
	a, b := swapped(n - 1)
	return b, a
}

func workAfter(n int) {
	if n > 0 {
		workAfter(n - 1)
		println()
	}
}

func spawned(n int) { go spawned(n) }

func deferred(n int) int {
	defer println()
	return deferred(n - 1)
}

func maybeDeferred(n int) {
	if n > 9 {
		defer println()
	}
	maybeDeferred(n - 1)
}

func deferredLater(n int) (int, error) {
	if n > 0 {
		return deferredLater(n - 1) // want `deferredLater -> deferredLater`
	}
	defer println()
	return 0, nil
}

func deferredInRange(seq func(func() bool), n int) int {
	for range seq {
		defer println()
	}
	return deferredInRange(seq, n-1)
}

func closure() {
	var spin func(int)
	spin = func(n int) { spin(n + 1) } // want `closure\$1 -> closure\$1`
	spin(0)
}

func localPair() {
	var ping func(int)
	pong := func(n int) { ping(n) } // want `localPair\$1 -> localPair\$2 -> localPair\$1`
	ping = func(n int) { pong(n) }
}

func apply(f func(int) int, n int) int { return f(n) } // want `apply -> count -> apply`
func count(n int) int                  { return apply(count, n-1) }

func helperTwice(n int) int {
	return apply(func(n int) int { return apply(func(n int) int { return n }, n) }, n)
}

type state interface{ step(int) int }
type red struct{}
type green struct{}
type stop struct{}

func after(n int) state {
	if n > 0 {
		return green{}
	}
	return stop{}
}

var start state = red{}

func (red) step(n int) int   { return after(n).step(n) } // want `red.step -> green.step -> red.step`
func (green) step(n int) int { return start.step(n - 1) }
func (stop) step(n int) int  { return n }

// An amber has the method, but never flows to the call.
type amber struct{}

func (amber) step(n int) int { return after(n).step(n) }

var _ state = amber{}

var table = map[string]func(string) string{}

func init()                    { table["again"] = dispatch }
func dispatch(s string) string { return table[s](s) } // want `dispatch -> dispatch`

type machine struct{}

func run(f func(bool) bool) bool  { return f(true) } // want `run -> machine.tick -> run`
func (m *machine) tick(bool) bool { return run(m.tick) }

type stepper interface{ next() bool }
type walker struct{}

func drive[S stepper](s S) bool { return s.next() } // want `drive -> walker.next -> drive`
func (w walker) next() bool     { return drive(w) }

type queue[T any] struct{ items []T }

func (q *queue[T]) pop(n int) T  { return q.skip(n) } // want `queue.pop -> queue.skip -> queue.pop`
func (q *queue[T]) skip(n int) T { return q.pop(n - 1) }

type ringer interface{ ring() }
type embeds struct{ ringer }
type bell struct{}

var wired ringer = embeds{bell{}}

func (bell) ring() { wired.ring() } // want `bell.ring -> bell.ring`

type asserted struct{}

var anything any = asserted{}

func (asserted) poke() { anything.(interface{ poke() }).poke() } // want `asserted.poke -> asserted.poke`

func _() { countdown(1) }
func _() { closure() }
