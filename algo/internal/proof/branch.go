package proof

import (
	"context"
	"math"
	"slices"
)

// A decision is what a node of the search has settled about one candidate.
type decision uint8

const (
	undecided decision = iota
	open               // it is one of the centroids
	closed             // it is not
)

func count(decisions []decision, wanted decision) int {
	n := 0
	for _, d := range decisions {
		if d == wanted {
			n++
		}
	}
	return n
}

// A solver is one branch-and-bound search.
type solver struct {
	*problem
	ctx          context.Context
	k            int
	progress     func(nodes int64)
	nodes        int64
	work, budget int64

	// bestCost is that of the best centroids known, and best their candidates if the
	// solver found them itself.
	bestCost float64
	best     []int32

	// The results of the last relax.
	reducedCosts []float64 // by candidate
	chosen       []int32   // the k candidates of the relaxed solution
	cheapest     []int32   // the undecided among them, then the next best, in order

	// The results of the last evaluate, by row.
	leastRegrets []uint8
	coverage     []int32 // how many candidates have a regret below the row's price

	// The state of raisePrices.
	direction []float64 // by row
	usage     []float64 // by candidate: a moving average of whether it was chosen
}

func newSolver(ctx context.Context, p *problem, k int, budget int64, progress func(int64)) *solver {
	rows, candidates := len(p.weights), len(p.regrets)
	return &solver{
		problem: p, ctx: ctx, k: k, budget: budget, progress: progress,
		reducedCosts: make([]float64, candidates),
		leastRegrets: make([]uint8, rows),
		coverage:     make([]int32, rows),
		direction:    make([]float64, rows),
		usage:        make([]float64, candidates),
	}
}

func (s *solver) mustStop() bool { return s.work > s.budget || s.ctx.Err() != nil }

// cutoff is the bound above which a node holds nothing better than the best known. With
// fractional weights the cost step is finer than rounding, and a billionth is the limit.
func (s *solver) cutoff() float64 {
	rounding := float64(1e-9 * s.bestCost)
	return s.bestCost - max(s.costStep-rounding, rounding)
}

// solve searches a node, whose decisions and prices it may change, and for which a bound
// is known. It returns +Inf if the node holds nothing better than the best known. Once
// the budget is spent, it returns a bound on what it has not searched.
//
// It calls itself for the child that opens a candidate, and loops for the one that closes it.
func (s *solver) solve(lists candidateLists, decisions []decision, prices []float64, bound float64) float64 {
	unsearched := math.Inf(1)
	for !s.mustStop() {
		s.nodes++
		if s.nodes%64 == 1 {
			s.progress(s.nodes)
		}
		opened := count(decisions, open)
		if noChoiceLeft := opened == s.k || opened+count(decisions, undecided) <= s.k; noChoiceLeft {
			s.relax(lists, decisions, prices)
			s.keepChosenIfBetter(prices)
			return unsearched
		}

		s.raisePrices(lists, decisions, prices)
		relaxed := s.relax(lists, decisions, prices)
		bound = max(bound, relaxed)
		if bound > s.cutoff() {
			return unsearched
		}
		s.fixByReducedCosts(decisions, relaxed)
		lists = lists.withoutClosed(decisions)

		pivot := s.leastCertain(decisions)
		if pivot < 0 || count(decisions, open) == s.k {
			continue
		}
		withPivot := slices.Clone(decisions)
		withPivot[pivot] = open
		decisions[pivot] = closed
		unsearched = min(unsearched, s.solve(lists, withPivot, slices.Clone(prices), bound))
	}
	return min(unsearched, bound)
}

// fixByReducedCosts opens or closes each candidate for which the other decision would
// take the bound past the cutoff. The last relax must be the one that gave the bound.
func (s *solver) fixByReducedCosts(decisions []decision, bound float64) {
	costs := s.reducedCosts
	lastChosen, firstLeftOut := s.cheapest[len(s.cheapest)-2], s.cheapest[len(s.cheapest)-1]
	for j, d := range decisions {
		if d != undecided {
			continue
		}
		if slices.Contains(s.chosen, int32(j)) {
			if bound-costs[j]+costs[firstLeftOut] > s.cutoff() {
				decisions[j] = open
			}
		} else if bound-costs[lastChosen]+costs[j] > s.cutoff() {
			decisions[j] = closed
		}
	}
}

// leastCertain is the undecided candidate that recent relaxations chose most nearly half
// of the time, or −1 if there is none.
func (s *solver) leastCertain(decisions []decision) int {
	found := -1
	for j, d := range decisions {
		if d == undecided && (found < 0 || math.Abs(s.usage[j]-0.5) < math.Abs(s.usage[found]-0.5)) {
			found = j
		}
	}
	return found
}
