package loaders

import (
	"archive/zip"
	"context"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"

	"krca/internal/text/quote"
)

// openZip refuses an archive that claims more than the limit. Package zip then
// holds each file to its claim.
func openZip(path string) (*zip.ReadCloser, error) {
	archive, err := zip.OpenReader(path)
	if err != nil {
		return nil, fmt.Errorf("the file is cut off or damaged (%w); fetch it again", pathCause(err))
	}
	var size uint64
	for _, f := range archive.File {
		if size += min(f.UncompressedSize64, maxUnpacked+1); size > maxUnpacked {
			return nil, errors.Join(fmt.Errorf("it unpacks to over the limit of %d GiB; unpack it or save it as CSV first", maxUnpacked>>30), archive.Close())
		}
	}
	return archive, nil
}

func (l *load) openXLSX(ctx context.Context, path string) (*table, error) {
	archive, err := openZip(path)
	if err != nil {
		return nil, err
	}
	isWorkbook := slices.ContainsFunc(archive.File, func(f *zip.File) bool { return strings.Contains(f.Name, "workbook.xml") })
	if err := archive.Close(); err != nil || !isWorkbook {
		return nil, errors.New("it is a zip archive but no xlsx workbook; unpack it, or save it as xlsx or CSV")
	}
	book, err := excelize.OpenFile(path, excelize.Options{UnzipSizeLimit: maxUnpacked})
	if err != nil {
		return nil, fmt.Errorf("the workbook is damaged (%w); save it again", err)
	}
	defer book.Close()
	sheet, notes, err := l.chooseSheet(book)
	if err != nil {
		return nil, err
	}
	var records []rawRow
	if err := scanSheet(book, sheet, func(next recordReader) (err error) {
		records, err = readSome(next, 2000+l.Skip)
		return err
	}); err != nil {
		return nil, err
	}
	widest := 0
	for _, r := range records {
		widest = max(widest, r.width())
	}
	for i, r := range records { // a sheet leaves out the empty cells at the end of a row
		records[i].cells = append(r.cells, make([]string, max(0, widest-len(r.cells)))...)
	}
	t, dataLine, err := l.layOut(records, l.Skip)
	if err != nil {
		return nil, fmt.Errorf("sheet %q: %w", sheet, err)
	}
	t.notes = append(notes, t.notes...)
	var lines []int
	t.place = func(row int64) string { return fmt.Sprintf("row %d of the sheet", lines[row-1]) }
	return t, scanSheet(book, sheet, func(next recordReader) error {
		return l.convert(ctx, t, func() (rawRow, error) {
			r, err := next()
			if err == nil && r.line >= dataLine {
				lines = append(lines, r.line)
			}
			return r, err
		}, dataLine, true)
	})
}

// chooseSheet takes the named sheet, or else the first visible one with a table on it.
func (l *load) chooseSheet(book *excelize.File) (string, []string, error) {
	sheets := book.GetSheetList()
	if l.Sheet != "" {
		at := slices.IndexFunc(sheets, func(name string) bool { return fold(name) == fold(l.Sheet) })
		if n, err := strconv.Atoi(l.Sheet); at < 0 && err == nil && n <= len(sheets) {
			at = n - 1
		}
		if at < 0 {
			return "", nil, fmt.Errorf("it has no sheet %q; --sheet takes a position or one of: %s", l.Sheet, quote.Some(sheets, 20))
		}
		return sheets[at], nil, nil
	}
	sheets = slices.DeleteFunc(sheets, func(name string) bool {
		var records []rawRow
		visible, _ := book.GetSheetVisible(name)
		err := scanSheet(book, name, func(next recordReader) (err error) {
			records, err = readSome(next, 2)
			return err
		})
		return !visible || err == nil && len(records) < 2
	})
	switch len(sheets) {
	case 0:
		return "", nil, errEmpty
	case 1:
		return sheets[0], nil, nil
	}
	return sheets[0], []string{fmt.Sprintf("read the sheet %q; --sheet chooses another: %s", sheets[0], quote.Some(sheets[1:], 10))}, nil
}

// scanSheet lends f the rows of a sheet that are not empty. It reads each row
// twice, as stored and as shown, since only the second tells a date or a padded id.
func scanSheet(book *excelize.File, sheet string, f func(recordReader) error) error {
	stored, err := book.Rows(sheet)
	if err != nil {
		return err
	}
	defer stored.Close()
	shown, err := book.Rows(sheet)
	if err != nil {
		return err
	}
	defer shown.Close()
	properties, err := book.GetWorkbookProps()
	if err != nil {
		return err
	}
	from1904, line := properties.Date1904 != nil && *properties.Date1904, 0
	return f(func() (rawRow, error) {
		for stored.Next() && shown.Next() {
			line++
			cells, storedErr := stored.Columns(excelize.Options{RawCellValue: true})
			looks, shownErr := shown.Columns()
			if err := errors.Join(storedErr, shownErr); err != nil {
				return rawRow{}, fmt.Errorf("row %d of the sheet is damaged (%w); save the workbook again", line, err)
			}
			for i := range min(len(cells), len(looks)) {
				cells[i] = cellValue(cells[i], looks[i], from1904)
			}
			if r := (rawRow{cells, line}); r.width() > 0 {
				return r, nil
			}
		}
		if err := stored.Error(); err != nil {
			return rawRow{}, fmt.Errorf("the sheet is damaged after row %d (%w); save the workbook again", line, err)
		}
		return rawRow{}, io.EOF
	})
}

var (
	looksLikeDate = regexp.MustCompile(`\d[-/.]\d+[-/.]\d|\d:\d\d|\d[- ][A-Z][a-z]{2}|^[A-Z][a-z]{2,}[- ]\d`)
	zeroPadded    = regexp.MustCompile(`^0\d+$`)
)

// cellValue prefers the stored value, which a number format may show rounded.
func cellValue(stored, shown string, from1904 bool) string {
	number, err := strconv.ParseFloat(stored, 64)
	switch {
	case err != nil || stored == shown:
		return stored
	case shown == "TRUE" || shown == "FALSE" || zeroPadded.MatchString(shown):
		return shown
	case looksLikeDate.MatchString(shown) && number < 1:
		return shown // a time of day
	case looksLikeDate.MatchString(shown):
		if date, err := excelize.ExcelDateToTime(number, from1904); err == nil {
			return strings.TrimSuffix(date.Round(time.Second).Format(time.DateTime), " 00:00:00")
		}
	}
	return stored
}
