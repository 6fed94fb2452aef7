package govet

import (
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/analysis/passes/buildssa"
	"golang.org/x/tools/go/ssa"
)

// An extractor makes the summary of a package. Registers get no places of their
// own: each use of one stands for the places that it was read from.
type extractor struct {
	*variables
	prog    *ssa.Program
	summary *summary
	sites   map[*tailCall]*ssa.Call
	seen    map[flow]bool
	boxed   map[place]bool
	origins map[ssa.Value][]place
}

func summarize(pkg *buildssa.SSA) (*summary, map[*tailCall]*ssa.Call) {
	funcs := append([]*ssa.Function{pkg.Pkg.Func("init")}, pkg.SrcFuncs...)
	x := &extractor{
		variables: findVariables(funcs),
		prog:      pkg.Pkg.Prog,
		summary:   &summary{Path: pkg.Pkg.Pkg.Path(), Name: pkg.Pkg.Pkg.Name()},
		sites:     map[*tailCall]*ssa.Call{},
		seen:      map[flow]bool{},
		boxed:     map[place]bool{},
		origins:   map[ssa.Value][]place{},
	}
	for _, fn := range funcs {
		x.function(fn)
	}
	return x.summary, x.sites
}

func (x *extractor) function(fn *ssa.Function) {
	for instr := range instructions(fn) {
		x.instruction(instr)
	}
	f := &function{Place: funcPlace(fn), Name: funcName(fn)}
	for _, site := range tailCalls(fn) {
		call := &tailCall{Selector: itself, Descends: x.descends(site)}
		if callee := namedCallee(&site.Call); callee != nil {
			call.Callee, call.Args = []place{funcPlace(callee)}, x.arguments(callee, site.Call.Args)
		} else {
			call.Callee = x.sources(site.Call.Value)
		}
		if site.Call.IsInvoke() {
			call.Selector = methodSelector(site.Call.Method)
		}
		f.Calls, x.sites[call] = append(f.Calls, call), site
	}
	if len(f.Calls) > 0 {
		x.summary.Funcs = append(x.summary.Funcs, f)
	}
}

func (x *extractor) add(f flow) {
	if f.From != f.To && !x.seen[f] {
		x.seen[f] = true
		x.summary.Flows = append(x.summary.Flows, f)
	}
}

func (x *extractor) move(from []place, to place) {
	for _, p := range from {
		x.add(flow{From: p, To: to})
	}
}

func (x *extractor) instruction(instr ssa.Instruction) {
	switch instr := instr.(type) {
	case *ssa.Store:
		x.leak(instr.Val)
		if from := x.passed(instr.Val, declaredType(instr.Addr)); len(from) > 0 {
			x.move(from, x.target(instr.Addr))
		}
	case *ssa.MapUpdate:
		x.storeElement(instr.Key)
		x.storeElement(instr.Value)
	case *ssa.Send:
		x.storeElement(instr.X)
	case *ssa.Select:
		for _, state := range instr.States {
			if state.Send != nil {
				x.storeElement(state.Send)
			}
		}
	case *ssa.Return:
		for i, v := range instr.Results {
			x.leak(v)
			if from := x.sources(v); len(from) > 0 {
				x.move(from, funcPlace(instr.Parent()).result(i))
			}
		}
	case ssa.CallInstruction:
		x.call(instr.Common())
	}
}

func (x *extractor) storeElement(v ssa.Value) {
	if from := x.sources(v); len(from) > 0 {
		x.move(from, elementPlace(v.Type()))
	}
}

func (x *extractor) call(call *ssa.CallCommon) {
	for _, arg := range call.Args {
		x.leak(arg)
	}
	if callee := namedCallee(call); callee != nil {
		for _, arg := range x.arguments(callee, call.Args) {
			x.move(arg.From, arg.Param)
		}
	} else if !isBuiltin(call) {
		for i, arg := range call.Args {
			if from := x.sources(arg); len(from) > 0 {
				x.move(from, calleePlace(call).param(i))
			}
		}
	}
}

