package tilia

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"
)

var (
	fenced   = regexp.MustCompile("(?ms)^[ \t]*```.*?^[ \t]*```")
	codeSpan = regexp.MustCompile("`[^`]+`")
	heading  = regexp.MustCompile(`(?m)^#+ (.*)`)
	link     = regexp.MustCompile(`\]\(([^)#:]*)(?:#([^)]*))?\)`)
	dotted   = regexp.MustCompile(`(?:^|[^\w.])(\w+(?:\.[A-Z]\w*)+)`)
	testName = regexp.MustCompile(`\b(?:Test|Fuzz|Benchmark|Example)[A-Z_]\w*`)
	filePath = regexp.MustCompile("[\\s`](?:\\./)?(\\w+/[\\w./*-]*[\\w*])")
	goFile   = regexp.MustCompile(`\s(\w+\.go)\b`)
	goTest   = regexp.MustCompile("go test [^`\n]*")
)

// pages returns the text of each Markdown file, by its slash-separated path.
func pages(t *testing.T) map[string]string {
	top, _ := filepath.Glob("*.md")
	docs, _ := filepath.Glob("docs/*.md")
	texts := map[string]string{}
	for _, name := range slices.Concat(top, docs) {
		texts[filepath.ToSlash(name)] = strings.ReplaceAll(read(t, name), "\r\n", "\n")
	}
	return texts
}

func TestLinksInDocsLeadSomewhere(t *testing.T) {
	texts := pages(t)
	for page, text := range texts {
		prose := codeSpan.ReplaceAllString(fenced.ReplaceAllString(text, ""), "")
		for _, m := range link.FindAllStringSubmatch(prose, -1) {
			target := page
			if m[1] != "" {
				target = path.Join(path.Dir(page), m[1])
			}
			if _, err := os.Stat(target); err != nil {
				t.Errorf("%s: %v", page, err)
			} else if m[2] != "" && !slices.Contains(anchors(texts[target]), m[2]) {
				t.Errorf("%s: %s has no heading #%s", page, target, m[2])
			}
		}
	}
}

// anchors spells the headings of a page as GitHub does in a link.
func anchors(text string) (list []string) {
	punctuation := regexp.MustCompile(`[^\pL\pN _-]`)
	for _, m := range heading.FindAllStringSubmatch(fenced.ReplaceAllString(text, ""), -1) {
		list = append(list, strings.ReplaceAll(punctuation.ReplaceAllString(strings.ToLower(m[1]), ""), " ", "-"))
	}
	return list
}

// A dotted name counts if it starts with a package of this module or with a public type.
// It must then be public, since that is all that a reader can use.
func TestNamesInDocsExist(t *testing.T) {
	code := declared(t)
	texts := pages(t)
	for page, text := range texts {
		texts[page] = strings.Join(codeSpan.FindAllString(fenced.ReplaceAllString(text, ""), -1), " ")
	}
	maps.Copy(texts, code.comments)
	for page, text := range texts {
		for _, m := range dotted.FindAllStringSubmatch(text, -1) {
			if first, _, _ := strings.Cut(m[1], "."); code.scopes[first] && !code.has(m[1]) {
				t.Errorf("%s: there is no public %s", page, m[1])
			}
		}
		for _, name := range testName.FindAllString(text, -1) {
			if !strings.Contains(text, "func "+name) && !slices.ContainsFunc(code.tests, func(f testFunc) bool { return f.name == name }) {
				t.Errorf("%s: there is no %s", page, name)
			}
		}
	}
}

// A path counts if it starts with a folder at the top of the module. So does a Go file
// that a package's comment names.
func TestPathsInDocsExist(t *testing.T) {
	texts := pages(t)
	maps.Copy(texts, declared(t).comments)
	delete(texts, "docs/tiliavet.md") // names the packages of Go's library, internal/ among them
	for page, text := range texts {
		if path.Ext(page) == ".go" {
			for _, m := range goFile.FindAllStringSubmatch(text, -1) {
				if _, err := os.Stat(path.Join(path.Dir(page), m[1])); err != nil {
					t.Errorf("%s: %v", page, err)
				}
			}
		}
		for _, m := range filePath.FindAllStringSubmatch(text, -1) {
			top, _, _ := strings.Cut(m[1], "/")
			if _, err := os.Stat(top); err != nil || top == "api" { // listings come and go with releases
				continue
			}
			fromTop, _ := filepath.Glob(m[1])
			beside, _ := filepath.Glob(path.Join(path.Dir(page), m[1]))
			if len(fromTop)+len(beside) == 0 {
				t.Errorf("%s: there is no %s", page, m[1])
			}
		}
	}
}

