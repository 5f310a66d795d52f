package loaders

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"krca/internal/text/quote"
)

// openQuery opens a relation that DuckDB has typed. A struct's fields become columns.
func (l *load) openQuery(ctx context.Context, relation, path string) (*table, error) {
	t := &table{path: path, items: l.source.Items}
	fields, err := l.db.Describe(ctx, "FROM "+relation, t.args()...)
	if err != nil {
		return nil, err
	}
	var selected []string
	add := func(expression string, c column) {
		selected = append(selected, fmt.Sprintf("%s AS c%d", expression, len(t.columns)))
		t.columns = append(t.columns, c)
	}
	for i, field := range fields {
		name := quote.Name(field.Name)
		if !strings.HasPrefix(field.Type, "STRUCT(") || !strings.HasSuffix(field.Type, ")") || strings.EqualFold(field.Name, "id") {
			add(name, newColumn(field.Name, i, field.Type))
			continue
		}
		parts, err := l.db.Describe(ctx, "SELECT unnest(NULL::"+field.Type+")")
		if err != nil {
			return nil, err
		}
		for _, part := range parts {
			add(name+"["+quote.Literal(part.Name)+"]", column{name: field.Name + "." + part.Name, question: field.Name, label: tidy(part.Name), sqlType: part.Type})
		}
	}
	if len(t.columns) > maxColumns {
		return nil, fmt.Errorf("%d columns are over the limit of %d; select fewer with --query", len(t.columns), maxColumns)
	}
	t.query = "SELECT " + strings.Join(selected, ", ") + " FROM " + relation
	return t, t.takeSample(ctx, l.db, false)
}

func (l *load) openParquet(ctx context.Context, path string) (*table, error) {
	t, err := l.openQuery(ctx, "read_parquet($path, hive_partitioning = false)", quote.Path(path))
	if err != nil && strings.Contains(err.Error(), "magic bytes") {
		err = fmt.Errorf("the Parquet file is cut off or damaged; fetch it again (%w)", err)
	}
	return t, err
}

// readJSON looks at every record before it fixes the columns, so that a key or a
// type that first appears far down is not lost.
var readJSON = fmt.Sprintf(`read_json($path, sample_size = -1, map_inference_threshold = -1, field_appearance_threshold = 0,
	hive_partitioning = false, compression = 'uncompressed', maximum_object_size = %d)`, 16*maxRowBytes)

// openJSON opens an array of records, JSON Lines, or an object around one array of records.
func (l *load) openJSON(ctx context.Context, path string) (*table, error) {
	head, err := readHead(path)
	if err == nil && bytes.HasPrefix(head, []byte(byteOrderMark)) {
		path, err = l.decoded(ctx, path, unicode.UTF8BOM)
	}
	if err != nil {
		return nil, err
	}
	var warnings []string
	t, err := l.openQuery(ctx, readJSON, quote.Path(path))
	if err != nil && strings.Contains(strings.ToLower(err.Error()), "utf-8") && l.Encoding == "" {
		warnings = []string{"the file is not UTF-8, so it was read as Windows-1252; if names look wrong, name the --encoding"}
		if path, err = l.decoded(ctx, path, charmap.Windows1252); err == nil {
			t, err = l.openQuery(ctx, readJSON, quote.Path(path))
		}
	}
	if err != nil {
		cause, _, _ := strings.Cut(strings.ReplaceAll(err.Error(), ` in file "`+path+`"`, ""), "\n")
		return nil, fmt.Errorf("it is not JSON that krca can read, which is an array of records or one record a line: %s", cause)
	}
	if records := recordsInside(t); records != "" {
		t, err = l.openQuery(ctx, "(SELECT unnest(r) FROM (SELECT unnest("+quote.Name(records)+") AS r FROM "+readJSON+"))", t.path)
	}
	if err == nil && isOneTable(t) {
		err = errors.New("it is one object of columns, not a record for each person; write it as records, in pandas with to_json(orient='records')")
	}
	if err == nil {
		t.warnings = warnings
	}
	return t, err
}

// isOneTable recognises a single record with several lists or objects in it.
func isOneTable(t *table) bool {
	parts := map[string]bool{}
	for _, c := range t.columns {
		if c.isList() || c.question != "" {
			parts[cmp.Or(c.question, c.name)] = true
		}
	}
	return len(t.sample) == 1 && len(parts) > 1
}

// recordsInside names the one list of records in a table of one row.
func recordsInside(t *table) (name string) {
	for _, c := range t.columns {
		if len(t.sample) == 1 && c.question == "" && strings.HasPrefix(c.sqlType, "STRUCT(") && c.isList() {
			if name != "" {
				return ""
			}
			name = c.name
		}
	}
	return name
}
