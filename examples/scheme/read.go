package main

import (
	"go/token"
	"math"
	"regexp"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/tilia-ir/tilia/ir"
)

// A datum is what the reader makes of one expression.
type datum struct {
	pos   token.Pos
	kind  datumKind
	text  string   // of a symbol
	value ir.Const // of a literal, or the byte of a character
	items []*datum // of a list or a vector
	tail  *datum   // after the dot of a list; never a list itself
}

type datumKind uint8

const (
	symbolDatum datumKind = iota
	literalDatum
	charDatum
	trueDatum
	falseDatum
	listDatum
	vectorDatum
	nullDatum // the end of a list, which the reader leaves out
	voidDatum // the unspecified value, which has no syntax
)

func (d *datum) is(symbol string) bool { return d.kind == symbolDatum && d.text == symbol }

type reader struct {
	file  *token.File
	src   string
	at    int
	depth nesting
}

// maxDepth bounds the nesting of data. What they expand to is bounded by ir.MaxDepth.
const maxDepth = 25_000

func read(fset *token.FileSet, name string, src []byte) (forms []*datum) {
	r := &reader{file: fset.AddFile(name, -1, len(src)), src: string(src)}
	r.file.SetLinesForContent(src)
	for r.skip(); r.at < len(r.src); r.skip() {
		forms = append(forms, r.datum())
	}
	return forms
}

func (r *reader) pos() token.Pos { return r.file.Pos(r.at) }

func (r *reader) accept(text string) bool {
	found := strings.HasPrefix(r.src[r.at:], text)
	if found {
		r.at += len(text)
	}
	return found
}

// until consumes the text before the next of some bytes.
func (r *reader) until(delimiters string) string {
	text := r.src[r.at:]
	if i := strings.IndexAny(text, delimiters); i >= 0 {
		text = text[:i]
	}
	r.at += len(text)
	return text
}

const spaces, delimiters = " \t\n\r\f", spaces + "()[]\";'`,"

// skip passes over white space and comments.
func (r *reader) skip() {
	for r.at < len(r.src) {
		switch start := r.pos(); {
		case strings.IndexByte(spaces, r.src[r.at]) >= 0:
			r.at++
		case r.accept(";"):
			r.until("\n")
		case r.accept("#;"):
			r.datum()
		case r.accept("#|"):
			r.blockComment(start)
		default:
			return
		}
	}
}

func (r *reader) blockComment(start token.Pos) {
	for open := 1; open > 0; {
		switch {
		case r.at == len(r.src):
			failf(start, "comment not terminated")
		case r.accept("#|"):
			open++
		case r.accept("|#"):
			open--
		default:
			r.at++
		}
	}
}

var abbreviations = [][2]string{{"'", "quote"}, {"`", "quasiquote"}, {",@", "unquote-splicing"}, {",", "unquote"}}

