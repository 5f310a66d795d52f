package rankings

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestCentroidOfManyItemsBreaksTiesByItemOrder(t *testing.T) {
	sums, want := make([]int64, 40), make([]int32, 40)
	for j := range sums {
		sums[j], want[j] = int64(1-j/20), int32((j+20)%40+1)
	}
	if got := Centroid(sums); !slices.Equal(got, want) {
		t.Errorf("got %v", got)
	}
}

func TestNextCentroidIsTheCentroidFromAnyEarlierOne(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 500 {
		m := []int{2, 3, 9, 40, 128, 129}[rng.IntN(6)]
		sums, other := make([]float64, m), make([]float64, m)
		for j := range sums {
			sums[j], other[j] = float64(rng.IntN(m)), rng.Float64()
		}
		want := Centroid(sums)
		for _, earlier := range [][]int32{Centroid(other), want} {
			if got := NextCentroid(earlier, sums); !slices.Equal(got, want) {
				t.Fatalf("%v from %v gives %v, want %v", sums, earlier, got, want)
			}
		}
	}
}
