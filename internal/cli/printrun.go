package cli

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"krca/internal/cli/render"
	"krca/internal/rankings"
	"krca/internal/record"
	"krca/internal/text/human"
	"krca/internal/text/quote"
)

// printRun prints a run for cluster and show.
func (s *session) printRun(run *record.Run) (err error) {
	s.progress.hide()
	switch s.printer.Format {
	case render.Table:
		return s.printRunAsTables(run)
	case render.JSON:
		err = render.Object(&s.printer, run.Document())
	case render.CSV:
		err = s.printQuery("FROM " + quote.Name(run.Table(record.Clusters)) + " ORDER BY cluster")
	}
	if err != nil {
		return err
	}
	return s.say(run.Why(), objectiveLine(run))
}

func (s *session) printRunAsTables(run *record.Run) error {
	if run.Sweep != nil {
		if err := printGrid(s, run.Sweep, sweepColumns); err != nil {
			return err
		}
	}
	if err := s.say(run.Why()); err != nil {
		return err
	}
	if err := printGrid(s, run.Clusters(), clusterColumns(run)); err != nil {
		return err
	}
	if run.Stability != nil {
		if err := s.printIntervals(run); err != nil {
			return err
		}
	}
	return s.say(objectiveLine(run))
}

func objectiveLine(run *record.Run) string {
	objective := human.Number(run.Objective)
	if proof := run.Proof(); proof != "" {
		objective += " (" + proof + ")"
	}
	return "Objective " + objective + ", " + run.Gain() + "."
}

// A gridColumn is printed if any row has something in it.
type gridColumn[Row any] struct {
	render.Column
	cell func(Row) string
}

func numberColumn[Row any](name string, cell func(Row) string) gridColumn[Row] {
	return gridColumn[Row]{Column: render.Column{Name: name, Numeric: true}, cell: cell}
}

func textColumn[Row any](name string, cell func(Row) string) gridColumn[Row] {
	return gridColumn[Row]{Column: render.Column{Name: name}, cell: cell}
}

func printGrid[Row any](s *session, rows []Row, columns []gridColumn[Row]) error {
	var header []render.Column
	cells := make([][]string, len(rows))
	for _, c := range columns {
		if !slices.ContainsFunc(rows, func(row Row) bool { return c.cell(row) != "" }) {
			continue
		}
		header = append(header, c.Column)
		for i, row := range rows {
			cells[i] = append(cells[i], c.cell(row))
		}
	}
	return render.Grid(s.stdout, header, cells)
}

// twoDecimals is "" for NULL.
func twoDecimals(v *float64) string {
	if v == nil {
		return ""
	}
	return strconv.FormatFloat(*v, 'f', 2, 64)
}

var sweepColumns = []gridColumn[record.SweepLine]{
	numberColumn("k", func(l record.SweepLine) string { return human.Int(l.K) }),
	numberColumn("objective", func(l record.SweepLine) string { return human.Number(l.Objective) }),
	numberColumn("explained", func(l record.SweepLine) string { return human.Percent(l.Explained) }),
	numberColumn("silhouette", func(l record.SweepLine) string { return twoDecimals(l.Silhouette) }),
	numberColumn("if shuffled", func(l record.SweepLine) string { return twoDecimals(l.NullSilhouette) }),
	numberColumn("smallest cluster", func(l record.SweepLine) string {
		return human.Int(l.SmallestSize) + " (" + human.Percent(l.SmallestShare) + ")"
	}),
	textColumn("", func(l record.SweepLine) string {
		if l.Recommended {
			return "kept"
		}
		return ""
	}),
}

func clusterColumns(run *record.Run) []gridColumn[record.Cluster] {
	unweighted := slices.EqualFunc(run.Weights, run.Sizes, func(weight float64, size int64) bool {
		return weight == float64(size)
	})
	return []gridColumn[record.Cluster]{
		numberColumn("cluster", func(c record.Cluster) string { return strconv.Itoa(c.Number) }),
		textColumn("name", func(c record.Cluster) string {
			if c.Name == nil {
				return ""
			}
			return *c.Name
		}),
		numberColumn("size", func(c record.Cluster) string { return human.Int(c.Size) }),
		numberColumn("weight", func(c record.Cluster) string {
			if unweighted {
				return ""
			}
			return human.Number(c.Weight)
		}),
		numberColumn("share", func(c record.Cluster) string { return human.Percent(c.Share) }),
		numberColumn("stability", func(c record.Cluster) string { return twoDecimals(c.Stability) }),
		numberColumn("continues", func(c record.Cluster) string {
			switch {
			case run.Continues == nil:
				return ""
			case c.Continues == nil:
				return "new"
			}
			return fmt.Sprint(*c.Continues)
		}),
		textColumn("consensus", func(c record.Cluster) string { return startOfOrder(c.Centroid, run.Items) }),
	}
}

// startOfOrder spells some 200 bytes of an order; NAME_clusters has all of it.
func startOfOrder(centroid []int32, items []string) string {
	var text strings.Builder
	for place, j := range rankings.Order(centroid) {
		if text.Len() > 200 && place < len(items)-1 {
			return fmt.Sprintf("%s > … (%s more)", &text, human.Int(len(items)-place))
		}
		if place > 0 {
			text.WriteString(" > ")
		}
		text.WriteString(items[j])
	}
	return text.String()
}

// printIntervals shows each item's rank in each centroid, with its bootstrap interval.
func (s *session) printIntervals(run *record.Run) error {
	if run.M > 40 || run.K > 10 {
		return s.say("The 95% interval of each rank is in " + run.Table(record.Centroids) + ".")
	}
	columns := []gridColumn[int32]{textColumn("rank (95% interval)", func(j int32) string { return run.Items[j] })}
	for _, c := range run.Clusters() {
		columns = append(columns, textColumn(fmt.Sprint("cluster ", c.Number), func(j int32) string {
			return fmt.Sprintf("%d (%d-%d)", c.Centroid[j], c.RankLow[j], c.RankHigh[j])
		}))
	}
	return printGrid(s, rankings.Order(run.Centroids[0]), columns)
}
