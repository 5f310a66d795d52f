package algo_test

import (
	"testing"

	"krca/algo"
	"krca/internal/experiment/synthetic"
)

func TestAutoFindsTheTrueK(t *testing.T) {
	const seeds = 24
	hits := 0
	for seed := range seeds {
		k, m, omega := 2+seed%6, []int{8, 12, 15, 20}[seed%4], 1+seed%4*(seed%3)
		g, err := synthetic.Clustered(m, k, omega, int64(seed))
		if err != nil {
			t.Fatal(err)
		}
		data, _ := g.Data(500)
		model, err := algo.Fit(t.Context(), data, algo.Options{Seed: 1, Effort: 0.03})
		if err != nil {
			t.Fatal(err)
		}
		if len(model.Clusters) == k {
			hits++
		}
	}
	if hits*100 < 95*seeds {
		t.Errorf("found the true k for %d of %d seeds", hits, seeds)
	}
}
