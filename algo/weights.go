package algo

import (
	"errors"
	"math"

	"krca/algo/internal/exact"
)

// WeightKind says what the weights of rows mean. It never changes the centroids of a
// given k, only how much evidence they rest on: the comparison with chance that chooses
// k, and the bootstrap.
type WeightKind string

const (
	// CountWeights are numbers of people: a row of weight 3 is three equal answers.
	CountWeights WeightKind = "count"
	// SamplingWeights are survey weights: each row is one person's answer, whatever its weight.
	SamplingWeights WeightKind = "sampling"
)

// weightStatistics is what a Builder must note of single weights, before equal rows collapse.
type weightStatistics struct {
	ones int64
	// otherSquares sums the squares of the weights that are not 1.
	otherSquares exact.WeightSum
	anyFraction  bool
}

func (s *weightStatistics) add(weight float64, times int64) {
	if weight == 1 {
		s.ones += times
		return
	}
	s.otherSquares.Add(weight*weight, times)
	s.anyFraction = s.anyFraction || weight != math.Trunc(weight)
}

func (s *weightStatistics) addGroup(g Group) {
	// Whole weights equal their squares only if each is 0 or 1.
	if !g.HasFractions && g.SquaredWeights == g.Weight {
		s.ones += int64(g.Weight)
		return
	}
	s.otherSquares.Add(g.SquaredWeights, 1)
	s.anyFraction = s.anyFraction || g.HasFractions
}

func (s *weightStatistics) merge(other weightStatistics) {
	s.ones += other.ones
	s.otherSquares.Merge(other.otherSquares)
	s.anyFraction = s.anyFraction || other.anyFraction
}

// weightKind returns the kind that a fit uses, and whether that was a guess.
func (d *Data) weightKind(declared WeightKind) (kind WeightKind, assumed bool, err error) {
	s := d.weightStatistics
	switch {
	case declared == CountWeights && s.anyFraction:
		return "", false, errors.New("the weights are said to be counts of people, but some are not whole numbers; " +
			"for survey weights the weight kind is sampling")
	case declared != "":
		return declared, false, nil
	case s.anyFraction:
		return SamplingWeights, true, nil
	}
	// Where every weight is 0 or 1, the two kinds mean the same.
	return CountWeights, s.otherSquares.Value() > 0, nil
}

// maxPeople is the most people that one distinct row is taken for. More would change no
// verdict, and could overflow.
const maxPeople = 1e15

// people is the number of independent answers behind each distinct row.
func (d *Data) people(kind WeightKind) []int64 {
	if kind == SamplingWeights {
		return d.counts
	}
	if d.rows.Unit == 1 {
		return d.rows.Weights
	}
	people := make([]int64, d.Distinct())
	for i := range people {
		people[i] = int64(min(d.weight(i), maxPeople))
	}
	return people
}

// effectiveSize is the number of unweighted answers that would be as much evidence as
// the rows. For sampling weights it is Kish's (Σw)² / Σw², which unequal weights lower.
func (d *Data) effectiveSize(kind WeightKind) float64 {
	total := d.Weight()
	if kind == CountWeights {
		return total
	}
	squares := float64(d.weightStatistics.ones) + d.weightStatistics.otherSquares.Value()
	if squares == 0 { // the weights are so small that their squares underflow
		return float64(d.n)
	}
	return max(1, math.Round(total*total/squares))
}
