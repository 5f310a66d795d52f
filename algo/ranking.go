package algo

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
)

// Limits of a problem.
const (
	MaxItems    = 10_000
	MaxClusters = 1_000
)

// Unranked is the entry of an item that a row leaves out.
const Unranked int32 = 0

// ErrBlank is the error for a ranking in which no item is ranked.
var ErrBlank = errors.New("no item is ranked")

func checkItems(m int) error {
	if m < 2 {
		return fmt.Errorf("a ranking needs at least 2 items, got %d", m)
	}
	if m > MaxItems {
		return fmt.Errorf("%d items are over the limit of %d; rank fewer items", m, MaxItems)
	}
	return nil
}

// A centrer turns rankings of m items into centred doubled mid-ranks,
// x′ = 2·midrank − (m+1). These are integers, and ‖x′ − y′‖² = 4·‖x − y‖².
type centrer struct {
	tally []int16 // by rank
}

func newCentrer(m int) centrer { return centrer{tally: make([]int16, m+1)} }

// centre writes x′ into dst and reports whether the ranking has ties.
func (c centrer) centre(dst []int16, ranking []int32) (tied bool, err error) {
	m := len(c.tally) - 1
	if len(ranking) != m {
		return false, fmt.Errorf("expected a ranking of %d items, got %d", m, len(ranking))
	}
	dst = dst[:m]
	if m <= 64 && centreStrict(dst, ranking) {
		return false, nil
	}
	clear(c.tally)
	for j, rank := range ranking {
		if uint32(rank) > uint32(m) {
			return false, fmt.Errorf("item %d: rank %d is outside 1..%d", j+1, rank, m)
		}
		c.tally[rank]++
	}
	unranked := c.tally[Unranked]
	if int(unranked) == m {
		return false, ErrBlank
	}
	// A tie of t items below a others has the mid-rank a + (t+1)/2.
	above, largest := int16(0), unranked
	for rank := 1; rank <= m; rank++ {
		t := c.tally[rank]
		c.tally[rank] = 2*above + t - int16(m)
		above, largest = above+t, max(largest, t)
	}
	c.tally[Unranked] = 2*above + unranked - int16(m)
	for j, rank := range ranking {
		dst[j] = c.tally[rank]
	}
	return largest > 1, nil
}

// centreStrict is the short way for a permutation of at most 64 items.
func centreStrict(dst []int16, ranking []int32) bool {
	var seen uint64
	shift := int32(len(ranking) + 1)
	dst = dst[:len(ranking)]
	for j, rank := range ranking {
		seen |= 1 << uint32(rank-1) // 0 when the shift is 64 or more
		dst[j] = int16(2*rank - shift)
	}
	return seen == math.MaxUint64>>(64-len(ranking))
}

// centreCentroid writes y′ for a strict ranking.
func centreCentroid(dst []int16, centroid []int32) {
	for j, rank := range centroid {
		dst[j] = int16(2*rank - int32(len(centroid)+1))
	}
}

// strictNorm is ‖y′‖², the same for every strict ranking of m items.
func strictNorm(m int) int64 { return int64(m-1) * int64(m) * int64(m+1) / 3 }

func dot(a, b []int16) int64 {
	var sum int64
	for j, v := range b[:len(a)] {
		sum += int64(int32(a[j]) * int32(v))
	}
	return sum
}

// A Comparer checks and compares single rankings. It keeps scratch memory, so
// each goroutine needs its own. The zero value is ready for use.
type Comparer struct {
	centrer
	a, b []int16
}

// Check returns nil for a ranking of 2 to [MaxItems] items whose entries are
// [Unranked] or in 1..m, with at least one ranked.
func (c *Comparer) Check(ranking []int32) error {
	if m := len(ranking); m != len(c.a) || m == 0 {
		if err := checkItems(m); err != nil {
			return err
		}
		*c = Comparer{newCentrer(m), make([]int16, m), make([]int16, m)}
	}
	_, err := c.centre(c.a, ranking)
	return err
}

func (c *Comparer) load(a, b []int32) error {
	if len(a) != len(b) {
		return fmt.Errorf("expected rankings of equal length, got %d and %d items", len(a), len(b))
	}
	if err := c.Check(a); err != nil {
		return err
	}
	_, err := c.centre(c.b, b)
	return err
}

// MidRanks returns the ranking as it is read: each tie gets the mean of the
// places that it covers.
func (c *Comparer) MidRanks(ranking []int32) ([]float64, error) {
	if err := c.Check(ranking); err != nil {
		return nil, err
	}
	mid := make([]float64, len(ranking))
	for j, v := range c.a {
		mid[j] = float64(int(v)+len(ranking)+1) / 2
	}
	return mid, nil
}

// Distance is the squared Euclidean distance between the mid-ranks of a and b.
func (c *Comparer) Distance(a, b []int32) (float64, error) {
	if err := c.load(a, b); err != nil {
		return 0, err
	}
	var sum int64
	for j, v := range c.b[:len(c.a)] {
		d := int64(c.a[j] - v)
		sum += d * d
	}
	return float64(sum) / 4, nil
}

// Correlation is Spearman's ρ: Pearson's correlation of the mid-ranks. It is NaN
// where all the items of a or of b tie.
func (c *Comparer) Correlation(a, b []int32) (float64, error) {
	if err := c.load(a, b); err != nil {
		return 0, err
	}
	return float64(dot(c.a, c.b)) / math.Sqrt(float64(dot(c.a, c.a))*float64(dot(c.b, c.b))), nil
}

// FromScores ranks items by score, the highest first. Equal scores share the
// best rank that they cover, and NaN is [Unranked].
func FromScores(scores []float64) []int32 {
	order := identity(len(scores))
	slices.SortFunc(order, func(a, b int32) int { return cmp.Compare(scores[b], scores[a]) })
	ranking := make([]int32, len(scores))
	for place, j := range order {
		switch {
		case math.IsNaN(scores[j]):
			ranking[j] = Unranked
		case place > 0 && scores[j] == scores[order[place-1]]:
			ranking[j] = ranking[order[place-1]]
		default:
			ranking[j] = int32(place + 1)
		}
	}
	return ranking
}

// Order lists the indexes of the ranked items from the favourite down. Tied
// items come in item order.
func Order(ranking []int32) []int32 {
	order := slices.DeleteFunc(identity(len(ranking)), func(j int32) bool { return ranking[j] == Unranked })
	slices.SortStableFunc(order, func(a, b int32) int { return cmp.Compare(ranking[a], ranking[b]) })
	return order
}

// identity returns 0, 1, ..., n−1.
func identity(n int) []int32 {
	s := make([]int32, n)
	for i := range s {
		s[i] = int32(i)
	}
	return s
}
