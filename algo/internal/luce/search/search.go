// Package search maximises the likelihood of a mixture, which has many local optima. It
// races random starts, and then tries to better the winner by splitting and merging
// clusters, as Ueda, Nakano, Ghahramani and Hinton's SMEM algorithm does. Where there are
// many rows it does both on a sample, and only the last descent reads them all.
package search

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"krca/algo/internal/luce/lbfgs"
	"krca/algo/internal/luce/picks"
	"krca/algo/internal/parallel"
	"krca/algo/internal/random"
)

// Options control a search. All but Start and Tolerance must be set.
type Options struct {
	Seed int64
	// Finalists is the number of random starts that are followed to their end.
	Finalists int
	Effort    float64
	// MaxIterations ends a descent, and so does a gain below Tolerance.
	MaxIterations int
	Tolerance     float64
	// Start, if it has any cluster, takes the place of the random starts.
	Start    Parameters
	Progress func(stage string, done int64)
}

// A Result is the best that was found.
type Result struct {
	Parameters
	// Iterations counts the steps of all descents.
	Iterations   int64
	HasConverged bool
}

// Tolerances, as shares of the objective.
const (
	// roughly is enough to tell which of two optima is the better.
	roughly = 2e-6
	// enough ends the last descent on many rows, and finely that on few.
	enough = 2e-7
	finely = 1e-10
)

const (
	// entrantsPerFinalist starts take part in a race, and movesPerRound in one of splits and merges.
	entrantsPerFinalist = 4
	movesPerRound       = 8
	// lapSteps is how far all entrants go before the worse half drops out.
	lapSteps = 12
)

// A search is the work on one set of rows, for one k.
type search struct {
	Options
	pool *parallel.Pool
	rows *picks.Rows
	// overall is the log-worths of one cluster for everyone, and scale is its objective.
	overall    []float64
	scale      float64
	iterations int64
	lapSteps   int
}

// Run fits k clusters.
func Run(pool *parallel.Pool, rows *picks.Rows, k int, o Options) (Result, error) {
	size := sampleSize(rows, k, o.Effort)
	sample := rows
	if rows.Len() > size {
		sample = rows.Sample(size, random.New(o.Seed, random.Sample, 0))
	}
	s, err := newSearch(pool, sample, o)
	if err != nil {
		return Result{}, err
	}
	best := Parameters{K: 1, M: rows.M, X: append(slices.Clone(s.overall), 0)}
	if k > 1 {
		if best, err = s.explore(k); err != nil {
			return Result{}, err
		}
	}

	// Larger samples take the descent most of the way, for a part of the cost.
	const growth = 8
	for size *= growth; 4*size < rows.Len(); size *= growth {
		larger := rows.Sample(size, random.New(o.Seed, random.Sample, size))
		if best, _, err = s.descend(larger, best, roughly); err != nil {
			return Result{}, err
		}
	}
	// With many rows a small gain in a flat direction takes many slow steps, and changes no label.
	precision := finely
	if k > 1 && sample != rows {
		precision = enough
	}
	best, hasConverged, err := s.descend(rows, best, precision)
	return Result{best, s.iterations, hasConverged}, err
}

// sampleSize is the number of people that the search looks at: enough that each worth rests
// on some hundred picks.
func sampleSize(rows *picks.Rows, k int, effort float64) int {
	const leastPeople, picksPerWorth = 12_000, 200
	wordsPerPerson := float64(rows.Size()+1) / float64(rows.Len())
	people := max(leastPeople, picksPerWorth*float64(k*rows.M)/wordsPerPerson)
	return int(min(people*max(1, math.Sqrt(effort)), math.MaxInt32))
}

func newSearch(pool *parallel.Pool, rows *picks.Rows, o Options) (*search, error) {
	s := &search{Options: o, pool: pool, rows: rows, lapSteps: lapSteps}
	one := lbfgs.New(NewParameters(1, rows.M).X)
	evaluate := NewObjective(pool, rows, 1).Evaluate
	if err := one.Run(evaluate, 0, 0); err != nil {
		return nil, err
	}
	err := one.Run(evaluate, o.MaxIterations, roughly*one.At.Value)
	s.overall, s.scale, s.iterations = one.At.X[:rows.M], one.At.Value, int64(one.Iterations)
	return s, err
}

// descend runs one descent on other rows to its end, on all workers. The precision is a tolerance as a share.
func (s *search) descend(rows *picks.Rows, start Parameters, precision float64,
) (_ Parameters, hasConverged bool, err error) {
	tolerance := max(s.Tolerance, precision*s.scale*rows.Total()/s.rows.Total())
	d, evaluate := lbfgs.New(start.X), NewObjective(s.pool, rows, start.K).Evaluate
	for steps := 0; steps < s.MaxIterations && !d.HasConverged(tolerance) && err == nil; steps++ {
		s.Progress("descent, iteration", int64(steps+1))
		err = d.Run(evaluate, 1, tolerance)
	}
	s.iterations += int64(d.Iterations)
	return start.with(d.At.X), d.HasConverged(tolerance), err
}

