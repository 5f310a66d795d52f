package algo

import (
	"fmt"
	"math"
	"slices"

	"krca/algo/internal/choice"
	"krca/algo/internal/partition"
	"krca/algo/internal/random"
	"krca/algo/internal/search"
)

// A SweepLine describes the fit of one k of a range.
type SweepLine struct {
	K         int
	Objective float64
	// LowerBound is as in Model. Where Options.K is 0, only the k that was kept is tried for a proof.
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
	// Clear says that k clusters are more than chance would give: by their silhouette, or,
	// where clusters overlap, by their evidence.
	Clear bool
	// ExplainedBeyondTies is as in Model.
	ExplainedBeyondTies float64
	// Evidence is the gain in log-likelihood of a mixture of k groups over one, less a cost for
	// each added group. It is NaN if no silhouette is clear, and for k above 20.
	Evidence float64
	// AsGood marks another k that is about as good as the recommended one.
	AsGood bool
}

// A Split is the people whom a cluster of one k has from a cluster of the k before.
type Split struct {
	// Cluster is an index among K clusters, and From one among K − 1, or −1 for the first k of a sweep.
	K, Cluster, From int
	// Share is theirs of the total weight.
	Share float64
	// Favourites has the indexes of the first three items of the cluster's order, or of those that are supported.
	Favourites []int32
}

// sweep fits each k of the range, and returns the model of the recommended one. Where nobody asked for
// the range, only that one is fitted in full.
func (f *fitter) sweep() (*Model, error) {
	isRough := f.isAuto && f.Algorithm == Search && !f.Exact
	var fewer [][]int32
	models, err := choice.Sweep(f.K, f.MaxK, func(k int) (model *Model, clusters int, err error) {
		f.stagePrefix = fmt.Sprintf("k = %d: ", k)
		if isRough {
			model, err = f.fitRoughly(k, fewer)
		} else {
			model, err = f.fitK(k, nil)
		}
		if err != nil {
			return nil, 0, err
		}
		fewer = model.Centroids()
		return model, len(model.Clusters), nil
	})
	f.stagePrefix = ""
	if err != nil {
		return nil, err
	}
	decided, err := f.decideAndFinish(models, isRough)
	if err != nil {
		return nil, err
	}
	kept := models[decided.kept]
	kept.Sweep, kept.Reason = decided.lines, decided.reason
	kept.Sweep[decided.kept].Recommended = true
	if kept.Splits, err = f.splits(models); err != nil {
		return nil, err
	}
	return kept, f.checkGuessOfWeights(models, decided)
}

// fitRoughly gives a model without a baseline or a bound. One of its chains starts from the
// centroids of the k before, unless those are nil.
func (f *fitter) fitRoughly(k int, fewer [][]int32) (*Model, error) {
	p := partition.New(f.pool, f.data.rows, min(k, f.data.Distinct()))
	options := f.searchOptions()
	options.IsRough = true
	found, err := search.Run(p, fewer, options)
	if err != nil {
		return nil, err
	}
	clusters, err := f.data.describeClusters(p, found.Centroids)
	if err != nil {
		return nil, err
	}
	model := newModel(clusters)
	model.LowerBound = math.NaN()
	return model, nil
}

// decideAndFinish replaces the model that is to be kept by a full fit, if it is a rough one. A better
// model has another silhouette, so the decision is then made again.
func (f *fitter) decideAndFinish(models []*Model, areRough bool) (decision, error) {
	judge, err := f.newJudge(models, f.WeightKind)
	if err != nil {
		return decision{}, err
	}
	isFinished := make([]bool, len(models))
	for {
		decided, err := judge.decide(models)
		if err != nil || !areRough || isFinished[decided.kept] {
			return decided, err
		}
		k := f.K + decided.kept
		f.stagePrefix = fmt.Sprintf("k = %d: ", k)
		models[decided.kept], err = f.fitK(k, models[decided.kept].Centroids())
		f.stagePrefix, isFinished[decided.kept] = "", true
		if err != nil {
			return decision{}, err
		}
	}
}

// checkGuessOfWeights warns if weights that were only taken for counts decide the k.
func (f *fitter) checkGuessOfWeights(models []*Model, decided decision) error {
	if !f.mayBeSurveyWeights() {
		return nil
	}
	judge, err := f.newJudge(models, SamplingWeights)
	if err != nil {
		return err
	}
	otherwise, err := judge.decide(models)
	switch {
	case err != nil:
		return err
	case decided.isClear() && !otherwise.isClear():
		f.warnOfGuess("no k would be clear of chance")
	case otherwise.kept != decided.kept:
		f.warnOfGuess(fmt.Sprintf("k = %d would be kept", otherwise.lines[otherwise.kept].K))
	}
	return nil
}

// splits follows the rows, or a large sample of them, through the models of a sweep.
func (f *fitter) splits(models []*Model) ([]Split, error) {
	sample := f.data.rows.Sample(choice.SampleRows, random.New(f.Seed, random.Sample, 1))
	var splits []Split
	var before choice.Labelling
	for _, model := range models {
		p := partition.New(f.pool, sample, len(model.Clusters))
		if err := p.Assign(model.Centroids()); err != nil {
			return nil, err
		}
		after := choice.Labelling{Labels: p.Labels, Centroids: model.Centroids()}
		clusters := slices.Clone(model.Clusters)
		fillShares(clusters, p)
		for _, c := range clusters {
			after.Supported = append(after.Supported, c.Supported)
		}
		for _, split := range choice.Splits(before, after, sample.Weights) {
			splits = append(splits, Split(split))
		}
		before = after
	}
	return splits, nil
}

func newSweepLine(model *Model, verdict choice.Verdict, spread spread) SweepLine {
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
		Evidence:       math.NaN(),
	}
	line.Explained, line.ExplainedBeyondTies = spread.explained(model)
	return line
}
