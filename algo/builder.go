package algo

import (
	"errors"
	"fmt"
	"math/bits"
	"slices"

	"krca/algo/internal/kernel"
)

// MaxWeight is the largest weight of a row. Below it no objective can overflow.
const MaxWeight = 1e100

// A Builder collects rankings. Equal rows collapse into one weighted row, so its
// memory grows with the number of distinct rankings only. It is not safe for
// concurrent use: give each goroutine its own, and [Builder.Merge] them.
type Builder struct {
	m       int
	tables  []*rowTable // tables[0] takes new rows; the others came by Merge
	centrer centrer
	row     []int16
	key     []uint64
	tied    bool
	blank   int64
}

// NewBuilder returns a Builder for rankings of m items.
func NewBuilder(m int) (*Builder, error) {
	if err := checkItems(m); err != nil {
		return nil, err
	}
	words := kernel.PackedWords(m)
	return &Builder{
		m: m, tables: []*rowTable{newRowTable(words)},
		centrer: newCentrer(m), row: make([]int16, m), key: make([]uint64, words),
	}, nil
}

// Add adds one row. A row with nothing ranked is counted in [Model.Skipped].
func (b *Builder) Add(ranking []int32, weight float64) error {
	return b.AddRepeated(ranking, weight, 1)
}

// AddRepeated adds the same row a number of times.
func (b *Builder) AddRepeated(ranking []int32, weight float64, times int64) error {
	tied, err := b.centrer.centre(b.row, ranking)
	switch {
	case times < 1:
		return fmt.Errorf("a row must be added at least once, got %d times", times)
	case err != nil && errors.Is(err, ErrBlank):
		b.blank += times
		return nil
	case err != nil:
		return err
	case !(weight >= 0 && weight <= MaxWeight):
		return fmt.Errorf("weight %v is not a number from 0 to %g", weight, MaxWeight)
	}
	b.tied = b.tied || tied
	kernel.Pack(b.key, b.row)
	t := b.tables[0]
	if i := t.find(b.key); weight == 1 {
		t.record(i)[0] += uint64(times)
	} else {
		t.weighted(i).add(weight, times)
	}
	return nil
}

// Merge moves the rows of other into b. Other must not be used afterwards.
func (b *Builder) Merge(other *Builder) error {
	if other.m != b.m {
		return fmt.Errorf("expected a ranking of %d items, got %d", b.m, other.m)
	}
	b.tied, b.blank = b.tied || other.tied, b.blank+other.blank
	b.tables, other.tables = append(b.tables, other.tables...), nil
	return nil
}

// Distinct is the number of rankings held. After a Merge, some may be held twice.
func (b *Builder) Distinct() (n int) {
	for _, t := range b.tables {
		n += t.rows
	}
	return n
}

// Bytes is the most memory that the rows added so far need at one time, from
// here to the end of a fit.
func (b *Builder) Bytes() int64 {
	var bytes int64
	for _, t := range b.tables {
		bytes += int64(t.rows) * rowBytes(b.m, t.weights != nil)
	}
	return bytes
}

// rowBytes is the peak memory for each distinct row, reached while Data copies
// it: the record, hash slots at the table's emptiest, the matrix and the weight.
func rowBytes(m int, weighted bool) int64 {
	bytes := 8*(kernel.PackedWords(m)+1) + 24 + kernel.RowBytes(m) + 16
	if weighted {
		bytes += 56
	}
	return int64(bytes)
}

// pageRows records are allocated at a time, so that growth never copies them.
const pageRows = 1 << 12

// A rowTable is a hash table of distinct packed rows. A row's slot is chosen by
// the top bits of its hash, so the slots are nearly in the order that Data needs.
type rowTable struct {
	words   int
	rows    int
	slots   []uint64      // hash<<32 | row+1; 0 is empty. Probes run on past the end.
	shift   int           // a hash's first slot is hash >> shift
	pages   [][]uint64    // records: the number of rows of weight 1, then the key
	weights [][]weightSum // the rows of other weights; nil until there is one
}

func newRowTable(words int) *rowTable {
	return &rowTable{words: words, slots: make([]uint64, 8), shift: 61}
}

func (t *rowTable) record(i int) []uint64 {
	return t.pages[i/pageRows][i%pageRows*(t.words+1):][:t.words+1]
}

func (t *rowTable) weighted(i int) *weightSum {
	for len(t.weights) <= i/pageRows {
		t.weights = append(t.weights, nil)
	}
	page := &t.weights[i/pageRows]
	if missing := i%pageRows + 1 - len(*page); missing > 0 {
		*page = append(*page, make([]weightSum, missing)...)
	}
	return &(*page)[i%pageRows]
}

// total is everything that was added to row i.
func (t *rowTable) total(i int) (sum weightSum) {
	if page := i / pageRows; page < len(t.weights) && i%pageRows < len(t.weights[page]) {
		sum = t.weights[page][i%pageRows]
	}
	if ones := t.record(i)[0]; ones > 0 {
		sum.add(1, int64(ones))
	}
	return sum
}

const hashMask = 0xFFFFFFFF_00000000

func hashKey(key []uint64) uint64 {
	h := uint64(0x9E3779B97F4A7C15)
	for _, word := range key {
		hi, lo := bits.Mul64(h^word, 0xD6E8FEB86659FD93)
		h = hi ^ lo
	}
	return h * 0x9E3779B97F4A7C15 & hashMask
}

// find returns the number of the row with this key, which it adds if it is new.
func (t *rowTable) find(key []uint64) int {
	hash := hashKey(key)
	at := int(hash >> t.shift)
	for ; at < len(t.slots) && t.slots[at] != 0; at++ {
		if slot := t.slots[at]; slot&hashMask == hash && slices.Equal(t.record(slotRow(slot))[1:], key) {
			return slotRow(slot)
		}
	}
	if t.rows%pageRows == 0 {
		// The first page grows with its rows: there may be a table for each of many small groups.
		t.pages = append(t.pages, make([]uint64, 0, min(t.rows, pageRows)*(t.words+1)))
	}
	page := &t.pages[len(t.pages)-1]
	*page = append(append(*page, 0), key...)
	t.rows++
	t.place(at, hash|uint64(t.rows))
	if t.rows*3 > 2<<(64-t.shift) {
		t.grow()
	}
	return t.rows - 1
}

func slotRow(slot uint64) int { return int(uint32(slot)) - 1 }

// place puts slot in the first empty place from at on.
func (t *rowTable) place(at int, slot uint64) {
	for ; at < len(t.slots); at++ {
		if t.slots[at] == 0 {
			t.slots[at] = slot
			return
		}
	}
	t.slots = append(t.slots, slot)
}

func (t *rowTable) grow() {
	old := t.slots
	t.shift--
	size := 1 << (64 - t.shift)
	t.slots = make([]uint64, size, size+min(size/4, 1024))
	for _, slot := range old {
		if slot != 0 {
			t.place(int(slot>>t.shift), slot)
		}
	}
}

// sortedSlots ends the table's life as a hash table and lists its slots by hash.
func (t *rowTable) sortedSlots() []uint64 {
	sorted := t.slots[:0]
	for _, slot := range t.slots {
		if slot == 0 {
			continue
		}
		at := len(sorted)
		for sorted = sorted[:at+1]; at > 0 && sorted[at-1] > slot; at-- {
			sorted[at] = sorted[at-1]
		}
		sorted[at] = slot
	}
	t.slots = nil
	return sorted
}
