package clickhouse

import (
	"context"
	"errors"
	"fmt"
	"math"
	"time"

	"krca/algo"
	"krca/internal/rankings"
)

// An engine answers each of algo's questions with one aggregate query.
type engine struct {
	*Table
	// iterations counts the calls of Assign, and elapsed is their time.
	iterations int64
	elapsed    time.Duration
}

// Assign implements algo.Engine.
func (e *engine) Assign(ctx context.Context, centroids [][]int32) (algo.Totals, error) {
	weightedRow := "krca_x"
	if e.isWeighted() {
		weightedRow = "arrayMap(krca_v -> krca_v * " + e.weight + ", krca_x)"
	}
	started := time.Now()
	rows, err := e.client.all(ctx, e.queryNearest(centroids, "GROUP BY krca_cluster ORDER BY krca_cluster",
		"krca_cluster", "count()", "sum("+e.weight+")", "sum("+e.weight+" * krca_distance)", "sumForEach("+weightedRow+")"))
	e.iterations++
	e.elapsed += time.Since(started)
	if err != nil {
		return algo.Totals{}, err
	}
	return e.parseTotals(rows, len(centroids))
}

func (e *engine) parseTotals(rows [][]string, k int) (algo.Totals, error) {
	totals := algo.Totals{
		Weights:    make([]float64, k),
		RankSums:   make([][]float64, k),
		Sizes:      make([]int64, k),
		Objectives: make([]float64, k),
	}
	var counted int64
	for _, row := range rows {
		var p parser
		l, size, weight, objective := p.integer(row[0])-1, p.integer(row[1]), p.number(row[2]), p.number(row[3])
		sums := make([]float64, e.rows.M)
		p.array(sums, row[4])
		if p.err != nil {
			return totals, p.err
		}
		if l < 0 || l >= int64(k) {
			return totals, errors.New("the server's answer names a cluster that does not exist")
		}
		for j, centred := range sums {
			sums[j] = (centred + float64(e.rows.M+1)*weight) / 2
		}
		totals.Sizes[l], totals.Weights[l], totals.Objectives[l], totals.RankSums[l] = size, weight, objective, sums
		totals.Objective += objective
		counted += size
	}
	if counted != e.Counts.Kept || math.IsNaN(totals.Objective) {
		return totals, errChanged
	}
	return totals, nil
}

// WorstServed implements algo.Engine.
func (e *engine) WorstServed(ctx context.Context, centroids [][]int32) ([]int32, error) {
	regret := fmt.Sprintf("(%s > 0) * (krca_xx - %s) AS krca_regret", e.weight, e.rows.Score("krca_best"))
	row, err := e.firstRow(ctx, e.queryNearest(centroids, "ORDER BY krca_regret DESC, krca_x LIMIT 1", "krca_x", regret))
	if err != nil {
		return nil, err
	}
	var p parser
	centred := make([]float64, e.rows.M)
	p.array(centred, row[0])
	if p.number(row[1]) == 0 || p.err != nil {
		return nil, p.err
	}
	return rankings.Centroid(centred), nil
}
