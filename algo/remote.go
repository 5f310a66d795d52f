package algo

import (
	"context"
	"errors"
	"math"
)

// FitOn clusters rows that only the engine can read. It fits a sample of them as
// [Fit] does, and runs KRCA from there on all rows. With [Paper] and Init it runs
// KRCA from Init.
//
// The baseline and the sweep are the sample's, scaled up. The engine's Totals must
// have Sizes and Objectives. Exact and Bootstrap need all rows, and are refused.
func FitOn(ctx context.Context, engine Engine, sample *Data, options Options) (*Model, error) {
	if options.Exact || options.Bootstrap > 0 {
		return nil, errors.New("exact and bootstrap need all rows in memory")
	}
	f, err := newFit(ctx, sample, options)
	if err != nil {
		return nil, err
	}
	first, err := Fit(ctx, sample, options)
	if err != nil {
		return nil, err
	}
	start, k := first.Centroids(), f.K
	if f.MaxK > f.K {
		k = len(start)
	} else if f.Algorithm == Paper && f.Init != nil {
		start = f.Init[:min(k, len(f.Init))]
	}
	d, last := f.newDescent(k), &lastTotals{Engine: engine}
	d.observe = func(iteration int, _ float64) { f.progress("KRCA on all rows, iteration", int64(iteration+1), 0) }
	best, err := d.run(ctx, last, start)
	if err == nil && len(best.centroids) < len(last.totals.Weights) { // rows without weight may have sat in a dropped cluster
		_, err = last.Assign(ctx, best.centroids)
	}
	if err != nil {
		return nil, err
	}
	model, err := last.model(best.centroids)
	if err != nil {
		return nil, err
	}
	model.Iterations, model.LowerBound = first.Iterations+d.iterations, math.NaN()
	if k == 1 && best.converged || model.Objective == 0 {
		model.LowerBound = model.Objective
	}
	model.scaleFrom(first)
	model.warn(k, best)
	if f.Init != nil {
		model.markContinued(f.Init)
	}
	return model, nil
}

// lastTotals remembers an engine's last answer.
type lastTotals struct {
	Engine
	totals Totals
}

func (e *lastTotals) Assign(ctx context.Context, centroids [][]int32) (_ Totals, err error) {
	e.totals, err = e.Engine.Assign(ctx, centroids)
	return e.totals, err
}

func (e *lastTotals) model(centroids [][]int32) (*Model, error) {
	t := e.totals
	if len(t.Sizes) != len(centroids) || len(t.Objectives) != len(centroids) {
		return nil, errors.New("the engine's Totals lack Sizes or Objectives")
	}
	clusters := make([]Cluster, len(centroids))
	for l, centroid := range centroids {
		clusters[l] = Cluster{Centroid: centroid, Size: t.Sizes[l], Weight: t.Weights[l], Objective: t.Objectives[l]}
		for _, sum := range t.RankSums[l] {
			clusters[l].MeanRanks = append(clusters[l].MeanRanks, sum/t.Weights[l])
		}
	}
	return newModel(clusters), nil
}

// scaleFrom takes over what only the fit of a sample has.
func (m *Model) scaleFrom(sample *Model) {
	scale := m.Weight / sample.Weight
	if m.Baseline = sample.Baseline * scale; sample.Objective > 0 {
		scale = m.Objective / sample.Objective
		m.Baseline = m.Objective + float64((sample.Baseline-sample.Objective)*scale)
	}
	m.Sweep, m.Reason = sample.Sweep, sample.Reason
	for i := range m.Sweep {
		line := &m.Sweep[i]
		line.Objective, line.LowerBound = line.Objective*scale, math.NaN()
		line.SmallestSize = int64(float64(line.SmallestSize) * float64(m.Rows) / float64(sample.Rows))
	}
}
