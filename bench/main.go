// Command bench measures krca against its targets, as ratios within one run, and
// prints Markdown tables. Run it from the repository:
//
//	go run ./bench [NAME...]
//
// Without a name it runs speed, the comparison with scikit-learn and faiss.
package main

import (
	"bytes"
	"fmt"
	"log"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"time"

	"krca/internal/testenv"
)

var benchmarks = map[string]func(*bench){
	"speed": speed, "load": load, "wide": wide, "scale": scale, "sql": sqlFunctions, "export": export,
	"movielens": movieLens, "extension": extension, "clickhouse": clickHouse, "quality": quality, "choice": choice,
	"mixture": mixtureSpeed, "recovery": recovery, "default": defaultCommand, "groups": groups,
	"many-clusters": manyClusters, "iterations": iterations, "commands": wholeCommands,
}

func main() {
	log.SetFlags(0)
	names := os.Args[1:]
	if len(names) == 0 {
		names = []string{"speed"}
	}
	for _, name := range names {
		if benchmarks[name] == nil {
			log.Fatalf("there is no benchmark %q; there are %s", name, strings.Join(slices.Sorted(maps.Keys(benchmarks)), ", "))
		}
	}
	dir, err := os.MkdirTemp("", "krca-bench-")
	check(err)
	defer os.RemoveAll(dir)
	b := &bench{dir}
	b.run("go", "build", "-C", testenv.Root(), "-o", b.path("krca"), ".")
	for _, name := range names {
		fmt.Printf("\n%s, on %d CPUs\n", name, runtime.NumCPU())
		benchmarks[name](b)
	}
}

// check panics, so that deferred clean-ups run.
func check(err error) {
	if err != nil {
		panic(err)
	}
}

// A bench is a scratch folder with the program in it.
type bench struct{ dir string }

func (b *bench) path(name string) string { return filepath.Join(b.dir, name) }

func (b *bench) write(name, text string) { check(os.WriteFile(b.path(name), []byte(text), 0o666)) }

// A measure is one run of a program.
type measure struct {
	seconds, megabytes float64
	stdout, stderr     string
}

func (b *bench) run(program string, args ...string) measure {
	var stdout, stderr bytes.Buffer
	cmd := exec.Command(program, args...)
	cmd.Dir, cmd.Stdout, cmd.Stderr = b.dir, &stdout, &stderr
	started := time.Now()
	if err := cmd.Run(); err != nil {
		check(fmt.Errorf("%.300q: %w\n%s", cmd.Args, err, &stderr))
	}
	return measure{time.Since(started).Seconds(), peakBytes(cmd.ProcessState) / 1e6, stdout.String(), stderr.String()}
}

// krca runs a command line whose words have no spaces, followed by any that do.
func (b *bench) krca(line string, more ...string) measure {
	return b.run(b.path("krca"), append(strings.Fields(line), more...)...)
}

// fresh is krca on a new database.
func (b *bench) fresh(line string, more ...string) measure {
	_ = os.Remove(b.path("krca.duckdb"))
	return b.krca(line, more...)
}

// best is the quickest of some runs.
func best(runs int, f func() measure) measure { return bestInTurn(runs, f)[0] }

// bestInTurn is best for programs that are compared. They take turns, so that a slow spell of the machine hits all.
func bestInTurn(runs int, programs ...func() measure) []measure {
	quickest := make([]measure, len(programs))
	for run := range runs {
		for i, program := range programs {
			if next := program(); run == 0 || next.seconds < quickest[i].seconds {
				quickest[i] = next
			}
		}
	}
	return quickest
}

// value is the one value of a query.
func (b *bench) value(query string) string {
	_, row, _ := strings.Cut(b.krca("sql --format csv", query).stdout, "\n")
	return strings.TrimSpace(row)
}

func header(columns ...string) {
	fmt.Printf("\n| %s |\n|%s\n", strings.Join(columns, " | "), strings.Repeat(" --- |", len(columns)))
}

func row(format string, args ...any) { fmt.Printf("| "+format+" |\n", args...) }
