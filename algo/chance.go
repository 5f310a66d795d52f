package algo

import "math/rand/v2"

// Each use of chance has its own stream, so that none shifts another.
const (
	streamBaseline = iota + 1
	streamSample
	streamChain
	streamNull
	streamBootstrap
)

func newRand(seed int64, stream, index int) *rand.Rand {
	mix := func(v uint64) uint64 {
		return hashKey([]uint64{v, uint64(seed)}) | hashKey([]uint64{uint64(seed), v})>>32
	}
	return rand.New(rand.NewPCG(mix(uint64(stream)), mix(uint64(index)<<8)))
}
