package algo

import (
	"krca/algo/internal/exact"
	"krca/internal/rankings"
)

// A spread is how far rankings are from their consensus.
type spread struct {
	// whole is the objective of one cluster. Ties is the part of it that no centroids can remove,
	// since a centroid is strict.
	whole, ties float64
}

func (d *Data) spread() spread {
	sums := d.rows.Sums()
	consensus := make([]int16, d.rows.M)
	rankings.CentreStrict(consensus, rankings.Centroid(sums))
	var fourfold exact.Int128 // Σ weight × ‖row − consensus‖² over centred rows, which are doubled
	for i, weight := range d.rows.Weights {
		fourfold.AddProduct(weight, d.rows.Norm(i)+rankings.StrictNorm(d.rows.M))
	}
	for j, sum := range sums {
		fourfold.AddProduct(sum, -2*int64(consensus[j]))
	}
	return spread{whole: fourfold.Float() / 4 * d.rows.Unit, ties: d.rows.Floor()}
}

// explained returns the share of the whole that a model removes, and that of what could be removed.
func (s spread) explained(model *Model) (ofWhole, beyondTies float64) {
	if len(model.Clusters) == 1 || s.whole <= s.ties {
		return 0, 0
	}
	return max(0, 1-model.Objective/s.whole), min(max(0, (s.whole-model.Objective)/(s.whole-s.ties)), 1)
}
