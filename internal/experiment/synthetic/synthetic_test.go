package synthetic

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"krca/algo"
)

func TestUniformMakesEveryRankingEquallyOften(t *testing.T) {
	g, _ := Uniform(4, 1)
	counts, cursor := map[string]float64{}, g.Cursor()
	for i := range int64(48_000) {
		ranking, _ := cursor.Row(i)
		counts[fmt.Sprint(ranking)]++
	}
	var chiSquare float64
	for _, count := range counts {
		chiSquare += (count - 2000) * (count - 2000) / 2000
	}
	if len(counts) != 24 || chiSquare > 49.7 { // the 99.9% point for 23 degrees of freedom
		t.Errorf("%d rankings, χ² = %v", len(counts), chiSquare)
	}
}

func TestRowsAreWithinAndCentroidsBeyondTwoOmegaSquared(t *testing.T) {
	var c algo.Comparer
	for _, size := range [][3]int{{4, 2, 2}, {4, 24, 0}, {6, 5, 4}, {7, 5, 4}, {9, 30, 3}, {40, 6, 30}} {
		m, k, omega := size[0], size[1], size[2]
		g, err := Clustered(m, k, omega, 7)
		if err != nil {
			t.Fatal(size, err)
		}
		bound := float64(2 * omega * omega)
		for l, centroid := range g.Centroids {
			for _, other := range g.Centroids[:l] {
				if d, err := c.Distance(centroid, other); err != nil || d <= bound {
					t.Errorf("%v: two centroids are %v apart; %v", size, d, err)
				}
			}
		}
		cursor, farthest := g.Cursor(), 0.0
		for i := range int64(3000) {
			ranking, cluster := cursor.Row(i)
			d, _ := c.Distance(ranking, g.Centroids[cluster-1])
			farthest = max(farthest, d)
		}
		if farthest > bound || omega > 0 && farthest < float64(2*omega) {
			t.Errorf("%v: the farthest row is %v from its centroid", size, farthest)
		}
	}
}

func TestARowDependsOnlyOnItsNumberAndTheSeed(t *testing.T) {
	row := func(seed, before, i int64) []int32 {
		g, _ := Uniform(20, seed)
		cursor := g.Cursor()
		cursor.Row(before)
		ranking, _ := cursor.Row(i)
		return ranking
	}
	if !slices.Equal(row(1, 3, 9), row(1, 4, 9)) || slices.Equal(row(1, 3, 9), row(2, 3, 9)) {
		t.Error("a row depends on the one before it, or not on the seed")
	}
}

func TestCentroidsThatCannotBeSpreadAreRefused(t *testing.T) {
	for want, size := range map[string][3]int{"7 rankings of 3 items cannot": {3, 7, 0}, "cannot all be more than 2ω² = 50": {6, 5, 5}, "found no 20 rankings": {4, 20, 1}} {
		if _, err := Clustered(size[0], size[1], size[2], 1); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v: got %v", size, err)
		}
	}
}
