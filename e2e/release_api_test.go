package e2e

import (
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"
)

func TestReleasedGoNamesKeepTheirTypes(t *testing.T) {
	present := exportedAPI(t, "krca/algo", "krca/krcadb", "krca/loaders", "krca/sqlfuncs")
	for _, released := range releasedLines(t, "api.txt") {
		if !slices.Contains(present, released) {
			t.Errorf("gone or changed: %s", released)
		}
	}
}

// exportedAPI describes each exported name, field and method of the packages in a line.
func exportedAPI(t *testing.T, paths ...string) []string {
	compiled := importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) {
		file, err := exec.Command("go", "list", "-export", "-f", "{{.Export}}", path).Output()
		if err != nil {
			return nil, err
		}
		return os.Open(strings.TrimSpace(string(file)))
	})
	var lines []string
	for _, path := range paths {
		pkg, err := compiled.Import(path)
		if err != nil {
			t.Fatal(err)
		}
		for _, name := range pkg.Scope().Names() {
			if object := pkg.Scope().Lookup(name); object.Exported() {
				lines = append(lines, describeObject(pkg.Name()+"."+name, object)...)
			}
		}
	}
	return lines
}

func describeObject(name string, object types.Object) []string {
	switch object := object.(type) {
	case *types.Const:
		return []string{fmt.Sprintf("const %s %s = %s", name, spellType(object.Type()), object.Val().ExactString())}
	case *types.TypeName:
		return describeType(name, object.Type())
	}
	return []string{name + " " + spellType(object.Type())}
}

func describeType(name string, t types.Type) []string {
	var lines []string
	if structure, ok := t.Underlying().(*types.Struct); ok {
		lines = append(lines, "type "+name+" struct")
		for field := range structure.Fields() {
			if field.Exported() {
				lines = append(lines, fmt.Sprintf("field %s.%s %s", name, field.Name(), spellType(field.Type())))
			}
		}
	} else {
		// An interface is spelt whole, since a new method would break its implementations.
		lines = append(lines, "type "+name+" "+spellType(t.Underlying()))
	}
	valueMethods := types.NewMethodSet(t)
	for method := range types.NewMethodSet(types.NewPointer(t)).Methods() {
		if !method.Obj().Exported() {
			continue
		}
		receiver := "*" + name
		if valueMethods.Lookup(method.Obj().Pkg(), method.Obj().Name()) != nil {
			receiver = name
		}
		lines = append(lines, fmt.Sprintf("method (%s).%s %s", receiver, method.Obj().Name(), spellType(method.Type())))
	}
	return lines
}

// spellType leaves out what callers cannot depend on: the names of parameters, and
// the folders of packages.
func spellType(t types.Type) string {
	signature, ok := t.(*types.Signature)
	if !ok {
		return types.TypeString(t, (*types.Package).Name)
	}
	spellAll := func(tuple *types.Tuple) string {
		var texts []string
		for variable := range tuple.Variables() {
			texts = append(texts, spellType(variable.Type()))
		}
		return strings.Join(texts, ", ")
	}
	parameters := spellAll(signature.Params())
	if signature.Variadic() {
		parameters += "..."
	}
	return fmt.Sprintf("func(%s) (%s)", parameters, spellAll(signature.Results()))
}
