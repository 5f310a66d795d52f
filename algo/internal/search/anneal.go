package search

import (
	"math/bits"
	"math/rand/v2"
	"slices"

	"krca/internal/rankings"
)

// With many clusters, a trial that moves one centroid is a small step for a pass over all rows. Annealing
// moves all of them in every pass. It is KRCA with noise on the clusters' sums, which dies down: the
// stochastic relaxation of Zeger, Vaisey and Gersho. Every other pass makes noisy swaps instead, which
// see the rows that would change sides.

const (
	// lastNoise is the deviation of the noise at the end, as a share of the objective for each
	// rank of each centroid.
	lastNoise = 0.12
	// swapNoise is the mean of the noise on a swap's gain, as a share of that on the sums.
	swapNoise = 0.5
	// swapChance holds back some swaps, or neighbouring clusters would keep making way for each other.
	swapChance = 0.75
)

// anneal shakes the best solution until the partition's work has reached the limit, or for as many
// passes as the chain has patience. It returns where the centroids have come to rest.
func (c *chain) anneal(firstNoise float64, workLimit int64) ([][]int32, error) {
	p, centroids := c.partition, slices.Clone(c.best.Centroids)
	ranks := len(centroids) * p.Rows.M
	perRank := (c.best.Objective - p.Rows.Floor()) / p.Rows.Unit / float64(ranks)
	workBefore := p.Work
	for pass := 0; pass < c.patience && p.Work < workLimit; pass++ {
		progress := max(float64(pass)/float64(c.patience), float64(p.Work-workBefore)/float64(workLimit-workBefore))
		noise := perRank * (firstNoise + float64(progress*(lastNoise-firstNoise)))
		var err error
		if pass%2 == 0 {
			centroids, err = c.swapNoisily(centroids, swapNoise*noise)
		} else {
			err = c.updateNoisily(centroids, noise)
		}
		if err != nil {
			return nil, err
		}
		p.Work += int64(40 * ranks)
	}
	return centroids, nil
}

func (c *chain) updateNoisily(centroids [][]int32, deviation float64) error {
	if err := c.partition.Assign(centroids); err != nil {
		return err
	}
	noisySums := make([]float64, c.partition.Rows.M)
	for l := range centroids {
		for j, sum := range c.partition.Sum(l) {
			noisySums[j] = float64(sum) + float64(deviation*nearlyNormal(c.rng))
		}
		centroids[l] = rankings.NextCentroid(centroids[l], noisySums)
	}
	return nil
}

func (c *chain) swapNoisily(centroids [][]int32, mean float64) ([][]int32, error) {
	swaps, err := gainfulSwaps(c.partition, centroids, func(gain float64) float64 {
		noisy := gain + float64(mean*nearlyExponential(c.rng))
		if noisy > 0 && c.rng.Float64() >= swapChance {
			return 0
		}
		return noisy
	})
	return applySwaps(centroids, swaps), err
}

// The standard library's distributions take logarithms, whose last digits depend on the CPU. These do not.

// nearlyNormal has the mean 0 and the deviation 1. It is the sum of four uniform numbers.
func nearlyNormal(rng *rand.Rand) float64 {
	const mean, deviation = 4 * 0x7FFF, 37837
	u := rng.Uint64()
	return float64(int64(u&0xFFFF+u>>16&0xFFFF+u>>32&0xFFFF+u>>48)-mean) / deviation
}

// nearlyExponential has the mean 1. Its density halves in steps.
func nearlyExponential(rng *rand.Rand) float64 {
	u := rng.Uint64()
	return float64(uint64(bits.TrailingZeros64(u))<<16+u>>48) / (1.5 * (1 << 16))
}
