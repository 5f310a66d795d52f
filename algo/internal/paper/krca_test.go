package paper

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"krca/algo/internal/definitions"
	"krca/algo/internal/parallel"
	"krca/algo/internal/partition"
	"krca/internal/rankings"
)

func TestBaselineIsAFixedPointOfLloydUnderRankingCentroids(t *testing.T) {
	rng := rand.New(rand.NewPCG(6, 6))
	for trial := range 30 {
		k, m := 2+trial%4, []int{5, 9, 140}[trial%3]
		s := definitions.RandomSample(rng, 60, m, false, trial%2 == 0)
		p := partition.New(parallel.NewPool(t.Context(), 1), s.Stored(), k)
		if err := KMeans(p, rng, func(int) {}); err != nil {
			t.Fatal(err)
		}
		var labels []int
		clusters := make([]definitions.Sample, k)
		for i, l := range p.Labels {
			labels = append(labels, int(l))
			clusters[l].Rows = append(clusters[l].Rows, s.Rows[i])
			clusters[l].Weights = append(clusters[l].Weights, s.Weight(i))
		}
		relaxed, means := s.KMeansObjective(labels, k)
		for i, row := range s.Rows {
			for _, mean := range means {
				if mean != nil && definitions.DistanceToMean(row, mean) < 0.999*definitions.DistanceToMean(row, means[labels[i]]) {
					t.Fatalf("m=%d: a row is nearer to another mean", m)
				}
			}
		}
		var want float64
		for _, c := range clusters {
			if c.Rows != nil {
				want += c.Objective([][]int32{rankings.Centroid(c.Stored().Sums())})
			}
		}
		if got := Baseline(p).Objective; !definitions.Near(got, want) || got < relaxed || got > 2*relaxed {
			t.Errorf("m=%d: baseline %v, want %v, between once and twice %v", m, got, want, relaxed)
		}
	}
}

func TestObjectiveNeverRises(t *testing.T) {
	rng := rand.New(rand.NewPCG(10, 10))
	for trial := range 100 {
		k, m := 2+trial%6, 4+trial%5
		rows := definitions.RandomSample(rng, 200, m, trial%2 == 0, trial%3 == 0).Stored()
		last := math.Inf(1)
		d := &Descent{K: k, Stopping: Stopping{MaxIterations: 5000}, Observe: func(_ int, objective float64) {
			if objective > last {
				t.Fatalf("the objective rose from %v to %v", last, objective)
			}
			last = objective
		}}
		start := slices.Repeat([][]int32{definitions.RandomRanking(rng, m)}, k) // all but one start empty
		engine := NewExhaustive(partition.New(parallel.NewPool(t.Context(), 1), rows, k))
		if s, err := d.Run(t.Context(), engine, start); err != nil || !s.Converged || len(s.Centroids) != k {
			t.Fatalf("got %+v, %v", s, err)
		}
	}
}
