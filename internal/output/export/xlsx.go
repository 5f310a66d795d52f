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
	"unicode/utf16"

	"github.com/xuri/excelize/v2"

	"krca/internal/duck/database"
	"krca/internal/text/human"
)

// maxSheetRows is what a sheet holds below its header.
const maxSheetRows = excelize.TotalRows - 1

const headerStyle = "header"

// A workbook writes tables as sheets, a row at a time.
type workbook struct {
	db        *database.DB
	sheetRows int
	file      *excelize.File
	styles    map[string]int // by SQL type, and headerStyle
	cut       int            // texts too long for a cell
}

func (w *workbook) warnings() []string {
	if w.cut == 0 {
		return nil
	}
	return []string{fmt.Sprintf("%s cut to Excel's limit of %s characters, in which an emoji counts twice; "+
		"the other formats keep them whole",
		human.Count(w.cut, "text"), human.Int(excelize.TotalCellChars))}
}

func (w *workbook) write(ctx context.Context, tables []table, path string) (err error) {
	w.file, w.styles = excelize.NewFile(excelize.Options{TmpDir: filepath.Dir(path)}), map[string]int{}
	defer func() { err = errors.Join(err, w.file.Close()) }()
	for sqlType, style := range map[string]*excelize.Style{
		headerStyle: {Font: &excelize.Font{Bold: true}},
		"VARCHAR":   {NumFmt: 49}, // text, even after an edit
		"DATE":      {CustomNumFmt: new("yyyy-mm-dd")},
		"TIMESTAMP": {CustomNumFmt: new("yyyy-mm-dd hh:mm:ss")},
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
	if err := errors.Join(w.file.Write(io.Discard), out.Close()); err != nil {
		return err
	}
	return markLargeEntries(path)
}

// writeTable goes on to the sheets "name 2", "name 3", ... as they fill.
func (w *workbook) writeTable(ctx context.Context, t table) error {
	if len(t.fields) > excelize.MaxColumns {
		return fmt.Errorf("the table %s has %d columns, and a sheet holds %d; use another --format",
			t.name, len(t.fields), excelize.MaxColumns)
	}
	sheet, err := w.newSheet(t.name, t.fields)
	if err != nil {
		return err
	}
	asText := t.mapColumns(func(c column) column {
		c.expression += "::VARCHAR"
		return c
	})
	values, rows := make([]any, len(t.fields)), 0
	err = w.db.Stream(ctx, asText.query, func(cells []sql.NullString) (err error) {
		if rows > 0 && rows%w.sheetRows == 0 {
			if err := sheet.Flush(); err != nil {
				return err
			}
			if sheet, err = w.newSheet(fmt.Sprint(t.name, " ", rows/w.sheetRows+1), t.fields); err != nil {
				return err
			}
		}
		for i, cell := range cells {
			values[i] = nil
			if cell.Valid {
				values[i] = w.typed(cell.String, t.fields[i].Type)
			}
		}
		line := rows%w.sheetRows + 2 // the header is line 1
		rows++
		return sheet.SetRow("A"+strconv.Itoa(line), values)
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
		header[i] = excelize.Cell{StyleID: w.styles[headerStyle], Value: w.fitted(f.Name)}
		if err := sheet.SetColWidth(i+1, i+1, columnWidth(f)); err != nil {
			return nil, err
		}
	}
	frozenHeader := &excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}
	if err := sheet.SetPanes(frozenHeader); err != nil {
		return nil, err
	}
	return sheet, sheet.SetRow("A1", header)
}

// columnWidth is in characters.
func columnWidth(f database.Field) float64 {
	const widest = 80
	least := 11
	switch {
	case f.Name == "consensus":
		least = widest
	case f.Type == "VARCHAR" || f.Type == "TIMESTAMP":
		least = 20
	}
	return float64(min(max(len(f.Name)+3, least), widest))
}

// typed turns a value into the cell that excelize takes. What Excel would change,
// such as a whole number of more than 15 digits, stays text.
func (w *workbook) typed(text, sqlType string) any {
	switch sqlType {
	case "VARCHAR":
	case "BOOLEAN":
		return text == "true"
	case "DATE", "TIMESTAMP":
		layout := time.DateTime
		if sqlType == "DATE" {
			layout = time.DateOnly
		}
		if moment, err := time.Parse(layout, text); err == nil && moment.Year() > 1900 {
			return excelize.Cell{StyleID: w.styles[sqlType], Value: moment}
		}
	default:
		v, err := strconv.ParseFloat(text, 64)
		isFinite := err == nil && !math.IsNaN(v) && !math.IsInf(v, 0)
		if isFinite && (database.IsFloat(sqlType) || math.Abs(v) < 1e15) {
			return v
		}
	}
	return excelize.Cell{StyleID: w.styles["VARCHAR"], Value: strings.Clone(w.fitted(text))}
}

// fitted cuts a text to what a cell holds, and counts it if so. Excel counts UTF-16 units, so an emoji is two.
func (w *workbook) fitted(text string) string {
	if len(text) <= excelize.TotalCellChars {
		return text
	}
	units := 0
	for at, r := range text {
		if units += utf16.RuneLen(r); units > excelize.TotalCellChars {
			w.cut++
			return text[:at]
		}
	}
	return text
}
