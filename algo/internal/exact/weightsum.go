// Package exact has sums whose results do not depend on the order of their terms, or
// on the CPU.
package exact

import "math"

const (
	// binBits is the number of binary digits of a term that go into one bin. The other
	// 36 bits of a bin are room for that many additions.
	binBits = 28
	// exponentBias is added to every exponent, so that the numbers of bins are positive.
	exponentBias = 1200
)

// A WeightSum adds floats by binned summation (Demmel and Nguyen). The binary digits
// are cut at fixed places into bins, each bin has its own integer total, and only the
// three highest bins in use are kept. That is at least 57 bits of the largest term.
type WeightSum struct {
	bins    [3]uint64 // bins[0] is the highest
	highest int32     // the number of bins[0]
	terms   int64
}

// Terms is the number of terms added.
func (s *WeightSum) Terms() int64 { return s.terms }

// Add adds a finite weight ≥ 0 so many times.
func (s *WeightSum) Add(weight float64, times int64) {
	s.terms += times
	if weight == 0 {
		return
	}
	// weight = mantissa × 2^(lowestBit − exponentBias)
	fraction, exponent := math.Frexp(weight)
	mantissa := uint64(fraction * (1 << 53))
	lowestBit := exponent - 53 + exponentBias
	s.shiftTo(int32((lowestBit + 52) / binBits))
	for i := range s.bins {
		digits := mantissa
		if shift := (int(s.highest)-i)*binBits - lowestBit; shift >= 0 {
			digits >>= shift
		} else {
			digits <<= -shift
		}
		digits &= 1<<binBits - 1
		s.bins[i] += digits * uint64(times)
	}
}

// Merge adds all the terms of other.
func (s *WeightSum) Merge(other WeightSum) {
	s.shiftTo(other.highest)
	other.shiftTo(s.highest)
	for i := range s.bins {
		s.bins[i] += other.bins[i]
	}
	s.terms += other.terms
}

// shiftTo makes room for a higher bin, and drops those that are then too low.
func (s *WeightSum) shiftTo(highest int32) {
	for s.highest < highest && s.bins != [3]uint64{} {
		s.bins = [3]uint64{0, s.bins[0], s.bins[1]}
		s.highest++
	}
	s.highest = max(s.highest, highest)
}

// Value is the sum.
func (s *WeightSum) Value() float64 {
	low := float64(float64(s.bins[1])*(1<<binBits)) + float64(s.bins[2])
	high := float64(float64(s.bins[0]) * (1 << (2 * binBits)))
	return math.Ldexp(high+low, (int(s.highest)-2)*binBits-exponentBias)
}
