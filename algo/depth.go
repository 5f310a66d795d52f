package algo

import (
	"fmt"
	"math"
)

// DepthBound is the paper's μ(m, δ). If the two centroids are 1..m and its
// reverse, and every row is within distance δ of one of them, the tree of BnB is
// at most this deep. It takes m ≤ 64 and δ ≤ 8.
func DepthBound(m, delta int) (int, error) {
	if m < 2 || m > 64 || delta < 0 || delta > 8 {
		return 0, fmt.Errorf("the depth bound needs m in 2..64 and δ in 0..8, got %d and %d", m, delta)
	}
	// The start of a row matters only by its values and its distances from the
	// starts of the two centroids, so equal starts are merged.
	type start struct {
		used      uint64
		near, far int
	}
	starts := map[start]bool{{}: true}
	for depth := 1; depth < m; depth++ {
		longer := map[start]bool{}
		for s := range starts {
			for v := max(1, depth-delta); v <= min(m, depth+delta); v++ {
				near, far := s.near+(v-depth)*(v-depth), s.far+(v-(m+1-depth))*(v-(m+1-depth))
				if s.used>>(v-1)&1 == 0 && near <= delta*delta {
					longer[start{s.used | 1<<(v-1), near, far}] = true
				}
			}
		}
		starts = longer
		mostNear, leastFar := 0, math.MaxInt
		for s := range starts {
			worst, j := s.near, depth+1
			for v := m; v >= 1; v-- { // the rest reversed is the farthest ending
				if s.used>>(v-1)&1 == 0 {
					worst, j = worst+(v-j)*(v-j), j+1
				}
			}
			mostNear, leastFar = max(mostNear, worst), min(leastFar, s.far)
		}
		if mostNear <= leastFar {
			return depth, nil
		}
	}
	return m, nil
}
