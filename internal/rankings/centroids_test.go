package rankings

import (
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
