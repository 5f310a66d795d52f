package algo

import (
	"slices"

	"krca/algo/internal/parallel"
	"krca/algo/internal/partition"
	"krca/internal/rankings"
)

// leastRankedShare is the part of a cluster that must rank an item for its place to be supported.
const leastRankedShare = 0.1

// addShares fills in how many of each cluster's members put each item first, and rank it at all.
func (d *Data) addShares(pool *parallel.Pool, model *Model) error {
	p := partition.New(pool, d.rows, len(model.Clusters))
	if err := p.Assign(model.Centroids()); err != nil {
		return err
	}
	fillShares(model.Clusters, p)
	return pool.Err()
}

// fillShares is addShares for rows that are assigned to the clusters already.
func fillShares(clusters []Cluster, p *partition.Partition) {
	rows := p.Rows
	for l := range clusters {
		clusters[l].FirstShares, clusters[l].RankedShares = make([]float64, rows.M), make([]float64, rows.M)
	}
	// Ties give fractions, whose sum depends on their order, so one thread takes those rows.
	row, strictNorm := make([]int16, rows.M), rankings.StrictNorm(rows.M)
	for i, l := range p.Labels {
		if rows.Norm(i) != strictNorm {
			rows.Matrix.Row(i, row)
			clusters[l].countPlaces(row, float64(rows.Weights[i]))
		}
	}
	firsts := weighStrictRowsByFavourite(p)
	for l := range clusters {
		clusters[l].countStrictRows(firsts[l*rows.M:][:rows.M])
		clusters[l].finishShares(float64(max(p.Weight(l), 1)))
	}
}

// weighStrictRowsByFavourite adds up the rows without ties, by cluster and by the item that they put first.
func weighStrictRowsByFavourite(p *partition.Partition) []int64 {
	rows, m := p.Rows, p.Rows.M
	byWorker := make([][]int64, p.Pool.Workers())
	p.Pool.Ranges(rows.Len(), 1<<14, func(worker, from, to int) {
		if byWorker[worker] == nil {
			byWorker[worker] = make([]int64, p.K()*m)
		}
		row, strictNorm, firstPlace := make([]int16, m), rankings.StrictNorm(m), int16(1-m)
		for i := from; i < to; i++ {
			if rows.Norm(i) == strictNorm {
				rows.Matrix.Row(i, row)
				byWorker[worker][int(p.Labels[i])*m+slices.Index(row, firstPlace)] += rows.Weights[i]
			}
		}
	})
	total := make([]int64, p.K()*m)
	for _, weights := range byWorker {
		for at, weight := range weights {
			total[at] += weight
		}
	}
	return total
}

// countStrictRows is countPlaces for rows that rank every item, given their weight by favourite.
func (c *Cluster) countStrictRows(byFavourite []int64) {
	var all int64
	for _, weight := range byFavourite {
		all += weight
	}
	for j, weight := range byFavourite {
		c.FirstShares[j] += float64(weight)
		c.RankedShares[j] += float64(all)
	}
}

// countPlaces adds a centred row's weight to the items that it puts first, and to those that it ranks.
func (c *Cluster) countPlaces(row []int16, weight float64) {
	// A tie of t items for first place has the centred rank t − m, and one for last m − t.
	first, last, m := slices.Min(row), slices.Max(row), len(row)
	tiedFirst, tiedLast := m+int(first), m-int(last)
	for j, rank := range row {
		if rank == first {
			c.FirstShares[j] += weight / float64(tiedFirst)
		}
		if rank != last || tiedLast == 1 {
			c.RankedShares[j] += weight
		}
	}
}

// finishShares divides the counts by the cluster's weight, and finds how far they support its order.
func (c *Cluster) finishShares(weight float64) {
	for j := range c.FirstShares {
		c.FirstShares[j] /= weight
		c.RankedShares[j] /= weight
	}
	order := rankings.StrictOrder(c.Centroid)
	c.Supported = 1
	for c.Supported < len(order) && c.RankedShares[order[c.Supported]] >= leastRankedShare {
		c.Supported++
	}
}
