//go:build unix

package testenv

import (
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"
)

// StartPostgres runs a server on loopback until the test ends. It returns a function that
// runs SQL there, and gives the rows with commas between their cells.
func StartPostgres(t testing.TB) func(sql string) string {
	t.Helper()
	initdb, _ := filepath.EvalSymlinks(Program(t, "initdb", "/usr/lib/postgresql/*/bin/initdb"))
	programs := filepath.Dir(initdb)
	ports, err := FreePorts(1)
	if err != nil {
		t.Fatal(err)
	}
	port := strconv.Itoa(ports[0])
	dir, err := os.MkdirTemp("", "krca-postgres-") // the test's own folder is closed to other users
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = os.RemoveAll(dir) })

	asServer := func(name string, args ...string) *exec.Cmd {
		cmd := exec.Command(filepath.Join(programs, name), args...)
		cmd.Dir = dir
		if os.Geteuid() == 0 { // PostgreSQL refuses to run as root
			const nobody = 65534
			_ = os.Chown(dir, nobody, nobody)
			cmd.SysProcAttr = &syscall.SysProcAttr{Credential: &syscall.Credential{Uid: nobody, Gid: nobody}}
		}
		return cmd
	}
	create := asServer("initdb", "-D", dir, "-U", "test", "--auth=trust", "--encoding=UTF8", "--no-locale", "--no-sync")
	if output, err := create.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	server := asServer("postgres", "-D", dir, "-h", "127.0.0.1", "-p", port, "-k", "", "-c", "jit=off")
	if err := server.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		_ = server.Process.Signal(os.Interrupt)
		_ = server.Wait()
	})

	psql := func(sql string) (rows string, complaint string, err error) {
		cmd := exec.Command(filepath.Join(programs, "psql"),
			"-X", "-h", "127.0.0.1", "-p", port, "-U", "test", "-d", "postgres", "-qAt", "-F,", "-v", "ON_ERROR_STOP=1")
		var stderr strings.Builder
		cmd.Stdin, cmd.Stderr = strings.NewReader(sql), &stderr
		cmd.Env = append(os.Environ(), "PGCLIENTENCODING=UTF8")
		output, err := cmd.Output()
		return string(output), stderr.String(), err
	}
	isUp := func() bool {
		_, _, err := psql("SELECT 1")
		return err == nil
	}
	if !Eventually(isUp) {
		t.Fatal("PostgreSQL did not start")
	}
	return func(sql string) string {
		t.Helper()
		rows, complaint, err := psql(sql)
		if err != nil {
			t.Fatalf("%.300s: %v\n%s", sql, err, complaint)
		}
		return rows
	}
}
