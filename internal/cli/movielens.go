package cli

import (
	"cmp"
	"fmt"
	"maps"
	"strconv"
	"strings"
	"time"

	"krca/internal/duck/database"
	"krca/internal/output/atomicfile"
	"krca/internal/output/export"
	"krca/internal/store"
	"krca/internal/text/human"
	"krca/internal/text/quote"
	"krca/loaders"
)

const paperGenres = "Drama,Comedy,Documentary,Thriller"

var movieLensCommand = command{
	name: "movielens", arguments: "DIR_OR_ZIP", least: 1, most: 1,
	summary: "Make the paper's benchmarks from a MovieLens set: users' rankings of genres, for each λ.",
	example: "krca movielens ml-25m.zip --lambda 1..10\nkrca movielens ml-latest-small -k 3..7 --out benchmarks",
	define: func(flags *flagGroups) func(*session, []string) error {
		m, set := &movieLensFlags{}, flags.group("Flags")
		set.StringVar(&m.lambda, "lambda", "1..10", "keep users with at least `λ` ratings in every genre: a range or a list")
		set.StringVar(&m.genres, "genres", paperGenres, "the `GENRES` to rank, or top:N for those with the most ratings")
		set.StringVar(&m.out, "out", "", "also write a CSV file for each λ in `DIR`")
		set.BoolVar(&m.force, "force", false, "replace files that exist")
		m.fit = defineFit(flags, "none; a range makes a run for each k")
		return m.run
	},
}

type movieLensFlags struct {
	lambda, genres, out string
	force               bool
	fit                 *fitFlags
}

func (s *session) openMovieLens(path, genres string) (*loaders.MovieLens, error) {
	s.progress.stage("Reading " + path)
	ml, err := loaders.OpenMovieLens(s.ctx, s.store.DB, path, genres)
	if err != nil {
		return nil, err
	}
	means := make([]string, len(ml.Genres))
	for j, genre := range ml.Genres {
		means[j] = fmt.Sprintf("%s %.6f", genre, ml.Means[j])
	}
	s.note(fmt.Sprintf("Read %s ratings, and kept the %s of movies whose only genre is one of these. Mean ratings: %s.",
		human.Int(ml.Ratings), human.Int(ml.Kept), strings.Join(means, ", ")))
	return ml, nil
}

// A benchmark is the dataset of one λ.
type benchmark struct {
	store.Dataset
	lambda int
	users  int64
}

func (m *movieLensFlags) run(s *session, args []string) error {
	lambdas, err := parseList("--lambda", m.lambda, 1)
	if err = cmp.Or(err, m.fit.check()); err != nil {
		return err
	}
	if _, clusters := m.fit.given["k"]; !clusters && len(m.fit.given) > 0 {
		return usagef("the flags for fitting need -k")
	}
	if err := s.open(store.Write); err != nil {
		return err
	}
	ml, err := s.openMovieLens(args[0], m.genres)
	if err != nil {
		return err
	}
	defer ml.Close()
	var all, kept []benchmark
	for _, lambda := range lambdas {
		b := benchmark{lambda: lambda, Dataset: store.Dataset{
			Name: fmt.Sprint("movielens_l", lambda), Source: args[0], Reading: fmt.Sprint("the λ-filter, λ = ", lambda), Items: ml.Genres, Rows: ml.Rows(lambda),
		}}
		if b.users, err = database.Value[int64](s.ctx, s.store.DB, "SELECT count(*) FROM ("+b.Rows+")"); err != nil {
			return err
		}
		if all = append(all, b); b.users > 0 {
			kept = append(kept, b)
		} else {
			s.warn(fmt.Sprintf("λ = %d keeps no user, so there is no %s", lambda, b.Name))
		}
	}
	if kept == nil {
		return fmt.Errorf("no user has %s in every genre; lower --lambda, or choose other --genres", human.Count(lambdas[0], "rating"))
	}
	return m.write(s, ml, all, kept)
}

