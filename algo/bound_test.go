package algo

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestProofAgreesWithEnumeration(t *testing.T) {
	rng := rand.New(rand.NewPCG(16, 16))
	for trial := range 150 {
		m, k := 3+trial%2, 2+trial%3
		if trial%25 == 0 {
			m, k = 5, 2+trial%2
		}
		s := randomSample(rng, 5+rng.IntN(40), m, rng.IntN(2) == 0, rng.IntN(2) == 0)
		want := s.optimum(k)
		if model := s.fit(t, Options{K: k}); !near(model.Objective, want) || model.LowerBound != model.Objective {
			t.Fatalf("%v, k=%d: objective %v, bound %v, want %v", s, k, model.Objective, model.LowerBound, want)
		}
		// From poor centroids the prover must find the optimum by itself, and with
		// any budget its bound must hold.
		for _, o := range []Options{{Exact: true}, {Effort: 1e-6}, {Effort: 1e-5}, {Effort: 1e-4}} {
			f, _ := newFit(t.Context(), s.data(t), o)
			start := randomSample(rng, k, m, false, false).rows
			better, bound, err := f.prove(f.data.rows, start, k)
			if better == nil {
				better = start
			}
			if err != nil || min(bound, s.objective(better)) > want*(1+1e-9) || o.Exact && !math.IsInf(bound, 1) {
				t.Fatalf("%v, k=%d, %+v: bound %v and objective %v, but the optimum is %v", s, k, o, bound, s.objective(better), want)
			}
		}
	}
}

func TestHardInstanceEndsWithAnHonestGap(t *testing.T) {
	model := sample{rows: permutations(5)}.fit(t, Options{K: 9, Effort: 0.02})
	if !(model.LowerBound < model.Objective && model.LowerBound > 0.9*model.Objective) {
		t.Errorf("objective %v, bound %v", model.Objective, model.LowerBound)
	}
}

func TestBoundIsMissingOnlyWhereNoneWasComputed(t *testing.T) {
	s := randomSample(rand.New(rand.NewPCG(17, 17)), 50, 9, true, true)
	if model := s.fit(t, Options{K: 3, Effort: 0.01}); !math.IsNaN(model.LowerBound) {
		t.Errorf("nine items have the bound %v", model.LowerBound)
	}
	if model := s.fit(t, Options{K: 1, Algorithm: Paper}); model.LowerBound != model.Objective {
		t.Errorf("k = 1 is not proven: %v below %v", model.LowerBound, model.Objective)
	}
}
