package synthetic

import (
	"fmt"
	"math/rand/v2"
)

// spreadWork bounds the search for centroids to a fraction of a second.
const spreadWork = 3e7

// spread returns k rankings whose squared distances are all above apart. They are
// drawn at random; where two are too close, ranks are swapped while that helps.
func spread(m, k int, apart int64, rng *rand.Rand) ([][]int32, error) {
	const remedy = "lower -k or --omega, or raise -m"
	rankings := 1
	for n := 2; n <= m && rankings < k; n++ {
		rankings *= n
	}
	// The mean squared distance of k points on a sphere is at most 2r²·k/(k−1),
	// and here r² = m(m²−1)/12.
	if rankings < k || int64(m)*int64(m*m-1)*int64(k) < 6*(apart+2)*int64(k-1) {
		return nil, fmt.Errorf("%d rankings of %d items cannot all be more than 2ω² = %d apart in squared distance; %s", k, m, apart, remedy)
	}
	centroids, distances, near := make([][]int32, k), make([][]int64, k), 0
	for l := range centroids {
		centroids[l], distances[l] = make([]int32, m), make([]int64, k)
		shuffle(centroids[l], rng)
		for other := range l {
			var d int64
			for j, rank := range centroids[l] {
				d += int64(rank-centroids[other][j]) * int64(rank-centroids[other][j])
			}
			if distances[l][other], distances[other][l] = d, d; d <= apart {
				near++
			}
		}
	}
	shortfall := func(d int64) int64 { return max(0, apart+2-d) } // distances are even
	for work := 0; near > 0; work += k + 8 {
		if work > spreadWork {
			return nil, fmt.Errorf("found no %d rankings of %d items that are all more than 2ω² = %d apart in squared distance; %s", k, m, apart, remedy)
		}
		l, a, b := rng.IntN(k), rng.IntN(m), rng.IntN(m)
		y, change := centroids[l], int64(0)
		after := func(other int) int64 {
			return distances[l][other] + 2*int64(y[a]-y[b])*int64(centroids[other][a]-centroids[other][b])
		}
		for other := range k {
			if other != l {
				change += shortfall(after(other)) - shortfall(distances[l][other])
			}
		}
		if change > 0 && rng.IntN(50*m) > 0 { // a rare step back leaves a dead end
			continue
		}
		for other := range k {
			if d := after(other); other != l {
				near += int(min(shortfall(d), 1) - min(shortfall(distances[l][other]), 1))
				distances[l][other], distances[other][l] = d, d
			}
		}
		y[a], y[b] = y[b], y[a]
	}
	return centroids, nil
}
