// Package report writes a run as one self-contained web page.
package report

import (
	"bytes"
	"cmp"
	"context"
	_ "embed"
	"encoding/json"
	"fmt"
	"html/template"
	"maps"
	"slices"
	"strings"

	"krca/internal/output/plot"
	"krca/internal/store"
	"krca/internal/text/human"
)

var (
	//go:embed page.html
	pageHTML string
	//go:embed page.css
	pageCSS string
)

var pageTemplate = template.Must(template.New("page").Funcs(template.FuncMap{
	"int": human.Int[int64], "number": human.Number, "percent": human.Percent,
	"fixed": func(v *float64) string {
		if v == nil {
			return "–"
		}
		return fmt.Sprintf("%.2f", *v)
	},
}).Parse(pageHTML))

// A page is what the template shows.
type page struct {
	*store.Run
	Style     template.CSS
	Segments  []segment
	Explained float64
	Bump      chart
	BumpNote  string
	Tightness chart
	// HeatNote says why there are no heat maps, or what they leave out.
	HeatNote   string
	Breakdowns []breakdown
	SweepPlots []template.HTML
	Facts      [][2]string

	// overall is the mean rank of each item over all segments, and short its name in charts.
	overall []float64
	short   []string
}

// Page returns the report as HTML. Each column in by gets a chart of the segments' shares.
func Page(ctx context.Context, s *store.Store, run *store.Run, by []string) (html []byte, warnings []string, err error) {
	p := &page{Run: run, Style: template.CSS(pageCSS), short: withoutCommonStart(run.Items), overall: make([]float64, run.M)}
	for _, c := range run.Clusters {
		for j, mean := range c.MeanRanks {
			p.overall[j] += c.Share * mean
		}
	}
	for i := range run.Clusters {
		p.Segments = append(p.Segments, p.segment(&run.Clusters[i]))
	}
	p.drawBump()
	p.drawTightness()
	p.drawSweep()
	p.listFacts()

	rows, err := s.SourceRows(ctx, run)
	switch {
	case err != nil && (by != nil || ctx.Err() != nil):
		return nil, nil, err
	case err != nil:
		p.HeatNote, warnings = "There are no heat maps, because the run's rows are no longer or were never in its database.", []string{"the report has no heat maps: " + err.Error()}
	default:
		if err := p.drawHeatMaps(ctx, s.DB, rows); err != nil {
			return nil, nil, err
		}
	}
	for _, column := range by {
		b, err := p.breakdown(ctx, s.DB, rows, column)
		if err != nil {
			return nil, nil, err
		}
		p.Breakdowns = append(p.Breakdowns, b)
	}
	var out bytes.Buffer
	err = pageTemplate.Execute(&out, p)
	return out.Bytes(), warnings, err
}

// withoutCommonStart drops the words that all of some long names start with, so
// that a chart's narrow labels show what tells them apart.
func withoutCommonStart(items []string) []string {
	common := items[0]
	for _, item := range items {
		for !strings.HasPrefix(item, common) {
			common = common[:len(common)-1]
		}
	}
	cut := strings.LastIndex(common, " ") + 1
	if colon := strings.LastIndex(common, ": "); colon >= 0 {
		cut = colon + 2
	}
	if !slices.ContainsFunc(items, func(item string) bool { return len(item) > 24 }) {
		cut = 0
	}
	short := make([]string, len(items))
	for j, item := range items {
		short[j] = item[cut:]
	}
	return short
}

func (p *page) drawSweep() {
	explained := plot.Chart{Title: "Spread explained", X: "segments, k", Y: "%"}
	silhouette := plot.Chart{Title: "Silhouette", X: "segments, k", Y: "higher is more distinct"}
	var shuffled []plot.Point
	for _, line := range p.Sweep {
		k := float64(line.K)
		if explained.Points = append(explained.Points, plot.Point{X: k, Y: 100 * line.Explained}); line.Silhouette != nil && line.NullSilhouette != nil {
			silhouette.Points = append(silhouette.Points, plot.Point{Series: "these rankings", X: k, Y: *line.Silhouette})
			shuffled = append(shuffled, plot.Point{Series: "shuffled", X: k, Y: *line.NullSilhouette})
		}
	}
	silhouette.Points = append(silhouette.Points, shuffled...)
	for _, c := range []plot.Chart{explained, silhouette} {
		if c.Points != nil {
			p.SweepPlots = append(p.SweepPlots, template.HTML(plot.SVG([]plot.Chart{c}, 1))) // numbers and our own words
		}
	}
}

func (p *page) listFacts() {
	var given map[string]string
	_ = json.Unmarshal([]byte(p.Options), &given) // without them, the line says "defaults"
	var options []string
	for _, name := range slices.Sorted(maps.Keys(given)) {
		options = append(options, name+" "+given[name])
	}
	p.Facts = [][2]string{
		{"Source", p.Source},
		{"Rows clustered", fmt.Sprintf("%s, with a total weight of %s", human.Int(p.N), human.Number(p.TotalWeight))},
		{"Rows set aside", fmt.Sprintf("%s: %s blank, %s refused as not valid, %s dropped as tied or partial",
			human.Int(p.Blank+p.Refused+p.Dropped), human.Int(p.Blank), human.Int(p.Refused), human.Int(p.Dropped))},
		{"Objective", human.Number(p.Objective) + ", " + p.Gain() + ". It is the sum of the squared differences between each row's ranks and its segment's."},
		{"Best possible", cmp.Or(p.Proof(), "not known: no bound was computed")},
		{"Method", fmt.Sprintf("KRCA (%s), seed %d; options: %s", p.Algorithm, p.Seed, cmp.Or(strings.Join(options, ", "), "defaults"))},
		{"Made", fmt.Sprintf("%s UTC by krca %s, in %.2f s", p.CreatedAt[:16], p.Version, p.Seconds)},
	}
}
