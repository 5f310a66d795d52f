package app

import (
	"context"
	"fmt"
	"maps"
	"strconv"
	"strings"
	"time"

	"krca/internal/duck/database"
	"krca/internal/output/atomicfile"
	"krca/internal/output/export"
	"krca/internal/record"
	"krca/internal/record/settings"
	"krca/internal/store"
	"krca/internal/text/human"
	"krca/internal/text/sqlfile"
	"krca/loaders"
)

// A MovieLensRequest asks for the paper's benchmarks.
type MovieLensRequest struct {
	// Path is the folder or zip file, and Genres a list or top:N.
	Path, Genres string
	// Lambdas rise.
	Lambdas []int
	// Settings is empty if nothing is to be clustered. A range of k makes a run for each.
	Settings settings.Given
	// Out is a folder for a CSV file of each benchmark, or "".
	Out   string
	Force bool
}

// Benchmarks is the result of MovieLens.
type Benchmarks struct {
	Datasets int
	// Summary is a query for a line about each.
	Summary string
}

// A benchmark is the dataset of one λ.
type benchmark struct {
	store.Dataset
	lambda int
	users  int64
	runs   []string // once they are made
}

// MovieLens stores a dataset for each λ, and perhaps clusters them. The tables are saved
// in one transaction, and the files only if that succeeds.
func (a *App) MovieLens(ctx context.Context, request MovieLensRequest) (*Benchmarks, error) {
	ml, err := a.openMovieLens(ctx, request.Path, request.Genres)
	if err != nil {
		return nil, err
	}
	defer ml.Close()
	all, err := a.countUsers(ctx, ml, request)
	if err != nil {
		return nil, err
	}
	var kept []*benchmark
	for _, b := range all {
		if b.users > 0 {
			kept = append(kept, b)
		} else {
			a.reporter.Warn(fmt.Sprintf("λ = %d keeps no user, so there is no %s", b.lambda, b.Name))
		}
	}
	if kept == nil {
		return nil, fmt.Errorf("no user has %s in every genre; lower --lambda, or choose other --genres",
			human.Count(request.Lambdas[0], "rating"))
	}

	save := func() error {
		return a.save(ctx, func(tx *store.Tx) error { return a.putBenchmarks(ctx, tx, ml, all, request.Settings) })
	}
	if request.Out == "" {
		err = save()
	} else {
		err = a.writeBenchmarkFiles(ctx, kept, request, save)
	}
	if err != nil {
		return nil, err
	}
	summary, err := summarise(all, len(request.Settings) > 0)
	return &Benchmarks{Datasets: len(kept), Summary: summary}, err
}

func (a *App) openMovieLens(ctx context.Context, path, genres string) (*loaders.MovieLens, error) {
	a.reporter.Stage("Reading " + path)
	ml, err := loaders.OpenMovieLens(ctx, a.store.DB, path, genres)
	if err != nil {
		return nil, err
	}
	means := make([]string, len(ml.Genres))
	for j, genre := range ml.Genres {
		means[j] = fmt.Sprintf("%s %.6f", genre, ml.Means[j])
	}
	a.reporter.Note(fmt.Sprintf("Read %s ratings, and kept the %s of movies whose only genre is one of these. "+
		"Mean ratings: %s.", human.Int(ml.Ratings), human.Int(ml.Kept), strings.Join(means, ", ")))
	return ml, nil
}

// countUsers returns the benchmark of each λ.
func (a *App) countUsers(ctx context.Context, ml *loaders.MovieLens, request MovieLensRequest) ([]*benchmark, error) {
	var all []*benchmark
	for _, lambda := range request.Lambdas {
		d := store.Dataset{
			Name:        fmt.Sprint("movielens_l", lambda),
			Source:      request.Path,
			Reading:     record.PlainRanks(),
			Description: fmt.Sprint("the λ-filter, λ = ", lambda),
			Items:       ml.Genres,
			Rows:        ml.Rows(lambda),
			Files:       filesOfMovieLens(request.Path),
		}
		users, err := database.Value[int64](ctx, a.store.DB, "SELECT count(*) FROM ("+d.Rows+")")
		if err != nil {
			return nil, err
		}
		all = append(all, &benchmark{Dataset: d, lambda: lambda, users: users})
	}
	return all, nil
}

