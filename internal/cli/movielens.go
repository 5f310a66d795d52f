package cli

import (
	"fmt"

	"krca/internal/app"
	"krca/internal/record"
	"krca/internal/record/settings"
	"krca/internal/store"
	"krca/internal/text/human"
)

const paperGenres = "Drama,Comedy,Documentary,Thriller"

var movieLensCommand = command{
	name: "movielens", arguments: "DIR_OR_ZIP", minArgs: 1, maxArgs: 1,
	summary: "Make the paper's benchmarks from a MovieLens set: users' rankings of genres, for each λ.",
	example: "krca movielens ml-25m.zip --lambda 1..10\n" +
		"krca movielens ml-latest-small -k 3..7 --out benchmarks",
	define: func(flags *flagGroups) action {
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
	fit                 fitFlags
}

func (m *movieLensFlags) run(s *session, args []string) (err error) {
	request := app.MovieLensRequest{Path: args[0], Genres: m.genres, Out: m.out, Force: m.force}
	if request.Lambdas, err = parseList("--lambda", m.lambda, 1); err != nil {
		return err
	}
	if request.Settings, err = m.fit.given(); err != nil {
		return err
	}
	_, clusters := request.Settings[settings.K.Name]
	if !clusters && len(request.Settings) > 0 {
		return usagef("the flags for fitting need -k")
	}
	if err := s.open(store.Write); err != nil {
		return err
	}
	benchmarks, err := s.app.MovieLens(s.ctx, request)
	if err != nil {
		return err
	}
	if err := s.printQuery(benchmarks.Summary); err != nil {
		return err
	}
	written := fmt.Sprintf("Wrote %s to %s", human.Count(benchmarks.Datasets, "dataset"), s.config.Path)
	if m.out != "" {
		written += ", and a file for each to " + m.out
	}
	if clusters {
		written += ". Each run has its mean rating of each movie in each cluster in RUN" + string(record.Ratings)
	}
	return s.say(written + ".")
}
