package algo

import (
	"context"
	"errors"
	"fmt"
	"math"
	"sync"

	"krca/algo/internal/kernel"
	"krca/algo/internal/paper"
	"krca/algo/internal/parallel"
	"krca/algo/internal/partition"
	"krca/algo/internal/proof"
	"krca/algo/internal/random"
	"krca/algo/internal/search"
	"krca/algo/internal/weights"
)

// ErrNoRows is the error for data in which no row with a weight above 0 ranks anything.
var ErrNoRows = errors.New("there is no ranking with a weight above 0 to cluster")

// Fit clusters the data. It stops with the context's error once that ends.
func Fit(ctx context.Context, data *Data, options Options) (*Model, error) {
	f, err := newFitter(ctx, data, options)
	if err != nil {
		return nil, err
	}
	return f.fit()
}

// A fitter joins the paper's method, the search, the proof, the choice of k and the
// bootstrap into one call of Fit.
type fitter struct {
	Options // with their defaults
	data    *Data
	pool    *parallel.Pool
	// isAuto says that the options gave no k and no range.
	isAuto bool
	// weightKindAssumed says that WeightKind is a guess.
	weightKindAssumed bool
	// weightWarnings name the verdicts that the guess decides.
	weightWarnings []string
	// iterations counts those of KRCA for the k being fitted.
	iterations int64
	// stagePrefix starts the name of each stage that is reported.
	stagePrefix   string
	progressMutex sync.Mutex
}

func newFitter(ctx context.Context, data *Data, options Options) (*fitter, error) {
	if err := options.checkFor(data.rows.M); err != nil {
		return nil, err
	}
	if data.rows.Total == 0 {
		return nil, ErrNoRows
	}
	f := &fitter{Options: options.withDefaults(), data: data, pool: parallel.NewPool(ctx, options.Threads)}
	f.isAuto = options.K == 0 && options.Init == nil
	var err error
	if f.WeightKind, f.weightKindAssumed, err = data.weightKind(options.WeightKind); err != nil {
		return nil, err
	}

	// Each row has labels and scratch beside it, and each worker has its own sums.
	n, m := int64(data.Distinct()), data.rows.M
	k := min(int64(max(f.K, f.MaxK)), n)
	need := n*int64(kernel.RowBytes(m)+48) + k*int64(m)*int64(32+32*f.pool.Workers())
	if err := f.checkMemory(fmt.Sprintf("a fit of %d distinct rankings", n), need); err != nil {
		return nil, err
	}
	return f, nil
}

func (f *fitter) fit() (model *Model, err error) {
	if f.MaxK > f.K {
		model, err = f.sweep()
	} else {
		model, err = f.fitK(f.K, nil)
	}
	if err != nil {
		return nil, err
	}
	model.WeightKind, model.WeightKindAssumed = f.WeightKind, f.weightKindAssumed
	_, model.ExplainedBeyondTies = f.data.spread().explained(model)
	if err := f.data.addShares(f.pool, model); err != nil {
		return nil, err
	}
	if f.Init != nil {
		model.markContinued(f.Init)
	}
	if f.Bootstrap > 0 {
		if err := f.addStability(model); err != nil {
			return nil, err
		}
	}
	model.Warnings = append(model.Warnings, f.weightWarnings...)
	if err := f.warnOfUndecided(model); err != nil {
		return nil, err
	}
	return model, nil
}

// mayBeSurveyWeights says that the weights were taken as counts only because they are
// whole numbers. Verdicts are then checked under the other kind too.
func (f *fitter) mayBeSurveyWeights() bool {
	return f.weightKindAssumed && f.WeightKind == CountWeights
}

// warnOfGuess says how a verdict would be otherwise with sampling weights.
func (f *fitter) warnOfGuess(otherwise string) {
	f.weightWarnings = append(f.weightWarnings, weights.WarningOfGuess(otherwise))
}

// progress may be called from any goroutine.
func (f *fitter) progress(stage string, done, total int64) {
	if f.Progress == nil {
		return
	}
	f.progressMutex.Lock()
	defer f.progressMutex.Unlock()
	f.Progress(Progress{Stage: f.stagePrefix + stage, Done: done, Total: total})
}

func (f *fitter) stopping() paper.Stopping {
	rows := f.data.rows
	meanWeight := float64(rows.Total) * rows.Unit / float64(f.data.n)
	return paper.Stopping{MaxIterations: f.MaxIterations, Tolerance: f.Tolerance * meanWeight}
}

func (f *fitter) searchOptions() search.Options {
	return search.Options{
		Seed:         f.Seed,
		Effort:       f.Effort,
		Chains:       f.Restarts,
		AllFromStart: f.Init != nil,
		Stopping:     f.stopping(),
		Progress:     f.progress,
	}
}

