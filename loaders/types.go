package loaders

import (
	"context"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"krca/internal/duck/database"
	"krca/internal/text/quote"
)

// A textType is a type that a column of text is given if every cell is written as
// that type writes itself, so that nothing is lost: 007 and +44 stay text.
type textType struct {
	name    string
	pattern *regexp.Regexp
}

var textTypes = []textType{
	{"BIGINT", regexp.MustCompile(`^(0|-?[1-9]\d*)$`)},
	{"DOUBLE", regexp.MustCompile(`^-?((0|[1-9]\d{0,14})(\.\d+)?|\.\d+)([eE][+-]\d\d?)?$`)},
	{"BOOLEAN", regexp.MustCompile(`^(?i:true|false)$`)},
	{"DATE", regexp.MustCompile(`^\d{4}-\d\d-\d\d$`)},
	{"TIMESTAMP", regexp.MustCompile(`^\d{4}-\d\d-\d\d([ T]\d\d:\d\d(:\d\d(\.\d{1,6})?)?)?$`)},
}

// missingValues are NULL in a column that otherwise has one of the types.
var missingValues = []string{"NA", "N/A", "NULL", "NaN"}

// findTypes tests on all rows the types that the sample allows. An id is either
// a whole number or text.
func (s *stage) findTypes(ctx context.Context) error {
	s.values = map[int]string{}
	type trial struct {
		column int
		cast   string
	}
	var trials []trial
	var tests []string
	for _, i := range s.kept() {
		cell, types, cells := fmt.Sprintf("c%d", i), textTypes, s.t.cells(i)
		if s.values[i] = cell; !s.t.untyped || cells == nil {
			continue
		}
		missing := " OR " + cell + " IN ('" + strings.Join(missingValues, "', '") + "')"
		if i == s.layout.id {
			types, missing = types[:1], ""
		}
		for _, t := range types {
			if slices.ContainsFunc(cells, func(cell string) bool { return !t.pattern.MatchString(clean(cell)) }) {
				continue
			}
			cast := fmt.Sprintf("TRY_CAST(%s AS %s)", cell, t.name)
			test := fmt.Sprintf("%s IS NOT NULL AND regexp_matches(%s, %s)", cast, cell, quote.Literal(t.pattern.String()))
			switch t.name {
			case "BIGINT":
				test = fmt.Sprintf("%s::VARCHAR IS NOT DISTINCT FROM %s", cast, cell)
			case "DOUBLE":
				cast = fmt.Sprintf("TRY_CAST(nullif(%s, 'NaN') AS DOUBLE)", cell)
			}
			trials, tests = append(trials, trial{i, cast}), append(tests, fmt.Sprintf("bool_and(%s IS NULL OR (%s)%s)", cell, test, missing))
		}
	}
	if tests == nil {
		return nil
	}
	passed, err := database.Value[[]bool](ctx, s.db, "SELECT ["+strings.Join(tests, ", ")+"] FROM "+s.name)
	for at, pass := range slices.Backward(passed) { // the first type that passes wins
		if pass {
			s.values[trials[at].column] = trials[at].cast
		}
	}
	return err
}
