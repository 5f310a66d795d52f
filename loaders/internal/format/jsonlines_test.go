package format

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"krca/internal/duck/ducktest"
	"krca/loaders/internal/limit"
)

var jsonValues = []string{
	`1`, `27`, `-3`, `2.5`, `1e3`, `9223372036854775807`, `9223372036854775808`, `99999999999999999999999`, `null`, `true`,
	`"oak"`, `"7"`, `"a \": b"`, `"\\"`, `"2024-02-29"`, `"12:30:00"`, `"123e4567-e89b-12d3-a456-426614174000"`,
	`[]`, `[1, 2]`, `[1, null]`, `[1, 2.5]`, `["x"]`, `{"q1": 1}`, `{"q2": 1}`, `{"q1" : "x"}`, `{"q3" : "x"}`,
}

// DuckDB's own pass over every record is the truth.
func TestAbridgedLinesGiveTheColumnsOfAll(t *testing.T) {
	db, path := ducktest.Open(t), filepath.Join(t.TempDir(), "t.jsonl")
	rapid.Check(t, func(r *rapid.T) {
		value := rapid.SampledFrom(jsonValues)
		usual := `{"id": 5, "v": ` + value.Draw(r, "usual") + "}\n"
		late := `{"id": 6, "` + rapid.SampledFrom([]string{"v", "v", "v2"}).Draw(r, "key") + `": ` + value.Draw(r, "late") + "}\n"
		if err := os.WriteFile(path, []byte(strings.Repeat(usual, 4500)+late+usual), 0o666); err != nil {
			r.Fatal(err)
		}
		in := input{db: db, path: path, scratch: &Scratch{}}
		defer in.scratch.Remove()
		want, err := in.describeJSON(t.Context(), readJSON(allRecords, shortLineBytes), path)
		if err != nil {
			r.Fatal(err)
		}
		reader, got, err := in.quickestReader(t.Context(), path)
		if err != nil || !slices.Equal(got, want) || strings.Contains(reader, readJSON(allRecords, limit.RecordBytes)) {
			r.Fatalf("got %v from %s, %v; want %v", got, reader, err, want)
		}
	})
}

func TestOnlyLinesOfWholeRecordsAreAbridged(t *testing.T) {
	const record = `{"a": 1, "b": "x"}` + "\n"
	many := strings.Repeat(record, 20)
	for text, want := range map[string]string{
		many + `{"a": 22, "b": "y}"}` + "\r\n\n":      record + record,
		many + `{"a": 2.5, "b": "y"}`:                 record + record + `{"a": 2.5, "b": "y"}` + "\n",
		strings.Repeat("[1, 2]\n", 20):                "[1, 2]\n[1, 2]\n",
		record + record + record:                      "",
		many + `{"a": 1, "b": "caf` + "\xe9" + `"}`:   "",
		many + `{"a": 1, "b": "x}`:                    "",
		many + `{"a": {"c": 1},` + "\n" + `"b": "x"}`: "",
		"[\n" + strings.Repeat(`{"a": 1},`+"\n", 20):  "",
	} {
		path := filepath.Join(t.TempDir(), "t.jsonl")
		if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
		if got, err := abridge(t.Context(), path, 2); string(got) != want || err != nil {
			t.Errorf("%q: got %q, %v; want %q", text, got, err, want)
		}
	}
}
