package partition

import (
	"math/rand/v2"
	"slices"
	"testing"

	"krca/algo/internal/kernel"
	"krca/algo/internal/parallel"
	"krca/internal/rankings"
)

func TestCentresThatAreLoadedByChangesScoreAsFreshOnes(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for _, m := range []int{3, 10, 40, 130} { // with three items, centroids repeat and rows tie
		anyRanking := func() []int32 {
			order := rankings.Indexes(m)
			rng.Shuffle(m, func(a, b int) { order[a], order[b] = order[b], order[a] })
			return rankings.FromOrder(order)
		}
		const n = 50
		rows, err := Uncollapsed(n, m, anyRanking)
		if err != nil {
			t.Fatal(err)
		}
		p, centroids := New(parallel.NewPool(t.Context(), 1), rows, 9), [][]int32{anyRanking(), anyRanking()}
		for range 200 {
			switch l := rng.IntN(len(centroids)); {
			case rng.IntN(4) == 0 && len(centroids) < p.K():
				centroids = append(centroids, anyRanking())
			case rng.IntN(4) == 0 && len(centroids) > 2:
				centroids = slices.Delete(centroids, l, l+1)
			case rng.IntN(4) > 0:
				copy(centroids[l], anyRanking())
			}
			fresh := kernel.NewCentres(m)
			LoadCentres(fresh, make([]int16, m), centroids)
			var got, want kernel.Tile
			rows.Matrix.Nearest(p.Centres(centroids), 0, n, &got)
			if rows.Matrix.Nearest(fresh, 0, n, &want); got != want {
				t.Fatalf("m = %d: the tiles differ for %v", m, centroids)
			}
		}
	}
}
