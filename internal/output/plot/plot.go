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

// An axis maps values to pixels, from its first tick to its last.
type axis struct {
	ticks      []float64
	start, end float64
}

func (a axis) pixel(v float64) float64 {
	first, last := a.ticks[0], a.ticks[len(a.ticks)-1]
	return a.start + (v-first)/(last-first)*(a.end-a.start)
}

// axes covers the chart's points. The vertical axis always includes 0.
func (c Chart) axes() (x, y axis) {
	lowX, highX, allWhole := math.Inf(1), math.Inf(-1), true
	var lowY, highY float64
	for _, p := range c.Points {
		lowX, highX = min(lowX, p.X), max(highX, p.X)
		lowY, highY = min(lowY, p.Y), max(highY, p.Y)
		allWhole = allWhole && p.X == math.Trunc(p.X)
	}
	x = axis{ticks: ticks(lowX, highX, allWhole), start: left, end: width - right}
	y = axis{ticks: ticks(lowY, highY, false), start: height - bottom, end: top}
	return x, y
}

// series splits the points where the name of their series changes.
func (c Chart) series() [][]Point {
	var all [][]Point
	for i, p := range c.Points {
		if i == 0 || p.Series != c.Points[i-1].Series {
			all = append(all, nil)
		}
		all[len(all)-1] = append(all[len(all)-1], p)
	}
	return all
}

// A canvas is SVG being written.
type canvas struct{ strings.Builder }

func (svg *canvas) add(format string, args ...any) { fmt.Fprintf(&svg.Builder, format+"\n", args...) }

// drawChart puts the chart's top left corner at the origin.
func (svg *canvas) drawChart(c Chart) {
	svg.add(`<text x="8" y="18" font-size="14" font-weight="bold">%s</text>`, html.EscapeString(c.Title))
	if c.Points == nil {
		return
	}
	x, y := c.axes()
	svg.drawAxes(x, y, c.X, c.Y)
	legendX := left
	for i, points := range c.series() {
		colour := Colours[i%len(Colours)]
		var line []string
		for _, p := range points {
			line = append(line, fmt.Sprintf("%.1f,%.1f", x.pixel(p.X), y.pixel(p.Y)))
			svg.add(`<circle cx="%.1f" cy="%.1f" r="2.5" fill="%s"/>`, x.pixel(p.X), y.pixel(p.Y), colour)
		}
		stroke := fmt.Sprintf(`fill="none" stroke="%s" stroke-width="2" stroke-dasharray="%s"`, colour, dashes[i%len(dashes)])
		svg.add(`<polyline points="%s" %s/>`, strings.Join(line, " "), stroke)
		if name := points[0].Series; name != "" {
			svg.add(`<path d="M%g 38h22" %s/><text x="%g" y="42">%s</text>`,
				legendX, stroke, legendX+27, html.EscapeString(name))
			const letterWidth = 6.6
			legendX += 40 + letterWidth*float64(len([]rune(name)))
		}
	}
}

func (svg *canvas) drawAxes(x, y axis, xTitle, yTitle string) {
	for _, v := range y.ticks {
		svg.add(`<path d="M%g %.1fH%g" stroke="#ddd"/><text x="%g" y="%.1f" text-anchor="end">%s</text>`,
			x.start, y.pixel(v), x.end, x.start-5, y.pixel(v)+4, tickLabel(v))
	}
	for _, v := range x.ticks {
		svg.add(`<text x="%.1f" y="%g" text-anchor="middle">%s</text>`, x.pixel(v), y.start+16, tickLabel(v))
	}
	svg.add(`<text x="%g" y="%g" text-anchor="middle">%s</text>`, (x.start+x.end)/2, height-8, html.EscapeString(xTitle))
	svg.add(`<text transform="translate(13 %g) rotate(-90)" text-anchor="middle">%s</text>`,
		(y.start+y.end)/2, html.EscapeString(yTitle))
}

// SVG draws charts in a grid with the given number of columns.
func SVG(charts []Chart, columns int) string {
	var titles []string
	for _, c := range charts {
		titles = append(titles, c.Title+".")
	}
	rows := (len(charts) + columns - 1) / columns
	var svg canvas
	svg.add(`<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 %g %g" role="img" aria-label="%s" `+
		`font-family="sans-serif" font-size="12" fill="#222">`,
		float64(min(columns, len(charts)))*width, float64(rows)*height, html.EscapeString(strings.Join(titles, " ")))
	svg.add(`<rect width="100%%" height="100%%" fill="#fff"/>`)
	for i, c := range charts {
		svg.add(`<g transform="translate(%g %g)">`, float64(i%columns)*width, float64(i/columns)*height)
		svg.drawChart(c)
		svg.add(`</g>`)
	}
	svg.add(`</svg>`)
	return svg.String()
}
