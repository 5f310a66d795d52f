package export

import (
	"archive/zip"
	"context"
	"database/sql"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"

	"krca/internal/duck/database"
	"krca/internal/text/human"
)

// maxSheetRows is what a sheet holds below its header.
const maxSheetRows = excelize.TotalRows - 1

// A workbook writes tables as sheets, a row at a time.
type workbook struct {
	db        *database.DB
	sheetRows int
	file      *excelize.File
	styles    map[string]int // by SQL type, and "" for headers
	cut       int            // texts too long for a cell
}

func (w *workbook) warnings() []string {
	if w.cut == 0 {
		return nil
	}
	return []string{fmt.Sprintf("%s cut to Excel's limit of %s characters; the other formats keep them whole",
		human.Count(w.cut, "text"), human.Int(excelize.TotalCellChars))}
}

func (w *workbook) write(ctx context.Context, tables []table, path string) (err error) {
	w.file, w.styles = excelize.NewFile(excelize.Options{TmpDir: filepath.Dir(path)}), map[string]int{}
	defer func() { err = errors.Join(err, w.file.Close()) }()
	for sqlType, style := range map[string]*excelize.Style{
		"": {Font: &excelize.Font{Bold: true}}, "VARCHAR": {NumFmt: 49}, // text, even after an edit
		"DATE": {CustomNumFmt: new("yyyy-mm-dd")}, "TIMESTAMP": {CustomNumFmt: new("yyyy-mm-dd hh:mm:ss")},
	} {
		if w.styles[sqlType], err = w.file.NewStyle(style); err != nil {
			return err
		}
	}
	if err := w.file.SetSheetName(w.file.GetSheetName(0), tables[0].name); err != nil {
		return err
	}
	for _, t := range tables {
		if err := w.writeTable(ctx, t); err != nil {
			return err
		}
	}
	out, err := os.Create(path)
	if err != nil {
		return err
	}
	// Left to itself, excelize would build the whole archive in memory.
	w.file.SetZipWriter(func(io.Writer) excelize.ZipWriter { return zip.NewWriter(out) })
	return errors.Join(w.file.Write(io.Discard), out.Close())
}

// writeTable goes on to the sheets "name 2", "name 3", ... as they fill.
func (w *workbook) writeTable(ctx context.Context, t table) error {
	if len(t.fields) > excelize.MaxColumns {
		return fmt.Errorf("the table %s has %d columns, and a sheet holds %d; use another --format", t.name, len(t.fields), excelize.MaxColumns)
	}
	sheet, err := w.newSheet(t.name, t.fields)
	if err != nil {
		return err
	}
	t.project(func(_ *database.Field, column string) string { return column + "::VARCHAR" })
	values, rows := make([]any, len(t.fields)), 0
	err = w.db.Stream(ctx, t.query, func(cells []sql.NullString) (err error) {
		if rows > 0 && rows%w.sheetRows == 0 {
			if err := sheet.Flush(); err != nil {
				return err
			}
			if sheet, err = w.newSheet(fmt.Sprint(t.name, " ", rows/w.sheetRows+1), t.fields); err != nil {
				return err
			}
		}
		for i, cell := range cells {
			if values[i] = nil; cell.Valid {
				values[i] = w.typed(cell.String, t.fields[i].Type)
			}
		}
		rows++
		return sheet.SetRow("A"+strconv.Itoa((rows-1)%w.sheetRows+2), values)
	})
	if err != nil {
		return err
	}
	return sheet.Flush()
}

func (w *workbook) newSheet(name string, fields []database.Field) (*excelize.StreamWriter, error) {
	if _, err := w.file.NewSheet(name); err != nil {
		return nil, err
	}
	sheet, err := w.file.NewStreamWriter(name)
	if err != nil {
		return nil, err
	}
	header := make([]any, len(fields))
	for i, f := range fields {
		header[i] = excelize.Cell{StyleID: w.styles[""], Value: f.Name}
		width := max(len(f.Name)+3, map[string]int{"VARCHAR": 20, "TIMESTAMP": 20}[f.Type], map[string]int{"consensus": 80}[f.Name], 11)
		err = errors.Join(err, sheet.SetColWidth(i+1, i+1, float64(min(width, 80))))
	}
	return sheet, errors.Join(err, sheet.SetPanes(&excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}), sheet.SetRow("A1", header))
}

// typed turns a value into the cell that excelize takes. What Excel would change,
// such as a whole number of more than 15 digits, stays text.
func (w *workbook) typed(text, sqlType string) any {
	switch sqlType {
	case "VARCHAR":
	case "BOOLEAN":
		return text == "true"
	case "DATE", "TIMESTAMP":
		layout := map[string]string{"DATE": time.DateOnly, "TIMESTAMP": time.DateTime}[sqlType]
		if moment, err := time.Parse(layout, text); err == nil && moment.Year() > 1900 {
			return excelize.Cell{StyleID: w.styles[sqlType], Value: moment}
		}
	default:
		exact := sqlType != "FLOAT" && sqlType != "DOUBLE"
		if v, err := strconv.ParseFloat(text, 64); err == nil && !math.IsNaN(v) && !math.IsInf(v, 0) && (!exact || math.Abs(v) < 1e15) {
			return v
		}
	}
	if len(text) > excelize.TotalCellChars && utf8.RuneCountInString(text) > excelize.TotalCellChars {
		w.cut++
	}
	return excelize.Cell{StyleID: w.styles["VARCHAR"], Value: strings.Clone(text)}
}
