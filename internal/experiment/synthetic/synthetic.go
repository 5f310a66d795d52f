// Package synthetic makes synthetic rankings by the paper's two generators.
package synthetic

import (
	"fmt"
	"math/rand/v2"

	"krca/algo"
	"krca/internal/rankings"
)

// A Generator makes an endless list of rankings. Each depends only on the seed and
// its own number, so any thread may make any of them.
type Generator struct {
	M int
	// Description names the generator and its parameters.
	Description string
	// Centroids is nil for uniform rankings.
	Centroids [][]int32
	omega     int
	seed      uint64
}

// mix is the finaliser of SplitMix64. It keeps neighbouring seeds apart.
func mix(v uint64) uint64 {
	v = (v ^ v>>30) * 0xBF58476D1CE4E5B9
	v = (v ^ v>>27) * 0x94D049BB133111EB
	return v ^ v>>31
}

// Uniform makes each of the m! rankings equally likely.
func Uniform(m int, seed int64) (*Generator, error) {
	if rankings.CheckItems(m) != nil {
		return nil, fmt.Errorf("m must be from 2 to the limit of %d items, got %d", algo.MaxItems, m)
	}
	description := fmt.Sprintf("synthetic: uniform, seed %d", seed)
	return &Generator{M: m, Description: description, seed: mix(uint64(seed) + 1)}, nil
}

const maxOmega = 100_000

// Clustered draws k centroids whose squared distances are all above 2ω². A row is
// one of them, at random, after ω random swaps of neighbouring ranks.
func Clustered(m, k, omega int, seed int64) (*Generator, error) {
	g, err := Uniform(m, seed)
	switch {
	case err != nil:
		return nil, err
	case k < 1 || k > algo.MaxClusters:
		return nil, fmt.Errorf("k must be from 1 to the limit of %d, got %d", algo.MaxClusters, k)
	case omega < 0 || omega > maxOmega:
		return nil, fmt.Errorf("omega must be from 0 to the limit of %d, got %d", maxOmega, omega)
	}
	g.omega = omega
	g.Description = fmt.Sprintf("synthetic: clustered, k %d, omega %d, seed %d", k, omega, seed)
	g.Centroids, err = spread(m, k, 2*int64(omega)*int64(omega), rand.New(rand.NewPCG(g.seed, 0)))
	return g, err
}

func shuffle(ranking []int32, rng *rand.Rand) {
	for j := range ranking {
		other := rng.IntN(j + 1)
		ranking[j] = ranking[other]
		ranking[other] = int32(j + 1)
	}
}

// A Cursor makes rows on one goroutine.
type Cursor struct {
	*Generator
	source         *rand.PCG
	rng            *rand.Rand
	ranking, order []int32
}

// Cursor returns a new Cursor.
func (g *Generator) Cursor() *Cursor {
	source := new(rand.PCG)
	return &Cursor{
		Generator: g,
		source:    source,
		rng:       rand.New(source),
		ranking:   make([]int32, g.M),
		order:     make([]int32, g.M),
	}
}

// Row returns ranking i, in a slice that it reuses, and its true cluster, counted
// from 1. The cluster of a uniform ranking is 0.
func (c *Cursor) Row(i int64) (ranking []int32, cluster int) {
	c.source.Seed(mix(c.seed+uint64(i)), mix(c.seed^mix(uint64(i)+1)))
	if c.Centroids == nil {
		shuffle(c.ranking, c.rng)
		return c.ranking, 0
	}
	cluster = c.rng.IntN(len(c.Centroids))
	for j, rank := range c.Centroids[cluster] {
		c.order[rank-1] = int32(j)
	}
	for range c.omega {
		place := c.rng.IntN(c.M - 1)
		c.order[place], c.order[place+1] = c.order[place+1], c.order[place]
	}
	for place, j := range c.order {
		c.ranking[j] = int32(place + 1)
	}
	return c.ranking, cluster + 1
}

// Data collapses the first n rows.
func (g *Generator) Data(n int) (*algo.Data, error) {
	builder, err := algo.NewBuilder(g.M)
	if err != nil {
		return nil, err
	}
	cursor := g.Cursor()
	for i := range int64(n) {
		ranking, _ := cursor.Row(i)
		if err := builder.Add(ranking, 1); err != nil {
			return nil, err
		}
	}
	return builder.Data(1), nil
}
