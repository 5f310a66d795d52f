package app

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"krca/internal/duck/database"
	"krca/internal/experiment/synthetic"
	"krca/internal/record/settings"
	"krca/internal/store"
	"krca/internal/text/quote"
	"krca/loaders"
)

// A world is a database in which random commands alternate with a user's edits. Beside it stands a
// model of what must be there, kept without any help from the store.
type world struct {
	*testing.T
	app    *App
	random *rand.Rand
	files  []string
	// said is what the latest command has told the user, and history all steps so far.
	said, history []string

	// marks are the edits that have not been announced as gone. Each is known by a word of its own.
	marks    map[string]*mark
	lastMark int
	// expected has for each table of krca's the dataset, run or prediction that wrote it.
	expected map[string]owner
	// outdated has the runs that krca has said to be so.
	outdated map[string]bool
}

type owner struct{ kind, name string }

type mark struct {
	kind string
	// table is where it was last seen.
	table string
}

func (w *world) Stage(string)         {}
func (w *world) Step(string)          {}
func (w *world) Note(sentence string) { w.said = append(w.said, sentence) }
func (w *world) Warn(warning string)  { w.said = append(w.said, warning) }

func TestNothingIsLostUnannouncedOrLeftStale(t *testing.T) {
	for seed := range uint64(2) {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			t.Parallel()
			w := newWorld(t, seed)
			w.cluster(Input{Name: w.files[0]}, "votes")
			w.expectDataset("votes", false)
			for range 60 {
				w.edit()
				w.said = nil
				w.command()
				w.checkMarks()
				w.checkTables()
				w.checkLabels()
				if t.Failed() {
					t.Fatalf("after\n%s\nkrca said\n%s", strings.Join(w.history, "\n"), strings.Join(w.said, "\n"))
				}
			}
		})
	}
}

func newWorld(t *testing.T, seed uint64) *world {
	w := &world{
		T: t, random: rand.New(rand.NewPCG(seed, 0)),
		marks: map[string]*mark{}, expected: map[string]owner{}, outdated: map[string]bool{},
	}
	const rows = "id,tea,coffee,milk,town\n1,1,2,3,Ayr\n2,1,3,2,Ayr\n3,3,2,1,Bath\n4,3,1,2,Bath\n5,2,1,3,Ayr\n6,3,2,1,Bath\n"
	for _, text := range []string{
		rows,
		strings.Replace(rows, "town", "city", 1), // the same answers
		strings.Replace(rows, "1,1,2,3", "1,3,2,1", 1),
		rows + "7,1,9,2,Ayr\n", // a row to refuse
	} {
		w.files = append(w.files, filepath.Join(t.TempDir(), "votes.csv"))
		w.must(os.WriteFile(w.files[len(w.files)-1], []byte(text), 0o600))
	}
	var err error
	w.app, err = Open(t.Context(), Config{Path: filepath.Join(t.TempDir(), "krca.duckdb"), Threads: 1}, store.Write, w)
	w.must(err)
	t.Cleanup(func() { w.must(w.app.Close()) })
	return w
}

func (w *world) must(err error) {
	w.Helper()
	if err != nil {
		w.Fatalf("%v, after\n%s", err, strings.Join(w.history, "\n"))
	}
}

func (w *world) texts(query string) []string {
	w.Helper()
	texts, err := database.Column[string](w.Context(), w.app.DB(), query)
	w.must(err)
	return texts
}

func (w *world) pick(choices ...string) string { return choices[w.random.IntN(len(choices))] }

func (w *world) hasSaid(words ...string) bool {
	return slices.ContainsFunc(w.said, func(sentence string) bool {
		return !slices.ContainsFunc(words, func(word string) bool { return !strings.Contains(sentence, word) })
	})
}

