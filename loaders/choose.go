package loaders

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"krca/internal/rankings"
	"krca/internal/text/quote"
)

// A layout is the meaning of a table's columns.
type layout struct {
	reading
	id, weight int // −1 for none
}

// others lists the columns that the dataset carries along.
func (y layout) others(t *table) []int {
	used := map[int]bool{y.id: true, y.weight: true}
	for _, i := range y.columns {
		used[i] = true
	}
	return t.where(func(i int, c column) bool {
		unnamedAndEmpty := c.unnamed && len(t.sample) < sampleRows(len(t.columns)) && t.cells(i) == nil
		return !used[i] && !unnamedAndEmpty
	})
}

// chooseLayout follows the flags, and detects what they leave open.
func (l *load) chooseLayout(ctx context.Context, t *table) (y layout, err error) {
	y.id, y.weight = -1, -1
	if ids := t.where(func(_ int, c column) bool { return fold(c.name) == "id" }); l.ID != "" {
		y.id, err = t.findOne("id", l.ID)
	} else if len(ids) > 0 {
		y.id = ids[0]
	}
	if spec := cmp.Or(l.Weight, t.weight); err == nil && spec != "" {
		y.weight, err = t.findOne("weight", spec)
	}
	if err != nil {
		return y, err
	}
	if y.reading, err = l.chooseReading(ctx, t, []int{y.id, y.weight}); err != nil {
		return y, err
	}
	// A dataset that was stored or exported brings its weights back.
	if weights := t.where(func(_ int, c column) bool { return c.name == "weight" }); y.weight < 0 && weights != nil &&
		len(y.columns) == 1 && t.columns[y.columns[0]].name == "ranking" {
		y.weight = weights[0]
	}
	if y.shape == shapeLong {
		if len(y.columns) != 3 || l.ID != "" && y.id != y.columns[0] {
			return y, errors.New("--long takes three columns, ID,ITEM,RANK, and the first is the id")
		}
		y.id = y.columns[0]
	}
	if y.weight >= 0 && slices.Contains(y.columns, y.weight) || y.shape != shapeLong && slices.Contains(y.columns, y.id) {
		return y, fmt.Errorf("%s includes the id or the weight; leave that column out (numbers are positions, not names), or name another --id", y.flag())
	}
	return y, nil
}

func (l *load) chooseReading(ctx context.Context, t *table, taken []int) (reading, error) {
	for shape, spec := range map[shape]string{shapeRanks: l.Ranks, shapeOrder: l.Order, shapeScores: l.Scores, shapeLong: l.Long} {
		if spec != "" {
			columns, err := t.find(string(shape), spec, taken)
			return reading{shape, columns}, err
		}
	}
	if t.reading != nil {
		return *t.reading, nil
	}
	d := newDetector(t, &l.Options, taken)
	found := d.candidates()
	if len(found) == 0 && len(t.sample) >= sampleRows(len(t.columns)) {
		// The first rows of a sorted file may all be blank, or all rank one item.
		first := t.sample
		if err := t.takeSample(ctx, l.db, true); err != nil {
			return reading{}, err
		}
		if found = newDetector(t, &l.Options, taken).candidates(); len(found) == 0 {
			t.sample = first
		}
	}
	if l.Expect != nil {
		if named := t.where(func(_ int, c column) bool { return placeOf(l.Expect, c.label) >= 0 }); len(found) == 0 && len(named) == len(l.Expect) {
			return reading{shapeRanks, named}, nil
		}
		for _, c := range found {
			if _, err := matchItems(t.itemNames(c.columns), l.Expect); err == nil && c.shapes[0] == shapeRanks && !slices.Equal(l.Expect, numberedItems(len(l.Expect))) {
				return reading{shapeRanks, c.columns}, nil
			}
		}
	}
	switch {
	case len(found) == 0:
		return reading{}, d.noneFound()
	case len(found) > 1:
		return reading{}, t.severalFound("it has several sets of columns that look like rankings", found)
	case len(found[0].shapes) > 1:
		return reading{}, t.twoWays(found[0])
	case found[0].doubt != "":
		c := found[0]
		return reading{}, t.severalFound("it is not clear which columns hold the rankings, since "+c.doubt, []candidate{c, {columns: c.rival, shapes: c.shapes}})
	}
	return reading{found[0].shapes[0], found[0].columns}, nil
}

