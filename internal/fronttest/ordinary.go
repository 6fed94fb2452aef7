// Package fronttest holds what the tests of the commands and front ends share.
package fronttest

import (
	"encoding/binary"
	"go/token"
	"os"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/tilia-ir/tilia/driver"
)

// A Language has the pieces of a small program, each of one line.
type Language struct {
	Comment   string // with "TEXT" in it
	Print     string // prints the string "TEXT" and a newline
	Undefined string // uses the name nowhere
}

// Ordinary checks that a program gives the same output, and a faulty one the same
// message, however an editor has saved them.
func Ordinary(t *testing.T, fe driver.FrontEnd, l Language) {
	t.Chdir(t.TempDir())
	path := "año 2 世界" + fe.Ext
	run := func(src string) string {
		if err := os.WriteFile(path, []byte(src), 0o666); err != nil {
			t.Fatal(err)
		}
		var out strings.Builder
		driver.Run(t.Context(), fe, []string{"eval", "-passes=infer", path}, driver.Streams{Stdout: &out, Stderr: &out})
		return out.String()
	}
	with := func(line, text string) string { return strings.Replace(line, "TEXT", text, 1) + "\n" }
	at := func(line, column int) string {
		return token.Position{Filename: path, Line: line, Column: column}.String() + ": "
	}

	const text = "grüße 世界 😀"
	sound := with(l.Comment, text) + "\n" + with(l.Print, text)
	faulty := sound + l.Undefined + "\n" + with(l.Comment, text)
	message := run(faulty)
	if want := at(4, 1+strings.Index(l.Undefined, "nowhere")); !strings.HasPrefix(message, want) {
		t.Errorf("got %q, want a message at %s", message, want)
	}
	for name, save := range map[string]func(string) string{
		"plain":            func(s string) string { return s },
		"marked":           func(s string) string { return "\ufeff" + s },
		"CRLF":             strings.NewReplacer("\n", "\r\n").Replace,
		"CR":               strings.NewReplacer("\n", "\r").Replace,
		"mixed line ends":  func(s string) string { return strings.Replace(s, "\n", "\r\n", 1) },
		"tabs":             strings.NewReplacer(text, text, " ", "\t").Replace,
		"no final newline": func(s string) string { return strings.TrimSuffix(s, "\n") },
		"UTF-16LE, CRLF": func(s string) string {
			return inUTF16("\ufeff"+strings.ReplaceAll(s, "\n", "\r\n"), binary.LittleEndian)
		},
		"UTF-16BE":               func(s string) string { return inUTF16("\ufeff"+s, binary.BigEndian) },
		"any bytes in a comment": func(s string) string { return strings.Replace(s, text, "gr\xfc\xdfe\x00", 1) },
	} {
		if got := run(save(sound)); got != text+"\n" {
			t.Errorf("%s: got %q, want %q", name, got, text+"\n")
		}
		if got := run(save(faulty)); got != message {
			t.Errorf("%s: got %q, want %q", name, got, message)
		}
	}

	const latin1, half = "invalid UTF-8 (byte 0xE9); the file may be in Latin-1", "the file is marked as UTF-16 but has half a character"
	marked := inUTF16("\ufeff"+sound, binary.BigEndian)
	for _, c := range []struct{ src, want string }{
		{sound + with(l.Print, "caf\xe9"), at(4, 4+strings.Index(l.Print, "TEXT")) + latin1},
		{sound + strings.Replace(l.Undefined, "nowhere", "caf\xe9", 1), at(4, 4+strings.Index(l.Undefined, "nowhere")) + latin1},
		{inUTF16(sound, binary.LittleEndian), at(1, 1) + "the file is binary, or UTF-16 without a byte-order mark"},
		{"\xff\xfe\x00\x00 \x00\x00\x00", at(1, 1) + "the file is in UTF-32"},
		{marked + "\x00 \x00", at(4, 2) + half},
		{marked + "\xd8\x3d\x00 ", at(4, 1) + half},
	} {
		if got := run(c.src); !strings.HasPrefix(got, c.want) {
			t.Errorf("%q: got %q, want %q", c.src, got, c.want)
		}
	}
}

func inUTF16(text string, order binary.AppendByteOrder) string {
	var data []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		data = order.AppendUint16(data, unit)
	}
	return string(data)
}