// go test succeeds even if its pattern matches nothing.
func TestPatternsInDocsSelectTests(t *testing.T) {
	tests := declared(t).tests
	prefixes := map[string]string{"-run": "Test", "-bench": "Benchmark", "-fuzz": "Fuzz"}
	for page, text := range pages(t) {
		for _, command := range goTest.FindAllString(text, -1) {
			args := strings.Fields(strings.ReplaceAll(command, "'", ""))
			dir := slices.IndexFunc(args, func(arg string) bool { return strings.HasPrefix(arg, "./") })
			for i, flag := range args[:len(args)-1] {
				pattern, _, _ := strings.Cut(args[i+1], "/")
				if dir < 0 || prefixes[flag] == "" || pattern == "^$" {
					continue
				}
				if !slices.ContainsFunc(tests, func(f testFunc) bool {
					selected, _ := regexp.MatchString(pattern, f.name)
					return selected && f.dir == path.Clean(args[dir]) && strings.HasPrefix(f.name, prefixes[flag])
				}) {
					t.Errorf("%s: %s: %s selects nothing", page, command, flag)
				}
			}
		}
	}
}

// declarations are what the docs may mention of the module's Go files.
type declarations struct {
	scopes   map[string]bool   // the names of packages, and of public types
	public   map[string]bool   // pkg.Name, pkg.Type.Member and Type.Member
	values   map[string]bool   // pkg.Name, for a variable or constant
	comments map[string]string // the comments of public packages, by file
	tests    []testFunc
}

type testFunc struct{ dir, name string }

// has takes on trust what is selected from a variable, whose type it does not know.
func (d *declarations) has(name string) bool {
	return d.public[name] || d.values[name[:strings.LastIndex(name, ".")]]
}

func declared(t *testing.T) *declarations {
	d, err := parseModule()
	if err != nil {
		t.Fatal(err)
	}
	return d
}

var parseModule = sync.OnceValues(func() (*declarations, error) {
	d := &declarations{scopes: map[string]bool{}, public: map[string]bool{}, values: map[string]bool{}, comments: map[string]string{}}
	return d, fs.WalkDir(os.DirFS("."), ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && name != "." && (entry.Name() == "testdata" || entry.Name()[0] == '.'):
			return fs.SkipDir
		case path.Ext(name) != ".go":
			return nil
		}
		file, err := parser.ParseFile(token.NewFileSet(), name, nil, parser.ParseComments|parser.SkipObjectResolution)
		if err == nil {
			d.addFile(name, file)
		}
		return err
	})
})

func (d *declarations) addFile(name string, file *ast.File) {
	if strings.HasSuffix(name, "_test.go") {
		for _, decl := range file.Decls {
			if f, ok := decl.(*ast.FuncDecl); ok {
				d.tests = append(d.tests, testFunc{path.Dir(name), f.Name.Name})
			}
		}
		return
	}
	pkg := file.Name.Name
	if !strings.HasPrefix(name, "examples/") {
		d.scopes[pkg] = true
	}
	if slices.Contains(strings.Split(name, "/"), "internal") {
		return
	}
	if file.Doc != nil {
		d.comments[name] = file.Doc.Text()
	}
	if pkg == "main" {
		return
	}
	ast.FileExports(file)
	owner := "" // the type whose members are being walked
	ast.Inspect(file, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.FuncDecl:
			if n.Recv == nil {
				d.public[pkg+"."+n.Name.Name] = true
			} else {
				d.addMember(pkg, typeName(n.Recv.List[0].Type), n.Name.Name)
			}
			return false
		case *ast.ValueSpec:
			for _, id := range n.Names {
				d.public[pkg+"."+id.Name], d.values[pkg+"."+id.Name] = true, true
			}
			return false
		case *ast.TypeSpec:
			owner = n.Name.Name
			d.scopes[owner], d.public[pkg+"."+owner] = true, true
		case *ast.Field:
			for _, id := range n.Names {
				d.addMember(pkg, owner, id.Name)
			}
			return false
		}
		return true
	})
}

func (d *declarations) addMember(pkg, owner, name string) {
	d.public[owner+"."+name], d.public[pkg+"."+owner+"."+name] = true, true
}

// typeName returns the T of a receiver such as *T[E].
func typeName(receiver ast.Expr) string {
	for n := range ast.Preorder(receiver) {
		if id, ok := n.(*ast.Ident); ok {
			return id.Name
		}
	}
	return ""
}
