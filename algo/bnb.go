package algo

import (
	"context"
	"fmt"
	"math"
	"slices"

	"krca/algo/internal/kernel"
)

// A candidate is a centroid that a node of the tree has not ruled out.
type candidate struct {
	label        int32
	fixed        int64 // squared distance over the node's fixed coordinates
	lower, upper int64 // bounds on the whole squared distance of any row in the node
}

// A tree reconstructs clusters by branch and bound, the paper's Algorithm 2. A
// node holds the rows that agree in their first coordinates. Those rows share the
// values that are left, so the rearrangement inequality bounds their distance to
// a centroid: least with both sides sorted alike, most with one side reversed.
//
// Distances are on the centred doubled scale, four times the usual.
type tree struct {
	*partition
	epsilon   int64
	centred   [][]int16 // by label
	ascending [][]int32 // by label: the items in order of rank
	order     []int32   // row numbers; a node is a range of them
	spare     []int32
	roots     [][2]int // one range for each pattern of ties
	levels    []level
	nodes     int
	depth     int
	visit     func(row int32, depth int, before, after []candidate) // for tests
}

// level is the scratch memory of the one node that is open at a depth.
type level struct {
	values     []int16 // the values left, ascending
	candidates []candidate
	ends       []int32
}

func newTree(p *partition, epsilon float64) *tree {
	n := p.rows.len()
	t := &tree{
		partition: p, epsilon: int64(min(4*epsilon, math.MaxInt64/4)),
		order: identity(n), spare: make([]int32, n), levels: make([]level, p.rows.m+1), roots: [][2]int{{0, n}},
	}
	if p.rows.norms != nil {
		t.groupByTies()
	}
	return t
}

func (t *tree) sortedValues(row int32) []int16 {
	values := make([]int16, t.rows.m)
	t.rows.x.Row(int(row), values)
	slices.Sort(values)
	return values
}

// groupByTies gives each multiset of mid-ranks its own root, so that rows with a
// common start do have the same values left.
func (t *tree) groupByTies() {
	patterns, key := map[string]int{}, make([]byte, 0, 2*t.rows.m)
	var groups [][]int32
	for _, row := range t.order {
		key = key[:0]
		for _, v := range t.sortedValues(row) {
			key = append(key, byte(v), byte(v>>8))
		}
		g, ok := patterns[string(key)]
		if !ok {
			g, groups = len(groups), append(groups, nil)
			patterns[string(key)] = g
		}
		groups[g] = append(groups[g], row)
	}
	t.order, t.roots = t.order[:0], nil
	for _, group := range groups {
		t.roots = append(t.roots, [2]int{len(t.order), len(t.order) + len(group)})
		t.order = append(t.order, group...)
	}
}

// Assign implements Engine, within epsilon.
func (t *tree) Assign(_ context.Context, centroids [][]int32) (Totals, error) {
	t.centred, t.ascending, t.nodes, t.depth = t.centred[:0], t.ascending[:0], 0, 0
	for _, centroid := range centroids {
		y := make([]int16, len(centroid))
		centreCentroid(y, centroid)
		t.centred, t.ascending = append(t.centred, y), append(t.ascending, Order(centroid))
	}
	root := &t.levels[0]
	root.candidates = root.candidates[:0]
	for _, l := range lexicographic(centroids) {
		root.candidates = append(root.candidates, candidate{label: l})
	}
	for _, r := range t.roots {
		root.values = t.sortedValues(t.order[r[0]])
		t.branch(t.order[r[0]:r[1]], 0)
	}
	return t.report(centroids), t.crew.err()
}

// branch settles the rows of the node open at depth, or splits them by their next
// coordinate.
func (t *tree) branch(rows []int32, depth int) {
	node := &t.levels[depth]
	if len(node.candidates) == 1 {
		for _, row := range rows {
			if label := node.candidates[0].label; t.labels[row] != label {
				t.move(t.tally, int(row), label)
			}
		}
		return
	}
	if t.crew.err() != nil {
		return
	}
	t.split(rows, depth)
	child, from := &t.levels[depth+1], int32(0)
	for _, end := range node.ends {
		value := t.rows.x.At(int(rows[from]), depth)
		at, _ := slices.BinarySearch(node.values, value)
		child.values = append(append(child.values[:0], node.values[:at]...), node.values[at+1:]...)
		child.candidates = child.candidates[:0]
		for _, c := range node.candidates {
			child.candidates = append(child.candidates, t.bound(c, depth, value, child.values))
		}
		t.nodes, t.depth = t.nodes+1, max(t.depth, depth+1)
		if t.visit != nil {
			t.visit(rows[from], depth+1, child.candidates, prune(slices.Clone(child.candidates), t.epsilon))
		}
		child.candidates = prune(child.candidates, t.epsilon)
		t.branch(rows[from:end], depth+1)
		from = end
	}
}

