package paper

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"testing"

	"krca/algo/internal/definitions"
	"krca/algo/internal/distinct"
	"krca/algo/internal/parallel"
	"krca/algo/internal/partition"
	"krca/internal/rankings"
)

// uncollapsed makes n rows that are not collapsed: uniform ones, or with swaps > 0,
// rows that many swaps away from one of k centroids.
func uncollapsed(n, m, k, swaps int) *partition.Rows {
	rng := rand.New(rand.NewPCG(1, 1))
	centroids := make([][]int32, k)
	for l := range centroids {
		centroids[l] = definitions.RandomRanking(rng, m)
	}
	rows, err := partition.Uncollapsed(n, m, func() []int32 {
		ranking := definitions.RandomRanking(rng, m)
		if swaps > 0 {
			ranking = definitions.Nearby(rng, centroids[rng.IntN(k)], swaps)
		}
		return ranking
	})
	if err != nil {
		panic(err)
	}
	return rows
}

func firstRows(rows *partition.Rows, k int) (centroids [][]int32) {
	for i := range k {
		centroids = append(centroids, rows.OwnCentroid(i))
	}
	return centroids
}

// BenchmarkIteration times a full iteration, assignment and update, over a million
// rows of which none is collapsed or skipped. As for the peers in the command bench, it starts
// from the first k rows, and is the mean of the 20 iterations after the first.
func BenchmarkIteration(b *testing.B) {
	const iterations = 20
	for _, size := range [][2]int{{8, 7}, {20, 10}, {100, 20}} {
		m, k := size[0], size[1]
		for data, swaps := range []int{0, m} {
			b.Run(fmt.Sprintf("%s/m=%d/k=%d", []string{"uniform", "clustered"}[data], m, k), func(b *testing.B) {
				rows := uncollapsed(1_000_000, m, k, swaps)
				b.ResetTimer()
				for range b.N {
					b.StopTimer()
					engine := NewExhaustive(partition.New(parallel.NewPool(b.Context(), 0), rows, k))
					centroids := firstRows(rows, k)
					for i := range 1 + iterations {
						totals, err := engine.Assign(b.Context(), centroids)
						if err != nil {
							b.Fatal(err)
						}
						for l, sums := range totals.RankSums {
							centroids[l] = rankings.Centroid(sums)
						}
						if i == 0 {
							b.StartTimer()
						}
					}
				}
				b.ReportMetric(b.Elapsed().Seconds()*1000/float64(b.N*iterations), "ms/iteration")
			})
		}
	}
}

// BenchmarkAssign is the measurement behind Auto: one reconstruction by each method,
// on distinct rows as a fit has them, where BnB is at its best and at its worst.
func BenchmarkAssign(b *testing.B) {
	for _, size := range [][3]int{{4, 5, 0}, {5, 10, 0}, {6, 200, 0}, {8, 7, 0}, {8, 1000, 0}, {20, 5, 2}, {20, 100, 2}, {100, 2, 1}} {
		m, k, swaps := size[0], size[1], size[2]
		all := uncollapsed(50_000, m, k, swaps)
		set, row := distinct.NewSet(m), make([]int16, m)
		for i := range all.Len() {
			all.Matrix.Row(i, row)
			set.Add(row, 1, 1)
		}
		pool := parallel.NewPool(b.Context(), 1)
		collapsed := set.Collapse(pool)
		rows := partition.NewRows(collapsed.Matrix, collapsed.Counts, 1, false)
		for method, engine := range map[string]Engine{
			"bnb":        NewBnB(partition.New(pool, rows, k), 0),
			"exhaustive": NewExhaustive(partition.New(pool, rows, k)),
		} {
			b.Run(fmt.Sprintf("m=%d/k=%d/swaps=%d/%s", m, k, swaps, method), func(b *testing.B) {
				centroids := firstRows(all, k)
				for b.Loop() {
					if _, err := engine.Assign(b.Context(), centroids); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}

// BenchmarkRead only reads as many bytes as BenchmarkIteration's rows take, with the
// standard library's vector code. No iteration on one thread can be quicker.
func BenchmarkRead(b *testing.B) {
	for _, m := range []int{8, 20, 100} {
		b.Run(fmt.Sprintf("m=%d", m), func(b *testing.B) {
			rows := bytes.Repeat([]byte{1}, 1_000_000*m)
			for b.Loop() {
				if bytes.IndexByte(rows, 0) >= 0 {
					b.Fatal("found a byte that is not there")
				}
			}
		})
	}
}
