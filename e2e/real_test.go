package e2e

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"krca/internal/record"
	"krca/internal/testenv"
)

// recomputed is the objective of a run in plain SQL, from its dataset, labels and centroids.
const recomputed = `
	WITH cells AS (SELECT id, weight, generate_subscripts(ranking, 1) AS item_position, unnest(ranking) AS given FROM x),
	mid AS (SELECT *, (rank() OVER w + count(*) OVER w) / 2 AS mid FROM cells WINDOW w AS (PARTITION BY id ORDER BY given NULLS LAST))
	SELECT sum(mid.weight * (mid - rank) ** 2) FROM mid JOIN x_labels USING (id) JOIN x_centroids USING (cluster, item_position)`

func TestRightAnswersOnRealData(t *testing.T) {
	t.Parallel()
	table, err := os.ReadFile(testenv.Shared(t, "expected.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	for _, line := range strings.Split(strings.TrimSpace(string(table)), "\n")[1:] {
		cells := strings.Split(line, "\t")
		t.Run(cells[0]+"/k="+cells[4], func(t *testing.T) {
			t.Parallel()
			f := newFolder(t)
			number := func(text string) float64 { v, _ := strconv.ParseFloat(text, 64); return v }
			args := append([]string{"cluster", testenv.Shared(t, cells[0]), "-k", cells[4], "--name", "x", "--format", "json"}, strings.Fields(cells[1])...)
			got, want := decode[record.Document](t, f.krca(args...)), number(cells[5])
			if math.Abs(got.TotalWeight-number(cells[2])) > 1e-3 || got.M != int32(number(cells[3])) || *got.Objective > want+1e-4 || cells[6] == "optimal" && *got.Objective < want-1e-4 {
				t.Errorf("got weight %v, m %d, objective %v; want %q", got.TotalWeight, got.M, *got.Objective, cells[2:])
			}
			if (got.M <= 5 || got.K == 1) && (got.LowerBound == nil || *got.LowerBound != *got.Objective) {
				t.Errorf("not proven: %+v", got.Quality)
			}
			if plain := number(f.sql(recomputed)); math.Abs(plain-*got.Objective) > 1e-6 {
				t.Errorf("the tables give the objective %v, and the run says %v", plain, *got.Objective)
			}
		})
	}
}

func TestEveryRealFileIsReadOrRefusedWithItsCause(t *testing.T) {
	t.Parallel()
	f := newFolder(t)
	for name, want := range map[string]string{
		"surveys/surveymonkey-star-wars.csv": "(--ranks 10-15). 6 items: Star Wars: Episode I The Phantom Menace,",
		"surveys/ballots-portland-2015.xlsx": `(--order 4-18). 15 items: "Bragdon, Charles E.", `,
		"surveys/qualtrics-vegetables.csv":   "first row: Lettuce > Broccoli > Cucumber > Cauliflower\n  --ranks 17-23   \"Best Fruits",
		"surveys/microsoft-forms.xlsx":       `--order 6      "Question": an order in each cell`,
		"tables/german.csv":                  "may be ranks or an order",
		"tables/song.csv":                    "may be ranks or an order",
		"tables/apa-partial.csv":             "5,738 complete, 9,711 partial",
		"tables/sports.csv":                  "(--ranks 1-8)",
		"tables/identity.csv":                "add --weight s_weight",
		"preflib/00034-00000001.soi":         "add --missing unseen",
		"preflib/00011-00000004.soi":         "add --missing unseen",
	} {
		if o := run(f.command("krca", "load", "--dry-run", testenv.Shared(t, name))); !strings.Contains(o.stderr, want) {
			t.Errorf("%s: got %s\nwant %s", name, o.stderr, want)
		}
	}
}

func TestMovieLensRightAnswers(t *testing.T) {
	t.Parallel()
	f, data := newFolder(t), testenv.Shared(t, "movielens/ml-latest-small")
	o := run(f.command("krca", "movielens", data, "--format", "csv", "--out", "files"))
	if !strings.Contains(o.stderr, "the 15,006 of") || !strings.Contains(o.stderr, "Drama 3.688841, Comedy 3.197888, Documentary 3.835017, Thriller 3.426752") {
		t.Error(o.stderr)
	}
	for i, users := range []int{112, 50, 29, 14, 8, 7, 7, 5, 5, 4} {
		if !strings.Contains(o.stdout, fmt.Sprintf("\n%d,%d,", i+1, users)) || strings.Count(f.read(fmt.Sprintf("files/movielens_l%d.csv", i+1)), "\n") != users+1 {
			t.Errorf("λ = %d keeps not %d users:\n%s", i+1, users, o.stdout)
		}
	}
	f.expect("SELECT sum(Drama), sum(Comedy), sum(Documentary), sum(Thriller) FROM 'files/movielens_l1.csv'", "291,271,296,262")

	f.krca("movielens", data, "--lambda", "1,500", "-k", "1..5")
	f.expect("SELECT string_agg(objective::INTEGER, ' ' ORDER BY k), bool_and(lower_bound = objective) FROM krca_runs", "998 486 346 232 184,true")
	f.expect(fmt.Sprintf(`
		WITH plain AS (SELECT cluster, movieId AS movie_id, count(*) AS n, avg(rating) AS mean FROM '%[1]s' JOIN movielens_l1_k3_labels ON id = userId GROUP BY ALL),
		overall AS (SELECT movieId AS movie_id, count(*) AS all_n, avg(rating) AS all_mean FROM '%[1]s' GROUP BY ALL)
		SELECT bool_and((n, mean, all_n, all_mean) IS NOT DISTINCT FROM (ratings, mean_rating, overall_ratings, overall_mean_rating))
		FROM plain JOIN overall USING (movie_id) FULL JOIN movielens_l1_k3_ratings USING (cluster, movie_id)`, filepath.Join(data, "ratings.csv")), "true")
	if out := f.krca("sql", "-f", "examples/movie_ratings.sql", "--format", "csv"); strings.Count(out, "\n") != 1+3*5 {
		t.Errorf("the recipe printed %s", out)
	}

	f.krca("movielens", data, "--lambda", "1", "--genres", "top:3")
	f.expect("SELECT string_agg(item, ' ' ORDER BY position) FROM krca_items WHERE dataset = 'movielens_l1'", "Comedy Drama Documentary")
	f.krca("experiment", "movielens", "--quick", "--data", data)
	f.expect("SELECT count(*), min(optimum) FILTER (\"lambda\" = 1), bool_and(optimum <= objective) FROM experiment_movielens", "12,232.0,true")
	f.krca("experiment", "accuracy", "--quick", "--data", data)
	f.expect("SELECT count(*), bool_and(users BETWEEN 1 AND 50 AND correct <= users) FROM experiment_accuracy", "4,true")
}
