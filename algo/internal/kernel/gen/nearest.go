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
	// constants is each lane of a vector that load and finish are given.
	constants() uint32
	// load returns a step's entries in two halves.
	load(from Mem, constants VecVirtual) (even, odd VecVirtual)
	// start, add and finish work out one centre's scores.
	start(bias Mem) []VecVirtual
	add(sums []VecVirtual, even, odd VecVirtual, entries Mem)
	finish(sums []VecVirtual, bias Mem, constants VecVirtual) VecVirtual
	offer(p podium, score VecVirtual, label Mem)
	// unpack gives the podium its final form.
	unpack(p podium)
	move(from, to Op)
	storeWide(v VecVirtual, to Mem)
}

const evenBytesMask = 0x00FF00FF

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
	constants := constant(set, set.constants())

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
		even, odd := set.load(Mem{Base: x}, constants)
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
			set.offer(p, set.finish(sums[i], header, constants), header.Offset(4))
		}
		LEAQ(Mem{Base: centre, Index: size, Scale: uint8(count)}, centre)
		SUBQ(U8(count), left)
		JMP(LabelRef(name))
		Label(name + "Done")
	}
	score("four", 4)
	score("two", 2)
	score("one", 1)

	set.unpack(p)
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
