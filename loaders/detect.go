package loaders

import (
	"regexp"
	"slices"
	"strings"
)

// shape is how a ranking is written down. Its value is the flag that asks for it.
type shape string

const (
	shapeRanks  shape = "ranks"
	shapeOrder  shape = "order"
	shapeScores shape = "scores"
	shapeLong   shape = "long"
)

// A reading is a shape and the columns that have it.
type reading struct {
	shape   shape
	columns []int
}

func (r reading) flag() string { return "--" + string(r.shape) + " " + positions(r.columns) }

// A candidate is columns that seem to hold rankings, with the shapes that fit.
type candidate struct {
	columns []int
	shapes  []shape
	numbers numberGrid // the sample, where both ranks and an order fit
}

// A detector looks for rankings in a table's sample.
type detector struct {
	*table
	dialect   dialect
	grid      numberGrid
	highFirst bool
	free      []int // the columns that no flag has taken
}

func newDetector(t *table, o *Options, taken []int) *detector {
	d := &detector{table: t, dialect: newDialect(o, t, nil), highFirst: o.RankDirection == "high"}
	d.grid = newNumberGrid(t.sample, &d.dialect)
	d.free = t.where(func(i int, c column) bool { return !c.freeText && !slices.Contains(taken, i) })
	return d
}

func (d *detector) candidates() []candidate {
	if long := d.longRows(); long != nil {
		return []candidate{{columns: long, shapes: []shape{shapeLong}}}
	}
	var all []candidate
	rest := slices.Clone(d.free)
	claim := func(c candidate) {
		all = append(all, c)
		rest = slices.DeleteFunc(rest, func(i int) bool { return slices.Contains(c.columns, i) })
	}
	for _, s := range d.allSeries(d.free) {
		if c, ok := d.places(s); ok {
			claim(c)
		}
	}
	for _, run := range d.numericRuns(rest) {
		alone := len(run) == len(d.free)
		blocks := d.rankBlocks(run, alone)
		if alone && d.onlyDenseTiesFit(run, blocks) {
			blocks = [][]int{run}
		}
		for _, block := range blocks {
			claim(d.block(block))
		}
	}
	for _, i := range slices.Clone(rest) {
		if c, ok := d.listColumn(i); ok && fold(d.columns[i].name) == "ranking" && d.columns[i].isList() {
			return []candidate{c} // a dataset, whatever other columns it carries
		} else if ok {
			claim(c)
		}
	}
	slices.SortStableFunc(all, func(a, b candidate) int { return a.columns[0] - b.columns[0] })
	return all
}

var (
	idHeader   = regexp.MustCompile(`(^|[^a-z])id$|^(respondent|voter|user|person|judge|participant|subject|ballot|customer)`)
	itemHeader = regexp.MustCompile(`^(item|option|alternative|candidate|product|choice|genre|brand)([ _]?(name|id))?$`)
	rankHeader = regexp.MustCompile(`^(rank|ranking|position|place)$`)
)

// longRows finds an id that repeats, an item and a rank, by their headers.
func (d *detector) longRows() []int {
	matching := func(pattern *regexp.Regexp) []int {
		return d.where(func(_ int, c column) bool {
			return pattern.MatchString(fold(c.name)) && (pattern == itemHeader || !itemHeader.MatchString(fold(c.name)))
		})
	}
	ids, items, ranks := matching(idHeader), matching(itemHeader), matching(rankHeader)
	if len(ids) != 1 || len(items) != 1 || len(ranks) != 1 {
		return nil
	}
	if filled, small := d.grid.small(ranks[0], maxColumns); small*2 <= filled {
		return nil
	}
	return []int{ids[0], items[0], ranks[0]}
}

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
	inner, named := block, block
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
	inner = trim(inner, isEmpty)
	if e := d.grid.pick(inner).evidence(d.highFirst); e.share(e.complete) >= 0.9 && d.columns[block[0]].question == "" {
		return inner
	}
	return trim(named, func(i int) bool { return isEmpty(i) && strings.HasPrefix(d.columns[i].name, "column_") })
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

// listColumn judges a column as one that holds a whole ranking in each cell.
func (d *detector) listColumn(i int) (candidate, bool) {
	c, cells := candidate{columns: []int{i}}, d.cells(i)
	if filled, numbers := d.grid.small(i, 1e18); len(cells) == 0 || numbers == filled {
		return c, false
	}
	s, allNumbers := newSplitter(cells), 0
	var lists [][]entry
	for _, cell := range cells[:min(len(cells), 500)] {
		entries, _ := s.split(nil, cell)
		row := make([]float64, len(entries))
		for at, e := range entries {
			row[at] = d.dialect.cellAsNumber(e.text)
		}
		if lists, c.numbers = append(lists, entries), append(c.numbers, row); !slices.Contains(row, -1) {
			allNumbers++
		}
	}
	name := fold(d.columns[i].name)
	marked := d.columns[i].isList() || strings.HasPrefix(clean(cells[0]), "[") || len(d.free) == 1
	if allNumbers*2 < len(lists) {
		c.shapes = []shape{shapeOrder}
		return c, looksOrdered(lists, s.separator == " ", marked)
	}
	e := c.numbers.evidence(d.highFirst)
	length := s.usualLength(cells)
	saysRanks, saysOrder := strings.Contains(name, "rank") && !strings.Contains(name, "order"), strings.Contains(name, "order") && !strings.Contains(name, "rank")
	if s.separator == ">" {
		saysRanks, saysOrder = false, true
	}
	ranksFit := length > 1 && (e.looksRanked(length, marked) || saysRanks && marked && e.valid > 0)
	orderFits := e.share(e.orders) >= 0.5 && looksOrdered(lists, s.separator == " ", marked)
	if ranksFit && !(saysOrder && orderFits) {
		c.shapes = append(c.shapes, shapeRanks)
	}
	if orderFits && !(saysRanks && ranksFit) {
		c.shapes = append(c.shapes, shapeOrder)
	}
	return c, c.shapes != nil
}

// looksOrdered tells orders from free text, whose words rarely come again, and from
// ticked boxes, which always come in the same order.
func looksOrdered(lists [][]entry, bySpaces, marked bool) bool {
	pool, follows := map[string]bool{}, map[[2]string]bool{}
	entries, longest, several, reversed := 0, 0, 0, false
	for _, list := range lists {
		list = slices.DeleteFunc(slices.Clone(list), func(e entry) bool { return e.text == "" })
		names := make([]string, len(list))
		for at, e := range list {
			names[at] = strings.ToLower(e.text)
			pool[names[at]] = true
			for _, earlier := range names[max(0, at-8):at] {
				reversed = reversed || earlier != names[at] && follows[[2]string{names[at], earlier}]
				follows[[2]string{earlier, names[at]}] = true
			}
		}
		if entries, longest = entries+len(list), max(longest, len(list)); len(list) > 1 {
			several++
		}
	}
	if bySpaces && len(pool) > 2*longest && !marked {
		return false
	}
	return several*4 >= len(lists) && longest > 1 && (marked && !bySpaces || reversed && len(pool)*3 <= entries*2)
}
