package loaders

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// headerKind is what a series of headers says of its columns.
type headerKind int

const (
	headersAreItems   headerKind = iota // item_1, Movie 2
	headersArePlaces                    // Rank_1, 2nd choice
	headersSayNothing                   // X1, Q3_2, 7
)

// A series is columns whose headers differ only in their numbers. The first
// number that differs counts the columns.
type series struct {
	columns, numbers []int
	kind             headerKind
}

var (
	headerNumber = regexp.MustCompile(`\d+(st|nd|rd|th)?|` + strings.Join(ordinals, "|"))
	itemWords    = regexp.MustCompile(`item|option|alternative|candidate|product|brand`)
	placeWords   = regexp.MustCompile(`(^|[^a-z])(rank(ing|ed)?|choice|pos(ition)?|place|pref(erence)?|pick|order|top|priority|slot|vote|favou?rite)s?([^a-z]|$)`)
	emptyWords   = regexp.MustCompile(`^[^\pL]*([a-hj-z]|var|col|column|field|unnamed|q[a-z]*|question|answer|response|g#q)?[^\pL]*$`)
)

// skeleton replaces each number in a header by #, or by @ if it is an ordinal.
func skeleton(header string) (text string, numbers []int) {
	text = headerNumber.ReplaceAllStringFunc(fold(header), func(token string) string {
		digits := strings.TrimRight(token, "stndrh")
		n, _ := strconv.Atoi(digits)
		if numbers = append(numbers, max(n, slices.Index(ordinals, token)+1)); digits == token && token[0] <= '9' {
			return "#"
		}
		return "@"
	})
	return text, numbers
}

// seriesOf returns the longest series that the columns start with.
func (t *table) seriesOf(columns []int) (s series) {
	if len(columns) < 2 {
		return s
	}
	first := t.columns[columns[0]]
	text, start := skeleton(first.label)
	varying := -1
	for _, i := range columns[1:] {
		other, numbers := skeleton(t.columns[i].label)
		if other != text || len(numbers) != len(start) || t.columns[i].question != first.question {
			break
		}
		var changed []int
		for slot := range numbers {
			if numbers[slot] != start[slot] {
				changed = append(changed, slot)
			}
		}
		if changed == nil || varying >= 0 && changed[0] != varying {
			break
		}
		if varying < 0 {
			varying, s.columns, s.numbers = changed[0], []int{columns[0]}, []int{start[changed[0]]}
		}
		s.columns, s.numbers = append(s.columns, i), append(s.numbers, numbers[varying])
	}
	if s.columns == nil {
		return s
	}
	switch own, _ := skeleton(t.labels(s.columns)[0]); {
	case itemWords.MatchString(own) && !strings.Contains(own, "@"):
	case placeWords.MatchString(own) || strings.Contains(own, "@"):
		s.kind = headersArePlaces
	case emptyWords.MatchString(own):
		s.kind = headersSayNothing
	}
	return s
}

// inOrder lists the columns by their numbers.
func (s series) inOrder() []int {
	order := indexes(0, len(s.columns))
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(s.numbers[a], s.numbers[b]) })
	for at, i := range order {
		order[at] = s.columns[i]
	}
	return order
}

// allSeries cuts the columns into series, and passes over those that are in none.
func (t *table) allSeries(columns []int) (all []series) {
	for len(columns) > 1 {
		s := t.seriesOf(columns)
		if columns = columns[max(1, len(s.columns)):]; s.columns != nil {
			all = append(all, s)
		}
	}
	return all
}

// byHeader brings together the columns whose headers differ only in their numbers,
// so that a "Why?" after each choice does not cut their series.
func (t *table) byHeader(columns []int) []int {
	first, start := map[[2]string]int{}, map[int]int{}
	for _, i := range columns {
		text, _ := skeleton(t.columns[i].label)
		key := [2]string{t.columns[i].question, text}
		if _, seen := first[key]; !seen {
			first[key] = i
		}
		start[i] = first[key]
	}
	return slices.SortedStableFunc(slices.Values(columns), func(a, b int) int { return start[a] - start[b] })
}
