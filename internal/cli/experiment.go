package cli

import (
	"cmp"
	"fmt"
	"os"
	"slices"
	"time"

	"github.com/spf13/pflag"

	"krca/internal/cli/render"
	"krca/internal/experiment"
	"krca/internal/output/atomicfile"
	"krca/internal/store"
)

var experimentCommand = command{
	name: "experiment", arguments: "NAME", least: 1, most: 1,
	summary: "Rerun a study of the paper: uniform, assign, epsilon, omega, depth, movielens or accuracy.",
	example: "krca experiment uniform --quick\nkrca experiment accuracy --data ml-20m.zip --plot accuracy.svg",
	define: func(flags *flagGroups) func(*session, []string) error {
		e, set := &experimentFlags{}, flags.group("Flags")
		set.BoolVar(&e.quick, "quick", false, "use small sizes, which take seconds")
		set.StringVar(&e.data, "data", "", "the MovieLens `DIR_OR_ZIP`, for movielens and accuracy")
		set.StringVar(&e.genres, "genres", paperGenres, "the `GENRES` to rank, or top:N")
		set.Int64Var(&e.seed, "seed", 1, "the `N` that fixes all chance")
		set.StringVar(&e.plot, "plot", "", "draw the stored results in an SVG `FILE`")
		set.BoolVar(&e.force, "force", false, "replace that file if it exists")
		e.sizes = flags.group("Sizes (a LIST is such as 2,4,8 or 1..10; the defaults are the paper's)")
		for _, size := range sizeFlags(&experiment.Sizes{}) {
			e.sizes.StringP(size.name, size.short, "", "the `LIST` of "+size.about)
		}
		e.sizes.IntVar(&e.replications, "replications", 0, "run each instance `N` times")
		return e.run
	},
}

type experimentFlags struct {
	sizes              *pflag.FlagSet
	replications       int
	quick, force       bool
	data, genres, plot string
	seed               int64
}

type sizeFlag struct {
	name, short, about string
	least              int
	values             *[]int
}

func sizeFlags(s *experiment.Sizes) []sizeFlag {
	return []sizeFlag{
		{"rows", "n", "numbers of rankings", 1, &s.N}, {"items", "m", "numbers of items", 2, &s.M}, {"clusters", "k", "numbers of clusters", 1, &s.K},
		{"epsilon", "", "values of ε", 0, &s.Epsilon}, {"omega", "", "values of ω", 0, &s.Omega},
		{"delta", "", "values of δ", 0, &s.Delta}, {"lambda", "", "values of λ", 1, &s.Lambda},
	}
}

func (e *experimentFlags) sizesFor(study experiment.Study) (sizes experiment.Sizes, err error) {
	if sizes = study.Full; e.quick {
		sizes = study.Quick
	}
	for _, size := range sizeFlags(&sizes) {
		if flag := e.sizes.Lookup(size.name); flag.Changed && *size.values == nil {
			return sizes, usagef("the study %s has no use for --%s", study.Name, size.name)
		} else if flag.Changed {
			if *size.values, err = parseList("--"+size.name, flag.Value.String(), size.least); err != nil {
				return sizes, err
			}
		}
	}
	if e.sizes.Changed("replications") && e.replications < 1 {
		return sizes, usagef("--replications must be at least 1, got %d", e.replications)
	}
	if sizes.Replications = cmp.Or(e.replications, sizes.Replications); study.NeedsMovieLens && e.data == "" {
		return sizes, usagef("the study %s needs --data, a MovieLens folder or zip file", study.Name)
	}
	return sizes, nil
}

func (e *experimentFlags) run(s *session, args []string) error {
	at := slices.IndexFunc(experiment.Studies, func(study experiment.Study) bool { return study.Name == args[0] })
	if at < 0 {
		text := fmt.Sprintf("there is no experiment %q; there are:", args[0])
		for _, study := range experiment.Studies {
			text += fmt.Sprintf("\n  %-10s %s", study.Name, study.About)
		}
		return usagef("%s", text)
	}
	study := experiment.Studies[at]
	sizes, err := e.sizesFor(study)
	if err != nil {
		return err
	}
	if e.plot == "" {
		return e.runStudy(s, study, sizes)
	}
	return atomicfile.One(e.plot, e.force, func(path string) error {
		if err := e.runStudy(s, study, sizes); err != nil {
			return err
		}
		svg, err := study.Plot(s.ctx, s.store.DB)
		return cmp.Or(err, os.WriteFile(path, []byte(svg), 0o666))
	})
}

func (e *experimentFlags) runStudy(s *session, study experiment.Study, sizes experiment.Sizes) (err error) {
	started := time.Now()
	if err := s.open(store.Write); err != nil {
		return err
	}
	if err := s.store.CheckResult(s.ctx, study.Table()); err != nil {
		return err
	}
	setup := &experiment.Setup{
		Sizes: sizes, Seed: e.seed, Threads: s.config.Threads, DB: s.store.DB, Step: s.progress.step, Warn: func(line string) { s.warn(line) },
	}
	if study.NeedsMovieLens {
		if setup.MovieLens, err = s.openMovieLens(e.data, e.genres); err != nil {
			return err
		}
		defer setup.MovieLens.Close()
	}
	s.progress.stage("Running " + study.Name)
	results, err := study.Run(s.ctx, setup)
	if err == nil {
		err = s.store.Save(s.ctx, func() error { return s.store.PutResult(s.ctx, study.Table(), results.Query, results.Rows) })
	}
	for i, view := range study.Summaries() {
		if err == nil && (i == 0 || s.printer.Format == render.Table) { // CSV and JSON hold one table
			err = cmp.Or(s.say(view.Title), s.show(view.Query))
		}
	}
	if err != nil {
		return err
	}
	return s.say(fmt.Sprintf("Wrote every replication to %s in %s, after %.1f s.", study.Table(), s.store.Path(), time.Since(started).Seconds()))
}
