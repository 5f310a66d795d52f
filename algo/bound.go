package algo

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"sync"
)

// With few items, choosing k centroids is a p-median problem over all m! strict
// rankings (the paper's Remark 1). This file bounds it from below.
//
// Let d[i][j] be row i's regret under candidate j: how far its score falls short
// of the best possible. Relaxing "every row has one centroid" with a price u[i]
// per unit of weight gives, for any prices, the bound
//
//	Σᵢ w[i]·u[i] + the k smallest of ρ[j] = Σᵢ w[i]·min(0, d[i][j] − u[i]).
//
// Subgradient steps raise it. Where it stays short, candidates are closed by their
// reduced costs, and the search branches on whether one candidate is used.

const (
	// boundCells is the largest table of rows × candidates that is tried by default.
	boundCells = 600_000
	// boundWork is the default budget, in table cells read. It is larger for up to
	// five items, where a proof is nearly always within reach.
	boundWork, smallBoundWork = 1.5e8, 6e8
	// deflection is the share of the last direction that a step keeps.
	deflection = 0.7
)

func factorial(m int) int {
	if m < 2 {
		return 1
	}
	return m * factorial(m-1)
}

func boundIsCheap(rows *rowSet, effort float64) bool {
	return rows.m <= maxExactItems && float64(rows.len()*factorial(rows.m)) <= boundCells*max(effort, 1)
}

// allRankings[m] lists the strict rankings of m items, centred, in lexicographic order.
var allRankings = func() (lists [maxExactItems + 1]func() [][]int16) {
	for m := range lists {
		lists[m] = sync.OnceValue(func() [][]int16 {
			all := make([][]int16, factorial(m))
			for code := range all {
				left, ranking := identity(m), make([]int32, 0, m)
				for rest := code; len(left) > 0; {
					block := factorial(len(left) - 1)
					ranking = append(ranking, left[rest/block]+1)
					left, rest = slices.Delete(left, rest/block, rest/block+1), rest%block
				}
				all[code] = make([]int16, m)
				centreCentroid(all[code], ranking)
			}
			return all
		})
	}
	return lists
}()

// A cell is a regret and the candidate that it belongs to: regret<<16 | candidate.
type cell uint32

// A menu lists, for each row, the candidates still in play, least regret first.
type menu struct {
	cells []cell
	width int
}

func (m menu) row(i int) []cell { return m.cells[i*m.width:][:m.width] }

type status uint8

const (
	free status = iota
	open
	closed
)

// A prover is one branch-and-bound search. Costs are Σ weight × regret.
type prover struct {
	fit          *fit
	k            int
	weights      []float64
	regrets      [][]uint8 // by candidate, then row
	upper        float64   // the cost of the best centroids known
	best         []int32   // their candidates, if the prover found them
	step         float64   // any two costs differ by a multiple of this
	work, budget int64
	nodes        int64

	// Scratch of one relaxation.
	gains          []float64
	usage          []float64 // how often of late each candidate was chosen
	ranked, chosen []int32
	covers         []int32
	nearest        []uint8
	direction      []float64
}

// prove returns a lower bound on the objective of any k centroids, +Inf if the
// best known are optimal, and better centroids than the given ones if it met any.
func (f *fit) prove(rows *rowSet, centroids [][]int32, k int) ([][]int32, float64, error) {
	candidates := allRankings[rows.m]()
	what := fmt.Sprintf("a proof for %d distinct rankings", rows.len())
	if err := f.checkMemory(what, int64(rows.len()*len(candidates))*9); err != nil {
		return nil, 0, err
	}
	p, all := newProver(f, rows, k)
	incumbent := make([]int32, len(centroids))
	for l, centroid := range centroids {
		y := make([]int16, rows.m)
		centreCentroid(y, centroid)
		j, _ := slices.BinarySearchFunc(candidates, y, slices.Compare)
		incumbent[l] = int32(j)
	}
	prices := make([]float64, len(p.weights))
	p.upper = p.evaluate(incumbent, prices)
	for i, regret := range p.nearest {
		prices[i] = float64(regret)
	}
	cost := p.solve(all, make([]status, len(candidates)), prices, 0)
	var better [][]int32
	for _, j := range p.best {
		better = append(better, optimalCentroid(candidates[j]))
	}
	// A regret of r adds r/2 to the squared distance. Costs lie on a grid.
	cost = math.Ceil(max(cost, 0)*(1-1e-9)/p.step) * p.step
	return better, rows.floor() + float64(cost/2*rows.unit), f.crew.err()
}

