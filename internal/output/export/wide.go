package export

import (
	"context"
	"fmt"
	"regexp"

	"krca/internal/duck/database"
)

// wideInteger matches the types of whole numbers that may have more digits than Power BI keeps of a decimal.
var wideInteger = regexp.MustCompile(`^(UBIGINT|DECIMAL\((19|[23]\d),0\))$`)

// narrowIntegers makes such columns BIGINT if all their values fit, and otherwise text.
func narrowIntegers(ctx context.Context, db *database.DB, t table) (table, error) {
	types := map[string]string{}
	for i, f := range t.fields {
		if !wideInteger.MatchString(f.Type) {
			continue
		}
		fits, err := database.Value[bool](ctx, db,
			fmt.Sprintf("SELECT count(#%[1]d) = count(TRY_CAST(#%[1]d AS BIGINT)) FROM (%s)", i+1, t.query))
		if err != nil {
			return t, err
		}
		types[f.Name] = "VARCHAR"
		if fits {
			types[f.Name] = "BIGINT"
		}
	}
	if len(types) == 0 {
		return t, nil
	}
	return t.mapColumns(func(c column) column {
		if narrow, isWide := types[c.name]; isWide {
			c.sqlType, c.expression = narrow, c.expression+"::"+narrow
		}
		return c
	}), nil
}
