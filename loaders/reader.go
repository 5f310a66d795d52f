package loaders

import (
	"errors"
	"fmt"
	"math"
	"strings"
	"sync"
	"sync/atomic"

	"krca/algo"
	"krca/internal/duck"
	"krca/internal/duck/database"
	"krca/internal/rankings"
	"krca/internal/text/quote"
)

// Cells are parsed by Go, inside DuckDB's parallel scan: the private SQL function
// __krca_read(job, cells...) hands each chunk to the job of that number.

var (
	jobs    sync.Map // number → func(duck.Chunk, duck.Vector) error
	lastJob atomic.Int64
)

// readRow is the result of __krca_read.
type readRow struct {
	Ranking []int32 `json:"ranking"`
	Weight  float64 `json:"weight"`
	Kind    int8    `json:"kind"`
	// Problem is the cause of a refusal, a line break, and the row as it came.
	Problem string `json:"problem"`
}

// The kinds of row. A kept ballot that repeats a name has kindRepeats added.
const (
	kindComplete = int8(rankings.Complete)
	kindPartial  = int8(rankings.Partial)
	kindTied     = int8(rankings.Tied)
	kindBlank    = int8(rankings.Blank)

	// A refused row has a cell that cannot be read, too many or too few cells, or a
	// missing or repeated id.
	kindBadCell  = kindBlank + 1
	kindBadWidth = kindBlank + 2
	kindBadID    = kindBlank + 3

	kindRepeats int8 = 8
)

func registerReader(db *database.DB) error {
	if db.Raw().Exec("SELECT __krca_read(0) WHERE false") == nil {
		return nil
	}
	return duck.Scalar{
		Name: "__krca_read", Params: []duck.Type{duck.TypeOf[int64]()}, Variadic: true, Returns: duck.TypeOf[readRow](),
		Run: func(in duck.Chunk, out duck.Vector) error {
			job, ok := jobs.Load(duck.Values[int64](in.Column(0))[0])
			if !ok {
				return errors.New("__krca_read is private to krca load")
			}
			return job.(func(duck.Chunk, duck.Vector) error)(in, out)
		},
	}.Register(db.Raw())
}

// withJob lends f the SQL that applies run to the cells.
func withJob(run func(duck.Chunk, duck.Vector) error, cells []string, f func(call string) error) error {
	number := lastJob.Add(1)
	jobs.Store(number, run)
	defer jobs.Delete(number)
	return f(fmt.Sprintf("__krca_read(%d, %s)", number, strings.Join(cells, ", ")))
}

// A cellColumn is an argument that holds text or numbers.
type cellColumn struct {
	isText  bool
	texts   duck.Texts
	numbers duck.Numbers
}

func newCellColumn(v duck.Vector) (c cellColumn) {
	if c.texts, c.isText = v.Texts(); !c.isText {
		c.numbers, _ = v.Numbers()
	}
	return c
}

// cellColumns views n arguments, from the first after the job's number.
func cellColumns(in duck.Chunk, n int) []cellColumn {
	columns := make([]cellColumn, n)
	for j := range columns {
		columns[j] = newCellColumn(in.Column(1 + j))
	}
	return columns
}

// value reads a cell with parse if it is text. A blank is NaN.
func (c *cellColumn) value(row int, parse func(string) (float64, error)) (float64, error) {
	switch {
	case c.isText:
		return parse(c.texts.View(row))
	case !c.numbers.Valid(row):
		return math.NaN(), nil
	}
	return c.numbers.Float(row), nil
}

func (c *cellColumn) text(row int) string {
	switch {
	case c.isText:
		return c.texts.View(row)
	case !c.numbers.Valid(row):
		return ""
	}
	return fmt.Sprint(c.numbers.Float(row))
}

func joinCells(columns []cellColumn, row int) string {
	texts := make([]string, len(columns))
	for j := range columns {
		texts[j] = columns[j].text(row)
	}
	return strings.Join(texts, ", ")
}

func inColumn(name string, cause error) error {
	return fmt.Errorf("column %s: %w", quote.Cell(name), cause)
}

// A rowParser reads the rows of one chunk.
type rowParser struct {
	// parse fills ranking, and reports whether a ballot repeated a name.
	parse func(row int, ranking []int32) (repeats bool, err error)
	// cells is the row as it came, for the table of rejects.
	cells func(row int) string
}

// A plan turns the cells of a reading into rankings.
type plan struct {
	items []string
	// cells is the SQL of the arguments that start needs.
	cells []string
	start func(in duck.Chunk) rowParser
	// about describes the shape.
	about    string
	warnings []string
}

// A weigher reads the weight, the last argument.
type weigher struct {
	name    string
	dialect dialect
}

func (w *weigher) read(column *cellColumn, row int) (float64, error) {
	weight, err := column.value(row, w.dialect.number)
	if err == nil && math.IsNaN(weight) {
		err = errors.New("the weight is missing")
	} else if err == nil && (weight < 0 || weight > algo.MaxWeight) {
		err = fmt.Errorf("the weight %v is not from 0 to %g", weight, algo.MaxWeight)
	}
	if err != nil {
		return 0, inColumn(w.name, err)
	}
	return weight, nil
}

// run is the job that reads rankings. Without a weigher every weight is 1.
func (p *plan) run(in duck.Chunk, out duck.Vector, w *weigher) error {
	m, parser := len(p.items), p.start(in)
	lists := duck.NewListWriter[int32](out.Field(0), in.Rows*m)
	weights, kinds := duck.Values[float64](out.Field(1)), duck.Values[int8](out.Field(2))
	problems := out.Field(3)
	noProblem := problems.Nulls()
	weightColumn := newCellColumn(in.Column(in.Columns() - 1))
	ranking, classifier := make([]int32, m), rankings.NewClassifier(m)
	for row := range in.Rows {
		repeats, err := parser.parse(row, ranking)
		weights[row] = 1
		if err == nil {
			kinds[row] = int8(classifier.Kind(ranking))
			if w != nil && kinds[row] != kindBlank {
				weights[row], err = w.read(&weightColumn, row)
			}
		}
		if err != nil {
			kinds[row] = kindBadCell
			lists.Set(row)
			problems.SetText(row, quote.Terminal(err.Error())+"\n"+parser.cells(row))
			continue
		}
		if repeats {
			kinds[row] |= kindRepeats
		}
		lists.PutRanks(row, ranking)
		noProblem.Set(row)
	}
	return nil
}
