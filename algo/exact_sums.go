package algo

import (
	"math"
	"math/bits"
)

// binBits is the width of a slice of a float in a weightSum. The remaining 36
// bits of a bin are room for that many additions.
const binBits = 28

// A weightSum adds floats so that the result does not depend on their order. The
// binary digits are cut at fixed places into slices, each place has its own
// integer total, and only the three highest places in use are kept: at least 57
// bits of the largest term.
type weightSum struct {
	bins [3]uint64 // bins[0] is the highest place
	top  int32     // the place of bins[0]
	rows int64
}

func (s *weightSum) raise(top int32) {
	for ; s.top < top; s.top++ {
		if s.bins = [3]uint64{0, s.bins[0], s.bins[1]}; s.bins == [3]uint64{} {
			s.top = top
			return
		}
	}
}

// add adds a finite w ≥ 0, rows times.
func (s *weightSum) add(w float64, rows int64) {
	s.rows += rows
	if w == 0 {
		return
	}
	fraction, exponent := math.Frexp(w)
	mantissa, low := uint64(fraction*(1<<53)), exponent-53+minExponent // w = mantissa × 2^(low − minExponent)
	s.raise(int32((low + 52) / binBits))
	for i := range s.bins {
		slice := mantissa
		if shift := (int(s.top)-i)*binBits - low; shift >= 0 {
			slice >>= shift
		} else {
			slice <<= -shift
		}
		s.bins[i] += slice & (1<<binBits - 1) * uint64(rows)
	}
}

// minExponent makes every place positive.
const minExponent = 1200

func (s *weightSum) merge(other weightSum) {
	s.raise(other.top)
	other.raise(s.top)
	for i := range s.bins {
		s.bins[i] += other.bins[i]
	}
	s.rows += other.rows
}

func (s *weightSum) value() float64 {
	low := float64(float64(s.bins[1])*(1<<binBits)) + float64(s.bins[2])
	return math.Ldexp(float64(float64(s.bins[0])*(1<<(2*binBits)))+low, (int(s.top)-2)*binBits-minExponent)
}

// int128 holds sums of weight × squared distance, which can pass 64 bits.
type int128 struct{ hi, lo uint64 }

// addProduct adds a × b.
func (s *int128) addProduct(a, b int64) {
	hi, lo := bits.Mul64(uint64(a), uint64(b))
	hi -= uint64(a>>63&b) + uint64(b>>63&a) // from an unsigned product to a signed one
	var carry uint64
	s.lo, carry = bits.Add64(s.lo, lo, 0)
	s.hi += hi + carry
}

// float converts a sum that is not negative.
func (s int128) float() float64 { return float64(float64(s.hi)*(1<<64)) + float64(s.lo) }

// A floatSum adds floats with Neumaier's compensation for rounding.
type floatSum struct{ sum, lost float64 }

// add adds v ≥ 0.
func (s *floatSum) add(v float64) {
	next := s.sum + v
	s.lost += max(s.sum, v) - next + min(s.sum, v)
	s.sum = next
}

func (s floatSum) value() float64 { return s.sum + s.lost }
