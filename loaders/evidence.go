package loaders

import (
	"math"
	"slices"

	"krca/internal/rankings"
)

// A numberGrid is a sample read as ranks: NaN for a blank, −1 for anything else
// that is no number from 0 up.
type numberGrid [][]float64

func (d *dialect) cellAsNumber(cell string) float64 {
	if n := smallNumber(cell); n > 0 && d.blanks == nil {
		return float64(n)
	}
	if v, err := d.rank(cell); err == nil && !(v < 0) {
		return v
	}
	return -1
}

// newNumberGrid stops parsing a column once it is clearly text.
func newNumberGrid(sample [][]string, d *dialect) numberGrid {
	grid, lead := make(numberGrid, len(sample)), make([]int, len(sample[0]))
	for r, row := range sample {
		grid[r] = make([]float64, len(row))
		for i, cell := range row {
			if lead[i] < -20 && cell != "" {
				grid[r][i] = -1
			} else if grid[r][i] = d.cellAsNumber(cell); grid[r][i] < 0 {
				lead[i]--
			} else if grid[r][i] >= 0 {
				lead[i]++
			}
		}
	}
	return grid
}

// pick returns some of the grid's columns.
func (g numberGrid) pick(columns []int) numberGrid {
	picked := make(numberGrid, len(g))
	for r, row := range g {
		picked[r] = make([]float64, len(columns))
		for at, i := range columns {
			picked[r][at] = row[i]
		}
	}
	return picked
}

// small counts a column's cells that are not blank, and those that could be ranks up to limit.
func (g numberGrid) small(i int, limit float64) (filled, small int) {
	for _, row := range g {
		if v := row[i]; !math.IsNaN(v) {
			if filled++; v >= 0 && v <= limit && 2*v == math.Trunc(2*v) {
				small++
			}
		}
	}
	return filled, small
}

// evidence counts the rows of a sample by what they could be.
type evidence struct {
	rows     int // not blank
	valid    int // ranks, each in 1..m
	dense    int // and without gaps once ties count as one: 1, 1, 2
	standard int // or with the gaps that ties leave: 1, 1, 3 or 1.5, 1.5, 3
	strict   int // without ties or gaps
	complete int // and without blanks
	varied   int // valid, with at least two different ranks
	orders   int // item numbers: none twice, and none after a blank or a 0
}

func (g numberGrid) evidence(highFirst bool) (e evidence) {
	var sorted []float64
	for _, row := range g {
		sorted = slices.DeleteFunc(append(sorted[:0], row...), math.IsNaN)
		if len(sorted) == 0 {
			continue
		}
		e.rows++
		slices.Sort(sorted)
		if isOrder(row, sorted) {
			e.orders++
		}
		if !rankings.InRange(sorted[0], len(row)) || !rankings.InRange(sorted[len(sorted)-1], len(row)) {
			continue
		}
		if top := sorted[len(sorted)-1]; highFirst {
			slices.Reverse(sorted)
			for i := range sorted {
				sorted[i] = top + 1 - sorted[i]
			}
		}
		e.addRanks(sorted, len(row))
	}
	return e
}

func isOrder(row, sorted []float64) bool {
	for i, v := range sorted {
		if v < 0 || v != math.Trunc(v) || i > 0 && v > 0 && v == sorted[i-1] {
			return false
		}
	}
	end := slices.IndexFunc(row, func(v float64) bool { return !(v > 0) })
	return end < 0 || !slices.ContainsFunc(row[end:], func(v float64) bool { return v > 0 })
}

func (e *evidence) addRanks(sorted []float64, m int) {
	dense, standard, groups := true, true, 0
	for from, to := 0, 0; from < len(sorted); from = to {
		for to < len(sorted) && sorted[to] == sorted[from] {
			to++
		}
		groups++
		dense = dense && sorted[from] == float64(groups)
		standard = standard && (sorted[from] == float64(from+1) || sorted[from] == float64(from+1+to)/2)
	}
	count := func(n *int, yes bool) {
		if yes {
			*n++
		}
	}
	e.valid++
	count(&e.dense, dense || standard)
	count(&e.standard, standard)
	count(&e.strict, dense && groups == len(sorted))
	count(&e.complete, dense && groups == m)
	count(&e.varied, groups > 1)
}

func (e evidence) share(n int) float64 { return float64(n) / float64(max(e.rows, 1)) }

// looksRanked tells rankings from rating scales, tick boxes and coded answers,
// which are small numbers too. Some bad rows must not hide a block: they deserve
// their own message. Alone says that no other column is in question.
func (e evidence) looksRanked(m int, alone bool) bool {
	switch {
	case e.varied == 0:
		return false
	case m == 2 && !alone:
		return e.share(e.strict) >= 0.9
	}
	return e.share(e.strict) >= 0.5 || e.share(e.standard) >= 0.9 && e.share(e.varied) >= 0.5 || alone && e.rows < 20 && e.share(e.standard) >= 0.5
}
