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

// A block marked console is run, a line "$ command" at a time, and the lines below
// each must be part of what it prints. Blocks marked sh need more than the examples.
func TestCommandsInTheDocs(t *testing.T) {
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
					out := f.must(f.command("sh", "-c", strings.Replace(command, "go run .", "krca", 1)+" 2>&1"))
					if !strings.Contains(out, strings.TrimSpace(shown)) {
						t.Errorf("%s printed\n%s", command, out)
					}
				}
			}
		})
	}
}

// In the reference, "-- → TEXT" after a statement is its first row as CSV.
func TestExamplesInTheSQLReference(t *testing.T) {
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

func TestCommandReferenceIsTheHelp(t *testing.T) {
	f := newFolder(t)
	f.krca("cluster", "examples/city_survey.csv", "-k", "3")
	want := "# Commands\n\nThis is the output of `krca help COMMAND`. Flags that an earlier command shares are shown once.\n" +
		"Results go to standard output; notes, warnings and progress go to standard error. The exit status is 0, 1 for a\n" +
		"failure, and 2 for a wrong call.\n"
	_, list, _ := strings.Cut(f.krca("help"), "Commands:\n")
	list, _, _ = strings.Cut(list, "\n\n")
	shown := map[string]string{}
	var examples []string
	for line := range strings.Lines(list) {
		name := strings.Fields(line)[0]
		sections := strings.Split(strings.TrimSpace(f.krca("help", name)), "\n\n")
		for i, section := range sections {
			if title, _, _ := strings.Cut(section, "\n"); shown[section] != "" {
				sections[i] = fmt.Sprintf("%s: as for %s.", strings.Trim(strings.Split(title, " (")[0], ":"), shown[section])
			} else if shown[section] = name; title == "Example:" && name != "movielens" {
				examples = append(examples, strings.Split(section, "\n")[1])
			}
		}
		want += fmt.Sprintf("\n## %s\n\n%s\n\n```text\n%s\n```\n", name, sections[0], strings.Join(sections[1:], "\n\n"))
	}
	if *update {
		_ = os.WriteFile(filepath.Join(testenv.Root(), "docs/commands.md"), []byte(want), 0o666)
	}
	if readPage(t, "docs/commands.md") != want {
		t.Error("docs/commands.md is stale; run: go test ./e2e -run CommandReference -update")
	}
	for _, example := range examples {
		if f.must(f.command("sh", "-c", example)); strings.Contains(example, "drop") {
			f.krca("cluster", "examples/city_survey.csv", "-k", "3")
		}
	}
}

func TestLinksInTheDocsLeadSomewhere(t *testing.T) {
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
