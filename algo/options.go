package algo

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"krca/algo/internal/proof"
	"krca/internal/rankings"
)

// Algorithm is a way to look for centroids.
type Algorithm string

const (
	// Search runs KRCA from many starts and perturbations, and bounds the optimum
	// where the items are few.
	Search Algorithm = "search"
	// Paper is the paper's single run: the baseline, then one KRCA descent.
	Paper Algorithm = "paper"
)

// Assignment is a way to reconstruct clusters from centroids.
type Assignment string

const (
	// Auto is Exhaustive, which is the faster, or BnB where there is an epsilon.
	Auto Assignment = "auto"
	// BnB is the paper's branch and bound.
	BnB Assignment = "bnb"
	// Exhaustive compares every row with every centroid.
	Exhaustive Assignment = "exhaustive"
)

// Limits of options.
const (
	maxRestarts  = 100_000
	maxEffort    = 1e6
	maxBootstrap = 10_000
	maxSweep     = 100
)

// Options control a fit. The zero value of each means its default.
type Options struct {
	// K is the number of clusters. With MaxK above K, each k from K to MaxK is
	// fitted and the best is kept. If K is 0 it is the length of Init, or without
	// Init it is chosen from 2 to 10 by short fits, of which one is then finished.
	K, MaxK int
	// Seed fixes all random choices. The command line and SQL use 1 by default.
	Seed int64
	// Algorithm is Search by default.
	Algorithm Algorithm
	// Assign, Auto by default, applies to the descents over all rows. The trial
	// moves of Search always use exhaustive search.
	Assign Assignment
	// Epsilon lets BnB give a row a centroid up to (k−1)·Epsilon farther than its
	// nearest. Exact iterations follow, so the final labels are exact.
	Epsilon float64
	// MaxIterations ends a descent; 5,000 by default.
	MaxIterations int
	// Tolerance ends a descent when an iteration gains less than this times the mean
	// weight of a row. With 0 it runs until nothing changes.
	Tolerance float64
	// Restarts is the number of independent chains of Search; 4 by default.
	Restarts int
	// Effort multiplies the work that Search and its bound may do; 1 by default.
	Effort float64
	// Exact goes on until the optimum is proven. It takes at most 7 items.
	Exact bool
	// Init is the centroids to start from.
	Init [][]int32
	// Bootstrap is the number of resamples behind the clusters' stability.
	Bootstrap int
	// Threads limits the goroutines; all the CPUs by default. It never changes the result.
	Threads int
	// MemoryLimit, in bytes, refuses a fit that would need more. There is none by default.
	MemoryLimit int64
	// Progress is told of long work, from one goroutine at a time.
	Progress func(Progress)
	// WeightKind says what the weights mean. By default whole numbers are taken as counts
	// and others as sampling weights, with a warning where that guess decides a verdict.
	WeightKind WeightKind
}

// Progress is a step of a fit.
type Progress struct {
	// Stage is a few words for people, such as "search".
	Stage string
	// Done counts the stage's steps, out of Total if that is not 0.
	Done, Total int64
}

