package algo

import (
	"fmt"
	"math/rand/v2"

	"krca/algo/internal/bootstrap"
	"krca/algo/internal/parallel"
	"krca/algo/internal/partition"
	"krca/algo/internal/search"
)

// addStability fills in each cluster's stability and rank intervals.
func (f *fitter) addStability(model *Model) error {
	stabilities, err := f.measureStability(model.Centroids(), f.WeightKind, f.Bootstrap)
	if err != nil {
		return err
	}
	for l, s := range stabilities {
		c := &model.Clusters[l]
		c.Stability, c.RankLow, c.RankHigh = s.Jaccard, s.RankLow, s.RankHigh
	}
	if f.mayBeSurveyWeights() {
		return f.checkStabilityAsSurvey(model)
	}
	return nil
}

const (
	// checkResamples is enough to tell whether stability would be much lower.
	checkResamples = 40
	// notableFall is a loss of stability that could change what a user concludes.
	notableFall = 0.1
)

// checkStabilityAsSurvey warns of the cluster that would lose the most stability with
// sampling weights, if that is notable.
func (f *fitter) checkStabilityAsSurvey(model *Model) error {
	stabilities, err := f.measureStability(model.Centroids(), SamplingWeights, min(f.Bootstrap, checkResamples))
	if err != nil {
		return err
	}
	fall := func(l int) float64 { return model.Clusters[l].Stability - stabilities[l].Jaccard }
	worst := 0
	for l := range stabilities {
		if fall(l) > fall(worst) {
			worst = l
		}
	}
	if fall(worst) >= notableFall {
		f.warnOfGuess(fmt.Sprintf("the stability of cluster %d would be about %.2f, not %.2f",
			worst+1, stabilities[worst].Jaccard, model.Clusters[worst].Stability))
	}
	return nil
}

// measureStability runs the bootstrap, with weights of the given kind.
func (f *fitter) measureStability(centroids [][]int32, kind WeightKind, resamples int) ([]bootstrap.Stability, error) {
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
		bootstrap.Population{Weights: rows.Weights, People: f.data.people(kind)},
		bootstrap.Clustering{Labels: original.Labels, Rankings: centroids},
		bootstrap.Options{
			Resamples: resamples,
			Seed:      f.Seed,
			Refit:     refit,
			Progress:  func(done int64) { f.progress("bootstrap", done, int64(resamples)) },
		})
}
