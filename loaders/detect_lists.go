package loaders

import (
	"slices"
	"strings"
)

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
	saysRanks, saysOrder := namesRanks.MatchString(name) && !namesOrder.MatchString(name), strings.Contains(name, "order") && !strings.Contains(name, "rank")
	if s.isArrow() {
		saysRanks, saysOrder = false, true
	}
	ranksFit := length > 1 && (e.looksRanked(length, marked) || saysRanks && marked && e.valid > 0)
	orderFits := e.share(e.orders) >= 0.5 && looksOrdered(lists, s.separator == " ", marked)
	if ranksFit && (!saysOrder || !orderFits) {
		c.shapes = append(c.shapes, shapeRanks)
	}
	if orderFits && (!saysRanks || !ranksFit) {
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
