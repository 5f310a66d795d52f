package algo

import (
	"math"
	"math/rand/v2"
	"slices"
	"sync/atomic"
)

// headcount is the number of people behind distinct row i. Whole weights are taken
// as counts of people; other weights as the sampling weights of their rows.
func (d *Data) headcount(i int) int64 {
	if d.rows.unit == 1 {
		return d.rows.weights[i]
	}
	return d.counts[i]
}

// poisson draws a Poisson number with a whole mean. Large means use the normal
// approximation. It needs only arithmetic that every CPU rounds alike.
func poisson(mean int64, rng *rand.Rand) (drawn int64) {
	if mean > 64 {
		normal := -6.0
		for range 12 {
			normal += float64(rng.Float64())
		}
		return max(0, mean+int64(math.Round(normal*math.Sqrt(float64(mean)))))
	}
	for range mean {
		for product := rng.Float64(); product > 1/math.E; product *= rng.Float64() {
			drawn++
		}
	}
	return drawn
}

// resample is the Poisson bootstrap: each person is drawn once on average.
func (d *Data) resample(rng *rand.Rand) *rowSet {
	weights := make([]int64, d.Distinct())
	for {
		for i, w := range d.rows.weights {
			if people := d.headcount(i); people > 0 {
				weights[i] = int64(math.Ceil(float64(w) / float64(people) * float64(poisson(people, rng))))
			}
		}
		if rows := d.rows.reweighted(weights); rows.total > 0 {
			return rows
		}
	}
}

// A replicate is the fit of one resample, matched to the model's clusters.
type replicate struct {
	overlaps  []float64
	centroids [][]int32 // nil for a cluster without a match
}

// bootstrap refits resamples, and fills in each cluster's stability and intervals.
func (f *fit) bootstrap(model *Model) error {
	centroids, m := model.Centroids(), f.data.rows.m
	need := int64(f.Bootstrap*len(centroids)*m)*4 + int64(f.crew.size()*f.data.Distinct())*16
	if err := f.checkMemory("the bootstrap", need); err != nil {
		return err
	}
	original := newPartition(f.crew, f.data.rows, len(centroids))
	if _, err := original.Assign(f.crew.ctx, centroids); err != nil {
		return err
	}
	replicates := make([]replicate, f.Bootstrap)
	var done atomic.Int64
	err := f.crew.each(f.Bootstrap, true, func(solo *crew, b int) (err error) {
		replicates[b], err = f.replicate(solo, original, centroids, newRand(f.Seed, streamBootstrap, b))
		f.progress("bootstrap", done.Add(1), int64(f.Bootstrap))
		return err
	})
	if err != nil {
		return err
	}
	for l := range model.Clusters {
		c := &model.Clusters[l]
		var matched [][]int32
		for _, r := range replicates {
			if c.Stability += r.overlaps[l]; r.centroids[l] != nil {
				matched = append(matched, r.centroids[l])
			}
		}
		c.Stability /= float64(f.Bootstrap)
		c.RankLow, c.RankHigh = rankIntervals(matched, m)
	}
	return nil
}

// rankIntervals cuts 2.5% off each end of each item's ranks.
func rankIntervals(centroids [][]int32, m int) (low, high []int32) {
	low, high = make([]int32, m), make([]int32, m)
	ranks, cut := make([]int32, len(centroids)), len(centroids)/40
	for j := range m {
		if low[j], high[j] = 1, int32(m); len(ranks) == 0 {
			continue
		}
		for b, centroid := range centroids {
			ranks[b] = centroid[j]
		}
		slices.Sort(ranks)
		low[j], high[j] = ranks[cut], ranks[len(ranks)-1-cut]
	}
	return low, high
}

func (f *fit) replicate(solo *crew, original *partition, centroids [][]int32, rng *rand.Rand) (replicate, error) {
	k, d := len(centroids), f.newDescent(len(centroids))
	p := newPartition(solo, f.data.resample(rng), k)
	// A descent from the model alone would stay near it and overstate its
	// stability, so a short search gets the chance to find something else.
	sample := p.rows.sample(max(searchRows, 32*k), rng)
	found, err := f.shortSearch(solo, sample, k, centroids, rng)
	if err == nil && sample != p.rows {
		var stayed solution
		if stayed, err = p.settle(d, centroids); err == nil {
			if found, err = p.settle(d, found.centroids); stayed.objective <= found.objective {
				found = stayed
			}
		}
	}
	if err == nil {
		_, err = p.Assign(solo.ctx, found.centroids)
	}
	if err != nil {
		return replicate{}, err
	}
	// Clusters are compared by the original rows that they would hold.
	overlaps, sizes := make([][]float64, k), make([]float64, len(found.centroids))
	for l := range overlaps {
		overlaps[l] = make([]float64, len(sizes))
	}
	for i, w := range original.rows.weights {
		overlaps[original.labels[i]][p.labels[i]] += float64(w)
		sizes[p.labels[i]] += float64(w)
	}
	for l, row := range overlaps {
		for c, shared := range row {
			row[c] = shared / (float64(original.weights[l]) + sizes[c] - shared)
		}
	}
	r := replicate{make([]float64, k), make([][]int32, k)}
	for l, c := range match(overlaps) {
		if c >= 0 {
			r.overlaps[l], r.centroids[l] = overlaps[l][c], found.centroids[c]
		}
	}
	return r, nil
}

// shortSearch is one chain with a small part of the budget.
func (f *fit) shortSearch(solo *crew, rows *rowSet, k int, start [][]int32, rng *rand.Rand) (solution, error) {
	c, budget := newChain(solo, rows, f.newDescent(k), rng), int64(searchWork*f.Effort/64)
	err := c.begin(start, budget)
	if err == nil {
		err = c.run(budget, min(20*k, rows.len()))
	}
	return c.best, err
}
