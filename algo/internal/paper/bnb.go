package paper

import (
	"context"
	"math"
	"slices"

	"krca/algo/internal/partition"
	"krca/internal/rankings"
)

// BnB is the Engine that reconstructs clusters by branch and bound, the paper's
// Algorithm 2. A node holds the rows that agree in their first coordinates. Those rows
// share the values that are left, so the rearrangement inequality bounds their distance
// to a centroid: least with both sides sorted alike, most with one side reversed.
//
// Distances are between centred rows, and so four times the usual.
type BnB struct {
	*Exhaustive // for WorstServed, and to report sums
	// Nodes and Depth describe the tree of the last Assign, without its root.
	Nodes, Depth int

	rows    *partition.Rows
	epsilon int64
	centred [][]int16 // the centroids, by label
	orders  [][]int32 // by label: the items from the favourite down
	roots   [][]int32 // the numbers of the rows, in one group for each pattern of ties
	spare   []int32   // scratch for sorting rows
	open    []node    // by depth: the one node that is open there
	// visit, if set, is shown each node by one of its rows, before and after pruning.
	visit func(row int32, depth int, before, after []candidate)
}

type node struct {
	valuesLeft []int16 // ascending
	candidates []candidate
	childEnds  []int32 // where each child's rows end among the node's
}

// A candidate is a centroid that a node has not ruled out.
type candidate struct {
	label        int32
	fixed        int64 // squared distance over the node's fixed coordinates
	lower, upper int64 // bounds on the whole squared distance of any row in the node
}

// NewBnB returns an Engine that moves the rows of p. It may give a row a centroid up to
// (k−1)·epsilon farther than its nearest.
func NewBnB(p *partition.Partition, epsilon float64) *BnB {
	b := &BnB{
		Exhaustive: NewExhaustive(p),
		rows:       p.Rows,
		epsilon:    int64(min(4*epsilon, math.MaxInt64/4)),
		spare:      make([]int32, p.Rows.Len()),
		open:       make([]node, p.Rows.M+1),
	}
	if p.Rows.HasTies() {
		b.roots = b.groupByTies()
	} else {
		b.roots = [][]int32{rankings.Indexes(p.Rows.Len())}
	}
	return b
}

func (b *BnB) sortedValues(row int32) []int16 {
	values := make([]int16, b.rows.M)
	b.rows.Matrix.Row(int(row), values)
	slices.Sort(values)
	return values
}

// groupByTies groups the rows by their multiset of mid-ranks. Only within such a group
// do rows with a common start have the same values left.
func (b *BnB) groupByTies() [][]int32 {
	var groups [][]int32
	groupOf := map[string]int{}
	key := make([]byte, 0, 2*b.rows.M)
	for row := range int32(b.rows.Len()) {
		key = key[:0]
		for _, v := range b.sortedValues(row) {
			key = append(key, byte(v), byte(v>>8))
		}
		group, known := groupOf[string(key)]
		if !known {
			group = len(groups)
			groupOf[string(key)] = group
			groups = append(groups, nil)
		}
		groups[group] = append(groups[group], row)
	}
	return groups
}

// Assign implements Engine, to within epsilon.
func (b *BnB) Assign(_ context.Context, centroids [][]int32) (Sums, error) {
	b.Nodes, b.Depth = 0, 0
	b.centred, b.orders = b.centred[:0], b.orders[:0]
	for _, centroid := range centroids {
		centred := make([]int16, len(centroid))
		rankings.CentreStrict(centred, centroid)
		b.centred = append(b.centred, centred)
		b.orders = append(b.orders, rankings.StrictOrder(centroid))
	}
	root := &b.open[0]
	root.candidates = root.candidates[:0]
	for _, label := range rankings.TieOrder(centroids) {
		root.candidates = append(root.candidates, candidate{label: label})
	}
	for _, rows := range b.roots {
		root.valuesLeft = b.sortedValues(rows[0])
		b.branch(rows, 0)
	}
	return b.presentSums(centroids), b.partition.Pool.Err()
}

