package algo

import (
	"math/rand/v2"
	"slices"
	"testing"

	"krca/algo/internal/definitions"
)

func TestBootstrapTellsSureFromUnsure(t *testing.T) {
	rng := rand.New(rand.NewPCG(20, 20))
	var s definitions.Sample
	for i := range 400 { // two far groups; in the larger, items 1 and 2 are a toss-up
		s.Rows = append(s.Rows, [][]int32{{1, 2, 3, 4, 5, 6}, {2, 1, 3, 4, 5, 6}, {6, 5, 4, 3, 2, 1}}[i%3])
	}
	c := mustFit(t, s, Options{K: 2, Bootstrap: 100}).Clusters
	if c[0].Stability != 1 || !slices.Equal(c[0].RankLow, []int32{1, 1, 3, 4, 5, 6}) || !slices.Equal(c[0].RankHigh, []int32{2, 2, 3, 4, 5, 6}) ||
		!slices.Equal(c[1].RankLow, c[1].Centroid) || !slices.Equal(c[1].RankHigh, c[1].Centroid) {
		t.Errorf("got %+v", c)
	}
	for _, c := range mustFit(t, definitions.RandomSample(rng, 300, 8, false, true), Options{K: 4, Bootstrap: 40}).Clusters {
		if c.Stability > 0.75 || c.Stability < 0.2 {
			t.Errorf("a cluster of noise has the stability %v", c.Stability)
		}
	}
}
