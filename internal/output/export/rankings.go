package export

import (
	"context"
	"fmt"
	"path/filepath"
	"strings"

	"krca/internal/duck/database"
	"krca/internal/record"
	"krca/internal/text/quote"
)

// copyOptions are DuckDB's options for a file of rankings, by extension.
var copyOptions = map[string]string{
	".csv": "FORMAT csv", ".tsv": `FORMAT csv, DELIMITER '\t'`,
	".parquet": "FORMAT parquet", ".jsonl": "FORMAT json", ".json": "FORMAT json, ARRAY true",
}

func optionsFor(path string) string {
	return copyOptions[filepath.Ext(strings.TrimSuffix(strings.ToLower(path), ".gz"))]
}

// CanWriteRankings says whether Rankings knows the file's extension.
func CanWriteRankings(path string) bool { return optionsFor(path) != "" }

// Rankings writes the rows of a dataset without weights as id, a column per item, and its other columns.
func Rankings(ctx context.Context, db *database.DB, rows string, items []string, path string) error {
	columns := []string{"id"}
	for j, item := range items {
		columns = append(columns, fmt.Sprintf("ranking[%d] AS %s", j+1, quote.Name(item)))
	}
	fields, err := db.Describe(ctx, rows)
	if err != nil {
		return err
	}
	for _, f := range fields {
		if record.IsSourceColumn(f.Name) {
			columns = append(columns, quote.Name(f.Name))
		}
	}
	return copyTo(ctx, db, "SELECT "+strings.Join(columns, ", ")+" FROM ("+rows+")", path, optionsFor(path))
}

func copyTo(ctx context.Context, db *database.DB, query, path, options string) error {
	return db.Exec(ctx, "COPY ("+query+") TO "+quote.Literal(path)+" ("+options+")")
}
