package algo

import (
	"fmt"
	"math"

	"krca/algo/internal/exact"
	"krca/internal/rankings"
)

// maxTableItems limits the summaries that have m² entries.
const maxTableItems = 2000

// Consensus is the optimal single centroid.
func (d *Data) Consensus() []int32 { return rankings.Centroid(d.rows.Sums()) }

// MeanRanks is the weighted mean mid-rank of each item.
func (d *Data) MeanRanks() []float64 { return meanRanks(d.rows.Sums(), d.rows.Total) }

// meanRanks turns Σ weight × centred row into mean mid-ranks.
func meanRanks(sums []int64, weight int64) []float64 {
	means := make([]float64, len(sums))
	for j, sum := range sums {
		means[j] = float64(sum+int64(len(sums)+1)*weight) / float64(2*weight)
	}
	return means
}

// KendallW is Kendall's coefficient of concordance, corrected for ties: 1 if all rows
// agree, 0 if all mean ranks are equal. It is NaN if every row is one tie.
func (d *Data) KendallW() float64 {
	var between, within exact.Int128
	for _, sum := range d.rows.Sums() {
		between.AddProduct(sum, sum)
	}
	for i, w := range d.rows.Weights {
		within.AddProduct(w, d.rows.Norm(i))
	}
	return between.Float() / (float64(d.rows.Total) * within.Float())
}

// tabulate lets add put each centred row, with its weight, into an m × m table.
func (d *Data) tabulate(add func(table [][]float64, row []int16, weight float64)) ([][]float64, error) {
	m := d.rows.M
	if m > maxTableItems {
		return nil, fmt.Errorf("%d items are over the limit of %d for an item-by-item table", m, maxTableItems)
	}
	table, row := make([][]float64, m), make([]int16, m)
	for j := range table {
		table[j] = make([]float64, m)
	}
	for i := range d.Distinct() {
		d.rows.Matrix.Row(i, row)
		add(table, row, d.weight(i))
	}
	return table, nil
}

// PositionCounts[j][p] is the weight of the rows that put item j in place p+1. A tie
// spreads its weight evenly over the places that it covers.
func (d *Data) PositionCounts() ([][]float64, error) {
	m := d.rows.M
	tieSizes := make([]int, 2*m) // by centred value + m
	return d.tabulate(func(table [][]float64, row []int16, weight float64) {
		clear(tieSizes)
		for _, v := range row {
			tieSizes[int(v)+m]++
		}
		for j, v := range row {
			size := tieSizes[int(v)+m]
			firstPlace := (int(v) + m - size) / 2
			for p := range size {
				table[j][firstPlace+p] += weight / float64(size)
			}
		}
	})
}

// Preferences[a][b] is the share of the weight that ranks item a above item b. A tie
// counts half for each. The diagonal is NaN.
func (d *Data) Preferences() ([][]float64, error) {
	table, err := d.tabulate(func(table [][]float64, row []int16, weight float64) {
		for a, rankA := range row {
			for b, rankB := range row {
				if rankA < rankB {
					table[a][b] += weight
				} else if rankA == rankB {
					table[a][b] += float64(weight / 2)
				}
			}
		}
	})
	if err != nil {
		return nil, err
	}
	total := d.Weight()
	for a, shares := range table {
		for b := range shares {
			shares[b] /= total
		}
		shares[a] = math.NaN()
	}
	return table, nil
}