// branch assigns the rows of the node open at depth if it has one candidate left.
// Otherwise it splits them by their next coordinate.
func (b *BnB) branch(rows []int32, depth int) {
	parent := &b.open[depth]
	if len(parent.candidates) == 1 {
		for _, row := range rows {
			b.partition.Move(int(row), parent.candidates[0].label)
		}
		return
	}
	if b.partition.Pool.Err() != nil {
		return
	}
	b.split(rows, depth)
	child, from := &b.open[depth+1], int32(0)
	for _, end := range parent.childEnds {
		value := b.rows.Matrix.At(int(rows[from]), depth)
		at, _ := slices.BinarySearch(parent.valuesLeft, value)
		child.valuesLeft = append(child.valuesLeft[:0], parent.valuesLeft[:at]...)
		child.valuesLeft = append(child.valuesLeft, parent.valuesLeft[at+1:]...)
		child.candidates = child.candidates[:0]
		for _, c := range parent.candidates {
			child.candidates = append(child.candidates, b.bound(c, depth, value, child.valuesLeft))
		}
		b.Nodes++
		b.Depth = max(b.Depth, depth+1)
		if b.visit != nil {
			b.visit(rows[from], depth+1, child.candidates, prune(slices.Clone(child.candidates), b.epsilon))
		}
		child.candidates = prune(child.candidates, b.epsilon)
		b.branch(rows[from:end], depth+1)
		from = end
	}
}

// split sorts a node's rows by the coordinate at depth, with a counting sort, and sets
// the node's childEnds.
func (b *BnB) split(rows []int32, depth int) {
	parent, matrix := &b.open[depth], b.rows.Matrix
	if len(rows) == 1 {
		parent.childEnds = append(parent.childEnds[:0], 1)
		return
	}
	lowest, highest := parent.valuesLeft[0], parent.valuesLeft[len(parent.valuesLeft)-1]
	// By value: first its number of rows, then where its next row goes, at last its end.
	positions := append(parent.childEnds[:0], make([]int32, int(highest-lowest)+1)...)
	for _, row := range rows {
		positions[matrix.At(int(row), depth)-lowest]++
	}
	var start int32
	for v, count := range positions {
		positions[v] = start
		start += count
	}
	for _, row := range rows {
		v := matrix.At(int(row), depth) - lowest
		b.spare[positions[v]] = row
		positions[v]++
	}
	copy(rows, b.spare)

	// A value without rows ends where the one before it does, or at 0.
	parent.childEnds = slices.Compact(positions)
	if parent.childEnds[0] == 0 {
		parent.childEnds = slices.Delete(parent.childEnds, 0, 1)
	}
}

// bound fixes one more coordinate, and bounds the distance over the values left.
func (b *BnB) bound(c candidate, depth int, value int16, left []int16) candidate {
	centroid := b.centred[c.label]
	c.fixed += square(value - centroid[depth])
	c.lower, c.upper = c.fixed, c.fixed
	at := 0
	for _, j := range b.orders[c.label] {
		if int(j) > depth {
			c.lower += square(left[at] - centroid[j])
			c.upper += square(left[len(left)-1-at] - centroid[j])
			at++
		}
	}
	return c
}

func square(v int16) int64 { return int64(v) * int64(v) }

// prune removes each candidate that cannot beat another by more than epsilon. The one
// with the least upper bound does the removing and always stays, so two equal candidates
// cannot remove each other. Candidates are in tie order, and one that might still win a
// tie is kept.
func prune(candidates []candidate, epsilon int64) []candidate {
	best := 0
	for i, c := range candidates {
		if c.upper < candidates[best].upper {
			best = i
		}
	}
	limit := candidates[best].upper - epsilon
	kept := candidates[:0]
	for i, c := range candidates {
		mayWinTie := epsilon == 0 && c.lower == limit && i < best
		if i == best || c.lower < limit || mayWinTie {
			kept = append(kept, c)
		}
	}
	return kept
}
