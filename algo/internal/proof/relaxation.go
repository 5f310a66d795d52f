package proof

import (
	"cmp"
	"math"
	"slices"
)

// relax solves the Lagrangian relaxation at these prices, and returns its bound.
func (s *solver) relax(lists candidateLists, decisions []decision, prices []float64) float64 {
	var bound float64
	clear(s.reducedCosts)
	for i, price := range prices {
		weight := s.weights[i]
		bound += float64(weight * price)
		tooDear := entry(math.Ceil(price)) << 16
		read := 0
		for _, e := range lists.ofRow(i) {
			if e >= tooDear {
				break
			}
			s.reducedCosts[e.candidate()] += float64(weight * (e.regret() - price))
			read++
		}
		s.work += int64(read)
	}
	s.work += int64(2*len(decisions) + 100)
	s.choose(decisions)
	for _, j := range s.chosen {
		bound += s.reducedCosts[j]
	}
	return bound
}

// choose takes the open candidates, and fills up to k with the undecided ones of least
// reduced cost.
func (s *solver) choose(decisions []decision) {
	s.chosen, s.cheapest = s.chosen[:0], s.cheapest[:0]
	for j, d := range decisions {
		if d == open {
			s.chosen = append(s.chosen, int32(j))
		}
	}
	wanted := s.k - len(s.chosen)
	// A new candidate goes after those of equal cost.
	after := func(listed int32, cost float64) int { return cmp.Or(cmp.Compare(s.reducedCosts[listed], cost), -1) }
	for j, d := range decisions {
		if d != undecided {
			continue
		}
		if len(s.cheapest) > wanted && s.reducedCosts[j] >= s.reducedCosts[s.cheapest[wanted]] {
			continue
		}
		at, _ := slices.BinarySearchFunc(s.cheapest, s.reducedCosts[j], after)
		s.cheapest = slices.Insert(s.cheapest, at, int32(j))
		s.cheapest = s.cheapest[:min(len(s.cheapest), wanted+1)]
	}
	s.chosen = append(s.chosen, s.cheapest[:min(wanted, len(s.cheapest))]...)
}

// evaluate returns the true cost of some candidates.
func (s *solver) evaluate(candidates []int32, prices []float64) float64 {
	s.work += int64(len(prices) * (len(candidates) + 4))
	var cost float64
	for i, price := range prices {
		least, coverage := uint8(math.MaxUint8), int32(0)
		for _, j := range candidates {
			regret := s.regrets[j][i]
			least = min(least, regret)
			if float64(regret) < price {
				coverage++
			}
		}
		s.leastRegrets[i], s.coverage[i] = least, coverage
		cost += float64(s.weights[i] * float64(least))
	}
	return cost
}

// keepChosenIfBetter evaluates the relaxed solution as a real one.
func (s *solver) keepChosenIfBetter(prices []float64) {
	if cost := s.evaluate(s.chosen, prices); cost < s.bestCost {
		s.bestCost, s.best = cost, slices.Clone(s.chosen)
	}
}

// raisePrices improves the prices in place by deflected subgradient steps. The step size
// halves after some steps without a real rise in the bound. The root, which starts from
// poor prices, gets more of them.
func (s *solver) raisePrices(lists candidateLists, decisions []decision, prices []float64) {
	patience, leastStepSize := 5, 0.1
	if s.nodes == 1 {
		patience, leastStepSize = 30, 0.03
	}
	clear(s.direction)
	clear(s.usage)
	trial, bestBound := slices.Clone(prices), math.Inf(-1)
	stepSize, failures := 1.0, 0
	for stepSize > leastStepSize {
		bound := s.relax(lists, decisions, trial)
		s.keepChosenIfBetter(trial)
		failures++
		if bound > bestBound {
			if bound > bestBound+float64(0.001*(s.bestCost-bound)) {
				failures = 0
			}
			bestBound = bound
			copy(prices, trial)
		}
		if failures >= patience {
			stepSize, failures = stepSize/2, 0
		}
		if bestBound > s.cutoff() || s.mustStop() {
			return
		}
		s.updateUsage()
		squaredLength := s.updateDirection()
		if squaredLength == 0 {
			return
		}
		step := stepSize * (s.bestCost - bound) / squaredLength // Polyak's rule
		for i, d := range s.direction {
			trial[i] = min(max(trial[i]+float64(step*d), 0), math.MaxUint8)
		}
	}
}

func (s *solver) updateUsage() {
	for j := range s.usage {
		s.usage[j] *= 0.95
	}
	for _, j := range s.chosen {
		s.usage[j] += 0.05
	}
}

// updateDirection adds the subgradient, 1 − coverage, to a share of the last direction,
// and returns the weighted squared length of the result.
func (s *solver) updateDirection() float64 {
	const deflection = 0.7
	var squaredLength float64
	for i, coverage := range s.coverage {
		s.direction[i] = float64(1-coverage) + float64(deflection*s.direction[i])
		squaredLength += float64(s.weights[i] * s.direction[i] * s.direction[i])
	}
	return squaredLength
}
