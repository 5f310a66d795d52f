package report

import (
	"context"
	"fmt"
	"math"
	"strings"

	"krca/internal/duck/database"
	"krca/internal/rankings"
)

// A heat map has at most heatColumns columns, and is drawn for up to heatItems items.
const heatColumns, heatItems = 25, 500

// blues runs from light to dark, so it reads the same in grey.
var blues = []string{"#f4f8fc", "#dcebf7", "#bfdaee", "#96c4e2", "#68a8d3", "#4088c1", "#2367aa", "#0d4788", "#082a5a"}

// firstDarkBlue is the first of the blues on which text must be white.
const firstDarkBlue = 6

func (p *page) drawHeatMaps(ctx context.Context, db *database.DB, rows string) error {
	m := p.itemCount()
	if m > heatItems {
		p.HeatNote = fmt.Sprintf("There are no heat maps for more than %d items.", heatItems)
		return nil
	}
	placesPerColumn := (m + heatColumns - 1) / heatColumns
	if placesPerColumn > 1 {
		p.HeatNote = fmt.Sprintf("A column holds %d places.", placesPerColumn)
	}
	if m > chartItems {
		p.HeatNote += fmt.Sprintf(" Each map shows its segment's first %d items.", chartItems)
	}
	tables, err := database.Column[[][]float64](ctx, db, `
		SELECT rank_position_counts(ranking, weight := weight) FROM (`+rows+`)
		GROUP BY __label.cluster ORDER BY __label.cluster`)
	for l, counts := range tables {
		p.Segments[l].Heat = p.heatMap(&p.Segments[l], counts, placesPerColumn)
	}
	return err
}

// heatMap takes the weight that puts each item in each place.
func (p *page) heatMap(s *segment, counts [][]float64, placesPerColumn int) *chart {
	m := p.itemCount()
	order := rankings.Order(s.Centroid)[:min(m, chartItems)]
	c := newChart("The share of "+s.Title()+" that puts each item in each place", p.shortNamesOf(order))
	c.headPlaces(m)
	c.Columns = m
	paths := make([]strings.Builder, len(blues)) // one path has all the cells of a shade
	for row, j := range order {
		for from := 0; from < m; from += placesPerColumn {
			to := min(from+placesPerColumn, m)
			var share float64
			for _, weight := range counts[j][from:to] {
				share += weight / s.Weight
			}
			level := min(int(math.Sqrt(share)*float64(len(blues))), len(blues)-1) // the root shows small shares
			fmt.Fprintf(&paths[level], "M%d %dH%dv1H%[1]dz", from, row, to)
			if m <= 10 && share >= 0.005 {
				fill := "#000"
				if level >= firstDarkBlue {
					fill = "#fff"
				}
				c.centredText(centre(from, m), c.middle(row), fmt.Sprintf("%.0f", 100*share), fill)
			}
		}
	}
	for level := range paths {
		if paths[level].Len() > 0 {
			c.Shades = append(c.Shades, shade{Path: paths[level].String(), Fill: blues[level]})
		}
	}
	return c
}
