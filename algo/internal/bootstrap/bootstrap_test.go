package bootstrap

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"krca/algo/internal/parallel"
)

// splitAtMean is a model that has nothing to do with centroids. Its rows are numbers, and its
// clusters are those below their weighted mean and the others. The first is called low.
func splitAtMean(numbers []float64, weights []int64, low int32) Clustering {
	var sum, total float64
	for i, x := range numbers {
		sum += x * float64(weights[i])
		total += float64(weights[i])
	}
	high := 1 - low
	c := Clustering{Rankings: make([][]int32, 2)}
	c.Rankings[low], c.Rankings[high] = []int32{1, 2}, []int32{2, 1}
	for _, x := range numbers {
		if x < sum/total {
			c.Labels = append(c.Labels, low)
		} else {
			c.Labels = append(c.Labels, high)
		}
	}
	return c
}

// stabilityOf gives each number the weight 1,000, shared by so many people. Its refits
// number their clusters at random.
func stabilityOf(t *testing.T, numbers []float64, people int64) []Stability {
	t.Helper()
	population := Population{
		Weights: slices.Repeat([]int64{1000}, len(numbers)),
		People:  slices.Repeat([]int64{people}, len(numbers)),
	}
	clusters, err := Run(parallel.NewPool(t.Context(), 2), population, splitAtMean(numbers, population.Weights, 0), Options{
		Resamples: 2000,
		Seed:      1,
		Progress:  func(int64) {},
		Refit: func(_ *parallel.Pool, weights []int64, rng *rand.Rand) (Clustering, error) {
			return splitAtMean(numbers, weights, rng.Int32N(2)), nil
		},
	})
	if err != nil {
		t.Fatal(err)
	}
	return clusters
}

func TestClustersThatAlwaysComeBackAreFoundUnderAnyNumber(t *testing.T) {
	for l, c := range stabilityOf(t, []float64{0, 1, 100, 101}, 1000) {
		want := [][]int32{{1, 2}, {2, 1}}[l]
		if c.Jaccard != 1 || !slices.Equal(c.RankLow, want) || !slices.Equal(c.RankHigh, want) {
			t.Errorf("cluster %d: got %+v", l, c)
		}
	}
}

// The middle number is the mean, so it changes sides in half of the resamples. The overlaps
// are then 1/2 for the cluster that gains it, and 1/2 for the one that loses it.
func TestARowOnTheBorderCostsWhatItShould(t *testing.T) {
	for l, c := range stabilityOf(t, []float64{-1, 0, 1}, 1000) {
		if math.Abs(c.Jaccard-0.75) > 0.02 {
			t.Errorf("cluster %d: the stability is %.3f, want 0.75", l, c.Jaccard)
		}
	}
}

func TestFewerPeopleBehindTheSameWeightsAreLessStable(t *testing.T) {
	numbers := []float64{0, 1, 2, 3, 4, 5}
	many, few := stabilityOf(t, numbers, 1000)[0].Jaccard, stabilityOf(t, numbers, 1)[0].Jaccard
	if many != 1 || few > 0.9 {
		t.Errorf("the stability is %.2f with many people, and %.2f with few", many, few)
	}
}
