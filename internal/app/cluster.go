package app

import (
	"cmp"
	"context"
	"slices"
	"time"

	"krca/internal/record"
	"krca/internal/record/settings"
	"krca/internal/store"
)

// A ClusterRequest asks for one run.
type ClusterRequest struct {
	Input Input
	// Name is the run's, or "" for the input's.
	Name     string
	Settings settings.Given
	// InitRun names the run whose centroids to start from, or is "".
	InitRun string
	// Remote is set if the input is a table on a ClickHouse server.
	Remote *Remote
}

// Cluster fits a model to an input, and stores it as a run. It returns that run, and
// lists the tables that it wrote.
func (a *App) Cluster(ctx context.Context, request ClusterRequest) (run *record.Run, tables []string, err error) {
	j := &job{name: request.Name, settings: request.Settings, started: time.Now()}
	if request.InitRun != "" {
		if j.earlier, err = a.Run(ctx, request.InitRun); err != nil {
			return nil, nil, err
		}
	}
	if request.Remote != nil {
		tables, err = a.clusterRemote(ctx, j, request.Input, request.Remote)
	} else {
		tables, err = a.clusterLocal(ctx, j, request.Input)
	}
	if err != nil {
		return nil, nil, err
	}
	run, err = a.store.Run(ctx, j.name)
	return run, tables, err
}

func (a *App) clusterLocal(ctx context.Context, j *job, in Input) (tables []string, err error) {
	src, err := a.findSource(ctx, in)
	if err != nil {
		return nil, err
	}
	j.name = cmp.Or(j.name, src.defaultName)
	if err := a.checkRun(ctx, j); err != nil {
		return nil, err
	}
	j.storesDataset = !src.isUsableAsStored() || (j.earlier != nil && !slices.Equal(j.earlier.Items, src.stored.Items))
	if !j.storesDataset {
		isUsable, err := a.checkStored(ctx, src)
		if err != nil {
			return nil, err
		}
		j.storesDataset = !isUsable
	}
	cluster := func(tx *store.Tx, d *store.Dataset) (err error) {
		j.dataset = d
		if err := a.noteReplacement(ctx, j); err != nil {
			return err
		}
		tables, err = a.fitAndPut(ctx, tx, j, a.fitInDuckDB)
		return err
	}
	if j.storesDataset {
		err = a.readToCluster(ctx, src, j, cluster)
	} else {
		err = a.saveWithStored(ctx, src, cluster)
	}
	if err != nil {
		return nil, err
	}
	a.warnOfRejects(j.dataset)
	return tables, nil
}

// readToCluster reads a source as the job's dataset, and saves. What is in the database already
// is kept as a snapshot, so that reports have the very rows that were clustered.
func (a *App) readToCluster(ctx context.Context, src *source, j *job, write datasetWriter) error {
	if err := a.store.CheckDataset(ctx, &store.Dataset{Name: j.name, Snapshot: src.isInDatabase()}); err != nil {
		return err
	}
	return a.readAndSave(ctx, src, j.name, j.earlier, func(tx *store.Tx, d *store.Dataset) error {
		d.Snapshot = src.isInDatabase()
		return write(tx, d)
	})
}

func (a *App) saveWithStored(ctx context.Context, src *source, write datasetWriter) error {
	d, err := a.storedToCluster(ctx, src)
	if err != nil {
		return err
	}
	return a.save(ctx, func(tx *store.Tx) error { return write(tx, d) })
}

// storedToCluster is the source's own dataset, with what this command says of it.
func (a *App) storedToCluster(ctx context.Context, src *source) (*store.Dataset, error) {
	kind, err := a.weightKindOf(ctx, src, src.stored.Rows, src.stored.Reading.WeightKind)
	if err != nil {
		return nil, err
	}
	d := *src.stored
	d.Source, d.Reading.WeightKind = src.Label, kind
	return &d, nil
}

// checkRun refuses, before any long work, a name whose tables are taken.
func (a *App) checkRun(ctx context.Context, j *job) error {
	options, err := j.settings.Options()
	if err != nil {
		return err
	}
	var others []record.Suffix
	if options.MaxK > options.K || (options.K == 0 && j.earlier == nil) {
		others = append(others, record.Sweep)
	}
	if options.Model == record.MixtureModel {
		others = append(others, record.Memberships)
	}
	return a.store.CheckRun(ctx, j.name, others...)
}

func (a *App) noteReplacement(ctx context.Context, j *job) error {
	exists, err := a.store.HasRun(ctx, j.name)
	if err != nil || !exists {
		return err
	}
	replaced := "the run " + j.name
	if j.storesDataset {
		replaced += " and its dataset"
	}
	a.reporter.Note("This replaces " + replaced + "; another --name would keep it.")
	return nil
}
