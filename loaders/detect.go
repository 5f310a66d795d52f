package loaders

import (
	"regexp"
	"slices"

	"krca/internal/record"
)

type shape = record.Shape

const (
	shapeRanks  = record.Ranks
	shapeOrder  = record.Order
	shapeScores = record.Scores
	shapeLong   = record.Long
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
	// doubt, if any, says why rival may be the right columns instead.
	doubt string
	rival []int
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
	d.free = t.where(func(i int, c column) bool {
		return !c.freeText && !slices.Contains(taken, i) && (i > 0 || !c.unnamed || t.headerless)
	}) // not an index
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
	for _, s := range d.allSeries(d.byHeader(d.free)) {
		if c, ok := d.places(s); ok {
			claim(d.checkPlaces(c, s))
		}
	}
	for _, run := range d.numericRuns(rest) {
		alone := len(run) == len(d.free)
		blocks := d.rankBlocks(run, alone)
		if alone && d.onlyDenseTiesFit(run, blocks) {
			blocks = [][]int{run}
		}
		for _, block := range blocks {
			claim(d.checkEdges(d.block(block)))
		}
	}
	for _, i := range slices.Clone(rest) {
		if c, ok := d.listColumn(i); ok && fold(d.columns[i].name) == "ranking" && d.columns[i].isList() {
			return []candidate{c} // a dataset, whatever other columns it carries
		} else if ok {
			claim(c)
		}
	}
	for at := range all {
		d.checkNames(&all[at], rest)
	}
	slices.SortStableFunc(all, func(a, b candidate) int { return a.columns[0] - b.columns[0] })
	return all
}

var (
	idHeader   = regexp.MustCompile(`(^|[^a-z])id$|^(respondent|voter|user|person|judge|participant|subject|ballot|customer)`)
	itemHeader = regexp.MustCompile(`^(item|option|alternative|candidate|product|choice|genre|brand)([ _]?(name|id))?$`)
	// A list of numbers called ranking is ranks, but one called ranked_ids may be an order.
	namesRanks, namesOrder = regexp.MustCompile(`rank`), regexp.MustCompile(`order|ranked|item|ids?$|list|choice`)
	rankHeader             = regexp.MustCompile(`^(rank|ranking|position|place)$`)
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
