package export

import (
	"cmp"
	"fmt"
	"regexp"
	"strings"

	"krca/internal/duck/database"
	"krca/internal/text/quote"
)

const (
	// formulaStart is what makes a spreadsheet run a cell of a CSV file. Such text gets an
	// apostrophe in front, unless it is just a negativeNumber.
	formulaStart   = `^( *[=+\-@]|[\t\r])`
	negativeNumber = `-[0-9]+(\.[0-9]+)?`
)

var startsLikeFormula = regexp.MustCompile(formulaStart)

// forSpreadsheets keeps text from being run as a formula, and applies the options for Excel.
func forSpreadsheets(t table, o Options) table {
	return t.mapColumns(func(c column) column {
		if startsLikeFormula.MatchString(c.name) {
			c.name = "'" + c.name
		}
		if o.Excel && c.isFirst { // COPY has no option for the mark that tells Excel of UTF-8
			c.name = "\uFEFF" + c.name
		}
		switch {
		case c.sqlType == "VARCHAR":
			isFormula := fmt.Sprintf("regexp_matches(%[1]s, '%[2]s') AND NOT regexp_full_match(%[1]s, '%[3]s')",
				c.expression, formulaStart, negativeNumber)
			c.expression = fmt.Sprintf("CASE WHEN %s THEN '''' || %[2]s ELSE %[2]s END", isFormula, c.expression)
		case o.DecimalComma && (database.IsFloat(c.sqlType) || strings.HasPrefix(c.sqlType, "DECIMAL")):
			c.expression = "replace(" + c.expression + "::VARCHAR, '.', ',')"
		}
		return c
	})
}

// csvOptions are those of COPY.
func csvOptions(o Options) string {
	options := "FORMAT csv, DELIMITER " + quote.Literal(cmp.Or(o.Delimiter, ","))
	if o.Excel {
		options += `, NEW_LINE '\r\n'`
	}
	return options
}
