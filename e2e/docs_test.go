package e2e

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"krca/internal/testenv"
)

func readPage(t *testing.T, name string) string {
	text, err := os.ReadFile(filepath.Join(testenv.Root(), name))
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func blocks(page, language string) (all []string) {
	for _, found := range regexp.MustCompile("(?s)```"+language+"\n(.*?)```").FindAllStringSubmatch(page, -1) {
		all = append(all, found[1])
	}
	return all
}

func pages(t *testing.T) []string {
	paths, _ := filepath.Glob(filepath.Join(testenv.Root(), "docs", "*.md"))
	names := []string{"README.md", "examples/README.md"}
	for _, path := range paths {
		names = append(names, "docs/"+filepath.Base(path))
	}
	if len(paths) == 0 {
		t.Fatal("there are no docs")
	}
	return names
}

// showsPartOf says whether an output has all that a page shows of it, in that order. An
// ellipsis stands for what the page leaves out in between.
func showsPartOf(shown, output string) bool {
	for piece := range strings.SplitSeq(shown, "…") {
		var found bool
		if _, output, found = strings.Cut(output, strings.TrimSpace(piece)); !found {
			return false
		}
	}
	return true
}

// expectShown runs a command line, and checks it against what is shown of its output.
func (f *folder) expectShown(command, shown string) {
	f.Helper()
	output := f.must(f.command("sh", "-c", "exec 2>&1; "+command))
	if strings.Trim(shown, "… \n") == "" {
		f.Errorf("nothing is shown of the output of %s, which is\n%s", command, output)
	} else if !showsPartOf(shown, output) {
		f.Errorf("%s printed\n%s\nand not\n%s", command, output, shown)
	}
}

// A block marked console is run, a line "$ command" at a time, and the lines below
// each must be part of what it prints. Blocks marked sh need more than the examples.
func TestCommandsInTheDocs(t *testing.T) {
	t.Parallel()
	for _, name := range pages(t) {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			f := newFolder(t)
			if name != "README.md" {
				f.krca("cluster", "examples/city_survey.csv", "-k", "3")
			}
			for _, block := range blocks(readPage(t, name), "console") {
				for _, step := range strings.Split("\n"+block, "\n$ ")[1:] {
					command, shown, _ := strings.Cut(step, "\n")
					f.expectShown(strings.Replace(command, "go run .", "krca", 1), shown)
				}
			}
		})
	}
}

// In the reference, "-- → TEXT" after a statement is its first row as CSV.
func TestExamplesInTheSQLReference(t *testing.T) {
	t.Parallel()
	f, checked := newFolder(t), 0
	f.krca("cluster", "examples/city_survey.csv", "-k", "3")
	for _, block := range blocks(readPage(t, "docs/sql.md"), "sql") {
		for block != "" {
			statements, rest, hasResult := strings.Cut(block, "-- → ")
			want, rest, _ := strings.Cut(rest, "\n")
			if got, _, _ := strings.Cut(f.sql(statements), "\n"); hasResult && strings.ReplaceAll(got, `"`, "") != want {
				t.Errorf("%s\n got %s\nwant %s", statements, got, want)
			}
			block, checked = rest, checked+1
		}
	}
	if checked < 15 {
		t.Errorf("only %d examples were run", checked)
	}
}

func TestRecipes(t *testing.T) {
	t.Parallel()
	f := newFolder(t)
	f.krca("cluster", "examples/city_survey.csv", "-k", "3")
	f.krca("load", "examples/city_survey_wave2.csv")
	for name, check := range map[string]string{
		"segments_by_district": "count(*) = 12 AND sum(residents) = 600 AND abs(sum(percent) - 400) < 1",
		"model_per_district":   "count(*) = 8 AND sum(size) = 600 AND bool_and(consensus LIKE '% > %')",
		"city_planning":        "sum(residents) = 600 AND bool_and(distance_to_proposal < distance_to_citywide_plan) AND list(proposal) = (SELECT list(consensus) FROM city_survey_clusters)",
		"movement":             "sum(residents) = 600 AND sum(residents) FILTER (second_wave = 1) > sum(residents) FILTER (first_wave = 1)",
	} {
		f.write("result.csv", f.krca("sql", "-f", "examples/"+name+".sql", "--format", "csv"))
		f.expect("SELECT "+check+" FROM 'result.csv'", "true")
	}
}

// commandNames lists the commands in the order of krca help.
func (f *folder) commandNames() (names []string) {
	_, list, _ := strings.Cut(f.krca("help"), "Commands:\n")
	list, _, _ = strings.Cut(list, "\n\n")
	for line := range strings.Lines(list) {
		names = append(names, strings.Fields(line)[0])
	}
	return names
}

