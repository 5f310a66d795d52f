package report

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"krca/internal/duck/database"
	"krca/internal/output/plot"
	"krca/internal/rankings"
	"krca/internal/text/human"
)

// A chart is rows of labels beside a drawing. The labels are HTML, so they wrap.
// In the drawing x is a percentage and y is in pixels, so it fits any width while
// its text keeps its size.
type chart struct {
	About    string
	Labels   []string
	Row      int // the height of a row
	MinWidth int // of the drawing; a narrower screen scrolls
	Shades   []shade
	Rects    []rect
	Lines    []line
	Dots     []dot
	Texts    []text
	// Columns is the width of the grid that Shades are drawn on, a row to a unit.
	Columns int
}

type (
	shade struct{ Path, Fill string }
	rect  struct {
		X, Width, Y, Height float64
		Fill                string
	}
	line struct {
		X1, Y1, X2, Y2, Width float64
		Stroke                string
	}
	dot struct {
		X, Y, R float64
		Fill    string
	}
	text struct {
		X, Y               float64
		Text, Fill, Anchor string
	}
)

const (
	headerHeight = 22
	ink, faint   = "#222", "#d5d9de"
)

func newChart(about string, labels []string) *chart {
	c := &chart{About: about, Labels: labels, Row: 34}
	if len(labels) > 15 {
		c.Row = 20
	}
	return c
}

// Body and Height are in pixels, without and with the header.
func (c chart) Body() int   { return len(c.Labels) * c.Row }
func (c chart) Height() int { return headerHeight + c.Body() }

// middle is the y of a row.
func (c *chart) middle(row int) float64 { return headerHeight + (float64(row)+0.5)*float64(c.Row) }

// centre is the x of column i of n.
func centre(i float64, n int) float64 { return round((i + 0.5) * 100 / float64(n)) }

func round(v float64) float64 { return math.Round(v*100) / 100 }

func (c *chart) label(x, y float64, words, fill string) {
	c.Texts = append(c.Texts, text{x, y + 4, words, fill, "middle"})
}

// headPlaces numbers the places 1..m along the top, or some of them.
func (c *chart) headPlaces(m int) {
	for _, place := range []int{1, (m + 1) / 4, (m + 1) / 2, 3 * (m + 1) / 4, m} {
		if m > 12 {
			c.label(min(max(centre(float64(place-1), m), 4), 94), 10, strconv.Itoa(place), ink)
		}
	}
	for place := 1; m <= 12 && place <= m; place++ {
		c.label(centre(float64(place-1), m), 10, strconv.Itoa(place), ink)
	}
}

func (p *page) labels(items []int32) (labels []string) {
	for _, j := range items {
		labels = append(labels, p.shortNames[j])
	}
	return labels
}

// bumpItems is as many as there are letters.
const bumpItems = 26

// drawBump follows each item through the segments' orders. Its dots carry a letter,
// so that the chart can be read without colour.
func (p *page) drawBump() {
	whole := p.consensus()
	items := rankings.Order(whole)
	if len(items) > bumpItems {
		highest := func(j int32) int32 {
			return slices.MinFunc(p.Centroids, func(a, b []int32) int { return int(a[j] - b[j]) })[j]
		}
		slices.SortStableFunc(items, func(a, b int32) int { return int(highest(a) - highest(b)) })
		items = items[:bumpItems]
		slices.SortFunc(items, func(a, b int32) int { return int(whole[a] - whole[b]) })
		p.BumpNote = fmt.Sprintf("Of the %s items, it shows the order among the %d that some segment ranks highest.", human.Int(p.itemCount()), bumpItems)
	}
	c := newChart("Each item's place in the order of the whole and of each segment", p.labels(items))
	columns := append([][]int32{whole}, p.Centroids...)
	c.MinWidth = 24 * len(columns)
	rows, travel := make([][]int, len(items)), make([]int, len(items))
	for at, ranking := range columns {
		c.label(centre(float64(at), len(columns)), 10, map[bool]string{true: "All", false: strconv.Itoa(at)}[at == 0], ink)
		for i, j := range items {
			row := len(slices.DeleteFunc(slices.Clone(items), func(other int32) bool { return ranking[other] >= ranking[j] }))
			rows[i], travel[i] = append(rows[i], row), travel[i]+max(row-i, i-row)
		}
	}
	// Colours go to the items that move the most; the others are drawn first, in grey.
	byTravel := rankings.Order(rankings.FromScores(floats(travel)))
	for place, i := range slices.Backward(byTravel) {
		fill, letters, width := faint, ink, 1.0
		if place < len(plot.Colours) {
			fill, letters = colourOf(place)
			width = 2.5
		}
		for at, row := range rows[i] {
			x, y := centre(float64(at), len(columns)), c.middle(row)
			if at > 0 && (width > 1 || len(items)*len(p.Segments) <= 150) {
				c.Lines = append(c.Lines, line{centre(float64(at-1), len(columns)), c.middle(rows[i][at-1]), x, y, width, fill})
			}
			c.Dots = append(c.Dots, dot{x, y, min(11, float64(c.Row)/2-0.5), fill})
			c.label(x, y, string('A'+i), letters)
		}
	}
	p.Bump = *c
}

