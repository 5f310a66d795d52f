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

// peer runs peers.py. Debian's packages are for its own Python; KRCA_PYTHON names another.
func (b *bench) peer(args ...string) measure {
	// Settings that pin OpenBLAS to an older CPU would hold the peers back.
	return b.run("env", append([]string{"-u", "OPENBLAS_CORETYPE", "-u", "OPENBLAS_L2_SIZE",
		cmp.Or(os.Getenv("KRCA_PYTHON"), "/usr/bin/python3"), filepath.Join(testenv.Root(), "bench", "peers.py")}, args...)...)
}

var perIteration = regexp.MustCompile(`([\d.]+) ms/iteration`)

func (b *bench) iteration(data string, m, threads int) float64 {
	out := b.run("go", "test", "-C", testenv.Root(), "./algo/internal/paper", "-run", "^$", "-benchtime", "10x", "-count", "3", "-cpu", strconv.Itoa(threads),
		"-bench", fmt.Sprintf("Iteration/%s/m=%d$/", data, m)).stdout
	quickest := math.Inf(1)
	for _, found := range perIteration.FindAllStringSubmatch(out, -1) {
		quickest = min(quickest, number(found[1]))
	}
	return quickest
}

// speed compares an iteration, and the whole command, with the peers on a million rows.
func speed(b *bench) {
	var whole []string
	header("data", "m, k", "scikit-learn", "faiss", "krca", "against the faster", "krca on 1 thread", "gain from threads")
	for _, data := range []string{"uniform", "clustered"} {
		for _, size := range [][3]int{{8, 7, 4}, {20, 10, 20}, {100, 20, 100}} {
			m, k := size[0], strconv.Itoa(size[1])
			generate := fmt.Sprintf("generate %s -n 1e6 -m %d --out rows.csv --force", data, m)
			if data == "clustered" {
				generate += fmt.Sprint(" -k ", k, " --omega ", size[2])
			}
			b.krca(generate)
			peers := strings.Fields(b.peer("iteration", "rows.csv", k).stdout)
			sklearn, faiss, all, one := number(peers[0]), number(peers[1]), b.iteration(data, m, runtime.NumCPU()), b.iteration(data, m, 1)
			compared := fmt.Sprintf("%.1f ms | %.0f ms | %.2f ms | %.1f×", sklearn, faiss, all, min(sklearn, faiss)/all)
			if math.IsInf(sklearn, 0) {
				compared = fmt.Sprintf("ends too soon to time | %.0f ms | %.2f ms | ", faiss, all)
			}
			row("%s | %d, %s | %s | %.2f ms | %.2f×", data, m, k, compared, one, one/all)

			script := best(2, func() measure { return b.peer("script", "rows.csv", k, "labels.csv") })
			ours := best(2, func() measure { return b.fresh("cluster rows.csv -k " + k) })
			theirs, objective := number(b.peer("objective", "rows.csv", "labels.csv").stdout), number(b.value("SELECT objective FROM krca_runs"))
			whole = append(whole, fmt.Sprintf("%s | %d, %s | %.1f s | %.1f s | %.1f× | %+.2f%%", data, m, k, script.seconds, ours.seconds, script.seconds/ours.seconds, 100*(objective/theirs-1)))
		}
	}
	header("data", "m, k", "pandas and scikit-learn", "krca cluster", "ratio", "krca's objective")
	for _, line := range whole {
		row("%s", line)
	}
}
