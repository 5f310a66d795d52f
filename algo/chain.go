package algo

import (
	"math/rand/v2"
	"slices"

	"krca/algo/internal/kernel"
)

const (
	// A disturbance is a relocation with relocateChance, and is followed by another
	// with againChance.
	relocateChance, againChance = 0.6, 0.25
	// A trial is polished if it is within polishWithin of the current solution, and
	// may replace it if it is within acceptWithin of the best. Both are shares of
	// one cluster's part of the objective.
	polishWithin, acceptWithin = 0.25, 0.025
)

// A chain is one iterated local search: it disturbs its centroids, lets KRCA
// descend, polishes the result with swaps, and goes on from there unless that is
// clearly worse.
type chain struct {
	*partition
	descent *descent
	rng     *rand.Rand
	current solution
	best    solution
	targets lottery // rows, by how badly current serves them
	floor   float64
}

func newChain(crew *crew, rows *rowSet, d *descent, rng *rand.Rand) *chain {
	return &chain{
		partition: newPartition(crew, rows, d.k), descent: d, rng: rng,
		targets: make(lottery, rows.len()), floor: rows.floor(),
	}
}

// begin starts from the centroids, or without any from rows drawn as k-means++ does.
func (c *chain) begin(centroids [][]int32, until int64) error {
	if centroids == nil {
		seeds, err := c.seedRows(c.descent.k, c.rng)
		if err != nil {
			return err
		}
		for _, seed := range seeds {
			centroids = append(centroids, c.rows.ownCentroid(seed))
		}
	}
	s, err := c.descent.run(c.crew.ctx, c.partition, centroids)
	if err == nil {
		s, err = c.polish(c.descent, s, until)
	}
	if err != nil {
		return err
	}
	c.best = s
	return c.accept(s)
}

func (c *chain) accept(s solution) error {
	c.current = s
	c.scan(c.scorer.load(s.centroids), func(_, from, n int, tile *kernel.Tile) {
		for r, best := range tile.Best[:n] { // weight × how much better its own centroid would serve the row
			c.targets[from+r] = float64(c.rows.weights[from+r]) * float64(c.rows.norm(from+r)-best)
		}
	})
	newLottery(c.targets)
	return c.crew.err()
}

// disturb moves a centroid to a badly served row, or shuffles neighbouring ranks
// in some centroids.
func (c *chain) disturb() [][]int32 {
	next := slices.Clone(c.current.centroids)
	for {
		l := c.rng.IntN(len(next))
		if row, ok := c.targets.draw(c.rng); ok && c.rng.Float64() < relocateChance {
			next[l] = c.rows.ownCentroid(row)
		} else {
			order := inverse(next[l])
			for range 1 + c.rng.IntN(len(order)+1) {
				place := c.rng.IntN(len(order) - 1)
				order[place], order[place+1] = order[place+1], order[place]
			}
			next[l] = inverse(order)
		}
		if c.rng.Float64() >= againChance {
			return next
		}
	}
}

// run makes trials until the chain has done the given work, or patience trials in
// a row have not improved on its best.
func (c *chain) run(until int64, patience int) error {
	for failures := 0; c.work < until && failures < patience && c.best.objective > c.floor; failures++ {
		s, err := c.descent.run(c.crew.ctx, c.partition, c.disturb())
		if err != nil {
			return err
		}
		part := (c.best.objective - c.floor) / float64(len(s.centroids))
		if s.objective == c.current.objective || s.objective > c.current.objective+float64(polishWithin*part) {
			continue
		}
		if s, err = c.polish(c.descent, s, until); err != nil {
			return err
		}
		if s.objective < c.best.objective {
			c.best, failures = s, -1
		}
		if slack := float64(acceptWithin * part * c.rng.Float64()); s.objective < max(c.current.objective, c.best.objective+slack) {
			if err := c.accept(s); err != nil {
				return err
			}
		}
	}
	return nil
}
