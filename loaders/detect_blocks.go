package loaders

import "slices"

// numericRuns lists the stretches of neighbouring columns of small numbers or blanks.
func (d *detector) numericRuns(columns []int) (runs [][]int) {
	previous := -1
	for _, i := range columns {
		if filled, small := d.grid.small(i, float64(len(columns))); small*2 < filled || d.columns[i].isList() {
			previous = -1
			continue
		}
		if previous < 0 || d.columns[i].question != d.columns[previous].question {
			runs = append(runs, nil)
		}
		runs[len(runs)-1], previous = append(runs[len(runs)-1], i), i
	}
	return runs
}

// rankBlocks finds the longest part of a run that looks ranked, and then looks on
// either side of it.
func (d *detector) rankBlocks(run []int, alone bool) [][]int {
	if len(run) < 2 {
		return nil
	}
	grid := d.grid[:min(len(d.grid), 500)]
	if d.resampled {
		grid = d.grid
	}
	for _, w := range d.windows(run) {
		if block := run[w[0]:w[1]]; grid.pick(block).evidence(d.highFirst).looksRanked(len(block), alone && len(block) == len(run)) {
			return slices.Concat(d.rankBlocks(run[:w[0]], false), [][]int{d.withoutEmptyEdges(block)}, d.rankBlocks(run[w[1]:], false))
		}
	}
	return nil
}

// onlyDenseTiesFit accepts rows such as 1, 1, 2, unless they are rankings without
// ties beside other small numbers.
func (d *detector) onlyDenseTiesFit(run []int, blocks [][]int) bool {
	for _, block := range blocks {
		if e := d.grid.pick(block).evidence(d.highFirst); len(block) == len(run) || e.share(e.strict) >= 0.9 && (len(block) > 2 || e.rows > 20) {
			return false
		}
	}
	e := d.grid.pick(run).evidence(d.highFirst)
	return e.share(e.dense) >= 0.9 && e.share(e.varied) >= 0.5
}

// windows lists parts of a run, the longest first. A long run is cut only near its
// ends and where a series of headers starts or ends.
func (d *detector) windows(run []int) (windows [][2]int) {
	cuts := indexes(0, len(run)+1)
	if len(run) > 30 {
		cuts = slices.Concat(cuts[:4], cuts[len(cuts)-4:])
		for _, s := range d.allSeries(run) {
			if at := slices.Index(run, s.columns[0]); len(cuts) < 30 {
				cuts = append(cuts, at, at+len(s.columns))
			}
		}
		cuts = slices.Compact(slices.Sorted(slices.Values(cuts)))
	}
	for i, from := range cuts {
		for _, to := range cuts[i+1:] {
			if to-from > 1 {
				windows = append(windows, [2]int{from, to})
			}
		}
	}
	slices.SortStableFunc(windows, func(a, b [2]int) int { return (b[1] - b[0]) - (a[1] - a[0]) })
	return windows
}

// withoutEmptyEdges drops empty columns beside a block that is complete without
// them. Beside top-k rows, a named one is an item that no one ranked.
func (d *detector) withoutEmptyEdges(block []int) []int {
	isEmpty := func(i int) bool { filled, _ := d.grid.small(i, 0); return filled == 0 }
	trim := func(columns []int, drop func(int) bool) []int {
		for len(columns) > 2 && drop(columns[0]) {
			columns = columns[1:]
		}
		for len(columns) > 2 && drop(columns[len(columns)-1]) {
			columns = columns[:len(columns)-1]
		}
		return columns
	}
	inner := trim(block, isEmpty)
	if e := d.grid.pick(inner).evidence(d.highFirst); e.share(e.complete) >= 0.9 && d.columns[block[0]].question == "" {
		return inner
	}
	return trim(block, func(i int) bool { return isEmpty(i) && d.columns[i].unnamed })
}

// block is a candidate of ranks, and of an order too if the headers name no items.
func (d *detector) block(columns []int) candidate {
	c := candidate{columns: columns, shapes: []shape{shapeRanks}, numbers: d.grid.pick(columns)}
	s := d.seriesOf(columns)
	if e := c.numbers.evidence(d.highFirst); len(s.columns) == len(columns) && s.kind != headersAreItems && e.share(e.orders) >= 0.5 && !d.highFirst {
		c.shapes = append(c.shapes, shapeOrder)
	}
	return c
}

// checkEdges looks for complete rankings in a block that has ties only because of
// a column at its edge, such as a count of children.
func (d *detector) checkEdges(c candidate) candidate {
	e := c.numbers.evidence(d.highFirst)
	if len(c.columns) < 3 || e.strict == e.valid || e.valid < e.rows {
		return c
	}
	for _, part := range [][]int{c.columns[1:], c.columns[:len(c.columns)-1]} {
		if inner := d.grid.pick(part).evidence(d.highFirst); inner.complete == e.rows && e.rows >= 20 {
			return d.block(part)
		} else if inner.complete == e.rows && e.rows > 2 {
			c.doubt, c.rival = "the rows are complete rankings without one of these columns, and have ties with it", part
		}
	}
	return c
}
