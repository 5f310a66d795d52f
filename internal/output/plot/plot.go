// Package plot draws line charts as SVG, and holds the colours of all krca's charts.
package plot

import (
	"fmt"
	"html"
	"math"
	"strconv"
	"strings"
)

// Colours is the Okabe–Ito palette, which colour-blind readers can tell apart,
// without its yellow, which is too faint for a line on white.
var Colours = []string{"#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000"}

// dashes tell lines apart in print, where colour may not.
var dashes = []string{"none", "7 3", "2 3", "9 3 2 3"}

// A Point is a value of one series.
type Point struct {
	Series string
	X, Y   float64
}

// A Chart is a line for each series. Its points come by series, then by X.
type Chart struct {
	Title, X, Y string
	Points      []Point
}

const (
	width, height            = 400.0, 290.0
	left, right, top, bottom = 54.0, 16.0, 58.0, 44.0
)

// ticks covers a range with round numbers.
func ticks(low, high float64, whole bool) []float64 {
	if high <= low {
		high = low + 1
	}
	step := math.Pow10(int(math.Floor(math.Log10((high - low) / 5))))
	for _, factor := range []float64{1, 2, 5, 10} {
		if (high-low)/(step*factor) <= 7 {
			step *= factor
			break
		}
	}
	if whole {
		step = max(step, 1)
	}
	var all []float64
	for i := math.Floor(low / step); len(all) == 0 || all[len(all)-1] < high-step/1e6; i++ {
		all = append(all, i*step)
	}
	return all
}

func tickLabel(v float64) string {
	for _, unit := range []struct {
		size   float64
		suffix string
	}{{1e9, "G"}, {1e6, "M"}, {1e3, "k"}} {
		if math.Abs(v) >= unit.size {
			return strconv.FormatFloat(v/unit.size, 'g', 4, 64) + unit.suffix
		}
	}
	return strconv.FormatFloat(v, 'g', 4, 64)
}

// draw writes the chart with its top left corner at the origin.
func (c Chart) draw(svg *strings.Builder) {
	put := func(format string, args ...any) { fmt.Fprintf(svg, format+"\n", args...) }
	lowX, highX, lowY, highY, whole := math.Inf(1), math.Inf(-1), 0.0, 0.0, true
	for _, p := range c.Points {
		lowX, highX, lowY, highY = min(lowX, p.X), max(highX, p.X), min(lowY, p.Y), max(highY, p.Y)
		whole = whole && p.X == math.Trunc(p.X)
	}
	if put(`<text x="8" y="18" font-size="14" font-weight="bold">%s</text>`, html.EscapeString(c.Title)); c.Points == nil {
		return
	}
	xs, ys := ticks(lowX, highX, whole), ticks(lowY, highY, false)
	x := func(v float64) float64 { return left + (v-xs[0])/(xs[len(xs)-1]-xs[0])*(width-left-right) }
	y := func(v float64) float64 { return height - bottom - (v-ys[0])/(ys[len(ys)-1]-ys[0])*(height-top-bottom) }
	for _, v := range ys {
		put(`<path d="M%g %.1fH%g" stroke="#ddd"/><text x="%g" y="%.1f" text-anchor="end">%s</text>`, left, y(v), width-right, left-5, y(v)+4, tickLabel(v))
	}
	for _, v := range xs {
		put(`<text x="%.1f" y="%g" text-anchor="middle">%s</text>`, x(v), height-bottom+16, tickLabel(v))
	}
	put(`<text x="%g" y="%g" text-anchor="middle">%s</text>`, (left+width-right)/2, height-8, html.EscapeString(c.X))
	put(`<text transform="translate(13 %g) rotate(-90)" text-anchor="middle">%s</text>`, (top+height-bottom)/2, html.EscapeString(c.Y))
	legend := left
	for s, points := 0, c.Points; len(points) > 0; s++ {
		name, colour, line := points[0].Series, Colours[s%len(Colours)], ""
		for ; len(points) > 0 && points[0].Series == name; points = points[1:] {
			line += fmt.Sprintf("%.1f,%.1f ", x(points[0].X), y(points[0].Y))
			put(`<circle cx="%.1f" cy="%.1f" r="2.5" fill="%s"/>`, x(points[0].X), y(points[0].Y), colour)
		}
		stroke := fmt.Sprintf(`fill="none" stroke="%s" stroke-width="2" stroke-dasharray="%s"`, colour, dashes[s%len(dashes)])
		if put(`<polyline points="%s" %s/>`, strings.TrimSpace(line), stroke); name != "" {
			put(`<path d="M%g 38h22" %s/><text x="%g" y="42">%s</text>`, legend, stroke, legend+27, html.EscapeString(name))
			legend += 40 + 6.6*float64(len([]rune(name)))
		}
	}
}

// SVG draws charts in a grid with the given number of columns.
func SVG(charts []Chart, columns int) string {
	var svg, titles strings.Builder
	for i, c := range charts {
		fmt.Fprintf(&svg, "<g transform=\"translate(%g %g)\">\n", float64(i%columns)*width, float64(i/columns)*height)
		c.draw(&svg)
		svg.WriteString("</g>\n")
		titles.WriteString(c.Title + ". ")
	}
	return fmt.Sprintf(`<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 %g %g" role="img" aria-label="%s" font-family="sans-serif" font-size="12" fill="#222">
<rect width="100%%" height="100%%" fill="#fff"/>
%s</svg>
`, float64(min(columns, len(charts)))*width, float64((len(charts)+columns-1)/columns)*height, html.EscapeString(strings.TrimSpace(titles.String())), &svg)
}
