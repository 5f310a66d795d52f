package loaders

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"krca/internal/duck"
	"krca/internal/rankings"
	"krca/internal/text/quote"
)

// A valueReader turns a number for each item, a rank or a score, into a ranking.
type valueReader struct {
	dialect   dialect
	scores    bool
	highFirst bool
}

func (l *load) newValueReader(t *table, r reading) *valueReader {
	return &valueReader{newDialect(&l.Options, t, r.columns), r.shape == shapeScores, l.RankDirection == "high"}
}

// plain says that cells of small whole numbers are the ranking as they stand.
func (v *valueReader) plain() bool { return !v.scores && !v.highFirst && v.dialect.blanks == nil }

func (v *valueReader) parse(cell string) (float64, error) {
	if v.scores {
		return v.dialect.number(cell)
	}
	return v.dialect.rank(cell)
}

// explainRank is the cause of a refused rank, with the remedy if it may be a code for no answer.
func explainRank(fault *rankings.RankError) error {
	switch {
	case !fault.OutOfRange():
		return fmt.Errorf("%s (for any numbers, use --scores)", fault.Cause())
	case fault.Rank == 0:
		return fmt.Errorf("%s (if 0 means unranked, add --blank 0; ranks that count from 0 need 1 added)", fault.Cause())
	case slices.Contains([]float64{-1, -9, -99, 97, 98, 99, 999}, fault.Rank):
		return fmt.Errorf("%s (if it means unranked, add --blank=%v)", fault.Cause(), fault.Rank)
	}
	return errors.New(fault.Cause())
}

// unlessBlank is NaN for a number that --blank names, and otherwise that number.
func (v *valueReader) unlessBlank(value float64) float64 {
	if v.dialect.blanks != nil && slices.Contains(v.dialect.blanks, fmt.Sprint(value)) {
		return math.NaN()
	}
	return value
}

// toRanking returns the index of a value that it refuses, with the cause. Ranks may pass
// the number of items by sparePlaces.
func (v *valueReader) toRanking(ranking []int32, values []float64, sparePlaces int) (int, error) {
	for j, value := range values {
		values[j] = v.unlessBlank(value)
	}
	if v.scores {
		copy(ranking, rankings.FromScores(values))
		return 0, nil
	}
	scale := rankings.Scale{HighFirst: v.highFirst, SparePlaces: sparePlaces}
	if fault := rankings.FromNumbers(ranking, values, scale); fault != nil {
		return fault.Item, explainRank(fault)
	}
	return 0, nil
}

func (v *valueReader) noun() string {
	switch {
	case v.scores:
		return "scores (higher is better)"
	case v.highFirst:
		return HighRanks
	}
	return LowRanks
}

// LowRanks and HighRanks are the words for ranks in a Dataset's Reading. Programs should use
// its ReadAs.
const LowRanks, HighRanks = "ranks (1 is the favourite)", "ranks (the highest is the favourite)"

// highIsBest matches "1 (worst)", "5 - Most important" and "(3 = best)".
var highIsBest = regexp.MustCompile(`(^|\D)1 ?[-–:=(] ?(the )?(worst|least|lowest)|(^|\D)([2-9]|[1-9]\d) ?[-–:=(] ?(the )?(best|highest|most (important|preferred|liked))`)

// checkDirection refuses ranks whose cells or headers say that they run the other way.
func (l *load) checkDirection(t *table, r reading) error {
	for _, i := range r.columns[:min(len(r.columns), 50)] {
		c, cells := t.columns[i], t.cells(i)
		for _, text := range append([]string{c.name, c.label}, cells[:min(len(cells), 50)]...) {
			if r.shape == shapeRanks && l.RankDirection == "" && highIsBest.MatchString(strings.ToLower(text)) {
				return fmt.Errorf("column %s: %s says that the highest rank is the favourite; add --rank-direction high, or low if it is not", quote.Cell(c.name), quote.Cell(text))
			}
		}
	}
	return nil
}

// planColumns reads a column per item.
func (l *load) planColumns(t *table, r reading) *plan {
	v, m := l.newValueReader(t, r), len(r.columns)
	p := &plan{items: t.itemNames(r.columns), about: v.noun() + ", a column per item"}
	for _, i := range r.columns {
		p.cells = append(p.cells, t.asCell(i))
	}
	p.start = func(in duck.Chunk) rowParser {
		columns, values := cellColumns(in, m), make([]float64, m)
		quick := quickRanks{columns: columns, rows: in.Rows}
		parse := func(row int, ranking []int32) (bool, error) {
			if v.plain() && quick.read(row, ranking) {
				return false, nil
			}
			for j := range columns {
				var err error
				if values[j], err = columns[j].value(row, v.parse); err != nil {
					return false, inColumn(t.columns[r.columns[j]].name, err)
				}
			}
			if j, err := v.toRanking(ranking, values, 0); err != nil {
				return false, inColumn(t.columns[r.columns[j]].name, err)
			}
			return false, nil
		}
		return rowParser{parse, func(row int) string { return joinCells(columns, row) }}
	}
	return p
}

// quickRanks is the short way for rows of plain ranks and NULLs. It takes a few
// rows of one column at a time, since going along a row would miss the cache.
type quickRanks struct {
	columns []cellColumn
	rows    int
	ranks   []int32
	failed  uint64 // a bit for each row of the batch
}

