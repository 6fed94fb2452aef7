package pattern

import (
	"slices"
	"strings"

	"github.com/tilia-ir/tilia/ir"
)

// missing returns patterns for the values that take some path through a decision
// tree to failure, or nil if there is no such path.
func missing(root *node, scrutinees []*place) []Pattern {
	s := search{seen: map[*node]bool{}, path: map[*place]head{}}
	if !s.fails(root) {
		return nil
	}
	return s.examples(scrutinees)
}

type search struct {
	seen map[*node]bool
	path map[*place]head
}

// fails reports whether n can fail, and if so records how. It tries defaults
// first: a match that fails on some tag fails on one that it does not mention.
func (s search) fails(n *node) bool {
	if n == nil || s.seen[n] {
		return false
	}
	if s.seen[n] = true; n.kind != switchNode {
		return n.kind == failNode
	}
	if s.fails(n.next) {
		if !n.branches[0].head.isTag() {
			s.path[n.at] = otherHead(n.branches)
		}
		return true
	}
	for _, b := range n.branches {
		if s.fails(b.next) {
			s.path[n.at] = b.head
			return true
		}
	}
	return false
}

// otherHead returns a constructor or constant that no branch has.
func otherHead(branches []branch) head {
	taken := map[head]bool{}
	for _, b := range branches {
		taken[b.head] = true
	}
	for i, h := 0, branches[0].head; ; i++ {
		switch ir.KindOf(h.value.Type()) {
		case ir.IntKind:
			h.value = ir.IntConst(int64(i))
		case ir.WordKind:
			h.value = ir.WordConst(uint64(i))
		case ir.StringKind:
			h.value = ir.StringConst(strings.Repeat("*", i))
		default:
			h.con = h.con.Decl.Cons[i]
		}
		if !taken[h] {
			return h
		}
	}
}

func (s search) examples(places []*place) []Pattern {
	ps := make([]Pattern, len(places))
	for i, p := range places {
		ps[i] = s.example(p)
	}
	return ps
}

func (s search) example(p *place) Pattern {
	h := s.path[p]
	parts := s.examples(p.parts[h])
	switch {
	case h.con != nil && len(parts) == 0:
		return Con{Con: h.con, Fields: wildcards(len(h.con.Fields))}
	case h.con != nil:
		return Con{Con: h.con, Fields: parts}
	case h.value.Type() != nil:
		return Const{Value: h.value}
	case !slices.ContainsFunc(parts, func(p Pattern) bool { _, isAny := p.(Any); return !isAny }):
		return Any{}
	}
	if tuple, ok := p.shape.(Tuple); ok {
		return Tuple{Elems: parts, Labels: tuple.Labels}
	}
	return Ref{Contents: parts[0]}
}
