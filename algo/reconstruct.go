package algo

import (
	"context"
	"fmt"

	"krca/algo/internal/paper"
	"krca/algo/internal/parallel"
	"krca/algo/internal/partition"
	"krca/internal/rankings"
)

// A Reconstruction is one assignment of rows to given centroids.
type Reconstruction struct {
	// Objective is the sum of the rows' squared distances to their centroids.
	Objective float64
	// Nodes and Depth describe the tree of BnB, without its root.
	Nodes, Depth int
}

// A Reconstructor runs the paper's cluster reconstruction alone, on one thread and on
// rows that are not collapsed, in order to study it.
type Reconstructor struct{ rows *partition.Rows }

// NewReconstructor stores the n rankings of m items that next gives.
func NewReconstructor(n, m int, next func() []int32) (*Reconstructor, error) {
	if err := rankings.CheckItems(m); err != nil {
		return nil, err
	}
	if n < 1 {
		return nil, ErrNoRows
	}
	rows, err := partition.Uncollapsed(n, m, next)
	if err != nil {
		return nil, err
	}
	return &Reconstructor{rows: rows}, nil
}

// Run assigns every row and sums the clusters. With [BnB] the objective is at most
// n·(k−1)·epsilon above the least possible.
func (r *Reconstructor) Run(
	ctx context.Context, centroids [][]int32, method Assignment, epsilon float64,
) (Reconstruction, error) {
	options := Options{Init: centroids, Assign: method, Epsilon: epsilon}
	if err := options.checkFor(r.rows.M); err != nil {
		return Reconstruction{}, err
	}
	engine := options.engine(partition.New(parallel.NewPool(ctx, 1), r.rows, len(centroids)))
	sums, err := engine.Assign(ctx, centroids)
	result := Reconstruction{Objective: sums.Objective}
	if tree, ok := engine.(*paper.BnB); ok {
		result.Nodes, result.Depth = tree.Nodes, tree.Depth
	}
	return result, err
}

// engine chooses how to reconstruct clusters. Auto means exhaustive search, which
// BenchmarkAssign finds faster at every size, unless an epsilon asks for BnB.
func (o Options) engine(p *partition.Partition) paper.Engine {
	if o.Assign == BnB || o.inexact() {
		return paper.NewBnB(p, o.Epsilon)
	}
	return paper.NewExhaustive(p)
}

// DepthBound is the paper's μ(m, δ). If the two centroids are 1..m and its reverse, and
// every row is within distance δ of one of them, the tree of BnB is at most this deep.
// It takes m ≤ 64 and δ ≤ 8.
func DepthBound(m, delta int) (int, error) {
	if m < 2 || m > 64 || delta < 0 || delta > 8 {
		return 0, fmt.Errorf("the depth bound needs m in 2..64 and δ in 0..8, got %d and %d", m, delta)
	}
	return paper.DepthBound(m, delta), nil
}
