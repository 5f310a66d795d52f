package paper

import (
	"math"
	"math/rand/v2"

	"krca/algo/internal/kernel"
	"krca/algo/internal/partition"
	"krca/algo/internal/random"
	"krca/internal/rankings"
)

// maxLloydIterations is the paper's limit on k-means iterations.
const maxLloydIterations = 5000

// Baseline is the paper's point of comparison: the present clusters of p, unchanged,
// each with its optimal ranking as the centroid.
func Baseline(p *partition.Partition) Solution {
	var baseline Solution
	all := make([][]int32, p.K())
	for l := range all {
		all[l] = rankings.Centroid(p.Sum(l))
		if p.Weight(l) > 0 {
			baseline.Centroids = append(baseline.Centroids, all[l])
		}
	}
	baseline.Objective = p.Objective(all)
	return baseline
}

// KMeans partitions the rows by k-means++ and Lloyd's algorithm.
func KMeans(p *partition.Partition, rng *rand.Rand, observe func(iteration int)) error {
	seeds, err := SeedRows(p, p.K(), rng)
	if err != nil {
		return err
	}
	centres, mean := kernel.NewCentres(p.Rows.M), make([]int16, p.Rows.M)
	scale := meanScale(p.Rows.M)
	for l, seed := range seeds {
		p.Rows.Matrix.Row(seed, mean)
		for j := range mean {
			mean[j] *= int16(scale)
		}
		addMean(centres, l, mean)
	}
	return Lloyd(p, centres, maxLloydIterations, observe)
}

// SeedRows is k-means++: it draws up to k rows, each with a probability in proportion
// to weight × squared distance from the nearest row drawn before.
func SeedRows(p *partition.Partition, k int, rng *rand.Rand) ([]int, error) {
	rows := p.Rows
	nearest, odds := make([]int64, rows.Len()), make([]float64, rows.Len())
	for i, w := range rows.Weights {
		nearest[i], odds[i] = math.MaxInt64, float64(w)
	}
	centres, row := kernel.NewCentres(rows.M), make([]int16, rows.M)
	var seeds []int
	for {
		seed, ok := random.NewWeightedSampler(odds).Draw(rng)
		if !ok {
			return seeds, nil
		}
		seeds = append(seeds, seed)
		if len(seeds) == k {
			return seeds, nil
		}
		rows.Matrix.Row(seed, row)
		centres.Reset()
		centres.Add(0, row, 0)
		p.Scan(centres, func(_, from, n int, tile *kernel.Tile) {
			for r, score := range tile.Best[:n] {
				i := from + r
				nearest[i] = min(nearest[i], rows.Norm(i)+rows.Norm(seed)-2*score)
				odds[i] = float64(rows.Weights[i]) * float64(nearest[i])
			}
		})
		if err := p.Pool.Err(); err != nil {
			return nil, err
		}
	}
}

// Lloyd runs k-means from the centres until no row moves, or for limit iterations.
func Lloyd(p *partition.Partition, centres *kernel.Centres, limit int, observe func(iteration int)) error {
	for iteration := range limit {
		if err := p.Reassign(centres, nil); err != nil {
			return err
		}
		if p.Moved() == 0 {
			break
		}
		observe(iteration)
		centres = Means(p)
	}
	return nil
}

// Means is the centres of k-means for the present clusters. An empty cluster has none;
// KRCA refills it.
func Means(p *partition.Partition) *kernel.Centres {
	centres, mean := kernel.NewCentres(p.Rows.M), make([]int16, p.Rows.M)
	scale := float64(meanScale(p.Rows.M))
	for l := range p.K() {
		if p.Weight(l) == 0 {
			continue
		}
		for j, sum := range p.Sum(l) {
			mean[j] = int16(math.Round(float64(sum) / float64(p.Weight(l)) * scale))
		}
		addMean(centres, l, mean)
	}
	return centres
}

// meanScale is the number of fixed-point steps in one unit of a centred row. Means are
// rounded to it so that k-means runs on the same exact integer kernel as KRCA.
func meanScale(m int) int64 { return int64(kernel.MaxCoordinate / (m - 1)) }

// addMean adds a mean that is given in fixed point, as w = mean × scale. The nearest
// mean of a row x is the one with the highest x·w − ‖w‖²/(2·scale).
func addMean(centres *kernel.Centres, label int, w []int16) {
	scale := meanScale(len(w))
	centres.Add(int32(label), w, -(rankings.Dot(w, w)+scale)/(2*scale))
}