// Check returns an error if the options are wrong for any data.
func (o Options) Check() error {
	isAmount := func(v float64) bool { return v >= 0 && !math.IsInf(v, 0) }
	switch {
	case o.K < 0:
		return fmt.Errorf("k must be at least 1, got %d", o.K)
	case max(o.K, o.MaxK) > MaxClusters:
		return fmt.Errorf("k = %d is over the limit of %d; ask for fewer clusters", max(o.K, o.MaxK), MaxClusters)
	case o.MaxK != 0 && (o.K == 0 || o.MaxK < o.K):
		return fmt.Errorf("a range of k must rise from at least 1, got %d..%d", o.K, o.MaxK)
	case o.MaxK-o.K >= maxSweep:
		return fmt.Errorf("the range %d..%d is over the limit of %d values of k; narrow it", o.K, o.MaxK, maxSweep)
	case o.Algorithm != "" && o.Algorithm != Search && o.Algorithm != Paper:
		return fmt.Errorf("algorithm must be search or paper, got %q", o.Algorithm)
	case o.Assign != "" && o.Assign != Auto && o.Assign != BnB && o.Assign != Exhaustive:
		return fmt.Errorf("assign must be auto, bnb or exhaustive, got %q", o.Assign)
	case o.WeightKind != "" && o.WeightKind != CountWeights && o.WeightKind != SamplingWeights:
		return fmt.Errorf("the weight kind must be count or sampling, got %q", o.WeightKind)
	case !isAmount(o.Epsilon):
		return fmt.Errorf("epsilon must be a finite number from 0 up, got %v", o.Epsilon)
	case !isAmount(o.Tolerance):
		return fmt.Errorf("tolerance must be a finite number from 0 up, got %v", o.Tolerance)
	case !isAmount(o.Effort) || o.Effort > maxEffort:
		return fmt.Errorf("effort must be above 0 and at most %.0f, got %v", maxEffort, o.Effort)
	case o.MaxIterations < 0:
		return fmt.Errorf("the iteration limit must be at least 1, got %d", o.MaxIterations)
	case o.Restarts < 0 || o.Restarts > maxRestarts:
		return fmt.Errorf("restarts must be from 1 to %d, got %d", maxRestarts, o.Restarts)
	case o.Bootstrap < 0 || o.Bootstrap > maxBootstrap:
		return fmt.Errorf("bootstrap must be from 0 to %d resamples, got %d", maxBootstrap, o.Bootstrap)
	case o.Exact && o.Algorithm == Paper:
		return errors.New("exact needs the search algorithm: the paper's single run proves nothing; leave one of them out")
	}
	if o.Init != nil {
		if err := rankings.CheckCentroids(o.Init); err != nil {
			return fmt.Errorf("init: %w", err)
		}
	}
	return nil
}

func (o Options) checkFor(m int) error {
	if err := o.Check(); err != nil {
		return err
	}
	if o.Init != nil && len(o.Init[0]) != m {
		return fmt.Errorf("init: the centroids have %d items, the rows %d", len(o.Init[0]), m)
	}
	if o.Exact && m > proof.MaxItems && (o.K != 1 || o.MaxK > 1) {
		return fmt.Errorf("exact takes at most %d items, got %d; raise the effort instead", proof.MaxItems, m)
	}
	return nil
}

func (o Options) withDefaults() Options {
	o.Algorithm = cmp.Or(o.Algorithm, Search)
	o.Assign = cmp.Or(o.Assign, Auto)
	o.MaxIterations = cmp.Or(o.MaxIterations, 5000)
	o.Restarts = cmp.Or(o.Restarts, 4)
	o.Effort = cmp.Or(o.Effort, 1)
	o.K = cmp.Or(o.K, len(o.Init))
	if o.K == 0 {
		o.K, o.MaxK = 2, 10
	}
	return o
}

// inexact says whether Epsilon can change an assignment: distances differ by at
// least a quarter.
func (o Options) inexact() bool { return o.Epsilon >= 0.25 && o.Assign != Exhaustive }

// checkMemory refuses work that needs more than the limit.
func (o Options) checkMemory(what string, bytes int64) error {
	if o.MemoryLimit > 0 && bytes > o.MemoryLimit {
		return &MemoryError{What: what, Need: bytes, Limit: o.MemoryLimit}
	}
	return nil
}

// A MemoryError refuses work that would pass [Options.MemoryLimit].
type MemoryError struct {
	What        string
	Need, Limit int64 // bytes
}

func (e *MemoryError) Error() string {
	return fmt.Sprintf("%s needs up to %d MB of memory and may use %d MB; "+
		"raise the memory limit, or fit a sample and predict the rest", e.What, (e.Need+999_999)/1e6, e.Limit/1e6)
}
