package export

import (
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"krca/internal/duck/ducktest"
)

// writeBook writes a query as the table "t" of a workbook, and opens the result.
func writeBook(t *testing.T, query string, sheetRows int) (book *excelize.File, warnings []string) {
	t.Helper()
	db, path := ducktest.Open(t), filepath.Join(t.TempDir(), "t.xlsx")
	fields, err := db.Describe(t.Context(), query)
	if err != nil {
		t.Fatal(err)
	}
	w := &workbook{db: db, sheetRows: sheetRows}
	if err := w.write(t.Context(), []table{{name: "t", query: query, fields: fields}}, path); err != nil {
		t.Fatal(err)
	}
	if book, err = excelize.OpenFile(path); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = book.Close() })
	return book, w.warnings()
}

func TestFullSheetsContinueWithoutLosingARow(t *testing.T) {
	for query, want := range map[string][][][]string{
		"FROM range(0) AS t(n)": {{{"n"}}},
		"FROM range(2) AS t(n)": {{{"n"}, {"0"}, {"1"}}},
		"FROM range(5) AS t(n)": {{{"n"}, {"0"}, {"1"}}, {{"n"}, {"2"}, {"3"}}, {{"n"}, {"4"}}},
	} {
		book, _ := writeBook(t, query, 2)
		var got [][][]string
		for _, sheet := range book.GetSheetList() {
			rows, err := book.GetRows(sheet)
			if err != nil {
				t.Fatal(err)
			}
			got = append(got, rows)
		}
		if !reflect.DeepEqual(got, want) || !slices.Equal(book.GetSheetList(), []string{"t", "t 2", "t 3"}[:len(want)]) {
			t.Errorf("%s: got %q in the sheets %q", query, got, book.GetSheetList())
		}
	}
}

func TestWhatExcelWouldChangeStaysText(t *testing.T) {
	for _, c := range []struct {
		sql, stored string
		isText      bool
	}{
		{"999999999999999", "999999999999999", false},
		{"1000000000000001", "1000000000000001", true},
		{"0.25::DOUBLE", "0.25", false},
		{"'nan'::DOUBLE", "nan", true},
		{"'007'", "007", true},
		{"'=1+1'", "=1+1", true},
		{"DATE '2000-01-01'", "36526", false},
		{"DATE '1850-01-01'", "1850-01-01", true},
		{"TIMESTAMP '2000-01-01 12:00:00'", "36526.5", false},
	} {
		book, _ := writeBook(t, "SELECT "+c.sql+" AS v", maxSheetRows)
		stored, _ := book.GetCellValue("t", "A2", excelize.Options{RawCellValue: true})
		cellType, _ := book.GetCellType("t", "A2")
		if isText := cellType == excelize.CellTypeInlineString; stored != c.stored || isText != c.isText {
			t.Errorf("%s is stored as %q; as text: %t", c.sql, stored, isText)
		}
	}
}

func TestTextTooLongForACellIsCutWithAWarning(t *testing.T) {
	_, warnings := writeBook(t, "SELECT unnest([repeat('é', 32767), repeat('é', 32768)]) AS v", maxSheetRows)
	if len(warnings) != 1 || !strings.HasPrefix(warnings[0], "1 text cut to Excel's limit of 32,767") {
		t.Errorf("got %q", warnings)
	}
}
