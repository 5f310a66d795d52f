// Package rankingtest has the one table of cases that every reader of rankings must
// agree with: package rankings, the loaders, the SQL functions, and the SQL that is
// written for other databases. The expected values were worked out from the definitions.
package rankingtest

import (
	"fmt"
	"math"
	"strings"
)

// M is the number of items in every case.
const M = 4

// A Case is a row of numbers and what it means.
type Case struct {
	// Numbers has NaN for NULL.
	Numbers [M]float64
	// Low and High are its mid-ranks if the lowest or the highest number is the favourite.
	// They are nil where the row is no ranking.
	Low, High []float64
}

var null = math.NaN()

// Cases has no blank row, which is neither valid nor a fault.
var Cases = []Case{
	// Strict rankings, ties, and gaps.
	{[M]float64{2, 3, 1, 4}, []float64{2, 3, 1, 4}, []float64{3, 2, 4, 1}},
	{[M]float64{1, 1, 3, 4}, []float64{1.5, 1.5, 3, 4}, []float64{3.5, 3.5, 2, 1}},
	{[M]float64{2, 1, 1, 3}, []float64{3, 1.5, 1.5, 4}, []float64{2, 3.5, 3.5, 1}},
	{[M]float64{4, 4, 1, 4}, []float64{3, 3, 1, 3}, []float64{2, 2, 4, 2}},
	{[M]float64{3, 3, 3, 3}, []float64{2.5, 2.5, 2.5, 2.5}, []float64{2.5, 2.5, 2.5, 2.5}},

	// Unranked items tie for last in either direction.
	{[M]float64{2, null, 1, null}, []float64{2, 3.5, 1, 3.5}, []float64{1, 3.5, 2, 3.5}},
	{[M]float64{null, null, 4, null}, []float64{3, 3, 1, 3}, []float64{3, 3, 1, 3}},
	{[M]float64{4, 1, null, 1}, []float64{3, 1.5, 4, 1.5}, []float64{1, 2.5, 4, 2.5}},

	// Fractions that are the row's own mid-ranks.
	{[M]float64{1.5, 1.5, 3, 4}, []float64{1.5, 1.5, 3, 4}, []float64{3.5, 3.5, 2, 1}},
	{[M]float64{4, 2.5, 1, 2.5}, []float64{4, 2.5, 1, 2.5}, []float64{1, 2.5, 4, 2.5}},
	{[M]float64{1.5, null, 1.5, 3}, []float64{1.5, 4, 1.5, 3}, []float64{2.5, 4, 2.5, 1}},
	{[M]float64{3.5, null, 3.5, 2}, nil, []float64{1.5, 4, 1.5, 3}},

	// Fractions that are not.
	{[M]float64{1.2, 2.7, 3, 4}, nil, nil},
	{[M]float64{1.5, 2, 3, 4}, nil, nil},
	{[M]float64{1, 2, 3, 3.5}, nil, nil},
	{[M]float64{1.5, 1.5, 2, 4}, nil, nil},
	{[M]float64{1.5, 1.5, 3, 3}, nil, nil},
	{[M]float64{1.5, 1.5, 1.5, 4}, nil, nil},
	{[M]float64{2.5, null, null, null}, nil, nil},

	// Ranks out of range, among them the usual codes for no answer.
	{[M]float64{0, 1, 2, 3}, nil, nil},
	{[M]float64{1, 2, 3, 5}, nil, nil},
	{[M]float64{1, -99, 2, 3}, nil, nil},
	{[M]float64{1, 99, null, 2}, nil, nil},
	{[M]float64{0.5, 2, 3, 4}, nil, nil},
	{[M]float64{1, 2, 3, 4.5}, nil, nil},
	{[M]float64{1, 2, 3, 4294967300}, nil, nil},
}

// MidRanks is Low or High.
func (c Case) MidRanks(highFirst bool) []float64 {
	if highFirst {
		return c.High
	}
	return c.Low
}

// Cells spells the numbers, with the given text for NULL.
func (c Case) Cells(nullText string) []string {
	cells := make([]string, M)
	for j, number := range c.Numbers {
		if math.IsNaN(number) {
			cells[j] = nullText
		} else {
			cells[j] = fmt.Sprintf("%.10g", number)
		}
	}
	return cells
}

// String is the numbers as the entries of a SQL list.
func (c Case) String() string { return strings.Join(c.Cells("NULL"), ", ") }

// Probes are strict rankings whose distances from a row determine its mid-ranks.
var Probes = [][]int32{{1, 2, 3, 4}, {2, 1, 3, 4}, {1, 3, 2, 4}, {1, 2, 4, 3}}

// Distance is the squared distance from mid-ranks to a strict ranking.
func Distance(midRanks []float64, centroid []int32) float64 {
	var sum float64
	for j, rank := range centroid {
		sum += (midRanks[j] - float64(rank)) * (midRanks[j] - float64(rank))
	}
	return sum
}
