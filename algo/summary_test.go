package algo

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"krca/algo/internal/definitions"
)

func TestSummariesEqualTheirDefinitions(t *testing.T) {
	s := definitions.RandomSample(rand.New(rand.NewPCG(2, 2)), 60, 5, true, true)
	d := dataOf(t, s)
	counts, _ := d.PositionCounts()
	shares, _ := d.Preferences()
	var total, ties, spread float64
	sums, wins := make([]float64, 5), 0.0
	for i, row := range s.Rows {
		mid, w := definitions.MidRanks(row), s.Weight(i)
		total += w
		for j, rank := range mid {
			sums[j] += w * rank
			size := float64(len(slices.DeleteFunc(slices.Clone(mid), func(other float64) bool { return other != rank })))
			ties += w * (size*size - 1) // t³ − t, shared among the tie's items
		}
		if mid[1] < mid[3] {
			wins += w
		} else if mid[1] == mid[3] {
			wins += w / 2
		}
	}
	for j, sum := range sums {
		spread += (sum - 3*total) * (sum - 3*total)
		var weight, places float64
		for p, count := range counts[j] {
			weight, places = weight+count, places+count*float64(p+1)
		}
		if !definitions.Near(d.MeanRanks()[j], sum/total) || !definitions.Near(weight, total) || !definitions.Near(places, sum) {
			t.Errorf("item %d: mean %v, counts %v", j, d.MeanRanks()[j], counts[j])
		}
	}
	if want := 12 * spread / (total*total*(125-5) - total*ties); !definitions.Near(d.KendallW(), want) {
		t.Errorf("W is %v, want %v", d.KendallW(), want)
	}
	if !definitions.Near(shares[1][3], wins/total) || !definitions.Near(shares[3][1], 1-wins/total) || !math.IsNaN(shares[2][2]) {
		t.Errorf("got the preferences %v", shares)
	}
}
