// Package loaders reads rankings as people have them, and turns them into the rows of a dataset. It serves krca's
// commands; its arguments are krca's own types.
//
// Every source takes one path, and each step hands the next a value:
//
//	format   bytes → a table of cells
//	layout   its header → columns, their roles, and questions
//	detect   a sample → the readings that fit, unless flags give one
//	shape    a reading → a plan that turns a row's cells into a ranking
//	stage    all rows → a table, in one parallel pass of DuckDB
//
// Only Reader.ReadInto writes to the database file.
package loaders

import (
	"context"
	"io"

	"krca/internal/duck/database"
	"krca/internal/rankings"
	"krca/internal/record"
	"krca/loaders/internal/format"
	"krca/loaders/internal/layout"
	"krca/loaders/internal/shape"
	"krca/loaders/internal/stage"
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

// A Dataset is a source that has been read. Its queries stay valid until Close.
type Dataset struct {
	// Items are the names of the rankings' entries.
	Items []string
	// Rows is a query for id, ranking, weight and the source's other columns.
	Rows string
	// Tasks is "" unless people have tasks. It is then a query for id, task, item_position and choice, with a row for
	// each item shown, and Rows has no ranking.
	Tasks string
	// Rejects is a query for the refused rows and the reasons, or "" if there is none.
	Rejects string
	// Questions has the question's text or variable label of those columns of Rows that have only a code for a name.
	Questions map[string]string
	// ReadAs is how the source was read, and Reading says that in words.
	ReadAs  record.Reading
	Reading string
	// Counts is what the source held.
	Counts Counts
	// Notes and Warnings are sentences for the user.
	Notes, Warnings []string
	// TotalWeight is that of the rows kept: the number of people, where weights are counts.
	TotalWeight float64

	stage *stage.Stage
}

// LowRanks and HighRanks are the words for ranks in a Dataset's Reading. Programs should use its ReadAs.
const LowRanks, HighRanks = shape.LowRanks, shape.HighRanks

// Close frees the dataset's rows.
func (d *Dataset) Close(ctx context.Context) error { return d.stage.Close(ctx) }

// Read reads a source. It must not be called inside a transaction.
func Read(ctx context.Context, db *database.DB, source Source, options Options) (*Dataset, error) {
	reader, err := Open(ctx, db, source, options)
	if err != nil {
		return nil, err
	}
	defer reader.Close()
	return reader.Read(ctx)
}

// LooksLikeFile says whether a name has the extension of a format that Read knows.
func LooksLikeFile(name string) bool { return format.HasKnownExtension(name) }

// FindColumns reads a flag's COLS for a table that is not read here, and returns indexes into names. A pattern passes
// over the columns in taken.
func FindColumns(names []string, flag, spec string, taken []int) ([]int, error) {
	return layout.Named(names).Find(flag, spec, taken)
}

// NameItems applies Items and Expect to the m items that a source has, whose names may be nil. It returns the
// dataset's items, and for each its index in the source.
func NameItems(found []string, m int, o Options) (items []string, order []int, err error) {
	return shape.NameItems(found, m, o.Items, o.Expect)
}

// Spell writes a ranking as an order, such as "c > a = b". Unranked items are left out.
func Spell(ranking []int32, items []string) string { return rankings.Spell(ranking, items) }
