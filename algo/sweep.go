package algo

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"krca/algo/internal/kernel"
)

// A SweepLine describes the fit of one k of a range.
type SweepLine struct {
	K         int
	Objective float64
	// LowerBound is as in Model.
	LowerBound float64
	// Explained is the share of the one-cluster objective that k clusters remove.
	Explained float64
	// Silhouette is the weighted mean of (b − a) / max(a, b), where a is a row's
	// mean squared distance to the other members of its cluster, and b the least
	// such mean to another cluster. It is NaN for one cluster.
	Silhouette float64
	// NullSilhouette is its mean over fits of shuffled data, in which each item
	// keeps its popularity but who ranks it how is random.
	NullSilhouette float64
	// SmallestSize and SmallestShare describe the cluster of least weight.
	SmallestSize  int64
	SmallestShare float64
	// Recommended marks the k that was kept.
	Recommended bool
	// Clear says that the silhouette is above anything that shuffling explains.
	Clear bool
}

const (
	nullReplicates = 8
	// A silhouette is clear if it beats the null's by clearSigmas of the null's
	// standard deviation plus clearMargin, which covers the null's shorter search.
	clearSigmas, clearMargin = 3, 0.02
	silhouetteRows           = 1 << 16
)

// sweep fits each k of the range, and returns the model of the recommended one.
func (f *fit) sweep() (*Model, error) {
	single := newPartition(f.crew, f.data.rows, 1)
	for i := range single.labels {
		single.move(single.tally, i, 0)
	}
	spread := single.baseline().objective
	people, weight := f.data.people()
	sample := f.data.rows.sample(silhouetteRows, newRand(f.Seed, streamSample, 1))
	nulls := make([]*rowSet, nullReplicates)
	for b := range nulls {
		nulls[b] = f.data.rows.shuffled(int(min(people, searchRows)), newRand(f.Seed, streamNull, b))
	}
	var models []*Model
	var lines []SweepLine
	for k := f.K; k <= f.MaxK; k++ {
		f.prefix = fmt.Sprintf("k = %d: ", k)
		model, err := f.model(k)
		if err != nil {
			return nil, err
		}
		if len(model.Clusters) < k && len(models) > 0 {
			break // the data fills no more clusters
		}
		smallest := model.Clusters[len(model.Clusters)-1]
		line := SweepLine{
			K: len(model.Clusters), Objective: model.Objective, LowerBound: model.LowerBound,
			SmallestSize: smallest.Size, SmallestShare: smallest.Weight / model.Weight,
		}
		if k > 1 && spread > 0 {
			line.Explained = max(0, 1-model.Objective/spread)
		}
		if line.Silhouette, err = silhouette(f.crew, sample, model.Centroids(), weight/sample.unit); err != nil {
			return nil, err
		}
		if err := f.compareWithNull(&line, nulls); err != nil {
			return nil, err
		}
		models, lines = append(models, model), append(lines, line)
	}
	f.prefix = ""
	best, reason := recommend(lines)
	lines[best].Recommended = true
	models[best].Sweep, models[best].Reason = lines, reason
	return models[best], nil
}

// people is the number of people behind the data, and the mean weight of one.
func (d *Data) people() (count int64, weight float64) {
	for i, w := range d.rows.weights {
		if w > 0 {
			count += d.headcount(i)
		}
	}
	return count, float64(d.rows.total) * d.rows.unit / float64(count)
}

func (f *fit) compareWithNull(line *SweepLine, nulls []*rowSet) error {
	if line.NullSilhouette = math.NaN(); line.K < 2 {
		return nil
	}
	values := make([]float64, len(nulls))
	err := f.crew.each(len(nulls), true, func(solo *crew, b int) error {
		s, err := f.shortSearch(solo, nulls[b], line.K, nil, newRand(f.Seed, streamNull, line.K*len(nulls)+b))
		if err == nil && len(s.centroids) > 1 {
			values[b], err = silhouette(solo, nulls[b], s.centroids, 1)
		}
		return err
	})
	var sum, squares float64
	for _, v := range values {
		sum += v
	}
	line.NullSilhouette = sum / float64(len(values))
	for _, v := range values {
		squares += float64((v - line.NullSilhouette) * (v - line.NullSilhouette))
	}
	deviation := math.Sqrt(squares / float64(len(values)-1))
	line.Clear = line.Silhouette > line.NullSilhouette+float64(clearSigmas*deviation)+clearMargin
	return err
}

// recommend picks the highest silhouette among the clear ones. If none is clear it
// picks the smallest k that divides the rows at all.
func recommend(lines []SweepLine) (int, string) {
	best := -1
	for i, line := range lines {
		if line.Clear && (best < 0 || line.Silhouette > lines[best].Silhouette) {
			best = i
		}
	}
	if best >= 0 {
		line := lines[best]
		return best, fmt.Sprintf("k = %d has the highest silhouette that stands clear of chance: %.2f, against %.2f for shuffled rankings",
			line.K, line.Silhouette, line.NullSilhouette)
	}
	return 0, fmt.Sprintf("no clear structure: at no k are the clusters clearly tighter than those of shuffled rankings, so the smallest, k = %d, is kept", lines[0].K)
}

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
