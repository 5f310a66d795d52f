package algo

import (
	"math/rand/v2"

	"krca/algo/internal/bootstrap"
	"krca/algo/internal/parallel"
	"krca/algo/internal/partition"
	"krca/algo/internal/search"
)

// addStability fills in each cluster's stability and rank intervals.
func (f *fitter) addStability(model *Model) error {
	stabilities, err := f.measureStability(model.Centroids(), f.data.people(), f.Bootstrap)
	if err != nil {
		return err
	}
	for l, s := range stabilities {
		c := &model.Clusters[l]
		c.Stability, c.RankLow, c.RankHigh = s.Jaccard, s.RankLow, s.RankHigh
	}
	return nil
}

// measureStability runs the bootstrap, with so many people behind each distinct row.
func (f *fitter) measureStability(centroids [][]int32, people []int64, resamples int) ([]bootstrap.Stability, error) {
	rows, k := f.data.rows, len(centroids)
	need := int64(resamples*k*rows.M)*4 + int64(f.pool.Workers()*rows.Len())*16
	if err := f.checkMemory("the bootstrap", need); err != nil {
		return nil, err
	}
	original := partition.New(f.pool, rows, k)
	if err := original.Assign(centroids); err != nil {
		return nil, err
	}

	// A descent from the model alone would stay near it and overstate its stability, so a
	// quick search gets the chance to find something else.
	refit := func(pool *parallel.Pool, weights []int64, rng *rand.Rand) (bootstrap.Clustering, error) {
		p := partition.New(pool, rows.Reweighted(weights), k)
		found, err := search.Refit(p, centroids, rng, f.searchOptions())
		if err != nil {
			return bootstrap.Clustering{}, err
		}
		err = p.Assign(found.Centroids)
		return bootstrap.Clustering{Labels: p.Labels, Rankings: found.Centroids}, err
	}
	return bootstrap.Run(f.pool,
		bootstrap.Population{Weights: rows.Weights, People: people},
		bootstrap.Clustering{Labels: original.Labels, Rankings: centroids},
		bootstrap.Options{
			Resamples: resamples,
			Seed:      f.Seed,
			Refit:     refit,
			Progress:  func(done int64) { f.progress("bootstrap", done, int64(resamples)) },
		})
}
