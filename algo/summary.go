package algo

import (
	"fmt"
	"math"

	"krca/algo/internal/kernel"
)

// maxMatrixItems limits the summaries that have m² entries.
const maxMatrixItems = 2000

// Weight is the total weight of the rows. The summaries need it to be above 0.
func (d *Data) Weight() float64 {
	var total floatSum
	for i := range d.Distinct() {
		total.add(d.weight(i))
	}
	return total.value()
}

// sums is Σ weight × x′.
func (s *rowSet) sums() []int64 {
	sums := make([]int64, kernel.Stride(s.m))
	for i, w := range s.weights {
		s.x.AddTo(sums, i, w)
	}
	return sums[:s.m]
}

// meanRanks turns Σ weight × x′ into mean mid-ranks.
func meanRanks(sums []int64, weight int64) []float64 {
	means := make([]float64, len(sums))
	for j, sum := range sums {
		means[j] = float64(sum+int64(len(sums)+1)*weight) / float64(2*weight)
	}
	return means
}

// Consensus is the optimal single centroid.
func (d *Data) Consensus() []int32 { return optimalCentroid(d.rows.sums()) }

// MeanRanks is the weighted mean mid-rank of each item.
func (d *Data) MeanRanks() []float64 { return meanRanks(d.rows.sums(), d.rows.total) }

// KendallW is Kendall's coefficient of concordance, corrected for ties: 1 if all
// rows agree, 0 if all mean ranks are equal. It is NaN if every row is one tie.
func (d *Data) KendallW() float64 {
	var between, within int128
	for _, sum := range d.rows.sums() {
		between.addProduct(sum, sum)
	}
	for i, w := range d.rows.weights {
		within.addProduct(w, d.rows.norm(i))
	}
	return between.float() / (float64(d.rows.total) * within.float())
}

// matrix lets add put each weighted row into an m × m table.
func (d *Data) matrix(add func(table [][]float64, row []int16, weight float64)) ([][]float64, error) {
	m := d.rows.m
	if m > maxMatrixItems {
		return nil, fmt.Errorf("%d items are over the limit of %d for an item-by-item table", m, maxMatrixItems)
	}
	table, row := make([][]float64, m), make([]int16, m)
	for j := range table {
		table[j] = make([]float64, m)
	}
	for i := range d.Distinct() {
		d.rows.x.Row(i, row)
		add(table, row, d.weight(i))
	}
	return table, nil
}

// PositionCounts[j][p] is the weight of the rows that put item j in place p+1. A
// tie spreads its weight evenly over the places that it covers.
func (d *Data) PositionCounts() ([][]float64, error) {
	m := d.rows.m
	ties := make([]int, 2*m)
	return d.matrix(func(table [][]float64, row []int16, weight float64) {
		clear(ties)
		for _, v := range row {
			ties[int(v)+m]++
		}
		for j, v := range row {
			size := ties[int(v)+m]
			for p := range size {
				table[j][(int(v)+m-size)/2+p] += weight / float64(size)
			}
		}
	})
}

// Preferences[a][b] is the share of the weight that ranks item a above item b. A
// tie counts half for each. The diagonal is NaN.
func (d *Data) Preferences() ([][]float64, error) {
	table, err := d.matrix(func(table [][]float64, row []int16, weight float64) {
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
	total := d.Weight()
	for a, shares := range table {
		for b := range shares {
			shares[b] /= total
		}
		shares[a] = math.NaN()
	}
	return table, err
}
