package search

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"krca/algo/internal/paper"
)

func TestABorrowedCentroidReplacesTheOneOfItsRegion(t *testing.T) {
	shared := []int32{3, 1, 5, 2, 4}
	c := &chain{
		rng:     rand.New(rand.NewPCG(5, 5)),
		current: paper.Solution{Centroids: [][]int32{{1, 2, 3, 4, 5}, shared, {5, 4, 3, 2, 1}}},
		donors:  [][][]int32{{{4, 5, 3, 2, 1}, {2, 1, 3, 4, 5}, shared}},
	}
	seen := map[string]bool{}
	for range 40 {
		seen[fmt.Sprint(c.borrow())] = true
	}
	if len(seen) != 2 || !seen["[[2 1 3 4 5] [3 1 5 2 4] [5 4 3 2 1]]"] || !seen["[[1 2 3 4 5] [3 1 5 2 4] [4 5 3 2 1]]"] {
		t.Errorf("got %v", seen)
	}
	if c.donors[0] = c.current.Centroids; c.borrow() != nil {
		t.Error("it borrows what it has")
	}
}
