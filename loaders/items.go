package loaders

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"krca/internal/text/human"
	"krca/internal/text/quote"
)

// NameItems applies Items and Expect to the m items that a source has, whose names
// may be nil. It returns the dataset's items, and for each its index in the source.
func NameItems(found []string, m int, o Options) (items []string, order []int, err error) {
	numbered := numberedItems(m)
	if items, order = found, indexes(0, m); found == nil {
		items = numbered
	}
	if o.Items != nil {
		if len(o.Items) != m {
			return nil, nil, fmt.Errorf("--items has %s, and the rankings %s", human.Count(len(o.Items), "name"), human.Count(m, "item"))
		}
		if items = o.Items; !slices.Equal(distinctNames(items, []string{""}, "%d"), items) {
			return nil, nil, errors.New("--items has a name twice, or an empty one")
		}
	}
	if o.Expect == nil {
		return items, order, nil
	}
	matched, err := matchItems(items, o.Expect)
	if err != nil && len(o.Expect) == m && slices.Equal(items, numbered) {
		return o.Expect, order, nil // items without names can only be taken in order
	}
	return o.Expect, matched, err
}

// matchItems returns for each expected item its index among those found.
func matchItems(found, expected []string) ([]int, error) {
	index := map[string]int{}
	for j, item := range found {
		key, _ := itemKey(item)
		index[key] = j
	}
	var order []int
	var missing, extra []string
	for _, item := range expected {
		key, _ := itemKey(item)
		j, ok := index[key]
		if delete(index, key); !ok {
			missing = append(missing, item)
		}
		order = append(order, j)
	}
	for _, j := range slices.Sorted(maps.Values(index)) {
		extra = append(extra, found[j])
	}
	var faults []string
	if missing != nil {
		faults = append(faults, "it lacks "+quote.Some(missing, 8))
	}
	if extra != nil {
		faults = append(faults, "it also has "+quote.Some(extra, 8))
	}
	if faults != nil {
		return nil, fmt.Errorf("its items are not the run's: %s; choose the columns with --ranks, or rename them in order with --items", strings.Join(faults, ", and "))
	}
	return order, nil
}
