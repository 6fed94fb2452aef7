package relay

import "lib"

func On(f func(int)) { lib.Register(f) }
func Emit(n int)     { lib.Fire(n) }

func Adapt(f func(string)) lib.Handler { return lib.HandlerFunc(f) }
func Apply(f func(int) int, n int) int { return lib.Apply(f, n) }
func Guarded(f func())                 { lib.Guarded(f) }
