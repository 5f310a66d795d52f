package format

import (
	"context"
	"fmt"
	"regexp"
	"strings"

	"krca/internal/duck/database"
	"krca/internal/text/quote"
	"krca/loaders/internal/limit"
)

// OpenQuery opens the result of a SELECT statement.
func OpenQuery(ctx context.Context, db *database.DB, query string) (*Table, error) {
	return openTyped(ctx, db, "(\n"+query+"\n)", "")
}

func openParquet(ctx context.Context, in input) ([]*Table, error) {
	path, err := in.scratch.PathForDuckDB(in.path)
	if err != nil {
		return nil, err
	}
	table, err := openTyped(ctx, in.db, "read_parquet($path, hive_partitioning = false)", path)
	if err != nil && strings.Contains(err.Error(), "magic bytes") {
		return nil, fmt.Errorf("the Parquet file is cut off or damaged; fetch it again (%w)", err)
	}
	return []*Table{table}, err
}

// openTyped opens rows that DuckDB has typed. The parameter $path of from is path.
func openTyped(ctx context.Context, db *database.DB, from, path string) (*Table, error) {
	described, err := db.Describe(ctx, "FROM "+from, Relation{path: path}.Args()...)
	if err != nil {
		return nil, err
	}
	return openDescribed(ctx, db, from, path, described)
}

func openDescribed(ctx context.Context, db *database.DB, from, path string, described []database.Field,
) (*Table, error) {
	relation, flat := Relation{path: path}, flattener{db: db}
	for _, field := range described {
		if err := flat.add(ctx, quote.Name(field.Name), Field{Name: field.Name, Type: field.Type}); err != nil {
			return nil, err
		}
	}
	relation.Query = "SELECT " + strings.Join(flat.selected, ", ") + " FROM " + from

	sampled := SampleRows(len(flat.fields))
	rows, err := relation.Texts(ctx, db, flat.fields, fmt.Sprint("LIMIT ", sampled))
	if err != nil {
		return nil, err
	}
	table := &Table{
		Fields: flat.fields, IsWhole: len(rows) < sampled,
		Rows: func(context.Context, Extent) (Relation, error) { return relation, nil },
	}
	for i, cells := range rows {
		table.Head = append(table.Head, Record{Cells: cells, Line: i + 1})
	}
	return table, nil
}

// A flattener makes a column of each value in a struct, however deep it lies.
type flattener struct {
	db     *database.DB
	fields []Field
	// selected is the SQL of each field.
	selected []string
}

func (f *flattener) add(ctx context.Context, expression string, field Field) error {
	isStruct := strings.HasPrefix(field.Type, "STRUCT(") && strings.HasSuffix(field.Type, ")")
	if !isStruct || strings.EqualFold(field.Name, "id") {
		if len(f.fields) == limit.Columns {
			return fmt.Errorf("%w; select fewer with --query", limit.ErrColumns)
		}
		if older := olderType(field.Type); older != field.Type {
			expression, field.Type = expression+"::"+older, older
		}
		f.selected = append(f.selected, expression+" AS "+ColumnName(len(f.fields)))
		f.fields = append(f.fields, field)
		return nil
	}
	members, err := f.db.Describe(ctx, "SELECT unnest(NULL::"+field.Type+")")
	if err != nil {
		return err
	}
	for _, member := range members {
		inner := Field{Name: field.Name + "." + member.Name, Label: member.Name, Parent: field.Name, Type: member.Type}
		if err := f.add(ctx, expression+"["+quote.Literal(member.Name)+"]", inner); err != nil {
			return err
		}
	}
	return nil
}

// A type ends where a list, a field or the text does. That tells it from a field's name.
var (
	nanosecondsWithZone = regexp.MustCompile(`\bTIMESTAMPTZ_NS([\[,)]|$)`)
	unstorableType      = regexp.MustCompile(`\bTUPLE\(|\b(VARIANT|STRUCT)([\[,)]|$)`)
)

// olderType is the nearest type that DuckDB's oldest storage version holds. DuckDB refuses to store most newer
// types there. But it does store TIMESTAMPTZ_NS, which pandas writes, and DuckDB 1.x then cannot open the file.
func olderType(sqlType string) string {
	if unstorableType.MatchString(sqlType) {
		return "JSON"
	}
	return nanosecondsWithZone.ReplaceAllString(sqlType, "TIMESTAMP WITH TIME ZONE$1")
}
