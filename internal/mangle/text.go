package mangle

import (
	"regexp"
	"slices"
	"strings"
)

// lexeme is near enough to the tokens of every language here. It keeps the space before.
var lexeme = regexp.MustCompile(`\s*(?:"(?:\\.|[^"\\])*"|[\w']+|[-+*/<>=:^|!@%]+|\S)`)

// Text edits source text of any language, in ways that tend to keep it grammatical.
func Text(src string, script []byte) string {
	for e := range edits(script) {
		tokens := lexeme.FindAllString(src, -1)
		if len(tokens) == 0 {
			break
		}
		to := e.to % len(tokens)
		if e.kind%2 == 0 {
			tokens[to] = " " + strings.TrimSpace(tokens[alike(tokens, to, e.from)])
		} else {
			tokens = splice(tokens, to, e)
		}
		src = strings.Join(tokens, "")
	}
	return src
}

// class is the same for all numbers, for all strings, and for no two other tokens.
func class(tokens []string, i int) string {
	if i < 0 || i >= len(tokens) {
		return ""
	}
	switch t := strings.TrimSpace(tokens[i]); {
	case strings.HasPrefix(t, `"`):
		return `"`
	case t != "" && '0' <= t[0] && t[0] <= '9':
		return "0"
	default:
		return t
	}
}

// alike chooses a token that could stand at i: one with the same neighbours, or else one
// of the same class.
func alike(tokens []string, i, choice int) int {
	var between, same []int
	for j := range tokens {
		if tokens[j] != tokens[i] && class(tokens, j-1) == class(tokens, i-1) && class(tokens, j+1) == class(tokens, i+1) {
			between = append(between, j)
		}
		if class(tokens, j) == class(tokens, i) {
			same = append(same, j)
		}
	}
	all := slices.Concat(between, between, same)
	return all[choice%len(all)]
}

// splice replaces a phrase that follows the token at to with another that stands
// between the same two tokens.
func splice(tokens []string, to int, e edit) []string {
	ends := phraseEnds(tokens, to)
	if len(ends) == 0 {
		return tokens
	}
	end := ends[e.kind/2%len(ends)]
	var phrases [][]string
	for from := range tokens {
		if from == to || class(tokens, from) != class(tokens, to) {
			continue
		}
		for _, last := range phraseEnds(tokens, from) {
			if class(tokens, last) == class(tokens, end) {
				phrases = append(phrases, tokens[from+1:last])
			}
		}
	}
	if len(phrases) == 0 {
		return tokens
	}
	return slices.Concat(tokens[:to+1], phrases[e.from%len(phrases)], tokens[end:])
}

// phraseEnds returns the first few places after start up to which the brackets balance.
func phraseEnds(tokens []string, start int) (ends []int) {
	for i, depth := start+1, 0; i < len(tokens) && depth >= 0 && len(ends) < 12; i++ {
		if depth == 0 && i > start+1 {
			ends = append(ends, i)
		}
		switch class(tokens, i) {
		case "(", "[", "{":
			depth++
		case ")", "]", "}":
			depth--
		}
	}
	return ends
}