const commandReferenceStart = `# Commands

This is the output of ` + "`krca help COMMAND`" + `. Flags that an earlier command shares are shown once.
Results go to standard output; notes, warnings and progress go to standard error. The exit status is 0, 1 for a
failure, and 2 for a wrong call.
`

func TestCommandReferenceIsTheHelp(t *testing.T) {
	f := newFolder(t)
	want := commandReferenceStart
	firstCommandWith := map[string]string{}
	for _, name := range f.commandNames() {
		sections := strings.Split(strings.TrimSpace(f.krca("help", name)), "\n\n")
		for i, section := range sections {
			earlier, isRepeated := firstCommandWith[section]
			if !isRepeated {
				firstCommandWith[section] = name
				continue
			}
			title := regexp.MustCompile(`^[^:(]*`).FindString(section)
			sections[i] = fmt.Sprintf("%s: as for %s.", strings.TrimSpace(title), earlier)
		}
		want += fmt.Sprintf("\n## %s\n\n%s\n\n```text\n%s\n```\n", name, sections[0], strings.Join(sections[1:], "\n\n"))
	}
	if *update {
		_ = os.WriteFile(filepath.Join(testenv.Root(), "docs/commands.md"), []byte(want), 0o666)
	}
	if readPage(t, "docs/commands.md") != want {
		t.Error("docs/commands.md is stale; run: go test ./e2e -run CommandReference -update")
	}
}

// printedByHelpExamples has, for each command, part of the output of each of its examples in turn.
// It ends before those that need a file of the user's.
var printedByHelpExamples = map[string][]string{
	"cluster":    {"│       1 │  232 │ 38.7% │ Public transit > …Objective 5,236 (optimal)", "The BIC is lowest at k = 3…│ Price      │     68.1% │"},
	"load":       {"600 rows: 600 complete…│ 1  │    1.0 │ Schools > Parks > …nothing was written"},
	"sql":        {"│       3 │          157 │"},
	"predict":    {"id,cluster,distance,weight,second_cluster,margin,probability\n1,1,8.0,1.0,2,40.0,\n", "Wrote wave2_labels"},
	"show":       {"│       2 │  211 │ 35.2% │ Schools > …Made from examples/city_survey.csv"},
	"list":       {`{"name":"city_survey","kind":"run","n":600,"m":6,"k":3,"objective":5236.0,`},
	"name":       {`Cluster 1 of city_survey is now "Transit first".`},
	"profile":    {`the segments differ in 2.…in district (Cramér's V…Segment 1: more often "Centre"`},
	"drop":       {"Dropped city_survey_labels, city_survey_centroids, city_survey_clusters, city_survey."},
	"export":     {"Wrote bi/city_survey_labels.parquet", `AS distance…FROM "survey"."answers" AS source`},
	"report":     {"Wrote report.html."},
	"movielens":  {},
	"generate":   {"10,000 synthetic rankings of 8 items to clustered", "1,000,000 synthetic rankings of 20 items"},
	"experiment": {"│ m    │     4 │          5.58 │…Wrote every replication to experiment_uniform"},
	"version":    {"krca …(DuckDB v"},
}

func TestExamplesInTheHelp(t *testing.T) {
	t.Parallel()
	for _, name := range newFolder(t).commandNames() {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			printed, isListed := printedByHelpExamples[name]
			if !isListed {
				t.Fatal("printedByHelpExamples lacks this command")
			}
			f := newFolder(t)
			f.krca("cluster", "examples/city_survey.csv", "-k", "3")
			_, rest, _ := strings.Cut(f.krca("help", name), "Example:\n")
			examples := strings.Split(rest, "\n")
			for i, shown := range printed {
				f.expectShown(examples[i], shown)
			}
		})
	}
}

func TestLinksInTheDocsLeadSomewhere(t *testing.T) {
	t.Parallel()
	for _, name := range pages(t) {
		if name != "README.md" && !strings.Contains(readPage(t, "README.md"), "("+name+")") {
			t.Errorf("the README does not link %s", name)
		}
		for _, link := range regexp.MustCompile(`\]\(([^):#]+)(#[^)]*)?\)`).FindAllStringSubmatch(readPage(t, name), -1) {
			if _, err := os.Stat(filepath.Join(testenv.Root(), filepath.Dir(name), link[1])); err != nil {
				t.Errorf("%s: %v", name, err)
			}
		}
	}
}
