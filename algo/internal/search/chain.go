package search

import (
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

	// Both margins are shares of one cluster's part of the objective.

	// swapMargin is how far above the current solution a trial may be and still get swaps.
	swapMargin = 0.25
	// acceptMargin is how far above the best solution a trial may be and still be accepted.
	acceptMargin = 0.025
)

// A chain is one iterated local search. It perturbs its centroids, lets KRCA descend,
// improves the result by swaps, and goes on from there unless that is clearly worse.
type chain struct {
	*localSearch
	rng     *rand.Rand
	current paper.Solution
	// badlyServed draws rows by how much they would gain from a centroid of their own.
	badlyServed random.WeightedSampler
	regrets     []float64 // the memory of badlyServed
}

func newChain(p *partition.Partition, stopping paper.Stopping, rng *rand.Rand) *chain {
	return &chain{localSearch: newLocalSearch(p, stopping), rng: rng, regrets: make([]float64, p.Rows.Len())}
}

// run returns the best solution of trials that go on until the budget of work is spent,
// or patience trials in a row have not improved on it.
func (c *chain) run(start [][]int32, budget int64, patience int) (paper.Solution, error) {
	best, err := c.firstSolution(start, budget)
	if err != nil {
		return best, err
	}
	if err := c.accept(best); err != nil {
		return best, err
	}
	floor := c.partition.Rows.Floor()
	failures := 0
	for c.partition.Work < budget && failures < patience && best.Objective > floor {
		failures++
		trial, err := c.descend(c.perturb())
		if err != nil {
			return best, err
		}
		clusterPart := (best.Objective - floor) / float64(len(trial.Centroids))
		cameBack := trial.Objective == c.current.Objective
		if cameBack || trial.Objective > c.current.Objective+float64(swapMargin*clusterPart) {
			continue
		}
		if trial, err = c.improveBySwaps(trial, budget); err != nil {
			return best, err
		}
		if trial.Objective < best.Objective {
			best, failures = trial, 0
		}
		slack := float64(acceptMargin * clusterPart * c.rng.Float64())
		if trial.Objective < max(c.current.Objective, best.Objective+slack) {
			if err := c.accept(trial); err != nil {
				return best, err
			}
		}
	}
	return best, nil
}

// firstSolution descends from the centroids, or without any from rows drawn by k-means++.
func (c *chain) firstSolution(centroids [][]int32, budget int64) (paper.Solution, error) {
	if centroids == nil {
		seeds, err := paper.SeedRows(c.partition, c.partition.K(), c.rng)
		if err != nil {
			return paper.Solution{}, err
		}
		for _, seed := range seeds {
			centroids = append(centroids, c.partition.Rows.OwnCentroid(seed))
		}
	}
	solution, err := c.descend(centroids)
	if err != nil {
		return paper.Solution{}, err
	}
	return c.improveBySwaps(solution, budget)
}

// accept makes a solution the one that trials start from.
func (c *chain) accept(solution paper.Solution) error {
	c.current = solution
	p := c.partition
	p.Scan(p.Centres(solution.Centroids), func(_, from, n int, tile *kernel.Tile) {
		for r, score := range tile.Best[:n] {
			i := from + r
			c.regrets[i] = float64(p.Rows.Weights[i]) * float64(p.Rows.Norm(i)-score)
		}
	})
	c.badlyServed = random.NewWeightedSampler(c.regrets)
	return p.Pool.Err()
}

// perturb changes one or more of the current centroids. Each moves to a badly served
// row, or has some of its neighbouring ranks exchanged.
func (c *chain) perturb() [][]int32 {
	centroids := slices.Clone(c.current.Centroids)
	for {
		l := c.rng.IntN(len(centroids))
		row, found := c.badlyServed.Draw(c.rng)
		if found && c.rng.Float64() < relocateChance {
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
