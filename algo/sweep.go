package algo

import (
	"fmt"
	"math"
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
	best, reason := recommend(lines, spread, models[0].Weight)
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

// recommend picks among the clear peaks of the silhouette. A peak alone can mislead:
// splitting one tight cluster into its few distinct rows makes a high one. So peaks
// are compared as Caliński and Harabasz do, by the spread removed for each added
// cluster over the spread left. What is left counts 2 more for each row, the distance
// between neighbouring rankings, so that a perfect fit does not win outright.
//
// If no k is clear it picks the first.
func recommend(lines []SweepLine, spread, weight float64) (int, string) {
	beats := func(other int, line SweepLine) bool {
		return other >= 0 && other < len(lines) && lines[other].Clear && lines[other].Silhouette > line.Silhouette
	}
	best, bestRatio, peaks := -1, math.Inf(-1), 0
	for i, line := range lines {
		if !line.Clear || beats(i-1, line) || beats(i+1, line) {
			continue
		}
		peaks++
		if ratio := (spread - line.Objective) / float64(line.K-1) / (line.Objective + float64(2*weight)); ratio > bestRatio {
			best, bestRatio = i, ratio
		}
	}
	if best < 0 {
		return 0, fmt.Sprintf("no clear structure: at no k are the clusters clearly tighter than those of shuffled rankings, so the smallest, k = %d, is kept", lines[0].K)
	}
	line := lines[best]
	reason := fmt.Sprintf("the silhouette peaks at k = %d, clear of chance: %.2f, against %.2f for shuffled rankings", line.K, line.Silhouette, line.NullSilhouette)
	if peaks > 1 {
		reason += fmt.Sprintf("; of its %d peaks, this one explains the most for its number of clusters", peaks)
	}
	return best, reason
}
