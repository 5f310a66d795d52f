package search

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"krca/algo/internal/random"
)

// These standard deviations are of the noise on each log-worth.
const (
	startNoise = 0.7
	splitNoise = 0.4
)

// randomStart scatters k equal clusters about the log-worths of everyone.
func randomStart(overall []float64, k int, rng *rand.Rand) Parameters {
	p := NewParameters(k, len(overall))
	for c := range k {
		scatter(p.LogWorths(c), overall, startNoise, rng)
	}
	return p
}

func scatter(dst, about []float64, deviation float64, rng *rand.Rand) {
	for j, logWorth := range about {
		dst[j] = logWorth + deviation*rng.NormFloat64()
	}
}

// A pair is two clusters, and Ward's cost of merging them. That is low if they are alike,
// or if one is small.
type pair struct {
	kept, freed int
	cost        float64
}

func pairsByCost(p Parameters) []pair {
	weights := p.MixingWeights()
	var pairs []pair
	for a := range p.K {
		for b := range a {
			cost := weights[a] * weights[b] / (weights[a] + weights[b]) * Distance(p.LogWorths(a), p.LogWorths(b))
			pairs = append(pairs, pair{kept: b, freed: a, cost: cost})
		}
	}
	slices.SortStableFunc(pairs, func(a, b pair) int { return cmp.Compare(a.cost, b.cost) })
	return pairs
}

// Distance is the squared distance between two clusters' log-worths, each taken about its mean.
func Distance(a, b []float64) float64 {
	shift, sum := meanOf(a)-meanOf(b), 0.0
	for j := range a {
		difference := a[j] - b[j] - shift
		sum += difference * difference
	}
	return sum
}

// splitAndMerge merges two clusters, the likelier the less that costs, and uses the one that
// this frees elsewhere. A descent cannot do that, since the way there leads uphill.
func splitAndMerge(from Parameters, pairs []pair, overall []float64, rng *rand.Rand) Parameters {
	merged := pairs[int(rng.ExpFloat64()*float64(from.K)/2)%len(pairs)]
	p, weights := from.clone(), from.MixingWeights()
	kept, freed := p.LogWorths(merged.kept), p.LogWorths(merged.freed)
	share := weights[merged.freed] / (weights[merged.kept] + weights[merged.freed])
	for j := range kept {
		kept[j] += share * (freed[j] - kept[j])
	}
	weights[merged.kept] += weights[merged.freed]
	weights[merged.freed] = 0

	if rng.IntN(2) == 0 {
		split(p, weights, merged.freed, rng)
	} else {
		placeNewcomer(p, weights, merged.freed, overall, rng)
	}
	setMixing(p, weights)
	return p
}

// placeNewcomer makes a free cluster small, and far from the others. It then gathers the people
// whom none of them suits.
func placeNewcomer(p Parameters, weights []float64, free int, overall []float64, rng *rand.Rand) {
	scatter(p.LogWorths(free), overall, 2*startNoise, rng)
	weights[free] = 0.2 / float64(p.K)
}

// withNewcomer returns one more cluster.
func withNewcomer(from Parameters, overall []float64, rng *rand.Rand) Parameters {
	p, weights := NewParameters(from.K+1, from.M), append(from.MixingWeights(), 0)
	copy(p.X, from.X[:from.K*from.M])
	placeNewcomer(p, weights, from.K, overall, rng)
	setMixing(p, weights)
	return p
}

// split halves a cluster, the likelier the larger it is, and gives one half to a free one.
func split(p Parameters, weights []float64, free int, rng *rand.Rand) {
	parent, _ := random.NewWeightedSampler(slices.Clone(weights)).Draw(rng)
	one, other := p.LogWorths(parent), p.LogWorths(free)
	for j := range one {
		noise := splitNoise * rng.NormFloat64()
		one[j], other[j] = one[j]+noise, one[j]-noise
	}
	weights[parent] /= 2
	weights[free] = weights[parent]
}

func setMixing(p Parameters, weights []float64) {
	for c, weight := range weights {
		p.LogMixing()[c] = math.Log(weight)
	}
}

// resized returns k clusters: the first of some, and halves of them if there are too few.
func resized(from Parameters, k int, rng *rand.Rand) Parameters {
	p, weights := NewParameters(k, from.M), make([]float64, k)
	copy(weights, from.MixingWeights())
	for c := range k {
		if c < from.K {
			copy(p.LogWorths(c), from.LogWorths(c))
		} else {
			split(p, weights, c, rng)
		}
	}
	setMixing(p, weights)
	return p
}
