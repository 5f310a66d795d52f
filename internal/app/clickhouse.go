package app

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"krca/internal/clickhouse"
	"krca/internal/duck/statement"
	"krca/internal/record"
	"krca/internal/record/settings"
	"krca/internal/scratch"
	"krca/internal/store"
	"krca/internal/text/human"
	"krca/internal/text/quote"
)

// Remote says how to cluster a table whose rows stay on a ClickHouse server.
type Remote struct {
	Client *clickhouse.Client
	// View is the name of a view to create there that labels every row, or "".
	View string
	// FetchLabels streams the labels into the local table of labels.
	FetchLabels bool
	// MaxFetch is the most distinct rankings that are solved locally, or nil for the default.
	MaxFetch *int64
}

func (a *App) clusterRemote(ctx context.Context, j *job, in Input, remote *Remote) (tables []string, err error) {
	withoutDatabase := in.Name[strings.LastIndex(in.Name, ".")+1:]
	j.name = cmp.Or(j.name, store.NameFor(withoutDatabase))
	if err := a.checkRun(ctx, j); err != nil {
		return nil, err
	}
	table, err := a.openRemote(ctx, in, remote, j.earlier)
	if err != nil {
		return nil, err
	}
	j.dataset = &store.Dataset{
		Source:   remote.Client.String() + " " + in.Name,
		Reading:  table.Reading,
		Items:    table.Items,
		SetAside: setAside(table.Counts),
	}
	j.dataset.Reading.WeightKind = in.WeightKind

	fitter := &remoteFitter{app: a, remote: remote, table: table}
	defer func() { fitter.folder.Remove() }()
	err = a.save(ctx, func(tx *store.Tx) (err error) {
		tables, err = a.fitAndPut(ctx, tx, j, fitter.fit)
		return err
	})
	if err != nil || remote.View == "" {
		return tables, err
	}
	if err := table.CreateView(ctx, remote.View, fitter.model); err != nil {
		return nil, fmt.Errorf("the run is saved, but its view is not, "+
			"and krca export --format sql writes the same SELECT: %w", err)
	}
	a.reporter.Note("Created the view " + remote.View + " at " + remote.Client.String() + ".")
	return tables, nil
}

// openRemote checks the table and the view's name, and says what it found.
func (a *App) openRemote(
	ctx context.Context, in Input, remote *Remote, earlier *record.Run,
) (*clickhouse.Table, error) {
	options, err := a.optionsOf(ctx, in)
	if err != nil {
		return nil, err
	}
	if in.WeightKind != "" && options.Weight == "" {
		return nil, errNoWeights
	}
	if earlier != nil {
		options.Expect = earlier.Items
	}
	options.Missing = missingOf(options, origin{}, earlier)
	if remote.Client.ExposesPassword() {
		a.reporter.Warn("the password crosses the network unencrypted; use an https address")
	}
	a.reporter.Stage("Checking the rows of " + in.Name)
	table, err := clickhouse.Open(ctx, remote.Client, in.Name, options)
	if err != nil {
		return nil, err
	}
	if remote.View != "" {
		if _, err := table.CheckView(ctx, remote.View); err != nil {
			return nil, err
		}
	}
	a.noteReading(in.Name+" at "+remote.Client.String(), table.Description, table.Items, table.Counts)
	for _, note := range table.Notes {
		a.reporter.Note(note)
	}
	if refused := table.Counts.Refused; refused > 0 {
		a.reporter.Warn(human.Count(refused, "row") + " of " + quote.Cell(in.Name) + " set aside as not valid")
	}
	if earlier != nil {
		if err := checkDirection(earlier, table.Reading, options); err != nil {
			return nil, fmt.Errorf("%s: %w", in.Name, err)
		}
	}
	return table, nil
}

// A remoteFitter fits a model on the server, and keeps what is needed after the fit.
type remoteFitter struct {
	app    *App
	remote *Remote
	table  *clickhouse.Table

	model *record.Model
	// folder has the file that the fetched labels are stored from, or is nil.
	folder *scratch.Folder
}

func (f *remoteFitter) fit(ctx context.Context, j *job) (*fitted, error) {
	given, err := j.fitSettings()
	if err != nil {
		return nil, err
	}
	options, err := given.Options()
	switch {
	case err != nil:
		return nil, err
	case j.earlier == nil:
	case j.earlier.IsMixture() && isMixture(given):
		options.InitWorths = j.earlier.Worths
	default:
		options.Init = j.earlier.Centroids
	}
	options.Threads, options.MemoryLimit = f.app.config.Threads, f.app.config.MemoryLimit
	options.Progress = statement.Progress(ctx)
	maxFetch := clickhouse.DefaultFetch(len(f.table.Items))
	if f.remote.MaxFetch != nil {
		maxFetch = *f.remote.MaxFetch
	}
	model, work, err := f.fitEither(ctx, options, maxFetch)
	if err != nil {
		return nil, err
	}
	f.app.reporter.Note(work.String() + ".")
	f.model = model

	result := &fitted{model: model}
	if f.remote.FetchLabels {
		result.fetched, err = f.fetchLabels(ctx)
	}
	return result, err
}

func (f *remoteFitter) fitEither(
	ctx context.Context, options settings.Options, maxFetch int64,
) (*record.Model, clickhouse.Work, error) {
	if options.Model == record.MixtureModel {
		return f.table.FitMixture(ctx, options.ForMixture(), maxFetch)
	}
	model, work, err := f.table.Fit(ctx, options.Options, maxFetch)
	if err != nil {
		return nil, work, err
	}
	return record.NewModel(model, options.Options), work, nil
}

func (f *remoteFitter) fetchLabels(ctx context.Context) (_ store.Labelling, err error) {
	f.app.reporter.Stage("Fetching the labels")
	if f.folder, err = scratch.New(os.TempDir()); err != nil {
		return store.Labelling{}, err
	}
	file, err := os.Create(filepath.Join(f.folder.Path, "labels.csv"))
	if err != nil {
		return store.Labelling{}, err
	}
	labels, memberships, err := f.table.FetchLabels(ctx, f.model, file)
	return store.Labelling{Labels: labels, Memberships: memberships}, errors.Join(err, file.Close())
}
