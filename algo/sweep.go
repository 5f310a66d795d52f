package algo

import (
	"fmt"
	"math"

	"krca/algo/internal/choice"
	"krca/algo/internal/paper"
	"krca/algo/internal/parallel"
	"krca/algo/internal/partition"
	"krca/algo/internal/random"
	"krca/algo/internal/search"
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
	// shuffledSets is the number of shuffled data sets that each k is compared with.
	shuffledSets = 8
	// leastEffectivePeople is how many each cluster needs to be clear, where a few heavy
	// sampling weights outweigh the other rows. Shuffled sets with fewer rows than that
	// leave most people alone in a cluster, and anything would beat their silhouettes.
	leastEffectivePeople = 5
)

// sweep fits each k of the range, and returns the model of the recommended one.
func (f *fitter) sweep() (*Model, error) {
	models, err := choice.Sweep(f.K, f.MaxK, func(k int) (*Model, int, error) {
		f.stagePrefix = fmt.Sprintf("k = %d: ", k)
		model, err := f.fitK(k)
		if err != nil {
			return nil, 0, err
		}
		return model, len(model.Clusters), nil
	})
	f.stagePrefix = ""
	if err != nil {
		return nil, err
	}
	verdicts, err := f.compareWithChance(models, f.WeightKind)
	if err != nil {
		return nil, err
	}
	spread := f.oneClusterObjective()
	recommended := recommend(models, verdicts, spread)

	kept := models[recommended.Index]
	for i, model := range models {
		kept.Sweep = append(kept.Sweep, newSweepLine(model, verdicts[i], spread))
	}
	kept.Sweep[recommended.Index].Recommended = true
	kept.Reason = reasonFor(kept.Sweep[recommended.Index], recommended.Peaks)

	if f.mayBeSurveyWeights() {
		verdicts, err := f.compareWithChance(models, SamplingWeights)
		if err != nil {
			return nil, err
		}
		otherwise := recommend(models, verdicts, spread)
		if otherwise.Peaks == 0 && recommended.Peaks > 0 {
			f.warnOfGuess("no k would be clear of chance")
		} else if otherwise.Index != recommended.Index {
			f.warnOfGuess(fmt.Sprintf("k = %d would be kept", len(models[otherwise.Index].Clusters)))
		}
	}
	return kept, nil
}

func (f *fitter) oneClusterObjective() float64 {
	p := partition.New(f.pool, f.data.rows, 1)
	for i := range p.Labels {
		p.Move(i, 0)
	}
	return paper.Baseline(p).Objective
}

// compareWithChance judges each model's silhouette against those of shuffled rankings,
// which are as many as the weights of that kind are worth.
func (f *fitter) compareWithChance(models []*Model, kind WeightKind) ([]choice.Verdict, error) {
	rows := f.data.rows
	size := f.data.effectiveSize(kind)
	shuffled := make([]*partition.Rows, shuffledSets)
	for b := range shuffled {
		shuffled[b] = choice.Shuffle(rows, int(min(size, search.SampleRows)), random.New(f.Seed, random.Null, b))
	}

	people := f.data.people(kind)
	personWeight := func(i int) float64 { return float64(rows.Weights[i]) / float64(max(people[i], 1)) }
	sample := rows.Sample(choice.SampleRows, random.New(f.Seed, random.Sample, 1))
	if sample != rows {
		// Among so many rows one person hardly counts, and a typical weight will do.
		typical := float64(rows.Total) * rows.Unit / size
		personWeight = func(int) float64 { return typical / sample.Unit }
	}

	verdicts := make([]choice.Verdict, len(models))
	for i, model := range models {
		f.progress("comparing with chance", int64(i+1), int64(len(models)))
		if len(model.Clusters) < 2 {
			verdicts[i] = choice.Verdict{Score: math.NaN(), NullScore: math.NaN()}
			continue
		}
		silhouette, err := choice.Silhouette(f.pool, sample, model.Centroids(), personWeight)
		if err != nil {
			return nil, err
		}
		nulls, err := f.nullSilhouettes(shuffled, len(model.Clusters))
		if err != nil {
			return nil, err
		}
		verdicts[i] = choice.Judge(silhouette, nulls)
		weightsAreUnequal := kind == SamplingWeights && size < float64(f.data.n)
		if weightsAreUnequal && size < float64(leastEffectivePeople*len(model.Clusters)) {
			verdicts[i].Clear = false
		}
	}
	return verdicts, nil
}

// nullSilhouettes fits k clusters to each shuffled set. A set that fills only one has 0.
func (f *fitter) nullSilhouettes(shuffled []*partition.Rows, k int) ([]float64, error) {
	silhouettes := make([]float64, len(shuffled))
	err := f.pool.Each(len(shuffled), func(serial *parallel.Pool, b int) error {
		rng := random.New(f.Seed, random.Null, k*len(shuffled)+b)
		found, err := search.Quick(partition.New(serial, shuffled[b], k), nil, rng, f.searchOptions())
		if err != nil || len(found.Centroids) < 2 {
			return err
		}
		silhouettes[b], err = choice.Silhouette(serial, shuffled[b], found.Centroids, func(int) float64 { return 1 })
		return err
	})
	return silhouettes, err
}

// recommend picks among the clear peaks of the silhouette. A peak alone can mislead:
// splitting one tight cluster into its few distinct rows makes a high one. So peaks are
// compared as Caliński and Harabasz do, by the spread removed for each added cluster over
// the spread left. What is left counts 2 more for each row, the distance between
// neighbouring rankings, so that a perfect fit does not win outright.
func recommend(models []*Model, verdicts []choice.Verdict, spread float64) choice.Recommendation {
	weight := models[0].Weight
	return choice.Recommend(verdicts, func(i int) float64 {
		removed := (spread - models[i].Objective) / float64(len(models[i].Clusters)-1)
		return removed / (models[i].Objective + float64(2*weight))
	})
}

func newSweepLine(model *Model, verdict choice.Verdict, spread float64) SweepLine {
	smallest := model.Clusters[len(model.Clusters)-1]
	line := SweepLine{
		K:              len(model.Clusters),
		Objective:      model.Objective,
		LowerBound:     model.LowerBound,
		Silhouette:     verdict.Score,
		NullSilhouette: verdict.NullScore,
		SmallestSize:   smallest.Size,
		SmallestShare:  smallest.Weight / model.Weight,
		Clear:          verdict.Clear,
	}
	if line.K > 1 && spread > 0 {
		line.Explained = max(0, 1-model.Objective/spread)
	}
	return line
}

func reasonFor(kept SweepLine, peaks int) string {
	if peaks == 0 {
		return fmt.Sprintf("no clear structure: at no k are the clusters clearly tighter than those of "+
			"shuffled rankings, so the smallest, k = %d, is kept", kept.K)
	}
	reason := fmt.Sprintf("the silhouette peaks at k = %d, clear of chance: %.2f, against %.2f for shuffled rankings",
		kept.K, kept.Silhouette, kept.NullSilhouette)
	if peaks > 1 {
		reason += fmt.Sprintf("; of its %d peaks, this one explains the most for its number of clusters", peaks)
	}
	return reason
}
