package distinct

import (
	"slices"

	"krca/algo/internal/exact"
	"krca/algo/internal/random"
)

// pageRows records are allocated at a time, so that growth never copies them.
const pageRows = 1 << 12

// A slot of a table holds a row's hash in its high half, and the row's number plus 1
// in its low half. An empty slot is 0.
type slot uint64

func newSlot(hash uint32, row int) slot { return slot(hash)<<32 | slot(row+1) }
func (s slot) hash() uint32             { return uint32(s >> 32) }
func (s slot) row() int                 { return int(uint32(s)) - 1 }

// A table is a hash table of packed rows, with linear probing. The top bits of a hash
// choose the slot, and probes run on past the end instead of wrapping around. So the
// slots are always nearly sorted by hash.
type table struct {
	keyWords int
	rows     int
	slots    []slot
	shift    int // a hash's first slot is hash >> shift
	// pages hold a record for each row: how often it came with weight 1, then its key.
	pages [][]uint64
	// otherWeights has, by page and row, the sum of the weights that were not 1. It is
	// nil until there is one.
	otherWeights [][]exact.WeightSum
}

func newTable(keyWords int) *table {
	return &table{keyWords: keyWords, slots: make([]slot, 8), shift: 32 - 3}
}

func (t *table) record(row int) []uint64 {
	size := t.keyWords + 1
	return t.pages[row/pageRows][row%pageRows*size:][:size]
}

func (t *table) key(row int) []uint64 { return t.record(row)[1:] }

// unitCount is how often a row came with weight 1.
func (t *table) unitCount(row int) *uint64 { return &t.record(row)[0] }

// otherWeight is the sum of a row's other weights, for which it makes room.
func (t *table) otherWeight(row int) *exact.WeightSum {
	for len(t.otherWeights) <= row/pageRows {
		t.otherWeights = append(t.otherWeights, nil)
	}
	page := &t.otherWeights[row/pageRows]
	if missing := row%pageRows + 1 - len(*page); missing > 0 {
		*page = append(*page, make([]exact.WeightSum, missing)...)
	}
	return &(*page)[row%pageRows]
}

// totalWeight is everything that was added to a row.
func (t *table) totalWeight(row int) exact.WeightSum {
	var sum exact.WeightSum
	page, at := row/pageRows, row%pageRows
	if page < len(t.otherWeights) && at < len(t.otherWeights[page]) {
		sum = t.otherWeights[page][at]
	}
	if count := *t.unitCount(row); count > 0 {
		sum.Add(1, int64(count))
	}
	return sum
}

// findOrAdd returns the number of the row with this key.
func (t *table) findOrAdd(key []uint64) int {
	hash := random.Hash(key)
	at := int(hash >> t.shift)
	for ; at < len(t.slots) && t.slots[at] != 0; at++ {
		if s := t.slots[at]; s.hash() == hash && slices.Equal(t.key(s.row()), key) {
			return s.row()
		}
	}

	row := t.rows
	if row%pageRows == 0 {
		// The first page starts empty and grows, since there may be a table for each of
		// many small groups.
		t.pages = append(t.pages, make([]uint64, 0, min(row, pageRows)*(t.keyWords+1)))
	}
	page := &t.pages[len(t.pages)-1]
	*page = append(*page, 0)
	*page = append(*page, key...)
	t.rows++
	t.place(at, newSlot(hash, row))
	if 3*t.rows > 2*t.capacity() && t.shift > 0 {
		t.grow()
	}
	return row
}

// capacity is the number of slots at which a probe can start.
func (t *table) capacity() int { return 1 << (32 - t.shift) }

// place puts s in the first empty slot from at on.
func (t *table) place(at int, s slot) {
	for ; at < len(t.slots); at++ {
		if t.slots[at] == 0 {
			t.slots[at] = s
			return
		}
	}
	t.slots = append(t.slots, s)
}

func (t *table) grow() {
	old := t.slots
	t.shift--
	size := t.capacity()
	t.slots = make([]slot, size, size+min(size/4, 1024))
	for _, s := range old {
		if s != 0 {
			t.place(int(s.hash()>>t.shift), s)
		}
	}
}

// takeSortedSlots lists the slots in use by hash. The table finds no rows afterwards.
func (t *table) takeSortedSlots() []slot {
	// An insertion sort in place, which is quick on slots that are nearly sorted.
	sorted := t.slots[:0]
	for _, s := range t.slots {
		if s == 0 {
			continue
		}
		at := len(sorted)
		sorted = sorted[:at+1]
		for ; at > 0 && sorted[at-1] > s; at-- {
			sorted[at] = sorted[at-1]
		}
		sorted[at] = s
	}
	t.slots = nil
	return sorted
}
