package exact

import (
	"math"
	"math/bits"
)

// An Int128 holds sums of weight × squared distance, which can pass 64 bits.
type Int128 struct{ high, low uint64 }

// AddProduct adds a × b.
func (s *Int128) AddProduct(a, b int64) {
	high, low := bits.Mul64(uint64(a), uint64(b))
	// The unsigned product takes a negative factor as 2⁶⁴ more than it is. x>>63 is
	// all ones for a negative x, so this takes the excess away without a branch.
	high -= uint64(a>>63&b) + uint64(b>>63&a)
	var carry uint64
	s.low, carry = bits.Add64(s.low, low, 0)
	s.high += high + carry
}

// Float converts a sum that is not negative.
func (s Int128) Float() float64 {
	return float64(float64(s.high)*(1<<64)) + float64(s.low)
}

// A FloatSum adds floats, in a fixed order, with Neumaier's compensation for rounding.
type FloatSum struct{ sum, lost float64 }

// Add adds v ≥ 0.
func (s *FloatSum) Add(v float64) {
	next := s.sum + v
	s.lost += max(s.sum, v) - next + min(s.sum, v)
	s.sum = next
}

// Value is the sum.
func (s FloatSum) Value() float64 { return s.sum + s.lost }

// IntegerWeights returns the weights as whole numbers of a unit, a power of two, such
// that every weighted sum of ranks up to m is exact in a float64. Whole weights stay
// as they are where they fit. Others are rounded to at least 2⁻³⁸ of their total, but
// a positive weight never to zero.
func IntegerWeights(weights []float64, m int) (whole []int64, unit float64) {
	total, allWhole := 0.0, true
	for _, w := range weights {
		total += w
		allWhole = allWhole && w == math.Trunc(w)
	}
	unit = 1
	if _, exponent := math.Frexp(total * float64(m)); !allWhole || exponent > 52 {
		unit = max(math.Ldexp(1, exponent-52), math.SmallestNonzeroFloat64)
	}
	whole = make([]int64, len(weights))
	for i, w := range weights {
		if w > 0 {
			whole[i] = max(1, int64(math.Round(w/unit)))
		}
	}
	return whole, unit
}
