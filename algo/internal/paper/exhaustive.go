package paper

import (
	"cmp"
	"context"
	"slices"

	"krca/algo/internal/kernel"
	"krca/algo/internal/partition"
	"krca/internal/rankings"
)

// Exhaustive is the Engine that compares every row with every centroid.
type Exhaustive struct {
	partition *partition.Partition
	sums      Sums // memory for the results
}

// NewExhaustive returns an Engine that moves the rows of p.
func NewExhaustive(p *partition.Partition) *Exhaustive {
	e := &Exhaustive{partition: p}
	e.sums.Weights = make([]float64, p.K())
	for range p.K() {
		e.sums.RankSums = append(e.sums.RankSums, make([]float64, p.Rows.M))
	}
	return e
}

// Assign implements Engine.
func (e *Exhaustive) Assign(_ context.Context, centroids [][]int32) (Sums, error) {
	if err := e.partition.Assign(centroids); err != nil {
		return Sums{}, err
	}
	return e.presentSums(centroids), nil
}

// presentSums describes the clusters as they are. A descent only sorts the rank sums,
// so they stay centred and in the rows' units.
func (e *Exhaustive) presentSums(centroids [][]int32) Sums {
	p, k := e.partition, len(centroids)
	for l := range k {
		for j, sum := range p.Sum(l) {
			e.sums.RankSums[l][j] = float64(sum)
		}
		e.sums.Weights[l] = float64(p.Weight(l))
	}
	return Sums{Objective: p.Objective(centroids), Weights: e.sums.Weights[:k], RankSums: e.sums.RankSums[:k]}
}

// A servedRow is a row with its regret: how far its score falls short of the best possible.
type servedRow struct {
	regret int64
	row    []int16
}

// compareNeed orders rows by regret. Of equal ones, the lexicographically smaller has
// the greater need.
func compareNeed(a, b servedRow) int {
	return cmp.Or(cmp.Compare(a.regret, b.regret), slices.Compare(b.row, a.row))
}

// WorstServed implements Engine.
func (e *Exhaustive) WorstServed(_ context.Context, centroids [][]int32) ([]int32, error) {
	p, rows := e.partition, e.partition.Rows
	worst := make([]servedRow, p.Pool.Workers())
	p.Scan(p.Centres(centroids), func(worker, from, n int, tile *kernel.Tile) {
		for r, score := range tile.Best[:n] {
			regret := rows.Norm(from+r) - score
			if regret == 0 || regret < worst[worker].regret || rows.Weights[from+r] == 0 {
				continue
			}
			served := servedRow{regret: regret, row: make([]int16, rows.M)}
			rows.Matrix.Row(from+r, served.row)
			if compareNeed(served, worst[worker]) > 0 {
				worst[worker] = served
			}
		}
	})
	row := slices.MaxFunc(worst, compareNeed).row
	if row == nil {
		return nil, p.Pool.Err()
	}
	return rankings.Centroid(row), p.Pool.Err()
}