func floats(numbers []int) (all []float64) {
	for _, n := range numbers {
		all = append(all, float64(n))
	}
	return all
}

// drawTightness shows by how many places a member's rank of an item is off the
// segment's, as a root mean square, beside the same for everyone as one segment.
func (p *page) drawTightness() {
	// Moving a cluster's centroid from y to z adds 2·weight·Σ mean·(y − z).
	whole, single := p.consensus(), p.Objective
	labels, off := []string{"Everyone as one segment"}, []float64{0}
	for _, s := range p.Segments {
		for j, mean := range s.MeanRanks {
			single += 2 * s.Weight * mean * float64(s.Centroid[j]-whole[j])
		}
		labels, off = append(labels, s.Title()), append(off, math.Sqrt(s.Objective/s.Weight/float64(p.itemCount())))
	}
	if off[0] = math.Sqrt(max(single, 0) / p.TotalWeight / float64(p.itemCount())); single > 0 {
		p.Explained = max(0, 1-p.Objective/single)
	}
	c := newChart("How many places a typical member is off the segment's order", labels)
	c.Texts = append(c.Texts, text{0, 14, "places off, per item", ink, "start"})
	for row, places := range off {
		fill, width := "#8a929c", round(80*places/max(slices.Max(off), 1e-9))
		if row > 0 {
			fill = p.Segments[row-1].Colour
		}
		c.Rects = append(c.Rects, rect{0, width, c.middle(row) - 7, 14, fill})
		c.Texts = append(c.Texts, text{width + 1.5, c.middle(row) + 4, fmt.Sprintf("%.2f", places), ink, "start"})
	}
	p.Tightness = *c
}

func (p *page) intervals(s *segment, order []int32) *chart {
	order = order[:min(len(order), chartItems)]
	c := newChart("The 95% interval of each item's rank in "+s.Title(), p.labels(order))
	c.headPlaces(p.itemCount())
	for row, j := range order {
		x, y := func(rank int32) float64 { return centre(float64(rank-1), p.itemCount()) }, c.middle(row)
		c.Lines = append(c.Lines, line{0, y, 100, y, 1, faint}, line{x(s.RankLow[j]), y, x(s.RankHigh[j]), y, 6, s.Colour})
		c.Dots = append(c.Dots, dot{x(s.Centroid[j]), y, 5, ink})
	}
	return c
}

// A heat map has at most heatColumns columns, and is drawn for up to heatItems items.
const heatColumns, heatItems = 25, 500

// blues runs from light to dark, so it reads the same in grey.
var blues = []string{"#f4f8fc", "#dcebf7", "#bfdaee", "#96c4e2", "#68a8d3", "#4088c1", "#2367aa", "#0d4788", "#082a5a"}

func (p *page) drawHeatMaps(ctx context.Context, db *database.DB, rows string) error {
	if p.itemCount() > heatItems {
		p.HeatNote = fmt.Sprintf("There are no heat maps for more than %d items.", heatItems)
		return nil
	}
	perColumn := (p.itemCount() + heatColumns - 1) / heatColumns
	if perColumn > 1 {
		p.HeatNote = fmt.Sprintf("A column holds %d places.", perColumn)
	}
	if p.itemCount() > chartItems {
		p.HeatNote += fmt.Sprintf(" Each map shows its segment's first %d items.", chartItems)
	}
	tables, err := database.Column[[][]float64](ctx, db, "SELECT rank_position_counts(ranking, weight := weight) FROM ("+rows+") GROUP BY __label.cluster ORDER BY __label.cluster")
	for l, counts := range tables {
		p.Segments[l].Heat = p.heatMap(&p.Segments[l], counts, perColumn)
	}
	return err
}

func (p *page) heatMap(s *segment, counts [][]float64, perColumn int) *chart {
	order := rankings.Order(s.Centroid)
	order = order[:min(len(order), chartItems)]
	c := newChart("The share of "+s.Title()+" that puts each item in each place", p.labels(order))
	c.headPlaces(p.itemCount())
	c.Columns = p.itemCount()
	paths := make([]strings.Builder, len(blues))
	for row, j := range order {
		for from := 0; from < p.itemCount(); from += perColumn {
			to, share := min(from+perColumn, p.itemCount()), 0.0
			for _, weight := range counts[j][from:to] {
				share += weight / s.Weight
			}
			level := min(int(math.Sqrt(share)*float64(len(blues))), len(blues)-1) // the root shows small shares
			fmt.Fprintf(&paths[level], "M%d %dH%dv1H%[1]dz", from, row, to)
			if p.itemCount() <= 10 && share >= 0.005 {
				c.label(centre(float64(from), p.itemCount()), c.middle(row), fmt.Sprintf("%.0f", 100*share), map[bool]string{true: "#fff", false: "#000"}[level > 5])
			}
		}
	}
	for level := range paths {
		if paths[level].Len() > 0 {
			c.Shades = append(c.Shades, shade{paths[level].String(), blues[level]})
		}
	}
	return c
}
