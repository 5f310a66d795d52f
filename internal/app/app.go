// Package app holds each of krca's workflows once: what is read, fitted, checked and saved,
// and in what order. It takes requests that the command line has parsed, returns what is
// to be printed, and tells a [Reporter] how the work goes.
package app

import (
	"context"
	"embed"
	"errors"
	"fmt"
	"os"

	"krca/internal/duck/database"
	"krca/internal/record"
	"krca/internal/scratch"
	"krca/internal/store"
	"krca/internal/text/quote"
	"krca/internal/text/sqlfile"
)

//go:embed sql
var embedded embed.FS

var queries = sqlfile.In(embedded)

// A Reporter is told what a workflow has to say besides its result.
type Reporter interface {
	// Stage names the work that starts now, and Step says how far it has come.
	Stage(name string)
	Step(detail string)
	// Note takes a sentence, and Warn what the user must not miss.
	Note(sentence string)
	Warn(warning string)
}

// Config says which database to use, and how much of the machine; 0 is no limit.
type Config struct {
	Path        string
	Threads     int
	MemoryLimit int64
}

// dataMemory is the part of the memory limit that DuckDB and a fit share. The rest is for
// the program, and for what DuckDB's allocator uses without counting it.
func (c Config) dataMemory() int64 {
	if c.MemoryLimit == 0 {
		return 0
	}
	return (c.MemoryLimit - 100e6) / 4 * 3
}

// An App is an open database, and the workflows on it.
type App struct {
	store    *store.Store
	config   Config
	reporter Reporter
}

// Open opens the database.
func Open(ctx context.Context, config Config, mode store.Mode, reporter Reporter) (*App, error) {
	scratch.Sweep(os.TempDir())
	storeConfig := store.Config{Path: config.Path, Threads: config.Threads, MemoryLimit: config.dataMemory()}
	s, err := store.Open(ctx, storeConfig, mode)
	if err != nil {
		return nil, err
	}
	return &App{store: s, config: config, reporter: reporter}, nil
}

// Close closes the database.
func (a *App) Close() error {
	err := a.store.Close()
	if errors.Is(err, store.ErrOnlyInLog) {
		a.reporter.Warn(err.Error())
		return nil
	}
	return err
}

// DB runs the queries that workflows return, and the user's own SQL.
func (a *App) DB() *database.DB { return a.store.DB }

// A UsageError is a wrong request, as opposed to a failure.
type UsageError struct{ Err error }

func (e UsageError) Error() string { return e.Err.Error() }
func (e UsageError) Unwrap() error { return e.Err }

func (a *App) warnAll(warnings []string) {
	for _, warning := range warnings {
		a.reporter.Warn(warning)
	}
}

// Run reads a stored run.
func (a *App) Run(ctx context.Context, name string) (*record.Run, error) {
	run, err := a.store.Run(ctx, name)
	if errors.Is(err, store.ErrNoRun) {
		if d, _ := a.store.Dataset(ctx, name); d != nil {
			return nil, fmt.Errorf("%s is a dataset that is not clustered yet; run krca cluster %s",
				quote.Name(name), quote.Shell(name))
		}
	}
	return run, err
}

// Listing is a query for the datasets, the runs and the other results.
func (a *App) Listing() string { return a.store.Listing() }

// NameCluster names a cluster of a run; "" takes its name away.
func (a *App) NameCluster(ctx context.Context, run *record.Run, cluster int, name string) error {
	return a.save(ctx, func(tx *store.Tx) error { return tx.NameCluster(ctx, run, cluster, name) })
}

// Drop removes the run, the dataset and the results of a name, and lists their tables.
func (a *App) Drop(ctx context.Context, name string) (dropped []string, err error) {
	run, _ := a.store.Run(ctx, name) // one that cannot be read can still be dropped
	err = a.save(ctx, func(tx *store.Tx) (err error) {
		dropped, err = tx.Drop(ctx, name)
		return err
	})
	if err == nil && run != nil && run.Dataset == nil {
		a.reporter.Note("Any view that --labels-to made on the server is still there, with this run's clusters.")
	}
	return dropped, err
}
