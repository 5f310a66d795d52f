package algo

import (
	"cmp"
	"fmt"
	"slices"
)

// optimalCentroid is the paper's centroid theorem: the strict ranking nearest to
// a set of rows ranks the items by their sums of ranks. Equal sums go by item
// order, which gives the lexicographically smallest of the optimal centroids.
func optimalCentroid[T int16 | int64 | float64](sums []T) []int32 {
	centroid := make([]int32, len(sums))
	if len(sums) <= 16 { // counting beats sorting
		for j, sum := range sums {
			centroid[j]++
			for i, other := range sums[:j] {
				var ahead int32
				if other <= sum {
					ahead = 1
				}
				centroid[j] += ahead
				centroid[i] += 1 - ahead
			}
		}
		return centroid
	}
	order := identity(len(sums))
	slices.SortFunc(order, func(a, b int32) int {
		if sums[a] != sums[b] {
			return cmp.Compare(sums[a], sums[b])
		}
		return int(a - b)
	})
	for place, j := range order {
		centroid[j] = int32(place + 1)
	}
	return centroid
}

// checkCentroids returns nil for 1 to MaxClusters permutations of one length.
func checkCentroids(centroids [][]int32) error {
	if len(centroids) < 1 || len(centroids) > MaxClusters {
		return fmt.Errorf("expected 1 to %d centroids, got %d", MaxClusters, len(centroids))
	}
	m := len(centroids[0])
	if err := checkItems(m); err != nil {
		return fmt.Errorf("centroid 1: %w", err)
	}
	c, row := newCentrer(m), make([]int16, m)
	for l, centroid := range centroids {
		tied, err := c.centre(row, centroid)
		if err != nil {
			return fmt.Errorf("centroid %d: %w", l+1, err)
		}
		if tied || slices.Contains(centroid, Unranked) {
			return fmt.Errorf("centroid %d: expected each rank of 1..%d once, got a tie or an unranked item", l+1, m)
		}
	}
	return nil
}

// lexicographic lists the indexes of the centroids, smallest centroid first: the
// order in which they win ties.
func lexicographic(centroids [][]int32) []int32 {
	order := identity(len(centroids))
	slices.SortStableFunc(order, func(a, b int32) int { return slices.Compare(centroids[a], centroids[b]) })
	return order
}

func sameCentroids(a, b [][]int32) bool { return slices.EqualFunc(a, b, slices.Equal) }
