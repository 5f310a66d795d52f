package proof

import (
	"slices"
	"sync"

	"krca/algo/internal/partition"
	"krca/internal/rankings"
)

func factorial(m int) int {
	product := 1
	for n := 2; n <= m; n++ {
		product *= n
	}
	return product
}

// candidateCache has the candidates of each m, since a query may fit very many groups.
var candidateCache [MaxItems + 1]struct {
	once       sync.Once
	candidates [][]int16
}

// allCandidates lists the strict rankings of m items, centred, in lexicographic order.
func allCandidates(m int) [][]int16 {
	cached := &candidateCache[m]
	cached.once.Do(func() {
		for index := range factorial(m) {
			centred := make([]int16, m)
			rankings.CentreStrict(centred, nthPermutation(m, index))
			cached.candidates = append(cached.candidates, centred)
		}
	})
	return cached.candidates
}

// nthPermutation decodes an index in the factorial number system (its Lehmer code).
func nthPermutation(m, index int) []int32 {
	unused := rankings.Indexes(m)
	permutation := make([]int32, 0, m)
	for len(unused) > 0 {
		placeValue := factorial(len(unused) - 1)
		digit := index / placeValue
		permutation = append(permutation, unused[digit]+1)
		unused = slices.Delete(unused, digit, digit+1)
		index %= placeValue
	}
	return permutation
}

func indexOf(candidates [][]int16, centroid []int32) int32 {
	centred := make([]int16, len(centroid))
	rankings.CentreStrict(centred, centroid)
	index, _ := slices.BinarySearchFunc(candidates, centred, slices.Compare)
	return int32(index)
}

// A problem is the p-median problem of some rows. The cost of a set of candidates is
// Σ weight × the row's least regret among them.
type problem struct {
	weights []float64
	// regrets is by candidate, then by row. A regret is at most twice the squared length
	// of a centred ranking, 224 for seven items.
	regrets [][]uint8
	// costStep divides the difference of any two costs.
	costStep float64
}

// An entry is a candidate in a row's list: its regret in the high half, so that entries
// compare as their regrets do, and its index in the low half.
type entry uint32

func newEntry(regret uint8, candidate int) entry { return entry(regret)<<16 | entry(candidate) }
func (e entry) regret() float64                  { return float64(e >> 16) }
func (e entry) candidate() uint16                { return uint16(e) }

// candidateLists has, for each row, the candidates still in play, least regret first.
type candidateLists struct {
	entries []entry
	length  int // of each row's list
}

func (c candidateLists) ofRow(i int) []entry { return c.entries[i*c.length:][:c.length] }

// withoutClosed drops the closed candidates, if that at least halves the lists.
func (c candidateLists) withoutClosed(decisions []decision) candidateLists {
	length := len(decisions) - count(decisions, closed)
	if 2*length > c.length {
		return c
	}
	entries := make([]entry, 0, len(c.entries)/c.length*length)
	for _, e := range c.entries {
		if decisions[e.candidate()] != closed {
			entries = append(entries, e)
		}
	}
	return candidateLists{entries: entries, length: length}
}

func newProblem(rows *partition.Rows, candidates [][]int16) (*problem, candidateLists) {
	n := rows.Len()
	p := &problem{weights: make([]float64, n), regrets: make([][]uint8, len(candidates))}
	table := make([]uint8, n*len(candidates))
	for j := range p.regrets {
		p.regrets[j] = table[j*n:][:n]
	}
	lists := candidateLists{entries: make([]entry, len(table)), length: len(candidates)}
	row := make([]int16, rows.M)
	var step int64
	for i, weight := range rows.Weights {
		p.weights[i] = float64(weight)
		rows.Matrix.Row(i, row)
		var allBits uint8
		for j, candidate := range candidates {
			regret := uint8(rows.Norm(i) - rankings.Dot(row, candidate))
			p.regrets[j][i] = regret
			allBits |= regret
		}
		p.sortCandidates(lists.ofRow(i), i, 2*int(rankings.StrictNorm(rows.M)))
		// The lowest bit set is a power of two that divides all of the row's regrets.
		step = gcd(step, weight*int64(allBits&-allBits))
	}
	p.costStep = float64(max(step, 1))
	return p, lists
}

// sortCandidates fills the list of a row by a counting sort of its regrets.
func (p *problem) sortCandidates(list []entry, row, largestRegret int) {
	var starts [256 + 1]int32
	for _, regrets := range p.regrets {
		starts[int(regrets[row])+1]++
	}
	for regret := range largestRegret {
		starts[regret+1] += starts[regret]
	}
	for j, regrets := range p.regrets {
		regret := regrets[row]
		list[starts[regret]] = newEntry(regret, j)
		starts[regret]++
	}
}

func gcd(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}
