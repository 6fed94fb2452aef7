package syntax

import (
	"go/token"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/tilia-ir/tilia/ir"
)

// A Mode says which language a file is in.
type Mode int

// The modes.
const (
	Standard Mode = iota
	Basis         // Standard ML with the keywords _prim, _import and _overload, and names that start with _
)

var reserved = func() map[string]bool {
	words := map[string]bool{}
	for word := range strings.FieldsSeq(`abstype and andalso as case datatype do else end eqtype exception fn fun functor
		handle if in include infix infixr let local nonfix of op open orelse raise rec sharing sig signature struct
		structure then type val where while with withtype : :> | = => -> #`) {
		words[word] = true
	}
	return words
}()

// Lex adds a file to fset and returns its tokens, the last of which is EOF.
func Lex(fset *token.FileSet, name string, src []byte, mode Mode) (tokens []Token, err error) {
	defer Catch(&err)
	l := lexer{file: fset.AddFile(name, -1, len(src)), src: string(src), mode: mode}
	l.file.SetLinesForContent(src)
	tokens = make([]Token, 0, len(src)/4+1)
	for {
		l.skipSpace()
		start := l.at
		kind, value := l.token()
		l.checkEncoding(start, l.at)
		tokens = append(tokens, Token{Kind: kind, Pos: l.file.Pos(start), Text: l.src[start:l.at], Value: value})
		if kind == EOF {
			return tokens, nil
		}
	}
}

type lexer struct {
	file *token.File
	src  string
	at   int
	mode Mode
}

func isDigit(c byte) bool    { return '0' <= c && c <= '9' }
func isLetter(c byte) bool   { return 'a' <= c|0x20 && c|0x20 <= 'z' }
func isHex(c byte) bool      { return isDigit(c) || 'a' <= c|0x20 && c|0x20 <= 'f' }
func isNamePart(c byte) bool { return isLetter(c) || isDigit(c) || c == '_' || c == '\'' }
func isSpace(c byte) bool    { return c == ' ' || '\t' <= c && c <= '\r' }
func isSymbol(c byte) bool   { return strings.IndexByte("!%&$#+-/:<=>?@\\~`^|*", c) >= 0 }

// peek returns the byte n ahead, or 0 past the end.
func (l *lexer) peek(n int) byte {
	if l.at+n >= len(l.src) {
		return 0
	}
	return l.src[l.at+n]
}

func (l *lexer) accept(text string) bool {
	ok := strings.HasPrefix(l.src[l.at:], text)
	if ok {
		l.at += len(text)
	}
	return ok
}

// acceptBefore accepts text only if the byte after it is in class.
func (l *lexer) acceptBefore(text string, class func(byte) bool) bool {
	return class(l.peek(len(text))) && l.accept(text)
}

func (l *lexer) span(class func(byte) bool) string {
	start := l.at
	for class(l.peek(0)) {
		l.at++
	}
	return l.src[start:l.at]
}

func (l *lexer) checkEncoding(start, end int) {
	if i, err := ir.CheckEncoding(l.src[start:end]); err != nil {
		Failf(l.file.Pos(start+i), "%v", err)
	}
}

func (l *lexer) skipSpace() {
	for l.span(isSpace); l.accept("(*"); l.span(isSpace) {
		start := l.at - 2
		for depth := 1; depth > 0; {
			switch {
			case l.at == len(l.src):
				Failf(l.file.Pos(start), "this comment is not closed")
			case l.accept("(*"):
				depth++
			case l.accept("*)"):
				depth--
			default:
				l.at++
			}
		}
	}
}

