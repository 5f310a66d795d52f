package matching

import (
	"math/rand/v2"
	"slices"
	"testing"

	"krca/algo/internal/definitions"
)

func TestMatchIsTheBestOfAllPairings(t *testing.T) {
	rng := rand.New(rand.NewPCG(22, 22))
	for range 300 {
		scores, columns := make([][]float64, 1+rng.IntN(5)), 1+rng.IntN(5)
		for r := range scores {
			for range columns {
				scores[r] = append(scores[r], float64(rng.IntN(9)))
			}
		}
		var got, want float64
		partners := Best(scores)
		for r, c := range partners {
			if c >= 0 && slices.Index(partners, c) == r {
				got += scores[r][c]
			}
		}
		for _, pairing := range definitions.Permutations(max(len(scores), columns)) {
			var total float64
			for r, row := range scores {
				if c := int(pairing[r]) - 1; c < columns {
					total += row[c]
				}
			}
			want = max(want, total)
		}
		if got != want {
			t.Fatalf("%v: got %v for %v, want %v", scores, partners, got, want)
		}
	}
}
