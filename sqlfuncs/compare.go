package sqlfuncs

import (
	"math"

	"krca/algo"
	"krca/internal/duck"
)

var (
	distance    = comparison("rank_distance", (*algo.Comparer).Distance, quickDistances)
	correlation = comparison("rank_correlation", (*algo.Comparer).Correlation, nil)
)

// comparison makes a function of two rankings. It is NULL if either ranks nothing.
// Quick, if any, fills the results of as many first rows as it can.
func comparison(name string, compare func(c *algo.Comparer, a, b []int32) (float64, error), quick func(results []float64, a, b *numberLists) int) duck.Scalar {
	return scalar(name, name, []duck.Type{duck.Any, duck.Any}, duck.TypeOf[float64](), func(in duck.Chunk, out duck.Vector) error {
		left, err := newNumberLists(in.Column(0), "a ranking")
		if err != nil {
			return err
		}
		right, err := newNumberLists(in.Column(1), "a ranking")
		if err != nil {
			return err
		}
		var comparer algo.Comparer
		results, nulls := duck.Values[float64](out), out.Nulls()
		row := 0
		if quick != nil {
			row = quick(results, left, right)
		}
		for ; row < len(results); row++ {
			a, err := left.ranking(row)
			if err != nil {
				return err
			}
			b, err := right.ranking(row)
			if err == nil && a != nil && b != nil {
				if results[row], err = compare(&comparer, a, b); err == nil && !math.IsNaN(results[row]) {
					continue
				}
			}
			if err != nil && !isBlank(err) {
				return err
			}
			nulls.Set(row)
		}
		return nil
	})
}

// quickDistances reads permutations of up to 63 items in place.
func quickDistances(results []float64, left, right *numberLists) int {
	as, bs := left.numbers.Int32s, right.numbers.Int32s
	for row := range results {
		if as == nil || bs == nil || !left.Valid(row) || !right.Valid(row) {
			return row
		}
		from, to := left.Span(row)
		a := as[from:to]
		from, to = right.Span(row)
		sum, ok := permutationDistance(a, bs[from:to])
		if !ok {
			return row
		}
		results[row] = float64(sum)
	}
	return len(results)
}

func permutationDistance(a, b []int32) (sum int32, ok bool) {
	if len(a) != len(b) || len(a) < 2 || len(a) > 63 {
		return 0, false
	}
	var seenA, seenB uint64
	var bits int32
	for j, x := range a {
		y := b[j]
		seenA, seenB, bits, sum = seenA|1<<(x&63), seenB|1<<(y&63), bits|x|y, sum+(x-y)*(x-y)
	}
	return sum, seenA == 1<<len(a)<<1-2 && seenB == seenA && bits>>6 == 0
}

// scalar makes a function whose errors start with its public name.
func scalar(name, public string, params []duck.Type, returns duck.Type, run func(duck.Chunk, duck.Vector) error) duck.Scalar {
	return duck.Scalar{Name: name, Params: params, Returns: returns, Run: func(in duck.Chunk, out duck.Vector) error {
		return named(public, run(in, out))
	}}
}

var isValid = scalar("rank_is_valid", "rank_is_valid", []duck.Type{duck.Any}, duck.TypeOf[bool](), func(in duck.Chunk, out duck.Vector) error {
	lists, err := newNumberLists(in.Column(0), "a ranking")
	if err != nil {
		return err
	}
	var comparer algo.Comparer
	results, nulls := duck.Values[bool](out), out.Nulls()
	for row := range results {
		ranking, err := lists.ranking(row)
		if results[row] = err == nil && comparer.Check(ranking) == nil; !lists.Valid(row) {
			nulls.Set(row)
		}
	}
	return nil
})
