package loaders

import (
	"context"
	"database/sql"
	"fmt"
	"regexp"
	"strings"

	"krca/internal/duck/database"
	"krca/internal/text/human"
)

// A table is a source as rows and columns, before any of them has a meaning.
type table struct {
	// query gives the columns as c0, c1, ..., and where ragged is set, as width the
	// number of cells that the row really had. Its parameter $path is path.
	query   string
	path    string
	ragged  bool
	columns []column
	// sample is some rows as text, from the start unless resampled is set.
	sample    [][]string
	resampled bool
	// place says where in the file a row is, such as "line 7". It may be nil.
	place func(row int64) string
	// careful opens the source again, more slowly, if DuckDB's own reader fails on it.
	careful func(context.Context) (*table, error)
	// reading and weight are the flags that the format itself implies.
	reading         *reading
	weight          string
	items           []string
	blanks          []string
	untyped         bool // the cells are text whose types are yet to be found
	headerless      bool
	semicolons      bool // a sign that a comma may be the decimal mark
	notes, warnings []string
}

// A column has a name, and in a survey export a question and a label within it.
type column struct {
	name, question, label string
	sqlType               string
	// freeText marks what respondents typed beside a choice. It is never an item.
	freeText bool
	unnamed  bool
}

// newColumn splits a header such as "Rank these [Parks]".
func newColumn(header string, position int, sqlType string) column {
	c := column{name: tidy(header), sqlType: sqlType}
	if c.unnamed = c.name == ""; c.unnamed {
		c.name = fmt.Sprintf("column_%d", position+1)
	}
	c.label = c.name
	for at, depth := len(c.name)-1, 0; at > 0 && strings.HasSuffix(c.name, "]") && c.question == ""; at-- {
		switch c.name[at] {
		case ']':
			depth++
		case '[':
			depth--
		}
		if depth == 0 && at < len(c.name)-2 {
			c.question, c.label = tidy(c.name[:at]), tidy(c.name[at+1:len(c.name)-1])
		}
	}
	c.freeText = strings.HasSuffix(c.name, "_TEXT")
	return c
}

var listEnding = regexp.MustCompile(`\[\d*\]$`)

func (c column) isList() bool { return strings.HasSuffix(c.sqlType, "]") }

// asText is the SQL for column i as text. A list becomes JSON.
func (t *table) asText(i int) string {
	switch c := t.columns[i]; {
	case c.sqlType == "VARCHAR":
		return fmt.Sprintf("c%d", i)
	case c.isList() || c.sqlType == "JSON":
		return fmt.Sprintf("(to_json(c%d) ->> '$')", i)
	}
	return fmt.Sprintf("c%d::VARCHAR", i)
}

// asCell is the SQL for column i as numbers if it has such a type, else as text.
func (t *table) asCell(i int) string {
	if c := t.columns[i]; c.sqlType == "VARCHAR" || !database.IsNumber(listEnding.ReplaceAllString(c.sqlType, "")) {
		return t.asText(i)
	}
	return fmt.Sprintf("c%d", i)
}

// args are the parameters of a statement that contains t.query.
func (t *table) args() []any {
	if t.path == "" {
		return nil
	}
	return []any{sql.Named("path", t.path)}
}

func (t *table) locate(row int64) string {
	if t.place != nil {
		if place := t.place(row); place != "" {
			return fmt.Sprintf("row %s (%s)", human.Int(row), place)
		}
	}
	return "row " + human.Int(row)
}

// sampleRows is the size of a sample of a table this wide.
func sampleRows(columns int) int { return min(max(100_000/max(columns, 1), 30), 2000) }

// takeSample reads the first rows, or with spread, rows from all over the table.
func (t *table) takeSample(ctx context.Context, db *database.DB, spread bool) (err error) {
	cells := make([]string, len(t.columns))
	for i := range cells {
		cells[i] = "coalesce(" + t.asText(i) + ", '')"
	}
	rows := fmt.Sprintf("(%s) LIMIT %d", t.query, sampleRows(len(cells)))
	if t.resampled = spread; spread {
		rows = fmt.Sprintf("(%s) USING SAMPLE reservoir(%d ROWS) REPEATABLE (1)", t.query, 5*sampleRows(len(cells)))
	}
	t.sample, err = database.Column[[]string](ctx, db, "SELECT ["+strings.Join(cells, ", ")+"] FROM (FROM "+rows+")", t.args()...)
	return err
}
