package choice

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"

	"krca/algo/internal/distinct"
	"krca/algo/internal/parallel"
	"krca/algo/internal/partition"
	"krca/algo/internal/random"
	"krca/internal/rankings"
)

// Shuffle draws n rankings from the null model, in which each item keeps its popularity
// but there are no groups. A ranking takes every item's rank from a different random
// person, orders the items by those, and has the ties of one more person.
func Shuffle(rows *partition.Rows, n int, rng *rand.Rand) *partition.Rows {
	source := rows.Sample(SampleRows, rng)
	weights := make([]float64, source.Len())
	for i, w := range source.Weights {
		weights[i] = float64(w)
	}
	sampler := random.NewWeightedSampler(weights)
	randomPerson := func() int {
		i, _ := sampler.Draw(rng)
		return i
	}

	set := distinct.NewSet(rows.M)
	values, shuffled := make([]int16, rows.M), make([]int16, rows.M)
	keys, order := make([]float64, rows.M), rankings.Indexes(rows.M)
	for range n {
		source.Matrix.Row(randomPerson(), values)
		slices.Sort(values)
		for j := range keys {
			// The fraction breaks ties at random.
			keys[j] = float64(source.Matrix.At(randomPerson(), j)) + float64(rng.Float64())
		}
		slices.SortFunc(order, func(a, b int32) int { return cmp.Or(cmp.Compare(keys[a], keys[b]), int(a-b)) })
		for place, j := range order {
			shuffled[j] = values[place]
		}
		set.Add(shuffled, 1, 1)
	}
	collapsed := set.Collapse(parallel.NewPool(context.Background(), 1))
	return partition.NewRows(collapsed.Matrix, collapsed.Counts, 1, rows.HasTies())
}
