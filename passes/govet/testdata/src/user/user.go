package user

import "relay"

func count(n int) int { return relay.Apply(count, n-1) } // want `count -> relay.Apply -> lib.Apply -> count`

func outer(n int) int { return relay.Apply(inner, n) }
func inner(n int) int { return relay.Apply(func(n int) int { return n }, n) }

func guarded() { relay.Guarded(guarded) }

func init()      { relay.On(echo) }
func echo(n int) { relay.Emit(n) } // want `echo -> relay.Emit -> lib.Fire -> echo`

func redirect(path string) { relay.Adapt(redirect).Serve(path) } // want `redirect -> lib.HandlerFunc.Serve -> redirect`
