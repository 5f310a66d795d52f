package algo

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"krca/algo/internal/definitions"
)

func anyClear(model *Model) bool {
	return slices.ContainsFunc(model.Sweep, func(line SweepLine) bool { return line.Clear })
}

// sameVerdicts compares what the kind of weights decides.
func sameVerdicts(a, b *Model) bool {
	return slices.EqualFunc(a.Sweep, b.Sweep, func(a, b SweepLine) bool {
		return a.Clear == b.Clear && a.Recommended == b.Recommended && definitions.Near(a.Silhouette, b.Silhouette)
	})
}

func TestWholeSurveyWeightsAreNoPeople(t *testing.T) {
	unweighted := definitions.RandomSample(rand.New(rand.NewPCG(30, 30)), 40, 6, false, false)
	weighted := definitions.Sample{Rows: unweighted.Rows, Weights: slices.Repeat([]float64{1000}, 40)}
	o := Options{K: 2, MaxK: 5, Bootstrap: 40, Effort: 0.1}

	guessed := mustFit(t, weighted, o)
	warnings := strings.Join(guessed.Warnings, "\n")
	if guessed.WeightKind != CountWeights || !guessed.WeightKindAssumed || !anyClear(guessed) ||
		!strings.Contains(warnings, "no k would be clear") || !strings.Contains(warnings, "the stability of cluster") {
		t.Errorf("without a kind: %+v", guessed)
	}

	o.WeightKind = CountWeights
	if counted := mustFit(t, weighted, o); counted.WeightKindAssumed || counted.Warnings != nil || !sameVerdicts(counted, guessed) {
		t.Errorf("as counts: %+v", counted)
	}

	o.WeightKind = SamplingWeights
	sampled := mustFit(t, weighted, o)
	if anyClear(sampled) || sampled.Warnings != nil || sampled.Clusters[0].Stability > 0.8 {
		t.Errorf("as sampling weights: %+v", sampled)
	}
	o.WeightKind = ""
	if plain := mustFit(t, unweighted, o); plain.WeightKindAssumed || !sameVerdicts(plain, sampled) {
		t.Errorf("equal sampling weights give %+v, and no weights %+v", sampled.Sweep, plain.Sweep)
	}
}

func TestCountsAreRepeatedRows(t *testing.T) {
	rng := rand.New(rand.NewPCG(31, 31))
	counted := definitions.RandomSample(rng, 30, 5, true, false)
	var repeated definitions.Sample
	for _, row := range counted.Rows {
		count := 1 + rng.IntN(4)
		counted.Weights = append(counted.Weights, float64(count))
		repeated.Rows = append(repeated.Rows, slices.Repeat([][]int32{row}, count)...)
	}
	o := Options{K: 2, MaxK: 4, Bootstrap: 10, Effort: 0.1, WeightKind: CountWeights}
	a, b := mustFit(t, counted, o), mustFit(t, repeated, o)
	if !sameVerdicts(a, b) || a.Clusters[0].Stability != b.Clusters[0].Stability {
		t.Errorf("counts give %+v, and repeated rows %+v", a, b)
	}
}

func logNormalWeights(rng *rand.Rand, n int, sigma float64) []float64 {
	weights := make([]float64, n)
	for i := range weights {
		weights[i] = math.Exp(sigma * rng.NormFloat64())
	}
	return weights
}

func TestUnequalSurveyWeightsMakeNoStructureAndHideNone(t *testing.T) {
	rng := rand.New(rand.NewPCG(32, 32))
	o := Options{K: 2, MaxK: 5, Effort: 0.03}
	for trial := range 24 {
		n, sigma := []int{40, 200, 600}[trial%3], []float64{0.5, 1, 2, 4}[trial%4]
		noise := definitions.RandomSample(rng, n, 7, false, false)
		noise.Weights = logNormalWeights(rng, n, sigma)
		if model := mustFit(t, noise, o); anyClear(model) {
			t.Errorf("%d random rows with σ = %v: %s", n, sigma, model.Reason)
		}
	}
	centroids := [][]int32{{1, 2, 3, 4, 5, 6, 7}, {7, 6, 5, 4, 3, 2, 1}, {4, 7, 1, 6, 2, 3, 5}}
	for range 5 {
		planted := definitions.Sample{Weights: logNormalWeights(rng, 200, 1)}
		for i := range planted.Weights {
			planted.Rows = append(planted.Rows, definitions.Nearby(rng, centroids[i%3], 4))
		}
		if model := mustFit(t, planted, o); len(model.Clusters) != 3 || !anyClear(model) {
			t.Errorf("three planted groups: %s", model.Reason)
		}
	}
}

func TestAGuessThatDecidesNothingGivesNoWarning(t *testing.T) {
	var s definitions.Sample
	rng := rand.New(rand.NewPCG(33, 33))
	for i := range 300 {
		centroid := [][]int32{{1, 2, 3, 4, 5, 6, 7}, {7, 6, 5, 4, 3, 2, 1}}[i%2]
		s.Rows = append(s.Rows, definitions.Nearby(rng, centroid, 3))
		s.Weights = append(s.Weights, float64(1+i%5))
	}
	if model := mustFit(t, s, Options{K: 2, MaxK: 4, Bootstrap: 20, Effort: 0.1}); !model.WeightKindAssumed || model.Warnings != nil {
		t.Errorf("got %+v", model)
	}
}

func TestFractionsAreNoCountsEvenWhereTheyAddUpToWholeNumbers(t *testing.T) {
	s := definitions.Sample{Rows: [][]int32{{1, 2}, {1, 2}, {2, 1}}, Weights: []float64{0.5, 0.5, 1}}
	if model := mustFit(t, s, Options{K: 1}); model.WeightKind != SamplingWeights {
		t.Errorf("took them for %s", model.WeightKind)
	}
	_, err := Fit(t.Context(), dataOf(t, s), Options{K: 1, WeightKind: CountWeights})
	if err == nil || !strings.Contains(err.Error(), "not whole numbers") {
		t.Errorf("got %v", err)
	}
}

func TestAGroupIsWorthWhatItsRowsAre(t *testing.T) {
	ranking := []int32{2, 1, 3}
	for _, weights := range [][]float64{{1, 0, 1}, {3, 5}, {0.5, 0.5}, {0.25, 8, 2}, {7}} {
		single, _ := NewBuilder(3)
		grouped, _ := NewBuilder(3)
		var g Group
		for _, w := range weights {
			if err := single.Add(ranking, w); err != nil {
				t.Fatal(err)
			}
			g = Group{g.Rows + 1, g.Weight + w, g.SquaredWeights + w*w, g.HasFractions || w != math.Trunc(w)}
		}
		if err := grouped.AddGroup(ranking, g); err != nil {
			t.Fatal(err)
		}
		describe := func(b *Builder) string {
			d := b.Data(1)
			kind, assumed, _ := d.weightKind("")
			return fmt.Sprint(d.Rows(), d.Weight(), kind, assumed, d.effectiveSize(SamplingWeights))
		}
		if got, want := describe(grouped), describe(single); got != want {
			t.Errorf("%v: got %s, want %s", weights, got, want)
		}
	}
}
