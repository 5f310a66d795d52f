// Package random has the seeded random numbers of a fit. It uses only arithmetic that
// every CPU rounds alike.
package random

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"sort"
)

// A Stream is one use of random numbers. Each has its own generators, so that drawing
// more for one does not change another.
type Stream uint64

// The streams.
const (
	Baseline Stream = iota + 1
	Sample
	Chain
	Null
	Bootstrap
)

// New returns the generator with an index in a stream.
func New(seed int64, stream Stream, index int) *rand.Rand {
	mix := func(v uint64) uint64 {
		high := Hash([]uint64{v, uint64(seed)})
		low := Hash([]uint64{uint64(seed), v})
		return uint64(high)<<32 | uint64(low)
	}
	return rand.New(rand.NewPCG(mix(uint64(stream)), mix(uint64(index)<<8)))
}

// Hash is a multiplicative hash that is the same in every process.
func Hash(words []uint64) uint32 {
	h := uint64(0x9E3779B97F4A7C15)
	for _, word := range words {
		high, low := bits.Mul64(h^word, 0xD6E8FEB86659FD93)
		h = high ^ low
	}
	return uint32(h * 0x9E3779B97F4A7C15 >> 32)
}

// A WeightedSampler draws an index with a probability in proportion to its weight.
type WeightedSampler struct {
	cumulative []float64
}

// NewWeightedSampler takes over the slice of weights, and overwrites it.
func NewWeightedSampler(weights []float64) WeightedSampler {
	for i := 1; i < len(weights); i++ {
		weights[i] += weights[i-1]
	}
	return WeightedSampler{cumulative: weights}
}

// Draw returns false if every weight is zero.
func (s WeightedSampler) Draw(rng *rand.Rand) (index int, ok bool) {
	total := s.cumulative[len(s.cumulative)-1]
	point := min(rng.Float64()*total, math.Nextafter(total, 0))
	index = sort.Search(len(s.cumulative), func(i int) bool { return s.cumulative[i] > point })
	return index, total > 0
}

// Poisson draws from the Poisson distribution with a whole mean.
func Poisson(mean int64, rng *rand.Rand) int64 {
	if mean > 64 {
		// The normal approximation, with the sum of twelve uniform numbers as the normal.
		normal := -6.0
		for range 12 {
			normal += float64(rng.Float64())
		}
		return max(0, mean+int64(math.Round(normal*math.Sqrt(float64(mean)))))
	}
	// A sum of draws of mean 1, each by Knuth's method.
	var drawn int64
	for range mean {
		for product := rng.Float64(); product > 1/math.E; product *= rng.Float64() {
			drawn++
		}
	}
	return drawn
}
