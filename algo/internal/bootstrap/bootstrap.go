// Package bootstrap measures how stable clusters are, by fitting resamples of the people.
// It knows nothing of the model: it sees only weights, labels, and a ranking of the items
// for each cluster.
package bootstrap

import (
	"math"
	"math/rand/v2"
	"slices"
	"sync/atomic"

	"krca/algo/internal/matching"
	"krca/algo/internal/parallel"
	"krca/algo/internal/random"
)

// A Population says what stands behind each distinct row. Some row must have weight.
type Population struct {
	Weights []int64
	// People is how many independent answers share the row's weight.
	People []int64
}

// A Clustering is what the bootstrap sees of a model.
type Clustering struct {
	// Labels is the cluster of every row, those without weight included.
	Labels []int32
	// Rankings has a strict ranking of the items for each cluster.
	Rankings [][]int32
}

// Options control a bootstrap.
type Options struct {
	Resamples int
	Seed      int64
	// Refit fits the model to the rows under other weights. It and Progress are called
	// from several goroutines.
	Refit    func(pool *parallel.Pool, weights []int64, rng *rand.Rand) (Clustering, error)
	Progress func(done int64)
}

// Stability describes one cluster over the resamples.
type Stability struct {
	// Jaccard is its mean overlap with the matching cluster of each resample.
	Jaccard float64
	// RankLow and RankHigh bound each item's rank in 95% of those clusters.
	RankLow, RankHigh []int32
}

// Run returns the stability of each of the original clusters.
func Run(pool *parallel.Pool, population Population, original Clustering, o Options) ([]Stability, error) {
	partners := make([][]partner, o.Resamples)
	var done atomic.Int64
	err := pool.Each(o.Resamples, func(serial *parallel.Pool, b int) error {
		rng := random.New(o.Seed, random.Bootstrap, b)
		refitted, err := o.Refit(serial, population.resample(rng), rng)
		if err != nil {
			return err
		}
		partners[b] = findPartners(population.Weights, original, refitted)
		o.Progress(done.Add(1))
		return nil
	})
	if err != nil {
		return nil, err
	}

	clusters := make([]Stability, len(original.Rankings))
	for l := range clusters {
		var total float64
		var rankings [][]int32
		for _, ofResample := range partners {
			total += ofResample[l].jaccard
			if ofResample[l].ranking != nil {
				rankings = append(rankings, ofResample[l].ranking)
			}
		}
		clusters[l].Jaccard = total / float64(o.Resamples)
		clusters[l].RankLow, clusters[l].RankHigh = rankIntervals(rankings, len(original.Rankings[l]))
	}
	return clusters, nil
}

// resample is the Poisson bootstrap: each person is drawn once on average. It returns
// the rows' new weights, of which some is positive.
func (p Population) resample(rng *rand.Rand) []int64 {
	weights := make([]int64, len(p.Weights))
	for {
		for i, people := range p.People {
			if people > 0 {
				weightOfOne := float64(p.Weights[i]) / float64(people)
				weights[i] = int64(math.Ceil(weightOfOne * float64(random.Poisson(people, rng))))
			}
		}
		if slices.Max(weights) > 0 {
			return weights
		}
	}
}

// A partner is the cluster of a resample that matches an original one. The zero value
// means that there was none.
type partner struct {
	jaccard float64
	ranking []int32
}

// findPartners pairs the clusters for the greatest total overlap. Clusters are compared
// by the original rows that they would hold.
func findPartners(weights []int64, original, refitted Clustering) []partner {
	originalSizes, refittedSizes := make([]float64, len(original.Rankings)), make([]float64, len(refitted.Rankings))
	overlaps := make([][]float64, len(originalSizes))
	for l := range overlaps {
		overlaps[l] = make([]float64, len(refittedSizes))
	}
	for i, weight := range weights {
		from, to := original.Labels[i], refitted.Labels[i]
		overlaps[from][to] += float64(weight)
		originalSizes[from] += float64(weight)
		refittedSizes[to] += float64(weight)
	}
	for from, row := range overlaps {
		for to, shared := range row {
			row[to] = shared / (originalSizes[from] + refittedSizes[to] - shared)
		}
	}
	partners := make([]partner, len(overlaps))
	for from, to := range matching.Best(overlaps) {
		if to != matching.None {
			partners[from] = partner{jaccard: overlaps[from][to], ranking: refitted.Rankings[to]}
		}
	}
	return partners
}

// rankIntervals cuts 2.5% off each end of each item's ranks. Without rankings, every
// interval is 1..m.
func rankIntervals(rankings [][]int32, m int) (low, high []int32) {
	low, high = slices.Repeat([]int32{1}, m), slices.Repeat([]int32{int32(m)}, m)
	if len(rankings) == 0 {
		return low, high
	}
	ranks, cut := make([]int32, len(rankings)), len(rankings)/40
	for j := range m {
		for b, ranking := range rankings {
			ranks[b] = ranking[j]
		}
		slices.Sort(ranks)
		low[j], high[j] = ranks[cut], ranks[len(ranks)-1-cut]
	}
	return low, high
}
