package algo

import (
	"cmp"
	"slices"

	"krca/algo/internal/kernel"
)

// A swap exchanges the items ranked place+1 and place+2 in one centroid.
type swap struct {
	cluster, place int
	gain           float64
}

// swaps lists the swaps that lower the objective, the best first. KRCA cannot see
// them: the centroid becomes worse for its members, and the swap pays only because
// rows on the cluster's border change sides.
//
// A swap of items a and b changes a row's score by δ = 2(x′a − x′b). The members'
// changes add up to a difference of the cluster's sums. Rows whose two best scores
// are closer than δ correct that: a member loses no more than its margin, and an
// outsider gains what δ exceeds it by. Only a row's second nearest centroid is
// counted as a new home, so the true gain is never less than the one listed.
func (p *partition) swaps(centroids [][]int32) ([]swap, error) {
	k, m := len(centroids), p.rows.m
	if k < 2 {
		return nil, nil
	}
	orders := make([][]int32, k)
	for l, centroid := range centroids {
		orders[l] = inverse(centroid)
	}
	type scratch struct {
		row    []int16
		gains  []int64 // by cluster and place, in halves of a score
		border int64
	}
	workers := make([]*scratch, p.crew.size())
	err := p.reassignAnd(p.scorer.load(centroids), func(worker, from, n int, tile *kernel.Tile) {
		if workers[worker] == nil {
			workers[worker] = &scratch{row: make([]int16, m), gains: make([]int64, k*m)}
		}
		s := workers[worker]
		for r := range n {
			margin := (tile.Best[r] - tile.Second[r]) / 2
			if margin >= int64(2*m-2) {
				continue
			}
			s.border++
			p.rows.x.Row(from+r, s.row)
			w, home, other := p.rows.weights[from+r], int(tile.Label[r]), int(tile.Runner[r])
			addCrossings(s.gains[home*m:], s.row, orders[home], -1, margin, w)
			addCrossings(s.gains[other*m:], s.row, orders[other], 1, margin, w)
		}
	})
	var found []swap
	for _, s := range workers {
		if s != nil {
			p.work += s.border * int64(5*m+20)
		}
	}
	for l, order := range orders {
		for place := range m - 1 {
			gain := p.of(l)[order[place]-1] - p.of(l)[order[place+1]-1]
			for _, s := range workers {
				if s != nil {
					gain += s.gains[l*m+place]
				}
			}
			if gain > 0 {
				found = append(found, swap{l, place, float64(gain)})
			}
		}
	}
	slices.SortStableFunc(found, func(a, b swap) int { return cmp.Compare(b.gain, a.gain) })
	return found, err
}

// addCrossings adds, for each swap, what the row gains by changing sides.
func addCrossings(gains []int64, row []int16, order []int32, sign, margin, weight int64) {
	gains = gains[:len(order)-1]
	above := int64(row[order[0]-1])
	for place, j := range order[1:] {
		below := int64(row[j-1])
		gains[place] += weight * max(0, sign*(above-below)-margin)
		above = below
	}
}

// inverse turns a strict ranking into its order, and back, with ranks and items
// both counted from 1.
func inverse(permutation []int32) []int32 {
	result := make([]int32, len(permutation))
	for i, v := range permutation {
		result[v-1] = int32(i + 1)
	}
	return result
}

// applySwaps makes the listed swaps, but none that shares an item with a better one.
func applySwaps(centroids [][]int32, swaps []swap) [][]int32 {
	next, orders := make([][]int32, len(centroids)), make([][]int32, len(centroids))
	for l, centroid := range centroids {
		next[l], orders[l] = slices.Clone(centroid), inverse(centroid)
	}
	for _, s := range swaps {
		y, a, b := next[s.cluster], orders[s.cluster][s.place]-1, orders[s.cluster][s.place+1]-1
		if y[a] == centroids[s.cluster][a] && y[b] == centroids[s.cluster][b] {
			y[a], y[b] = y[b], y[a]
		}
	}
	return next
}

// polish makes swaps, each round followed by a descent, until none gains or p has
// done the given work.
func (p *partition) polish(d *descent, s solution, until int64) (solution, error) {
	for p.work < until {
		swaps, err := p.swaps(s.centroids)
		if err != nil || len(swaps) == 0 {
			return s, err
		}
		// Together the swaps usually gain more; the best alone is sure to gain.
		next, err := d.run(p.crew.ctx, p, applySwaps(s.centroids, swaps))
		if err == nil && next.objective >= s.objective && len(swaps) > 1 {
			next, err = d.run(p.crew.ctx, p, applySwaps(s.centroids, swaps[:1]))
		}
		if err != nil || next.objective >= s.objective {
			return s, err
		}
		s = next
	}
	return s, nil
}