func (x *extractor) arguments(callee *ssa.Function, values []ssa.Value) (args []argument) {
	params := parameters(callee.Signature)
	for i, v := range values {
		if from := x.passed(v, params[i].Type()); len(from) > 0 || holdsCode(v.Type()) {
			args = append(args, argument{funcPlace(callee).param(i), from})
		}
	}
	return args
}

// passed returns the sources of v as it arrives in something declared with type
// t. A type parameter gives access to methods as an interface does.
func (x *extractor) passed(v ssa.Value, t types.Type) []place {
	if isTypeParam(t) && !types.IsInterface(v.Type()) {
		return x.box(v)
	}
	return x.sources(v)
}

// target returns the place that addr points to.
func (x *extractor) target(addr ssa.Value) place {
	switch addr := x.resolve(addr).(type) {
	case *ssa.Alloc:
		return funcPlace(addr.Parent()) + " " + place(addr.Name())
	case *ssa.Global:
		return place(addr.String())
	case *ssa.FieldAddr:
		return fieldPlace(pointee(addr.X.Type()), addr.Field)
	}
	return elementPlace(pointee(addr.Type()))
}

// leak notes that v, if it is the address of a variable or field, may be used
// where that is not known.
func (x *extractor) leak(v ssa.Value) {
	if p, ok := v.Type().(*types.Pointer); ok && holdsCode(p.Elem()) {
		known, unknown := x.target(v), elementPlace(p.Elem())
		x.add(flow{From: known, To: unknown})
		x.add(flow{From: unknown, To: known})
	}
}

// sources returns the places whose code v may hold.
func (x *extractor) sources(v ssa.Value) []place {
	if !holdsCode(v.Type()) {
		return nil
	}
	places, ok := x.origins[v]
	if !ok {
		places = x.trace(v)
		x.origins[v] = places
	}
	return places
}

func (x *extractor) trace(v ssa.Value) []place {
	if operand := converted(v); operand != nil {
		if types.IsInterface(v.Type()) && !types.IsInterface(operand.Type()) {
			return x.box(operand)
		}
		return x.sources(operand)
	}
	switch v := v.(type) {
	case *ssa.Const, *ssa.Builtin:
		return nil
	case *ssa.Parameter:
		return []place{funcPlace(v.Parent()).param(slices.Index(v.Parent().Params, v))}
	case *ssa.Function:
		return x.funcValue(v)
	case *ssa.MakeClosure:
		return x.closure(v)
	case *ssa.Phi:
		// A place of its own ends the search round a loop, and keeps lists short.
		own := funcPlace(v.Parent()) + " " + place(v.Name())
		x.origins[v] = []place{own}
		for _, edge := range v.Edges {
			x.move(x.sources(edge), own)
		}
		return x.origins[v]
	case *ssa.Field:
		return []place{fieldPlace(v.X.Type(), v.Field)}
	case *ssa.UnOp:
		if v.Op == token.MUL {
			return []place{x.target(v.X)}
		}
	case *ssa.Call:
		return []place{calleePlace(&v.Call).result(0)}
	case *ssa.Extract:
		if call, ok := v.Tuple.(*ssa.Call); ok {
			return []place{calleePlace(&call.Call).result(v.Index)}
		}
	}
	return []place{elementPlace(v.Type())}
}

// funcValue prepares for calls of fn that do not name it.
func (x *extractor) funcValue(fn *ssa.Function) []place {
	own := funcPlace(fn)
	x.connect(signaturePlace(fn.Signature), own, fn.Signature, 0)
	return []place{own}
}

// closure handles function literals and method values.
func (x *extractor) closure(c *ssa.MakeClosure) []place {
	fn := c.Fn.(*ssa.Function)
	method, ok := fn.Object().(*types.Func)
	if !ok {
		return x.funcValue(fn)
	}
	shared, receivers := signaturePlace(fn.Signature), x.sources(c.Bindings[0])
	if !types.IsInterface(c.Bindings[0].Type()) {
		own := declaredPlace(method)
		x.move(receivers, own.param(0))
		x.connect(shared, own, fn.Signature, 1)
		return []place{own}
	}
	own := funcPlace(c.Parent()) + " " + place(c.Name())
	for _, from := range receivers {
		x.add(flow{From: from, To: own, Only: itself, As: methodSelector(method)})
	}
	x.connect(shared, methodPlace(method), fn.Signature, 0)
	return []place{own}
}

