package algo

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"krca/algo/internal/definitions"
)

// checkModel holds a model to everything that is promised of one.
func checkModel(t *testing.T, s definitions.Sample, model *Model) {
	t.Helper()
	centroids := model.Centroids()
	predictor, err := NewPredictor(centroids)
	labels := make([]Label, len(s.Rows))
	if err != nil || predictor.Predict(labels, func(i int) ([]int32, error) { return s.Rows[i], nil }) != nil {
		t.Fatal("cannot predict: ", err)
	}
	members := make([]definitions.Sample, len(centroids))
	for i, row := range s.Rows {
		l, distance := definitions.Nearest(row, centroids)
		want := Label{Cluster: l, Distance: distance, Second: -1}
		if others := slices.Delete(slices.Clone(centroids), l, l+1); len(others) > 0 {
			second, d := definitions.Nearest(row, others)
			if second >= l {
				second++
			}
			want.Second, want.Margin = second, d-distance
		}
		if labels[i] != want {
			t.Fatalf("row %v: got %+v, want %+v", row, labels[i], want)
		}
		members[l].Rows, members[l].Weights = append(members[l].Rows, row), append(members[l].Weights, s.Weight(i))
	}
	for l, c := range model.Clusters {
		own := members[l]
		if int(c.Size) != len(own.Rows) || c.Weight == 0 || !definitions.Near(c.Weight, dataOf(t, own).Weight()) || !definitions.Near(c.Objective, own.Objective(centroids[l:l+1])) {
			t.Fatalf("cluster %d is described wrongly: %+v", l, c)
		}
		if !definitions.Near(own.Objective([][]int32{dataOf(t, own).Consensus()}), c.Objective) || !slices.EqualFunc(c.MeanRanks, dataOf(t, own).MeanRanks(), definitions.Near) {
			t.Fatalf("cluster %d has not the best centroid for its members", l)
		}
		if before := model.Clusters[max(l-1, 0)]; before.Weight < c.Weight || before.Weight == c.Weight && slices.Compare(before.Centroid, c.Centroid) > 0 {
			t.Fatalf("cluster %d is out of order", l)
		}
	}
	if !definitions.Near(model.Objective, s.Objective(centroids)) || model.Objective > model.Baseline || model.LowerBound > model.Objective {
		t.Fatalf("objective %v, baseline %v, bound %v; the rows give %v", model.Objective, model.Baseline, model.LowerBound, s.Objective(centroids))
	}
}

func TestModelsKeepTheirPromises(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 7))
	for trial := range 120 {
		s := definitions.RandomSample(rng, 1+rng.IntN(60), []int{2, 3, 5, 8, 20, 130}[trial%6], rng.IntN(2) == 0, rng.IntN(2) == 0)
		o := Options{
			K: 1 + rng.IntN(7), Seed: int64(trial), Effort: 0.02,
			Algorithm: []Algorithm{Search, Paper}[rng.IntN(2)], Assign: []Assignment{Auto, BnB, Exhaustive}[rng.IntN(3)],
		}
		checkModel(t, s, mustFit(t, s, o))
	}
}

// checkModel includes that the labels are exact, and the objective not above the baseline.
func TestEpsilonKeepsEveryPromise(t *testing.T) {
	rng := rand.New(rand.NewPCG(8, 8))
	for trial := range 400 {
		s := definitions.RandomSample(rng, 10+rng.IntN(60), 3+trial%4, trial%3 == 0, false)
		o := Options{K: 2 + rng.IntN(4), Seed: int64(trial), Effort: 0.01, Epsilon: float64(1 + rng.IntN(25))}
		if trial%5 > 0 {
			o.Algorithm = Paper
		}
		checkModel(t, s, mustFit(t, s, o))
	}
}

func TestLargeDataIsFinishedOnAllRows(t *testing.T) {
	s := definitions.RandomSample(rand.New(rand.NewPCG(9, 9)), 60_000, 10, true, false)
	checkModel(t, s, mustFit(t, s, Options{K: 4, Effort: 0.2}))
}

func TestResultIgnoresRowOrderThreadsAndMethod(t *testing.T) {
	rng := rand.New(rand.NewPCG(12, 12))
	for _, size := range [][2]int{{400, 4}, {3000, 7}, {55_000, 12}, {300, 150}} {
		s := definitions.RandomSample(rng, size[0], size[1], true, true)
		o := Options{K: 2, MaxK: 3, Seed: 5, Effort: 0.05, Bootstrap: 3, Threads: 1}
		want := fmt.Sprintf("%+v", mustFit(t, s, o))
		builders := make([]*Builder, 3)
		for i := range builders {
			builders[i], _ = NewBuilder(size[1])
		}
		for _, i := range rng.Perm(len(s.Rows)) {
			_ = builders[rng.IntN(3)].Add(s.Rows[i], s.Weights[i])
		}
		if err := errors.Join(builders[1].Merge(builders[2]), builders[0].Merge(builders[1])); err != nil {
			t.Fatal(err)
		}
		if o.Threads = 4; size[1] < 10 {
			o.Assign = BnB
		}
		if got, err := Fit(t.Context(), builders[0].Data(4), o); err != nil || fmt.Sprintf("%+v", got) != want {
			t.Errorf("%v: the models differ: %v", size, err)
		}
	}
}

