package app

import (
	"context"
	"errors"

	"krca/internal/record"
	"krca/internal/store"
	"krca/loaders"
)

// A datasetWriter is the work of a transaction on a dataset.
type datasetWriter func(*store.Tx, *store.Dataset) error

// readAndSave is read, and then a transaction that writes the dataset. Where it can, it reads
// within that transaction, straight into the table that is stored.
func (a *App) readAndSave(ctx context.Context, src *source, name string, earlier *record.Run, write datasetWriter,
) error {
	saveRead := func(d *store.Dataset, err error) error {
		if err != nil {
			return err
		}
		return a.save(ctx, func(tx *store.Tx) error { return write(tx, d) })
	}
	if src.isInDatabase() {
		return saveRead(a.read(ctx, src, name, earlier))
	}
	a.reporter.Stage("Reading " + src.Label)
	o, err := a.open(ctx, src, name, earlier)
	if err != nil {
		return err
	}
	defer o.reader.Close()
	if o.reader.MayReadInto() {
		err := a.save(ctx, func(tx *store.Tx) error {
			d, err := a.readIntoDraft(ctx, o)
			if err != nil {
				return err
			}
			return write(tx, d)
		})
		if !errors.Is(err, loaders.ErrIrregular) {
			return err
		}
	}
	return saveRead(a.readOpened(ctx, o))
}

func (a *App) readIntoDraft(ctx context.Context, o *opening) (*store.Dataset, error) {
	loaded, err := o.reader.ReadInto(ctx, store.Draft)
	if err != nil {
		return nil, err
	}
	d, err := a.datasetOf(ctx, o, loaded)
	if err != nil {
		return nil, err
	}
	d.IsInDraft = true
	return d, nil
}
