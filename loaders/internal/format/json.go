package format

import (
	"bytes"
	"context"
	"database/sql"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"krca/internal/duck/database"
	"krca/internal/text/quote"
	"krca/loaders/internal/limit"
)

// jsonStart matches an object, an array of records or lists, and lists on lines of their own.
var jsonStart = regexp.MustCompile(`^\s*(\{\s*"|\[\s*[\[{]|\[[^\n]*\]\s*\n\s*\[)`)

// looksLikeJSON is false for lists of bare words, such as [Oak, Elm].
func looksLikeJSON(head string) bool {
	if !jsonStart.MatchString(head) {
		return false
	}
	if strings.HasPrefix(strings.TrimSpace(head), "{") {
		return true
	}
	var first json.RawMessage
	err := json.NewDecoder(strings.NewReader(head)).Decode(&first)
	return err == nil || errors.Is(err, io.ErrUnexpectedEOF)
}

// readJSON fixes the columns by so many of the first records, or by all of them.
func readJSON(records, recordBytes int) string {
	return fmt.Sprintf(`read_json($path, sample_size = %d, map_inference_threshold = -1, field_appearance_threshold = 0,
		hive_partitioning = false, compression = 'uncompressed', maximum_object_size = %d, %s)`,
		records, recordBytes, findNoDates)
}

const firstRecords, allRecords = 2048, -1

// typeOfTexts matches the types that DuckDB finds from what texts say.
var typeOfTexts = regexp.MustCompile(`\b(DATE|TIME|UUID)`)

func (in input) describeJSON(ctx context.Context, reader, path string) ([]database.Field, error) {
	return in.db.Describe(ctx, "FROM "+reader, sql.Named("path", path))
}

// quickestReader describes a file by all its records, so that a key or a type that first appears far down is not
// lost. Every statement would look at them all again, on one thread. So the reader that it returns looks only at
// the first ones, if those give the very same columns.
func (in input) quickestReader(ctx context.Context, path string) (reader string, _ []database.Field, err error) {
	// With many columns, planning one more statement takes longer than it can save.
	const mostColumns = 200
	abridged, err := abridge(ctx, in.path, firstRecords)
	if err != nil {
		return "", nil, err
	}
	recordBytes := limit.RecordBytes
	var ofAll []database.Field
	if abridged != nil {
		recordBytes, ofAll = shortLineBytes, in.describeAbridged(ctx, abridged)
	}
	whole, quick := readJSON(allRecords, recordBytes), readJSON(firstRecords, recordBytes)
	if ofAll == nil {
		ofAll, err = in.describeJSON(ctx, whole, path)
	}
	if err != nil || len(ofAll) > mostColumns {
		return whole, ofAll, err
	}
	if ofFirst, err := in.describeJSON(ctx, quick, path); err == nil && slices.Equal(ofFirst, ofAll) {
		return quick, ofAll, nil
	}
	return whole, ofAll, nil
}

// describeAbridged gives the columns of all the records. It is nil if they depend on the lines that were left out, and
// after any fault, whose place only the whole file can show.
func (in input) describeAbridged(ctx context.Context, abridged []byte) []database.Field {
	path, err := in.scratch.Copy(ctx, bytes.NewReader(abridged))
	if err != nil {
		return nil
	}
	fields, err := in.describeJSON(ctx, readJSON(allRecords, shortLineBytes), quote.Path(path))
	dependsOnTexts := func(f database.Field) bool { return typeOfTexts.MatchString(f.Type) }
	if err != nil || slices.ContainsFunc(fields, dependsOnTexts) {
		return nil
	}
	return fields
}

// openJSON opens an array of records, JSON Lines, or an object around one array of records.
func openJSON(ctx context.Context, in input) ([]*Table, error) {
	head, err := ReadHead(in.path)
	if err != nil {
		return nil, err
	}
	if startsWith(byteOrderMark)(head) {
		if in.path, err = in.decoded(ctx, unicode.UTF8BOM); err != nil {
			return nil, err
		}
	}
	table, err := in.openJSONRecords(ctx)
	// Only DuckDB's text tells this fault from others.
	if err != nil && in.Encoding == "" && strings.Contains(strings.ToLower(err.Error()), "utf-8") {
		if in.path, err = in.decoded(ctx, charmap.Windows1252); err != nil {
			return nil, err
		}
		if table, err = in.openJSONRecords(ctx); err == nil {
			table.Warnings = []string{
				"the file is not UTF-8, so it was read as Windows-1252; if names look wrong, name the --encoding",
			}
		}
	}
	if err != nil {
		return nil, err
	}
	if err := typeDates(ctx, in.db, table); err != nil {
		return nil, explainJSON(err, in.path)
	}
	return []*Table{table}, nil
}

func (in input) openJSONRecords(ctx context.Context) (*Table, error) {
	path, err := in.scratch.PathForDuckDB(in.path)
	if err != nil {
		return nil, err
	}
	reader, fields, err := in.quickestReader(ctx, path)
	if err != nil {
		return nil, explainJSON(err, in.path)
	}
	table, err := openDescribed(ctx, in.db, reader, path, fields)
	if err != nil {
		return nil, explainJSON(err, in.path)
	}
	if len(table.Head) != 1 {
		return table, nil
	}
	if list := onlyListOfRecords(table.Fields); list != "" {
		inner := "(SELECT unnest(r) FROM (SELECT unnest(" + list + ") AS r FROM " + reader + "))"
		return openTyped(ctx, in.db, inner, path)
	}
	if hasSeveralContainers(table.Fields) {
		return nil, errors.New("it is one object of columns, not a record for each person; " +
			"write it as records, in pandas with to_json(orient='records')")
	}
	return table, nil
}

func explainJSON(err error, path string) error {
	cause, _, _ := strings.Cut(strings.ReplaceAll(err.Error(), ` in file "`+path+`"`, ""), "\n")
	switch {
	case errors.Is(err, limit.ErrColumns):
		return err
	case strings.Contains(cause, "maximum_object_size"):
		return fmt.Errorf("a JSON record is over the limit of %d MiB; write one record a line", limit.RecordBytes>>20)
	}
	return fmt.Errorf("it is not JSON that krca can read, which is an array of records or one record a line: %s", cause)
}

// onlyListOfRecords returns the SQL for the one field that is a list of records, or "".
func onlyListOfRecords(fields []Field) string {
	var lists []string
	for _, field := range fields {
		if !field.IsList() || !strings.HasPrefix(field.Type, "STRUCT(") {
			continue
		}
		switch {
		case field.Parent == "":
			lists = append(lists, quote.Name(field.Name))
		case !strings.Contains(field.Parent, "."):
			lists = append(lists, quote.Name(field.Parent)+"["+quote.Literal(field.Label)+"]")
		}
	}
	if len(lists) != 1 {
		return ""
	}
	return lists[0]
}

// hasSeveralContainers says that more than one of a record's own values is a list or an object.
func hasSeveralContainers(fields []Field) bool {
	containers := map[string]bool{}
	for _, field := range fields {
		if field.Parent != "" {
			outermost, _, _ := strings.Cut(field.Parent, ".")
			containers[outermost] = true
		} else if field.IsList() {
			containers[field.Name] = true
		}
	}
	return len(containers) > 1
}
