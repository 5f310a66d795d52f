package definitions

import "math"

// KMeansObjective is v_KMC of a partition, and the means.
func (s Sample) KMeansObjective(labels []int, k int) (sum float64, means [][]float64) {
	means, weights := make([][]float64, k), make([]float64, k)
	for i := range s.Rows {
		weights[labels[i]] += s.Weight(i)
	}
	for i, row := range s.Rows {
		if means[labels[i]] == nil {
			means[labels[i]] = make([]float64, len(row))
		}
		for j, x := range MidRanks(row) {
			means[labels[i]][j] += s.Weight(i) * x / weights[labels[i]]
		}
	}
	for i, row := range s.Rows {
		sum += s.Weight(i) * DistanceToMean(row, means[labels[i]])
	}
	return sum, means
}

// DistanceToMean is the squared distance from a row's mid-ranks to a mean.
func DistanceToMean(row []int32, mean []float64) (sum float64) {
	for j, x := range MidRanks(row) {
		sum += (x - mean[j]) * (x - mean[j])
	}
	return sum
}

// KMeansOptimum tries every partition.
func (s Sample) KMeansOptimum(k int) float64 {
	labels, least := make([]int, len(s.Rows)), math.Inf(1)
	for code := range int(math.Pow(float64(k), float64(len(labels)-1))) {
		for i := range labels {
			labels[i], code = code%k, code/k
		}
		v, _ := s.KMeansObjective(labels, k)
		least = min(least, v)
	}
	return least
}
