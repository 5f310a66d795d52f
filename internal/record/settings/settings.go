// Package settings is the one list of a fit's options, as text. The command
// line's flags and the named parameters of the SQL macros are both made from it.
package settings

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"krca/algo"
)

// A Setting is one option. Its flag is its name with hyphens.
type Setting struct {
	Name string
	// Default is a SQL literal.
	Default string
	// Help describes it; a word in back quotes names the value.
	Help  string
	apply func(o *algo.Options, text string) error
}

// Flag is the name on the command line.
func (s Setting) Flag() string { return strings.ReplaceAll(s.Name, "_", "-") }

// Apply sets the option from its text.
func (s Setting) Apply(o *algo.Options, text string) error {
	if err := s.apply(o, strings.TrimSpace(text)); err != nil {
		return fmt.Errorf("must be %w, got %q", err, text)
	}
	return nil
}

// expected is what a value should have been.
type expected string

func (e expected) Error() string { return string(e) }

// K is the number of clusters.
var K = Setting{"k", "'auto'", "the number of clusters: `K`, a range such as 2..8, or auto", applyK}

// Tuning lists the other options that shape a result.
var Tuning = []Setting{
	{"seed", "1", "the `N` that fixes all chance", func(o *algo.Options, text string) (err error) {
		if o.Seed, err = strconv.ParseInt(text, 10, 64); err != nil {
			return expected("a whole number")
		}
		return nil
	}},
	{"algorithm", "'search'", "the `NAME` search, or paper for the paper's single run", func(o *algo.Options, text string) error {
		o.Algorithm = algo.Algorithm(strings.ToLower(text))
		return nil
	}},
	{"effort", "1", "multiply the work that the search may do by `X`", func(o *algo.Options, text string) error {
		if err := amount(&o.Effort, text); err != nil || o.Effort == 0 {
			return expected("a number above 0")
		}
		return nil
	}},
	{"exact", "false", "go on until the optimum is proven (up to 7 items)", func(o *algo.Options, text string) (err error) {
		if o.Exact, err = strconv.ParseBool(text); err != nil {
			return expected("true or false")
		}
		return nil
	}},
	{"bootstrap", "0", "measure stability and rank intervals on `B` resamples",
		func(o *algo.Options, text string) error { return whole(&o.Bootstrap, text, 0) }},
	{"restarts", "4", "share the search among `N` independent starts",
		func(o *algo.Options, text string) error { return whole(&o.Restarts, text, 1) }},
	{"assign", "'auto'", "find nearest centroids by `METHOD`: auto, bnb or exhaustive", func(o *algo.Options, text string) error {
		o.Assign = algo.Assignment(strings.ToLower(text))
		return nil
	}},
	{"epsilon", "0", "let bnb drop centroids that cannot win by more than `X`",
		func(o *algo.Options, text string) error { return amount(&o.Epsilon, text) }},
	{"max_iterations", "5000", "end a descent after `N` iterations",
		func(o *algo.Options, text string) error { return whole(&o.MaxIterations, text, 1) }},
	{"tolerance", "0", "end a descent when an iteration gains less than `X`",
		func(o *algo.Options, text string) error { return amount(&o.Tolerance, text) }},
}

func whole(dst *int, text string, least int) (err error) {
	if *dst, err = strconv.Atoi(strings.TrimSuffix(text, ".0")); err != nil || *dst < least {
		return expected(fmt.Sprintf("a whole number of at least %d", least))
	}
	return nil
}

func amount(dst *float64, text string) (err error) {
	if *dst, err = strconv.ParseFloat(text, 64); err != nil || !(*dst >= 0) || math.IsInf(*dst, 0) {
		return expected("a finite number of at least 0")
	}
	return nil
}

func applyK(o *algo.Options, text string) error {
	if o.K, o.MaxK = 0, 0; strings.EqualFold(text, "auto") {
		return nil
	}
	low, high, isRange := strings.Cut(text, "..")
	if whole(&o.K, low, 1) != nil || isRange && (whole(&o.MaxK, high, 1) != nil || o.MaxK < o.K) {
		return expected("a whole number of at least 1, a rising range such as 2..8, or auto")
	}
	return nil
}

var sizePattern = regexp.MustCompile(`(?i)^([0-9]*\.?[0-9]+) *(?:([kmgtp])(i?)b?|b|bytes?)$`)

// Bytes reads a size as DuckDB writes it, such as 500MB or 1.5 GiB.
func Bytes(text string) (int64, error) {
	parts := sizePattern.FindStringSubmatch(strings.TrimSpace(text))
	if parts == nil {
		return 0, fmt.Errorf("expected a size such as 500MB or 2GiB, got %q", text)
	}
	size, _ := strconv.ParseFloat(parts[1], 64)
	if base := map[bool]float64{false: 1000, true: 1024}[parts[3] != ""]; parts[2] != "" {
		size *= math.Pow(base, float64(1+strings.Index("kmgtp", strings.ToLower(parts[2]))))
	}
	return int64(min(size, 1<<62)), nil
}