// connect makes calls through shared reach the function own, whose parameters
// are those of sig after the given number of receivers.
func (x *extractor) connect(shared, own place, sig *types.Signature, receivers int) {
	for i := range sig.Params().Len() {
		if holdsCode(sig.Params().At(i).Type()) {
			x.add(flow{From: shared.param(i), To: own.param(receivers + i)})
		}
	}
	for i := range sig.Results().Len() {
		if holdsCode(sig.Results().At(i).Type()) {
			x.add(flow{From: own.result(i), To: shared.result(i)})
		}
	}
}

// box returns the sources of an interface value made from v: its type and, if v
// is a function, what v holds.
func (x *extractor) box(v ssa.Value) []place {
	t, held := v.Type(), x.sources(v)
	own := place("type " + typeKey(t))
	if x.boxed[own] && len(held) == 0 {
		return []place{own}
	}
	methods := x.prog.MethodSets.MethodSet(t)
	if methods.Len() == 0 {
		return held
	}
	x.boxed[own] = true
	for selection := range methods.Methods() {
		method := selection.Obj().(*types.Func)
		name := methodSelector(method)
		if recv := method.Signature().Recv().Type(); types.IsInterface(recv) {
			x.add(flow{From: embeddedPlace(t, selection.Index()), To: own, Only: name, As: name})
			continue
		} else if len(selection.Index()) > 1 && holdsCode(recv) {
			x.add(flow{From: embeddedPlace(t, selection.Index()), To: declaredPlace(method).param(0)})
		}
		x.add(flow{From: declaredPlace(method), To: own, Only: name, As: itself})
		x.move(held, declaredPlace(method).param(0))
		x.connect(methodPlace(method), declaredPlace(method), method.Signature(), 1)
	}
	return append([]place{own}, held...)
}

// embeddedPlace returns the field that a method of t is promoted from, given the
// index of its selection.
func embeddedPlace(t types.Type, index []int) (field place) {
	for _, i := range index[:len(index)-1] {
		t = pointee(t)
		field, t = fieldPlace(t, i), t.Underlying().(*types.Struct).Field(i).Type()
	}
	return field
}

// declaredType returns the type of what addr points to, as its declaration has it.
func declaredType(addr ssa.Value) types.Type {
	if field, ok := addr.(*ssa.FieldAddr); ok {
		if s, ok := pointee(field.X.Type()).Underlying().(*types.Struct); ok {
			return s.Field(field.Field).Origin().Type()
		}
	}
	return pointee(addr.Type())
}

// namedCallee returns the function that call names, or the generic function that
// it is an instance of. It is nil for method values and method expressions.
func namedCallee(call *ssa.CallCommon) *ssa.Function {
	fn := call.StaticCallee()
	if fn == nil || strings.HasSuffix(fn.Name(), "$bound") || strings.HasSuffix(fn.Name(), "$thunk") {
		return nil
	}
	if origin := fn.Origin(); origin != nil {
		return origin
	}
	return fn
}

// calleePlace returns the place whose parameters and results call uses.
func calleePlace(call *ssa.CallCommon) place {
	if fn := namedCallee(call); fn != nil {
		return funcPlace(fn)
	}
	if call.IsInvoke() {
		return methodPlace(call.Method)
	}
	return signaturePlace(call.Signature())
}

func isBuiltin(call *ssa.CallCommon) bool {
	_, ok := call.Value.(*ssa.Builtin)
	return ok
}

// parameters returns those of sig, after its receiver if it has one.
func parameters(sig *types.Signature) (params []*types.Var) {
	if sig.Recv() != nil {
		params = append(params, sig.Recv())
	}
	return slices.AppendSeq(params, sig.Params().Variables())
}
