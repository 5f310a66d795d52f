package cli

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"krca/algo"
	"krca/internal/cli/render"
	"krca/internal/record"
	"krca/internal/store"
	"krca/internal/text/human"
	"krca/internal/text/quote"
)

var showCommand = command{
	name: "show", arguments: "RUN", least: 1, most: 1,
	summary: "Print a stored run.",
	example: "krca show city_survey",
	define: func(*flagGroups) func(*session, []string) error {
		return func(s *session, args []string) error {
			run, err := s.openRun(store.Read, args[0])
			if err != nil {
				return err
			}
			return cmp.Or(s.printRun(run),
				s.say(fmt.Sprintf("Made from %s on %s UTC by the %s algorithm, seed %d, in %.2f s.", quote.Short(run.Source, 80), run.CreatedAt[:16], run.Algorithm, run.Seed, run.Seconds)),
				s.say("Tables: "+quote.Some(run.Tables, 10)+"."))
		}
	},
}

// openRun opens a database that must exist, and reads a run.
func (s *session) openRun(mode store.Mode, name string) (*store.Run, error) {
	if err := s.open(mode); err != nil {
		return nil, err
	}
	run, err := s.store.Run(s.ctx, name)
	if d, _ := s.store.Dataset(s.ctx, name); errors.Is(err, store.ErrNoRun) && d != nil {
		err = fmt.Errorf("%s is a dataset that is not clustered yet; run krca cluster %s", quote.Name(name), quote.Shell(name))
	}
	return run, err
}

func (s *session) printRun(run *store.Run) error {
	s.progress.stage("")
	var err error
	switch s.printer.Format {
	case render.JSON:
		err = render.Object(&s.printer, run)
	case render.CSV:
		err = s.show("FROM " + run.Table(store.Clusters) + " ORDER BY cluster")
	case render.Table:
		err = s.printSweep(run)
	}
	if run.Reason != nil && err == nil {
		err = s.say(run.Why())
	}
	if s.printer.Format == render.Table && err == nil {
		err = cmp.Or(printGrid(s, run.Clusters, clusterColumns(run)), s.printIntervals(run))
	}
	objective := "Objective " + human.Number(run.Objective)
	if proof := run.Proof(); proof != "" {
		objective += " (" + proof + ")"
	}
	return cmp.Or(err, s.say(objective+", "+run.Gain()+"."))
}

// A gridColumn is printed if any row has something in it.
type gridColumn[T any] struct {
	name    string
	numeric bool
	cell    func(T) string
}

func printGrid[T any](s *session, rows []T, columns []gridColumn[T]) error {
	var header []render.Column
	cells := make([][]string, len(rows))
	for _, c := range columns {
		if slices.ContainsFunc(rows, func(row T) bool { return c.cell(row) != "" }) {
			header = append(header, render.Column{Name: c.name, Numeric: c.numeric})
			for i, row := range rows {
				cells[i] = append(cells[i], c.cell(row))
			}
		}
	}
	return render.Grid(s.stdout, header, cells)
}

// ifAny spells a value that may be NULL.
func ifAny[T any](value *T, spell func(T) string) string {
	if value == nil {
		return ""
	}
	return spell(*value)
}

func twoDecimals(v float64) string { return strconv.FormatFloat(v, 'f', 2, 64) }

func clusterColumns(run *store.Run) []gridColumn[store.Cluster] {
	weighted := slices.ContainsFunc(run.Clusters, func(c store.Cluster) bool { return c.Weight != float64(c.Size) })
	continued := slices.ContainsFunc(run.Clusters, func(c store.Cluster) bool { return c.Continues != nil })
	return []gridColumn[store.Cluster]{
		{"cluster", true, func(c store.Cluster) string { return strconv.Itoa(c.Cluster) }},
		{"name", false, func(c store.Cluster) string { return ifAny(c.Name, strings.Clone) }},
		{"size", true, func(c store.Cluster) string { return human.Int(c.Size) }},
		{"weight", true, func(c store.Cluster) string { return map[bool]string{true: human.Number(c.Weight)}[weighted] }},
		{"share", true, func(c store.Cluster) string { return human.Percent(c.Share) }},
		{"stability", true, func(c store.Cluster) string { return ifAny(c.Stability, twoDecimals) }},
		{"continues", true, func(c store.Cluster) string {
			return cmp.Or(ifAny(c.Continues, strconv.Itoa), map[bool]string{true: "new"}[continued])
		}},
		{"consensus", false, func(c store.Cluster) string { return consensus(c.Centroid, run.Items) }},
	}
}

// consensus spells the start of an order; NAME_clusters has all of it.
func consensus(centroid []int32, items []string) (text string) {
	for place, j := range algo.Order(centroid) {
		if len(text) > 200 && place < len(items)-1 {
			return fmt.Sprintf("%s > … (%s more)", text, human.Int(len(items)-place))
		}
		text += map[bool]string{true: " > "}[place > 0] + items[j]
	}
	return text
}

func (s *session) printSweep(run *store.Run) error {
	if run.Sweep == nil {
		return nil
	}
	type line = record.SweepLine
	return printGrid(s, run.Sweep, []gridColumn[line]{
		{"k", true, func(l line) string { return human.Int(l.K) }},
		{"objective", true, func(l line) string { return human.Number(l.Objective) }},
		{"explained", true, func(l line) string { return human.Percent(l.Explained) }},
		{"silhouette", true, func(l line) string { return ifAny(l.Silhouette, twoDecimals) }},
		{"if shuffled", true, func(l line) string { return ifAny(l.NullSilhouette, twoDecimals) }},
		{"smallest cluster", true, func(l line) string { return human.Int(l.SmallestSize) + " (" + human.Percent(l.SmallestShare) + ")" }},
		{"", false, func(l line) string { return map[bool]string{true: "kept"}[l.Recommended] }},
	})
}

// printIntervals shows each item's rank in each centroid, with its bootstrap interval.
func (s *session) printIntervals(run *store.Run) error {
	if run.Clusters[0].RankLow == nil {
		return nil
	}
	if run.M > 40 || run.K > 10 {
		return s.say("The 95% interval of each rank is in " + run.Name + store.Centroids + ".")
	}
	columns := []gridColumn[int32]{{"rank (95% interval)", false, func(j int32) string { return run.Items[j] }}}
	for _, c := range run.Clusters {
		columns = append(columns, gridColumn[int32]{"cluster " + strconv.Itoa(c.Cluster), false, func(j int32) string {
			return fmt.Sprintf("%d (%d-%d)", c.Centroid[j], c.RankLow[j], c.RankHigh[j])
		}})
	}
	return printGrid(s, algo.Order(run.Clusters[0].Centroid), columns)
}
