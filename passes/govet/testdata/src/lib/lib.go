package lib

func Apply[T any](f func(T) T, x T) T { return f(x) }

func Guarded(f func()) {
	defer println()
	f()
}

var hook func(int)

func Register(f func(int)) { hook = f }
func Fire(n int)           { hook(n) }

type Handler interface{ Serve(string) }
type HandlerFunc func(string)

func (f HandlerFunc) Serve(s string) { f(s) }
