package sqlfuncs

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"krca/algo"
	"krca/internal/duck"
	"krca/internal/midrank"
)

// numberLists reads an argument that holds lists or arrays of any numeric type.
type numberLists struct {
	duck.Lists
	numbers duck.Numbers
	ranks   []int32
	values  []float64
}

func newNumberLists(v duck.Vector, what string) (*numberLists, error) {
	lists, ok := v.Lists()
	if ok {
		var numbers duck.Numbers
		if numbers, ok = lists.Elements.Numbers(); ok {
			return &numberLists{Lists: lists, numbers: numbers}, nil
		}
	}
	return nil, fmt.Errorf("expected %s as a list or array of numbers, such as [2, 3, 1], got another type; a text like '[2, 3, 1]' needs ::INTEGER[]", what)
}

// size counts the elements of the rows that are not NULL.
func size(lists *duck.Lists, rows int) (n int) {
	for row := range rows {
		if lists.Valid(row) {
			from, to := lists.Span(row)
			n += to - from
		}
	}
	return n
}

// floats returns a row that is not NULL, with NaN for NULL entries. The slice is reused.
func (l *numberLists) floats(row int) []float64 {
	from, to := l.Span(row)
	l.values = slices.Grow(l.values[:0], to-from)[:to-from]
	for j := range l.values {
		if l.values[j] = math.NaN(); l.numbers.Valid(from + j) {
			l.values[j] = l.numbers.Float(from + j)
		}
	}
	return l.values
}

// ranking returns a row with its ranks checked, or nil for NULL. The slice is reused.
func (l *numberLists) ranking(row int) ([]int32, error) {
	if !l.Valid(row) {
		return nil, nil
	}
	from, to := l.Span(row)
	m := to - from
	if m == 0 {
		return nil, nil // nothing is ranked
	}
	if m != len(l.ranks) {
		l.ranks = slices.Grow(l.ranks[:0], m)[:m]
	}
	if l.numbers.Positive(l.ranks, from, int32(min(m, math.MaxInt32))) {
		return l.ranks, nil
	}
	values := l.floats(row)
	if err := midrank.ToRanking(l.ranks, values); err != nil {
		if values[err.Item] == 0 {
			err.Cause += " (ranks start at 1; an unranked item is NULL)"
		}
		return nil, fmt.Errorf("in %s, %w; rank_is_valid finds such rows", sketch(values), err)
	}
	return l.ranks, nil
}

// sketch shows the start of a list in a message.
func sketch(values []float64) string {
	text := "["
	for j, v := range values {
		if j > 0 {
			text += ", "
		}
		switch {
		case j == 12:
			return text + "...]"
		case math.IsNaN(v):
			text += "NULL"
		default:
			text += fmt.Sprint(v)
		}
	}
	return text + "]"
}

func isBlank(err error) bool { return err != nil && errors.Is(err, algo.ErrBlank) }
