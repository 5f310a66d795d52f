package rankings

import (
	"cmp"
	"math"
	"slices"
	"strings"
)

// FromScores ranks items by score, the highest first. Equal scores share the best
// rank that they cover, and NaN is unranked.
func FromScores(scores []float64) []int32 {
	order := Indexes(len(scores))
	slices.SortFunc(order, func(a, b int32) int { return cmp.Compare(scores[b], scores[a]) })
	ranking := make([]int32, len(scores))
	for place, j := range order {
		switch {
		case math.IsNaN(scores[j]):
			ranking[j] = Unranked
		case place > 0 && scores[j] == scores[order[place-1]]:
			ranking[j] = ranking[order[place-1]]
		default:
			ranking[j] = int32(place + 1)
		}
	}
	return ranking
}

// Order lists the indexes of the ranked items from the favourite down. Tied items
// come in item order.
func Order(ranking []int32) []int32 {
	order := slices.DeleteFunc(Indexes(len(ranking)), func(j int32) bool { return ranking[j] == Unranked })
	slices.SortStableFunc(order, func(a, b int32) int { return cmp.Compare(ranking[a], ranking[b]) })
	return order
}

// StrictOrder is [Order] for a strict ranking, in linear time.
func StrictOrder(ranking []int32) []int32 {
	order := make([]int32, len(ranking))
	for j, rank := range ranking {
		order[rank-1] = int32(j)
	}
	return order
}

// FromOrder is the strict ranking of an order that lists every item's index once.
func FromOrder(order []int32) []int32 {
	ranking := make([]int32, len(order))
	for place, j := range order {
		ranking[j] = int32(place + 1)
	}
	return ranking
}

// Spell writes a ranking as an order, such as "c > a = b". Unranked items are left out.
func Spell(ranking []int32, items []string) string {
	var text strings.Builder
	order := Order(ranking)
	for place, j := range order {
		switch {
		case place == 0:
		case ranking[j] == ranking[order[place-1]]:
			text.WriteString(" = ")
		default:
			text.WriteString(" > ")
		}
		text.WriteString(items[j])
	}
	return text.String()
}

// Indexes returns 0, 1, ..., n−1.
func Indexes(n int) []int32 {
	indexes := make([]int32, n)
	for i := range indexes {
		indexes[i] = int32(i)
	}
	return indexes
}
