// Package testenv finds what some tests need beyond Go. Where it is missing they
// skip, unless KRCA_REQUIRE is set, as it is in CI.
package testenv

import (
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"testing"
	"time"
)

// Root is the folder of the repository.
func Root() string {
	_, file, _, _ := runtime.Caller(0)
	return filepath.Join(filepath.Dir(file), "..", "..")
}

// Need skips or fails the test unless have is true.
func Need(t testing.TB, have bool, what string) {
	t.Helper()
	if !have && os.Getenv("KRCA_REQUIRE") != "" {
		t.Fatal("this test needs " + what)
	} else if !have {
		t.Skip("this test needs " + what)
	}
}

// Shared returns the path of a file of real data, which is kept beside the repository.
func Shared(t testing.TB, name string) string {
	t.Helper()
	path := filepath.Join(Root(), "..", "shared", "data", name)
	_, err := os.Stat(path)
	Need(t, err == nil, "the real data in ../shared/data")
	return path
}

// Program finds a program on the PATH, or else by the given patterns.
func Program(t testing.TB, name string, elsewhere ...string) string {
	t.Helper()
	path, _ := exec.LookPath(name)
	for _, pattern := range elsewhere {
		if found, _ := filepath.Glob(pattern); path == "" && found != nil {
			path = found[len(found)-1]
		}
	}
	Need(t, path != "", "the program "+name)
	return path
}

// FreePorts returns different ports on the loopback address that nothing listens on.
func FreePorts(n int) (ports []int, err error) {
	for range n {
		listener, err := net.Listen("tcp", "127.0.0.1:0")
		if err != nil {
			return nil, err
		}
		defer listener.Close()
		ports = append(ports, listener.Addr().(*net.TCPAddr).Port)
	}
	return ports, nil
}

// Eventually polls until done. The limit of a minute only keeps a failure from hanging.
func Eventually(done func() bool) bool {
	deadline := time.Now().Add(time.Minute)
	for !done() {
		if time.Now().After(deadline) {
			return false
		}
		time.Sleep(10 * time.Millisecond)
	}
	return true
}
