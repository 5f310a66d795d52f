package choice

import (
	"math"

	"krca/algo/internal/parallel"
	"krca/algo/internal/partition"
)

// SampleRows is the most distinct rows that a silhouette or a shuffle needs to look at.
const SampleRows = 1 << 16

// Silhouette is the weighted mean of (b − a) / max(a, b), where a is a row's mean squared
// distance to the other members of its cluster, and b the least such mean to another
// cluster. It is NaN for one cluster.
//
// A person is not compared with themselves. personWeight(i) is the weight of one of the
// people behind row i, in the rows' units.
func Silhouette(
	pool *parallel.Pool, rows *partition.Rows, centroids [][]int32, personWeight func(i int) float64,
) (float64, error) {
	if len(centroids) < 2 {
		return math.NaN(), nil
	}
	clusters := moments{Partition: partition.New(pool, rows, len(centroids)), norms: make([]float64, len(centroids))}
	if err := clusters.Assign(centroids); err != nil {
		return math.NaN(), err
	}
	for i, l := range clusters.Labels {
		clusters.norms[l] += float64(float64(rows.Weights[i]) * float64(rows.Norm(i)))
	}

	weighted := make([]float64, rows.Len())
	chunk := 1 + (1<<20)/(len(centroids)*rows.M)
	pool.Ranges(rows.Len(), chunk, func(_, from, to int) {
		row := make([]int16, rows.M)
		for i := from; i < to; i++ {
			rows.Matrix.Row(i, row)
			weighted[i] = clusters.silhouetteOf(i, row, personWeight(i)) * float64(rows.Weights[i])
		}
	})
	var total float64
	for _, v := range weighted {
		total += v
	}
	return total / float64(rows.Total), pool.Err()
}

// moments is all that a silhouette needs of the clusters: the weight, the sum of rows
// and the sum of squared lengths of each.
type moments struct {
	*partition.Partition
	norms []float64
}

// distanceSum is Σ weight × ‖x − y‖² over the rows y of a cluster, for x = row i.
func (c moments) distanceSum(cluster, i int, row []int16) float64 {
	var product float64
	for j, sum := range c.Sum(cluster) {
		product += float64(float64(row[j]) * float64(sum))
	}
	ownNorms := float64(float64(c.Weight(cluster)) * float64(c.Rows.Norm(i)))
	return max(0, ownNorms+c.norms[cluster]-float64(2*product))
}

// silhouetteOf is that of row i. A person alone in a cluster has 0.
func (c moments) silhouetteOf(i int, row []int16, personWeight float64) float64 {
	home := int(c.Labels[i])
	others := float64(c.Weight(home)) - min(personWeight, float64(c.Rows.Weights[i]))
	if others <= 0 {
		return 0
	}
	within, between := c.distanceSum(home, i, row)/others, math.Inf(1)
	for l := range c.K() {
		if l != home && c.Weight(l) > 0 {
			between = min(between, c.distanceSum(l, i, row)/float64(c.Weight(l)))
		}
	}
	silhouette := (between - within) / max(within, between)
	if math.IsNaN(silhouette) {
		return 0
	}
	return silhouette
}
