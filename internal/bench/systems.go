package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
)

const (
	tilia = "Tilia"
	poly  = "Poly/ML"
	smlnj = "SML/NJ"
)

// skipping names Tilia without a pass.
func skipping(pass string) string { return "-skip=" + pass }

// A peer is a system that Tilia is compared with.
type peer struct {
	key, name string
	probe     []string // prints the version, if the system works here
	twin      string   // the extension of its twins, if it does not compile Standard ML
	build     func(*job) (command []string, err error)
}

var peers = []peer{
	{"poly", poly, []string{"poly", "-v"}, "", (*job).withPoly},
	{"smlnj", smlnj, []string{"sml", "@SMLversion"}, "", (*job).withSMLNJ},
	{"mlton", "MLton", []string{"mlton"}, "", (*job).withMLton},
	{"ocaml", "OCaml", []string{"ocamlopt", "-version"}, ".ml", (*job).withOCaml},
	{"go", "Go", []string{"go", "version"}, ".go", (*job).withGo},
}

func peerKeys() (keys []string) {
	for _, p := range peers {
		keys = append(keys, p.key)
	}
	return keys
}

var versionNumber = regexp.MustCompile(`\d[\d.]+`)

func (p peer) version(ctx context.Context) (string, error) {
	out, err := exec.CommandContext(ctx, p.probe[0], p.probe[1:]...).CombinedOutput()
	if errors.Is(err, exec.ErrNotFound) {
		return "", fmt.Errorf("`%s` is not on the PATH", p.probe[0])
	} else if err != nil {
		return "", fmt.Errorf("`%s` fails: %s", strings.Join(p.probe, " "), complaint(string(out)+"\n"+err.Error()))
	}
	return versionNumber.FindString(string(out)), nil
}

// A job is the building of one program by one system.
type job struct {
	program
	entry   string                        // the expression that starts the program, if any
	out     string                        // an empty folder for what is built
	compile func(command ...string) error // runs a compiler in the copy of the program's folder
}

func (j *job) path(name string) string { return filepath.Join(j.out, name) }
func (j *job) exe() string             { return j.path("program.exe") }

func (j *job) write(name, text string) (string, error) {
	return j.path(name), os.WriteFile(j.path(name), []byte(text), 0o666)
}

// whole is the program with the call that starts it.
func (p program) whole(entry string) string {
	if entry == "" {
		return p.text
	}
	return fmt.Sprintf("%s\n;val _ = %s\n", p.text, entry)
}

func (p program) twinPath(ext string) string { return filepath.Join(p.folder, "twins", p.name+ext) }

const (
	flush = "TextIO.flushOut TextIO.stdOut"
	// Ending through terminate skips the wait that Poly/ML's exit has.
	terminate = "(" + flush + "; OS.Process.terminate OS.Process.success : unit)"
)

// Poly/ML and SML/NJ run each top-level declaration as they compile it, and save a
// function to start from. asMain defines such a function, which does the program's
// work. If modules prevent that, it returns the program as one unit of compilation
// instead, which the system must be stopped from running until it has been saved.
func (j *job) asMain() (text string, isUnit bool) {
	if j.entry != "" {
		return fmt.Sprintf("%s\n;fun main () = (%s; %s);\n", j.text, j.entry, terminate), false
	}
	text, modules := oneDeclaration(j.text)
	if modules {
		return fmt.Sprintf("%s\nval () = %s;\n", text, terminate), true
	}
	return fmt.Sprintf("fun main () = let %s\nin %s end;\n", text, terminate), false
}

// polyMain returns a text that has Poly/ML compile the program, as main, and not run it.
func (j *job) polyMain() (string, error) {
	text, isUnit := j.asMain()
	if !isUnit {
		return text, nil
	}
	unit, err := j.write("unit.sml", text)
	return fmt.Sprintf(`val main = let val s = TextIO.openIn %s
in PolyML.compiler (fn () => TextIO.input1 s, [PolyML.Compiler.CPResultFun ignore]) before TextIO.closeIn s end;
`, smlString(unit)), err
}

func (j *job) withPoly() ([]string, error) {
	text, err := j.polyMain()
	if err != nil {
		return nil, err
	}
	src, err := j.write("main.sml", text)
	if err != nil {
		return nil, err
	}
	return []string{j.exe()}, j.compile("polyc", "-o", j.exe(), src)
}

func (j *job) withSMLNJ() ([]string, error) {
	image := j.path("image")
	text, isUnit := j.asMain()
	if isUnit { // its first act is to save the rest of itself
		text = fmt.Sprintf("val () = SMLofNJ.Cont.callcc (fn k => SMLofNJ.exportFn (%s, fn _ => SMLofNJ.Cont.throw k ())) %s", smlString(image), text)
	} else {
		text += fmt.Sprintf("SMLofNJ.exportFn (%s, fn _ => (main (); OS.Process.success));\n", smlString(image))
	}
	src, err := j.write("main.sml", text)
	if err != nil {
		return nil, err
	}
	return []string{"sml", "@SMLload=" + image}, j.compile("sml", src)
}

func (j *job) withMLton() ([]string, error) {
	src, err := j.write("main.sml", j.whole(j.entry))
	if err != nil {
		return nil, err
	}
	return []string{j.exe()}, j.compile("mlton", "-default-type", "int64", "-default-type", "word64", "-output", j.exe(), src)
}

func (j *job) withOCaml() ([]string, error) {
	return j.withTwin(".ml", "ocamlopt", "-O3", "-inline", "100")
}
func (j *job) withGo() ([]string, error) { return j.withTwin(".go", "go", "build", "-trimpath") }

// withTwin builds a copy, since ocamlopt writes beside its source and wants a module's name for it.
func (j *job) withTwin(ext string, compiler ...string) ([]string, error) {
	text, err := readText(j.twinPath(ext))
	if err != nil {
		return nil, err
	}
	src, err := j.write("main"+ext, text)
	if err != nil {
		return nil, err
	}
	return []string{j.exe()}, j.compile(append(compiler, "-o", j.exe(), src)...)
}

func smlString(s string) string {
	var b strings.Builder
	for _, c := range []byte(s) {
		if c < ' ' || c > '~' || c == '"' || c == '\\' {
			fmt.Fprintf(&b, `\%03d`, c)
		} else {
			b.WriteByte(c)
		}
	}
	return `"` + b.String() + `"`
}
