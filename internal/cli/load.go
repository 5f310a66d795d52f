package cli

import (
	"cmp"
	"fmt"
	"strings"

	"krca/internal/cli/render"
	"krca/internal/duck/database"
	"krca/internal/store"
	"krca/internal/text/quote"
	"krca/loaders"
)

var loadCommand = command{
	name: "load", arguments: "SOURCE", most: 1,
	summary: "Store a file's rankings as a dataset, without clustering them.",
	example: "krca load examples/city_survey.csv --dry-run\nkrca load ballots.xlsx --order 4-18 --name mayor",
	define: func(flags *flagGroups) func(*session, []string) error {
		set := flags.group("Flags")
		name := new(string)
		defineName(set, name, "the dataset's `NAME` (default: the source's)")
		dryRun := set.Bool("dry-run", false, "show what would be read, and write nothing")
		f := defineSource(flags)
		return func(s *session, args []string) error {
			mode := map[bool]store.Mode{false: store.Write, true: store.Peek}[*dryRun]
			if err := f.check(args); err != nil {
				return err
			}
			if err := s.open(mode); err != nil {
				return err
			}
			src, err := s.findSource(f, args)
			if err != nil {
				return err
			}
			return s.load(src, f, cmp.Or(*name, src.name), *dryRun)
		}
	},
}

func (s *session) load(src *source, f *sourceFlags, name string, dryRun bool) error {
	if err := s.store.CheckDataset(s.ctx, &store.Dataset{Name: name}); err != nil && !dryRun {
		return err
	}
	d, err := s.read(src, f, name)
	if err != nil {
		return err
	}
	if dryRun {
		return s.preview(d)
	}
	s.progress.stage("Writing " + name)
	if err := s.store.Save(s.ctx, func() error { return s.store.PutDataset(s.ctx, d) }); err != nil {
		return err
	}
	s.warnOfRejects(d)
	if err = s.warnOfStaleRuns(d, ""); err == nil && s.printer.Format != render.Table {
		err = s.show("FROM krca_datasets WHERE name = " + quote.Literal(name))
	}
	return cmp.Or(err, s.sayWritten(d.Tables()))
}

// preview prints the first rows as orders.
func (s *session) preview(d *store.Dataset) error {
	rows, err := database.Select[struct {
		ID      string
		Ranking []int32
		Weight  float64
	}](s.ctx, s.store.DB, "SELECT id::VARCHAR AS id, ranking, weight FROM ("+d.Rows+") LIMIT 5")
	if err != nil {
		return err
	}
	var values []string
	for _, row := range rows {
		order := loaders.Spell(row.Ranking, d.Items)
		if s.printer.Format == render.Table {
			order = quote.Short(order, 200)
		}
		values = append(values, fmt.Sprintf("(%s, %v::DOUBLE, %s)", quote.Literal(row.ID), row.Weight, quote.Literal(order)))
	}
	if err := s.show("FROM (VALUES " + strings.Join(values, ", ") + `) AS first(id, weight, "order")`); err != nil {
		return err
	}
	if d.Rejects != "" && s.printer.Format == render.Table {
		err = s.show(`SELECT "row" AS "refused row", reason FROM (` + d.Rejects + ") LIMIT 5")
	}
	return cmp.Or(err, s.say("This was a dry run: nothing was written."))
}