func newProver(f *fit, rows *rowSet, k int) (*prover, menu) {
	candidates := allRankings[rows.m]()
	p := &prover{fit: f, k: k, budget: int64(boundWork * f.Effort), regrets: make([][]uint8, len(candidates))}
	if f.Exact {
		p.budget = math.MaxInt64
	} else if rows.m <= 5 {
		p.budget = int64(smallBoundWork * f.Effort)
	}
	n := rows.len()
	table := make([]uint8, n*len(candidates))
	for j := range p.regrets {
		p.regrets[j] = table[j*n:][:n]
	}
	all := menu{make([]cell, len(table)), len(candidates)}
	row := make([]int16, rows.m)
	var step int64
	for i, w := range rows.weights {
		rows.x.Row(i, row)
		var starts [256 + 1]int32 // a regret is at most 2·‖y′‖² = 224
		var bits uint8
		for j, y := range candidates {
			regret := uint8(rows.norm(i) - dot(row, y))
			p.regrets[j][i], bits = regret, bits|regret
			starts[int(regret)+1]++
		}
		for r := range 2 * strictNorm(rows.m) {
			starts[r+1] += starts[r]
		}
		for j, regrets := range p.regrets {
			all.row(i)[starts[regrets[i]]] = cell(regrets[i])<<16 | cell(j)
			starts[regrets[i]]++
		}
		for v := w * int64(bits&-bits); v != 0; { // Euclid
			step, v = v, step%v
		}
		p.weights = append(p.weights, float64(w))
	}
	p.step = float64(max(step, 1))
	p.gains, p.usage = make([]float64, len(candidates)), make([]float64, len(candidates))
	p.covers, p.nearest, p.direction = make([]int32, n), make([]uint8, n), make([]float64, n)
	return p, all
}

// cutoff is the bound above which a node holds nothing better than the best known.
// With fractional weights the grid is finer than rounding, and a billionth is the limit.
func (p *prover) cutoff() float64 {
	slack := float64(1e-9 * p.upper)
	return p.upper - max(p.step-slack, slack)
}

// evaluate returns the true cost of the candidates, and counts for each row those
// that the prices make worth using.
func (p *prover) evaluate(candidates []int32, prices []float64) (cost float64) {
	p.work += int64(len(prices) * (len(candidates) + 4))
	for i, price := range prices {
		nearest, covers := uint8(math.MaxUint8), int32(0)
		for _, j := range candidates {
			regret := p.regrets[j][i]
			if nearest = min(nearest, regret); float64(regret) < price {
				covers++
			}
		}
		p.nearest[i], p.covers[i] = nearest, covers
		cost += float64(p.weights[i] * float64(nearest))
	}
	return cost
}

// try keeps the chosen candidates if they beat the best known.
func (p *prover) try(prices []float64) {
	if cost := p.evaluate(p.chosen, prices); cost < p.upper {
		p.upper, p.best = cost, slices.Clone(p.chosen)
	}
}

// relax returns the bound at these prices. It leaves the relaxation's k candidates
// in p.chosen, and in p.ranked the free ones among them and the next best, in order.
func (p *prover) relax(m menu, state []status, prices []float64) (bound float64) {
	clear(p.gains)
	for i, price := range prices {
		w := p.weights[i]
		bound += float64(w * price)
		limit, read := cell(math.Ceil(price))<<16, 0
		for _, c := range m.row(i) {
			if c >= limit {
				break
			}
			p.gains[uint16(c)] += float64(w * (float64(c>>16) - price))
			read++
		}
		p.work += int64(read)
	}
	p.work += int64(2*len(state) + 100)
	p.chosen, p.ranked = p.chosen[:0], p.ranked[:0]
	for j, s := range state {
		if s == open {
			p.chosen = append(p.chosen, int32(j))
		}
	}
	wanted := p.k - len(p.chosen)
	for j, s := range state {
		if s != free || len(p.ranked) > wanted && p.gains[j] >= p.gains[p.ranked[wanted]] {
			continue
		}
		at, _ := slices.BinarySearchFunc(p.ranked, p.gains[j], func(r int32, gain float64) int {
			return cmp.Or(cmp.Compare(p.gains[r], gain), -1)
		})
		p.ranked = slices.Insert(p.ranked, at, int32(j))
		p.ranked = p.ranked[:min(len(p.ranked), wanted+1)]
	}
	p.chosen = append(p.chosen, p.ranked[:min(wanted, len(p.ranked))]...)
	for _, j := range p.chosen {
		bound += p.gains[j]
	}
	return bound
}