func TestEqualRowsCollapse(t *testing.T) {
	b, _ := NewBuilder(3)
	for range 1000 {
		_ = errors.Join(b.Add([]int32{1, 1, 3}, 1), b.Add([]int32{1, 1, 2}, 0.5), b.Add([]int32{2, 3, 1}, 1), b.Add(make([]int32, 3), 1))
	}
	data := b.Data(1)
	model, err := Fit(t.Context(), data, Options{K: 5})
	if err != nil || data.Distinct() != 2 || model.Rows != 3000 || model.Skipped != 1000 || model.Weight != 2500 || model.Objective != 750 || model.LowerBound != 750 {
		t.Fatalf("got %+v, %v", model, err)
	}
	if len(model.Clusters) != 2 || len(model.Warnings) != 1 || !strings.Contains(model.Warnings[0], "only 2 of the 5") {
		t.Errorf("got %d clusters and the warnings %q", len(model.Clusters), model.Warnings)
	}
}

func TestNothingOverflowsAtTheLimits(t *testing.T) {
	var up []int32
	for len(up) < MaxItems {
		up = append(up, int32(len(up)+1))
	}
	down := slices.Clone(up)
	slices.Reverse(down)
	for _, weight := range []float64{1e-300, 1, 1e15, MaxWeight / 2} {
		model := mustFit(t, definitions.Sample{Rows: [][]int32{up, down}, Weights: []float64{2 * weight, weight}}, Options{K: 1})
		if want := weight * (1e12 - 1e4) / 3; math.Abs(model.Objective/want-1) > 1e-12 || !slices.Equal(model.Clusters[0].Centroid, up) {
			t.Errorf("weight %v: objective %v, want %v", weight, model.Objective, want)
		}
	}
}

func TestRowsWithoutWeightAreLabelledButFillNoCluster(t *testing.T) {
	s := definitions.Sample{Rows: [][]int32{{1, 2, 3}, {3, 2, 1}, {2, 3, 1}}, Weights: []float64{0, 2, 1}}
	if model := mustFit(t, s, Options{K: 3}); len(model.Clusters) != 2 || model.Rows != 3 || model.Objective != 0 {
		t.Errorf("got %+v", model)
	}
	if _, err := Fit(t.Context(), dataOf(t, definitions.Sample{Rows: s.Rows, Weights: make([]float64, 3)}), Options{K: 1}); !errors.Is(err, ErrNoRows) {
		t.Errorf("got %v without any weight", err)
	}
}

func TestStoppingEarlyWarns(t *testing.T) {
	s := definitions.RandomSample(rand.New(rand.NewPCG(13, 13)), 2000, 30, false, false)
	for _, o := range []Options{{MaxIterations: 1}, {Tolerance: 1e9}} {
		o.K, o.Algorithm = 6, Paper
		if model := mustFit(t, s, o); model.Iterations > 2 || len(model.Warnings) != 1 || model.Objective != s.Objective(model.Centroids()) {
			t.Errorf("%+v: %d iterations, warnings %q", o, model.Iterations, model.Warnings)
		}
	}
}

func TestCancellingStopsEveryStage(t *testing.T) {
	data := dataOf(t, definitions.RandomSample(rand.New(rand.NewPCG(14, 14)), 2000, 6, false, false))
	for stage, o := range map[string]Options{"k-means": {K: 9}, "search": {K: 9}, "proof": {K: 9, Exact: true}, "bootstrap": {K: 2, Bootstrap: 9999}} {
		ctx, cancel := context.WithCancel(t.Context())
		o.Progress = func(p Progress) {
			if strings.HasPrefix(p.Stage, stage) {
				cancel()
			}
		}
		if _, err := Fit(ctx, data, o); !errors.Is(err, context.Canceled) {
			t.Errorf("%s: got %v", stage, err)
		}
		cancel()
	}
}

func TestWrongOptionsAreRefused(t *testing.T) {
	data := dataOf(t, definitions.RandomSample(rand.New(rand.NewPCG(15, 15)), 500, 8, false, false))
	for want, o := range map[string]Options{
		"at least 1": {K: -1}, "limit of 1000": {K: 1001}, "must rise": {K: 5, MaxK: 3}, "search or paper": {Algorithm: "best"},
		"epsilon": {Epsilon: math.NaN()}, "at most 7 items": {K: 2, Exact: true}, "centroids have 2 items": {Init: [][]int32{{1, 2}}},
		"each rank of 1..2 once": {Init: [][]int32{{1, 1}}}, "needs up to 1 MB": {K: 2, MemoryLimit: 100},
	} {
		if _, err := Fit(t.Context(), data, o); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

// The digest was taken on one CPU. Other CPUs and builds must arrive at every bit of
// it; a change to the algorithms changes it.
func TestEveryCPUGivesTheSameModel(t *testing.T) {
	digest, rng := sha256.New(), rand.New(rand.NewPCG(23, 23))
	for _, size := range [][2]int{{300, 5}, {900, 12}, {60, 140}} {
		s := definitions.RandomSample(rng, size[0], size[1], true, false)
		for range s.Rows {
			s.Weights = append(s.Weights, float64(1+rng.IntN(999))/70)
		}
		_, _ = fmt.Fprintf(digest, "%+v", mustFit(t, s, Options{Bootstrap: 4, Effort: 0.02}))
	}
	if got := fmt.Sprintf("%.8x", digest.Sum(nil)); got != "c1208b21d9a00c99" {
		t.Errorf("the digest is %s", got)
	}
}

func TestInitSaysWhichClusterContinuesWhich(t *testing.T) {
	s := definitions.Sample{Rows: [][]int32{{1, 2, 3, 4, 5}, {5, 4, 3, 2, 1}, {3, 1, 5, 2, 4}}, Weights: []float64{10, 30, 20}}
	var got []int
	for _, c := range mustFit(t, s, Options{K: 3, Init: [][]int32{{2, 1, 3, 4, 5}, {5, 4, 3, 1, 2}}}).Clusters {
		got = append(got, c.Continues)
	}
	if !slices.Equal(got, []int{1, -1, 0}) {
		t.Errorf("got %v", got)
	}
}
