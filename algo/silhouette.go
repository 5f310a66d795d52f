package algo

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"krca/algo/internal/kernel"
)

// silhouette needs only each cluster's mean and spread: a row's mean squared
// distance to a cluster is ‖x‖² − 2·x·mean + the cluster's mean ‖x‖². One person,
// who is not compared with themselves, has the weight self.
func silhouette(crew *crew, rows *rowSet, centroids [][]int32, self float64) (float64, error) {
	p := newPartition(crew, rows, len(centroids))
	if _, err := p.Assign(crew.ctx, centroids); err != nil || len(centroids) < 2 {
		return math.NaN(), err
	}
	norms := make([]float64, len(centroids))
	for i, l := range p.labels {
		norms[l] += float64(float64(rows.weights[i]) * float64(rows.norm(i)))
	}
	values := make([]float64, rows.len())
	crew.ranges(rows.len(), 1+1<<20/(len(centroids)*rows.m), func(_, from, to int) {
		row := make([]int16, rows.m)
		for i := from; i < to; i++ {
			rows.x.Row(i, row)
			own, other := math.NaN(), math.Inf(1)
			for l, norm := range norms {
				var product float64
				for j, v := range row {
					product += float64(float64(v) * float64(p.of(l)[j]))
				}
				weight := float64(p.weights[l])
				sum := max(0, float64(weight*float64(rows.norm(i)))+norm-float64(2*product))
				if rest := weight - min(self, float64(rows.weights[i])); l == int(p.labels[i]) && rest > 0 {
					own = sum / rest
				} else if l != int(p.labels[i]) && weight > 0 {
					other = min(other, sum/weight)
				}
			}
			if s := (other - own) / max(own, other); !math.IsNaN(s) { // a lone person counts 0
				values[i] = s * float64(rows.weights[i])
			}
		}
	})
	var total float64
	for _, v := range values {
		total += v
	}
	return total / float64(rows.total), crew.err()
}

// shuffled draws n rows of the null model. Each takes every item's rank from a
// different random person, then ranks those, with the ties of one more person.
func (s *rowSet) shuffled(n int, rng *rand.Rand) *rowSet {
	pool := s.sample(silhouetteRows, rng)
	stakes := make([]float64, pool.len())
	for i, w := range pool.weights {
		stakes[i] = float64(w)
	}
	people := newLottery(stakes)
	person := func() int { i, _ := people.draw(rng); return i }
	b, _ := NewBuilder(s.m)
	b.tied = s.norms != nil
	pattern, keys, order := make([]int16, s.m), make([]float64, s.m), identity(s.m)
	for range n {
		pool.x.Row(person(), pattern)
		slices.Sort(pattern)
		for j := range keys {
			keys[j] = float64(pool.x.At(person(), j)) + float64(rng.Float64())
		}
		slices.SortFunc(order, func(a, b int32) int { return cmp.Or(cmp.Compare(keys[a], keys[b]), int(a-b)) })
		for place, j := range order {
			b.row[j] = pattern[place]
		}
		kernel.Pack(b.key, b.row)
		b.tables[0].record(b.tables[0].find(b.key))[0]++
	}
	return b.Data(1).rows
}
