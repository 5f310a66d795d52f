package algo

import (
	"math"
	"math/rand/v2"
	"sort"

	"krca/algo/internal/kernel"
)

// lloydIterations is the paper's limit on k-means iterations.
const lloydIterations = 5000

// meanScale is the number of fixed-point steps in one unit of x′. Means are
// rounded to it so that k-means runs on the same exact integer kernel as KRCA.
func meanScale(m int) int64 { return int64(kernel.MaxCoordinate / (m - 1)) }

// addMean adds a centre at w/scale. The nearest mean is the one with the highest
// x′·w − ‖w‖²/(2·scale).
func addMean(centres *kernel.Centres, label int, w []int16, scale int64) {
	centres.Add(int32(label), w, -(dot(w, w)+scale)/(2*scale))
}

// A lottery draws an index with a chance in proportion to its stake.
type lottery []float64

// newLottery turns the stakes into running totals, in place.
func newLottery(stakes []float64) lottery {
	for i := 1; i < len(stakes); i++ {
		stakes[i] += stakes[i-1]
	}
	return stakes
}

// draw returns false if every stake is zero.
func (l lottery) draw(rng *rand.Rand) (int, bool) {
	total := l[len(l)-1]
	ticket := min(rng.Float64()*total, math.Nextafter(total, 0))
	return sort.Search(len(l), func(i int) bool { return l[i] > ticket }), total > 0
}

// seedRows is k-means++: it draws up to k rows, each with a chance in proportion
// to weight × squared distance from the nearest row drawn before.
func (p *partition) seedRows(k int, rng *rand.Rand) ([]int, error) {
	s := p.rows
	nearest, stakes := make([]int64, s.len()), make([]float64, s.len())
	for i, w := range s.weights {
		nearest[i], stakes[i] = math.MaxInt64, float64(w)
	}
	var seeds []int
	centres, row := kernel.NewCentres(s.m), make([]int16, s.m)
	for {
		seed, ok := newLottery(stakes).draw(rng)
		if ok {
			seeds = append(seeds, seed)
		}
		if !ok || len(seeds) == k {
			return seeds, nil
		}
		s.x.Row(seed, row)
		centres.Reset()
		centres.Add(0, row, 0)
		p.scan(centres, func(_, from, n int, tile *kernel.Tile) {
			for r, score := range tile.Best[:n] {
				i := from + r
				nearest[i] = min(nearest[i], s.norm(i)+s.norm(seed)-2*score)
				stakes[i] = float64(s.weights[i]) * float64(nearest[i])
			}
		})
		if err := p.crew.err(); err != nil {
			return nil, err
		}
	}
}

// means is the centres of k-means for the present clusters. An empty cluster has
// none; KRCA refills it.
func (p *partition) means() *kernel.Centres {
	centres, w, scale := kernel.NewCentres(p.rows.m), make([]int16, p.rows.m), meanScale(p.rows.m)
	for l, weight := range p.weights {
		if weight == 0 {
			continue
		}
		for j, sum := range p.of(l)[:len(w)] {
			w[j] = int16(math.Round(float64(sum) / float64(weight) * float64(scale)))
		}
		addMean(centres, l, w, scale)
	}
	return centres
}

// lloyd runs k-means from the centres until no row moves.
func (p *partition) lloyd(centres *kernel.Centres, limit int, observe func(iteration int)) error {
	for iteration := range limit {
		if err := p.reassign(centres); err != nil || p.moved == 0 {
			return err
		}
		observe(iteration)
		centres = p.means()
	}
	return nil
}

// kMeans partitions the rows by k-means++ and Lloyd's algorithm.
func (p *partition) kMeans(rng *rand.Rand, observe func(iteration int)) error {
	seeds, err := p.seedRows(len(p.weights), rng)
	if err != nil {
		return err
	}
	centres, w, scale := kernel.NewCentres(p.rows.m), make([]int16, p.rows.m), meanScale(p.rows.m)
	for l, seed := range seeds {
		p.rows.x.Row(seed, w)
		for j := range w {
			w[j] *= int16(scale)
		}
		addMean(centres, l, w, scale)
	}
	return p.lloyd(centres, lloydIterations, observe)
}

// baseline is the paper's: the present clusters, unchanged, each with its optimal
// ranking as the centroid.
func (p *partition) baseline() solution {
	all := make([][]int32, len(p.weights))
	var b solution
	for l, weight := range p.weights {
		if all[l] = optimalCentroid(p.of(l)[:p.rows.m]); weight > 0 {
			b.centroids = append(b.centroids, all[l])
		}
	}
	b.objective = p.objective(all)
	return b
}
