package search

import (
	"math/rand/v2"
	"testing"

	"krca/algo/internal/definitions"
	"krca/algo/internal/parallel"
	"krca/algo/internal/partition"
)

func TestSwapsGainAtLeastWhatTheyPromise(t *testing.T) {
	rng, found := rand.New(rand.NewPCG(11, 11)), 0
	for range 30 {
		s, centroids := definitions.RandomSample(rng, 80, 6, true, false), definitions.RandomSample(rng, 3, 6, false, false).Rows
		swaps, _ := gainfulSwaps(partition.New(parallel.NewPool(t.Context(), 1), s.Stored(), 3), centroids, nil)
		for _, one := range swaps {
			found++
			if s.Objective(centroids)-s.Objective(applySwaps(centroids, []swap{one})) < one.gain {
				t.Fatalf("the swap %+v gains less", one)
			}
		}
	}
	if found == 0 {
		t.Error("no swap was found")
	}
}
