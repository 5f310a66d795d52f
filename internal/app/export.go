package app

import (
	"context"
	"fmt"
	"os"

	"krca/internal/output/atomicfile"
	"krca/internal/output/export"
	"krca/internal/output/report"
	"krca/internal/output/sqlgen"
	"krca/internal/record"
)

// Export writes a run's tables as files, and lists their paths. With withSource the labels
// get the other columns of the run's dataset.
func (a *App) Export(ctx context.Context, run *record.Run, withSource bool, options export.Options) ([]string, error) {
	source := export.Source{Run: run, RunRow: a.store.RunRowQuery(run)}
	if withSource {
		rows, err := a.store.LabelledRows(ctx, run)
		if err != nil {
			return nil, fmt.Errorf("--with-source: %w", err)
		}
		source.LabelledRows = rows
	}
	var err error
	if options.Inputs, err = a.inputsOf(ctx, run); err != nil {
		return nil, err
	}
	if source.Profile, err = a.profileToExport(ctx, run, source.LabelledRows); err != nil {
		return nil, err
	}
	a.reporter.Stage("Exporting " + run.Name)
	paths, warnings, err := export.Tables(ctx, a.store.DB, source, options)
	if err != nil {
		return nil, err
	}
	a.warnAll(warnings)
	return paths, nil
}

// A SQLRequest asks for a run as plain SQL.
type SQLRequest struct {
	Dialect sqlgen.Dialect
	// Table has the rows to label, and Array is their column of ranks, or "" for a column per item.
	Table, Array string
	// Out is a file to write, or "".
	Out   string
	Force bool
}

// ExportSQL returns a run as plain SQL that labels the rows of a table elsewhere, and
// writes it to the request's file, if there is one.
func (a *App) ExportSQL(ctx context.Context, run *record.Run, request SQLRequest) (string, error) {
	if run.Reading.HasTasks() {
		a.reporter.Warn("this SQL scores one ranking in each row, and no tasks; for those, use krca predict or krca_predict")
	}
	rows := sqlgen.Rows{Table: request.Table, Items: run.Items, Array: request.Array}
	text, err := sqlgen.Select(request.Dialect, &run.Model, rows)
	if err != nil {
		return "", err
	}
	if run.Reading.Direction == record.HighFirst {
		a.reporter.Warn("the run was read with the highest number as the favourite, but this SQL takes 1 as the " +
			"favourite; give it a view whose ranks run that way")
	}
	text += "\n"
	if request.Out == "" {
		return text, nil
	}
	inputs, err := a.inputsOf(ctx, run)
	if err != nil {
		return "", err
	}
	return text, atomicfile.WriteText(request.Out, atomicfile.Guard{Force: request.Force, Inputs: inputs}, text)
}

// Report writes a run as a web page, with a chart of the segments by each of the columns.
func (a *App) Report(ctx context.Context, run *record.Run, columns []string, path string, force bool) error {
	a.reporter.Stage("Writing the report")
	inputs, err := a.inputsOf(ctx, run)
	if err != nil {
		return err
	}
	return atomicfile.Write(path, atomicfile.Guard{Force: force, Inputs: inputs}, func(temporary string) error {
		rows, err := a.store.LabelledRows(ctx, run)
		if err != nil {
			if len(columns) > 0 || ctx.Err() != nil {
				return err
			}
			lacking := "heat maps"
			if run.IsMixture() {
				lacking = "table of how sure the labels are"
			}
			a.reporter.Warn("the report has no " + lacking + ": " + err.Error())
		}
		page, err := report.Page(ctx, a.store.DB, run, rows, columns)
		if err != nil {
			return err
		}
		return os.WriteFile(temporary, page, 0o666)
	})
}