func (p *prover) spent() bool { return p.work > p.budget || p.fit.crew.err() != nil }

// ascend improves the prices in place by deflected subgradient steps. The step
// halves after some steps without a rise; the root, which starts cold, gets more.
func (p *prover) ascend(m menu, state []status, prices []float64) {
	patience, leastPace := 5, 0.1
	if p.nodes == 1 {
		patience, leastPace = 30, 0.03
	}
	trial, best := slices.Clone(prices), math.Inf(-1)
	clear(p.direction)
	clear(p.usage)
	for pace, failures := 1.0, 0; pace > leastPace; {
		bound := p.relax(m, state, trial)
		p.try(trial)
		if failures++; bound > best {
			if bound > best+float64(0.001*(p.upper-bound)) {
				failures = 0
			}
			best = bound
			copy(prices, trial)
		}
		if failures >= patience {
			pace, failures = pace/2, 0
		}
		if best > p.cutoff() || p.spent() {
			break
		}
		for j := range p.usage {
			p.usage[j] *= 0.95
		}
		for _, j := range p.chosen {
			p.usage[j] += 0.05
		}
		var length float64
		for i, covers := range p.covers {
			p.direction[i] = float64(1-covers) + float64(deflection*p.direction[i])
			length += float64(p.weights[i] * p.direction[i] * p.direction[i])
		}
		if length == 0 {
			break
		}
		stride := pace * (p.upper - bound) / length
		for i, d := range p.direction {
			trial[i] = min(max(trial[i]+float64(stride*d), 0), math.MaxUint8)
		}
	}
}

// fix opens and closes the candidates whose other choice would pass the cutoff.
// It needs the relaxation at the prices that gave the bound.
func (p *prover) fix(state []status, bound float64) {
	last, next := p.ranked[len(p.ranked)-2], p.ranked[len(p.ranked)-1]
	for j, s := range state {
		switch {
		case s != free:
		case slices.Contains(p.chosen, int32(j)):
			if bound-p.gains[j]+p.gains[next] > p.cutoff() {
				state[j] = open
			}
		case bound-p.gains[last]+p.gains[j] > p.cutoff():
			state[j] = closed
		}
	}
}

func count(state []status, s status) (n int) {
	for _, v := range state {
		if v == s {
			n++
		}
	}
	return n
}

// without drops the closed candidates, if that at least halves the menu.
func (m menu) without(state []status) menu {
	width := len(state) - count(state, closed)
	if 2*width > m.width {
		return m
	}
	cells := make([]cell, 0, len(m.cells)/m.width*width)
	for _, c := range m.cells {
		if state[uint16(c)] != closed {
			cells = append(cells, c)
		}
	}
	return menu{cells, width}
}

// solve searches a node, whose state and prices it may change. It returns +Inf if
// the node holds nothing better than the best known, and otherwise, once the
// budget is spent, a bound on what it has not searched.
func (p *prover) solve(m menu, state []status, prices []float64, bound float64) float64 {
	left := math.Inf(1)
	for !p.spent() {
		if p.nodes++; p.nodes%64 == 1 {
			p.fit.progress("proof, node", p.nodes, 0)
		}
		opened, undecided := count(state, open), count(state, free)
		if opened == p.k || opened+undecided <= p.k { // no choice is left
			p.relax(m, state, prices)
			p.try(prices)
			return left
		}
		p.ascend(m, state, prices)
		here := p.relax(m, state, prices)
		if bound = max(bound, here); bound > p.cutoff() {
			return left
		}
		p.fix(state, here)
		m = m.without(state)
		// Branch on the candidate that the relaxation is least sure of.
		pivot := -1
		for j, s := range state {
			if s == free && (pivot < 0 || math.Abs(p.usage[j]-0.5) < math.Abs(p.usage[pivot]-0.5)) {
				pivot = j
			}
		}
		if pivot < 0 || count(state, open) == p.k {
			continue
		}
		with := slices.Clone(state)
		with[pivot], state[pivot] = open, closed
		left = min(left, p.solve(m, with, slices.Clone(prices), bound))
	}
	return min(left, bound)
}
