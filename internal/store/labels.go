package store

import (
	"context"
	"database/sql"
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"krca/internal/duck/database"
	"krca/internal/record"
	"krca/internal/text/quote"
	"krca/internal/text/sqlfile"
)

// withoutBlanks is a query for the answers that pick something. The others would have no label.
// Only a dataset that the user has edited can hold any.
func withoutBlanks(d *Dataset) string {
	if d.Tasks != "" {
		return sqlfile.Fill(queries, "answers_with_picks.sql", d.Answers())
	}
	return "FROM (" + d.Rows + ") WHERE list_count(ranking) > 0"
}

// constantOf is the SQL for what labels rows under a model.
func constantOf(model *record.Model) string {
	var parts struct{ Centroids, Worths, MixingWeights, Missing string }
	if model.IsMixture() {
		parts.Worths, parts.MixingWeights = numbersText(model.Worths), numbersText(model.MixingWeights)
		parts.Missing = quote.Literal(string(model.Missing))
	} else {
		parts.Centroids = numbersText(model.Centroids)
	}
	return sqlfile.Fill(queries, "model_constant.sql", parts)
}

func numbersText[T []float64 | [][]float64 | [][]int32](numbers T) string {
	text, _ := json.Marshal(numbers) // finite numbers cannot fail
	return string(text)
}

// withLabels is a query for rows with the column record.LabelColumn added.
func withLabels(model *record.Model, rows string) string {
	return sqlfile.Fill(queries, "labelled_rows.sql", struct{ Model, Rows string }{constantOf(model), rows})
}

// Labelling has the queries for NAME_labels and NAME_memberships. One that is "" gives no table.
type Labelling struct{ Labels, Memberships string }

// Label returns the labelling of a dataset's rows under a model. With mayHaveBlanks, it leaves
// out the rows that pick nothing.
func Label(model *record.Model, d *Dataset, mayHaveBlanks bool) Labelling {
	rows := d.Answers()
	if mayHaveBlanks {
		rows = withoutBlanks(d)
	}
	rows = "SELECT id, ranking, weight FROM (" + rows + ")"
	l := Labelling{Labels: sqlfile.Fill(queries, "labels_table.sql", withLabels(model, rows))}
	if model.IsMixture() {
		l.Memberships = sqlfile.Fill(queries, "memberships_table.sql", struct {
			Model, Rows string
			K           int32
		}{constantOf(model), rows, model.K})
	}
	return l
}

// LabelledRows returns a query for a run's dataset with the column record.LabelColumn. It
// fails if the dataset is gone, or no longer gives the run's labels.
func (s *Store) LabelledRows(ctx context.Context, run *record.Run) (string, error) {
	if run.Dataset == nil || !run.Has(record.Labels) {
		return "", fmt.Errorf("the rows of the run %s are not in this database", quote.Name(run.Name))
	}
	d, err := s.Dataset(ctx, *run.Dataset)
	if err != nil {
		return "", err
	}
	matches, err := s.labelsMatch(ctx, run, d)
	if err != nil {
		return "", err
	}
	if !matches {
		return "", fmt.Errorf("the dataset %s was dropped or changed after the run %s was made, or the run's own tables "+
			"were edited; run krca cluster again", quote.Name(*run.Dataset), quote.Name(run.Name))
	}
	return withLabels(&run.Model, withoutBlanks(d)), nil
}

// HasSourceColumns says that the table of a run's dataset is there, with columns besides the answers.
func (s *Store) HasSourceColumns(ctx context.Context, run *record.Run) (bool, error) {
	if run.Dataset == nil {
		return false, nil
	}
	table, err := s.describe(ctx, *run.Dataset)
	if err != nil || table == nil {
		return false, err
	}
	fields, err := s.DB.Describe(ctx, "FROM "+quote.Name(table.Name))
	return slices.ContainsFunc(fields, func(f database.Field) bool { return record.IsSourceColumn(f.Name) }), err
}

// labelsMatch labels the rows of a dataset, which may be nil, again, and compares the
// result with the run's labels.
func (s *Store) labelsMatch(ctx context.Context, run *record.Run, d *Dataset) (bool, error) {
	if d == nil || !slices.Equal(d.Items, run.Items) || d.Reading.HasTasks() != run.Reading.HasTasks() ||
		!run.Has(record.Labels) {
		return false, nil
	}
	query := sqlfile.Fill(queries, "labels_match.sql", struct {
		Rows, Labels string
		IsMixture    bool
	}{
		IsMixture: run.IsMixture(),
		Rows:      withLabels(&run.Model, withoutBlanks(d)),
		Labels:    run.Table(record.Labels),
	})
	return database.Value[bool](ctx, s.DB, query)
}

// Digest is the SQL aggregate for the digest of the dataset's Answers. A hash depends on DuckDB's
// version and on the type of the ids, so those come first, and then a colon.
func (d *Dataset) Digest() string {
	answer := "ranking::INTEGER[]"
	if d.Tasks != "" {
		answer = "ranking"
	}
	return "version() || ' ' || typeof(any_value(id)) || ':' || sum(hash(id, " + answer + ", weight::DOUBLE))"
}

// areComparable says that two digests were made in the same way.
func areComparable(digest, other string) bool {
	method := func(digest string) string { return digest[:strings.LastIndex(digest, ":")+1] }
	return method(digest) == method(other)
}

// OutdatedRuns lists the runs that were made from the dataset in a table, but whose labels
// no longer belong to its rows. It passes over some runs.
func (s *Store) OutdatedRuns(ctx context.Context, table string, except []string) ([]string, error) {
	names, err := database.Column[string](ctx, s.DB,
		"SELECT name FROM krca_runs WHERE "+isNamed("dataset")+" ORDER BY name", sql.Named("name", table))
	names = without(names, except)
	if err != nil || names == nil {
		return nil, err
	}
	d, err := s.Dataset(ctx, table)
	if err != nil || d == nil {
		return names, err
	}
	digest, err := database.Value[string](ctx, s.DB, "SELECT "+d.Digest()+" FROM ("+d.Answers()+")")
	if err != nil {
		return nil, err
	}
	var outdated []string
	for _, name := range names {
		if !s.isCurrent(ctx, name, d, digest) {
			outdated = append(outdated, name)
		}
	}
	return outdated, ctx.Err()
}

// isCurrent says that a run can be read, and was made from the rows with this digest. Only
// a run without a digest to compare has its rows labelled again.
func (s *Store) isCurrent(ctx context.Context, name string, d *Dataset, digest string) bool {
	run, err := s.Run(ctx, name)
	if err != nil {
		return false
	}
	if run.DatasetDigest != nil && areComparable(*run.DatasetDigest, digest) {
		return *run.DatasetDigest == digest && slices.Equal(run.Items, d.Items)
	}
	matches, err := s.labelsMatch(ctx, run, d)
	return err == nil && matches
}
