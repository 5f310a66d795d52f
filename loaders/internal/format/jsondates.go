package format

import (
	"context"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"krca/internal/duck/database"
	"krca/internal/text/quote"
)

// DuckDB's JSON reader tries its date formats on each text anew, so that one column gets 03-05-2024 as the third of
// May and 03-25-2024 as the 25th of March. It is therefore told to find no dates, and only those of ISO 8601 are
// given a type here.

// findNoDates is options of read_json whose formats no text has.
const findNoDates = `dateformat = '%Y is no date', timestampformat = '%Y is no date'`

const (
	isoDate = `\d{4}-\d\d-\d\d`
	isoTime = `[ T]\d\d:\d\d(:\d\d(\.\d{1,6})?)?`
	isoZone = `(Z|[+-]\d\d(:?\d\d)?)`
)

// dateTypes are in the order in which they are preferred.
var dateTypes = []struct{ name, pattern string }{
	{"DATE", isoDate},
	{"TIMESTAMP", isoDate + "(" + isoTime + ")?"},
	{"TIMESTAMP WITH TIME ZONE", isoDate + isoTime + isoZone},
}

var startsWithDate = regexp.MustCompile("^" + isoDate)

// typeDates gives a type to each of a table's fields of text in which every cell has it.
func typeDates(ctx context.Context, db *database.DB, table *Table) error {
	var candidates []int
	var tests []string
	for i, field := range table.Fields {
		isOtherText := func(r Record) bool { return r.Cells[i] != "" && !startsWithDate.MatchString(r.Cells[i]) }
		if field.IsText() && !slices.ContainsFunc(table.Head, isOtherText) {
			candidates, tests = append(candidates, i), append(tests, dateTypeOf(ColumnName(i)))
		}
	}
	relation, err := table.Rows(ctx, Extent{})
	if err != nil || candidates == nil {
		return err
	}
	types, err := database.Value[[]string](ctx, db,
		"SELECT ["+strings.Join(tests, ", ")+"] FROM ("+relation.Query+")", relation.Args()...)
	var casts []string
	for at, name := range types {
		if i := candidates[at]; name != "" {
			table.Fields[i].Type = name
			casts = append(casts, fmt.Sprintf("%[1]s::%[2]s AS %[1]s", ColumnName(i), name))
		}
	}
	if casts != nil {
		relation.Query = "SELECT * REPLACE (" + strings.Join(casts, ", ") + ") FROM (" + relation.Query + ")"
		table.Rows = func(context.Context, Extent) (Relation, error) { return relation, nil }
	}
	return err
}

// dateTypeOf is the SQL aggregate for the name of the type that all the texts of a column have, or else NULL.
func dateTypeOf(column string) string {
	const whenAllFit = ` WHEN bool_and(CASE
		WHEN regexp_full_match(%[1]s, %[2]s) THEN TRY_CAST(%[1]s AS %[3]s) IS NOT NULL
		WHEN %[1]s IS NOT NULL THEN false END) THEN '%[3]s'`
	var cases strings.Builder
	for _, t := range dateTypes {
		fmt.Fprintf(&cases, whenAllFit, column, quote.Literal(t.pattern), t.name)
	}
	return "CASE" + cases.String() + " END"
}
