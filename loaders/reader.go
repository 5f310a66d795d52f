package loaders

import (
	"context"
	"fmt"

	"krca/internal/duck/database"
	"krca/loaders/internal/format"
	"krca/loaders/internal/shape"
	"krca/loaders/internal/stage"
)

// A Reader is a source whose reading has been chosen from its first rows.
type Reader struct {
	load   *load
	chosen choice
}

// Open chooses how to read a source. It must not be called inside a transaction.
func Open(ctx context.Context, db *database.DB, source Source, options Options) (*Reader, error) {
	if err := options.Check(); err != nil {
		return nil, err
	}
	r := &Reader{load: &load{db: db, source: source, options: options, relations: map[*format.Table]format.Relation{}}}
	var err error
	if r.chosen, err = r.load.prepare(ctx); err != nil {
		r.Close()
		return nil, r.named(ctx, err)
	}
	return r, nil
}

// Close frees the temporary copies of the source. Datasets that were read stay valid.
func (r *Reader) Close() { r.load.scratch.Remove() }

// Read reads all the rows into a temporary table. It must not be called inside a transaction.
func (r *Reader) Read(ctx context.Context) (d *Dataset, err error) {
	err = r.load.withRows(ctx, r.chosen.table, func(relation format.Relation) (err error) {
		d, err = r.load.readAll(ctx, r.chosen, relation, stage.Fill)
		return err
	})
	return d, r.explained(ctx, err)
}

// MayReadInto says whether ReadInto is worth a try. A query is not run twice, since that may take any time.
func (r *Reader) MayReadInto() bool {
	keepsIncomplete := r.chosen.options.Incomplete != "drop" && r.chosen.options.Incomplete != "error"
	return r.load.source.Query == "" && keepsIncomplete && stage.MayFillDirect(r.chosen.table, r.chosen.reading)
}

// ErrIrregular says that ReadInto met a row that only Read can deal with.
var ErrIrregular = stage.ErrIrregular

// ReadInto is Read without the temporary table: it makes a table of the database, with the dataset's Rows as they are
// stored. It must be called inside a transaction, which must be rolled back if it fails.
func (r *Reader) ReadInto(ctx context.Context, table string) (*Dataset, error) {
	relation, err := r.load.relationOf(ctx, r.chosen.table)
	if err != nil {
		return nil, r.explained(ctx, err)
	}
	fill := func(ctx context.Context, source stage.Source, plan *shape.Plan) (*stage.Stage, error) {
		return stage.FillDirect(ctx, source, plan, table)
	}
	d, err := r.load.readAll(ctx, r.chosen, relation, fill)
	if relation.NeedsOwnScanner(err) {
		err = r.load.tidy(ctx, r.chosen.table)
		if err == nil {
			err = ErrIrregular
		}
	}
	return d, r.explained(ctx, err)
}

// explained adds the source and krca's guesses to an error, if there is one.
func (r *Reader) explained(ctx context.Context, err error) error {
	if err == nil {
		return nil
	}
	return r.named(ctx, withNotes(err, r.chosen.guesses()))
}

// named puts the source in front of an error.
func (r *Reader) named(ctx context.Context, err error) error {
	if ctx.Err() != nil {
		return err
	}
	return fmt.Errorf("%s: %w", r.load.source.Label, err)
}
