package choice

import (
	"errors"
	"math"
	"slices"
	"testing"
)

func TestSweepEndsWhereTheDataFillsNoMoreClusters(t *testing.T) {
	// Here a model is only its number of clusters.
	atMostThree := func(k int) (int, int, error) { return min(k, 3), min(k, 3), nil }
	for _, c := range []struct {
		first, last int
		want        []int
	}{{1, 2, []int{1, 2}}, {2, 9, []int{2, 3}}, {5, 9, []int{3}}} {
		if got, err := Sweep(c.first, c.last, atMostThree); err != nil || !slices.Equal(got, c.want) {
			t.Errorf("%d..%d: got %v, %v", c.first, c.last, got, err)
		}
	}
	failure := errors.New("failed")
	if _, err := Sweep(1, 2, func(int) (int, int, error) { return 0, 0, failure }); !errors.Is(err, failure) {
		t.Errorf("got %v", err)
	}
}

func TestAClearScoreBeatsChanceByThreeDeviationsAndAMargin(t *testing.T) {
	nulls := []float64{0.1, 0.2, 0.3} // their standard deviation is 0.1, so the bar is 0.52
	for score, want := range map[float64]bool{0.51: false, 0.53: true, math.NaN(): false} {
		if got := Judge(score, nulls); got.Clear != want || math.Abs(got.NullScore-0.2) > 1e-12 {
			t.Errorf("got %+v", got)
		}
	}
}

func TestRecommendPicksTheBestOfTheClearPeaks(t *testing.T) {
	clear := func(score float64) Verdict { return Verdict{Score: score, Clear: true} }
	unclear := Verdict{Score: 0.99}
	laterIsBetter := func(index int) float64 { return float64(index) }
	for _, c := range []struct {
		verdicts []Verdict
		want     Recommendation
	}{
		{[]Verdict{unclear, unclear}, Recommendation{Index: 0, Peaks: 0}},
		{[]Verdict{clear(0.3), clear(0.5), clear(0.4)}, Recommendation{Index: 1, Peaks: 1}},
		{[]Verdict{unclear, clear(0.3), unclear}, Recommendation{Index: 1, Peaks: 1}},
		{[]Verdict{clear(0.9), clear(0.3), clear(0.5), clear(0.4)}, Recommendation{Index: 2, Peaks: 2}},
	} {
		if got := Recommend(c.verdicts, laterIsBetter); got != c.want {
			t.Errorf("%v: got %+v, want %+v", c.verdicts, got, c.want)
		}
	}
}
