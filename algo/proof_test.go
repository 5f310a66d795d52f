package algo

import (
	"math"
	"math/rand/v2"
	"testing"

	"krca/algo/internal/definitions"
)

func TestProofAgreesWithEnumeration(t *testing.T) {
	rng := rand.New(rand.NewPCG(16, 16))
	for trial := range 150 {
		s, k := definitions.SmallProblem(rng, trial)
		want := s.Optimum(k)
		if model := mustFit(t, s, Options{K: k}); !definitions.Near(model.Objective, want) || model.LowerBound != model.Objective {
			t.Fatalf("%v, k=%d: objective %v, bound %v, want %v", s, k, model.Objective, model.LowerBound, want)
		}
	}
}

func TestHardInstanceEndsWithAnHonestGap(t *testing.T) {
	model := mustFit(t, definitions.Sample{Rows: definitions.Permutations(5)}, Options{K: 9, Effort: 0.02})
	if !(model.LowerBound < model.Objective && model.LowerBound > 0.9*model.Objective) {
		t.Errorf("objective %v, bound %v", model.Objective, model.LowerBound)
	}
}

func TestBoundIsMissingOnlyWhereNoneWasComputed(t *testing.T) {
	s := definitions.RandomSample(rand.New(rand.NewPCG(17, 17)), 50, 9, true, true)
	if model := mustFit(t, s, Options{K: 3, Effort: 0.01}); !math.IsNaN(model.LowerBound) {
		t.Errorf("nine items have the bound %v", model.LowerBound)
	}
	if model := mustFit(t, s, Options{K: 1, Algorithm: Paper}); model.LowerBound != model.Objective {
		t.Errorf("k = 1 is not proven: %v below %v", model.LowerBound, model.Objective)
	}
}
