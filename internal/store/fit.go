package store

import (
	"context"
	"database/sql"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"time"

	"krca/algo"
	"krca/internal/duck"
	"krca/internal/duck/database"
	"krca/internal/record"
	"krca/internal/text/quote"
	"krca/internal/version"
)

// fitted is the temporary table that holds the model between a fit and PutRun.
const fitted = "temp.main.__krca_fitted"

// A Fit is the making of one run.
type Fit struct {
	Name string
	// Dataset is the rows. For rows that live elsewhere it has no Name, and Rows is "".
	Dataset *Dataset
	// Settings are the named arguments of krca_fit that the user gave.
	Settings map[string]string
	// Init is the centroids to start from, and InitRun the run that they are from.
	Init    [][]int32
	InitRun string
	// Labels is a query for the labels of rows that live elsewhere, or "".
	Labels  string
	Started time.Time
}

// Fit fits the model with the SQL function that analysts call, and returns its warnings.
func (s *Store) Fit(ctx context.Context, f *Fit) (warnings []string, err error) {
	call, args := "krca_fit(ranking, weight := weight", []string{}
	add := func(name, value string) { call, args = call+", "+name+" := ?", append(args, value) }
	for _, name := range slices.Sorted(maps.Keys(f.Settings)) {
		add(name, f.Settings[name])
	}
	if f.Init != nil {
		centroids, _ := json.Marshal(f.Init)
		add("init", string(centroids))
	}
	if limit := s.config.dataMemory(); limit > 0 {
		// The two share the limit. DuckDB only scans now, and can put the rest on disk.
		scan := min(max(limit/4, 64<<20), limit/2)
		add("memory_limit", sizeText(limit-scan))
		if err := s.limitMemory(ctx, scan); err != nil {
			return nil, err
		}
		defer func() { err = errors.Join(err, s.limitMemory(context.WithoutCancel(ctx), limit)) }()
	}
	if err := s.Stream(ctx, "CREATE OR REPLACE TEMP TABLE "+fitted+" AS SELECT "+call+") AS model FROM ("+f.Dataset.Rows+") ", func([]sql.NullString) error { return nil }, args...); err != nil {
		if failed, ok := errors.AsType[*database.FunctionError](err); ok {
			err = fmt.Errorf("%s: %w", f.Dataset.Source, failed.Cause)
		}
		return nil, err
	}
	found, err := database.Value[*[]string](ctx, s.DB, "SELECT model.warnings FROM "+fitted)
	if err != nil || found == nil {
		return nil, errors.Join(err, fmt.Errorf("%s: %w; check the weights", f.Dataset.Source, algo.ErrNoRows))
	}
	return *found, nil
}

func (s *Store) limitMemory(ctx context.Context, bytes int64) error {
	return s.Exec(ctx, "SET memory_limit = "+quote.Literal(sizeText(bytes)))
}

// Adopt takes the place of Fit for a model that was fitted elsewhere.
func (s *Store) Adopt(ctx context.Context, model *record.Model) error {
	text, err := json.Marshal(model)
	if err != nil {
		return err
	}
	return s.Exec(ctx, fmt.Sprintf("CREATE OR REPLACE TEMP TABLE %s AS SELECT ?::JSON::%s AS model", fitted, duck.TypeOf[record.Model]()), string(text))
}

// CheckRun says before long work whether PutRun could write a run of that name.
func (s *Store) CheckRun(ctx context.Context, name string, sweeps bool) error {
	for _, suffix := range []string{Labels, Centroids, Clusters, Sweep} {
		if err := s.checkFree(ctx, name+suffix, kindRun); err != nil && (suffix != Sweep || sweeps) {
			return err
		}
	}
	return nil
}

// Labelling is a query for the labels of rows under centroids that are given as SQL.
func (s *Store) Labelling(ctx context.Context, centroids, rows string) (string, error) {
	// A variable is a constant to the planner, so the rows keep their order.
	return `SELECT id, a.cluster, a.distance, weight::DOUBLE AS weight, a.second_cluster, a.margin
		FROM (SELECT id, weight, krca_assign({centroids: getvariable('krca_centroids')}, ranking) AS a FROM (` + rows + `))
		WHERE a.cluster IS NOT NULL`, s.Exec(ctx, "SET VARIABLE krca_centroids = ("+centroids+")")
}

// PutRun writes the fitted model as a run, in place of the earlier one of its name,
// and lists its tables. Call it within Save.
func (s *Store) PutRun(ctx context.Context, f *Fit) (tables []string, err error) {
	names := s.clusterNames(ctx, f.Name)
	if _, err := s.dropRun(ctx, f.Name, f.Dataset.Table()); err != nil {
		return nil, err
	}
	labels := f.Labels
	if f.Dataset.Rows != "" {
		if labels, err = s.Labelling(ctx, "SELECT model.centroids FROM "+fitted, f.Dataset.Rows); err != nil {
			return nil, err
		}
	}
	swept, err := database.Value[bool](ctx, s.DB, "SELECT model.sweep IS NOT NULL FROM "+fitted)
	put := func(suffix string, wanted bool, query string, args ...any) {
		if err == nil && wanted {
			tables, err = append(tables, f.Name+suffix), s.replace(ctx, f.Name+suffix, kindRun, query, args...)
		}
	}
	const model = "((SELECT model FROM " + fitted + "), items := ?)"
	put(Labels, labels != "", labels)
	put(Centroids, true, "FROM krca_centroids"+model+" ORDER BY cluster, rank", f.Dataset.Items)
	put(Clusters, true, "SELECT *, (?::JSON::MAP(VARCHAR, VARCHAR))[consensus] AS name FROM krca_clusters"+model+" ORDER BY cluster", names, f.Dataset.Items)
	put(Sweep, swept, "SELECT unnest(model.sweep, recursive := true) FROM "+fitted)
	if err != nil {
		return nil, err
	}
	return tables, s.record(ctx, f)
}

// clusterNames maps, as JSON, the orders of a run's named clusters to their names. A
// cluster that comes back with the same order keeps its name.
func (s *Store) clusterNames(ctx context.Context, run string) string {
	names := map[string]string{}
	if earlier, err := s.Run(ctx, run); err == nil { // a run that cannot be read has none to keep
		for _, c := range earlier.Clusters {
			if c.Name != nil {
				names[c.Consensus] = *c.Name
			}
		}
	}
	text, _ := json.Marshal(names)
	return string(text)
}

func (s *Store) record(ctx context.Context, f *Fit) error {
	given := maps.Clone(f.Settings)
	if f.InitRun != "" {
		given["init"] = f.InitRun
	}
	options, _ := json.Marshal(given)
	d := f.Dataset
	return s.Exec(ctx, `
		INSERT INTO krca_runs
		SELECT ?, ?, k, n, total_weight, m, objective, baseline_objective, improvement_pct, lower_bound, algorithm, seed, iterations,
		       ?, ?, ?, `+now+`, nullif(?, ''), ? + skipped, ?, ?, reason
		FROM (SELECT model.* FROM `+fitted+`)`,
		f.Name, d.Source, time.Since(f.Started).Seconds(), string(options), version.String(), d.Table(), d.Blank, d.Refused, d.Dropped)
}
