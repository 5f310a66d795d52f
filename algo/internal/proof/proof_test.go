package proof

import (
	"math"
	"math/rand/v2"
	"testing"

	"krca/algo/internal/definitions"
)

// From poor centroids a proof must find the optimum by itself, and with any budget its
// bound must hold.
func TestBoundHoldsUnderAnyBudget(t *testing.T) {
	rng := rand.New(rand.NewPCG(16, 16))
	for trial := range 150 {
		s, k := definitions.SmallProblem(rng, trial)
		m := len(s.Rows[0])
		want := s.Optimum(k)
		for _, o := range []Options{{Unlimited: true}, {Effort: 1e-6}, {Effort: 1e-5}, {Effort: 1e-4}} {
			o.Progress = func(int64) {}
			best := definitions.RandomSample(rng, k, m, false, false).Rows
			result, err := Prove(t.Context(), s.Stored(), best, k, o)
			if result.Better != nil {
				best = result.Better
			}
			unproven := o.Unlimited && !math.IsInf(result.Bound, 1)
			if err != nil || unproven || min(result.Bound, s.Objective(best)) > want*(1+1e-9) {
				t.Fatalf("%v, k=%d, %+v: bound %v and objective %v, but the optimum is %v",
					s, k, o, result.Bound, s.Objective(best), want)
			}
		}
	}
}
