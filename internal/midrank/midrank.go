// Package midrank reads ranks that are not all whole, such as 1.5, 1.5, 3.
package midrank

import (
	"fmt"
	"math"

	"krca/algo"
)

// An Error names the entry of a row that is no rank.
type Error struct {
	Item  int // from 0
	Cause string
}

func (e *Error) Error() string { return fmt.Sprintf("item %d: %s", e.Item+1, e.Cause) }

// ToRanking writes values, in which NaN is unranked, into dst as whole ranks. A
// fraction is accepted only in a row that is exactly its own mid-ranks, which is
// how statistics packages write ties.
func ToRanking(dst []int32, values []float64) *Error {
	fraction := -1
	for j, v := range values {
		switch {
		case math.IsNaN(v):
			dst[j] = algo.Unranked
		case v < 1 || v > float64(len(values)):
			return &Error{j, fmt.Sprintf("rank %v is outside 1..%d", v, len(values))}
		default:
			if dst[j] = int32(v); fraction < 0 && v != math.Trunc(v) {
				fraction = j
			}
		}
	}
	if fraction < 0 {
		return nil
	}
	scores := make([]float64, len(values))
	for j, v := range values {
		scores[j] = -v
	}
	copy(dst, algo.FromScores(scores))
	mid, err := new(algo.Comparer).MidRanks(dst)
	for j, v := range values {
		if err != nil || !math.IsNaN(v) && v != mid[j] {
			return &Error{fraction, fmt.Sprintf("rank %v is neither whole nor the mean place of a tie", values[fraction])}
		}
	}
	return nil
}
