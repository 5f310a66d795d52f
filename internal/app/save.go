package app

import (
	"context"
	"fmt"
	"strings"

	"krca/internal/record"
	"krca/internal/store"
	"krca/internal/text/quote"
)

// save writes in one transaction, and then says what that did to the user's work and to other runs.
func (a *App) save(ctx context.Context, write func(*store.Tx) error) error {
	var effects store.Effects
	err := a.store.Save(ctx, func(tx *store.Tx) error {
		err := write(tx)
		effects = tx.Effects()
		return err
	})
	if err != nil {
		return err
	}
	for _, table := range effects.Edited {
		a.reportEdits(table)
	}
	for _, lost := range effects.Lost {
		a.reporter.Warn(fmt.Sprintf("%s.%s no longer has %s, which it had for %s",
			lost.Table, lost.Column, quote.Cell(lost.Value), quote.Short(lost.Of, 100)))
	}
	for _, dataset := range effects.Datasets {
		if err := a.warnOfOutdatedRuns(ctx, dataset, effects.Runs); err != nil {
			return err
		}
	}
	for _, run := range effects.Runs {
		outdated, err := a.store.OutdatedPredictions(ctx, run)
		if err != nil {
			return err
		}
		if outdated != nil {
			a.reporter.Warn(fmt.Sprintf("these were predicted by the earlier run %s, and still have its clusters: %s",
				run, quote.Some(outdated, 8)))
		}
	}
	return a.warnOfBrokenViews(ctx, effects.Replaced)
}

// MakeWayFor lets the user's SQL add to a table what was only carried over from the one before; see store.MakeWayFor.
func (a *App) MakeWayFor(ctx context.Context, table, name string) error {
	outcome, err := a.store.MakeWayFor(ctx, table, name)
	switch {
	case err != nil || outcome == nil:
	case outcome.Aside == "":
		a.reporter.Note("This replaces the index " + name + ", which " + outcome.Table + " had kept.")
	default:
		a.reporter.Warn(fmt.Sprintf("%[1]s had kept %[2]s, and you add %[3]s again; so %[1]s starts afresh, "+
			"and the table as it was is %[4]s", outcome.Table, spellEdits(outcome.Left()), name, outcome.Aside))
	}
	return err
}

func (a *App) reportEdits(t store.EditedTable) {
	if t.Kept.Any() {
		a.reporter.Note(t.Table + " keeps " + spellEdits(t.Kept) + ".")
	}
	left := t.Left()
	switch {
	case left.AreUnknown:
		a.reporter.Warn(fmt.Sprintf("krca cannot tell whether you had edited %s, which an older release wrote, "+
			"so that table is now %s; drop it if you do not need it", t.Table, t.Aside))
	case t.Aside != "":
		a.reporter.Warn(fmt.Sprintf("the earlier %s had %s, so it is now the table %s; "+
			"drop that once you do not need it", t.Table, spellEdits(left), t.Aside))
	case left.Any():
		a.reporter.Warn(t.Table + " was dropped with " + spellEdits(left))
	}
}

func spellEdits(e store.Edits) string {
	var parts []string
	list := func(one, several string, names []string) {
		if len(names) == 1 {
			parts = append(parts, one+" "+names[0])
		} else if len(names) > 1 {
			parts = append(parts, several+" "+quote.Some(names, 8))
		}
	}
	list("your column", "your columns", e.Columns)
	list("your index", "your indexes", e.Indexes)
	if e.HasChangedRows {
		parts = append(parts, "your changes to its rows or columns")
	}
	if e.HasConstraints {
		parts = append(parts, "your constraints, defaults or comments")
	}
	return strings.Join(parts, " and ")
}

// warnOfOutdatedRuns names the runs, other than the current ones, whose rows a dataset no longer
// has, and the views over their labels.
func (a *App) warnOfOutdatedRuns(ctx context.Context, dataset string, current []string) error {
	outdated, err := a.store.OutdatedRuns(ctx, dataset, current)
	if err != nil || outdated == nil {
		return err
	}
	d, err := a.store.Dataset(ctx, dataset)
	if err != nil {
		return err
	}
	if d == nil {
		a.reporter.Warn(fmt.Sprintf("these runs were made from %s, and now have labels but no rows to join them to: %s; "+
			"load it again, or drop them too", dataset, quote.Some(outdated, 8)))
		return nil
	}
	a.reporter.Warn(fmt.Sprintf("%s now holds other rows, so the labels of these runs no longer join to it: %s; "+
		"cluster them again", dataset, quote.Some(outdated, 8)))

	var tables []string
	for _, run := range outdated {
		tables = append(tables, run+string(record.Labels), run+string(record.Memberships), run+string(record.Profile))
	}
	working, _, err := a.viewsOver(ctx, tables)
	if working != nil {
		a.reporter.Warn("until then these views are out of date too: " + quote.Some(working, 8))
	}
	return err
}

func (a *App) warnOfBrokenViews(ctx context.Context, replaced []string) error {
	_, broken, err := a.viewsOver(ctx, replaced)
	if broken != nil {
		a.reporter.Warn("these views read a table or a column that is gone, and fail until it is back: " +
			quote.Some(broken, 8))
	}
	return err
}

func (a *App) viewsOver(ctx context.Context, tables []string) (working, broken []string, err error) {
	views, err := a.store.ViewsOver(ctx, tables)
	for _, view := range views {
		if view.IsBroken {
			broken = append(broken, view.Name)
		} else {
			working = append(working, view.Name)
		}
	}
	return working, broken, err
}
