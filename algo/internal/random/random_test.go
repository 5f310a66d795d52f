package random

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestPoissonHasItsMeanAndVariance(t *testing.T) {
	rng := rand.New(rand.NewPCG(21, 21))
	for _, mean := range []int64{1, 7, 64, 65, 1e6} {
		var sum, squares float64
		for range 20_000 {
			d := float64(Poisson(mean, rng) - mean)
			sum, squares = sum+d/20_000, squares+d*d/20_000
		}
		if math.Abs(sum) > 0.03*math.Sqrt(float64(mean)) || math.Abs(squares/float64(mean)-1) > 0.05 {
			t.Errorf("mean %d: off by %v, variance %v", mean, sum, squares)
		}
	}
}
