package algo

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// kMeansObjective is v_KMC of a partition, and the means.
func (s sample) kMeansObjective(labels []int, k int) (sum float64, means [][]float64) {
	means, weights := make([][]float64, k), make([]float64, k)
	for i := range s.rows {
		weights[labels[i]] += s.weight(i)
	}
	for i, row := range s.rows {
		if means[labels[i]] == nil {
			means[labels[i]] = make([]float64, len(row))
		}
		for j, x := range plainMidRanks(row) {
			means[labels[i]][j] += s.weight(i) * x / weights[labels[i]]
		}
	}
	for i, row := range s.rows {
		sum += s.weight(i) * distanceToMean(row, means[labels[i]])
	}
	return sum, means
}

func distanceToMean(row []int32, mean []float64) (sum float64) {
	for j, x := range plainMidRanks(row) {
		sum += (x - mean[j]) * (x - mean[j])
	}
	return sum
}

// kMeansOptimum tries every partition.
func (s sample) kMeansOptimum(k int) float64 {
	labels, least := make([]int, len(s.rows)), math.Inf(1)
	for code := range int(math.Pow(float64(k), float64(len(labels)-1))) {
		for i := range labels {
			labels[i], code = code%k, code/k
		}
		v, _ := s.kMeansObjective(labels, k)
		least = min(least, v)
	}
	return least
}

func TestOptimumLiesBetweenOnceAndTwiceThatOfKMeans(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 5))
	for trial := range 40 {
		k, s := 1+trial%3, randomSample(rng, 7, 3+trial%2, false, false)
		if relaxed, v := s.kMeansOptimum(k), s.fit(t, Options{K: k}).Objective; v < relaxed-1e-9 || v > 2*relaxed+1e-9 || v != s.optimum(k) {
			t.Errorf("%v, k=%d: v_KRC %v, v_KMC %v", s.rows, k, v, relaxed)
		}
	}
}

// tightInstance is the paper's family with v_KRC = 2k and v_KMC = k: each row is
// the one before with the next block reversed, of two items and of η in turn.
func tightInstance(k int) (s sample) {
	eta := 3
	for (eta-1)*eta*(eta+1)/3 < 4*k {
		eta++
	}
	row := identity(eta*(k-1) + 2*k)
	for j := range row {
		row[j]++
	}
	for i, at := 0, 0; i < 2*k; i++ {
		size := []int{eta, 2}[i%2] * min(i, 1)
		slices.Reverse(row[at : at+size])
		s.rows, at = append(s.rows, slices.Clone(row)), at+size
	}
	return s
}

func TestPapersTightInstances(t *testing.T) {
	if want := [][]int32{{1, 2, 3, 4, 5, 6, 7}, {2, 1, 3, 4, 5, 6, 7}, {2, 1, 5, 4, 3, 6, 7}, {2, 1, 5, 4, 3, 7, 6}}; !sameCentroids(tightInstance(2).rows, want) {
		t.Fatalf("the instance for k = 2 is %v", tightInstance(2).rows)
	}
	for k := 1; k <= 4; k++ {
		s := tightInstance(k)
		if v, relaxed := s.fit(t, Options{K: k}).Objective, s.kMeansOptimum(k); v != float64(2*k) || !near(relaxed, float64(k)) {
			t.Errorf("k=%d: v_KRC %v, v_KMC %v", k, v, relaxed)
		}
	}
}

func TestBaselineIsAFixedPointOfLloydUnderRankingCentroids(t *testing.T) {
	rng := rand.New(rand.NewPCG(6, 6))
	for trial := range 30 {
		k, m := 2+trial%4, []int{5, 9, 140}[trial%3]
		data := randomSample(rng, 60, m, false, trial%2 == 0).data(t)
		p := newPartition(newCrew(t.Context(), 1), data.rows, k)
		if err := p.kMeans(rng, func(int) {}); err != nil {
			t.Fatal(err)
		}
		var distinct sample
		var labels []int
		clusters := make([]sample, k)
		for i, l := range p.labels {
			row := data.rows.ownCentroid(i)
			distinct.rows, distinct.weights, labels = append(distinct.rows, row), append(distinct.weights, data.weight(i)), append(labels, int(l))
			clusters[l].rows, clusters[l].weights = append(clusters[l].rows, row), append(clusters[l].weights, data.weight(i))
		}
		relaxed, means := distinct.kMeansObjective(labels, k)
		for i, row := range distinct.rows {
			for _, mean := range means {
				if mean != nil && distanceToMean(row, mean) < 0.999*distanceToMean(row, means[labels[i]]) {
					t.Fatalf("m=%d: a row is nearer to another mean", m)
				}
			}
		}
		var want float64
		for _, c := range clusters {
			if c.rows != nil {
				want += c.objective([][]int32{c.data(t).Consensus()})
			}
		}
		if got := p.baseline().objective; !near(got, want) || got < relaxed || got > 2*relaxed {
			t.Errorf("m=%d: baseline %v, want %v, between once and twice %v", m, got, want, relaxed)
		}
	}
}
