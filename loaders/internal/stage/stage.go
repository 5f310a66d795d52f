// Package stage reads all the rows of a source into a temporary table, in one parallel pass of DuckDB, and answers
// questions about them. Rows that need no second look can go straight into their final table: see direct.go.
package stage

import (
	"context"
	"embed"
	"errors"
	"fmt"
	"slices"

	"krca/internal/duck/database"
	"krca/internal/rankings"
	"krca/internal/text/sqlfile"
	"krca/loaders/internal/format"
	"krca/loaders/internal/layout"
	"krca/loaders/internal/shape"
)

//go:embed sql
var embedded embed.FS

var queries = sqlfile.In(embedded)

// A Source is a table with all its rows.
type Source struct {
	DB       *database.DB
	Table    *layout.Table
	Relation format.Relation
}

// A Stage is a source's rows, parsed. The rowid of its table is each row's number, which a parallel scan has no other
// way to keep.
type Stage struct {
	// Items are the entries of each ranking, and Others the columns that the rows carry along.
	Items  []string
	Others []int
	// Faults has what the refused rows have in common.
	Faults *shape.Faults
	Notes  []string

	source  Source
	reading shape.Reading
	name    string
	// usable and all are the SQL for the id and the other columns in their final types, which suit the usable rows and
	// every row.
	usable, all map[int]string
	// direct is set if the table is the final one, and so has only the usable rows and none of their kinds.
	direct *Census
}

// A kind sorts a row. The first four are those of package rankings.
type kind = int8

const (
	kindComplete = kind(rankings.Complete)
	kindPartial  = kind(rankings.Partial)
	kindTied     = kind(rankings.Tied)
	kindBlank    = kind(rankings.Blank)

	// A refused row has a cell that cannot be read, too many or too few cells, or a missing or repeated id.
	kindBadCell  = kindBlank + 1
	kindBadWidth = kindBlank + 2
	kindBadID    = kindBlank + 3

	// kindMask takes a kind out of a stored one, to which these may be added.
	kindMask    kind = 7
	flagRepeats kind = 8
	flagSkipped kind = 16
)

// The SQL tests for a row that ranks something and is not refused, and for one that is refused.
var (
	isUsable  = fmt.Sprintf("kind & %d < %d", kindMask, kindBlank)
	isRefused = fmt.Sprintf("kind & %d > %d", kindMask, kindBlank)
)

// Fill reads every row. It must not be called inside a transaction.
func Fill(ctx context.Context, source Source, plan *shape.Plan) (*Stage, error) {
	s := newStage(source, plan, fmt.Sprintf("temp.main.__krca_stage_%d", lastJob.Add(1)))
	rows := inputOf(source, plan)
	if plan.Reading.IsStacked() {
		var err error
		if rows, err = s.regroup(ctx, rows, plan.OwnArguments); err != nil {
			return nil, err
		}
	}
	if err := s.parse(ctx, rows, plan); err != nil {
		return nil, err
	}
	err := s.refuseBadIDs(ctx)
	if err == nil && plan.ItemsAreFound {
		err = s.dropItemsOfLostRows(ctx)
	}
	if err != nil {
		return nil, errors.Join(err, s.Close(ctx))
	}
	return s, nil
}

func newStage(source Source, plan *shape.Plan, table string) *Stage {
	return &Stage{
		Items: plan.Items, Others: otherColumns(source.Table, plan.Reading), Faults: &shape.Faults{},
		source: source, reading: plan.Reading, name: table,
	}
}

// otherColumns lists those that the reading does not use, less those that have neither a name nor a value.
func otherColumns(t *layout.Table, r shape.Reading) []int {
	isUsed := make([]bool, len(t.Columns))
	for _, i := range r.Columns {
		isUsed[i] = true
	}
	return t.Where(func(i int, c layout.Column) bool {
		isPadding := c.Unnamed && t.IsWhole && t.IsEmpty(i)
		return !isUsed[i] && i != r.ID && i != r.Weight && !isPadding
	})
}

// carried lists the id and the other columns.
func (s *Stage) carried() []int {
	if s.reading.ID == shape.None {
		return s.Others
	}
	return slices.Concat([]int{s.reading.ID}, s.Others)
}

// Close frees the rows.
func (s *Stage) Close(ctx context.Context) error {
	return s.source.DB.Exec(context.WithoutCancel(ctx), "DROP TABLE IF EXISTS "+s.name)
}