// edit changes one of krca's tables, as a user might in SQL.
func (w *world) edit() {
	tables := slices.Sorted(maps.Keys(w.expected))
	if tables == nil {
		return
	}
	table := w.pick(tables...)
	if dataset := w.pick("votes", "other"); w.random.IntN(2) == 0 && slices.Contains(tables, dataset) {
		table = dataset
	}
	columns := w.texts("SELECT column_name FROM (DESCRIBE " + table + ")")
	w.lastMark++
	word, kind := fmt.Sprintf("mine_%03d", w.lastMark), w.pick("column", "column", "index", "cell", "comment")
	if strings.HasSuffix(table, "_clusters") {
		kind = w.pick(kind, "name")
	}
	var sql string
	switch {
	case kind == "column" && slices.Contains(columns, "ranking"):
		sql = "ALTER TABLE %[1]s ADD COLUMN %[2]s VARCHAR; UPDATE %[1]s SET %[2]s = id || ranking::VARCHAR"
	case kind == "column":
		sql = "ALTER TABLE %[1]s ADD COLUMN %[2]s VARCHAR; UPDATE %[1]s SET %[2]s = 'filled'"
	case kind == "index":
		sql = "CREATE INDEX %[2]s ON %[1]s (" + quote.Name(columns[0]) + ")"
	case kind == "cell" && slices.Contains(columns, "town"):
		sql = "UPDATE %[1]s SET town = town || '%[2]s'"
	case kind == "name":
		sql = "UPDATE %[1]s SET name = concat(name, '%[2]s') WHERE cluster = 1"
	case kind == "comment" && w.texts("SELECT count(*)::VARCHAR FROM duckdb_indexes() WHERE table_name = '" + table + "'")[0] == "0":
		sql = "ALTER TABLE %[1]s ADD COLUMN for_%[2]s INTEGER; COMMENT ON COLUMN %[1]s.for_%[2]s IS '%[2]s'"
	default:
		return
	}
	sql = fmt.Sprintf(sql, table, word)
	w.history = append(w.history, sql)
	w.must(w.app.DB().Exec(w.Context(), sql))
	w.marks[word] = &mark{kind, table}
}

func (w *world) command() {
	name := w.pick("votes", "votes", "other")
	file := w.pick(w.files...)
	in := Input{Name: file, Options: loaders.Options{Ranks: "tea,coffee,milk", Invalid: "skip"}}
	hasRejects := file == w.files[3]
	command := w.pick("load", "cluster", "cluster", "cluster", "stored", "query", "generate", "predict", "profile", "drop")
	w.history = append(w.history, fmt.Sprintf("%s of file %d as %s", command, slices.Index(w.files, file), name))

	switch command {
	case "load":
		_, err := w.app.Load(w.Context(), in, name)
		w.must(err)
		w.expectDataset(name, hasRejects)
	case "generate":
		g, err := synthetic.Uniform(3, w.random.Int64N(2))
		w.must(err)
		w.must(w.app.Generate(w.Context(), g, 6, name))
		w.expectDataset(name, false)
	case "cluster":
		w.cluster(in, name)
		w.expectDataset(name, hasRejects)
	case "stored":
		if dataset := w.pick("votes", "other"); w.expected[dataset].kind == "dataset" {
			w.history = append(w.history, "  from "+dataset)
			w.cluster(Input{Name: dataset}, name)
		}
	case "query":
		in.Name, in.Query = "", "FROM "+quote.Literal(file)
		w.cluster(in, name)
		w.expect(owner{"run", name}, "_rankings")
		if hasRejects {
			w.expect(owner{"run", name}, "_rejects")
		}
	case "predict", "profile":
		w.useRun(command, name, in, hasRejects)
	case "drop":
		if w.forget(owner{"run", name})+w.forget(owner{"dataset", name}) > 0 {
			_, err := w.app.Drop(w.Context(), name)
			w.must(err)
		}
	}
}

func (w *world) cluster(in Input, name string) {
	k, model := w.pick("1", "2", "2", "2..3"), w.pick("ranking", "ranking", "ranking", "mixture")
	w.history = append(w.history, "  with k = "+k+" and the model "+model)
	given := settings.Given{"k": k, "model": model, "effort": "0.01"}
	_, _, err := w.app.Cluster(w.Context(), ClusterRequest{Input: in, Name: name, Settings: given})
	w.must(err)
	run := owner{"run", name}
	w.forget(run)
	delete(w.outdated, name)
	w.expect(run, "_labels", "_centroids", "_clusters")
	if k == "2..3" {
		w.expect(run, "_sweep", "_splits")
	}
	if model == "mixture" {
		w.expect(run, "_memberships")
	}
}

func (w *world) useRun(command, name string, in Input, hasRejects bool) {
	if w.expected[name+"_labels"].kind != "run" {
		return
	}
	run, err := w.app.Run(w.Context(), name)
	w.must(err)
	if command == "profile" {
		if _, err := w.app.Profile(w.Context(), run); err == nil { // its dataset may be gone, or have no other columns
			w.expect(owner{"run", name}, "_profile")
		}
		return
	}
	if !slices.Contains(run.Items, "tea") {
		return
	}
	_, err = w.app.SavePrediction(w.Context(), run, in, "guess")
	w.must(err)
	prediction := owner{"prediction", "guess"}
	w.forget(prediction)
	w.expect(prediction, "_labels")
	if run.IsMixture() {
		w.expect(prediction, "_memberships")
	}
	if hasRejects {
		w.expect(prediction, "_rejects")
	}
}

