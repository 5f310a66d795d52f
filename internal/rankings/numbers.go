package rankings

import (
	"fmt"
	"math"
)

// A Scale says how a source numbers its ranks. The zero value is from 1, the
// favourite, to the number of items.
type Scale struct {
	// HighFirst says that the highest number is the favourite.
	HighFirst bool
	// SparePlaces is the number of places that hold no item, such as a ballot's
	// skipped choices. Ranks may pass the number of items by that much.
	SparePlaces int
}

// A RankError names the entry of a row that is no rank.
type RankError struct {
	// Item counts from 0.
	Item int
	Rank float64
	// Limit is the highest rank allowed.
	Limit int
}

// OutOfRange says that the rank is not in 1..Limit. Otherwise it is a fraction that
// no tie explains.
func (e *RankError) OutOfRange() bool {
	return !InRange(e.Rank, e.Limit)
}

// Cause is the message without the item.
func (e *RankError) Cause() string {
	if e.OutOfRange() {
		return fmt.Sprintf("rank %v is outside 1..%d", e.Rank, e.Limit)
	}
	return fmt.Sprintf("rank %v is neither whole nor the mean place of a tie", e.Rank)
}

func (e *RankError) Error() string {
	return fmt.Sprintf("item %d: %s", e.Item+1, e.Cause())
}

// InRange says whether a number lies within the ranks 1..limit.
func InRange(rank float64, limit int) bool {
	return rank >= 1 && rank <= float64(limit)
}

// FromNumbers writes into dst the ranking that a row of ranks stands for. NaN is
// unranked. A fraction is accepted only in a row that is exactly its own mid-ranks,
// such as 1.5, 1.5, 3, which is how statistics packages write ties.
func FromNumbers(dst []int32, numbers []float64, scale Scale) *RankError {
	limit := len(numbers) + scale.SparePlaces
	firstFraction := -1
	for j, number := range numbers {
		if math.IsNaN(number) {
			dst[j] = Unranked
			continue
		}
		if !InRange(number, limit) {
			return &RankError{Item: j, Rank: number, Limit: limit}
		}
		dst[j] = int32(number)
		if firstFraction < 0 && number != math.Trunc(number) {
			firstFraction = j
		}
	}
	if firstFraction < 0 && scale == (Scale{}) {
		return nil
	}
	if firstFraction >= 0 && !areMidRanks(numbers, scale) {
		return &RankError{Item: firstFraction, Rank: numbers[firstFraction], Limit: limit}
	}
	if scale.HighFirst {
		copy(dst, FromScores(numbers))
	} else {
		copy(dst, lowestFirst(numbers))
	}
	return nil
}

// lowestFirst ranks the items from the lowest number up.
func lowestFirst(numbers []float64) []int32 {
	scores := make([]float64, len(numbers))
	for j, number := range numbers {
		scores[j] = -number
	}
	return FromScores(scores)
}

// areMidRanks says whether the numbers are the mid-ranks of the ranked items. Those
// take the places from 1 up. Where the highest is the favourite they may instead take
// the places from m down, which leaves the lowest places to the unranked items.
func areMidRanks(numbers []float64, scale Scale) bool {
	m := len(numbers)
	centred := make([]int16, m)
	if _, err := NewCentrer(m).Centre(centred, lowestFirst(numbers)); err != nil {
		return false
	}
	unranked := 0.0
	for _, number := range numbers {
		if math.IsNaN(number) {
			unranked++
		}
	}
	fromOne, fromTop := true, scale.HighFirst
	for j, number := range numbers {
		if !math.IsNaN(number) {
			fromOne = fromOne && number == MidRank(centred[j], m)
			fromTop = fromTop && number == MidRank(centred[j], m)+unranked
		}
	}
	return fromOne || fromTop
}
