package rankings

import (
	"cmp"
	"fmt"
	"slices"
)

// MaxClusters is the most centroids that a model may have.
const MaxClusters = 1_000

// Centroid is the paper's centroid theorem: the strict ranking nearest to a set of
// rows ranks the items by their sums, or means, of ranks. Equal sums go by item order,
// which gives the lexicographically smallest of the optimal centroids.
func Centroid[T int16 | int64 | float64](rankSums []T) []int32 {
	if len(rankSums) <= 16 {
		return centroidByCounting(rankSums)
	}
	order := Indexes(len(rankSums))
	slices.SortFunc(order, func(a, b int32) int {
		if rankSums[a] != rankSums[b] {
			return cmp.Compare(rankSums[a], rankSums[b])
		}
		return int(a - b)
	})
	return FromOrder(order)
}

// NextCentroid is Centroid for sums whose centroid is likely to be an earlier one, or near it. In the
// first case it returns that very slice.
func NextCentroid(earlier []int32, rankSums []float64) []int32 {
	var order [128]int32
	m := len(rankSums)
	if m > len(order) {
		return Centroid(rankSums)
	}
	for j, rank := range earlier {
		order[rank-1] = int32(j)
	}
	// An insertion sort takes one comparison for each item that is in its place.
	hasMoved := false
	for place := 1; place < m; place++ {
		item, to := order[place], place
		for sum := rankSums[item]; to > 0; to-- {
			above := order[to-1]
			if rankSums[above] < sum || rankSums[above] == sum && above < item {
				break
			}
			order[to], hasMoved = above, true
		}
		order[to] = item
	}
	if !hasMoved {
		return earlier
	}
	return FromOrder(order[:m])
}

// centroidByCounting compares every pair of items, and adds 1 to the rank of the one
// that comes later. For few items that is quicker than sorting.
func centroidByCounting[T int16 | int64 | float64](rankSums []T) []int32 {
	centroid := make([]int32, len(rankSums))
	for j, sum := range rankSums {
		centroid[j]++
		for i, earlier := range rankSums[:j] {
			var earlierWins int32 // a number, so that the loop has no branch to mispredict
			if earlier <= sum {
				earlierWins = 1
			}
			centroid[j] += earlierWins
			centroid[i] += 1 - earlierWins
		}
	}
	return centroid
}

// CheckCentroids returns nil for 1 to MaxClusters strict rankings of one length.
func CheckCentroids(centroids [][]int32) error {
	if len(centroids) < 1 || len(centroids) > MaxClusters {
		return fmt.Errorf("expected 1 to %d centroids, got %d", MaxClusters, len(centroids))
	}
	m := len(centroids[0])
	if err := CheckItems(m); err != nil {
		return fmt.Errorf("centroid 1: %w", err)
	}
	centrer, centred := NewCentrer(m), make([]int16, m)
	for l, centroid := range centroids {
		tied, err := centrer.Centre(centred, centroid)
		if err != nil {
			return fmt.Errorf("centroid %d: %w", l+1, err)
		}
		if tied || slices.Contains(centroid, Unranked) {
			return fmt.Errorf("centroid %d: expected each rank of 1..%d once, got a tie or an unranked item", l+1, m)
		}
	}
	return nil
}

// TieOrder lists the indexes of centroids in the order in which they win a row that
// is equally near to several: the lexicographically smallest first.
func TieOrder(centroids [][]int32) []int32 {
	order := Indexes(len(centroids))
	slices.SortStableFunc(order, func(a, b int32) int { return slices.Compare(centroids[a], centroids[b]) })
	return order
}
