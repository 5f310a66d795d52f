// Package loaders reads rankings as people have them, and turns them into the rows
// of a dataset. It serves krca's commands; its arguments are krca's own types.
//
// Every source takes one path. Its format opens it as a table of columns; a
// reading, given by flags or detected from a sample, says which columns hold the
// rankings and in what shape; and one parallel pass in DuckDB checks and converts
// all rows into a temporary table. Nothing is written to the database file.
package loaders

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"

	"krca/internal/duck/database"
	"krca/internal/record"
)

// A Source is a file, standard input or a query: exactly one of them.
type Source struct {
	Path  string
	Input io.Reader
	Query string
	// Label names the source in messages.
	Label string
	// Items names the items of a list column called ranking, if they are known.
	Items []string
}

// Options say how to read a source. Each is the flag of the same name, and the
// empty value asks for detection or the default.
type Options struct {
	Ranks, Order, Scores, Long string
	ID, Weight                 string
	Items, Blanks              []string
	RankDirection              string
	Incomplete, Invalid        string

	InputFormat, Sheet, Encoding, Delimiter, Decimal, Header string
	Skip                                                     int

	// Expect is the items that the rankings must have. They may come in any order,
	// and are put in this one.
	Expect []string
}

// Check returns an error if the options are wrong for any source.
func (o *Options) Check() error {
	if len(slices.DeleteFunc([]string{o.Ranks, o.Order, o.Scores, o.Long}, func(s string) bool { return s == "" })) > 1 {
		return errors.New("use only one of --ranks, --order, --scores and --long")
	}
	for _, choice := range []struct {
		flag, value string
		allowed     []string
	}{
		{"incomplete", o.Incomplete, []string{"keep", "drop", "error"}},
		{"invalid", o.Invalid, []string{"error", "skip"}},
		{"rank-direction", o.RankDirection, []string{"low", "high"}},
		{"header", o.Header, []string{"auto", "yes", "no"}},
		{"decimal", o.Decimal, []string{"point", "comma"}},
		{"input-format", o.InputFormat, []string{"csv", "tsv", "parquet", "json", "xlsx", "preflib"}},
	} {
		if choice.value != "" && !slices.Contains(choice.allowed, choice.value) {
			return fmt.Errorf("--%s must be %s, got %q", choice.flag, orList(choice.allowed), choice.value)
		}
	}
	if o.RankDirection == "high" && (o.Order != "" || o.Scores != "") {
		return errors.New("--rank-direction applies to --ranks and --long; an order starts with the favourite, and a higher score is better")
	}
	if o.Skip < 0 {
		return fmt.Errorf("--skip must be at least 0, got %d", o.Skip)
	}
	if _, err := delimiterOf(o.Delimiter); err != nil {
		return err
	}
	_, err := encodingOf(o.Encoding)
	return err
}

// A Dataset is a source that has been read. Its queries stay valid until Close.
type Dataset struct {
	// Items are the names of the rankings' entries.
	Items []string
	// Rows is a query for id, ranking, weight and the source's other columns. The
	// ranking is a list of the narrowest integer type.
	Rows string
	// Rejects is a query for the refused rows and the reasons, or "" if there is none.
	Rejects string
	// ReadAs is how the source was read, and Reading says that in words.
	ReadAs  record.Reading
	Reading string
	// Counts is what the source held.
	Counts Counts
	// Notes and Warnings are sentences for the user.
	Notes, Warnings []string

	db    *database.DB
	stage string
}

// Counts sorts the rows of a source. No row is counted twice.
type Counts struct {
	Complete, Partial, Tied, Blank, Refused int64
	// Kept is the number of rows in the dataset.
	Kept int64
}

// Close frees the dataset's rows.
func (d *Dataset) Close(ctx context.Context) error {
	return d.db.Exec(context.WithoutCancel(ctx), "DROP TABLE IF EXISTS "+d.stage)
}

// A load is one call of Read.
type load struct {
	Options
	db      *database.DB
	source  Source
	scratch string // a folder for converted copies, made when one is needed
}

// Read reads a source. It must not be called inside a transaction.
func Read(ctx context.Context, db *database.DB, source Source, options Options) (*Dataset, error) {
	if err := errors.Join(options.Check(), registerReader(db)); err != nil {
		return nil, err
	}
	l := &load{Options: options, db: db, source: source}
	defer l.removeScratch()
	d, err := l.read(ctx)
	if err != nil && ctx.Err() == nil {
		return nil, fmt.Errorf("%s: %w", source.Label, err)
	}
	return d, err
}

func (l *load) read(ctx context.Context) (*Dataset, error) {
	t, err := l.open(ctx)
	if err != nil {
		return nil, err
	}
	d, err := l.readTable(ctx, t)
	if t.careful != nil && brokeDuckDBsReader(err) {
		if t, err = t.careful(ctx); err == nil {
			d, err = l.readTable(ctx, t)
		}
	}
	for i := 0; err != nil && t != nil && i < len(t.notes); i++ { // the wrong sheet or header may be the cause
		err = fmt.Errorf("%w\nNote: %s.", err, t.notes[i]) //nolint:staticcheck // a sentence of its own
	}
	return d, err
}

func (l *load) scratchFile(name string) (*os.File, error) {
	if l.scratch == "" {
		var err error
		if l.scratch, err = os.MkdirTemp("", "krca-"); err != nil {
			return nil, fmt.Errorf("cannot make a temporary folder, which TMPDIR can move: %w", err)
		}
	}
	return os.CreateTemp(l.scratch, "*-"+name)
}

func (l *load) removeScratch() {
	if l.scratch != "" {
		_ = os.RemoveAll(l.scratch) // a leftover in the temporary folder harms no result
	}
}
