package testenv

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

// StartChDB runs a current ClickHouse engine until the test ends: the npm package chdb, with
// HTTP in front of it. It has no users, and both shards of its cluster "pair" are itself. The
// path of an address stands for a user's profile, as in /readonly=1,limit=5.
func StartChDB(t testing.TB) *Shards {
	t.Helper()
	node, modules := Program(t, "node"), filepath.Join(Root(), "e2e", "testdata", "node")
	_, err := os.Stat(filepath.Join(modules, "node_modules", "chdb"))
	Need(t, err == nil, "npm install --no-save --prefix e2e/testdata/node")
	tools := filepath.Join(Root(), "..", "shared", "tools")
	shim := filepath.Join(tools, "chdb-shim.mjs")
	_, err = os.Stat(shim)
	Need(t, err == nil, "../shared/tools/chdb-shim.mjs")
	ports, err := FreePorts(1)
	if err != nil {
		t.Fatal(err)
	}

	server := exec.Command(node, shim, fmt.Sprint(ports[0]), t.TempDir())
	server.Dir, server.Env = modules, append(os.Environ(), "SHIM_CONFIG="+filepath.Join(tools, "chdb-cluster.xml"))
	s := &Shards{URLs: [2]string{fmt.Sprint("http://127.0.0.1:", ports[0])}}
	t.Cleanup(s.Close)
	if err := s.run(0, server); err != nil {
		t.Fatal(err)
	}
	return s
}
