package loaders

import (
	"errors"
	"fmt"
	"reflect"
	"strings"
	"testing"

	"krca/internal/duck/database"
	"krca/internal/duck/ducktest"
)

// longCSV has rows far beyond the sample, one of which is given.
func longCSV(lateRow string) string {
	const rows, late = 9000, 7000
	var text strings.Builder
	text.WriteString("id,a,b,c,age,zip,w\n")
	for id := 1; id <= rows; id++ {
		if id == late {
			text.WriteString(lateRow + "\n")
			continue
		}
		fmt.Fprintf(&text, "%d,%d,%d,%d,%d,%05d,%d\n", id, 1+id%3, 1+(id+1)%3, 1+(id+2)%3, 20+id%50, id%900, 1+id%2)
	}
	return text.String()
}

func TestReadIntoGivesWhatReadDoesOrElseSaysSo(t *testing.T) {
	db := ducktest.Open(t)
	for _, c := range []struct {
		name, lateRow string
		isRegular     bool
		counts        Counts
	}{
		{"a row like the others", "7000,1,2,3,30,01234,1", true, Counts{Complete: 9000, Kept: 9000}},
		{"a partial row", "7000,1,,,30,01234,1", true, Counts{Complete: 8999, Partial: 1, Kept: 9000}},
		{"a tie", "7000,1,1,3,NA,,1", true, Counts{Complete: 8999, Tied: 1, Kept: 9000}},
		{"a blank row with words", "none,,,,old,x,", true, Counts{Complete: 8999, Blank: 1, Kept: 8999}},
		{"an id out of order", "99999,1,2,3,30,01234,1", true, Counts{Complete: 9000, Kept: 9000}},
		{"a fraction", "7000,1,2,3,30.5,01234,1", false, Counts{Complete: 9000, Kept: 9000}},
		{"a leading zero", "7000,1,2,3,030,01234,1", false, Counts{Complete: 9000, Kept: 9000}},
		{"a stray space", "7000,1,2,3,30, 01234,1", false, Counts{Complete: 9000, Kept: 9000}},
		{"an id of text", "R7000,1,2,3,30,01234,1", false, Counts{Complete: 9000, Kept: 9000}},
		{"text that is not UTF-8", "7000,1,2,3,30,caf\xe9,1", false, Counts{Complete: 9000, Kept: 9000}},
		{"a bad rank", "7000,1,2,2.5,30,01234,1", false, Counts{Complete: 8999, Refused: 1, Kept: 8999}},
		{"a bad weight", "7000,1,2,3,30,01234,-1", false, Counts{Complete: 8999, Refused: 1, Kept: 8999}},
		{"a short row", "7000,1", false, Counts{Complete: 8999, Refused: 1, Kept: 8999}},
		{"the id before", "6999,1,2,3,30,01234,1", false, Counts{Complete: 8999, Refused: 1, Kept: 8999}},
		{"an early id", "5,1,2,3,30,01234,1", false, Counts{Complete: 8999, Refused: 1, Kept: 8999}},
		{"no id", ",1,2,3,30,01234,1", false, Counts{Complete: 8999, Refused: 1, Kept: 8999}},
	} {
		t.Run(c.name, func(t *testing.T) {
			ctx, source := t.Context(), Source{Path: writeFile(t, "t.csv", longCSV(c.lateRow))}
			reader, err := Open(ctx, db, source, Options{Ranks: "a,b,c", Weight: "w", Invalid: "skip"})
			if err != nil || !reader.MayReadInto() {
				t.Fatalf("it is not even tried: %v", err)
			}
			defer reader.Close()
			var direct *Dataset
			err = db.Transact(ctx, func() (err error) {
				direct, err = reader.ReadInto(ctx, "direct")
				return err
			})
			if c.isRegular && err != nil || !c.isRegular && !errors.Is(err, ErrIrregular) {
				t.Fatalf("ReadInto gave %v", err)
			}
			staged, err := reader.Read(ctx)
			if err != nil || staged.Counts != c.counts {
				t.Fatalf("Read gave %+v, %v", staged, err)
			}
			if c.isRegular {
				expectSameDataset(t, db, direct, staged)
			}
		})
	}
}

func expectSameDataset(t *testing.T, db *database.DB, got, want *Dataset) {
	t.Helper()
	contentOf := func(d *Dataset) (Dataset, string) {
		rows, err := database.Value[string](t.Context(), db,
			"SELECT any_value(typeof(d)) || string_agg(d::VARCHAR, '') FROM ("+d.Rows+") AS d")
		if err != nil {
			t.Fatal(err)
		}
		rest := *d
		rest.Rows, rest.stage = "", nil
		return rest, rows
	}
	gotRest, gotRows := contentOf(got)
	wantRest, wantRows := contentOf(want)
	if !reflect.DeepEqual(gotRest, wantRest) || gotRows != wantRows {
		t.Errorf("got %+v\n%.300s\nwant %+v\n%.300s", gotRest, gotRows, wantRest, wantRows)
	}
}

func TestReadIntoIsNotTriedWhereItCannotWork(t *testing.T) {
	db, path := ducktest.Open(t), writeFile(t, "t.csv", longCSV("7000,1,,,30,01234,1"))
	withoutIDs := writeFile(t, "n.csv", "a,b,c\n"+strings.Repeat("1,2,3\n3,1,2\n", 3000))
	for name, c := range map[string]struct {
		source  Source
		options Options
	}{
		"dropping":  {Source{Path: path}, Options{Ranks: "a,b,c", Incomplete: "drop"}},
		"refusing":  {Source{Path: path}, Options{Ranks: "a,b,c", Incomplete: "error"}},
		"no ids":    {Source{Path: withoutIDs}, Options{Ranks: "a,b,c"}},
		"long rows": {Source{Path: path}, Options{Long: "id,zip,a"}},
		"a query":   {Source{Query: "FROM '" + path + "'"}, Options{Ranks: "a,b,c"}},
	} {
		reader, err := Open(t.Context(), db, c.source, c.options)
		if err != nil {
			t.Fatal(name, err)
		}
		if reader.MayReadInto() {
			t.Errorf("%s: it would be tried", name)
		}
		reader.Close()
	}
}
