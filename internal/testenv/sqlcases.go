package testenv

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// A SQLCase is one statement of the SQL tests that both builds must pass.
//
// In the files, a blank line ends a case. With a line "-- error: TEXT" it must fail
// with that text. Otherwise it must succeed, and a query must give at least one
// row, with every value true. With a line "-- may fail: PATTERN" it may instead fail
// with a message that matches.
type SQLCase struct {
	Place   string `json:"place"`
	SQL     string `json:"sql"`
	Error   string `json:"error"`
	MayFail string `json:"mayFail"`
	IsQuery bool   `json:"isQuery"`
}

// SQLCases returns the cases of each file. A file starts with an empty database.
func SQLCases(t testing.TB) map[string][]SQLCase {
	t.Helper()
	paths, _ := filepath.Glob(filepath.Join(Root(), "sqlfuncs", "testdata", "*.sql"))
	files := map[string][]SQLCase{}
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		name, line := filepath.Base(path), 1
		for block := range strings.SplitSeq(string(text), "\n\n") {
			c := SQLCase{Place: fmt.Sprint(name, ":", line)}
			for text := range strings.Lines(block) {
				if want, ok := strings.CutPrefix(text, "-- error: "); ok {
					c.Error = strings.TrimSpace(want)
				} else if pattern, ok := strings.CutPrefix(text, "-- may fail: "); ok {
					c.MayFail = strings.TrimSpace(pattern)
				} else if !strings.HasPrefix(text, "--") {
					c.SQL += text
				}
			}
			line += strings.Count(block, "\n") + 2
			if c.SQL != "" {
				c.IsQuery = strings.HasPrefix(c.SQL, "SELECT") || strings.HasPrefix(c.SQL, "WITH")
				files[name] = append(files[name], c)
			}
		}
	}
	if len(files) == 0 {
		t.Fatal("found no SQL tests")
	}
	return files
}
