package loaders

import (
	"fmt"
	"slices"
)

// places judges a series of headers as the places of an order.
func (d *detector) places(s series) (candidate, bool) {
	c := candidate{columns: s.inOrder(), shapes: []shape{shapeOrder}}
	filled, numbers := 0, 0
	for _, i := range s.columns {
		f, n := d.grid.small(i, 1e18)
		filled, numbers = filled+f, numbers+n
	}
	switch {
	case s.kind == headersAreItems || filled == 0:
		return c, false
	case numbers*2 <= filled:
		return c, d.sharesNames(s.columns, s.kind == headersArePlaces)
	case s.kind == headersSayNothing:
		return c, false // numericRuns finds where such a block ends
	}
	c.numbers = d.grid.pick(c.columns)
	e := c.numbers.evidence(d.highFirst)
	if e.share(e.valid) >= 0.5 && e.share(e.dense) >= 0.25 || e.share(e.orders) < 0.5 {
		c.shapes = []shape{shapeRanks, shapeOrder}
	}
	return c, e.share(e.valid) >= 0.5 || e.share(e.orders) >= 0.5
}

// sharesNames says whether text columns draw on one pool of names. Unless their
// headers say that they are places, rows must not repeat a name, as ratings do.
func (d *detector) sharesNames(columns []int, arePlaces bool) bool {
	home, shared, rows, repeating := map[string]int{}, 0, 0, 0
	for _, row := range d.sample {
		seen, repeats := map[string]bool{}, false
		for _, i := range columns {
			name := fold(row[i])
			if isBlank(name) || isNoChoice(name) {
				continue
			}
			if first, ok := home[name]; !ok {
				home[name] = i
			} else if first != i {
				shared++
			}
			repeats, seen[name] = repeats || seen[name], true
		}
		if len(seen) > 0 {
			rows++
		}
		if repeats {
			repeating++
		}
	}
	return arePlaces && (shared > 0 || rows < 10) || shared >= max(rows/2, 1) && repeating*10 <= rows
}

// checkPlaces doubts places that do not count up from the first.
func (d *detector) checkPlaces(c candidate, s series) candidate {
	if first := slices.Min(s.numbers); s.kind == headersArePlaces && len(c.shapes) == 1 && first > 1 {
		c.doubt, c.rival = fmt.Sprintf("the places start at %d", first), indexes(max(0, c.columns[0]-first+1), slices.Max(c.columns)+1)
	}
	return c
}

// checkNames doubts an order if other columns hold the names that its rows lack, as
// a place under a header of other wording does.
func (d *detector) checkNames(c *candidate, others []int) {
	if c.shapes[0] != shapeOrder || len(c.columns) < 2 {
		return
	}
	pool := map[string]bool{}
	for _, i := range c.columns {
		for _, cell := range d.cells(i) {
			pool[fold(cell)] = true
		}
	}
	all := slices.Clone(c.columns)
	for _, i := range others {
		filled, known, repeated := 0, 0, 0
		for _, row := range d.sample {
			if name := fold(row[i]); !isBlank(name) && !isNoChoice(name) {
				if _, isNumber := looseNumber(name); pool[name] && !isNumber {
					known++
				}
				if filled++; slices.ContainsFunc(c.columns, func(j int) bool { return fold(row[j]) == name }) {
					repeated++
				}
			}
		}
		if known*2 > filled && repeated*4 < filled {
			all = append(all, i)
		}
	}
	if len(all) > len(c.columns) {
		c.doubt, c.rival = "other columns hold the same names", slices.Sorted(slices.Values(all))
	}
}
