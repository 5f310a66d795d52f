package app

import (
	"context"
	"os"

	"krca/internal/experiment"
	"krca/internal/output/atomicfile"
	"krca/internal/store"
)

// An ExperimentRequest asks to rerun a study of the paper.
type ExperimentRequest struct {
	Study experiment.Study
	Sizes experiment.Sizes
	Seed  int64
	// MovieLens is the folder or zip file, and Genres those to rank, if the study needs them.
	MovieLens, Genres string
	// Plot is an SVG file to draw the results in, or "".
	Plot  string
	Force bool
}

// Experiment runs a study, and stores every replication in the study's table.
func (a *App) Experiment(ctx context.Context, request ExperimentRequest) error {
	if request.Plot == "" {
		return a.runStudy(ctx, request)
	}
	// The study runs inside Write, so that a file that cannot be written is refused first.
	guard := atomicfile.Guard{Force: request.Force, Inputs: []string{request.MovieLens}}
	return atomicfile.Write(request.Plot, guard, func(temporary string) error {
		if err := a.runStudy(ctx, request); err != nil {
			return err
		}
		svg, err := request.Study.Plot(ctx, a.store.DB)
		if err != nil {
			return err
		}
		return os.WriteFile(temporary, []byte(svg), 0o666)
	})
}

func (a *App) runStudy(ctx context.Context, request ExperimentRequest) (err error) {
	study := request.Study
	if err := a.store.CheckResult(ctx, study.Table()); err != nil {
		return err
	}
	setup := &experiment.Setup{
		Sizes:   request.Sizes,
		Seed:    request.Seed,
		Threads: a.config.Threads,
		DB:      a.store.DB,
		Step:    a.reporter.Step,
		Warn:    a.reporter.Warn,
	}
	if study.NeedsMovieLens {
		if setup.MovieLens, err = a.openMovieLens(ctx, request.MovieLens, request.Genres); err != nil {
			return err
		}
		defer setup.MovieLens.Close()
	}
	a.reporter.Stage("Running " + study.Name)
	replications, err := study.Run(ctx, setup)
	if err != nil {
		return err
	}
	return a.save(ctx, func(tx *store.Tx) error { return tx.PutResult(ctx, study.Table(), replications) })
}