// writeBenchmarkFiles writes the files, calls save, and then puts them in place.
func (a *App) writeBenchmarkFiles(
	ctx context.Context, benchmarks []*benchmark, request MovieLensRequest, save func() error,
) error {
	set := atomicfile.Set{Dir: request.Out, Guard: atomicfile.Guard{Force: request.Force}}
	for _, b := range benchmarks {
		set.Names = append(set.Names, b.Name+".csv")
	}
	return set.Write(func(temporaries []string) error {
		for i, b := range benchmarks {
			if err := export.Rankings(ctx, a.store.DB, b.Rows, b.Items, temporaries[i]); err != nil {
				return err
			}
		}
		return save()
	})
}

func (a *App) putBenchmarks(
	ctx context.Context, tx *store.Tx, ml *loaders.MovieLens, all []*benchmark, given settings.Given,
) error {
	a.reporter.Stage("Writing the tables")
	clusters := len(given) > 0
	if clusters {
		ratings, movies := ml.MovieTables()
		if err := tx.PutResult(ctx, "movielens_ratings", ratings); err != nil {
			return err
		}
		if err := tx.PutResult(ctx, "movielens_movies", movies); err != nil {
			return err
		}
	}
	for _, b := range all {
		if b.users == 0 {
			// An earlier dataset of that name would pass for this set's.
			if err := tx.RetireDataset(ctx, b.Name); err != nil {
				return err
			}
			continue
		}
		if _, err := tx.PutDataset(ctx, &b.Dataset); err != nil {
			return err
		}
		if clusters {
			if err := a.clusterBenchmark(ctx, tx, ml, b, given); err != nil {
				return err
			}
		}
	}
	return nil
}

func (a *App) clusterBenchmark(
	ctx context.Context, tx *store.Tx, ml *loaders.MovieLens, b *benchmark, given settings.Given,
) error {
	options, err := given.Options()
	if err != nil {
		return err
	}
	for k := options.K; k <= max(options.K, options.MaxK); k++ {
		j := &job{name: b.Name, dataset: &b.Dataset, settings: maps.Clone(given), started: time.Now()}
		if options.MaxK > options.K {
			j.name = fmt.Sprint(b.Name, "_k", k)
			j.settings[settings.K.Name] = strconv.Itoa(k)
		}
		j.warningPrefix = j.name + ": "
		if _, err := a.fitAndPut(ctx, tx, j, a.fitInDuckDB); err != nil {
			return err
		}
		if err := tx.PutRunTable(ctx, j.name, record.Ratings, ml.ClusterRatings(j.name+string(record.Labels))); err != nil {
			return err
		}
		b.runs = append(b.runs, j.name)
	}
	return nil
}

func summarise(all []*benchmark, hasRuns bool) (string, error) {
	type line struct {
		Lambda  int64   `json:"lambda"`
		Users   int64   `json:"users"`
		Dataset *string `json:"dataset"`
		Run     *string `json:"run"`
	}
	var lines []line
	for _, b := range all {
		l := line{Lambda: int64(b.lambda), Users: b.users}
		if b.users > 0 {
			l.Dataset = &b.Name
		}
		if b.runs == nil {
			lines = append(lines, l)
		}
		for _, run := range b.runs {
			l.Run = &run
			lines = append(lines, l)
		}
	}
	query, err := database.RowsQuery(lines)
	if err != nil {
		return "", err
	}
	return sqlfile.Fill(queries, "movielens_summary.sql", struct {
		Lines   string
		HasRuns bool
	}{query, hasRuns}), nil
}