func (l *lexer) token() (Kind, ir.Const) {
	start, kind := l.at, Reserved
	switch c := l.peek(0); {
	case l.at == len(l.src):
		kind = EOF
	case isDigit(c) || c == '~' && isDigit(l.peek(1)):
		return l.number()
	case c == '"':
		return String, ir.StringConst(l.quoted())
	case c == '#' && l.peek(1) == '"':
		l.at++
		text := l.quoted()
		if len(text) != 1 {
			Failf(l.file.Pos(start), "a character constant must hold one byte, not %d", len(text))
		}
		return Char, ir.IntConst(int64(text[0]))
	case c == '\'':
		l.span(isNamePart)
		kind = TyVar
	case isLetter(c) || isSymbol(c):
		if l.name(); !reserved[l.src[start:l.at]] {
			kind = Ident
		}
	case l.accept("..."):
	case l.mode == Basis && l.acceptBefore("_", isLetter):
		if l.name(); !slices.Contains([]string{"_prim", "_import", "_overload"}, l.src[start:l.at]) {
			kind = Ident
		}
	case strings.IndexByte("()[]{},;_", c) >= 0:
		l.at++
	default:
		r, size := utf8.DecodeRuneInString(l.src[l.at:])
		l.checkEncoding(start, start+size)
		Failf(l.file.Pos(start), "unexpected character %q", r)
	}
	return kind, ir.Const{}
}

func (l *lexer) name() {
	for isLetter(l.peek(0)) {
		if l.span(isNamePart); !l.acceptBefore(".", isLetter) && !l.acceptBefore(".", isSymbol) {
			return
		}
	}
	l.span(isSymbol)
}

func (l *lexer) number() (Kind, ir.Const) {
	start := l.at
	check := func(err error, typ string) {
		if err != nil {
			Failf(l.file.Pos(start), "%s is too large for a 64-bit %s", l.src[start:l.at], typ)
		}
	}
	digits := func(hex bool) (string, int) {
		if hex {
			return l.span(isHex), 16
		}
		return l.span(isDigit), 10
	}
	if hex := l.acceptBefore("0wx", isHex); hex || l.acceptBefore("0w", isDigit) {
		text, base := digits(hex)
		w, err := strconv.ParseUint(text, base, 64)
		check(err, "word")
		return Word, ir.WordConst(w)
	}
	sign := ""
	if l.accept("~") {
		sign = "-"
	}
	text, base := digits(l.acceptBefore("0x", isHex))
	if base == 10 && l.realSuffix() {
		f, err := strconv.ParseFloat(strings.ReplaceAll(l.src[start:l.at], "~", "-"), 64)
		check(err, "real")
		return Real, ir.FloatConst(f)
	}
	n, err := strconv.ParseInt(sign+text, base, 64)
	check(err, "int")
	return Int, ir.IntConst(n)
}

// realSuffix accepts a fraction, an exponent or both.
func (l *lexer) realSuffix() bool {
	start := l.at
	if l.acceptBefore(".", isDigit) {
		l.span(isDigit)
	}
	for _, mark := range []string{"e", "E", "e~", "E~"} {
		if l.acceptBefore(mark, isDigit) {
			l.span(isDigit)
			break
		}
	}
	return l.at > start
}

func (l *lexer) quoted() string {
	start := l.at
	var text []byte
	for l.at++; !l.accept(`"`); {
		switch c := l.peek(0); {
		case l.at == len(l.src) || c == '\n':
			Failf(l.file.Pos(start), "this string is not closed on its line")
		case c == '\\':
			text = l.escape(text)
		default:
			text = append(text, c)
			l.at++
		}
	}
	return string(text)
}

// escape appends the byte of an escape sequence, or skips a gap.
func (l *lexer) escape(text []byte) []byte {
	pos := l.file.Pos(l.at)
	code := func(width, base int) []byte {
		digits := l.src[l.at:min(l.at+width, len(l.src))]
		n, err := strconv.ParseUint(digits, base, 16)
		if err != nil || len(digits) < width {
			Failf(pos, "this escape needs %d digits", width)
		}
		if n > 255 {
			Failf(pos, "character %d does not fit in a byte", n)
		}
		l.at += width
		return append(text, byte(n))
	}
	l.at++
	c := l.peek(0)
	if i := strings.IndexByte(`abtnvfr"\`, c); i >= 0 {
		l.at++
		return append(text, "\a\b\t\n\v\f\r\"\\"[i])
	}
	switch control := l.peek(1); {
	case c == '^' && '@' <= control && control <= '_':
		l.at += 2
		return append(text, control-'@')
	case isDigit(c):
		return code(3, 10)
	case l.accept("u"):
		return code(4, 16)
	case l.span(isSpace) == "":
		Failf(pos, "unknown escape sequence")
	case !l.accept(`\`):
		Failf(pos, "a gap in a string must end with a backslash")
	}
	return text
}
