package algo

import "math"

// match pairs rows with columns, one to one, for the greatest total of the scores
// (the Hungarian method). It returns each row's column, or −1 where there are too
// few columns.
func match(scores [][]float64) []int {
	rows, columns := len(scores), len(scores[0])
	size := max(rows, columns) // missing columns score 0
	cost := func(r, c int) float64 {
		if c < columns {
			return -scores[r][c]
		}
		return 0
	}
	rowPrice, columnPrice := make([]float64, rows), make([]float64, size+1)
	owner := make([]int, size+1) // column size is where each augmenting path starts
	for c := range owner {
		owner[c] = -1
	}
	for r := range rows {
		slack, previous, reached := make([]float64, size), make([]int, size), make([]bool, size+1)
		for c := range slack {
			slack[c] = math.Inf(1)
		}
		at := size
		for owner[size] = r; owner[at] >= 0; {
			reached[at] = true
			from, next := owner[at], -1
			for c := range size {
				if reached[c] {
					continue
				}
				if reduced := cost(from, c) - rowPrice[from] - columnPrice[c]; reduced < slack[c] {
					slack[c], previous[c] = reduced, at
				}
				if next < 0 || slack[c] < slack[next] {
					next = c
				}
			}
			delta := slack[next]
			for c, isReached := range reached {
				if isReached {
					rowPrice[owner[c]] += delta
					columnPrice[c] -= delta
				} else {
					slack[c] -= delta
				}
			}
			at = next
		}
		for ; at != size; at = previous[at] {
			owner[at] = owner[previous[at]]
		}
	}
	partner := make([]int, rows)
	for c, r := range owner[:size] {
		if r >= 0 {
			if partner[r] = c; c >= columns {
				partner[r] = -1
			}
		}
	}
	return partner
}

// markContinued pairs the clusters with earlier centroids so that the sum of their
// squared distances is least.
func (m *Model) markContinued(earlier [][]int32) {
	scores := make([][]float64, len(m.Clusters))
	for l, c := range m.Clusters {
		for _, old := range earlier {
			var score int64
			for j, rank := range old {
				score += int64(rank) * int64(c.Centroid[j])
			}
			scores[l] = append(scores[l], float64(score))
		}
	}
	for l, old := range match(scores) {
		m.Clusters[l].Continues = old
	}
}
