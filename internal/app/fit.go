package app

import (
	"context"
	"database/sql"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"krca/algo"
	"krca/internal/duck/database"
	"krca/internal/record"
	"krca/internal/record/settings"
	"krca/internal/store"
	"krca/internal/text/sqlfile"
	"krca/internal/version"
)

// A job is one run to make.
type job struct {
	name string
	// dataset is the rows. For rows that live elsewhere it has neither Name nor Rows.
	dataset *store.Dataset
	// storesDataset says that the dataset is to be written with the run.
	storesDataset bool
	// settings are those that the user gave.
	settings settings.Given
	// earlier is the run whose centroids to start from, or nil.
	earlier *record.Run
	started time.Time
	// warningPrefix tells the job's warnings from those of others in the same command.
	warningPrefix string
}

// fitSettings adds to the user's settings what is known of the dataset.
func (j *job) fitSettings() settings.Given {
	given := settings.Given{}
	maps.Copy(given, j.settings)
	if kind := j.dataset.Reading.WeightKind; kind != "" {
		given[settings.WeightKind.Name] = string(kind)
	}
	return given
}

// fitted is the result of a fitter.
type fitted struct {
	model *record.Model
	// labels is a query for NAME_labels, or "" if the labels stay elsewhere.
	labels string
	// digest is that of the rows, or nil if they are elsewhere.
	digest *string
}

// A fitter fits a job's model, here or on a server.
type fitter func(ctx context.Context, j *job) (*fitted, error)

// fitAndPut is how every run is made. It lists the tables that it wrote.
func (a *App) fitAndPut(ctx context.Context, tx *store.Tx, j *job, fit fitter) ([]string, error) {
	a.reporter.Stage("Clustering " + j.name)
	result, err := fit(ctx, j)
	if err != nil {
		return nil, err
	}
	if assumption := result.model.WeightAssumption(); assumption != "" {
		a.reporter.Note(assumption)
	}
	for _, warning := range result.model.Warnings {
		a.reporter.Warn(j.warningPrefix + warning)
	}
	run, err := newRun(j, result)
	if err != nil {
		return nil, err
	}

	a.reporter.Stage("Writing the tables")
	var ofDataset []string
	if j.storesDataset {
		if ofDataset, err = tx.PutDataset(ctx, j.dataset); err != nil {
			return nil, err
		}
	}
	ofRun, err := tx.PutRun(ctx, run, result.labels, j.started)
	return append(ofDataset, ofRun...), err
}

func newRun(j *job, result *fitted) (*record.Run, error) {
	flags := settings.Given{}
	maps.Copy(flags, j.settings)
	if j.earlier != nil {
		flags["init"] = j.earlier.Name
	}
	options, err := json.Marshal(flags)
	if err != nil {
		return nil, err
	}
	d := j.dataset
	run := &record.Run{
		Provenance: record.Provenance{
			Name:          j.name,
			Source:        d.Source,
			Options:       string(options),
			Version:       version.String(),
			DatasetDigest: result.digest,
			SetAside:      d.SetAside,
		},
		Reading: d.Reading,
		Model:   *result.model,
		Items:   d.Items,
	}
	if d.Name != "" {
		run.Dataset = new(d.Table())
	}
	run.Blank += run.Skipped // an edited dataset may have rows that rank nothing
	run.Reading.WeightKind = run.WeightKind
	return run, nil
}

// fitInDuckDB fits with the SQL function that analysts call.
func (a *App) fitInDuckDB(ctx context.Context, j *job) (*fitted, error) {
	arguments := j.fitSettings()
	if j.earlier != nil {
		centroids, err := json.Marshal(j.earlier.Centroids)
		if err != nil {
			return nil, err
		}
		arguments["init"] = string(centroids)
	}
	// DuckDB and the fit share the memory limit. DuckDB only scans now, and can put the
	// rest of what it holds on disk.
	shared := a.config.dataMemory()
	if shared > 0 {
		forScan := min(max(shared/4, 64<<20), shared/2)
		arguments["memory_limit"] = database.SizeText(shared - forScan)
		if err := a.store.DB.SetMemoryLimit(ctx, forScan); err != nil {
			return nil, err
		}
	}

	result, err := a.callFit(ctx, j.dataset.Rows, arguments)
	if failure, ok := errors.AsType[*database.FunctionError](err); ok {
		return nil, fmt.Errorf("%s: %w", j.dataset.Source, failure.Cause)
	}
	if err != nil {
		return nil, err
	}
	if result.model == nil {
		return nil, fmt.Errorf("%s: %w; check the weights", j.dataset.Source, algo.ErrNoRows)
	}
	rows := j.dataset.Rows
	if result.model.Skipped > 0 {
		rows = store.WithoutBlanks(rows)
	}
	result.labels = store.LabelsQuery(result.model, rows)
	if shared > 0 {
		err = a.store.DB.SetMemoryLimit(ctx, shared)
	}
	return result, err
}

// callFit runs krca_fit with the named arguments. The model is nil if no row has weight.
func (a *App) callFit(ctx context.Context, rows string, arguments settings.Given) (*fitted, error) {
	names := slices.Sorted(maps.Keys(arguments))
	var values []string
	for _, name := range names {
		values = append(values, arguments[name])
	}
	query := sqlfile.Fill(queries, "fit.sql", struct {
		Arguments    []string
		Digest, Rows string
	}{names, store.Digest, rows})

	result := &fitted{}
	err := a.store.DB.Stream(ctx, query, func(cells []sql.NullString) error {
		model, digest := cells[0], cells[1]
		if !model.Valid {
			return nil
		}
		result.digest = new(strings.Clone(digest.String))
		return json.Unmarshal([]byte(model.String), &result.model)
	}, values...)
	return result, err
}
