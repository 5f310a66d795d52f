package algo

import (
	"context"
	"errors"
	"fmt"
	"math"
	"sync"

	"krca/algo/internal/kernel"
)

// ErrNoRows is the error for data in which no row with a weight above 0 ranks anything.
var ErrNoRows = errors.New("there is no ranking with a weight above 0 to cluster")

// Fit clusters the data. It stops with the context's error once that ends.
func Fit(ctx context.Context, data *Data, options Options) (*Model, error) {
	f, err := newFit(ctx, data, options)
	if err != nil {
		return nil, err
	}
	var model *Model
	if f.MaxK > f.K {
		model, err = f.sweep()
	} else {
		model, err = f.model(f.K)
	}
	if err != nil {
		return nil, err
	}
	if f.Init != nil {
		model.markContinued(f.Init)
	}
	if f.Bootstrap > 0 {
		if err := f.bootstrap(model); err != nil {
			return nil, err
		}
	}
	return model, nil
}

// A fit is one call of Fit.
type fit struct {
	Options
	data       *Data
	crew       *crew
	prefix     string // of each stage's name
	mutex      sync.Mutex
	iterations int64 // guarded by mutex
}

func newFit(ctx context.Context, data *Data, options Options) (*fit, error) {
	if err := options.checkFor(data.rows.m); err != nil {
		return nil, err
	}
	if data.rows.total == 0 {
		return nil, ErrNoRows
	}
	f := &fit{Options: options.withDefaults(), data: data, crew: newCrew(ctx, options.Threads)}
	n, m, k := int64(data.Distinct()), data.rows.m, int64(max(f.K, f.MaxK))
	// Each row has labels and scratch beside it; each thread has its own sums.
	need := n*int64(kernel.RowBytes(m)+48) + min(k, n)*int64(m)*int64(32+32*f.crew.size())
	return f, f.checkMemory(fmt.Sprintf("a fit of %d distinct rankings", n), need)
}

func (f *fit) progress(stage string, done, total int64) {
	if f.Progress != nil {
		f.mutex.Lock()
		defer f.mutex.Unlock()
		f.Progress(Progress{f.prefix + stage, done, total})
	}
}

// count adds a descent's iterations to the fit's.
func (f *fit) count(d *descent) {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	f.iterations += d.iterations
}

func (f *fit) newDescent(k int) *descent {
	meanWeight := float64(f.data.rows.total) * f.data.rows.unit / float64(f.data.n)
	return &descent{k: k, maxIterations: f.MaxIterations, tolerance: f.Tolerance * meanWeight}
}

// descend runs KRCA on all rows, in the way that the options ask for.
func (f *fit) descend(p *partition, start [][]int32) (solution, error) {
	d := f.newDescent(len(p.weights))
	defer f.count(d)
	d.inexact = f.inexact()
	d.observe = func(iteration int, _ float64) { f.progress("KRCA iteration", int64(iteration+1), 0) }
	s, err := d.run(f.crew.ctx, p.engine(f.Options), start)
	if err != nil || !d.inexact {
		return s, err
	}
	d.inexact = false
	return d.run(f.crew.ctx, p, s.centroids)
}

const (
	// Search runs its k-means baseline on a sample of baselineRows where there are
	// many more, and then gives it baselinePasses iterations over all rows.
	baselineRows   = 1 << 15
	baselinePasses = 10
)

// runBaseline leaves p with the k-means clusters.
func (f *fit) runBaseline(p *partition) (solution, error) {
	rng := newRand(f.Seed, streamBaseline, 0)
	observe := func(iteration int) { f.progress("k-means iteration", int64(iteration+1), 0) }
	first, k := p, len(p.weights)
	if f.Algorithm == Search {
		if sample := p.rows.sample(max(baselineRows, 64*k), rng); sample != p.rows {
			first = newPartition(f.crew, sample, k)
		}
	}
	err := first.kMeans(rng, observe)
	if err == nil && first != p {
		err = p.lloyd(first.means(), baselinePasses, observe)
	}
	return p.baseline(), err
}

// model fits k clusters.
func (f *fit) model(k int) (*Model, error) {
	f.iterations = 0
	p := newPartition(f.crew, f.data.rows, min(k, f.data.Distinct()))
	baseline, err := f.runBaseline(p)
	if err != nil {
		return nil, err
	}
	start := baseline.centroids
	if f.Init != nil {
		start = f.Init[:min(len(f.Init), len(p.weights))]
	}
	var best solution
	bound := math.NaN()
	if f.Algorithm == Paper || k == 1 {
		best, err = f.descend(p, start)
	} else {
		best, bound, err = f.search(p, start, baseline)
	}
	if err != nil {
		return nil, err
	}
	clusters, err := f.data.describe(p, best.centroids)
	if err != nil {
		return nil, err
	}
	model := newModel(clusters)
	model.Skipped, model.Iterations, model.LowerBound = f.data.blank, f.iterations, min(bound, model.Objective)
	// The fit's weights may be rounded, so differences are carried over, not values.
	model.Baseline = model.Objective + (baseline.objective - best.objective)
	if bound >= best.objective || best.converged && k == 1 || best.objective == p.rows.floor() {
		model.LowerBound = model.Objective
	}
	model.warn(k, best)
	return model, nil
}

func (m *Model) warn(k int, s solution) {
	if !s.converged {
		m.Warnings = append(m.Warnings, "the iteration limit or the tolerance stopped KRCA early, so a centroid may not be the best for its members")
	}
	if len(m.Clusters) < k && s.converged {
		m.Warnings = append(m.Warnings, fmt.Sprintf("the data fills only %d of the %d clusters: every row already has its nearest possible centroid", len(m.Clusters), k))
	}
}

// floor is the objective if every row had a centroid to itself: 0 without ties.
func (s *rowSet) floor() float64 {
	var sum int128
	for i, norm := range s.norms {
		sum.addProduct(s.weights[i], strictNorm(s.m)-norm)
	}
	return sum.float() / 4 * s.unit
}
