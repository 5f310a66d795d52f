package e2e

import (
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"krca/internal/testenv"
)

// The packages are installed by: npm install --no-save --prefix e2e/testdata/node
func TestExtensionInStockDuckDB(t *testing.T) {
	t.Parallel()
	node, hosts := testenv.Program(t, "node"), filepath.Join(testenv.Root(), "e2e", "testdata", "node")
	_, err := os.Stat(filepath.Join(hosts, "node_modules", "duckdb-2.0"))
	testenv.Need(t, err == nil, "DuckDB from npm: npm install --no-save --prefix e2e/testdata/node")
	f := newFolder(t)
	f.must(exec.Command(testenv.Program(t, "make"), "-C", testenv.Root(), "extension", "DIST="+f.path("dist")))
	extension := f.path("dist/krca.duckdb_extension")
	if info, err := os.Stat(extension); err != nil || info.Size() > 15<<20 {
		t.Fatalf("the extension is missing, or large enough to hold a DuckDB: %v", err)
	}
	cases, _ := json.Marshal(testenv.SQLCases(t))
	f.write("cases.json", string(cases))
	f.writeEveryKindOfTable()
	for _, host := range []string{"duckdb-2.0", "duckdb-1.5", "duckdb-1.4"} {
		t.Run(host, func(t *testing.T) {
			o := run(f.command(node, "--expose-gc", filepath.Join(hosts, "test.mjs"), host, extension))
			if t.Log(o.stdout); o.status != 0 {
				t.Errorf("status %d: %s", o.status, o.stderr)
			}
		})
	}
}
