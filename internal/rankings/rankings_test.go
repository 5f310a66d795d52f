package rankings

import (
	"math"
	"slices"
	"testing"

	"krca/internal/rankings/rankingtest"
)

func midRanksOf(t *testing.T, ranking []int32) []float64 {
	t.Helper()
	centred := make([]int16, len(ranking))
	if _, err := NewCentrer(len(ranking)).Centre(centred, ranking); err != nil {
		t.Fatalf("%v: %v", ranking, err)
	}
	var midRanks []float64
	for _, value := range centred {
		midRanks = append(midRanks, MidRank(value, len(ranking)))
	}
	return midRanks
}

func TestSharedCases(t *testing.T) {
	for _, c := range rankingtest.Cases {
		for _, highFirst := range []bool{false, true} {
			var got []float64
			ranking := make([]int32, rankingtest.M)
			if FromNumbers(ranking, c.Numbers[:], Scale{HighFirst: highFirst}) == nil {
				got = midRanksOf(t, ranking)
			}
			if want := c.MidRanks(highFirst); !slices.Equal(got, want) {
				t.Errorf("%v, high first %t: got %v, want %v", c, highFirst, got, want)
			}
		}
	}
}

func TestSparePlacesWidenTheRangeByThatMuch(t *testing.T) {
	ranking := make([]int32, 3)
	if err := FromNumbers(ranking, []float64{5, math.NaN(), 2}, Scale{SparePlaces: 2}); err != nil ||
		!slices.Equal(ranking, []int32{2, Unranked, 1}) {
		t.Errorf("got %v, %v", ranking, err)
	}
	err := FromNumbers(ranking, []float64{1, 6, 2}, Scale{SparePlaces: 2})
	if err == nil || err.Error() != "item 2: rank 6 is outside 1..5" {
		t.Errorf("got %v", err)
	}
}

// Every row of three entries from −1 to 4, and some that wrap around in 64 bits.
func TestFastPathsAgreeWithTheDefinition(t *testing.T) {
	values := []int32{-1, 0, 1, 2, 3, 4, 65, 66, -63}
	classifier, centred, back := NewClassifier(3), make([]int16, 3), make([]int32, 3)
	for code := range 9 * 9 * 9 {
		ranking := []int32{values[code%9], values[code/9%9], values[code/81]}
		strict := slices.Equal(slices.Sorted(slices.Values(ranking)), []int32{1, 2, 3})
		distance, ok := StrictDistance(ranking, []int32{2, 3, 1})
		if ok != strict || ok && float64(distance) != rankingtest.Distance(midRanksOf(t, ranking), []int32{2, 3, 1}) {
			t.Errorf("%v: the distance is %d, %t", ranking, distance, ok)
		}
		valid := slices.Min(ranking) >= 0 && slices.Max(ranking) <= 3 && slices.Max(ranking) > 0
		if _, err := NewCentrer(3).Centre(centred, ranking); (err == nil) != valid {
			t.Errorf("%v: got %v", ranking, err)
		}
		if !valid {
			continue
		}
		FromCentred(back, []float64{float64(centred[0]), float64(centred[1]), float64(centred[2])})
		if !slices.Equal(midRanksOf(t, back), midRanksOf(t, ranking)) || strict != (classifier.Kind(ranking) == Complete) {
			t.Errorf("%v came back as %v, and is of kind %d", ranking, back, classifier.Kind(ranking))
		}
	}
}

func TestKindsAndSpelling(t *testing.T) {
	for _, c := range []struct {
		ranking []int32
		kind    Kind
		spelt   string
	}{
		{[]int32{2, 3, 1}, Complete, "c > a > b"},
		{[]int32{2, 0, 1}, Partial, "c > a"},
		{[]int32{2, 2, 1}, Tied, "c > a = b"},
		{[]int32{1, 1, 0}, Tied, "a = b"},
		{[]int32{0, 0, 0}, Blank, ""},
	} {
		kind, spelt := NewClassifier(3).Kind(c.ranking), Spell(c.ranking, []string{"a", "b", "c"})
		if kind != c.kind || spelt != c.spelt {
			t.Errorf("%v: got the kind %d and %q", c.ranking, kind, spelt)
		}
	}
}
