package search

import (
	"context"
	"math/bits"

	"krca/algo/internal/kernel"
	"krca/algo/internal/paper"
	"krca/algo/internal/partition"
)

// The boundary is the rows that are nearly as close to another centroid as to their own.
// Late in a descent the centroids change so little that hardly any other row moves, and
// leaving a row in place can never raise the objective.

const (
	// boundaryMinRows is the least number of rows for which it pays to find the boundary.
	boundaryMinRows = 1 << 14
	// boundaryOneIn is about how many rows there are for each one on the boundary.
	boundaryOneIn = 8
)

// descendOnBoundary reaches a fixed point of KRCA as descend does, but with most
// iterations on the boundary alone. The path may differ from the paper's. The last
// iterations read all rows, so the end has the same properties.
func (s *localSearch) descendOnBoundary(centroids [][]int32) (paper.Solution, error) {
	p, descent := s.partition, &s.descent
	if p.Rows.Len() < boundaryMinRows {
		return s.descend(centroids)
	}
	buckets := make([]uint8, p.Rows.Len())
	iterationLimit := descent.Iterations + int64(descent.MaxIterations)
	for len(centroids) > 1 && descent.Iterations < iterationLimit {
		boundary, err := assignAndFindBoundary(p, centroids, buckets)
		if err != nil {
			return paper.Solution{}, err
		}
		iterationsBefore, objectiveBefore := descent.Iterations, p.Objective(centroids)
		part := p.Restrict(boundary)
		solution, err := descent.Run(p.Pool.Context(), withoutRefill{paper.NewExhaustive(part)}, centroids)
		if err != nil {
			return paper.Solution{}, err
		}
		p.Rejoin(part, boundary)
		centroids = solution.Centroids
		if descent.Iterations-iterationsBefore < 3 || objectiveBefore-solution.Objective <= descent.Tolerance {
			break
		}
	}
	return s.descend(centroids)
}

// withoutRefill is an Engine that leaves empty clusters to a pass over all rows.
type withoutRefill struct{ paper.Engine }

func (withoutRefill) WorstServed(context.Context, [][]int32) ([]int32, error) { return nil, nil }

// assignAndFindBoundary moves the rows to the centroids, and lists those with the smallest
// margins. Buckets is scratch, with an entry for each row.
func assignAndFindBoundary(p *partition.Partition, centroids [][]int32, buckets []uint8) ([]int, error) {
	err := p.Reassign(p.Centres(centroids), func(_, from, n int, tile *kernel.Tile) {
		for r := range n {
			buckets[from+r] = marginBucket(tile.Best[r] - tile.Second[r])
		}
	})
	if err != nil {
		return nil, err
	}
	// A histogram of every 16th row is enough to find the cut.
	var histogram [256]int
	for i := 0; i < len(buckets); i += 16 {
		histogram[buckets[i]] += 16
	}
	lastBucket, size := 0, histogram[0]
	for size < len(buckets)/boundaryOneIn {
		lastBucket++
		size += histogram[lastBucket]
	}
	boundary := make([]int, 0, size+size/8)
	for i, bucket := range buckets {
		if int(bucket) <= lastBucket {
			boundary = append(boundary, i)
		}
	}
	return boundary, nil
}

// marginBucket puts margins on a logarithmic scale of one byte, with eight buckets to a
// doubling.
func marginBucket(margin int64) uint8 {
	shift := max(bits.Len64(uint64(margin))-4, 0)
	return uint8(min(8*shift+int(margin>>shift), 255))
}