func (r *reader) datum() *datum {
	r.depth.enter(r.pos(), maxDepth)
	defer r.depth.leave()
	r.skip()
	d := &datum{pos: r.pos(), kind: listDatum}
	for _, a := range abbreviations {
		if r.accept(a[0]) {
			d.items = []*datum{{pos: d.pos, text: a[1]}, r.datum()}
			return d
		}
	}
	switch {
	case r.at == len(r.src):
		failf(d.pos, "expected an expression, found the end of the file")
	case r.accept("("):
		r.list(d, ")")
	case r.accept("["):
		r.list(d, "]")
	case r.accept("#("):
		d.kind = vectorDatum
		r.list(d, ")")
	case r.accept(`"`):
		d.kind, d.value = literalDatum, ir.StringConst(r.quoted(d.pos))
	case r.accept(`#\`):
		d.kind, d.value = charDatum, ir.IntConst(r.char(d.pos))
	default:
		r.atom(d)
	}
	return d
}

// token is like until, for text that is not a comment.
func (r *reader) token(delimiters string) string {
	start := r.at
	text := r.until(delimiters)
	r.checkEncoding(start)
	return text
}

func (r *reader) checkEncoding(start int) {
	if i, err := ir.CheckEncoding(r.src[start:r.at]); err != nil {
		failf(r.file.Pos(start+i), "%v", err)
	}
}

func (r *reader) list(d *datum, closer string) {
	for r.skip(); !r.accept(closer); r.skip() {
		switch rest := r.src[r.at:]; {
		case rest == "":
			failf(d.pos, "this list has no closing %s", closer)
		case d.tail != nil:
			failf(r.pos(), "expected %s after the datum that follows a dot", closer)
		case d.kind == listDatum && len(d.items) > 0 && len(rest) > 1 && rest[0] == '.' && strings.IndexByte(delimiters, rest[1]) >= 0:
			r.at++
			d.tail = r.datum()
		default:
			d.items = append(d.items, r.datum())
		}
	}
	if d.tail != nil && d.tail.kind == listDatum {
		d.items, d.tail = append(d.items, d.tail.items...), d.tail.tail
	}
}

func (r *reader) quoted(start token.Pos) string {
	var text strings.Builder
	for text.WriteString(r.token(`"\`)); !r.accept(`"`); text.WriteString(r.token(`"\`)) {
		if r.at+1 >= len(r.src) {
			failf(start, "string not terminated")
		}
		text.WriteString(r.escape())
	}
	return text.String()
}

var (
	codeEscape = regexp.MustCompile(`^\\[xX]([[:xdigit:]]+);`)
	lineEscape = regexp.MustCompile(`^\\[ \t]*\n[ \t]*`)
)

// escape returns the text that a backslash and what follows it stand for.
func (r *reader) escape() string {
	rest := r.src[r.at:]
	if i := strings.IndexByte(`"\|ntrab`, rest[1]); i >= 0 {
		r.at += 2
		return "\"\\|\n\t\r\a\b"[i : i+1]
	}
	if gap := lineEscape.FindString(rest); gap != "" {
		r.at += len(gap)
		return ""
	}
	match := codeEscape.FindStringSubmatch(rest)
	if match == nil {
		failf(r.pos(), "unknown escape in a string")
	}
	code, err := strconv.ParseInt(match[1], 16, 32)
	if err != nil || !utf8.ValidRune(rune(code)) {
		failf(r.pos(), "%s is not a Unicode character", match[0])
	}
	r.at += len(match[0])
	return string(rune(code))
}

var charNames = map[string]int64{
	"space": ' ', "newline": '\n', "tab": '\t', "return": '\r', "null": 0, "nul": 0, "delete": 127, "alarm": '\a', "backspace": '\b', "escape": 27,
}

func (r *reader) char(start token.Pos) int64 {
	first := r.src[r.at:min(r.at+1, len(r.src))]
	r.at += len(first)
	name := first + r.until(delimiters)
	r.checkEncoding(r.file.Offset(start))
	if len(name) == 1 {
		return int64(name[0])
	}
	if code, err := strconv.ParseUint(strings.TrimPrefix(name, "x"), 16, 8); err == nil && name[0] == 'x' {
		return int64(code)
	}
	code, ok := charNames[name]
	if !ok {
		failf(start, `unknown character #\%s; a character is one byte`, name)
	}
	return code
}

var (
	integerSyntax = regexp.MustCompile(`^(?i:(#d)?[+-]?\d+|#x[+-]?[[:xdigit:]]+|#o[+-]?[0-7]+|#b[+-]?[01]+)$`)
	radixes       = map[byte]int{'b': 2, 'o': 8, 'd': 10, 'x': 16}
	floatSyntax   = regexp.MustCompile(`^[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?$`)
	ratioSyntax   = regexp.MustCompile(`^[+-]?\d+/\d+$`)
	namedFloats   = map[string]float64{"+inf.0": math.Inf(1), "-inf.0": math.Inf(-1), "+nan.0": math.NaN()}
)

func (r *reader) atom(d *datum) {
	d.kind, d.text = literalDatum, r.token(delimiters)
	for i, c := range d.text {
		if !unicode.IsPrint(c) { // such as a no-break space, which would join two names unseen
			failf(d.pos+token.Pos(i), "unexpected character %q", c)
		}
	}
	named, isNamed := namedFloats[d.text]
	switch text := d.text; {
	case text == "" || text == ".":
		failf(d.pos, "unexpected %c", r.src[r.file.Offset(d.pos)])
	case text == "#t" || text == "#true":
		d.kind = trueDatum
	case text == "#f" || text == "#false":
		d.kind = falseDatum
	case integerSyntax.MatchString(text):
		digits, radix := text, 10
		if text[0] == '#' {
			digits, radix = text[2:], radixes[strings.ToLower(text)[1]]
		}
		n, err := strconv.ParseInt(digits, radix, 64)
		if err != nil {
			failf(d.pos, "%s does not fit in 64 bits", text)
		}
		d.value = ir.IntConst(n)
	case text[0] == '#' || text[0] == '|' || ratioSyntax.MatchString(text):
		failf(d.pos, "the syntax %s is not supported", text)
	case floatSyntax.MatchString(text):
		f, _ := strconv.ParseFloat(text, 64) // out of range, it is an infinity
		d.value = ir.FloatConst(f)
	case isNamed:
		d.value = ir.FloatConst(named)
	default:
		d.kind = symbolDatum
	}
}
