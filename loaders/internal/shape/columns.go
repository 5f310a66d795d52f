package shape

import (
	"math"

	"krca/loaders/internal/cell"
	"krca/loaders/internal/layout"
)

// columnsForm reads a column of ranks or scores for each item.
func columnsForm(t *layout.Table, r Reading) *form {
	s := newScale(t, r, r.Columns)
	headers := make([]layout.Column, len(r.Columns))
	for j, i := range r.Columns {
		headers[j] = t.Columns[i]
	}
	return &form{
		items: t.ItemNames(r.Columns), about: s.noun() + ", a column per item", arguments: argumentsOf(r.Columns, false),
		newParser: func(columns []Cells, rows int) parser {
			p := &columnsParser{scale: s, headers: headers, columns: columns, numbers: make([]float64, len(columns))}
			if s.isPlain() && columns[0].kind != sampledText {
				p.quick = &quickRanks{columns: columns, rows: rows, ranks: make([]int32, quickRows*len(columns))}
			}
			return p
		},
	}
}

type columnsParser struct {
	scale   *scale
	headers []layout.Column
	columns []Cells
	quick   *quickRanks
	numbers []float64
}

func (p *columnsParser) parse(row int, ranking []int32) (bool, *Fault) {
	if p.quick != nil && p.quick.read(row, ranking) {
		return false, nil
	}
	for j := range p.columns {
		number, err := p.scale.read(&p.columns[j], row, p.headers[j].Codes)
		if err != nil {
			return false, &Fault{Column: p.headers[j].Name, Cause: err, Culprit: p.columns[j].Text(row)}
		}
		p.numbers[j] = number
	}
	if refused := p.scale.rank(ranking, p.numbers, 0); refused != nil {
		return false, rankFault(p.headers[refused.Item].Name, refused)
	}
	return false, nil
}

// quickRanks is the short way for rows of plain ranks and NULLs in DuckDB's vectors. It takes a few rows of one column
// at a time, since going along a row would miss the cache.
type quickRanks struct {
	columns []Cells
	rows    int
	ranks   []int32
	// failed has a bit for each of the rows in ranks that needs the long way.
	failed uint64
}

const quickRows = 64

// read must be called for the rows in order.
func (q *quickRanks) read(row int, ranking []int32) bool {
	at := row % quickRows
	if at == 0 {
		q.fill(row, min(quickRows, q.rows-row))
	}
	copy(ranking, q.ranks[at*len(q.columns):])
	return q.failed>>at&1 == 0
}

func (q *quickRanks) fill(from, rows int) {
	m := len(q.columns)
	q.failed = 0
	var copied [quickRows]int32
	for j := range q.columns {
		column := &q.columns[j]
		if column.kind == textVector {
			q.fillFromText(j, from, rows)
			continue
		}
		if column.kind != numberVector || !column.numbers.CopyRanks(copied[:rows], from, int32(m)) {
			q.failed = math.MaxUint64
			return
		}
		for at, rank := range copied[:rows] {
			q.ranks[at*m+j] = rank
		}
	}
}

func (q *quickRanks) fillFromText(j, from, rows int) {
	m, texts := len(q.columns), &q.columns[j].texts
	for at := range rows {
		var rank int32
		if texts.Valid(from + at) {
			rank = cell.SmallNumberIn(texts.Values[from+at].Start())
			if rank < 1 || int(rank) > m {
				q.failed |= 1 << at
			}
		}
		q.ranks[at*m+j] = rank
	}
}
