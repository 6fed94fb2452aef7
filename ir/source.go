package ir

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"go/token"
	"unicode/utf16"
	"unicode/utf8"
)

// ReadSource turns the bytes of a text file into UTF-8 with "\n" line ends. It
// honours a UTF-8 or UTF-16 byte-order mark, and leaves all other bytes alone, so
// that a comment may be in any encoding; see [CheckEncoding] for the rest.
// [Parse] calls it; it is exported for the parsers of front ends.
func ReadSource(filename string, src []byte) ([]byte, error) {
	var fault string // what is wrong just after src
	switch {
	case bytes.HasPrefix(src, []byte("\xff\xfe\x00\x00")), bytes.HasPrefix(src, []byte("\x00\x00\xfe\xff")):
		src, fault = nil, "the file is in UTF-32; save it as UTF-8"
	case bytes.HasPrefix(src, []byte("\xff\xfe")):
		src, fault = decodeUTF16(src, binary.LittleEndian)
	case bytes.HasPrefix(src, []byte("\xfe\xff")):
		src, fault = decodeUTF16(src, binary.BigEndian)
	case len(src) >= 2 && (src[0] == 0 || src[1] == 0):
		src, fault = nil, "the file is binary, or UTF-16 without a byte-order mark; save it as UTF-8"
	}
	src = bytes.TrimLeft(src, "\ufeff")
	if bytes.IndexByte(src, '\r') >= 0 {
		src = bytes.ReplaceAll(bytes.ReplaceAll(src, []byte("\r\n"), []byte("\n")), []byte("\r"), []byte("\n"))
	}
	if fault != "" {
		line, column := 1+bytes.Count(src, []byte("\n")), len(src)-bytes.LastIndexByte(src, '\n')
		return nil, &Error{Pos: token.Position{Filename: filename, Offset: len(src), Line: line, Column: column}, Msg: fault}
	}
	return src, nil
}

// decodeUTF16 returns the text up to the first fault, and that fault.
func decodeUTF16(src []byte, order binary.ByteOrder) (text []byte, fault string) {
	const half = "the file is marked as UTF-16 but has half a character here"
	for ; len(src) > 0; src = src[2:] {
		if len(src) < 2 {
			return text, half
		}
		r := rune(order.Uint16(src))
		if utf16.IsSurrogate(r) {
			if src = src[2:]; len(src) < 2 {
				return text, half
			}
			if r = utf16.DecodeRune(r, rune(order.Uint16(src))); r == utf8.RuneError {
				return text, half
			}
		}
		text = utf8.AppendRune(text, r)
	}
	return text, ""
}

// CheckEncoding returns the offset of the first byte of text that is not UTF-8, and
// an error that says what to do about it. A lexer should call it on each token:
// nothing tells what such a byte stands for.
func CheckEncoding(text string) (offset int, err error) {
	for offset < len(text) {
		r, size := utf8.DecodeRuneInString(text[offset:])
		if r == utf8.RuneError && size == 1 {
			return offset, fmt.Errorf("invalid UTF-8 (byte 0x%X); the file may be in Latin-1 or Windows-1252, and must be saved as UTF-8", text[offset])
		}
		offset += size
	}
	return 0, nil
}