// fitK fits k clusters. A search ends no worse than the known centroids, which may be nil.
func (f *fitter) fitK(k int, known [][]int32) (*Model, error) {
	f.iterations = 0
	p := partition.New(f.pool, f.data.rows, min(k, f.data.Distinct()))
	baseline, err := f.baseline(p)
	if err != nil {
		return nil, err
	}
	start := baseline.Centroids
	if f.Init != nil {
		start = f.Init[:min(len(f.Init), p.K())]
	}

	var best paper.Solution
	bound := math.NaN()
	if f.Algorithm == Paper || k == 1 {
		best, err = f.descend(p, start)
	} else {
		best, bound, err = f.searchAndProve(p, start, known, baseline)
	}
	if err != nil {
		return nil, err
	}

	clusters, err := f.data.describeClusters(p, best.Centroids)
	if err != nil {
		return nil, err
	}
	model := newModel(clusters)
	model.Skipped, model.Iterations = f.data.blank, f.iterations
	// The fit's weights may be rounded, so differences are carried over, not values.
	model.Baseline = model.Objective + (baseline.Objective - best.Objective)
	model.LowerBound = min(bound, model.Objective)
	if bound >= best.Objective || (k == 1 && best.Converged) || best.Objective == p.Rows.Floor() {
		model.LowerBound = model.Objective
	}
	model.warnIfShort(k, best.Converged)
	return model, nil
}

const (
	// Search runs k-means on a sample of baselineRows where there are many more, and then
	// gives it baselinePasses iterations over all rows.
	baselineRows   = 1 << 15
	baselinePasses = 10
)

// baseline runs k-means, and leaves p with its clusters.
func (f *fitter) baseline(p *partition.Partition) (paper.Solution, error) {
	rng := random.New(f.Seed, random.Baseline, 0)
	observe := func(iteration int) { f.progress("k-means iteration", int64(iteration+1), 0) }
	sampled := p
	if f.Algorithm == Search {
		if sample := p.Rows.Sample(max(baselineRows, 64*p.K()), rng); sample != p.Rows {
			sampled = partition.New(f.pool, sample, p.K())
		}
	}
	if err := paper.KMeans(sampled, rng, observe); err != nil {
		return paper.Solution{}, err
	}
	if sampled != p {
		if err := paper.Lloyd(p, paper.Means(sampled), baselinePasses, observe); err != nil {
			return paper.Solution{}, err
		}
	}
	return paper.Baseline(p), nil
}

// descend runs KRCA on all rows, with the reconstruction that the options ask for. It
// never ends above the objective of its start.
func (f *fitter) descend(p *partition.Partition, start [][]int32) (paper.Solution, error) {
	descent := paper.Descent{
		K:        p.K(),
		Stopping: f.stopping(),
		Observe:  func(iteration int, _ float64) { f.progress("KRCA iteration", int64(iteration+1), 0) },
	}
	defer func() { f.iterations += descent.Iterations }()
	if f.inexact() {
		return descent.RunInexact(f.pool.Context(), f.engine(p), paper.NewExhaustive(p), start)
	}
	return descent.Run(f.pool.Context(), f.engine(p), start)
}

// searchAndProve returns the best centroids that it finds, converged on all rows and no
// worse than the known ones or the baseline, with a lower bound or NaN.
func (f *fitter) searchAndProve(
	p *partition.Partition, start, known [][]int32, baseline paper.Solution,
) (best paper.Solution, bound float64, err error) {
	found, err := search.Run(p, start, f.searchOptions())
	if err != nil {
		return best, 0, err
	}
	f.iterations += found.Iterations
	best, err = f.descend(p, found.Centroids)
	if err == nil && best.Objective > baseline.Objective {
		best, err = f.descend(p, baseline.Centroids)
	}
	if err == nil && known != nil {
		var rival paper.Solution
		if rival, err = f.descend(p, known); rival.Objective < best.Objective {
			best = rival
		}
	}
	if err != nil {
		return best, 0, err
	}

	wantsProof := f.Exact || proof.IsCheap(p.Rows, f.Effort)
	if !wantsProof || best.Objective == p.Rows.Floor() {
		return best, math.NaN(), nil
	}
	what := fmt.Sprintf("a proof for %d distinct rankings", p.Rows.Len())
	if err := f.checkMemory(what, proof.Bytes(p.Rows)); err != nil {
		return best, 0, err
	}
	proven, err := proof.Prove(f.pool.Context(), p.Rows, best.Centroids, p.K(), proof.Options{
		Effort:    f.Effort,
		Unlimited: f.Exact,
		Progress:  func(nodes int64) { f.progress("proof, node", nodes, 0) },
	})
	if err == nil && proven.Better != nil {
		best, err = f.descend(p, proven.Better)
	}
	return best, proven.Bound, err
}
