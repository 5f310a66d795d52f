// Package matching pairs the clusters of two models, whatever their kind.
package matching

import (
	"math"
	"slices"
)

// None is the partner of a row for which no column is left.
const None = -1

// Best pairs rows with columns, one to one, for the greatest total of the scores, by the
// Hungarian method. It returns each row's column.
func Best(scores [][]float64) []int {
	h := newHungarian(scores)
	for row := range scores {
		h.addRow(row)
	}
	partners := slices.Repeat([]int{None}, len(scores))
	for column, row := range h.rowOf[:len(scores[0])] {
		if row != None {
			partners[row] = column
		}
	}
	return partners
}

// hungarian minimises the negated scores. With more rows than columns, it adds columns
// that score 0.
type hungarian struct {
	scores  [][]float64
	columns int
	// The potentials are the dual variables: no pair costs less than the sum of its two.
	rowPotential, columnPotential []float64
	// rowOf is each column's partner. An extra column at the end holds the row being added.
	rowOf []int
}

func newHungarian(scores [][]float64) *hungarian {
	columns := max(len(scores), len(scores[0]))
	return &hungarian{
		scores:          scores,
		columns:         columns,
		rowPotential:    make([]float64, len(scores)),
		columnPotential: make([]float64, columns+1),
		rowOf:           slices.Repeat([]int{None}, columns+1),
	}
}

func (h *hungarian) reducedCost(row, column int) float64 {
	var cost float64
	if column < len(h.scores[row]) {
		cost = -h.scores[row][column]
	}
	return cost - h.rowPotential[row] - h.columnPotential[column]
}

// addRow finds the shortest augmenting path from a new row to a free column, as
// Dijkstra's algorithm would, and moves each row on the path to the next column.
func (h *hungarian) addRow(newRow int) {
	start := h.columns
	h.rowOf[start] = newRow
	slack := slices.Repeat([]float64{math.Inf(1)}, h.columns)
	previous, reached := make([]int, h.columns), make([]bool, h.columns+1)

	at := start
	for h.rowOf[at] != None {
		reached[at] = true
		nearest := None
		for column := range h.columns {
			if reached[column] {
				continue
			}
			if cost := h.reducedCost(h.rowOf[at], column); cost < slack[column] {
				slack[column], previous[column] = cost, at
			}
			if nearest == None || slack[column] < slack[nearest] {
				nearest = column
			}
		}
		delta := slack[nearest]
		for column, isReached := range reached {
			if isReached {
				h.rowPotential[h.rowOf[column]] += delta
				h.columnPotential[column] -= delta
			} else {
				slack[column] -= delta
			}
		}
		at = nearest
	}
	for ; at != start; at = previous[at] {
		h.rowOf[at] = h.rowOf[previous[at]]
	}
}

// Rankings pairs strict rankings with earlier ones so that the sum of their squared
// distances is least. All have the same length, so that is the greatest sum of dot products.
func Rankings(present, earlier [][]int32) []int {
	scores := make([][]float64, len(present))
	for l, ranking := range present {
		for _, old := range earlier {
			var product int64
			for j, rank := range old {
				product += int64(rank) * int64(ranking[j])
			}
			scores[l] = append(scores[l], float64(product))
		}
	}
	return Best(scores)
}
