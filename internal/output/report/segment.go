package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"krca/algo"
	"krca/internal/output/plot"
	"krca/internal/store"
)

// A segment is a cluster's card and charts.
type segment struct {
	*store.Cluster
	// Number, Colour and Ink make its badge.
	Number      int
	Colour, Ink string
	Top         []rankedItem
	// Rest is the order after Top.
	Rest            []string
	Traits          []trait
	Heat, Intervals *chart
}

type rankedItem struct {
	Name string
	Mean float64
}

// A trait is one way in which a segment differs from the whole.
type trait struct{ Item, Direction, Figures string }

// cardItems is how many items a card lists one to a line, and chartItems how many a chart shows.
const cardItems, chartItems = 10, 100

// colourOf returns a fill and an ink that is legible on it. After the palette's
// own colours come lighter ones; a number always goes with the colour.
func colourOf(i int) (fill, ink string) {
	var r, g, b int
	_, _ = fmt.Sscanf(plot.Colours[i%len(plot.Colours)], "#%02x%02x%02x", &r, &g, &b)
	white := []int{0, 45, 72}[i/len(plot.Colours)%3]
	r, g, b = r+(255-r)*white/100, g+(255-g)*white/100, b+(255-b)*white/100
	if ink = "#fff"; 3*r+6*g+b > 1100 {
		ink = "#000"
	}
	return fmt.Sprintf("#%02x%02x%02x", r, g, b), ink
}

func (p *page) segment(c *store.Cluster) segment {
	s := segment{Cluster: c, Number: c.Cluster}
	s.Colour, s.Ink = colourOf(c.Cluster - 1)
	order := algo.Order(c.Centroid)
	listed := len(order)
	if listed > cardItems+2 {
		listed = cardItems
	}
	for _, j := range order[:listed] {
		s.Top = append(s.Top, rankedItem{p.Items[j], c.MeanRanks[j]})
	}
	s.Rest = p.labels(order[listed:])
	if s.Traits = p.traits(c); c.RankLow != nil {
		s.Intervals = p.intervals(&s, order)
	}
	return s
}

// traits names the items whose mean rank is farthest above and below the whole's.
func (p *page) traits(c *store.Cluster) (traits []trait) {
	lead := func(j int32) float64 { return p.overall[j] - c.MeanRanks[j] }
	items := algo.Order(c.Centroid)
	slices.SortStableFunc(items, func(a, b int32) int { return cmp.Compare(lead(b), lead(a)) })
	largest := max(lead(items[0]), -lead(items[len(items)-1]))
	add := func(j int32, sign float64, direction string) {
		// A difference counts if it is a twentieth of the scale, and not dwarfed by another.
		if size := sign * lead(j); size >= float64(p.M-1)/20 && size >= largest/2 {
			if size >= float64(p.M-1)/4 {
				direction = "much " + direction
			}
			traits = append(traits, trait{p.Items[j], direction, fmt.Sprintf("mean rank %.1f against %.1f", c.MeanRanks[j], p.overall[j])})
		}
	}
	for _, j := range items[:2] {
		add(j, 1, "higher")
	}
	add(items[len(items)-1], -1, "lower")
	add(items[len(items)-2], -1, "lower")
	return traits
}

// consensus is the best single ranking for everyone.
func (p *page) consensus() []int32 {
	scores, ranking := make([]float64, p.M), make([]int32, p.M)
	for j, mean := range p.overall {
		scores[j] = -math.Round(mean * 1e9) // equal means must tie, whatever their rounding
	}
	for place, j := range algo.Order(algo.FromScores(scores)) {
		ranking[j] = int32(place + 1)
	}
	return ranking
}

// RestStart is the rank of the first item that a card folds away.
func (*page) RestStart() int { return cardItems + 1 }
