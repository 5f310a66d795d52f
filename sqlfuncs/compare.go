package sqlfuncs

import (
	"math"

	"krca/algo"
	"krca/internal/duck"
)

var (
	distance    = comparison("rank_distance", (*algo.Comparer).Distance)
	correlation = comparison("rank_correlation", (*algo.Comparer).Correlation)
)

// comparison makes a function of two rankings. It is NULL if either ranks nothing.
func comparison(name string, compare func(c *algo.Comparer, a, b []int32) (float64, error)) duck.Scalar {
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
		for row := range results {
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