const quickBatch = 64

// read must be called for the rows in order.
func (q *quickRanks) read(row int, ranking []int32) bool {
	m := len(q.columns)
	if row%quickBatch == 0 {
		q.fill(row, min(quickBatch, q.rows-row))
	}
	copy(ranking, q.ranks[row%quickBatch*m:])
	return q.failed>>(row%quickBatch)&1 == 0
}

func (q *quickRanks) fill(from, n int) {
	m := len(q.columns)
	if q.failed = 0; q.ranks == nil {
		q.ranks = make([]int32, quickBatch*m)
	}
	var batch [quickBatch]int32
	for j := range q.columns {
		c := &q.columns[j]
		if !c.isText {
			if !c.numbers.CopyRanks(batch[:n], from, int32(m)) {
				q.failed = math.MaxUint64
				return
			}
			for r, rank := range batch[:n] {
				q.ranks[r*m+j] = rank
			}
			continue
		}
		for r := range n {
			var rank int32
			if c.texts.Valid(from + r) {
				if rank = smallNumber(c.texts.Values[from+r].View()); uint32(rank-1) >= uint32(m) {
					q.failed |= 1 << r
				}
			}
			q.ranks[r*m+j] = rank
		}
	}
}

// planList reads one column that holds a list with a number for each item.
func (l *load) planList(t *table, r reading) (*plan, error) {
	i, v := r.columns[0], l.newValueReader(t, reading{shape: r.shape})
	name, s := t.columns[i].name, newSplitter(t.cells(i))
	m := s.usualLength(t.cells(i))
	p := &plan{items: numberedItems(m), cells: []string{t.asCell(i)}, about: v.noun() + ", a list in each cell"}
	if t.reading != nil {
		p.about = "PrefLib orderings"
	}
	if name == "ranking" && len(t.items) == m {
		p.items = distinctNames(t.items, nil, " (%d)")
	}
	if m < 2 {
		return nil, fmt.Errorf("column %s holds no lists; %s needs a column for each item, or one whose cells are like [2, 3, 1]", quote.Cell(name), r.flag())
	}
	p.start = func(in duck.Chunk) rowParser {
		list := &listCells{reader: v, splitter: s, values: make([]float64, m)}
		if list.lists, list.typed = in.Column(1).Lists(); list.typed {
			list.numbers, _ = list.lists.Elements.Numbers()
		} else {
			list.column = newCellColumn(in.Column(1))
		}
		return rowParser{func(row int, ranking []int32) (bool, error) {
			if err := list.parse(row, ranking, p.items); err != nil {
				return false, inColumn(name, err)
			}
			return false, nil
		}, list.text}
	}
	return p, nil
}

// listCells reads the lists of one chunk, typed or as text.
type listCells struct {
	reader   *valueReader
	splitter splitter
	typed    bool
	lists    duck.Lists
	numbers  duck.Numbers
	column   cellColumn
	entries  []entry
	values   []float64
}

func (c *listCells) element(at int) float64 {
	if !c.numbers.Valid(at) {
		return math.NaN()
	}
	return c.numbers.Float(at)
}

func (c *listCells) parse(row int, ranking []int32, items []string) (err error) {
	from, to := 0, 0
	if c.typed && c.lists.Valid(row) {
		from, to = c.lists.Span(row)
	} else if !c.typed && !c.reader.dialect.isBlank(c.column.text(row)) {
		if c.entries, err = c.splitter.split(c.entries[:0], c.column.text(row)); err != nil {
			return err
		}
		if to = len(c.entries); to == 1 && c.entries[0].text == "" {
			to = 0
		} else if to == len(ranking)-1 && strings.HasSuffix(clean(c.column.text(row)), c.splitter.separator) {
			c.entries, to = append(c.entries, entry{}), to+1 // the last item is unranked
		}
	}
	switch {
	case to == from:
		clear(ranking)
		return nil
	case to-from != len(ranking):
		return fmt.Errorf("the list has %d entries, and the others %d; an unranked item needs a NULL", to-from, len(ranking))
	case c.typed && c.reader.plain() && c.numbers.CopyRanks(ranking, from, int32(len(ranking))):
		return nil
	}
	for j := range c.values {
		if c.typed {
			c.values[j] = c.element(from + j)
		} else if n := smallNumber(c.entries[j].text); n > 0 {
			c.values[j] = float64(n)
		} else if c.values[j], err = c.reader.parse(c.entries[j].text); err != nil {
			return fmt.Errorf("item %s: %w", quote.Short(items[j], 60), err)
		}
	}
	if j, err := c.reader.toRanking(ranking, c.values, 0); err != nil {
		return fmt.Errorf("item %s: %w", quote.Short(items[j], 60), err)
	}
	return nil
}

func (c *listCells) text(row int) string {
	if !c.typed {
		return c.column.text(row)
	}
	var texts []string
	for at, to := c.lists.Span(row); at < to; at++ {
		texts = append(texts, strings.Replace(fmt.Sprint(c.element(at)), "NaN", "NULL", 1))
	}
	return "[" + strings.Join(texts, ", ") + "]"
}
