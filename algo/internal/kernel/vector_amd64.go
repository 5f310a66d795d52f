//go:build !purego

package kernel

import (
	"math"

	"golang.org/x/sys/cpu"
)

//go:generate go run -C gen . -out ../routines_amd64.s -stubs ../routines_amd64.go -pkg kernel

// available lists the sets of routines that can run here, the best last.
var available = func() []routineSet {
	switch {
	case cpu.X86.HasAVX512F && cpu.X86.HasAVX512BW && cpu.X86.HasAVX512VNNI && cpu.X86.HasAVX2:
		return []routineSet{portable, avx2, avx512}
	case cpu.X86.HasAVX2:
		return []routineSet{portable, avx2}
	}
	return []routineSet{portable}
}()

func (x *Matrix) nearestNarrowVector(c *Centres, from, n int, out *Tile) {
	rows, blocks, size := &x.narrow[x.start(from)], roundUp(n, blockRows)/blockRows, blockRows*x.stride
	switch {
	case level == avx512 && c.largest <= math.MaxInt8:
		nearestAVX512Bytes(rows, blocks, size, (x.m+7)/8, &c.bytes[0], c.Len(), &out.Label[0])
	case level == avx512:
		nearestAVX512(rows, blocks, size, x.stride/4, &c.words[0], c.Len(), &out.Label[0])
	case c.fitKeys():
		nearestAVX2Keys(rows, 2*blocks, size, (x.m+7)/8, &c.bytes[0], c.Len(), &out.Label[0])
	default:
		nearestAVX2(rows, 2*blocks, size, x.stride/4, &c.words[0], c.Len(), &out.Label[0])
	}
}

// fitKeys says that there are two keys to compare, and that half of a row's products add up within 16 bits.
func (c *Centres) fitKeys() bool {
	return !c.isBeyondKeys && c.Len() >= 2 && c.Len() <= keyPlaces &&
		c.largest <= math.MaxInt8 && c.stride*(c.m-1)*c.largest <= math.MaxInt16
}
