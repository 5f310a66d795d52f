package algo

import (
	"fmt"
	"math"

	"krca/internal/rankings"
)

// Limits of a problem.
const (
	MaxItems    = rankings.MaxItems    // 10,000
	MaxClusters = rankings.MaxClusters // 1,000
)

// Unranked is the entry of an item that a row leaves out. It is 0.
const Unranked = rankings.Unranked

// ErrBlank is the error for a ranking in which no item is ranked.
var ErrBlank = rankings.ErrBlank

// FromScores ranks items by score, the highest first. Equal scores share the best rank
// that they cover, and NaN is [Unranked].
func FromScores(scores []float64) []int32 { return rankings.FromScores(scores) }

// Order lists the indexes of the ranked items from the favourite down. Tied items come
// in item order.
func Order(ranking []int32) []int32 { return rankings.Order(ranking) }

// A Comparer checks and compares single rankings. It keeps scratch memory, so each
// goroutine needs its own. The zero value is ready for use.
type Comparer struct {
	centrer rankings.Centrer
	a, b    []int16 // the centred rows of the last rankings
}

// Check returns nil for a ranking of 2 to [MaxItems] items whose entries are [Unranked]
// or in 1..m, with at least one ranked.
func (c *Comparer) Check(ranking []int32) error {
	if m := len(ranking); m != len(c.a) || m == 0 {
		if err := rankings.CheckItems(m); err != nil {
			return err
		}
		*c = Comparer{centrer: rankings.NewCentrer(m), a: make([]int16, m), b: make([]int16, m)}
	}
	_, err := c.centrer.Centre(c.a, ranking)
	return err
}

func (c *Comparer) centreBoth(a, b []int32) error {
	if len(a) != len(b) {
		return fmt.Errorf("expected rankings of equal length, got %d and %d items", len(a), len(b))
	}
	if err := c.Check(a); err != nil {
		return err
	}
	_, err := c.centrer.Centre(c.b, b)
	return err
}

// MidRanks returns the ranking as it is read: each tie gets the mean of the places that
// it covers.
func (c *Comparer) MidRanks(ranking []int32) ([]float64, error) {
	if err := c.Check(ranking); err != nil {
		return nil, err
	}
	midRanks := make([]float64, len(ranking))
	for j, centred := range c.a {
		midRanks[j] = rankings.MidRank(centred, len(ranking))
	}
	return midRanks, nil
}

// Distance is the squared Euclidean distance between the mid-ranks of a and b.
func (c *Comparer) Distance(a, b []int32) (float64, error) {
	if err := c.centreBoth(a, b); err != nil {
		return 0, err
	}
	var sum int64
	for j, v := range c.b[:len(c.a)] {
		d := int64(c.a[j] - v)
		sum += d * d
	}
	return float64(sum) / 4, nil
}

// Correlation is Spearman's ρ: Pearson's correlation of the mid-ranks. It is NaN where
// all the items of a or of b tie.
func (c *Comparer) Correlation(a, b []int32) (float64, error) {
	if err := c.centreBoth(a, b); err != nil {
		return 0, err
	}
	normA, normB := float64(rankings.Dot(c.a, c.a)), float64(rankings.Dot(c.b, c.b))
	return float64(rankings.Dot(c.a, c.b)) / math.Sqrt(normA*normB), nil
}
