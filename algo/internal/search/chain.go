package search

import (
	"math"
	"math/rand/v2"
	"slices"

	"krca/algo/internal/kernel"
	"krca/algo/internal/paper"
	"krca/algo/internal/partition"
	"krca/algo/internal/random"
	"krca/internal/rankings"
)

const (
	// relocateChance is the probability that a perturbation moves a centroid to a row.
	relocateChance = 0.6
	// repeatChance is the probability that another perturbation follows.
	repeatChance = 0.25
	// A relocation takes the least useful of so many centroids, drawn at random.
	drawsToRelocate = 4

	// Both margins are shares of one cluster's part of the objective.

	// swapMargin is how far above the current solution a trial may be and still get swaps.
	swapMargin = 0.25
	// acceptMargin is how far above the best solution a trial may be and still be accepted.
	acceptMargin = 0.025
)

// A chain is one iterated local search. It perturbs its centroids, lets KRCA descend,
// improves the result by swaps, and goes on from there unless that is clearly worse. Its
// partition has one worker.
type chain struct {
	*localSearch
	rng           *rand.Rand
	best, current paper.Solution
	// A chain is over once failures, the trials in a row that have not improved on the best, reach its patience.
	failures, patience int

	// badlyServed draws rows by how much they would gain from a centroid of their own.
	badlyServed random.WeightedSampler
	regrets     []float64 // the memory of badlyServed
	// usefulness is for each current centroid what its members would lose without it.
	usefulness []float64
	// donors are other chains' centroids, or nil.
	donors [][][]int32
}

func newChain(p *partition.Partition, stopping paper.Stopping, rng *rand.Rand, patience int) *chain {
	return &chain{
		localSearch: newLocalSearch(p, stopping), rng: rng, patience: patience,
		regrets: make([]float64, p.Rows.Len()), best: paper.Solution{Objective: math.Inf(1)},
	}
}

// startFrom descends from the centroids, or without any from rows drawn by k-means++. The chain goes on
// from the result if that is its best.
func (c *chain) startFrom(centroids [][]int32, workLimit int64) error {
	if centroids == nil {
		seeds, err := paper.SeedRows(c.partition, c.partition.K(), c.rng)
		if err != nil {
			return err
		}
		for _, seed := range seeds {
			centroids = append(centroids, c.partition.Rows.OwnCentroid(seed))
		}
	}
	solution, err := c.descend(centroids)
	if err == nil {
		solution, err = c.improveBySwaps(solution, workLimit)
	}
	if err != nil || solution.Objective >= c.best.Objective {
		return err
	}
	c.best, c.failures = solution, 0
	return c.accept(solution)
}

// iterate makes trials until the partition's work has reached the limit, or the chain is over.
func (c *chain) iterate(workLimit int64) error {
	floor := c.partition.Rows.Floor()
	for c.partition.Work < workLimit && c.failures < c.patience && c.best.Objective > floor {
		c.failures++
		trial, err := c.descend(c.perturb())
		if err != nil {
			return err
		}
		clusterPart := (c.best.Objective - floor) / float64(len(trial.Centroids))
		cameBack := trial.Objective == c.current.Objective
		if cameBack || trial.Objective > c.current.Objective+float64(swapMargin*clusterPart) {
			continue
		}
		if trial, err = c.improveBySwaps(trial, workLimit); err != nil {
			return err
		}
		if trial.Objective < c.best.Objective {
			c.best, c.failures = trial, 0
		}
		slack := float64(acceptMargin * clusterPart * c.rng.Float64())
		if trial.Objective < max(c.current.Objective, c.best.Objective+slack) {
			if err := c.accept(trial); err != nil {
				return err
			}
		}
	}
	return nil
}

// accept makes a solution the one that trials start from.
func (c *chain) accept(solution paper.Solution) error {
	c.current, c.usefulness = solution, make([]float64, len(solution.Centroids))
	p := c.partition
	p.Scan(p.Centres(solution.Centroids), func(_, from, n int, tile *kernel.Tile) {
		for r, score := range tile.Best[:n] {
			i := from + r
			c.regrets[i] = float64(p.Rows.Weights[i]) * float64(p.Rows.Norm(i)-score)
			c.usefulness[tile.Label[r]] += float64(float64(p.Rows.Weights[i]) * float64(score-tile.Second[r]))
		}
	})
	c.badlyServed = random.NewWeightedSampler(c.regrets)
	return p.Pool.Err()
}

// perturb changes one or more of the current centroids. Each moves to a badly served
// row, or has some of its neighbouring ranks exchanged; or else some are borrowed.
func (c *chain) perturb() [][]int32 {
	if c.donors != nil && c.rng.Float64() < borrowChance {
		if centroids := c.borrow(); centroids != nil {
			return centroids
		}
	}
	centroids := slices.Clone(c.current.Centroids)
	for {
		l := c.rng.IntN(len(centroids))
		row, found := c.badlyServed.Draw(c.rng)
		if found && c.rng.Float64() < relocateChance {
			for range drawsToRelocate - 1 {
				if other := c.rng.IntN(len(centroids)); c.usefulness[other] < c.usefulness[l] {
					l = other
				}
			}
			centroids[l] = c.partition.Rows.OwnCentroid(row)
		} else {
			centroids[l] = c.exchangeNeighbours(centroids[l])
		}
		if c.rng.Float64() >= repeatChance {
			return centroids
		}
	}
}

func (c *chain) exchangeNeighbours(centroid []int32) []int32 {
	order := rankings.StrictOrder(centroid)
	for range 1 + c.rng.IntN(len(order)+1) {
		place := c.rng.IntN(len(order) - 1)
		order[place], order[place+1] = order[place+1], order[place]
	}
	return rankings.FromOrder(order)
}
