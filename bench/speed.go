package main

import (
	"cmp"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"strconv"
	"strings"

	"krca/internal/testenv"
)

func number(text string) float64 {
	v, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
	check(err)
	return v
}

// peer runs peers.py.
func (b *bench) peer(args ...string) measure { return b.python("peers.py", args...) }

// python runs a script of this folder. Debian's packages are for its own Python; KRCA_PYTHON names another.
func (b *bench) python(name string, args ...string) measure {
	python := cmp.Or(os.Getenv("KRCA_PYTHON"), "/usr/bin/python3")
	script := filepath.Join(testenv.Root(), "bench", name)
	// Settings that pin OpenBLAS to an older CPU would hold the peers back.
	return b.run("env", append([]string{"-u", "OPENBLAS_CORETYPE", "-u", "OPENBLAS_L2_SIZE", python, script}, args...)...)
}

var perIteration = regexp.MustCompile(`([\d.]+) ms/iteration`)

// iteration is the milliseconds of one of krca's, by the Go benchmark.
func (b *bench) iteration(data string, m, threads int) float64 {
	out := b.run("go", "test", "-C", testenv.Root(), "./algo/internal/paper", "-run", "^$",
		"-bench", fmt.Sprintf("Iteration/%s/m=%d$/", data, m),
		"-benchtime", "10x", "-count", "3", "-cpu", strconv.Itoa(threads)).stdout
	quickest := math.Inf(1)
	for _, found := range perIteration.FindAllStringSubmatch(out, -1) {
		quickest = min(quickest, number(found[1]))
	}
	return quickest
}

// speed compares an iteration, and the whole command, with the peers on a million rows.
func speed(b *bench) {
	iterations(b)
	wholeCommands(b)
}

// eachSize writes rows.csv in each size, and prints a row that ends with the cells which compare gives for it.
func (b *bench) eachSize(compare func(data string, m int, k string) string) {
	for _, data := range []string{"uniform", "clustered"} {
		for _, size := range []struct{ m, k, omega int }{{8, 7, 4}, {20, 10, 20}, {100, 20, 100}} {
			generate := fmt.Sprintf("generate %s -n 1e6 -m %d --out rows.csv --force", data, size.m)
			if data == "clustered" {
				generate += fmt.Sprintf(" -k %d --omega %d", size.k, size.omega)
			}
			b.krca(generate)
			row("%s | %d, %d | %s", data, size.m, size.k, compare(data, size.m, strconv.Itoa(size.k)))
		}
	}
}

func iterations(b *bench) {
	header("data", "m, k", "scikit-learn", "faiss", "krca", "against the faster", "krca on 1 thread", "gain from threads")
	b.eachSize(b.compareIterations)
}

func wholeCommands(b *bench) {
	header("data", "m, k", "the script", "krca cluster", "ratio", "krca's objective", "DuckDB's copy",
		"krca against that", "the script against that")
	b.eachSize(func(_ string, _ int, k string) string { return b.compareCommands(k) })
}

func (b *bench) compareIterations(data string, m int, k string) string {
	peers := strings.Fields(b.peer("iteration", "rows.csv", k).stdout)
	sklearn, faiss := number(peers[0]), number(peers[1])
	allThreads, oneThread := b.iteration(data, m, runtime.NumCPU()), b.iteration(data, m, 1)
	sklearnCell, ratioCell := fmt.Sprintf("%.1f ms", sklearn), fmt.Sprintf("%.1f×", min(sklearn, faiss)/allThreads)
	if math.IsInf(sklearn, 0) {
		sklearnCell, ratioCell = "ends too soon to time", ""
	}
	return fmt.Sprintf("%s | %.0f ms | %.2f ms | %s | %.2f ms | %.2f×",
		sklearnCell, faiss, allThreads, ratioCell, oneThread, oneThread/allThreads)
}

func (b *bench) compareCommands(k string) string {
	times := bestInTurn(3,
		func() measure { return b.peer("script", "rows.csv", k, "labels.csv") },
		func() measure { return b.copyFile("rows.csv") },
		func() measure { return b.fresh("cluster rows.csv -k " + k) })
	script, copied, ours := times[0].seconds, times[1].seconds, times[2].seconds
	theirObjective := number(b.peer("objective", "rows.csv", "labels.csv").stdout)
	ourObjective := number(b.value("SELECT objective FROM krca_runs"))
	return fmt.Sprintf("%.1f s | %.1f s | %.1f× | %+.2f%% | %.1f s | %.2f× | %.1f×",
		script, ours, script/ours, 100*(ourObjective/theirObjective-1), copied, ours/copied, script/copied)
}
