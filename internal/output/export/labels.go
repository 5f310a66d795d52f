package export

import (
	"context"
	"slices"
	"strings"

	"krca/internal/duck/database"
	"krca/internal/record"
	"krca/internal/text/quote"
)

var allLabelColumns = []string{"id", "cluster", "distance", "weight", "second_cluster", "margin", "probability"}

// labelsWithSource is the columns of the labels, then those of the source. One of those
// that has a label column's name gets source_ in front. Only a mixture's labels have the
// probability, so that the source's columns keep their places beside a ranking model's.
func labelsWithSource(ctx context.Context, db *database.DB, labelledRows string, isMixture bool) (string, error) {
	labelColumns := allLabelColumns
	if !isMixture {
		labelColumns = labelColumns[:slices.Index(labelColumns, "probability")]
	}
	fields, err := db.Describe(ctx, labelledRows)
	if err != nil {
		return "", err
	}
	var columns []string
	for _, name := range labelColumns {
		if name == "id" || name == "weight" {
			columns = append(columns, name)
		} else {
			columns = append(columns, record.LabelColumn+"."+name)
		}
	}
	for _, f := range fields {
		if !record.IsSourceColumn(f.Name) {
			continue
		}
		name := f.Name
		if slices.Contains(labelColumns, strings.ToLower(name)) {
			name = "source_" + name
		}
		columns = append(columns, quote.Name(f.Name)+" AS "+quote.Name(name))
	}
	return "SELECT " + strings.Join(columns, ", ") + " FROM (" + labelledRows + ")", nil
}

// withUsersColumns adds to a query of labels any columns that the user has added to the stored ones.
func withUsersColumns(ctx context.Context, db *database.DB, labels, stored string) (string, error) {
	fields, err := db.Describe(ctx, stored)
	var added string
	for _, f := range fields {
		if !slices.Contains(allLabelColumns, f.Name) {
			added += ", stored." + quote.Name(f.Name)
		}
	}
	if added == "" {
		return labels, err
	}
	return "SELECT labels.*" + added + " FROM (" + labels + ") AS labels JOIN (" + stored + ") AS stored USING (id) " +
		"ORDER BY id", nil
}