// write saves the tables in one transaction, and the files only if that succeeds.
func (m *movieLensFlags) write(s *session, ml *loaders.MovieLens, all, kept []benchmark) (err error) {
	finish := func(err error) error { return err }
	if m.out != "" {
		var names []string
		for _, b := range kept {
			names = append(names, b.Name+".csv")
		}
		files, err := atomicfile.Begin(m.out, names, m.force)
		if err != nil {
			return err
		}
		for i := 0; err == nil && i < len(kept); i++ {
			err = export.Rankings(s.ctx, s.store.DB, &kept[i].Dataset, files.Path(names[i]))
		}
		if finish = files.Finish; err != nil {
			return finish(err)
		}
	}
	var lines []string
	if err := finish(s.store.Save(s.ctx, func() (err error) {
		lines, err = m.save(s, ml, all)
		return err
	})); err != nil {
		return err
	}
	summary := `SELECT "lambda", users, dataset FROM lines`
	if m.fit.given["k"] != "" {
		summary = `SELECT "lambda", users, run, k, objective, round(improvement_pct, 2) AS improvement_pct, lower_bound
			FROM lines LEFT JOIN krca_runs ON name = run ORDER BY "lambda", length(run), run`
	}
	err = s.show(`WITH lines("lambda", users, dataset, run) AS (VALUES ` + strings.Join(lines, ", ") + ") " + summary)
	written := fmt.Sprintf("Wrote %s to %s", human.Count(len(kept), "dataset"), s.store.Path())
	if m.out != "" {
		written += ", and a file for each to " + m.out
	}
	if m.fit.given["k"] != "" {
		written += ". Each run has its mean rating of each movie in each cluster in RUN" + store.Ratings
	}
	return cmp.Or(err, s.say(written+"."))
}

// save returns a row of SQL values for each line of the summary.
func (m *movieLensFlags) save(s *session, ml *loaders.MovieLens, all []benchmark) (lines []string, err error) {
	s.progress.stage("Writing the tables")
	if m.fit.given["k"] != "" {
		ratings, movies := ml.MovieTables()
		if err := cmp.Or(s.store.PutResult(s.ctx, "movielens_ratings", ratings), s.store.PutResult(s.ctx, "movielens_movies", movies)); err != nil {
			return nil, err
		}
	}
	for _, b := range all {
		dataset, runs := "NULL", []string{"NULL::VARCHAR"}
		if b.users == 0 {
			err = s.store.DropDataset(s.ctx, b.Name) // an earlier one would pass for this set's
		} else if dataset, err = quote.Literal(b.Name), s.store.PutDataset(s.ctx, &b.Dataset); err == nil && m.fit.given["k"] != "" {
			runs, err = m.cluster(s, ml, &b.Dataset)
		}
		if err != nil {
			return nil, err
		}
		for _, run := range runs {
			lines = append(lines, fmt.Sprintf("(%d, %d, %s, %s)", b.lambda, b.users, dataset, run))
		}
	}
	return lines, nil
}

// cluster returns the names of its runs as SQL values.
func (m *movieLensFlags) cluster(s *session, ml *loaders.MovieLens, d *store.Dataset) (runs []string, err error) {
	o := m.fit.options
	for k := o.K; k <= max(o.K, o.MaxK); k++ {
		fit := &store.Fit{Name: d.Name, Dataset: d, Settings: maps.Clone(m.fit.given), Started: time.Now()}
		if o.MaxK > o.K {
			fit.Name, fit.Settings["k"] = fmt.Sprint(d.Name, "_k", k), strconv.Itoa(k)
		}
		s.progress.stage("Clustering " + fit.Name)
		warnings, err := s.store.Fit(s.ctx, fit)
		for _, warning := range warnings {
			s.warn(fit.Name + ": " + warning)
		}
		if err == nil {
			_, err = s.store.PutRun(s.ctx, fit)
		}
		if err == nil {
			err = s.store.PutRunTable(s.ctx, fit.Name, store.Ratings, ml.ClusterRatings(fit.Name+store.Labels))
		}
		if err != nil {
			return nil, err
		}
		runs = append(runs, quote.Literal(fit.Name))
	}
	return runs, nil
}