// split sorts rows by a coordinate, and leaves the end of each run in the node.
func (t *tree) split(rows []int32, depth int) {
	node, x := &t.levels[depth], t.rows.x
	lowest := node.values[0]
	span := int(node.values[len(node.values)-1]-lowest) + 1
	if node.ends = node.ends[:0]; len(rows) == 1 {
		node.ends = append(node.ends, 1)
		return
	}
	next := append(node.ends, make([]int32, span)...)
	for _, row := range rows {
		next[x.At(int(row), depth)-lowest]++
	}
	var start int32
	for v, count := range next {
		next[v], start = start, start+count
	}
	for _, row := range rows {
		v := x.At(int(row), depth) - lowest
		t.spare[next[v]] = row
		next[v]++
	}
	copy(rows, t.spare)
	node.ends = slices.Compact(next)
	if node.ends[0] == 0 {
		node.ends = node.ends[:copy(node.ends, node.ends[1:])]
	}
}

// bound fixes one more coordinate, and bounds the distance over the values left.
func (t *tree) bound(c candidate, depth int, value int16, left []int16) candidate {
	y := t.centred[c.label]
	c.fixed += square(value - y[depth])
	c.lower, c.upper = c.fixed, c.fixed
	at := 0
	for _, j := range t.ascending[c.label] {
		if int(j) > depth {
			c.lower += square(left[at] - y[j])
			c.upper += square(left[len(left)-1-at] - y[j])
			at++
		}
	}
	return c
}

func square(v int16) int64 { return int64(v) * int64(v) }

// prune removes each candidate that cannot beat another by more than epsilon. The
// one with the least upper bound does the removing and always stays, so two equal
// candidates cannot remove each other. Candidates are in lexicographic order, and
// one that might still win a tie is kept.
func prune(candidates []candidate, epsilon int64) []candidate {
	best := 0
	for i, c := range candidates {
		if c.upper < candidates[best].upper {
			best = i
		}
	}
	limit, kept := candidates[best].upper-epsilon, candidates[:0]
	for i, c := range candidates {
		if i == best || c.lower < limit || c.lower == limit && i < best && epsilon == 0 {
			kept = append(kept, c)
		}
	}
	return kept
}

// A Reconstruction is one assignment of rows to given centroids.
type Reconstruction struct {
	// Objective is the sum of the rows' squared distances to their centroids.
	Objective float64
	// Nodes and Depth describe the tree of BnB, without its root.
	Nodes, Depth int
}

// A Reconstructor runs the paper's cluster reconstruction alone, on one thread
// and on rows that are not collapsed, in order to study it.
type Reconstructor struct{ rows *rowSet }

// NewReconstructor stores the n rankings of m items that next gives.
func NewReconstructor(n, m int, next func() []int32) (*Reconstructor, error) {
	if err := checkItems(m); err != nil {
		return nil, err
	}
	if n < 1 {
		return nil, ErrNoRows
	}
	x, weights, anyTied := kernel.NewMatrix(n, m), make([]int64, n), false
	c, row := newCentrer(m), make([]int16, m)
	for i := range n {
		tied, err := c.centre(row, next())
		if err != nil {
			return nil, fmt.Errorf("row %d: %w", i+1, err)
		}
		x.Set(i, row)
		weights[i], anyTied = 1, anyTied || tied
	}
	return &Reconstructor{newRowSet(x, weights, 1, anyTied)}, nil
}

// Run assigns every row and sums the clusters. With [BnB] the objective is at most
// n·(k−1)·epsilon above the least possible.
func (r *Reconstructor) Run(ctx context.Context, centroids [][]int32, method Assignment, epsilon float64) (Reconstruction, error) {
	options := Options{Init: centroids, Assign: method, Epsilon: epsilon}
	if err := options.checkFor(r.rows.m); err != nil {
		return Reconstruction{}, err
	}
	engine := newPartition(newCrew(ctx, 1), r.rows, len(centroids)).engine(options)
	totals, err := engine.Assign(ctx, centroids)
	result := Reconstruction{Objective: totals.Objective}
	if t, ok := engine.(*tree); ok {
		result.Nodes, result.Depth = t.nodes, t.depth
	}
	return result, err
}

// engine chooses how to reconstruct clusters. Auto means exhaustive search, which
// BenchmarkAssign finds faster at every size, unless an epsilon asks for BnB.
func (p *partition) engine(o Options) Engine {
	if o.Assign == BnB || o.Assign != Exhaustive && o.inexact() {
		return newTree(p, o.Epsilon)
	}
	return p
}
