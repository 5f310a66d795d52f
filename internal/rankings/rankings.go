// Package rankings is the one definition of a ranking: which rows are valid, how ties
// and unranked items become mid-ranks, and how a ranking relates to an order. The
// mathematics, the SQL functions, the loaders and the outputs all call it. SQL that
// runs elsewhere cannot, and is held to it by the cases of package rankingtest.
//
// A ranking has one entry for each of m items: the item's rank, from 1 for the
// favourite to m, or [Unranked]. Equal ranks tie, and unranked items tie for last.
// A strict ranking has each rank once.
package rankings

import (
	"errors"
	"fmt"
)

// MaxItems is the longest ranking.
const MaxItems = 10_000

// Unranked is the entry of an item that a row leaves out.
const Unranked int32 = 0

// ErrBlank is the error for a ranking in which no item is ranked.
var ErrBlank = errors.New("no item is ranked")

// CheckItems returns an error unless a ranking may have m items.
func CheckItems(m int) error {
	if m < 2 {
		return fmt.Errorf("a ranking needs at least 2 items, got %d", m)
	}
	if m > MaxItems {
		return fmt.Errorf("%d items are over the limit of %d; rank fewer items", m, MaxItems)
	}
	return nil
}

// A Kind says how much a ranking tells.
type Kind int8

const (
	// Complete is a strict ranking.
	Complete Kind = iota
	// Partial leaves items unranked, and has no tie among the others.
	Partial
	// Tied gives two items the same rank.
	Tied
	// Blank ranks nothing.
	Blank
)

// A Classifier finds the kinds of valid rankings of one length. It keeps scratch
// memory, so each goroutine needs its own.
type Classifier struct {
	calls    int64
	lastSeen []int64 // by rank: the call in which it last occurred
}

// NewClassifier returns a Classifier for rankings of m items.
func NewClassifier(m int) *Classifier {
	return &Classifier{lastSeen: make([]int64, m+1)}
}

// Kind returns the kind of a valid ranking.
func (c *Classifier) Kind(ranking []int32) Kind {
	c.calls++
	call, lastSeen := c.calls, c.lastSeen
	unranked, tied := 0, false
	for _, rank := range ranking {
		if rank == Unranked {
			unranked++
		} else if lastSeen[rank] == call {
			tied = true
		}
		lastSeen[rank] = call
	}
	switch {
	case unranked == len(ranking):
		return Blank
	case tied:
		return Tied
	case unranked > 0:
		return Partial
	}
	return Complete
}