func (t *table) severalFound(cause string, found []candidate) error {
	text := cause + "; choose one:"
	for _, c := range found {
		for _, shape := range c.shapes {
			text += fmt.Sprintf("\n  %-16s %s", reading{shape, c.columns}.flag(), quote.Some(t.labels(c.columns), 6))
		}
	}
	return errors.New(text)
}

// twoWays shows what a row would mean as ranks and as an order. If the first row
// means the same under both, it adds one that does not.
func (t *table) twoWays(c candidate) error {
	names := t.names(c.columns)
	text := fmt.Sprintf("the numbers under %s may be ranks or an order, and the headers do not say which; choose one:", quote.Some(names, 5))
	if len(c.columns) == 1 || t.headerless {
		names = numberedItems(len(c.numbers[0]))
	}
	var asRanks, asOrder string
	for _, row := range c.numbers {
		ranked, listed := meanings(row, numberedItems(len(row)))
		if listed == "" || asRanks != "" && ranked == listed || len(row) != len(names) {
			continue
		}
		which := "the first row"
		if asRanks != "" {
			which = "a later row"
		}
		named, _ := meanings(row, names)
		cells := make([]string, len(row))
		for j, v := range row {
			cells[j] = strings.Replace(fmt.Sprint(v), "NaN", "blank", 1)
		}
		asRanks += fmt.Sprintf("\n      %s, %s, would mean %s", which, quote.Some(cells, 10), named)
		asOrder += fmt.Sprintf("\n      %s, %s, would mean %s", which, quote.Some(cells, 10), listed)
		if ranked != listed {
			break
		}
	}
	return fmt.Errorf("%s\n  %s   each entry belongs to an item, and is its rank:%s\n  %s   each entry is a place, and holds an item's number:%s",
		text, reading{shapeRanks, c.columns}.flag(), asRanks, reading{shapeOrder, c.columns}.flag(), asOrder)
}

// meanings spells a row of numbers as an order, once for each way to read it.
func meanings(row []float64, names []string) (asRanks, asOrder string) {
	ranking := make([]int32, len(row))
	var listed []string
	for j, v := range row {
		if v >= 1 {
			ranking[j], listed = int32(min(2*v, math.MaxInt32)), append(listed, fmt.Sprint(v))
		}
	}
	return quote.Short(Spell(ranking, names), 120), quote.Short(strings.Join(listed, " > "), 120)
}

// Spell writes a ranking as an order, such as "c > a = b". Unranked items are left out.
func Spell(ranking []int32, items []string) string { return rankings.Spell(ranking, items) }

func (d *detector) noneFound() error {
	text := fmt.Sprintf("no columns look like rankings; its %d columns are %s.", len(d.columns), quote.Some(d.names(indexes(0, len(d.columns))), 12))
	numeric := slices.DeleteFunc(slices.Clone(d.free), func(i int) bool {
		return !slices.ContainsFunc(d.cells(i), func(cell string) bool { _, ok := looseNumber(cell); return ok })
	})
	example := "COLS"
	if len(numeric) > 1 {
		example = positions(numeric)
		text += d.whyNotRanks(numeric)
	}
	return fmt.Errorf(`%s Say where the rankings are:
  --ranks %[2]s   a column per item, or one list; 1 is the favourite, equal ranks tie
  --scores %[2]s   a column per item; a higher number is better
  --order %[2]s   a column per place, or one cell such as a > b > c
  --long ID,ITEM,RANK   a row for each person and item`, text, example)
}

// whyNotRanks names the first cell that speaks against ranks.
func (d *detector) whyNotRanks(columns []int) string {
	for r, row := range d.sample {
		for _, i := range columns {
			v, err := d.dialect.rank(row[i])
			if err == nil && !math.IsNaN(v) && !rankings.InRange(v, len(columns)) {
				err = explainRank(&rankings.RankError{Rank: v, Limit: len(columns)})
			}
			if err != nil {
				return fmt.Sprintf("\nRead as ranks, %s, column %q: %v.", d.locate(int64(r+1)), d.columns[i].name, err)
			}
		}
	}
	return "\nRead as ranks, most rows have ties or gaps, as ratings do."
}
