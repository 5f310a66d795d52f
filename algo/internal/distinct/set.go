// Package distinct collapses equal rankings into one weighted row, and puts the rows
// in an order that does not depend on the order in which they came.
package distinct

import (
	"math"
	"slices"

	"krca/algo/internal/kernel"
	"krca/algo/internal/parallel"
	"krca/internal/goheap"
)

// A Set collects centred rows of one length. It is not safe for concurrent use.
type Set struct {
	m      int
	tables []*table // the first takes new rows; the others came by Merge
	key    []uint64 // scratch
}

// NewSet returns an empty Set for rows of m entries.
func NewSet(m int) *Set {
	words := kernel.PackedWords(m)
	return &Set{m: m, tables: []*table{newTable(words)}, key: make([]uint64, words)}
}

// Add adds a centred row with a weight so many times.
func (s *Set) Add(centred []int16, weight float64, times int64) {
	kernel.Pack(s.key, centred)
	t := s.tables[0]
	row := t.findOrAdd(s.key)
	if weight == 1 {
		*t.unitCount(row) += uint64(times)
	} else {
		t.otherWeight(row).Add(weight, times)
	}
}

// Merge takes over the rows of other, which must not be used afterwards.
func (s *Set) Merge(other *Set) {
	s.tables = append(s.tables, other.tables...)
	other.tables = nil
}

// Len is the number of rows held. After a Merge, some may be held twice.
func (s *Set) Len() int {
	n := 0
	for _, t := range s.tables {
		n += t.rows
	}
	return n
}

// slotBytes is the memory of a table's slots for each row, at its emptiest.
const slotBytes = 24

// PeakBytes is the memory that the rows need at the worst moment, during Collapse.
func (s *Set) PeakBytes() int64 {
	const countBytes = 16 // the row's place in the order, and its count
	const weightBytes = 56
	recordBytes := 8 * (len(s.key) + 1)
	var total int64
	for _, t := range s.tables {
		rowBytes := recordBytes + slotBytes + kernel.RowBytes(s.m) + countBytes
		if t.otherWeights != nil {
			rowBytes += weightBytes
		}
		total += int64(t.rows) * int64(rowBytes)
	}
	return total
}

// Rows are the different rows of a Set.
type Rows struct {
	Matrix *kernel.Matrix
	// Counts is how often each row was added.
	Counts []int64
	// Weights is the total weight of each row, or nil if every weight added was 1.
	Weights []float64
}

// Collapse returns the rows, sorted by hash and then by content, and empties the Set.
func (s *Set) Collapse(pool *parallel.Pool) Rows {
	tables := tableList(s.tables)
	s.tables = []*table{newTable(len(s.key))}

	order := tables.canonicalOrder(pool)
	goheap.Release(int64(len(order)) * slotBytes) // before the matrix is made

	// To save memory, each row's count overwrites its entry in the order.
	rows := Rows{Matrix: kernel.NewMatrix(len(order), s.m), Counts: order}
	if slices.ContainsFunc(tables, func(t *table) bool { return t.otherWeights != nil }) {
		rows.Weights = make([]float64, len(order))
	}
	pool.Ranges(len(order), 1<<14, func(_, from, to int) {
		for i := from; i < to; i++ {
			t, row := tables.locate(order[i])
			rows.Matrix.SetPacked(i, t.key(row))
			if rows.Weights == nil {
				rows.Counts[i] = int64(*t.unitCount(row))
				continue
			}
			total := t.totalWeight(row)
			rows.Counts[i], rows.Weights[i] = total.Terms(), total.Value()
		}
	})
	return rows
}

// A tableList addresses a row by one number: its table's index << 32 | its own number.
type tableList []*table

func (tables tableList) locate(address int64) (*table, int) {
	return tables[address>>32], int(uint32(address))
}

func (tables tableList) compareRows(a, b int64) int {
	tableA, rowA := tables.locate(a)
	tableB, rowB := tables.locate(b)
	return slices.Compare(tableA.key(rowA), tableB.key(rowB))
}

// canonicalOrder merges the tables' sorted slots into the addresses of the different
// rows. The weights of a row that several tables hold are gathered in one of them.
func (tables tableList) canonicalOrder(pool *parallel.Pool) []int64 {
	remaining := 0
	for _, t := range tables {
		remaining += t.rows
	}
	queues := make([][]slot, len(tables))
	const rowsPerChunk = 1 << 14
	tablesPerChunk := 1 + len(tables)*rowsPerChunk/(remaining+1)
	pool.Ranges(len(tables), tablesPerChunk, func(_, from, to int) {
		for i := from; i < to; i++ {
			queues[i] = tables[i].takeSortedSlots()
		}
	})

	order := make([]int64, 0, remaining)
	for remaining > 0 {
		hash, first := lowestHash(queues), len(order)
		for i := range queues {
			for len(queues[i]) > 0 && queues[i][0].hash() == hash {
				order = append(order, int64(i)<<32|int64(queues[i][0].row()))
				queues[i] = queues[i][1:]
				remaining--
			}
		}
		if len(order) > first+1 {
			order = order[:first+tables.gatherEqualRows(order[first:])]
		}
	}
	return order
}

func lowestHash(queues [][]slot) uint32 {
	lowest := uint32(math.MaxUint32)
	for _, queue := range queues {
		if len(queue) > 0 {
			lowest = min(lowest, queue[0].hash())
		}
	}
	return lowest
}

// gatherEqualRows sorts addresses by content, adds each repeat's weight to the first of
// its kind, and moves those firsts to the front. It returns their number.
func (tables tableList) gatherEqualRows(addresses []int64) int {
	slices.SortFunc(addresses, tables.compareRows)
	kept := 1
	for _, address := range addresses[1:] {
		if tables.compareRows(addresses[kept-1], address) != 0 {
			addresses[kept] = address
			kept++
			continue
		}
		from, fromRow := tables.locate(address)
		to, toRow := tables.locate(addresses[kept-1])
		if from.otherWeights != nil {
			to.otherWeight(toRow).Merge(from.totalWeight(fromRow))
		} else {
			*to.unitCount(toRow) += *from.unitCount(fromRow)
		}
	}
	return kept
}
