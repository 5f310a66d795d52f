package report

import (
	"cmp"
	"context"
	_ "embed"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"krca/internal/duck/database"
	"krca/internal/record"
	"krca/internal/text/human"
	"krca/internal/text/quote"
)

//go:embed breakdown.sql
var breakdownSQL string

// A breakdown is the segments' shares within each value of a column.
type breakdown struct {
	Column string
	Chart  chart
	Groups []group
}

type group struct {
	Label  string
	People int64
	Parts  []struct {
		Cluster int
		Weight  float64
	}
	Shares []float64
}

// A column with more than maxGroups values shows the largest; one of numbers with
// more than maxNumbers is cut into fifths.
const maxGroups, maxNumbers = 25, 12

func (p *page) breakdown(ctx context.Context, db *database.DB, rows, column string) (b breakdown, err error) {
	fields, err := db.Describe(ctx, rows)
	if err != nil {
		return b, err
	}
	fields = slices.DeleteFunc(fields, func(f database.Field) bool { return !record.IsSourceColumn(f.Name) })
	at := slices.IndexFunc(fields, func(f database.Field) bool { return strings.EqualFold(f.Name, column) })
	if at < 0 {
		var names []string
		for _, f := range fields {
			names = append(names, f.Name)
		}
		return b, fmt.Errorf("--by: the dataset has no column %s; besides its rankings it has %s", quote.Cell(column), cmp.Or(quote.Some(names, 40), "none"))
	}
	b.Column = fields[at].Name
	value, label := quote.Name(b.Column), "value::VARCHAR"
	if database.IsNumber(fields[at].Type) {
		if value, label, err = inFifths(ctx, db, rows, value); err != nil {
			return b, err
		}
	}
	b.Groups, err = database.Select[group](ctx, db,
		"WITH rows AS (SELECT "+value+" AS value, __label.cluster AS cluster, weight FROM ("+rows+"))\n"+strings.Replace(breakdownSQL, "{label}", label, 1), maxGroups)
	p.drawBreakdown(&b)
	return b, err
}

// inFifths returns the SQL for the group of a number and for that group's label.
func inFifths(ctx context.Context, db *database.DB, rows, column string) (value, label string, err error) {
	cuts, err := database.Value[[]string](ctx, db, fmt.Sprintf(
		"SELECT CASE WHEN count(DISTINCT %[1]s) > %d THEN list_sort(list_distinct(quantile_disc(%[1]s, [0.2, 0.4, 0.6, 0.8])))::VARCHAR[] END FROM (%[3]s)", column, maxNumbers, rows))
	if cuts == nil {
		return column, "value::VARCHAR", err
	}
	value, labels := "1", []string{quote.Literal("up to " + cuts[0])}
	for i, cut := range cuts {
		value += fmt.Sprintf(" + (%s > %s)::INTEGER", column, quote.Literal(cut))
		if i+1 < len(cuts) {
			labels = append(labels, quote.Literal("over "+cut+", up to "+cuts[i+1]))
		}
	}
	return value, "[" + strings.Join(labels, ", ") + ", " + quote.Literal("over "+cuts[len(cuts)-1]) + "][value]", nil
}

func (p *page) drawBreakdown(b *breakdown) {
	var labels []string
	for _, g := range b.Groups {
		labels = append(labels, fmt.Sprintf("%s (%s)", g.Label, human.Int(g.People)))
	}
	c := newChart("The segments' shares by "+b.Column, labels)
	c.Texts = append(c.Texts, text{0, 14, "0%", ink, "start"}, text{50, 14, "50%", ink, "middle"}, text{100, 14, "100%", ink, "end"})
	for row := range b.Groups {
		g, total, x := &b.Groups[row], 0.0, 0.0
		g.Shares = make([]float64, len(p.Segments))
		for _, part := range g.Parts {
			g.Shares[part.Cluster-1], total = part.Weight, total+part.Weight
		}
		for l, s := range p.Segments {
			if g.Shares[l] == 0 {
				continue
			}
			g.Shares[l] /= total
			width := 100 * g.Shares[l]
			if c.Rects = append(c.Rects, rect{round(x), round(width), c.middle(row) - float64(c.Row)/2 + 2, float64(c.Row) - 4, s.Colour}); width >= 7 {
				c.label(round(x+width/2), c.middle(row), strconv.Itoa(s.Number), s.Ink)
			}
			x += width
		}
	}
	b.Chart = *c
}
