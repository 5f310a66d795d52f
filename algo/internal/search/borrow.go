package search

import (
	"cmp"
	"slices"
)

// Among many clusters, those far apart hardly affect each other, and each chain gets some regions right. A trial
// that borrows one region's centroids from another chain can so join the best parts of both.

const (
	// borrowChance is the probability that a trial borrows, once the chain has donors.
	borrowChance = 0.7
	// borrowedShare is the most that it takes of the centroids in which the two differ.
	borrowedShare = 0.3
)

// shareResults makes the best centroids of each chain so far a donor to the others.
func shareResults(chains []*chain) {
	for _, c := range chains {
		c.donors = nil
		for _, other := range chains {
			if other != c {
				c.donors = append(c.donors, other.best.Centroids)
			}
		}
	}
}

// borrow draws a centroid that only a donor has, and replaces the chain's own ones around it with the donor's.
// It returns nil if the two hardly differ.
func (c *chain) borrow() [][]int32 {
	own, donor := c.current.Centroids, c.donors[c.rng.IntN(len(c.donors))]
	givingWay, offered := notAmong(own, donor), notAmong(donor, own)
	differing := min(len(givingWay), len(offered))
	if differing < 2 {
		return nil
	}
	middle := donor[offered[c.rng.IntN(len(offered))]]
	sortByDistance(givingWay, own, middle)
	sortByDistance(offered, donor, middle)
	centroids := slices.Clone(own)
	for at := range 1 + c.rng.IntN(max(1, int(borrowedShare*float64(differing)))) {
		centroids[givingWay[at]] = donor[offered[at]]
	}
	return centroids
}

// notAmong lists the indexes of the centroids that the others lack.
func notAmong(centroids, others [][]int32) (indexes []int) {
	for l, centroid := range centroids {
		if !slices.ContainsFunc(others, func(other []int32) bool { return slices.Equal(other, centroid) }) {
			indexes = append(indexes, l)
		}
	}
	return indexes
}

// sortByDistance puts the indexes of the centroids nearest to a ranking first.
func sortByDistance(indexes []int, centroids [][]int32, ranking []int32) {
	distances := make([]int64, len(centroids))
	for _, l := range indexes {
		for j, rank := range centroids[l] {
			distances[l] += int64(rank-ranking[j]) * int64(rank-ranking[j])
		}
	}
	slices.SortStableFunc(indexes, func(a, b int) int { return cmp.Compare(distances[a], distances[b]) })
}
