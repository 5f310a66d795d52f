package partition

import "krca/algo/internal/kernel"

// clusterSums is the weight and the weighted sum of rows of each cluster, or a change
// in them.
type clusterSums struct {
	stride  int
	weights []int64
	rows    []int64 // stride entries for each cluster
	moved   int     // the number of rows that changed cluster
	// Each worker writes to its own clusterSums. This padding, and the spare capacity
	// of the slices, keep those on separate cache lines.
	_ [64]byte
}

func newClusterSums(k, m int) *clusterSums {
	stride := kernel.Stride(m)
	return &clusterSums{
		stride:  stride,
		weights: make([]int64, k, k+8),
		rows:    make([]int64, k*stride, k*stride+8),
	}
}

func (s *clusterSums) of(cluster int) []int64 {
	return s.rows[cluster*s.stride:][:s.stride]
}

// absorb adds a change to s, and resets the change to zero.
func (s *clusterSums) absorb(change *clusterSums) {
	for i, v := range change.rows {
		s.rows[i] += v
	}
	for i, v := range change.weights {
		s.weights[i] += v
	}
	s.moved += change.moved
	clear(change.rows)
	clear(change.weights)
	change.moved = 0
}
