package search

import (
	"cmp"
	"slices"

	"krca/algo/internal/kernel"
	"krca/algo/internal/partition"
	"krca/internal/rankings"
)

// A swap exchanges the items ranked place+1 and place+2 in one centroid.
type swap struct {
	cluster, place int
	gain           float64
}

// gainfulSwaps lists the swaps that lower the objective, the best first. KRCA cannot see
// them: the centroid becomes worse for its members, and the swap pays only because rows
// on the cluster's boundary change sides.
//
// A swap of items a and b changes a row's score by δ = 2(x′a − x′b). The members'
// changes add up to a difference of the cluster's sums. Rows whose two best scores are
// closer than δ correct that: a member loses no more than its margin, and an outsider
// gains what δ exceeds it by. Only a row's second nearest centroid is counted as a new
// home, so the true gain is never less than the one listed.
//
// Each gain goes through distort, unless that is nil.
func gainfulSwaps(p *partition.Partition, centroids [][]int32, distort func(gain float64) float64) ([]swap, error) {
	if len(centroids) < 2 {
		return nil, nil
	}
	orders := make([][]int32, len(centroids))
	for l, centroid := range centroids {
		orders[l] = rankings.StrictOrder(centroid)
	}
	corrections, err := assignAndCorrect(p, centroids, orders)
	if err != nil {
		return nil, err
	}
	var swaps []swap
	m := p.Rows.M
	for l, order := range orders {
		sums := p.Sum(l)
		for place := range m - 1 {
			gain := sums[order[place]] - sums[order[place+1]]
			for _, c := range corrections {
				gain += c.gains[l*m+place]
			}
			s := swap{cluster: l, place: place, gain: float64(gain)}
			if distort != nil {
				s.gain = distort(s.gain)
			}
			if s.gain > 0 {
				swaps = append(swaps, s)
			}
		}
	}
	slices.SortFunc(swaps, func(a, b swap) int {
		if a.gain != b.gain {
			return cmp.Compare(b.gain, a.gain)
		}
		return cmp.Or(a.cluster-b.cluster, a.place-b.place)
	})
	return swaps, nil
}

// A correction is what the boundary rows that one worker saw gain by changing sides.
type correction struct {
	gains []int64 // by cluster and place, in halves of a score
	rows  int64
	row   []int16 // scratch
}

// assignAndCorrect moves the rows to the centroids, and returns the workers' corrections.
func assignAndCorrect(p *partition.Partition, centroids, orders [][]int32) ([]*correction, error) {
	m := p.Rows.M
	largestChange := int64(2*m - 2) // of half a score, by one swap
	corrections := make([]*correction, p.Pool.Workers())
	err := p.Reassign(p.Centres(centroids), func(worker, from, n int, tile *kernel.Tile) {
		if corrections[worker] == nil {
			corrections[worker] = &correction{gains: make([]int64, len(centroids)*m), row: make([]int16, m)}
		}
		c := corrections[worker]
		for r := range n {
			margin := (tile.Best[r] - tile.Second[r]) / 2
			if margin >= largestChange {
				continue
			}
			c.rows++
			p.Rows.Matrix.Row(from+r, c.row)
			weight := p.Rows.Weights[from+r]
			home, second := int(tile.Label[r]), int(tile.RunnerUp[r])
			addCrossingGains(c.gains[home*m:], c.row, orders[home], -1, margin, weight)
			addCrossingGains(c.gains[second*m:], c.row, orders[second], 1, margin, weight)
		}
	})
	corrections = slices.DeleteFunc(corrections, func(c *correction) bool { return c == nil })
	for _, c := range corrections {
		p.Work += c.rows * int64(7*m+30)
	}
	return corrections, err
}

// addCrossingGains adds, for each swap in one centroid, what a row gains by changing
// sides. The sign is −1 for the row's own centroid, and 1 for its second nearest.
func addCrossingGains(gains []int64, row []int16, order []int32, sign, margin, weight int64) {
	gains = gains[:len(order)-1]
	above := int64(row[order[0]])
	for place, j := range order[1:] {
		below := int64(row[j])
		gains[place] += weight * max(0, sign*(above-below)-margin)
		above = below
	}
}

// applySwaps makes the listed swaps, but none that shares an item with an earlier one.
func applySwaps(centroids [][]int32, swaps []swap) [][]int32 {
	swapped, orders := slices.Clone(centroids), make([][]int32, len(centroids))
	for _, s := range swaps {
		if orders[s.cluster] == nil {
			swapped[s.cluster] = slices.Clone(centroids[s.cluster])
			orders[s.cluster] = rankings.StrictOrder(centroids[s.cluster])
		}
		old, next := centroids[s.cluster], swapped[s.cluster]
		a, b := orders[s.cluster][s.place], orders[s.cluster][s.place+1]
		if next[a] == old[a] && next[b] == old[b] {
			next[a], next[b] = next[b], next[a]
		}
	}
	return swapped
}
