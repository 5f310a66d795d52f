package exact

import (
	"math"
	"math/big"
	"testing"

	"pgregory.net/rapid"
)

func TestWeightSumIsAccurateInAnyOrder(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		weights := rapid.SliceOfN(rapid.Float64Range(0, 1e100), 1, 30).Draw(t, "weights")
		var forward, front, back WeightSum
		exact := new(big.Float).SetPrec(3000)
		for _, w := range weights {
			forward.Add(w, 3)
			exact.Add(exact, new(big.Float).SetPrec(3000).Mul(big.NewFloat(w), big.NewFloat(3)))
		}
		for i, w := range rapid.Permutation(weights).Draw(t, "shuffled") {
			for range 3 {
				if i%2 == 0 {
					front.Add(w, 1)
				} else {
					back.Add(w, 1)
				}
			}
		}
		back.Merge(front)
		want, _ := exact.Float64()
		if forward != back || math.Abs(forward.Value()-want) > 4e-15*want {
			t.Fatalf("got %v and %v, want %v", forward.Value(), back.Value(), want)
		}
	})
}
