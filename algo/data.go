package algo

import (
	"context"
	"math"
	"runtime/debug"
	"slices"

	"krca/algo/internal/kernel"
)

// Data is a set of distinct weighted rankings, ready to fit. It does not change,
// so it may be fitted many times and from several goroutines.
type Data struct {
	rows    *rowSet
	counts  []int64   // how often each distinct row was added
	weights []float64 // the weights as given; nil where rows.weights holds them exactly
	n       int64
	blank   int64
}

// Rows is the number of rows added that rank something.
func (d *Data) Rows() int64 { return d.n }

// Distinct is the number of different rankings among them.
func (d *Data) Distinct() int { return d.rows.len() }

func (d *Data) weight(i int) float64 {
	if d.weights != nil {
		return d.weights[i]
	}
	return float64(d.rows.weights[i])
}

// Data returns the rows added so far, and leaves the Builder empty. It uses up to
// threads goroutines; 0 means all the CPUs.
func (b *Builder) Data(threads int) *Data {
	tables, tied := b.tables, b.tied
	d := &Data{blank: b.blank}
	b.tables, b.tied, b.blank = []*rowTable{newRowTable(len(b.key))}, false, 0

	crew := newCrew(context.Background(), threads)
	order := canonicalOrder(crew, tables)
	if len(order) > 1<<21 {
		debug.FreeOSMemory() // the hash slots, before the matrix is made
	}
	x := kernel.NewMatrix(len(order), b.m)
	d.counts = order // each reference makes way for its row's count
	if slices.ContainsFunc(tables, func(t *rowTable) bool { return t.weights != nil }) {
		d.weights = make([]float64, len(order))
	}
	crew.ranges(len(order), 1<<14, func(_, from, to int) {
		for i := from; i < to; i++ {
			t, row := locate(tables, order[i])
			record := t.record(row)
			x.SetPacked(i, record[1:])
			if d.counts[i] = int64(record[0]); d.weights != nil {
				sum := t.total(row)
				d.counts[i], d.weights[i] = sum.rows, sum.value()
			}
		}
	})
	for _, count := range d.counts {
		d.n += count
	}
	weights, unit := d.counts, 1.0
	if d.weights != nil {
		weights, unit = integerWeights(d.weights, b.m)
	}
	d.rows = newRowSet(x, weights, unit, tied)
	return d
}

// locate follows a reference, which is table<<32 | row.
func locate(tables []*rowTable, ref int64) (*rowTable, int) { return tables[ref>>32], int(uint32(ref)) }

// canonicalOrder lists the distinct rows of the tables by hash, then by content:
// an order that owes nothing to the order of arrival. A row that several tables
// hold is gathered in one of them.
func canonicalOrder(crew *crew, tables []*rowTable) []int64 {
	slots, rows := make([][]uint64, len(tables)), 0
	for _, t := range tables {
		rows += t.rows
	}
	crew.ranges(len(tables), 1+len(tables)<<14/(rows+1), func(_, from, to int) {
		for i := from; i < to; i++ {
			slots[i] = tables[i].sortedSlots()
		}
	})
	record := func(ref int64) []uint64 { t, row := locate(tables, ref); return t.record(row) }
	compare := func(a, b int64) int { return slices.Compare(record(a)[1:], record(b)[1:]) }
	order := make([]int64, 0, rows)
	for rows > 0 {
		hash := uint64(math.MaxUint64)
		for _, s := range slots {
			if len(s) > 0 {
				hash = min(hash, s[0]&hashMask)
			}
		}
		first := len(order)
		for i := range slots {
			for ; len(slots[i]) > 0 && slots[i][0]&hashMask == hash; slots[i] = slots[i][1:] {
				order = append(order, int64(i)<<32|int64(slotRow(slots[i][0])))
				rows--
			}
		}
		if len(order) == first+1 {
			continue
		}
		same := order[first:]
		slices.SortFunc(same, compare)
		order = order[:first+1]
		for _, r := range same[1:] {
			kept := order[len(order)-1]
			switch from, row := locate(tables, r); {
			case compare(kept, r) != 0:
				order = append(order, r)
			case from.weights != nil:
				to, keptRow := locate(tables, kept)
				to.weighted(keptRow).merge(from.total(row))
			default:
				record(kept)[0] += record(r)[0]
			}
		}
	}
	return order
}

// integerWeights returns whole numbers of a unit, a power of two, such that every
// weighted sum of ranks is exact in a float64. Whole weights stay as they are
// where they fit. Others are rounded to at least 2⁻³⁸ of their total, but a
// positive weight never to zero.
func integerWeights(weights []float64, m int) (whole []int64, unit float64) {
	total, integral := 0.0, true
	for _, w := range weights {
		total, integral = total+w, integral && w == math.Trunc(w)
	}
	unit = 1
	if _, exponent := math.Frexp(total * float64(m)); !integral || exponent > 52 {
		unit = max(math.Ldexp(1, exponent-52), math.SmallestNonzeroFloat64)
	}
	whole = make([]int64, len(weights))
	for i, w := range weights {
		if w > 0 {
			whole[i] = max(1, int64(math.Round(w/unit)))
		}
	}
	return whole, unit
}
