package store

import (
	"context"
	"database/sql"
	"encoding/json"
	"fmt"
	"slices"

	"krca/internal/duck"
	"krca/internal/duck/database"
	"krca/internal/record"
	"krca/internal/text/quote"
	"krca/internal/text/sqlfile"
)

// A Dataset is rankings with their items, stored or about to be.
type Dataset struct {
	Name, Source string
	Reading      record.Reading
	// Description is the Reading as a sentence for people.
	Description string
	Items       []string
	// Questions has what some of the other columns asked, by their names.
	Questions map[string]string
	record.SetAside
	// Rows is a query for id, ranking, weight and any other columns.
	Rows string
	// IsInDraft says that Rows reads the table Draft, which has them as they are stored. PutDataset takes that table
	// over, and points Rows at its new name.
	IsInDraft bool
	// Tasks is "" unless people have tasks. It is then a query for id, task, item_position and
	// choice, and Rows has no ranking.
	Tasks string
	// Rejects is a query for the refused rows, or "".
	Rejects string
	// Files has the full paths of those that its rows came from.
	Files []string
	// Snapshot says that the rows are a copy of a table or query, kept for the run called
	// Name. They are stored as Name_rankings, since the source may have that name.
	Snapshot bool
}

const (
	snapshotSuffix = "_rankings"
	rejectsSuffix  = "_rejects"
	tasksSuffix    = "_tasks"
)

// Table is the name of the dataset's table.
func (d *Dataset) Table() string {
	if d.Snapshot {
		return d.Name + snapshotSuffix
	}
	return d.Name
}

// RejectsTable is the name of the table of its refused rows.
func (d *Dataset) RejectsTable() string { return d.Name + rejectsSuffix }

// TasksTable is the name of the table of its tasks.
func (d *Dataset) TasksTable() string { return d.Table() + tasksSuffix }

// Answers is Rows with what krca_fit takes in the column ranking: a ranking, or else a
// person's tasks.
func (d *Dataset) Answers() string {
	if d.Tasks == "" {
		return d.Rows
	}
	return sqlfile.Fill(queries, "answers.sql", d)
}

// WithItems returns a dataset of tasks whose positions count in another list of items, which
// must have all its own.
func (d *Dataset) WithItems(items []string, positions []int) *Dataset {
	list, _ := json.Marshal(positions) // integers cannot fail
	moved := *d
	moved.Items = items
	moved.Tasks = fmt.Sprintf("SELECT * REPLACE (%s[item_position] AS item_position) FROM (%s)", list, d.Tasks)
	return &moved
}

func (d *Dataset) kind() kind {
	if d.Snapshot {
		return kindSnapshot
	}
	return kindDataset
}

// Dataset returns the stored dataset in a table, or nil if the table is none.
func (s *Store) Dataset(ctx context.Context, table string) (*Dataset, error) {
	found, err := s.describe(ctx, table)
	if err != nil {
		return nil, err
	}
	if isDataset := found.is(kindDataset) || found.is(kindSnapshot); !isDataset || s.format == noCatalog {
		return nil, nil
	}
	query := sqlfile.Fill(queries, "select_dataset.sql", s.format)
	d, err := database.First[Dataset](ctx, s.DB, query, sql.Named("name", table))
	if d == nil {
		return nil, err
	}
	w, err := s.writtenAs(ctx, d.Name)
	if err != nil {
		return nil, err
	}
	if w != nil {
		d.Files = w.Files
	}
	d.Rows = "FROM " + quote.Name(d.Name)
	if d.Reading.HasTasks() {
		d.Tasks = "FROM " + quote.Name(d.TasksTable())
	}
	return d, nil
}

// CheckDataset says before long work whether PutDataset could write the dataset's table.
func (s *Store) CheckDataset(ctx context.Context, d *Dataset) error {
	return s.checkReplaceable(ctx, d.kind(), d.Table())
}

// PutDataset writes a dataset in place of the earlier one of its name, and lists its tables.
func (tx *Tx) PutDataset(ctx context.Context, d *Dataset) ([]string, error) {
	earlier, err := tx.Dataset(ctx, d.Table())
	if err != nil {
		return nil, err
	}
	if err := tx.noteRenamedItems(ctx, earlier, d); err != nil {
		return nil, err
	}
	tables, err := tx.putRows(ctx, earlier, d)
	if err != nil {
		return nil, err
	}
	if err := tx.forgetDataset(ctx, d.Table()); err != nil {
		return nil, err
	}
	if err := tx.enterDataset(ctx, d); err != nil {
		return nil, err
	}
	rejects, err := tx.putRejects(ctx, d, d.Table())
	return append(tables, rejects...), err
}

