package render

import (
	"database/sql"
	"fmt"
	"io"

	"github.com/olekukonko/tablewriter"
	"github.com/olekukonko/tablewriter/tw"

	"krca/internal/text/human"
	"krca/internal/text/quote"
)

// pageRows is the most rows that are held to find their columns' widths. A longer
// result is printed as several tables.
const pageRows = 10_000

type tableSink struct {
	out     io.Writer
	columns []Column
	maxRows int
	page    [][]string
	rows    int64
}

func (s *tableSink) row(cells []sql.NullString) error {
	if s.rows++; s.maxRows > 0 && s.rows > int64(s.maxRows) {
		return nil
	}
	texts := make([]string, len(cells))
	for i, cell := range cells {
		if texts[i] = "NULL"; cell.Valid {
			texts[i] = string([]byte(cell.String)) // the cell is DuckDB's memory
		}
	}
	if s.page = append(s.page, texts); len(s.page) < pageRows {
		return nil
	}
	page := s.page
	s.page = nil
	return Grid(s.out, s.columns, page)
}

func (s *tableSink) close() (err error) {
	if len(s.page) > 0 || s.rows == 0 {
		err = Grid(s.out, s.columns, s.page)
	}
	if err == nil && s.maxRows > 0 && s.rows > int64(s.maxRows) {
		_, err = fmt.Fprintf(s.out, "%s, of which the first %s are shown\n", human.Count(s.rows, "row"), human.Int(s.maxRows))
	}
	return err
}

// Grid prints texts as a table.
func Grid(out io.Writer, columns []Column, rows [][]string) error {
	header, alignment := make([]string, len(columns)), make([]tw.Align, len(columns))
	for i, c := range columns {
		if header[i], alignment[i] = quote.Terminal(c.Name), tw.AlignLeft; c.Numeric {
			alignment[i] = tw.AlignRight
		}
	}
	table := tablewriter.NewTable(out,
		tablewriter.WithHeaderAutoFormat(tw.Off), tablewriter.WithTrimSpace(tw.Off),
		tablewriter.WithHeaderAutoWrap(tw.WrapNone), tablewriter.WithRowAutoWrap(tw.WrapNone),
		tablewriter.WithHeaderAlignmentConfig(tw.CellAlignment{PerColumn: alignment}),
		tablewriter.WithRowAlignmentConfig(tw.CellAlignment{PerColumn: alignment}))
	table.Header(header)
	for _, row := range rows {
		safe := make([]string, len(row))
		for i, text := range row {
			safe[i] = quote.Terminal(text)
		}
		if err := table.Append(safe); err != nil {
			return err
		}
	}
	return table.Render()
}
