package algo

import (
	"cmp"
	"context"
	"math/bits"
	"slices"

	"krca/algo/internal/kernel"
)

// A tally is the weight and the weighted sum of rows of each cluster, or a change
// in them.
type tally struct {
	stride  int
	weights []int64
	sums    []int64
	moved   int
	_       [64]byte // workers write to their tallies; keep those on separate cache lines
}

func newTally(k, m int) *tally {
	stride := kernel.Stride(m)
	return &tally{stride: stride, weights: make([]int64, k, k+8), sums: make([]int64, k*stride, k*stride+8)}
}

func (t *tally) of(cluster int) []int64 { return t.sums[cluster*t.stride:][:t.stride] }

// drain adds change to t and zeroes it.
func (t *tally) drain(change *tally) {
	for i, v := range change.sums {
		t.sums[i] += v
	}
	for i, v := range change.weights {
		t.weights[i] += v
	}
	t.moved += change.moved
	clear(change.sums)
	clear(change.weights)
	change.moved = 0
}

// A partition puts each row of a set in one of up to k clusters, and keeps the
// clusters' sums. Only rows that move touch the sums. It is the local Engine.
type partition struct {
	*tally
	rows    *rowSet
	crew    *crew
	scorer  scorer
	labels  []int32  // −1 before the first assignment
	changes []*tally // by worker; worker 0 writes to the partition's own tally
	totals  Totals
	work    int64 // roughly, in CPU cycles
}

func newPartition(crew *crew, rows *rowSet, k int) *partition {
	p := &partition{
		tally: newTally(k, rows.m), rows: rows, crew: crew, scorer: newScorer(rows.m),
		labels: make([]int32, rows.len()), changes: make([]*tally, crew.size()),
	}
	p.changes[0] = p.tally
	for i := range p.labels {
		p.labels[i] = -1
	}
	return p
}

// move puts row i in a cluster and notes the change in t.
func (p *partition) move(t *tally, i int, to int32) {
	w := int64(1)
	if !p.rows.ones { // reading a weight is likely to miss the cache
		w = p.rows.weights[i]
	}
	if from := p.labels[i]; from >= 0 {
		t.weights[from] -= w
		p.rows.x.AddTo(t.of(int(from)), i, -w)
	}
	t.weights[to] += w
	p.rows.x.AddTo(t.of(int(to)), i, w)
	p.labels[i] = to
	t.moved++
}

// scan is rowSet.scan with its work counted.
func (p *partition) scan(centres *kernel.Centres, visit func(worker, from, n int, tile *kernel.Tile)) {
	k, m := int64(centres.Len()), int64(p.rows.m)
	p.work += int64(p.rows.len())*(k*(m+12)/24+2) + k*m*int64(10*bits.Len(uint(m))) + 500 // the rows, sorting, and the rest
	p.rows.scan(p.crew, centres, visit)
}

// reassign is the paper's exhaustive search: every row moves to its nearest
// centre. Afterwards p.moved is the number that did.
func (p *partition) reassign(centres *kernel.Centres) error {
	return p.reassignAnd(centres, nil)
}

// reassignAnd also shows each tile to visit.
func (p *partition) reassignAnd(centres *kernel.Centres, visit func(worker, from, n int, tile *kernel.Tile)) error {
	p.moved = 0
	p.scan(centres, func(worker, from, n int, tile *kernel.Tile) {
		if p.changes[worker] == nil {
			p.changes[worker] = newTally(len(p.weights), p.rows.m)
		}
		was, now := p.labels[from:from+n], tile.Label[:n]
		for r := 0; r < n; r += 8 {
			if r+8 <= n && sameEight(was[r:r+8], now[r:r+8]) {
				continue
			}
			for q := r; q < min(r+8, n); q++ {
				if was[q] != now[q] {
					p.move(p.changes[worker], from+q, now[q])
				}
			}
		}
		if visit != nil {
			visit(worker, from, n, tile)
		}
	})
	for _, change := range p.changes[1:] {
		if change != nil && change.moved > 0 {
			p.drain(change)
		}
	}
	p.work += int64(p.moved) * int64(p.rows.m+40)
	return p.crew.err()
}

func sameEight(a, b []int32) bool {
	a, b = a[:8], b[:8]
	return (a[0]^b[0])|(a[1]^b[1])|(a[2]^b[2])|(a[3]^b[3])|(a[4]^b[4])|(a[5]^b[5])|(a[6]^b[6])|(a[7]^b[7]) == 0
}

// objective is that of the present clusters under the given centroids:
// Σ w‖x′ − y′‖² / 4 = (spread − 2 Σ sums·y′) / 4, exactly.
func (p *partition) objective(centroids [][]int32) float64 {
	sum := p.rows.spread
	for l, centroid := range centroids {
		sums := p.of(l)
		for j, rank := range centroid {
			sum.addProduct(sums[j], -2*(2*int64(rank)-int64(len(centroid)+1)))
		}
	}
	return sum.float() / 4 * p.rows.unit
}

// report describes the present clusters. It reuses its memory.
func (p *partition) report(centroids [][]int32) Totals {
	for len(p.totals.RankSums) < len(p.weights) {
		p.totals.RankSums = append(p.totals.RankSums, make([]float64, p.rows.m))
		p.totals.Weights = append(p.totals.Weights, 0)
	}
	for l := range centroids {
		// A descent only sorts these, so they can stay centred and in whole units.
		for j, sum := range p.of(l)[:p.rows.m] {
			p.totals.RankSums[l][j] = float64(sum)
		}
		p.totals.Weights[l] = float64(p.weights[l])
	}
	k := len(centroids)
	return Totals{Objective: p.objective(centroids), Weights: p.totals.Weights[:k], RankSums: p.totals.RankSums[:k]}
}

// Assign implements Engine.
func (p *partition) Assign(_ context.Context, centroids [][]int32) (Totals, error) {
	if err := p.reassign(p.scorer.load(centroids)); err != nil {
		return Totals{}, err
	}
	return p.report(centroids), nil
}

// WorstServed implements Engine.
func (p *partition) WorstServed(_ context.Context, centroids [][]int32) ([]int32, error) {
	type found struct {
		regret int64
		row    []int16
	}
	worse := func(a, b found) int { return cmp.Or(cmp.Compare(a.regret, b.regret), slices.Compare(b.row, a.row)) }
	worst := make([]found, p.crew.size())
	p.scan(p.scorer.load(centroids), func(worker, from, n int, tile *kernel.Tile) {
		for r, best := range tile.Best[:n] {
			if regret := p.rows.norm(from+r) - best; regret >= max(worst[worker].regret, 1) && p.rows.weights[from+r] > 0 {
				row := found{regret, make([]int16, p.rows.m)}
				if p.rows.x.Row(from+r, row.row); worse(row, worst[worker]) > 0 {
					worst[worker] = row
				}
			}
		}
	})
	if row := slices.MaxFunc(worst, worse).row; row != nil {
		return optimalCentroid(row), p.crew.err()
	}
	return nil, p.crew.err()
}
