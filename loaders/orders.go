package loaders

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"krca/algo"
	"krca/internal/duck"
	"krca/internal/text/quote"
)

// orderCells lists the entries of the rows of one chunk.
type orderCells struct {
	columns  []cellColumn
	splitter *splitter // nil for a column per place
	entries  []entry
}

func (c *orderCells) row(row int) (_ []entry, err error) {
	if c.entries = c.entries[:0]; c.splitter != nil {
		c.entries, err = c.splitter.split(c.entries, c.columns[0].text(row))
		return c.entries, err
	}
	for j := range c.columns {
		c.entries = append(c.entries, entry{text: c.columns[j].text(row)})
	}
	return c.entries, nil
}

// planOrders reads a column per place, or one column whose cells list the items.
func (l *load) planOrders(ctx context.Context, t *table, r reading) (*plan, error) {
	p := &plan{about: "an order, a column per place"}
	var s *splitter
	if len(r.columns) == 1 {
		s, p.about = new(newSplitter(t.cells(r.columns[0]))), "an order in each cell"
	}
	n := l.naming(t, r.columns)
	for _, i := range r.columns {
		p.cells = append(p.cells, t.asText(i))
	}
	if n.zeroIsNone = true; n.given == nil {
		var err error
		if n.given, err = numberedByPlaces(t, r, s, &n.dialect); err != nil {
			return nil, err
		}
	}
	counts, err := l.countSpellings(ctx, t, p.cells, func(in duck.Chunk, found func(string)) {
		cells := orderCells{columns: cellColumns(in, len(r.columns)), splitter: s}
		for row := range in.Rows {
			entries, _ := cells.row(row) // the second pass reports the fault
			for _, e := range entries {
				found(e.text)
			}
		}
	})
	if err != nil {
		return nil, err
	}
	v, err := newVocabulary(counts, n)
	if err != nil {
		return nil, err
	}
	p.items, p.warnings = v.items, v.warnings
	ballots := s == nil && !v.numbered || v.ballots
	p.start = func(in duck.Chunk) rowParser {
		cells := &orderCells{columns: cellColumns(in, len(r.columns)), splitter: s}
		return rowParser{func(row int, ranking []int32) (bool, error) {
			entries, err := cells.row(row)
			at, repeats := 0, false
			if err == nil {
				at, repeats, err = v.rank(ranking, entries, ballots)
			}
			if err != nil {
				err = inColumn(t.columns[r.columns[min(at, len(r.columns)-1)]].name, err)
			}
			return repeats, err
		}, func(row int) string { return joinCells(cells.columns, row) }}
	}
	return p, nil
}

func (l *load) naming(t *table, columns []int) naming {
	n := naming{given: l.Items, dialect: newDialect(&l.Options, t, nil)}
	if n.given == nil {
		n.given = l.Expect
	}
	for _, i := range columns {
		if !t.headerless {
			n.headers = append(n.headers, fold(t.columns[i].name))
		}
	}
	return n
}

// numberedByPlaces returns the items 1..m if most rows order just those, so that a
// stray 9 is a fault and not a new item. It refuses items numbered from 0, whose
// first would be read as no choice.
func numberedByPlaces(t *table, r reading, s *splitter, d *dialect) ([]string, error) {
	grid, m := make(numberGrid, len(t.sample)), len(r.columns)
	if s != nil {
		m = s.usualLength(t.cells(r.columns[0]))
	}
	zeroFirst := 0
	for at, row := range t.sample {
		var entries []entry
		for _, i := range r.columns {
			entries = append(entries, entry{text: row[i]})
		}
		if s != nil {
			entries, _ = s.split(nil, entries[0].text)
		}
		for _, e := range entries {
			v, ok := looseNumber(e.text)
			if !ok && !d.isBlank(e.text) {
				v = -1
			}
			grid[at] = append(grid[at], v)
		}
		if zero := slices.Index(grid[at], 0); zero >= 0 && zero < len(entries)-1 && !slices.Contains(grid[at][zero+1:], 0) && clean(entries[zero].text) != "" && grid[at][zero+1] > 0 {
			zeroFirst++
		}
	}
	if zeroFirst*3 > len(t.sample) && !slices.Contains(d.blanks, "0") {
		return nil, errors.New("0 often stands before other item numbers, so it may be an item or no choice; list the items (--items 0,1,2,...) or add --blank 0")
	}
	grid = slices.DeleteFunc(grid, func(row []float64) bool { return len(row) != m })
	if e := grid.evidence(false); e.complete*2 > len(t.sample) {
		return numberedItems(m), nil
	}
	return nil, nil
}

// rank turns an order into a ranking. Gaps close up. On a ballot a repeated name
// counts at its first place; elsewhere it is a fault, returned with its index.
func (v *vocabulary) rank(ranking []int32, entries []entry, ballots bool) (at int, repeats bool, err error) {
	clear(ranking)
	var placed, rank int32
	for at, e := range entries {
		j, err := v.lookUp(e.text)
		switch {
		case err != nil:
			return at, false, err
		case j == noChoice:
		case ranking[j] != algo.Unranked && ballots:
			repeats = true
		case ranking[j] != algo.Unranked && v.numbered:
			return at, false, fmt.Errorf("item %s comes twice (if the numbers are ranks with ties, use --ranks)", quote.Short(v.items[j], 60))
		case ranking[j] != algo.Unranked:
			return at, false, fmt.Errorf("%s comes twice", quote.Cell(v.items[j]))
		default:
			if placed++; !e.tied || rank == 0 {
				rank = placed
			}
			ranking[j] = rank
		}
	}
	return 0, repeats, nil
}
