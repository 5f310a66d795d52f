package search

import (
	"slices"

	"krca/algo/internal/luce/picks"
	"krca/algo/internal/parallel"
	"krca/algo/internal/random"
)

const (
	// For each k of a ladder, starts race to two finalists in laps of rungLap steps. So many of them split
	// a cluster of the fit before, and so many add a newcomer to it.
	rungSplits, rungNewcomers = 5, 3
	rungLap                   = 8
)

// Ladder fits 1, 2, ... up to most clusters, each from the fit before with one more cluster. That costs a
// small part of a Run for each, and comes near enough to compare values of k.
func Ladder(pool *parallel.Pool, rows *picks.Rows, most int, o Options) ([]Parameters, error) {
	s, err := newSearch(pool, rows, o)
	if err != nil {
		return nil, err
	}
	s.lapSteps = rungLap
	rng := random.New(o.Seed, random.Chain, 0)
	fits := []Parameters{{K: 1, M: rows.M, X: append(slices.Clone(s.overall), 0)}}
	for k := 2; k <= most; k++ {
		var starts []Parameters
		for range rungSplits {
			starts = append(starts, resized(fits[k-2], k, rng))
		}
		for range rungNewcomers {
			starts = append(starts, withNewcomer(fits[k-2], s.overall, rng))
		}
		winner, err := s.race(starts, 2)
		if err != nil {
			return nil, err
		}
		fits = append(fits, starts[0].with(winner.At.X))
	}
	return fits, nil
}
