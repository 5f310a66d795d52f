package export

import (
	"cmp"
	"fmt"
	"regexp"
	"strings"

	"krca/internal/duck/database"
	"krca/internal/text/quote"
)

// A table is one file or sheet: a query and its columns.
type table struct {
	name   string
	query  string
	fields []database.Field
}

// A column is one of a table's, as mapColumns shows it.
type column struct {
	name, sqlType string
	// expression is the SQL for its value.
	expression string
	isFirst    bool
}

// mapColumns returns the table with each column changed.
func (t table) mapColumns(change func(column) column) table {
	changed := table{name: t.name}
	var selected []string
	for i, f := range t.fields {
		c := change(column{name: f.Name, sqlType: f.Type, expression: fmt.Sprint("#", i+1), isFirst: i == 0})
		changed.fields = append(changed.fields, database.Field{Name: c.name, Type: c.sqlType})
		selected = append(selected, c.expression+" AS "+quote.Name(c.name))
	}
	changed.query = "SELECT " + strings.Join(selected, ", ") + " FROM (" + t.query + ")"
	return changed
}

var (
	// plainType matches the types that BI tools read rightly.
	plainType = regexp.MustCompile(
		`^(BOOLEAN|SMALLINT|INTEGER|BIGINT|FLOAT|DOUBLE|DECIMAL\(\d+,\d+\)|VARCHAR|DATE|TIMESTAMP)$`)
	// nearestPlainType has the types that need not become text.
	nearestPlainType = map[string]string{
		"TINYINT":      "SMALLINT",
		"UTINYINT":     "SMALLINT",
		"USMALLINT":    "INTEGER",
		"UINTEGER":     "BIGINT",
		"TIMESTAMP_S":  "TIMESTAMP",
		"TIMESTAMP_MS": "TIMESTAMP",
		"TIMESTAMP_NS": "TIMESTAMP",
	}
)

func toPlainType(c column) column {
	switch {
	case plainType.MatchString(c.sqlType):
	case c.sqlType == "TIMESTAMP WITH TIME ZONE":
		c.sqlType, c.expression = "TIMESTAMP", "make_timestamp(epoch_us("+c.expression+"))"
	case database.IsNested(c.sqlType):
		c.sqlType, c.expression = "VARCHAR", "to_json("+c.expression+")::VARCHAR"
	default:
		c.sqlType = cmp.Or(nearestPlainType[c.sqlType], "VARCHAR")
		c.expression += "::" + c.sqlType
	}
	return c
}
