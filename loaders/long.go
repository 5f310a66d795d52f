package loaders

import (
	"context"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"krca/internal/duck"
	"krca/internal/duck/database"
	"krca/internal/text/quote"
)

// planLong reads a row for each id and item. It regroups the table to a row for
// each id, whose item and rank columns hold lists.
func (l *load) planLong(ctx context.Context, t *table, y layout) (*plan, []int, error) {
	item, rank := y.columns[1], y.columns[2]
	counts, err := l.countSpellings(ctx, t, []string{t.asText(item)}, func(in duck.Chunk, found func(string)) {
		column := newCellColumn(in.Column(1))
		for row := range in.Rows {
			found(column.text(row))
		}
	})
	if err != nil {
		return nil, nil, err
	}
	v, err := newVocabulary(counts, l.naming(t, []int{item}))
	if err != nil {
		return nil, nil, err
	}
	others, err := l.regroup(ctx, t, y)
	values := l.newValueReader(t, reading{shapeLong, []int{rank}})
	p := &plan{items: v.items, warnings: v.warnings, about: "long rows of " + values.noun(), cells: []string{"items", "ranks"}}
	p.start = func(in duck.Chunk) rowParser {
		c := &longCells{vocabulary: v, reader: values, itemName: t.columns[item].name, rankName: t.columns[rank].name}
		c.itemLists, _ = in.Column(1).Lists()
		c.rankLists, _ = in.Column(2).Lists()
		c.names, c.ranks = newCellColumn(c.itemLists.Elements), newCellColumn(c.rankLists.Elements)
		c.values, c.seen = make([]float64, len(v.items)), make([]bool, len(v.items))
		return rowParser{c.parse, c.text}
	}
	return p, others, err
}

var questionHeader = regexp.MustCompile(`^(question|contest|race|office|wave|round|task)`)

// regroup returns the other columns that have one value for each id. Only those
// can stay in the dataset.
func (l *load) regroup(ctx context.Context, t *table, y layout) ([]int, error) {
	id := fmt.Sprintf("c%d", y.id)
	if t.untyped {
		id = trimmed(id)
	}
	others := y.others(t)
	checked := others
	if y.weight >= 0 {
		checked = append(slices.Clone(others), y.weight)
	}
	var varying []int
	if len(checked) > 0 {
		var tests []string
		for _, i := range checked {
			tests = append(tests, fmt.Sprintf("CASE WHEN min(c%[1]d) <> max(c%[1]d) THEN %[1]d END", i))
		}
		var err error
		if varying, err = database.Column[int](ctx, l.db, fmt.Sprintf("SELECT DISTINCT i FROM (SELECT unnest([%s]) AS i FROM (%s) GROUP BY %s) WHERE i IS NOT NULL ORDER BY i",
			strings.Join(tests, ", "), t.query, id), t.args()...); err != nil {
			return nil, err
		}
	}
	if slices.Contains(varying, y.weight) {
		return nil, fmt.Errorf("column %s: the rows of one id have different weights; give each id one weight", quote.Cell(t.columns[y.weight].name))
	}
	for _, name := range t.names(varying) {
		if questionHeader.MatchString(fold(name)) {
			return nil, fmt.Errorf("column %s varies within an id, so each id may hold several rankings; choose one with --query \"FROM 'file' WHERE ...\", or leave that column out", quote.Cell(name))
		}
	}
	if varying != nil {
		t.notes = append(t.notes, "left out the columns that vary within an id: "+quote.Some(t.names(varying), 8))
	}
	selected := []string{
		fmt.Sprintf("%s AS c%d", id, y.id), "list(" + t.asText(y.columns[1]) + ") AS items", "list(" + t.asCell(y.columns[2]) + ") AS ranks",
	}
	for _, i := range checked {
		selected = append(selected, fmt.Sprintf("min(c%[1]d) AS c%[1]d", i))
	}
	if t.ragged {
		selected = append(selected, fmt.Sprintf("CASE WHEN max(width) > %d THEN max(width) ELSE min(width) END AS width", len(t.columns)))
	}
	grouped := fmt.Sprintf("SELECT %s FROM (%s) GROUP BY 1", strings.Join(selected, ", "), t.query)
	t.query, t.place = fmt.Sprintf("FROM (%s) ORDER BY length(c%[2]d::VARCHAR), c%[2]d", grouped, y.id), nil
	return slices.DeleteFunc(others, func(i int) bool { return slices.Contains(varying, i) }), nil
}

// longCells reads the regrouped rows of one chunk.
type longCells struct {
	*vocabulary
	reader               *valueReader
	itemName, rankName   string
	itemLists, rankLists duck.Lists
	names, ranks         cellColumn
	values               []float64
	seen                 []bool
}

// parse reads the rows of one id. A ballot has a row for each place, so a place that
// holds no choice, or repeats a name, lets the ranks after it pass the number of items.
func (c *longCells) parse(row int, ranking []int32) (repeats bool, err error) {
	for j := range c.values {
		c.values[j], c.seen[j] = math.NaN(), false
	}
	sparePlaces := 0
	rankAt, _ := c.rankLists.Span(row)
	for at, to := c.itemLists.Span(row); at < to; at, rankAt = at+1, rankAt+1 {
		j, err := c.lookUp(c.names.text(at))
		if err != nil {
			return false, inColumn(c.itemName, err)
		}
		value, err := c.ranks.value(rankAt, c.reader.parse)
		if err != nil {
			return false, inColumn(c.rankName, err)
		}
		value = c.reader.unlessBlank(value)
		switch {
		case j != noChoice && !c.seen[j]:
			c.values[j], c.seen[j] = value, true
		case j != noChoice && !c.ballots:
			return false, inColumn(c.itemName, fmt.Errorf("%s comes twice", quote.Cell(c.items[j])))
		case math.IsNaN(value):
			// A row without a rank takes no place.
		case j != noChoice:
			c.values[j] = c.reader.betterRank(c.values[j], value)
			repeats = true
			sparePlaces++
		case isNoChoice(fold(c.names.text(at))):
			sparePlaces++
		default:
			return false, inColumn(c.itemName, errors.New("a rank has no item"))
		}
	}
	if j, err := c.reader.toRanking(ranking, c.values, sparePlaces); err != nil {
		return false, inColumn(c.rankName, fmt.Errorf("item %s: %w", quote.Short(c.items[j], 60), err))
	}
	return repeats, nil
}

// betterRank is the one nearer to the favourite. The first may be NaN, for none.
func (v *valueReader) betterRank(first, second float64) float64 {
	switch {
	case math.IsNaN(first):
		return second
	case v.highFirst:
		return max(first, second)
	}
	return min(first, second)
}

func (c *longCells) text(row int) string {
	var pairs []string
	rankAt, _ := c.rankLists.Span(row)
	for at, to := c.itemLists.Span(row); at < to; at, rankAt = at+1, rankAt+1 {
		pairs = append(pairs, c.names.text(at)+": "+c.ranks.text(rankAt))
	}
	return strings.Join(pairs, ", ")
}
