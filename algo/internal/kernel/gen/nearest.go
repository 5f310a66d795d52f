package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// podium holds the two highest scores so far of a vector of rows, and their labels.
type podium struct{ best, second, label, runner VecVirtual }

// An instructionSet has the steps of nearest that differ from one to another.
type instructionSet interface {
	lanes() int
	// groups is the number of groups of four entries that one step takes.
	groups() int
	vector() VecVirtual
	// load returns a step's entries in two halves.
	load(from Mem, evenBytes VecVirtual) (even, odd VecVirtual)
	// start, add and finish work out one centre's scores.
	start(bias Mem) []VecVirtual
	add(sums []VecVirtual, even, odd VecVirtual, entries Mem)
	finish(sums []VecVirtual) VecVirtual
	offer(p podium, score VecVirtual, label Mem)
	move(from, to Op)
	storeWide(v VecVirtual, to Mem)
}

type avx2 struct{}

func (avx2) lanes() int         { return 8 }
func (avx2) groups() int        { return 1 }
func (avx2) vector() VecVirtual { return YMM() }
func (avx2) move(from, to Op)   { VMOVDQU(from, to) }

func (avx2) load(from Mem, evenBytes VecVirtual) (even, odd VecVirtual) {
	even, odd = YMM(), YMM()
	VMOVDQU(from, odd)
	VPAND(odd, evenBytes, even)
	VPSRLW(U8(8), odd, odd)
	return even, odd
}

func (avx2) start(bias Mem) []VecVirtual {
	sum := YMM()
	VPBROADCASTD(bias, sum)
	return []VecVirtual{sum}
}

func (avx2) add(sums []VecVirtual, even, odd VecVirtual, entries Mem) {
	a, b := YMM(), YMM()
	VPBROADCASTD(entries, a)
	VPBROADCASTD(entries.Offset(4), b)
	VPMADDWD(a, even, a)
	VPMADDWD(b, odd, b)
	VPADDD(a, b, a)
	VPADDD(a, sums[0], sums[0])
}

func (avx2) finish(sums []VecVirtual) VecVirtual { return sums[0] }

func (avx2) offer(p podium, score VecVirtual, label Mem) {
	id, beats := YMM(), YMM()
	VPBROADCASTD(label, id)
	VPCMPGTD(p.second, score, beats)
	VPBLENDVB(beats, id, p.runner, p.runner)
	VPCMPGTD(p.best, score, beats)
	VPBLENDVB(beats, p.label, p.runner, p.runner)
	VPBLENDVB(beats, id, p.label, p.label)
	VPMINSD(p.best, score, beats)
	VPMAXSD(p.best, score, p.best)
	VPMAXSD(p.second, beats, p.second)
}

func (avx2) storeWide(v VecVirtual, to Mem) {
	low, high := widen(v)
	VMOVDQU(low, to)
	VMOVDQU(high, to.Offset(32))
}

type avx512 struct{}

func (avx512) lanes() int         { return 16 }
func (avx512) groups() int        { return 1 }
func (avx512) vector() VecVirtual { return ZMM() }
func (avx512) move(from, to Op)   { VMOVDQU32(from, to) }

func (avx512) load(from Mem, evenBytes VecVirtual) (even, odd VecVirtual) {
	even, odd = ZMM(), ZMM()
	VMOVDQU32(from, odd)
	VPANDD(odd, evenBytes, even)
	VPSRLW(U8(8), odd, odd)
	return even, odd
}

// Two sums for each centre keep the multipliers busy while each waits for its last result.
func (avx512) start(bias Mem) []VecVirtual {
	a, b := ZMM(), ZMM()
	VPBROADCASTD(bias, a)
	VPXORD(a, a, b)
	return []VecVirtual{a, b}
}

func (avx512) add(sums []VecVirtual, even, odd VecVirtual, entries Mem) {
	VPDPWSSD_BCST(entries, even, sums[0])
	VPDPWSSD_BCST(entries.Offset(4), odd, sums[1])
}

func (avx512) finish(sums []VecVirtual) VecVirtual {
	VPADDD(sums[1], sums[0], sums[0])
	return sums[0]
}

func (avx512) offer(p podium, score VecVirtual, label Mem) {
	beatsSecond, beatsBest, lower := K(), K(), ZMM()
	VPCMPGTD(p.second, score, beatsSecond)
	VPCMPGTD(p.best, score, beatsBest)
	VPBROADCASTD(label, beatsSecond, p.runner)
	VMOVDQA32(p.label, beatsBest, p.runner)
	VPBROADCASTD(label, beatsBest, p.label)
	VPMINSD(p.best, score, lower)
	VPMAXSD(p.best, score, p.best)
	VPMAXSD(p.second, lower, p.second)
}

