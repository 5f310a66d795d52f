package sqlscript

import (
	"slices"
	"testing"
)

func TestSplit(t *testing.T) {
	for _, c := range []struct {
		script   string
		want     []string
		complete bool
	}{
		{" ; -- nothing\n", nil, true},
		{`SELECT ';', 'it''s;', ";"; FROM t`, []string{`SELECT ';', 'it''s;', ";"`, "FROM t"}, false},
		{`SELECT e'\';', $a$ $$; $a$, $1; /* ; /* ; */ ; */`, []string{`SELECT e'\';', $a$ $$; $a$, $1`}, true},
		{`SELECT date'\'; SELECT 2;`, []string{`SELECT date'\'`, "SELECT 2"}, true},
		{"SELECT 'open;", []string{"SELECT 'open;"}, false},
		{"SELECT 1; /* open;", []string{"SELECT 1", "/* open;"}, false},
	} {
		statements, complete := Split(c.script)
		var got []string
		for _, s := range statements {
			got = append(got, s.Text)
		}
		if !slices.Equal(got, c.want) || complete != c.complete {
			t.Errorf("%s: got %q, %t", c.script, got, complete)
		}
	}
}

func TestOnlyReads(t *testing.T) {
	for script, want := range map[string]bool{
		"(select 'insert')": true, "-- drop\nWITH a AS (FROM t) FROM a": true, "with a as (from t) insert into u from a": false,
		"SELECT nextval('s')": false, "COPY t TO 'f'": false, "CREATE TABLE t AS SELECT 1": false,
	} {
		if statements, _ := Split(script); statements[0].OnlyReads() != want {
			t.Errorf("%s: want %t", script, want)
		}
	}
}
