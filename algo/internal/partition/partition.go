package partition

import (
	"math"

	"krca/algo/internal/kernel"
	"krca/algo/internal/parallel"
)

// A Partition puts each row in one of up to k clusters, and keeps the clusters' sums.
// Only rows that move touch the sums.
type Partition struct {
	Rows *Rows
	Pool *parallel.Pool
	// Labels is each row's cluster, or −1 before its first assignment.
	Labels []int32
	// Work estimates the CPU cycles spent so far. Budgets count it instead of time, so
	// that results are repeatable.
	Work int64

	sums *clusterSums
	// changes has each worker's changes to the sums during a pass. Worker 0 writes to
	// the sums themselves.
	changes []*clusterSums
	loaded  *centreLoader
	// fitsInt64 says that the sum of any cluster, times a centroid, does.
	fitsInt64 bool
}

// New returns a partition into k clusters in which no row is assigned yet.
func New(pool *parallel.Pool, rows *Rows, k int) *Partition {
	p := &Partition{
		Rows:    rows,
		Pool:    pool,
		Labels:  make([]int32, rows.Len()),
		sums:    newClusterSums(k, rows.M),
		changes: make([]*clusterSums, pool.Workers()),
		loaded:  newCentreLoader(rows.M),

		fitsInt64: rows.Total < math.MaxInt64/int64(rows.M*rows.M*rows.M),
	}
	p.changes[0] = p.sums
	for i := range p.Labels {
		p.Labels[i] = -1
	}
	return p
}

// K is the number of clusters, empty ones included.
func (p *Partition) K() int { return len(p.sums.weights) }

// Weight is a cluster's weight, in the rows' units.
func (p *Partition) Weight(cluster int) int64 { return p.sums.weights[cluster] }

// Sum is Σ weight × row over a cluster. It changes as rows move.
func (p *Partition) Sum(cluster int) []int64 { return p.sums.of(cluster)[:p.Rows.M] }

// Moved is the number of rows that changed cluster in the last Reassign.
func (p *Partition) Moved() int { return p.sums.moved }

// Move puts row i in a cluster.
func (p *Partition) Move(i int, cluster int32) {
	if p.Labels[i] != cluster {
		p.move(p.sums, i, cluster)
	}
}

// move puts row i in another cluster, and notes the change in sums.
func (p *Partition) move(sums *clusterSums, i int, to int32) {
	weight := int64(1)
	if !p.Rows.unweighted { // reading a weight is likely to miss the cache
		weight = p.Rows.Weights[i]
	}
	if from := p.Labels[i]; from >= 0 {
		sums.weights[from] -= weight
		p.Rows.Matrix.AddTo(sums.of(int(from)), i, -weight)
	}
	sums.weights[to] += weight
	p.Rows.Matrix.AddTo(sums.of(int(to)), i, weight)
	p.Labels[i] = to
	sums.moved++
}

// Assign moves every row to its nearest centroid.
func (p *Partition) Assign(centroids [][]int32) error {
	return p.Reassign(p.Centres(centroids), nil)
}

// Reassign moves every row to its nearest centre, and shows the rows to visit unless
// that is nil.
func (p *Partition) Reassign(centres *kernel.Centres, visit Visitor) error {
	p.sums.moved = 0
	p.Scan(centres, func(worker, from, n int, tile *kernel.Tile) {
		if p.changes[worker] == nil {
			p.changes[worker] = newClusterSums(p.K(), p.Rows.M)
		}
		p.relabel(p.changes[worker], from, tile.Label[:n])
		if visit != nil {
			visit(worker, from, n, tile)
		}
	})
	for _, change := range p.changes[1:] {
		if change != nil && change.moved > 0 {
			p.sums.absorb(change)
		}
	}
	p.Work += int64(p.sums.moved) * int64(p.Rows.M+40)
	return p.Pool.Err()
}

// relabel gives new labels to the rows that start at first. Most rows stay where they
// are, so they are compared eight at a time.
func (p *Partition) relabel(sums *clusterSums, first int, labels []int32) {
	n := len(labels)
	old := p.Labels[first : first+n]
	for start := 0; start < n; start += 8 {
		if start+8 <= n && eightAreEqual(old[start:start+8], labels[start:start+8]) {
			continue
		}
		for r := start; r < min(start+8, n); r++ {
			if old[r] != labels[r] {
				p.move(sums, first+r, labels[r])
			}
		}
	}
}

func eightAreEqual(a, b []int32) bool {
	a, b = a[:8], b[:8]
	return (a[0]^b[0])|(a[1]^b[1])|(a[2]^b[2])|(a[3]^b[3])|(a[4]^b[4])|(a[5]^b[5])|(a[6]^b[6])|(a[7]^b[7]) == 0
}

// Objective is that of the present clusters under the given centroids. It is exact:
// Σ w‖x′ − y′‖² / 4 = (Σ w(‖x′‖² + ‖y′‖²) − 2 Σ sums·y′) / 4.
func (p *Partition) Objective(centroids [][]int32) float64 {
	total, m := p.Rows.constant, int64(p.Rows.M)
	for l, centroid := range centroids {
		var product int64
		for j, sum := range p.Sum(l) {
			if centred := 2*int64(centroid[j]) - (m + 1); p.fitsInt64 {
				product += sum * centred
			} else {
				total.AddProduct(sum, -2*centred)
			}
		}
		total.AddProduct(product, -2)
	}
	return total.Float() / 4 * p.Rows.Unit
}

// Restrict returns a partition in which only the listed rows can move. It shares the
// sums of p, so its clusters and its objective are those of all rows. Use p again only
// after Rejoin.
func (p *Partition) Restrict(indexes []int) *Partition {
	weights := make([]int64, len(indexes))
	for to, from := range indexes {
		weights[to] = p.Rows.Weights[from]
	}
	rows := p.Rows.subset(indexes, weights)
	rows.constant = p.Rows.constant
	part := New(p.Pool, rows, p.K())
	part.sums, part.changes[0], part.fitsInt64 = p.sums, p.sums, p.fitsInt64
	for to, from := range indexes {
		part.Labels[to] = p.Labels[from]
	}
	return part
}

// Rejoin takes back the labels of the result of Restrict(indexes), and counts its work.
func (p *Partition) Rejoin(part *Partition, indexes []int) {
	for from, to := range indexes {
		p.Labels[to] = part.Labels[from]
	}
	copying := int64(len(indexes) * (p.Rows.M + 20))
	p.Work += part.Work + copying
}
