// Package e2e tests krca as its users have it: the program, on real files.
package e2e

import (
	"bytes"
	"encoding/json"
	"flag"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"krca/internal/cli"
	"krca/internal/testenv"
)

var update = flag.Bool("update", false, "rewrite docs/commands.md, and the expected files of scripts")

// TestMain puts this binary on the PATH as krca.
func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"krca": func() { os.Exit(cli.Run(os.Args[1:], os.Stdin, os.Stdout, os.Stderr)) }})
}

// A folder is a place to run krca in. It starts with a copy of the examples.
type folder struct {
	*testing.T
	dir string
	env []string
}

func newFolder(t *testing.T) *folder {
	f := &folder{T: t, dir: t.TempDir()}
	f.env = []string{"HOME=" + f.dir, "TMPDIR=" + t.TempDir()}
	if err := os.CopyFS(f.path("examples"), os.DirFS(filepath.Join(testenv.Root(), "examples"))); err != nil {
		t.Fatal(err)
	}
	return f
}

func (f *folder) path(name string) string { return filepath.Join(f.dir, name) }

func (f *folder) command(name string, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(f.Context(), name, args...)
	cmd.Dir, cmd.Env = f.dir, append(os.Environ(), f.env...)
	return cmd
}

type outcome struct {
	stdout, stderr string
	status         int
}

func run(cmd *exec.Cmd) outcome {
	var stdout, stderr bytes.Buffer
	cmd.Stdout, cmd.Stderr = &stdout, &stderr
	if err := cmd.Run(); cmd.ProcessState == nil {
		stderr.WriteString(err.Error())
	}
	return outcome{stdout.String(), stderr.String(), cmd.ProcessState.ExitCode()}
}

func (f *folder) must(cmd *exec.Cmd) string {
	f.Helper()
	o := run(cmd)
	if o.status != 0 {
		f.Fatalf("%.300q: status %d\n%s%s", cmd.Args, o.status, o.stdout, o.stderr)
	}
	return o.stdout
}

// krca must succeed, and returns its standard output.
func (f *folder) krca(args ...string) string {
	f.Helper()
	return f.must(f.command("krca", args...))
}

// fails wants status 1 and a message with the text, which it returns.
func (f *folder) fails(want string, args ...string) string {
	f.Helper()
	o := run(f.command("krca", args...))
	if o.status != 1 || !strings.Contains(o.stderr, want) {
		f.Errorf("%q: status %d and %q, want status 1 and %q", args, o.status, o.stderr, want)
	}
	return o.stderr
}

// sql returns the rows of a query as CSV without the header.
func (f *folder) sql(query string) string {
	f.Helper()
	cmd := f.command("krca", "sql", "--format", "csv")
	cmd.Stdin = strings.NewReader(query)
	_, rows, _ := strings.Cut(f.must(cmd), "\n")
	return strings.TrimSpace(rows)
}

func (f *folder) expect(query, want string) {
	f.Helper()
	if got := f.sql(query); got != want {
		f.Errorf("%s\n got %.500s\nwant %.500s", query, got, want)
	}
}

func (f *folder) read(name string) string {
	f.Helper()
	text, err := os.ReadFile(f.path(name))
	if err != nil {
		f.Fatal(err)
	}
	return string(text)
}

func (f *folder) write(name, text string) {
	f.Helper()
	if err := os.WriteFile(f.path(name), []byte(text), 0o666); err != nil {
		f.Fatal(err)
	}
}

func decode[T any](t *testing.T, text string) (value T) {
	t.Helper()
	if err := json.Unmarshal([]byte(text), &value); err != nil {
		t.Fatalf("%v in %.300s", err, text)
	}
	return value
}

// TestScripts adds the command "status N ARGS...", which runs krca and wants that exit status.
func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir: "testdata/script", UpdateScripts: *update,
		Setup: func(env *testscript.Env) error {
			return os.CopyFS(filepath.Join(env.WorkDir, "examples"), os.DirFS(filepath.Join(testenv.Root(), "examples")))
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"status": func(ts *testscript.TestScript, _ bool, args []string) {
			if err := ts.Exec("krca", args[1:]...); err == nil || err.Error() != "exit status "+args[0] {
				ts.Fatalf("got %v, want status %s", err, args[0])
			}
		}},
	})
}