func (s *search) explore(k int) (Parameters, error) {
	rng := random.New(s.Seed, random.Chain, k)
	best, err := s.firstOptimum(k, rng)
	if err != nil {
		return Parameters{}, err
	}
	shape := Parameters{K: k, M: s.rows.M}
	patience := s.patience(k)
	for round, fruitless := 1, 0; fruitless < patience && round <= patience*(k+2); round++ {
		s.Progress("splitting and merging, round", int64(round))
		from := shape.with(best.At.X)
		pairs := pairsByCost(from)
		moves := make([]Parameters, movesPerRound)
		for at := range moves {
			moves[at] = splitAndMerge(from, pairs, s.overall, rng)
		}
		rival, err := s.race(moves, 2)
		if err != nil {
			return Parameters{}, err
		}
		fruitless++
		if gain := best.At.Value - rival.At.Value; gain > 10*roughly*s.scale {
			fruitless = 0
		}
		if rival.At.Value < best.At.Value {
			best = rival
		}
	}
	return shape.with(best.At.X), nil
}

// firstOptimum descends from the given start, or else races random ones, a few at a time to
// bound their memory.
func (s *search) firstOptimum(k int, rng *rand.Rand) (*lbfgs.Descent, error) {
	if s.Start.K > 0 {
		return s.race([]Parameters{resized(s.Start, k, rng)}, 1)
	}
	const finalistsPerRace = 4
	var best *lbfgs.Descent
	all := int(math.Ceil(float64(s.Finalists) * s.Effort))
	for done := 0; done < all; done += finalistsPerRace {
		s.Progress("random starts", int64(done*entrantsPerFinalist))
		finalists := min(finalistsPerRace, all-done)
		starts := make([]Parameters, finalists*entrantsPerFinalist)
		for at := range starts {
			starts[at] = randomStart(s.overall, k, rng)
		}
		winner, err := s.race(starts, finalists)
		if err != nil {
			return nil, err
		}
		if best == nil || winner.At.Value < best.At.Value {
			best = winner
		}
	}
	return best, nil
}

// patience is the number of fruitless rounds after which the moves end. Few rows get more:
// their rounds cost little, and their likelihood has the most local optima.
func (s *search) patience(k int) int {
	const least, most, budget = 1, 12, 1_000_000
	rounds := min(max(budget/float64((s.rows.Size()+s.rows.M)*k), least), most)
	return int(math.Ceil(rounds * s.Effort))
}

// race descends from all starts by successive halving, and returns the best of the finalists.
func (s *search) race(starts []Parameters, finalists int) (*lbfgs.Descent, error) {
	k, tolerance := starts[0].K, max(s.Tolerance, roughly*s.scale)
	var all []*lbfgs.Descent
	for _, start := range starts {
		all = append(all, lbfgs.New(start.X))
	}
	field := slices.Clone(all)
	for {
		steps := s.lapSteps
		if len(field) <= finalists {
			steps = s.MaxIterations
		}
		err := s.pool.Each(len(field), func(serial *parallel.Pool, at int) error {
			d := field[at]
			return d.Run(NewObjective(serial, s.rows, k).Evaluate, min(steps, s.MaxIterations-d.Iterations), tolerance)
		})
		if err != nil {
			return nil, err
		}
		slices.SortStableFunc(field, func(a, b *lbfgs.Descent) int { return cmp.Compare(a.At.Value, b.At.Value) })
		if len(field) <= finalists {
			break
		}
		field = field[:max(finalists, len(field)/2)]
	}
	for _, d := range all {
		s.iterations += int64(d.Iterations)
	}
	return field[0], nil
}

// Refit fits rows that are much like those of an earlier fit. A descent from that fit alone
// would stay near it, so a few random starts get the chance to find something else.
func Refit(pool *parallel.Pool, rows *picks.Rows, earlier Parameters, o Options, rng *rand.Rand) (Parameters, error) {
	s, err := newSearch(pool, rows, o)
	if err != nil {
		return Parameters{}, err
	}
	best, err := s.race([]Parameters{earlier}, 1)
	if err != nil {
		return Parameters{}, err
	}
	if earlier.K > 1 && rows.Len() <= sampleSize(rows, earlier.K, 1) {
		starts := make([]Parameters, entrantsPerFinalist)
		for at := range starts {
			starts[at] = randomStart(s.overall, earlier.K, rng)
		}
		rival, err := s.race(starts, 1)
		if err != nil {
			return Parameters{}, err
		}
		if rival.At.Value < best.At.Value {
			best = rival
		}
	}
	// The rough tolerance grows with the rows, and would stop short of an interval's ends.
	err = best.Run(NewObjective(pool, rows, earlier.K).Evaluate, o.MaxIterations, max(o.Tolerance, 100*finely*s.scale))
	return earlier.with(best.At.X), err
}

// Bytes is about the most memory that a search for k clusters needs beside the rows.
func Bytes(rows *picks.Rows, k, workers int) int64 {
	const descentsAtOnce, vectorsPerDescent, vectorsPerTally = 24, 2*lbfgs.Memory + 7, 4
	vectors := descentsAtOnce*vectorsPerDescent + workers*countChunks(rows)*vectorsPerTally
	return int64(vectors) * int64(k) * int64(rows.M+1) * 8
}
