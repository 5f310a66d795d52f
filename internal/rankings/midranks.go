package rankings

import (
	"bytes"
	"fmt"
	"math"
)

// The mid-rank of an item is the mean of the places that its tie covers, so the
// ranking [1 1 3] has the mid-ranks [1.5 1.5 3].
//
// All arithmetic is done on centred rows, x′ = 2·midrank − (m+1). Their entries are
// integers that sum to zero, and ‖x′ − y′‖² = 4·‖x − y‖².

// A Centrer checks rankings of one length and turns them into centred rows. It keeps
// scratch memory, so each goroutine needs its own.
type Centrer struct {
	byRank []int16
	isUsed []byte
}

// NewCentrer returns a Centrer for rankings of m items.
func NewCentrer(m int) Centrer {
	return Centrer{byRank: make([]int16, m+1), isUsed: make([]byte, m)}
}

// Centre writes the centred row of a ranking into dst, and reports whether any two
// items share a mid-rank. Its error for a row that ranks nothing is [ErrBlank].
func (c Centrer) Centre(dst []int16, ranking []int32) (tied bool, err error) {
	m := len(c.byRank) - 1
	if len(ranking) != m {
		return false, fmt.Errorf("expected a ranking of %d items, got %d", m, len(ranking))
	}
	dst = dst[:m]
	if m <= 64 && centreIfStrict(dst, ranking) || m > 64 && c.centreLongIfStrict(dst, ranking) {
		return false, nil
	}

	counts := c.byRank
	clear(counts)
	for j, rank := range ranking {
		if rank < Unranked || int(rank) > m {
			return false, &RankError{Item: j, Rank: float64(rank), Limit: m}
		}
		counts[rank]++
	}
	unranked := counts[Unranked]
	if int(unranked) == m {
		return false, ErrBlank
	}

	// A tie of t items below a others has the mid-rank a + (t+1)/2, which is centred
	// as 2a + t − m. That value takes the place of each count, in the same memory.
	centred := counts
	above, largestTie := int16(0), unranked
	for rank := 1; rank <= m; rank++ {
		size := counts[rank]
		centred[rank] = 2*above + size - int16(m)
		above += size
		largestTie = max(largestTie, size)
	}
	centred[Unranked] = 2*above + unranked - int16(m)
	for j, rank := range ranking {
		dst[j] = centred[rank]
	}
	return largestTie > 1, nil
}

// centreIfStrict is the fast path for at most 64 items. It reports whether the
// ranking is strict; if not, dst holds nothing of use.
func centreIfStrict(dst []int16, ranking []int32) bool {
	var seen uint64 // a bit for each rank; one outside 1..64 sets none
	shift := int32(len(ranking) + 1)
	dst = dst[:len(ranking)]
	for j, rank := range ranking {
		seen |= 1 << uint32(rank-1)
		dst[j] = int16(2*rank - shift)
	}
	return seen == math.MaxUint64>>(64-len(ranking))
}

// centreLongIfStrict is centreIfStrict for more items than a word has bits.
func (c Centrer) centreLongIfStrict(dst []int16, ranking []int32) bool {
	isUsed, shift := c.isUsed, int32(len(ranking)+1)
	clear(isUsed)
	dst = dst[:len(ranking)]
	for j, rank := range ranking {
		place := uint(rank - 1) // a rank below 1 wraps around
		if place >= uint(len(isUsed)) {
			return false
		}
		isUsed[place], dst[j] = 1, int16(2*rank-shift)
	}
	return bytes.IndexByte(isUsed, 0) < 0
}

// CentreStrict writes the centred row of a ranking that is known to be strict.
func CentreStrict(dst []int16, ranking []int32) {
	for j, rank := range ranking {
		dst[j] = int16(2*rank - int32(len(ranking)+1))
	}
}

// MidRank is the mid-rank that an entry of a centred row of m items stands for.
func MidRank(centred int16, m int) float64 {
	return float64(int(centred)+m+1) / 2
}

// FromCentred is a ranking whose centred row is the given one.
func FromCentred(dst []int32, centred []float64) {
	for j, value := range centred {
		// Different mid-ranks are at least 1 apart, so rounding down keeps them different.
		dst[j] = int32(MidRank(int16(value), len(centred)))
	}
}

// StrictNorm is the squared length of the centred row of any strict ranking of m items.
func StrictNorm(m int) int64 {
	return int64(m-1) * int64(m) * int64(m+1) / 3
}

// Dot is the dot product of two centred rows.
func Dot(a, b []int16) int64 {
	var sum int64
	for j, v := range b[:len(a)] {
		sum += int64(int32(a[j]) * int32(v))
	}
	return sum
}

// StrictDistance is the fast path for the squared distance of two rankings. It returns
// false unless both are strict and have the same length, of at most 63 items.
func StrictDistance(a, b []int32) (distance int32, ok bool) {
	if len(a) != len(b) || len(a) < 2 || len(a) > 63 {
		return 0, false
	}
	var seenInA, seenInB uint64 // bit r is set by the rank r
	var allBits int32
	for j, x := range a {
		y := b[j]
		seenInA |= 1 << (x & 63)
		seenInB |= 1 << (y & 63)
		allBits |= x | y
		distance += (x - y) * (x - y)
	}
	everyRank := (uint64(1)<<len(a) - 1) << 1
	return distance, seenInA == everyRank && seenInB == everyRank && allBits>>6 == 0
}
