package settings

import (
	"errors"
	"fmt"
	"reflect"
	"strings"
	"testing"

	"krca/algo"
)

func TestEachSettingSetsItsOwnOption(t *testing.T) {
	given := Given{
		"k": " 2..8", "seed": "-7", "algorithm": "Search", "effort": "2.5", "exact": "true", "bootstrap": "30.0",
		"restarts": "3", "assign": "BnB", "epsilon": "1e1", "max_iterations": "9", "tolerance": "0.5", "weight_kind": "Sampling",
		"model": "Ranking", "missing": "last",
	}
	want := algo.Options{
		K: 2, MaxK: 8, Seed: -7, Algorithm: algo.Search, Effort: 2.5, Exact: true, Bootstrap: 30,
		Restarts: 3, Assign: algo.BnB, Epsilon: 10, MaxIterations: 9, Tolerance: 0.5, WeightKind: algo.SamplingWeights,
	}
	if got, err := given.Options(); err != nil || !reflect.DeepEqual(got, Options{Options: want, Model: "ranking", Missing: "last"}) || len(given) != len(All) {
		t.Errorf("got %+v, %v from %d of the %d settings", got, err, len(given), len(All))
	}
}

// The macros pass every default, and the command line none.
func TestTheDefaultsOfSQLGiveTheModelOfNoFlags(t *testing.T) {
	builder, _ := algo.NewBuilder(4)
	for i, ranking := range [][]int32{{1, 2, 3, 4}, {2, 1, 4, 3}, {4, 3, 2, 1}, {3, 4, 1, 2}, {1, 3, 2, 4}} {
		if err := builder.Add(ranking, float64(1+i)); err != nil {
			t.Fatal(err)
		}
	}
	data, defaults := builder.Data(1), Given{}
	for _, s := range All {
		if s.Default != "NULL" {
			defaults[s.Name] = strings.Trim(s.Default, "'")
		}
	}
	var models []*algo.Model
	for _, given := range []Given{defaults, {}} {
		options, err := given.Options()
		if err != nil {
			t.Fatal(err)
		}
		model, err := algo.Fit(t.Context(), data, options.Options)
		if err != nil {
			t.Fatal(err)
		}
		models = append(models, model)
	}
	if fmt.Sprint(*models[0]) != fmt.Sprint(*models[1]) { // NaNs are equal as text
		t.Errorf("got %+v and %+v", models[0], models[1])
	}
}

func TestWrongValuesNameTheirSetting(t *testing.T) {
	for name, values := range map[string][]string{
		"k":              {"0", "", "2.5", "5..3", "..3", "2..", "many"},
		"seed":           {"1.5", "1|k=5", "1&k=5"},
		"effort":         {"0", "-1", "inf", "nan"},
		"exact":          {"perhaps"},
		"bootstrap":      {"-1"},
		"restarts":       {"0"},
		"epsilon":        {"-0.1", "nan"},
		"max_iterations": {"0"},
		"weight_kind":    {"people", ""},
	} {
		for _, value := range values {
			_, err := Given{name: value}.Options()
			if wrong, ok := errors.AsType[*ValueError](err); !ok || wrong.Setting.Name != name || wrong.Got != value {
				t.Errorf("%s = %q: got %v", name, value, err)
			}
		}
	}
	if _, err := (Given{"algorithm": "paper", "exact": "true"}).Options(); err == nil {
		t.Error("two settings that exclude each other were taken")
	}
}
