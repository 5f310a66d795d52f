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

// fitSettings adds to the user's settings what is known of the dataset, and the model that
// follows from both. The next wave of a mixture is a mixture too, unless the user says otherwise.
func (j *job) fitSettings() (settings.Given, error) {
	given, reading := settings.Given{}, j.dataset.Reading
	if j.earlier != nil && j.earlier.IsMixture() {
		given[settings.Model.Name] = string(record.MixtureModel)
	}
	maps.Copy(given, j.settings)
	options, err := given.Options()
	if err != nil {
		return nil, UsageError{err}
	}
	kind, err := options.KindFor(reading.NeedsMixture())
	if err != nil {
		return nil, UsageError{err}
	}
	given[settings.Model.Name] = string(kind)
	if reading.WeightKind != "" {
		given[settings.WeightKind.Name] = string(reading.WeightKind)
	}
	if reading.Missing != "" {
		given[settings.Missing.Name] = string(reading.Missing)
	}
	return given, nil
}

func isMixture(given settings.Given) bool {
	return given[settings.Model.Name] == string(record.MixtureModel)
}

// fitted is the result of a fitter.
type fitted struct {
	model *record.Model
	// fetched is the labels of rows that are elsewhere. It is empty if they stay there.
	fetched store.Labelling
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
	if special := j.dataset.Reading.NeedsMixture(); special != "" && j.settings[settings.Model.Name] == "" {
		a.reporter.Note("Only the mixture takes " + special + ", so that is the model.")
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
	labelling := result.fetched
	if j.dataset.Rows != "" {
		labelling = store.Label(result.model, j.dataset, result.model.Skipped > 0)
	}
	ofRun, err := tx.PutRun(ctx, run, labelling, j.started)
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

// fitArguments are the named ones of krca_fit, as text. Lists are JSON.
func (j *job) fitArguments() (settings.Given, error) {
	arguments, err := j.fitSettings()
	if err != nil {
		return nil, err
	}
	var start, items []byte
	switch {
	case j.earlier == nil:
	case j.earlier.IsMixture() && isMixture(arguments):
		start, err = json.Marshal(j.earlier.Worths)
	default:
		start, err = json.Marshal(j.earlier.Centroids)
	}
	if start != nil {
		arguments["init"] = string(start)
	}
	if err == nil && isMixture(arguments) {
		items, err = json.Marshal(j.dataset.Items)
		arguments["items"] = string(items)
	}
	return arguments, err
}

// fitInDuckDB fits with the SQL function that analysts call.
func (a *App) fitInDuckDB(ctx context.Context, j *job) (*fitted, error) {
	arguments, err := j.fitArguments()
	if err != nil {
		return nil, err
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

	result, err := a.callFit(ctx, j.dataset, arguments)
	if failure, ok := errors.AsType[*database.FunctionError](err); ok {
		return nil, fmt.Errorf("%s: %w", j.dataset.Source, failure.Cause)
	}
	if err != nil {
		return nil, err
	}
	if result.model == nil {
		return nil, fmt.Errorf("%s: %w; check the weights", j.dataset.Source, algo.ErrNoRows)
	}
	if shared > 0 {
		err = a.store.DB.SetMemoryLimit(ctx, shared)
	}
	return result, err
}

// callFit runs krca_fit with the named arguments. The model is nil if no row has weight.
func (a *App) callFit(ctx context.Context, d *store.Dataset, arguments settings.Given) (*fitted, error) {
	names := slices.Sorted(maps.Keys(arguments))
	var values []string
	for _, name := range names {
		values = append(values, arguments[name])
	}
	query := sqlfile.Fill(queries, "fit.sql", struct {
		Arguments    []string
		Digest, Rows string
	}{names, d.Digest(), d.Answers()})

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
