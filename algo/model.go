package algo

import (
	"cmp"
	"slices"

	"krca/algo/internal/kernel"
)

// A Model is the result of a fit.
type Model struct {
	// Clusters come by falling weight, then by centroid. None is empty, so there
	// are fewer than asked for where the data cannot fill them.
	Clusters []Cluster
	// Rows is the number of rows clustered; Skipped, of rows with nothing ranked.
	Rows, Skipped int64
	// Weight is the total weight of the rows.
	Weight float64
	// Objective is Σ weight × squared distance to the nearest centroid.
	Objective float64
	// Baseline is the objective of the k-means clusters under ranking centroids.
	Baseline float64
	// LowerBound is a value that no k centroids can beat, equal to Objective if
	// that is proven optimal. It is NaN where no bound was computed.
	LowerBound float64
	// Iterations counts the KRCA iterations of all descents.
	Iterations int64
	// Sweep has a line for each k of a range, and Reason says why this k was kept.
	Sweep  []SweepLine
	Reason string
	// Warnings are sentences for the user.
	Warnings []string
}

// A Cluster is a centroid and the rows nearest to it.
type Cluster struct {
	// Centroid is a strict ranking.
	Centroid []int32
	// Size is the number of rows, and Weight their weight.
	Size   int64
	Weight float64
	// Objective is this cluster's part of the model's.
	Objective float64
	// MeanRanks is the weighted mean mid-rank of each item.
	MeanRanks []float64
	// Stability is the mean Jaccard overlap with the matching cluster of each
	// bootstrap resample. RankLow and RankHigh bound each item's rank in 95% of
	// those clusters' centroids; they are nil without a bootstrap.
	Stability         float64
	RankLow, RankHigh []int32
	// Continues is the index of the centroid of Options.Init that this cluster
	// continues, or −1.
	Continues int
}

// Centroids lists the clusters' centroids.
func (m *Model) Centroids() [][]int32 {
	centroids := make([][]int32, len(m.Clusters))
	for l, c := range m.Clusters {
		centroids[l] = c.Centroid
	}
	return centroids
}

// Improvement is the paper's relative improvement, (baseline − objective) /
// objective, in percent. It is +Inf if only the objective is 0.
func (m *Model) Improvement() float64 {
	if m.Baseline == m.Objective {
		return 0
	}
	return 100 * (m.Baseline - m.Objective) / m.Objective
}

// newModel numbers the clusters and totals them.
func newModel(clusters []Cluster) *Model {
	slices.SortFunc(clusters, func(a, b Cluster) int {
		return cmp.Or(cmp.Compare(b.Weight, a.Weight), slices.Compare(a.Centroid, b.Centroid))
	})
	model := &Model{Clusters: clusters}
	var weight, objective floatSum
	for l, c := range clusters {
		clusters[l].Continues = -1
		model.Rows += c.Size
		weight.add(c.Weight)
		objective.add(c.Objective)
	}
	model.Weight, model.Objective = weight.value(), objective.value()
	return model
}

// describe measures the clusters of the centroids with the weights as given, not
// as rounded for the fit. It leaves p assigned to them.
func (d *Data) describe(p *partition, centroids [][]int32) ([]Cluster, error) {
	s := d.rows
	distances := make([]int64, s.len())
	err := p.reassignAnd(p.scorer.load(centroids), func(_, from, n int, tile *kernel.Tile) {
		for r, score := range tile.Best[:n] {
			distances[from+r] = s.norm(from+r) + strictNorm(s.m) - 2*score
		}
	})
	if err != nil {
		return nil, err
	}
	clusters := make([]Cluster, len(centroids))
	weights, objectives := make([]floatSum, len(centroids)), make([]floatSum, len(centroids))
	for i, l := range p.labels {
		clusters[l].Size += d.counts[i]
		weights[l].add(d.weight(i))
		objectives[l].add(float64(d.weight(i) * float64(distances[i])))
	}
	for l := range clusters {
		c := &clusters[l]
		c.Centroid, c.Weight, c.Objective = centroids[l], weights[l].value(), objectives[l].value()/4
		c.MeanRanks = meanRanks(p.of(l)[:s.m], p.weights[l])
	}
	return clusters, nil
}