func (avx512) storeWide(v VecVirtual, to Mem) {
	low, high := ZMM(), ZMM()
	VEXTRACTI64X4(U8(1), v, high.AsY())
	VPMOVSXDQ(v.AsY(), low)
	VPMOVSXDQ(high.AsY(), high)
	VMOVDQU64(low, to)
	VMOVDQU64(high, to.Offset(64))
}

// avx512Bytes is for centres whose entries fit a byte. It multiplies twice as many at once.
type avx512Bytes struct{ avx512 }

func (avx512Bytes) groups() int { return 2 }

func (avx512Bytes) load(from Mem, _ VecVirtual) (first, second VecVirtual) {
	first, second = ZMM(), ZMM()
	VMOVDQU32(from, first)
	VMOVDQU32(from.Offset(groupBytes), second)
	return first, second
}

func (avx512Bytes) add(sums []VecVirtual, first, second VecVirtual, entries Mem) {
	VPDPBUSD_BCST(entries, first, sums[0])
	VPDPBUSD_BCST(entries.Offset(4), second, sums[1])
}

func constant(set instructionSet, value uint32) VecVirtual {
	v, word, first := set.vector(), GP32(), X0
	MOVL(U32(value), word)
	VMOVD(word, first)
	VPBROADCASTD(first, v)
	return v
}

func nearest(name string, set instructionSet) {
	TEXT(name, NOSPLIT, "func(rows *uint8, vectors, blockBytes, steps int, centres *int16, k int, out *int32)")
	Pragma("noescape")
	Doc(name + " fills the Tile at out for so many vectors of byte rows.")
	rows := Load(Param("rows"), GP64())
	vectors := Load(Param("vectors"), GP64())
	out32 := Load(Param("out"), GP64())
	out64 := copyOf(out32)
	size, triple := GP64(), GP64() // of a centre, in bytes
	Load(Param("steps"), size)
	INCQ(size)
	SHLQ(U8(3), size)
	LEAQ(Mem{Base: size, Index: size, Scale: 2}, triple)
	evenBytes := constant(set, 0x00FF00FF)

	Label("vector")
	p := podium{constant(set, 1<<31), set.vector(), constant(set, 1<<32-1), set.vector()} // the lowest int32, and −1
	set.move(p.best, p.second)
	set.move(p.label, p.runner)
	centre, left := Load(Param("centres"), GP64()), Load(Param("k"), GP64())

	// score offers count centres at a time, for as long as that many are left.
	score := func(name string, count int) {
		Label(name)
		CMPQ(left, U8(count))
		JL(LabelRef(name + "Done"))
		headers := fourRows(centre, size, triple)[:count]
		var sums [][]VecVirtual
		for _, header := range headers {
			sums = append(sums, set.start(header))
		}
		x, w, steps := copyOf(rows), copyOf(centre), Load(Param("steps"), GP64())
		Label(name + "Step")
		even, odd := set.load(Mem{Base: x}, evenBytes)
		for g := 0; count == 4 && g < set.groups(); g++ {
			PREFETCHT0(Mem{Base: x, Disp: 4096 + g*groupBytes})
		}
		for i, entries := range fourRows(w, size, triple)[:count] {
			set.add(sums[i], even, odd, entries.Offset(8))
		}
		ADDQ(U32(groupBytes*set.groups()), x)
		ADDQ(U8(8), w)
		DECQ(steps)
		JNZ(LabelRef(name + "Step"))
		for i, header := range headers {
			set.offer(p, set.finish(sums[i]), header.Offset(4))
		}
		LEAQ(Mem{Base: centre, Index: size, Scale: uint8(count)}, centre)
		SUBQ(U8(count), left)
		JMP(LabelRef(name))
		Label(name + "Done")
	}
	score("four", 4)
	score("two", 2)
	score("one", 1)

	set.move(p.label, Mem{Base: out32, Disp: labelAt})
	set.move(p.runner, Mem{Base: out32, Disp: runnerAt})
	set.storeWide(p.best, Mem{Base: out64, Disp: bestAt})
	set.storeWide(p.second, Mem{Base: out64, Disp: secondAt})
	ADDQ(U32(4*set.lanes()), out32)
	ADDQ(U32(8*set.lanes()), out64)
	next := Load(Param("blockBytes"), GP64())
	if half := 4 * set.lanes(); half < groupBytes {
		// A vector is half a block, and the count is even in the first half.
		secondHalf := GP64()
		MOVQ(U32(half), secondHalf)
		SUBQ(secondHalf, next)
		TESTQ(U32(1), vectors)
		CMOVQEQ(secondHalf, next)
	}
	ADDQ(next, rows)
	DECQ(vectors)
	JNZ(LabelRef("vector"))
	VZEROUPPER()
	RET()
}
