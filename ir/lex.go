package ir

import (
	"fmt"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"
)

type tokenKind uint8

const (
	tokEnd    tokenKind = iota
	tokSymbol           // punctuation, an operator or a keyword
	tokName
	tokTypeVar
	tokNumber
	tokString
	tokError // its text is the message
)

type lexeme struct {
	kind   tokenKind
	text   string
	offset int
}

func (t lexeme) String() string {
	if t.kind == tokEnd {
		return "end of file"
	}
	if t.kind == tokString {
		return "a string"
	}
	return fmt.Sprintf("%q", t.text)
}

// keywords never grows, since a stored file may use any other word as a name.
// New syntax is an attribute, or a word that a program's own names hide.
var keywords = wordSet(`_ and at bounce catch do else end extend fn fun if in inf join jump let letregion match
	nan raise then try type val with
	box callcc delay effect export force handle import perform prim ready resume throw unbox use`)

func wordSet(words string) map[string]bool {
	set := map[string]bool{}
	for w := range strings.FieldsSeq(words) {
		set[w] = true
	}
	return set
}

// symbols has longer symbols before their prefixes.
var symbols = strings.Fields(`-> => == != <= >= +% -% *% +. -. *. /. ( ) [ ] { } , : . | = < > ^ + - * / % @`)

// An operator is a primitive's infix form.
type operator struct {
	text       string
	prim       *Prim
	precedence int
}

var operators = []operator{
	{"==", Eq, 1}, {"!=", Ne, 1}, {"<", IntLt, 1}, {"<=", IntLe, 1}, {">", IntGt, 1}, {">=", IntGe, 1},
	{"^", StringConcat, 2},
	{"+", IntAdd, 3}, {"-", IntSub, 3}, {"+%", IntAddWrap, 3}, {"-%", IntSubWrap, 3}, {"+.", FloatAdd, 3}, {"-.", FloatSub, 3},
	{"*", IntMul, 4}, {"/", IntDiv, 4}, {"%", IntMod, 4}, {"*%", IntMulWrap, 4}, {"*.", FloatMul, 4}, {"/.", FloatDiv, 4},
}

const (
	precedenceLoose   = 0 // forms that reach as far right as they can
	precedenceOperand = 5 // forms that cannot be called or selected from as they stand
	precedencePostfix = 6
)

func isNameStart(r rune) bool { return r == '_' || unicode.IsLetter(r) }
func isNamePart(r rune) bool  { return isNameStart(r) || r == '\'' || unicode.IsDigit(r) }

// spanOf returns the length of the longest prefix of s made of such runes.
func spanOf(s string, such func(rune) bool) int {
	return len(s) - len(strings.TrimLeftFunc(s, such))
}

var numberPattern = regexp.MustCompile(`^(0w?x[0-9a-fA-F]+|0w[0-9]+|[0-9]+(\.[0-9]+)?([eE][-+]?[0-9]+)?)`)

// lex splits src into tokens. The last is a tokEnd or a tokError.
func lex(src string) []lexeme {
	var tokens []lexeme
	for at := 0; ; {
		at += spanOf(src[at:], unicode.IsSpace)
		if strings.HasPrefix(src[at:], "//") {
			at += spanOf(src[at:], func(r rune) bool { return r != '\n' })
			continue
		}
		if at == len(src) {
			return append(tokens, lexeme{tokEnd, "", at})
		}
		afterDot := len(tokens) > 0 && tokens[len(tokens)-1].kind == tokSymbol && tokens[len(tokens)-1].text == "."
		kind, text, size := nextToken(src[at:], afterDot)
		_, first := utf8.DecodeRuneInString(src[at:])
		if i, err := CheckEncoding(src[at : at+max(size, first)]); err != nil {
			return []lexeme{{tokError, err.Error(), at + i}} // before the half of a name that precedes it is looked up
		}
		tokens = append(tokens, lexeme{kind, text, at})
		if kind == tokError {
			return tokens
		}
		at += size
	}
}

func nextToken(s string, afterDot bool) (kind tokenKind, text string, size int) {
	isDigit := func(r rune) bool { return '0' <= r && r <= '9' }
	r, _ := utf8.DecodeRuneInString(s)
	switch {
	case isNameStart(r):
		n := spanOf(s, isNamePart)
		if keywords[s[:n]] && !afterDot { // as in string.join
			return tokSymbol, s[:n], n
		}
		return tokName, s[:n], n
	case r == '\'' && spanOf(s, isNamePart) > 1:
		n := spanOf(s, isNamePart)
		return tokTypeVar, s[1:n], n
	case isDigit(r):
		n := spanOf(s, isDigit) // in t.0.1 there is no float
		if !afterDot {
			n = len(numberPattern.FindString(s[:min(len(s), 1000)]))
		}
		if extra := spanOf(s[n:], isNamePart); extra > 0 {
			return tokError, fmt.Sprintf("malformed number %s", s[:n+extra]), 0
		}
		return tokNumber, s[:n], n
	case r == '`':
		n := strings.IndexAny(s[1:], "`\n") + 1
		if n <= 1 || s[n] != '`' {
			return tokError, "a quoted name needs some text and a closing ` on the same line", 0
		}
		return tokName, s[1:n], n + 1
	case r == '"':
		for i := 1; i < len(s) && s[i] != '\n'; i++ {
			if s[i] == '"' {
				return tokString, s[:i+1], i + 1
			}
			if s[i] == '\\' {
				i++
			}
		}
		return tokError, "string is not closed", 0
	}
	for _, symbol := range symbols {
		if strings.HasPrefix(s, symbol) {
			return tokSymbol, symbol, len(symbol)
		}
	}
	return tokError, fmt.Sprintf("unexpected character %q", r), 0
}
