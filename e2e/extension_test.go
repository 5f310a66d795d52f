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
	node, hosts := testenv.Program(t, "node"), filepath.Join(testenv.Root(), "e2e", "testdata", "node")
	_, err := os.Stat(filepath.Join(hosts, "node_modules", "duckdb-1.5"))
	testenv.Need(t, err == nil, "DuckDB from npm: npm install --no-save --prefix e2e/testdata/node")
	dist := t.TempDir()
	for _, host := range []string{"duckdb-1.5", "duckdb-1.4"} {
		t.Run(host, func(t *testing.T) {
			f := newFolder(t)
			f.must(exec.Command(testenv.Program(t, "make"), "-C", testenv.Root(), "extension", "DIST="+dist))
			extension := filepath.Join(dist, "krca.duckdb_extension")
			if info, err := os.Stat(extension); err != nil || info.Size() > 15<<20 {
				t.Fatalf("the extension is missing, or large enough to hold a DuckDB: %v", err)
			}
			cases, _ := json.Marshal(testenv.SQLCases(t))
			f.write("cases.json", string(cases))
			f.krca("cluster", "examples/city_survey.csv", "-k", "2..4", "--bootstrap", "5")
			t.Log(f.must(f.command(node, "--expose-gc", filepath.Join(hosts, "test.mjs"), host, extension)))
		})
	}
}
