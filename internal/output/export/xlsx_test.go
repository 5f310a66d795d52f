package export

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"os"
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
	book, warnings := writeBook(t, "SELECT unnest([repeat('é', 32767), repeat('é', 32768), repeat('🙂', 16384)]) AS v", maxSheetRows)
	if len(warnings) != 1 || !strings.HasPrefix(warnings[0], "2 texts cut to Excel's limit of 32,767") {
		t.Errorf("got %q", warnings)
	}
	if cell, err := book.GetCellValue("t", "A4"); cell != strings.Repeat("🙂", 16383) {
		t.Errorf("the cell has %d bytes; %v", len(cell), err)
	}
}

// The entries only claim their sizes, which is all that the headers depend on.
func TestAnEntryOver4GBAsksForZip64InItsOwnHeader(t *testing.T) {
	var archive bytes.Buffer
	w := zip.NewWriter(&archive)
	for _, size := range []uint64{1, 5 << 30} {
		const hasDataDescriptor = 8
		header := &zip.FileHeader{Name: fmt.Sprint(size), ReaderVersion: 20, Flags: hasDataDescriptor, UncompressedSize64: size}
		if _, err := w.CreateRaw(header); err != nil {
			t.Fatal(err)
		}
	}
	path := filepath.Join(t.TempDir(), "t.zip")
	if err := errors.Join(w.Close(), os.WriteFile(path, archive.Bytes(), 0o600), markLargeEntries(path)); err != nil {
		t.Fatal(err)
	}
	headers := strings.Split(readFile(t, path), "PK\x03\x04")
	if small, large := headers[1][0], headers[2][0]; small != 20 || large != 45 {
		t.Errorf("the entries ask for the versions %d and %d", small, large)
	}
}
