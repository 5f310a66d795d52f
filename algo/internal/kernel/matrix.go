// Package kernel stores rankings compactly and finds each one's nearest centre.
//
// A row is held as its centred doubled mid-ranks, x′ = 2·midrank − (m+1): small
// integers in −(m−1)..m−1 that sum to zero. All arithmetic is exact, so the
// vector routines and their pure Go twins give identical results.
package kernel

import "encoding/binary"

const (
	// maxNarrow is the largest m for which x′ + (m−1) fits a byte.
	maxNarrow = 128
	// blockRows rows of a narrow matrix are interleaved, four bytes from each in
	// turn, so that a vector load holds a row in each 32-bit lane.
	blockRows  = 16
	groupBytes = 4 * blockRows
	// wideLanes is the number of 16-bit values in a 256-bit load.
	wideLanes = 16
)

// A routineSet is the routines for one kind of CPU.
type routineSet string

const (
	portable routineSet = "go"
	avx2     routineSet = "avx2"
	avx512   routineSet = "avx512"
	neon     routineSet = "neon"
)

// level is the best of the sets that can run here.
var level = available[len(available)-1]

// Matrix holds n rows of m entries.
type Matrix struct {
	m, n   int
	stride int     // entries in a row, padding included
	narrow []uint8 // m ≤ maxNarrow: x′ + (m−1), in blocks
	wide   []int16 // otherwise: x′, row after row
}

func roundUp(n, unit int) int { return (n + unit - 1) / unit * unit }

// Stride is the length that a row of sums must have: m and some padding.
func Stride(m int) int {
	if m <= maxNarrow {
		return roundUp(m, 4)
	}
	return roundUp(m, wideLanes)
}

// RowBytes is the memory that one row of a Matrix takes.
func RowBytes(m int) int {
	if m <= maxNarrow {
		return Stride(m)
	}
	return 2 * Stride(m)
}

// NewMatrix returns room for n rows of m entries.
func NewMatrix(n, m int) *Matrix {
	x := &Matrix{m: m, n: n, stride: Stride(m)}
	if m <= maxNarrow {
		x.narrow = make([]uint8, roundUp(n, blockRows)*x.stride+groupBytes) // two groups may be read at once
	} else {
		x.wide = make([]int16, n*x.stride)
	}
	return x
}

// Rows is n.
func (x *Matrix) Rows() int { return x.n }

// Items is m.
func (x *Matrix) Items() int { return x.m }

// start is the place of row i's first byte in a narrow matrix.
func (x *Matrix) start(i int) int {
	firstOfBlock, inBlock := i&^(blockRows-1), i&(blockRows-1)
	return firstOfBlock*x.stride + inBlock*4
}

// offset is the place of entry j of a narrow row, from the row's start: its group of four
// is j/4, and its byte there j%4.
func offset(j int) int { return (j>>2)*groupBytes + (j & 3) }

// At returns entry j of row i.
func (x *Matrix) At(i, j int) int16 {
	if x.wide != nil {
		return x.wide[i*x.stride+j]
	}
	return int16(x.narrow[x.start(i)+offset(j)]) - int16(x.m-1)
}

// Row copies row i into dst, which has m entries.
func (x *Matrix) Row(i int, dst []int16) {
	if x.wide != nil {
		copy(dst, x.wide[i*x.stride:])
		return
	}
	src, shift := x.narrow[x.start(i):], int16(x.m-1)
	for j := range dst {
		dst[j] = int16(src[offset(j)]) - shift
	}
}

// Set stores row i.
func (x *Matrix) Set(i int, row []int16) {
	if x.wide != nil {
		copy(x.wide[i*x.stride:], row)
		return
	}
	dst, shift := x.narrow[x.start(i):], int16(x.m-1)
	for j, v := range row {
		dst[offset(j)] = uint8(v + shift)
	}
}

// Copy stores row from of src, which has the same width, as row i.
func (x *Matrix) Copy(i int, src *Matrix, from int) {
	if x.wide != nil {
		copy(x.wide[i*x.stride:][:x.stride], src.wide[from*x.stride:])
		return
	}
	to, of := x.narrow[x.start(i):], src.narrow[src.start(from):]
	for at := 0; at < x.stride*blockRows; at += groupBytes {
		binary.LittleEndian.PutUint32(to[at:], binary.LittleEndian.Uint32(of[at:]))
	}
}

// PackedWords is the length of a row of m entries after Pack.
func PackedWords(m int) int {
	if m <= maxNarrow {
		return (m + 7) / 8
	}
	return (m + 3) / 4
}

// Pack writes row as whole words, for hashing and comparing.
func Pack(dst []uint64, row []int16) {
	if len(row) > maxNarrow {
		clear(dst)
		for j, v := range row {
			dst[j>>2] |= uint64(uint16(v)) << (16 * (j & 3))
		}
		return
	}
	shift := int16(len(row) - 1)
	for w := range dst {
		var word uint64
		for j, v := range row[w*8 : min(w*8+8, len(row))] {
			word |= uint64(uint8(v+shift)) << (8 * (j & 7))
		}
		dst[w] = word
	}
}

// SetPacked stores row i from the form that Pack gives.
func (x *Matrix) SetPacked(i int, words []uint64) {
	if x.wide != nil {
		dst := x.wide[i*x.stride:][:x.m]
		for j := range dst {
			dst[j] = int16(words[j>>2] >> (16 * (j & 3)))
		}
		return
	}
	dst := x.narrow[x.start(i):]
	for g := range x.stride / 4 {
		binary.LittleEndian.PutUint32(dst[g*groupBytes:], uint32(words[g>>1]>>(32*(g&1))))
	}
}

// AddTo adds weight × row i to sums, which has Stride(m) entries. What the
// padding of sums holds afterwards is unspecified.
func (x *Matrix) AddTo(sums []int64, i int, weight int64) {
	sums = sums[:x.stride]
	switch {
	case level == portable || weight != int64(int32(weight)):
		x.addToGo(sums, i, weight)
	case x.wide != nil:
		addWide(&sums[0], &x.wide[i*x.stride], x.stride/4, weight)
	default:
		addNarrow(&sums[0], &x.narrow[x.start(i)], x.stride/4, weight, int64(x.m-1))
	}
}

// addToGo is the twin of addNarrow and addWide.
func (x *Matrix) addToGo(sums []int64, i int, weight int64) {
	if x.wide != nil {
		for j, v := range x.wide[i*x.stride:][:len(sums)] {
			sums[j] += weight * int64(v)
		}
		return
	}
	src, shift := x.narrow[x.start(i):], int64(x.m-1)
	for j := range sums {
		sums[j] += weight * (int64(src[offset(j)]) - shift)
	}
}
