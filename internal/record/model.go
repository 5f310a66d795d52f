// Package record defines a model as SQL sees it: the STRUCT that krca_fit returns.
// Clusters count from 1, and lists have an entry for each cluster.
package record

import (
	"cmp"
	"math"

	"krca/algo"
)

// Model is the STRUCT. Nil is NULL.
type Model struct {
	K                 int32       `json:"k"`
	M                 int32       `json:"m"`
	N                 int64       `json:"n"`
	TotalWeight       float64     `json:"total_weight"`
	Objective         float64     `json:"objective"`
	Centroids         [][]int32   `json:"centroids"`
	Sizes             []int64     `json:"sizes"`
	Weights           []float64   `json:"weights"`
	Objectives        []float64   `json:"objectives"`
	MeanRanks         [][]float64 `json:"mean_ranks"`
	BaselineObjective float64     `json:"baseline_objective"`
	ImprovementPct    *float64    `json:"improvement_pct"`
	LowerBound        *float64    `json:"lower_bound"`
	Algorithm         string      `json:"algorithm"`
	Seed              int64       `json:"seed"`
	Iterations        int64       `json:"iterations"`
	Skipped           int64       `json:"skipped"`
	Stability         []float64   `json:"stability"`
	RankLow           [][]int32   `json:"rank_low"`
	RankHigh          [][]int32   `json:"rank_high"`
	Continues         []*int32    `json:"continues"`
	Sweep             []SweepLine `json:"sweep"`
	Reason            *string     `json:"reason"`
	Warnings          []string    `json:"warnings"`
}

// SweepLine is a row of NAME_sweep.
type SweepLine struct {
	K              int32    `json:"k"`
	Objective      float64  `json:"objective"`
	LowerBound     *float64 `json:"lower_bound"`
	Explained      float64  `json:"explained"`
	Silhouette     *float64 `json:"silhouette"`
	NullSilhouette *float64 `json:"null_silhouette"`
	SmallestSize   int64    `json:"smallest_size"`
	SmallestShare  float64  `json:"smallest_share"`
	Clear          bool     `json:"clear"`
	Recommended    bool     `json:"recommended"`
}

func finite(v float64) *float64 {
	if math.IsNaN(v) || math.IsInf(v, 0) {
		return nil
	}
	return &v
}

// From converts the result of a fit with the given options.
func From(model *algo.Model, options algo.Options) *Model {
	m := &Model{
		K: int32(len(model.Clusters)), M: int32(len(model.Clusters[0].Centroid)), N: model.Rows,
		TotalWeight: model.Weight, Objective: model.Objective, Centroids: model.Centroids(),
		BaselineObjective: model.Baseline, ImprovementPct: finite(model.Improvement()), LowerBound: finite(model.LowerBound),
		Algorithm: string(cmp.Or(options.Algorithm, algo.Search)), Seed: options.Seed, Iterations: model.Iterations,
		Skipped: model.Skipped, Warnings: append([]string{}, model.Warnings...),
	}
	for _, c := range model.Clusters {
		m.Sizes, m.Weights = append(m.Sizes, c.Size), append(m.Weights, c.Weight)
		m.Objectives, m.MeanRanks = append(m.Objectives, c.Objective), append(m.MeanRanks, c.MeanRanks)
		if c.RankLow != nil {
			m.Stability = append(m.Stability, c.Stability)
			m.RankLow, m.RankHigh = append(m.RankLow, c.RankLow), append(m.RankHigh, c.RankHigh)
		}
		if options.Init != nil {
			var old *int32
			if c.Continues >= 0 {
				old = new(int32(c.Continues + 1))
			}
			m.Continues = append(m.Continues, old)
		}
	}
	for _, l := range model.Sweep {
		m.Reason = &model.Reason
		m.Sweep = append(m.Sweep, SweepLine{
			K: int32(l.K), Objective: l.Objective, LowerBound: finite(l.LowerBound), Explained: l.Explained,
			Silhouette: finite(l.Silhouette), NullSilhouette: finite(l.NullSilhouette),
			SmallestSize: l.SmallestSize, SmallestShare: l.SmallestShare, Clear: l.Clear, Recommended: l.Recommended,
		})
	}
	return m
}
