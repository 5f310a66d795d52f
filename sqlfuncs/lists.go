package sqlfuncs

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"krca/internal/duck"
	"krca/internal/rankings"
)

// numberLists reads an argument that holds lists or arrays of any numeric type.
type numberLists struct {
	duck.Lists
	numbers duck.Numbers
	// The results of ranking and floats, which each call overwrites.
	ranks  []int32
	values []float64
}

// newNumberLists takes the words for what the argument should be, such as "a ranking".
func newNumberLists(v duck.Vector, what string) (*numberLists, error) {
	if lists, ok := v.Lists(); ok {
		if numbers, ok := lists.Elements.Numbers(); ok {
			return &numberLists{Lists: lists, numbers: numbers}, nil
		}
	}
	return nil, fmt.Errorf("expected %s as a list or array of numbers, such as [2, 3, 1], got another type; "+
		"a text like '[2, 3, 1]' needs ::INTEGER[]", what)
}

// floats returns a row that is not NULL, with NaN for NULL entries.
func (l *numberLists) floats(row int) []float64 {
	from, to := l.Span(row)
	l.values = slices.Grow(l.values[:0], to-from)[:to-from]
	for j := range l.values {
		if l.numbers.Valid(from + j) {
			l.values[j] = l.numbers.Float(from + j)
		} else {
			l.values[j] = math.NaN()
		}
	}
	return l.values
}

// ranking returns a row with its ranks checked, or nil for NULL and the empty list.
func (l *numberLists) ranking(row int) ([]int32, error) {
	if !l.Valid(row) {
		return nil, nil
	}
	from, to := l.Span(row)
	m := to - from
	if m == 0 {
		return nil, nil
	}
	if m != len(l.ranks) {
		l.ranks = slices.Grow(l.ranks[:0], m)[:m]
	}
	if l.numbers.CopyRanks(l.ranks, from, int32(min(m, math.MaxInt32))) {
		return l.ranks, nil
	}
	values := l.floats(row)
	fault := rankings.FromNumbers(l.ranks, values, rankings.Scale{})
	if fault == nil {
		return l.ranks, nil
	}
	hint := ""
	if fault.Rank == 0 {
		hint = " (ranks start at 1; an unranked item is NULL)"
	}
	return nil, fmt.Errorf("in %s, %w%s; rank_is_valid finds such rows", spellList(values), fault, hint)
}

// spellList shows the start of a list in a message.
func spellList(values []float64) string {
	const shown = 12
	var entries []string
	for _, v := range values[:min(len(values), shown)] {
		if math.IsNaN(v) {
			entries = append(entries, "NULL")
		} else {
			entries = append(entries, fmt.Sprint(v))
		}
	}
	if len(values) > shown {
		entries = append(entries, "...")
	}
	return "[" + strings.Join(entries, ", ") + "]"
}

// textLists reads a VARCHAR[] argument.
type textLists struct {
	duck.Lists
	texts duck.Texts
}

func newTextLists(v duck.Vector) *textLists {
	lists, _ := v.Lists()
	texts, _ := lists.Elements.Texts()
	return &textLists{Lists: lists, texts: texts}
}

// countElements counts those of the rows that are not NULL.
func countElements(lists *duck.Lists, rows int) int {
	n := 0
	for row := range rows {
		if lists.Valid(row) {
			from, to := lists.Span(row)
			n += to - from
		}
	}
	return n
}
