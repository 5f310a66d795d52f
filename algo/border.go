package algo

import (
	"context"
	"math/bits"

	"krca/algo/internal/kernel"
)

const (
	// borderMinRows is the least number of rows for which a border pays.
	borderMinRows = 1 << 14
	// borderShare is the inverse of the share of rows in a border.
	borderShare = 8
)

// A border is an Engine that looks only at the rows nearest to another cluster,
// and takes the rest to stay where they are. Late in a descent, centroids change
// so little that this is nearly always true, and leaving a row in place can never
// raise the objective.
type border struct {
	*partition       // of the border rows, with the sums and the spread of all rows
	members    []int // their numbers among all rows
}

// WorstServed implements Engine. Only a pass over all rows refills a cluster.
func (border) WorstServed(context.Context, [][]int32) ([]int32, error) { return nil, nil }

// marginClass orders margins roughly, in one byte: eight classes to a doubling.
func marginClass(margin int64) uint8 {
	shift := max(bits.Len64(uint64(margin))-4, 0)
	return uint8(min(shift<<3+int(margin>>shift), 255))
}

// newBorder assigns all rows, and gathers those with the smallest margins.
func (p *partition) newBorder(centroids [][]int32, classes []uint8) (border, error) {
	err := p.reassignAnd(p.scorer.load(centroids), func(_, from, n int, tile *kernel.Tile) {
		for r := range n {
			classes[from+r] = marginClass(tile.Best[r] - tile.Second[r])
		}
	})
	if err != nil {
		return border{}, err
	}
	var counts [256]int
	for i := 0; i < len(classes); i += 16 { // a sample is enough to find the cut
		counts[classes[i]] += 16
	}
	limit, size := 0, counts[0]
	for ; size < len(classes)/borderShare; size += counts[limit] {
		limit++
	}
	members, weights := make([]int, 0, size+size/8), make([]int64, 0, size+size/8)
	for i, class := range classes {
		if int(class) <= limit {
			members, weights = append(members, i), append(weights, p.rows.weights[i])
		}
	}
	rows := p.rows.subset(members, weights)
	rows.spread = p.rows.spread
	b := border{newPartition(p.crew, rows, len(p.weights)), members}
	b.tally, b.changes[0] = p.tally, p.tally
	for to, from := range members {
		b.labels[to] = p.labels[from]
	}
	return b, nil
}

// settle reaches a fixed point of KRCA as a descent does, but with most iterations
// on a border. The path may differ from the paper's; the last iterations read all
// rows, so the end has the same properties.
func (p *partition) settle(d *descent, centroids [][]int32) (solution, error) {
	if p.rows.len() < borderMinRows || len(centroids) < 2 {
		return d.run(p.crew.ctx, p, centroids)
	}
	classes, limit := make([]uint8, p.rows.len()), d.iterations+int64(d.maxIterations)
	for d.iterations < limit {
		b, err := p.newBorder(centroids, classes)
		if err != nil {
			return solution{}, err
		}
		before, objective := d.iterations, p.objective(centroids)
		s, err := d.run(p.crew.ctx, b, centroids)
		if err != nil {
			return solution{}, err
		}
		for from, to := range b.members {
			p.labels[to] = b.labels[from]
		}
		p.work += b.work + int64(len(b.members)*(p.rows.m+20))
		centroids = s.centroids
		if d.iterations-before < 3 || len(centroids) < 2 || objective-s.objective <= d.tolerance {
			break
		}
	}
	return d.run(p.crew.ctx, p, centroids)
}
