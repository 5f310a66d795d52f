package export

import (
	"cmp"
	"fmt"
	"regexp"
	"strings"

	"krca/internal/duck/database"
	"krca/internal/text/quote"
)

// formulaStart is what makes a spreadsheet run a cell of a CSV file. Such text gets
// an apostrophe in front, unless it is just a negative number.
const formulaStart, negativeNumber = `^( *[=+\-@]|[\t\r])`, `-[0-9]+(\.[0-9]+)?`

var startsLikeFormula = regexp.MustCompile(formulaStart)

// asCSV returns the query and the options for COPY.
func asCSV(t table, o Options) (query, options string) {
	first := true
	t.project(func(f *database.Field, column string) string {
		if startsLikeFormula.MatchString(f.Name) {
			f.Name = "'" + f.Name
		}
		if o.Excel && first { // COPY has no option for the mark that tells Excel of UTF-8
			f.Name = "\uFEFF" + f.Name
		}
		first = false
		switch {
		case f.Type == "VARCHAR":
			return fmt.Sprintf("CASE WHEN regexp_matches(%[1]s, '%[2]s') AND NOT regexp_full_match(%[1]s, '%[3]s') THEN '''' || %[1]s ELSE %[1]s END",
				column, formulaStart, negativeNumber)
		case o.DecimalComma && (f.Type == "FLOAT" || f.Type == "DOUBLE" || strings.HasPrefix(f.Type, "DECIMAL")):
			return "replace(" + column + "::VARCHAR, '.', ',')"
		}
		return column
	})
	options = "FORMAT csv, DELIMITER " + quote.Literal(cmp.Or(o.Delimiter, ","))
	if o.Excel {
		options += `, NEW_LINE '\r\n'`
	}
	return t.query, options
}
