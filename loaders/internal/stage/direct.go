package stage

import (
	"context"
	"errors"
	"maps"
	"sync"

	"krca/internal/duck"
	"krca/internal/text/quote"
	"krca/internal/text/sqlfile"
	"krca/loaders/internal/layout"
	"krca/loaders/internal/shape"
)

// A large source is mostly like its first rows: none is refused, and no column changes its type. FillDirect assumes
// that. It writes the rows once, in their final form, where a temporary table would hold them all uncompressed.

// ErrIrregular says that some row is unlike the first ones, so that the rows need Fill.
var ErrIrregular = errors.New("the rows are not all like the first ones")

// MayFillDirect says whether FillDirect can read the table, and is likely to succeed.
func MayFillDirect(t *layout.Table, r shape.Reading) bool {
	// Among more columns than this, one nearly always changes its type.
	const mostOthers = 100
	// Without ids, only a table's rowid can number the rows.
	isRowPerID := r.ID != shape.None && !r.IsStacked() && !r.HasTasks()
	return !t.IsWhole && isRowPerID && r.SkipRows == nil && len(otherColumns(t, r)) <= mostOthers
}

// FillDirect makes a table of the usable rows as Rows gives them. It must be called inside a transaction,
// which must be rolled back if it fails.
func FillDirect(ctx context.Context, source Source, plan *shape.Plan, table string) (*Stage, error) {
	s, rows := newStage(source, plan, quote.Name(table)), inputOf(source, plan)
	p, arguments := s.newParser(rows, plan)
	w := &watcher{parser: p, expected: s.typesOfSample()}
	s.usable, _ = s.castsOf(w.expected)
	err := withJob(source.DB, w.run, arguments, func(call string) error {
		parsed := sqlfile.Fill(queries, "direct.sql", struct{ Call, Rows, Carried, IsUsable string }{
			call, rows.query, s.carriedNames(), isUsable,
		})
		return source.DB.Exec(ctx, "CREATE OR REPLACE TABLE "+s.name+" AS "+s.selectRows(parsed), source.Relation.Args()...)
	})
	if w.sawIrregular {
		return nil, ErrIrregular
	}
	if err != nil {
		return nil, err
	}
	// The sample's blank rows may have ruled out a type that suits the usable ones.
	if found, _ := s.castsOf(&p.types); !maps.Equal(found, s.usable) {
		return nil, ErrIrregular
	}
	s.direct = new(censusOf(w.counts[:]))
	hasBadIDs, err := s.hasBadIDs(ctx)
	if hasBadIDs {
		return nil, ErrIrregular
	}
	return s, err
}

// typesOfSample is what the sample shows of the carried columns, if they are text.
func (s *Stage) typesOfSample() *typeFinder {
	types := &typeFinder{}
	if !s.source.Table.Source.IsText {
		return types
	}
	for at, i := range s.carried() {
		types.add(i == s.reading.ID)
		for _, row := range s.source.Table.Sample {
			if column := &types.columns[at]; row[i] != "" {
				column.usable.add(row[i], column.isID)
			}
		}
	}
	return types
}

// A watcher is a job that counts the rows which a parser reads, and stops the scan at the first irregular chunk.
type watcher struct {
	parser   *parser
	expected *typeFinder

	mutex sync.Mutex
	// counts has a place for each kind, with or without flags.
	counts       [2 * flagSkipped]kindCount
	sawIrregular bool
}

func (w *watcher) run(in duck.Chunk, out duck.Vector) error {
	if err := w.parser.run(in, out); err != nil {
		return err
	}
	weights := duck.Values[float64](out.Field(weightField))
	w.mutex.Lock()
	defer w.mutex.Unlock()
	for row, k := range duck.Values[kind](out.Field(kindField)) {
		count := &w.counts[k]
		count.Kind, count.Rows, count.Weight = k, count.Rows+1, count.Weight+weights[row]
	}
	census := censusOf(w.counts[:])
	if census.Refused > 0 || census.Skipped > 0 || w.parser.types.contradicts(w.expected) {
		w.sawIrregular = true
		return ErrIrregular
	}
	return nil
}
