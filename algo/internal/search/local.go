package search

import (
	"krca/algo/internal/paper"
	"krca/algo/internal/partition"
)

// A localSearch improves centroids on the rows of one partition, by KRCA and by swaps.
type localSearch struct {
	partition *partition.Partition
	engine    *paper.Exhaustive
	descent   paper.Descent
}

func newLocalSearch(p *partition.Partition, stopping paper.Stopping) *localSearch {
	return &localSearch{
		partition: p,
		engine:    paper.NewExhaustive(p),
		descent:   paper.Descent{K: p.K(), Stopping: stopping},
	}
}

// descend runs KRCA from the centroids.
func (s *localSearch) descend(centroids [][]int32) (paper.Solution, error) {
	return s.descent.Run(s.partition.Pool.Context(), s.engine, centroids)
}

// improveBySwaps makes swaps, each round followed by a descent, until none gains or the
// partition's work has reached the limit.
func (s *localSearch) improveBySwaps(best paper.Solution, workLimit int64) (paper.Solution, error) {
	for s.partition.Work < workLimit {
		swaps, err := gainfulSwaps(s.partition, best.Centroids, nil)
		if err != nil || len(swaps) == 0 {
			return best, err
		}
		// Together the swaps usually gain more; the best alone is sure to gain.
		next, err := s.descend(applySwaps(best.Centroids, swaps))
		if err == nil && next.Objective >= best.Objective && len(swaps) > 1 {
			next, err = s.descend(applySwaps(best.Centroids, swaps[:1]))
		}
		if err != nil || next.Objective >= best.Objective {
			return best, err
		}
		best = next
	}
	return best, nil
}
