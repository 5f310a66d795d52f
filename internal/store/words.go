package store

import (
	"fmt"

	"krca/internal/human"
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
		return fmt.Sprintf("%.2f%% worse than the k-means baseline of %s", -*r.ImprovementPct, baseline)
	default:
		return fmt.Sprintf("%.2f%% better than the k-means baseline of %s", *r.ImprovementPct, baseline)
	}
}

// Title is the cluster's name, or else its number.
func (c *Cluster) Title() string {
	if c.Name != nil {
		return *c.Name
	}
	return fmt.Sprint("Segment ", c.Cluster)
}
