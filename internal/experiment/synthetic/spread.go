package synthetic

import (
	"fmt"
	"math/rand/v2"
)

// spreadWork bounds the search for centroids to a fraction of a second.
const spreadWork = 3e7

// spread returns k rankings whose squared distances are all above apart. They are drawn at
// random. While two are too close, a local search swaps ranks.
func spread(m, k int, apart int64, rng *rand.Rand) ([][]int32, error) {
	const remedy = "lower -k or --omega, or raise -m"
	if !couldBeSpread(m, k, apart) {
		return nil, fmt.Errorf("%d rankings of %d items cannot all be more than 2ω² = %d apart in squared distance; %s",
			k, m, apart, remedy)
	}
	s := newSpreader(m, k, apart, rng)
	for work := 0; s.closePairs > 0; work += k + 8 {
		if work > spreadWork {
			return nil, fmt.Errorf(
				"found no %d rankings of %d items that are all more than 2ω² = %d apart in squared distance; %s",
				k, m, apart, remedy)
		}
		l, a, b := rng.IntN(k), rng.IntN(m), rng.IntN(m)
		// A rare swap for the worse leaves a dead end.
		if s.costOfSwap(l, a, b) <= 0 || rng.IntN(50*m) == 0 {
			s.swap(l, a, b)
		}
	}
	return s.centroids, nil
}

// couldBeSpread checks two necessary conditions: that there are k rankings, and that their
// sphere is large enough. The mean squared distance of k points on a sphere is at most
// 2r²·k/(k−1), and here r² = m(m²−1)/12.
func couldBeSpread(m, k int, apart int64) bool {
	rankings := 1
	for n := 2; n <= m && rankings < k; n++ {
		rankings *= n
	}
	return rankings >= k && int64(m)*int64(m*m-1)*int64(k) >= 6*(apart+2)*int64(k-1)
}

// A spreader keeps the squared distances between some centroids as their ranks are swapped.
type spreader struct {
	centroids  [][]int32
	distances  [][]int64
	apart      int64
	closePairs int
}

func newSpreader(m, k int, apart int64, rng *rand.Rand) *spreader {
	s := &spreader{centroids: make([][]int32, k), distances: make([][]int64, k), apart: apart}
	for l := range k {
		s.centroids[l], s.distances[l] = make([]int32, m), make([]int64, k)
		shuffle(s.centroids[l], rng)
		for other := range l {
			var distance int64
			for j, rank := range s.centroids[l] {
				difference := int64(rank - s.centroids[other][j])
				distance += difference * difference
			}
			s.distances[l][other], s.distances[other][l] = distance, distance
			if distance <= apart {
				s.closePairs++
			}
		}
	}
	return s
}

// distanceAfter is that between two centroids once the first has swapped the items a and b.
func (s *spreader) distanceAfter(l, other, a, b int) int64 {
	x, y := s.centroids[l], s.centroids[other]
	return s.distances[l][other] + 2*int64(x[a]-x[b])*int64(y[a]-y[b])
}

// costOfSwap is the change in how far all distances fall short.
func (s *spreader) costOfSwap(l, a, b int) int64 {
	shortfall := func(distance int64) int64 { return max(0, s.apart+2-distance) } // distances are even
	var cost int64
	for other := range s.centroids {
		if other != l {
			cost += shortfall(s.distanceAfter(l, other, a, b)) - shortfall(s.distances[l][other])
		}
	}
	return cost
}

func (s *spreader) swap(l, a, b int) {
	for other := range s.centroids {
		if other == l {
			continue
		}
		distance := s.distanceAfter(l, other, a, b)
		if s.distances[l][other] <= s.apart {
			s.closePairs--
		}
		if distance <= s.apart {
			s.closePairs++
		}
		s.distances[l][other], s.distances[other][l] = distance, distance
	}
	x := s.centroids[l]
	x[a], x[b] = x[b], x[a]
}
