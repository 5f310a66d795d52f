package e2e

import (
	"fmt"
	"math"
	"os"
	"strconv"
	"strings"
	"testing"

	"krca/internal/record"
	"krca/internal/testenv"
)

func TestLikelihoodsOfAnIndependentMixtureAreReached(t *testing.T) {
	t.Parallel()
	table, err := os.ReadFile(testenv.Shared(t, "likelihoods.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	for _, line := range strings.Split(strings.TrimSpace(string(table)), "\n")[1:] {
		cells := strings.Split(line, "\t")
		t.Run(cells[0]+"/k="+cells[4], func(t *testing.T) {
			t.Parallel()
			args := []string{"cluster", testenv.Shared(t, cells[0]), "--model", "mixture", "-k", cells[4], "--format", "json"}
			got := decode[record.Document](t, newFolder(t).krca(append(args, strings.Fields(cells[1])...)...))
			want, _ := strconv.ParseFloat(cells[5], 64)
			// One cluster has one optimum. With more, a higher likelihood is welcome.
			shortfall := want - *got.LogLikelihood
			if fmt.Sprint(got.TotalWeight, got.M) != cells[2]+" "+cells[3] || shortfall > max(2, -0.0005*want) || got.K == 1 && math.Abs(shortfall) > 0.011 {
				t.Errorf("got weight %v, m %d, log-likelihood %v; want %q", got.TotalWeight, got.M, *got.LogLikelihood, cells[2:])
			}
		})
	}
}

func TestTheTwoLayoutsOfOneStudyAgree(t *testing.T) {
	t.Parallel()
	f := newFolder(t)
	f.krca("cluster", testenv.Shared(t, "choices/rice.csv"), "--best-worst", "id,set,item,value", "-k", "3")
	f.krca("cluster", testenv.Shared(t, "choices/rice-wide.csv"), "--best", "b*", "--worst", "w*", "-k", "3",
		"--design", testenv.Shared(t, "choices/rice-design.csv"), "--items", "Place_of_origin,Variety,Price,Taste,Safety,Washfree_rice,Milling_date")
	f.expect("SELECT count(*) FROM rice_tasks JOIN rice_wide_tasks USING (id, task, item, choice)", "2520")
	f.expect("SELECT count(*), max(abs(a.worth - b.worth)) < 1e-3 FROM rice_centroids a JOIN rice_wide_centroids b USING (cluster, item)", "21,true")
	f.expect("SELECT count(*) FROM rice_labels JOIN rice_wide_labels USING (id, cluster)", "90")
}

func TestRealChoicesAreRead(t *testing.T) {
	t.Parallel()
	f := newFolder(t)
	f.krca("load", testenv.Shared(t, "choices/qualtrics-pizza.csv"), "--best-code", "2", "--name", "pizza")
	f.expect("SELECT count(DISTINCT id), count(DISTINCT item), count(*), sum(choice) FROM pizza_tasks", "6,11,180,0")
	f.expect("SELECT string_agg(item || ' ' || choice, '; ' ORDER BY item_position) FROM pizza_tasks WHERE id = 1 AND task = 1",
		"Margherita 1; Arugula 0; Marinara 0; Pepperoni -1; Potato and truffle oil 0")

	universities := testenv.Shared(t, "choices/universities.csv")
	f.krca("load", universities, "--pairs", "id,item_a,item_b,result")
	f.expect("SELECT count(*), countif(places = 2) FROM (SELECT sum(choice) AS places FROM universities_tasks GROUP BY id, task)",
		f.sql("SELECT count(*), countif(result = 0) FROM '"+universities+"'"))

	o := run(f.command("krca", "cluster", testenv.Shared(t, "choices/nascar.csv"), "--missing", "unseen", "-k", "1"))
	if !strings.Contains(o.stderr, "never win, so their worths are low by an amount that only the prior sets: Andy Hillenburg, Gary Bradberry, Jason Hedlesky, Randy Renfrow") {
		t.Error(o.stderr)
	}
	// Hunter (2004), "MM algorithms for generalized Bradley-Terry models", has this order.
	f.expect("SELECT string_agg(item, '; ' ORDER BY rank) FROM nascar_centroids WHERE rank <= 4", "PJ Jones; Scott Pruett; Mike Bliss; Mark Martin")
}

// coxph is the same model, with a stratum for each person: an item "dies" at its rank, and an unranked one outlives all.
// Its ridge penalty is the prior.
const coxph = `
	library(survival)
	rows <- read.csv("long.csv")
	rows <- rows[!is.na(rows$rank) | commandArgs(TRUE) == "last", ]
	x <- model.matrix(~ item - 1, rows)
	fit <- coxph(Surv(ifelse(is.na(rank), 99, rank), !is.na(rank)) ~ ridge(x, theta = 0.1, scale = FALSE) + strata(id),
	             rows, ties = "efron", control = coxph.control(eps = 1e-11, toler.chol = 1e-13))
	cat(sprintf("%.9f", c(fit$loglik[2], exp(coef(fit)) / sum(exp(coef(fit))))))`

func TestOneClusterAgreesWithCoxRegression(t *testing.T) {
	t.Parallel()
	rscript := testenv.Program(t, "Rscript")
	f := newFolder(t)
	f.write("coxph.R", coxph)
	// Ties are anywhere in these rows, at their ends too, and a third of the ranks is missing.
	f.sql(`COPY (SELECT id, chr(97 + j::INTEGER) AS item,
	                    CASE WHEN hash(id, j, 1) % 3 > 0 THEN 1 + (hash(id, j) % 5 + j) // 2 END AS rank
	             FROM range(300) AS people(id), range(6) AS items(j) ORDER BY ALL) TO 'long.csv'`)
	for _, missing := range []string{"last", "unseen"} {
		want := strings.Fields(f.must(f.command(rscript, "coxph.R", missing)))
		got := decode[record.Document](t, f.krca("cluster", "long.csv", "--model", "mixture", "--missing", missing, "-k", "1", "--format", "json"))
		for at, value := range append([]float64{*got.LogLikelihood}, got.Clusters[0].Worths...) {
			if theirs, _ := strconv.ParseFloat(want[at], 64); math.Abs(value-theirs) > 1e-5 {
				t.Errorf("%s: figure %d is %v, and R has %v", missing, at, value, theirs)
			}
		}
	}
}

// everyRowUnderMixtures makes a run for each meaning of a missing item, and returns the labels of new_rows under each.
func everyRowUnderMixtures(f *folder) (labels map[string]string, values string) {
	_, values = everyRow(f)
	labels = map[string]string{}
	for _, missing := range []string{"last", "unseen"} {
		f.krca("cluster", "train", "--ranks", "1-4", "--weight", "w", "-k", "3", "--name", missing, "--model", "mixture", "--missing", missing)
		labels[missing] = f.sql(`SELECT n, coalesce(krca_predict(model, valid), 0), coalesce(round(1e5 * list_max(krca_probabilities(model, valid))), -1)::INTEGER
			FROM (SELECT n, krca_model('` + missing + `') AS model, CASE WHEN rank_is_valid(ranks) THEN ranks END AS valid FROM new_rows) ORDER BY n`)
	}
	return labels, values
}

func checkMixtureDialect(f *folder, dialect string, want map[string]string, query func(sql string) string) {
	f.Helper()
	for name, labels := range want {
		for _, flags := range [][]string{nil, {"--ranks", "ranks", "--table", "arrays"}} {
			exported := f.krca(append([]string{"export", name, "--format", "sql", "--dialect", dialect}, flags...)...)
			got := query("SELECT n, coalesce(cluster, 0), CAST(coalesce(round(100000 * probability), -1) AS INTEGER) FROM (" + exported + ") AS labelled ORDER BY n")
			if strings.ReplaceAll(strings.TrimSpace(got), "\t", ",") != labels {
				f.Errorf("%s %s %q differs from krca_probabilities:\n%.200s\n%.200s", dialect, name, flags, got, labels)
			}
		}
	}
}

func TestExportedMixtureOnDuckDB(t *testing.T) {
	t.Parallel()
	f := newFolder(t)
	want, _ := everyRowUnderMixtures(f)
	f.sql("CREATE TABLE arrays AS SELECT n, ranks FROM new_rows")
	checkMixtureDialect(f, "duckdb", want, f.sql)
	f.fails("the ansi dialect does not score a mixture", "export", "last", "--format", "sql", "--dialect", "ansi")
}

func TestExportedMixtureOnPostgreSQL(t *testing.T) {
	t.Parallel()
	f := newFolder(t)
	query := testenv.StartPostgres(t)
	want, values := everyRowUnderMixtures(f)
	fillPostgres(query, values)
	checkMixtureDialect(f, "postgres", want, query)
}

func TestMixtureOnClickHouse(t *testing.T) { onEachVersion(t, mixtureAgreesWithTheLocalOne) }

func mixtureAgreesWithTheLocalOne(w *warehouse) {
	want, values := everyRowUnderMixtures(w.folder)
	w.fillWithEveryRow(values)
	checkMixtureDialect(w.folder, "clickhouse", want, func(sql string) string { return w.on(0, sql) })

	w.votes()
	const agree = `SELECT count(*), max(abs(here.probability - there.probability)) < 1e-6 FROM here_%[1]s AS here JOIN there_%[1]s AS there USING (%[2]s)`
	there := []string{"--name", "there", "--clickhouse", w.URLs[0], "--fetch-labels"}
	for _, flags := range []string{"--model mixture --weight fraction", "--missing unseen --rank-direction high"} {
		args := strings.Fields("cluster votes --ranks x -k 3 --effort 0.25 " + flags)
		w.krca(append(args, "--name", "here")...)
		w.krca(append(args, there...)...)
		w.same("centroids", "clusters")
		w.expect(fmt.Sprintf(agree, "labels", "id, cluster, second_cluster"), "5940,true")
		w.expect(fmt.Sprintf(agree, "memberships", "id, cluster"), "17820,true")
	}

	// The model of a sample is measured on all rows. With so few, the sample is all of them.
	args := strings.Fields("cluster votes --ranks x -k 3 --effort 0.25 --model mixture --weight fraction")
	w.krca(append(args, "--name", "here")...)
	w.krca(append(append(args, there...), "--max-fetch", "10", "--labels-to", "labelled")...)
	w.expect("SELECT max(log_likelihood) - min(log_likelihood) < 1e-3, max(bic) - min(bic) < 1e-2, min(n) FROM krca_runs WHERE name IN ('here', 'there')", "true,true,5940")
	sizes := w.on(0, "SELECT count() FROM labelled WHERE cluster IS NOT NULL GROUP BY cluster ORDER BY cluster")
	w.expect("SELECT size FROM there_clusters ORDER BY cluster", strings.TrimSpace(sizes))
	w.fails("raise --max-fetch", append(append(args, there...), "--max-fetch", "10", "--bootstrap", "5")...)
}
