package loaders

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"krca/internal/duck/database"
	"krca/internal/text/human"
	"krca/loaders/internal/detect"
	"krca/loaders/internal/format"
	"krca/loaders/internal/layout"
	"krca/loaders/internal/shape"
	"krca/loaders/internal/stage"
)

// A load is the work on one source.
type load struct {
	db      *database.DB
	source  Source
	options Options
	scratch format.Scratch
	// names are those of the --rename-file.
	names []shape.Rename
	// design is nil without a --design.
	design *designFile
	// relations keeps each table's rows once they have been made readable, since that may take a pass over the file.
	relations map[*format.Table]format.Relation
}

// prepare does all that needs only the first rows.
func (l *load) prepare(ctx context.Context) (_ choice, err error) {
	if l.names, err = l.readRenameFile(ctx); err != nil {
		return choice{}, err
	}
	if l.design, err = l.readDesignFile(ctx); err != nil {
		return choice{}, err
	}
	sources, err := l.open(ctx)
	if err != nil {
		return choice{}, err
	}
	return l.choose(ctx, sources)
}

func (l *load) open(ctx context.Context) ([]*format.Table, error) {
	if l.source.Query != "" {
		table, err := format.OpenQuery(ctx, l.db, l.source.Query)
		return []*format.Table{table}, err
	}
	file := format.File{Path: l.source.Path, Stream: l.source.Input}
	return format.Open(ctx, l.db, &l.scratch, file, l.options.formatOptions())
}

// withRows lends f all the rows of a table. If DuckDB's own reader fails on them, f runs again on a tidy copy.
func (l *load) withRows(ctx context.Context, t *layout.Table, f func(format.Relation) error) error {
	relation, err := l.relationOf(ctx, t)
	if err != nil {
		return err
	}
	if err := f(relation); !relation.NeedsOwnScanner(err) {
		return err
	}
	if err := l.tidy(ctx, t); err != nil {
		return err
	}
	return f(l.relations[t.Source])
}

func (l *load) relationOf(ctx context.Context, t *layout.Table) (format.Relation, error) {
	if relation, isReady := l.relations[t.Source]; isReady {
		return relation, nil
	}
	relation, err := t.Source.Rows(ctx, t.Extent)
	if err == nil {
		l.relations[t.Source] = relation
	}
	return relation, err
}

// tidy replaces a table's relation with a copy that krca's own scanner has made.
func (l *load) tidy(ctx context.Context, t *layout.Table) error {
	extent := t.Extent
	extent.Strictly = true
	relation, err := t.Source.Rows(ctx, extent)
	if err == nil {
		l.relations[t.Source] = relation
	}
	return err
}

// fetchRows returns some rows of a table as text. The clause says which, as LIMIT or USING SAMPLE does.
func (l *load) fetchRows(ctx context.Context, t *layout.Table, clause string) (rows [][]string, err error) {
	err = l.withRows(ctx, t, func(relation format.Relation) (err error) {
		rows, err = relation.Texts(ctx, l.db, t.Fields(), clause)
		return err
	})
	return rows, err
}

// readSmallTable returns all the rows of a file that goes with the source.
func (l *load) readSmallTable(
	ctx context.Context, path string, options layout.Options, mostRows int,
) (*layout.Table, [][]string, error) {
	sources, err := format.Open(ctx, l.db, &l.scratch, format.File{Path: path}, format.Options{})
	if err != nil {
		return nil, nil, err
	}
	t, err := layout.Read(sources[0], options)
	if err != nil {
		return nil, nil, err
	}
	rows := t.Sample
	if !t.IsWhole {
		if rows, err = l.fetchRows(ctx, t, fmt.Sprint("LIMIT ", mostRows+1)); err != nil {
			return nil, nil, err
		}
	}
	if len(rows) > mostRows {
		return nil, nil, fmt.Errorf("it has more rows than the limit of %s", human.Int(mostRows))
	}
	return t, rows, nil
}

// widenSample adds rows from all over a table to its first ones.
func (l *load) widenSample(ctx context.Context, t *layout.Table) (*layout.Table, error) {
	size := 5 * format.SampleRows(len(t.Columns))
	rows, err := l.fetchRows(ctx, t, fmt.Sprintf("USING SAMPLE reservoir(%d ROWS) REPEATABLE (1)", size))
	return t.WithMoreRows(rows), err
}

// A filler parses all the rows of a source into a table.
type filler func(context.Context, stage.Source, *shape.Plan) (*stage.Stage, error)

// readAll reads every row under the chosen reading.
func (l *load) readAll(ctx context.Context, c choice, relation format.Relation, fill filler) (*Dataset, error) {
	source := stage.Source{DB: l.db, Table: c.table, Relation: relation}
	plan, err := shape.NewPlan(c.table, c.reading, source.Scan(ctx))
	if doubt, ok := errors.AsType[*shape.Doubt](err); ok {
		return nil, &refusal{cause: doubt.Cause, offers: l.describeOffers(c.view, detect.Settle(c.table, doubt))}
	}
	if err != nil {
		return nil, err
	}
	rows, err := fill(ctx, source, plan)
	if err != nil {
		return nil, err
	}
	d, err := l.summarise(ctx, c, plan, rows)
	if err != nil {
		return nil, errors.Join(err, rows.Close(ctx))
	}
	d.Notes = slices.Concat(c.notes, c.table.Notes, relation.Notes, d.Notes)
	d.Warnings = slices.Concat(c.table.Source.Warnings, relation.Warnings, d.Warnings)
	return d, nil
}

// withNotes adds to an error what krca had assumed, since a wrong sheet, header or guess may be its cause.
func withNotes(err error, notes []string) error {
	for _, note := range notes {
		err = fmt.Errorf("%w\nNote: %s.", err, note) //nolint:staticcheck // a sentence of its own
	}
	return err
}