// putRows lists the tables that it wrote. The earlier dataset may be nil.
func (tx *Tx) putRows(ctx context.Context, earlier, d *Dataset) ([]string, error) {
	rows := newTable{
		ownedTable: ownedTable{d.Table(), d.kind()}, query: d.Rows, isInDraft: d.IsInDraft,
		files: d.Files, remark: remarkOnItems(earlier),
		hasSameAnswers: func() (bool, error) { return tx.haveSameAnswers(ctx, earlier, d) },
	}
	if d.Tasks == "" {
		rows.query = "SELECT * REPLACE (ranking::INTEGER[] AS ranking, weight::DOUBLE AS weight) FROM (" + d.Rows + ")"
	}
	if err := tx.replace(ctx, rows); err != nil {
		return nil, err
	}
	if d.IsInDraft {
		d.Rows, d.IsInDraft = "FROM "+quote.Name(d.Table()), false
	}
	tasks := ownedTable{d.TasksTable(), kindTasks}
	if d.Tasks == "" {
		return []string{d.Table()}, tx.retire(ctx, tasks)
	}
	return []string{d.Table(), d.TasksTable()}, tx.replace(ctx, newTable{
		ownedTable: tasks, query: sqlfile.Fill(queries, "tasks_table.sql", d.Tasks), args: []any{sql.Named("items", d.Items)},
	})
}

// haveSameAnswers says that each id stands for the same answer in a stored dataset, which may be nil, and a new one.
func (tx *Tx) haveSameAnswers(ctx context.Context, earlier, d *Dataset) (bool, error) {
	if earlier == nil || len(earlier.Items) != len(d.Items) {
		return false, nil
	}
	isSame, err := database.Value[bool](ctx, tx.DB,
		sqlfile.Fill(queries, "same_answers.sql", struct{ Earlier, Fresh string }{earlier.Answers(), d.Answers()}))
	return err == nil && isSame, ctx.Err() // the user may have dropped a column that the query needs
}

// noteRenamedItems tells of names that differ though the answers do not. The user may have edited krca_items.
func (tx *Tx) noteRenamedItems(ctx context.Context, earlier, d *Dataset) error {
	if earlier == nil || slices.Equal(earlier.Items, d.Items) {
		return nil
	}
	if isSame, err := tx.haveSameAnswers(ctx, earlier, d); !isSame {
		return err
	}
	for j, item := range earlier.Items {
		if item != d.Items[j] {
			lost := LostValue{Value: item, Table: "krca_items", Column: "item", Of: fmt.Sprint(d.Table(), " item ", j+1)}
			tx.effects.Lost = append(tx.effects.Lost, lost)
		}
	}
	return nil
}

// remarkOnItems keeps the meaning of a dataset's rankings once it has left the catalog. The dataset may be nil.
func remarkOnItems(d *Dataset) string {
	if d == nil {
		return ""
	}
	items, _ := json.Marshal(d.Items) // texts cannot fail
	return "Its items were " + string(items)
}

func (tx *Tx) enterDataset(ctx context.Context, d *Dataset) error {
	name := sql.Named("name", d.Table())
	if err := tx.DB.Exec(ctx, sqlfile.Text(queries, "insert_items.sql"), name, sql.Named("items", d.Items)); err != nil {
		return err
	}
	reading, err := json.Marshal(d.Reading)
	if err != nil {
		return err
	}
	questions, err := json.Marshal(d.Questions)
	if err != nil {
		return err
	}
	insert := sqlfile.Fill(queries, "insert_dataset.sql", struct {
		Table       string
		ReadingType duck.Type
	}{d.Table(), duck.TypeOf[record.Reading]()})
	return tx.DB.Exec(ctx, insert, name,
		sql.Named("source", d.Source), sql.Named("m", len(d.Items)), sql.Named("questions", string(questions)),
		sql.Named("description", d.Description), sql.Named("reading", string(reading)),
		sql.Named("blank", d.Blank), sql.Named("refused", d.Refused), sql.Named("dropped", d.Dropped))
}

// forgetDataset takes a dataset out of the catalog.
func (tx *Tx) forgetDataset(ctx context.Context, table string) error {
	if !slices.Contains(tx.effects.Datasets, table) {
		tx.effects.Datasets = append(tx.effects.Datasets, table)
	}
	if err := tx.DB.Exec(ctx, "DELETE FROM krca_items WHERE "+isNamed("dataset"), sql.Named("name", table)); err != nil {
		return err
	}
	return tx.deleteFromCatalog(ctx, "krca_datasets", table)
}

// RetireDataset removes a dataset, if there is one.
func (tx *Tx) RetireDataset(ctx context.Context, name string) error {
	return tx.retire(ctx, ownedTable{name, kindDataset}, ownedTable{name + tasksSuffix, kindTasks},
		ownedTable{name + rejectsSuffix, kindRejects})
}
