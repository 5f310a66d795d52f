package stage

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"sync"
	"sync/atomic"

	"krca/internal/duck"
	"krca/internal/duck/database"
	"krca/loaders/internal/layout"
	"krca/loaders/internal/shape"
)

// Cells are parsed by Go, inside DuckDB's parallel scan: the private SQL function __krca_read(job, cells...) hands
// each chunk to the job of that number.

type job func(in duck.Chunk, out duck.Vector) error

var (
	jobs    sync.Map // of jobs by their numbers
	lastJob atomic.Int64
)

// result is what __krca_read gives for a row.
type result struct {
	Packed duck.Blob `json:"packed"`
	Weight float64   `json:"weight"`
	Kind   kind      `json:"kind"`
	// Problem is the cause of a refusal, a line break, and the row's cells as they came.
	Problem string `json:"problem"`
}

// The indexes of the fields of a result.
const (
	packedField = iota
	weightField
	kindField
	problemField
	resultFields
)

func register(db *database.DB) error {
	if isRegistered := db.Raw().Exec("SELECT __krca_read(0) WHERE false") == nil; isRegistered {
		return nil
	}
	read := duck.Scalar{
		Name: "__krca_read", Params: []duck.Type{duck.TypeOf[int64]()}, Variadic: true, Returns: duck.TypeOf[result](),
		HasEffects: true,
		Run: func(in duck.Chunk, out duck.Vector) error {
			run, ok := jobs.Load(duck.Values[int64](in.Column(0))[0])
			if !ok {
				return errors.New("__krca_read is private to krca load")
			}
			return run.(job)(in, out)
		},
	}
	return errors.Join(read.Register(db.Raw()), packFunction.Register(db.Raw()), unpackFunction.Register(db.Raw()))
}

// withJob lends f the SQL that applies a job to some arguments.
func withJob(db *database.DB, run job, arguments []string, f func(call string) error) error {
	if err := register(db); err != nil {
		return err
	}
	number := lastJob.Add(1)
	jobs.Store(number, run)
	defer jobs.Delete(number)
	return f(fmt.Sprintf("__krca_read(%d, %s)", number, strings.Join(arguments, ", ")))
}

// batchOf views the first arguments after the job's number.
func batchOf(in duck.Chunk, arguments int) shape.Batch {
	batch := shape.Batch{Rows: in.Rows, Columns: make([]shape.Cells, arguments)}
	for at := range batch.Columns {
		batch.Columns[at] = shape.CellsOf(in.Column(1 + at))
	}
	return batch
}

func sqlOf(t *layout.Table, argument shape.Argument) string {
	if argument.AsText {
		return t.Columns[argument.Column].AsText(argument.Column)
	}
	return t.Columns[argument.Column].AsValue(argument.Column)
}

// Scan returns a scan of all the rows of a source, for finding their items.
func (s Source) Scan(ctx context.Context) shape.Scan {
	return func(arguments []shape.Argument, each func(shape.Batch) error) error {
		var cells []string
		for _, argument := range arguments {
			cells = append(cells, sqlOf(s.Table, argument))
		}
		run := func(in duck.Chunk, out duck.Vector) error {
			for field := range resultFields {
				nulls := out.Field(field).Nulls()
				for row := range in.Rows {
					nulls.Set(row)
				}
			}
			return each(batchOf(in, len(arguments)))
		}
		return withJob(s.DB, run, cells, func(call string) error {
			return s.DB.Exec(ctx, "SELECT count("+call+".kind) FROM ("+s.Relation.Query+")", s.Relation.Args()...)
		})
	}
}