func (w *world) expect(o owner, suffixes ...string) {
	for _, suffix := range suffixes {
		w.expected[o.name+suffix] = o
	}
}

func (w *world) expectDataset(name string, hasRejects bool) {
	delete(w.expected, name+"_rejects")
	w.expect(owner{"dataset", name}, "")
	if hasRejects {
		w.expect(owner{"dataset", name}, "_rejects")
	}
}

// forget returns the number of tables that the owner had.
func (w *world) forget(o owner) int {
	before := len(w.expected)
	maps.DeleteFunc(w.expected, func(_ string, other owner) bool { return other == o })
	return before - len(w.expected)
}

// placesOfMarks has a text for each table, with its rows, its columns, their comments and its indexes.
func (w *world) placesOfMarks() map[string]string {
	places := map[string]string{}
	for _, table := range w.texts("SELECT table_name FROM duckdb_tables() WHERE NOT starts_with(table_name, 'krca_')") {
		places[table] = strings.Join(w.texts(fmt.Sprintf(`
			SELECT t::VARCHAR FROM %[1]s AS t
			UNION ALL SELECT 'comment ' || comment FROM duckdb_columns() WHERE table_name = '%[1]s' AND comment IS NOT NULL
			UNION ALL SELECT index_name FROM duckdb_indexes() WHERE table_name = '%[1]s'`, table)), "\n")
	}
	return places
}

// checkMarks wants each edit to be where it was, or where krca said that it went, or announced as gone.
func (w *world) checkMarks() {
	places, wasDrop := w.placesOfMarks(), strings.HasPrefix(w.history[len(w.history)-1], "drop")
	for word, m := range w.marks {
		sought := word
		if m.kind == "comment" {
			sought = "comment " + word
		}
		if strings.Contains(places[m.table], sought) {
			w.checkColumn(word, m)
			continue
		}
		before := m.table
		for table, text := range places {
			if strings.Contains(text, sought) && w.hasSaid(before, "now the table "+table+";") {
				m.table = table
			}
		}
		switch {
		case m.table != before:
			w.checkColumn(word, m)
		case m.kind == "name" && w.hasSaid(word), wasDrop && w.hasSaid(before+" was dropped with"):
			delete(w.marks, word)
		default:
			w.Errorf("the %s %s of %s is gone", m.kind, word, before)
		}
	}
}

// checkColumn wants an added column to have each value beside the answer that it was written for.
func (w *world) checkColumn(word string, m *mark) {
	if m.kind != "column" {
		return
	}
	right := "'filled'"
	if slices.Contains(w.texts("SELECT column_name FROM (DESCRIBE "+m.table+")"), "ranking") {
		right = "id || ranking::VARCHAR"
	}
	if wrong := w.texts(fmt.Sprintf("SELECT t::VARCHAR FROM %s AS t WHERE %s IS DISTINCT FROM %s", m.table, word, right)); wrong != nil {
		w.Errorf("%s.%s is wrong in %s", m.table, word, wrong[0])
	}
}

// checkTables wants krca's tables to be just those of the latest command for each name.
func (w *world) checkTables() {
	want := slices.Sorted(maps.Keys(w.expected))
	for _, query := range []string{
		"SELECT table_name FROM duckdb_tables() WHERE NOT temporary AND NOT regexp_matches(table_name, '^krca_|_edited') ORDER BY 1",
		"SELECT name FROM krca_tables ORDER BY 1",
	} {
		if got := w.texts(query); !slices.Equal(got, want) {
			w.Errorf("%s\n got %q\nwant %q", query, got, want)
		}
	}
}

// checkLabels wants each run to label the rows that its dataset has now, unless krca has said that it does not.
func (w *world) checkLabels() {
	for _, pair := range w.texts("SELECT name || ' ' || dataset FROM krca_runs") {
		run, dataset, _ := strings.Cut(pair, " ")
		w.outdated[run] = w.outdated[run] || w.hasSaid("these runs", run)
		if w.outdated[run] {
			continue
		}
		if _, exists := w.expected[dataset]; !exists {
			w.Errorf("the run %s has lost its dataset %s", run, dataset)
			continue
		}
		if wrong := w.texts(fmt.Sprintf(`
			SELECT id::VARCHAR FROM %[1]s AS d FULL JOIN %[2]s_labels AS l USING (id)
			WHERE l.cluster IS NULL OR d.ranking IS NULL OR l.distance <>
			  (SELECT sum((c.rank - d.ranking[c.item_position]) ** 2) FROM %[2]s_centroids AS c WHERE c.cluster = l.cluster)`,
			dataset, run)); wrong != nil {
			w.Errorf("the labels of %s are stale for the ids %q", run, wrong)
		}
	}
}
