package render

import (
	"database/sql"
	"fmt"
	"io"
	"strings"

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

// isCut says that there are more rows than are shown.
func (s *tableSink) isCut() bool { return s.maxRows > 0 && s.rows > int64(s.maxRows) }

func (s *tableSink) row(cells []sql.NullString) error {
	s.rows++
	if s.isCut() {
		return nil
	}
	texts := make([]string, len(cells))
	for i, cell := range cells {
		texts[i] = "NULL"
		if cell.Valid {
			texts[i] = strings.Clone(cell.String) // the cell is DuckDB's memory
		}
	}
	s.page = append(s.page, texts)
	if len(s.page) < pageRows {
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
	if err == nil && s.isCut() {
		_, err = fmt.Fprintf(s.out, "%s, of which the first %s are shown\n", human.Count(s.rows, "row"), human.Int(s.maxRows))
	}
	return err
}

// Grid prints texts as a table.
func Grid(out io.Writer, columns []Column, rows [][]string) error {
	header, alignment := make([]string, len(columns)), make([]tw.Align, len(columns))
	for i, c := range columns {
		header[i], alignment[i] = quote.Terminal(c.Name), tw.AlignLeft
		if c.Numeric {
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
