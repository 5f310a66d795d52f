package store

import (
	"fmt"
	"slices"
	"strings"

	"krca/internal/record"
	"krca/internal/text/human"
)

// Proof says how far the objective can be from the best possible, or is "" if unknown.
func (r *Record) Proof() string {
	switch {
	case r.LowerBound == nil:
		return ""
	case *r.LowerBound >= r.Objective:
		return "optimal"
	}
	gap := 100 * (r.Objective - *r.LowerBound) / r.Objective
	return fmt.Sprintf("gap %.2f%%: no clustering is below %s", max(gap, 0.01), human.Number(*r.LowerBound))
}

// Gain compares the objective with the baseline's.
func (r *Record) Gain() string {
	switch baseline := human.Number(r.BaselineObjective); {
	case r.ImprovementPct == nil:
		return "a perfect fit, where the k-means baseline has " + baseline
	case *r.ImprovementPct == 0:
		return "the same as the k-means baseline"
	case *r.ImprovementPct < 0:
		return fmt.Sprintf("a loss of %.2f%% against the k-means baseline of %s", -*r.ImprovementPct, baseline)
	default:
		return fmt.Sprintf("a gain of %.2f%% over the k-means baseline of %s", *r.ImprovementPct, baseline)
	}
}

// Title is the cluster's name, or else its number.
func (c *Cluster) Title() string {
	if c.Name != nil {
		return *c.Name
	}
	return fmt.Sprint("Segment ", c.Cluster)
}

// Why says as a sentence why this k was kept, or is "" if it was given.
func (r *Record) Why() string {
	if r.Reason == nil {
		return ""
	}
	return strings.NewReplacer("no clear structure", "There is no clear structure", "the silhouette peaks", "The silhouette peaks").Replace(*r.Reason) + "."
}

// Unclear says that a sweep found no k whose clusters stand clear of chance.
func (r *Run) Unclear() bool {
	return r.Sweep != nil && !slices.ContainsFunc(r.Sweep, func(line record.SweepLine) bool { return line.Clear })
}
