package krcadb_test

import (
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"krca/krcadb"
)

func TestEveryConnectionOfEveryOpeningHasTheFunctions(t *testing.T) {
	for _, name := range []string{"plain.duckdb", "odd ?#% 'name'.duckdb"} {
		path := filepath.Join(t.TempDir(), name)
		for _, mode := range []string{"read_write", "read_only"} {
			var wait sync.WaitGroup
			db, err := krcadb.Open(path, "access_mode="+mode)
			if err != nil {
				t.Fatal(err)
			}
			_, err = db.Exec("CREATE OR REPLACE TABLE t AS SELECT [2, 3, 1] AS r")
			if (err != nil) != (mode == "read_only") || err != nil && !strings.Contains(err.Error(), "read-only") {
				t.Errorf("%s, %s: writing gave %v", name, mode, err)
			}
			for range 6 {
				wait.Go(func() {
					var n int
					statement, err := db.Prepare("SELECT krca_fit(r, ?).n FROM t, range(50000)")
					if err == nil {
						defer statement.Close()
						err = statement.QueryRow(1).Scan(&n)
					}
					if n != 50000 {
						t.Errorf("%s, %s: got %d, %v", name, mode, n, err)
					}
				})
			}
			wait.Wait()
			if err := db.Close(); err != nil {
				t.Error(err)
			}
		}
		if _, err := os.Stat(path); err != nil {
			t.Error(err)
		}
	}
}
