// Command gen writes the AVX2 routines of package kernel. Run it with go generate.
package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// The layout of kernel.Tile.
const (
	tileRows = 256
	labelAt  = 0
	runnerAt = 4 * tileRows
	bestAt   = 8 * tileRows
	secondAt = 16 * tileRows
)

func main() {
	ConstraintExpr("!purego")
	nearestNarrow()
	dotsWide()
	addRow("addNarrow", "func(sums *int64, row *uint8, groups int, weight, shift int64)", true)
	addRow("addWide", "func(sums *int64, row *int16, groups int, weight int64)", false)
	Generate()
}

func copyOf(r Register) GPVirtual {
	c := GP64()
	MOVQ(r, c)
	return c
}

// podium holds the two highest scores so far of eight rows, and their labels.
type podium struct{ best, second, label, runner VecVirtual }

func newPodium() podium {
	p := podium{YMM(), YMM(), YMM(), YMM()}
	VPCMPEQD(p.label, p.label, p.label) // −1
	VMOVDQA(p.label, p.runner)
	VPSLLD(U8(31), p.label, p.best) // the lowest int32
	VMOVDQA(p.best, p.second)
	return p
}

func (p podium) offer(score VecVirtual, label Mem) {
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

// widen sign-extends eight 32-bit lanes to two vectors of four 64-bit lanes.
func widen(v VecVirtual) (low, high VecVirtual) {
	low, high = YMM(), YMM()
	VEXTRACTI128(U8(1), v, high.AsX())
	VPMOVSXDQ(v.AsX(), low)
	VPMOVSXDQ(high.AsX(), high)
	return low, high
}

func storeWide(v VecVirtual, to Mem) {
	low, high := widen(v)
	VMOVDQU(low, to)
	VMOVDQU(high, to.Offset(32))
}

// fourRows addresses four rows that lie size bytes apart; triple is 3 × size.
func fourRows(first, size, triple Register) []Mem {
	return []Mem{
		{Base: first},
		{Base: first, Index: size, Scale: 1},
		{Base: first, Index: size, Scale: 2},
		{Base: first, Index: triple, Scale: 1},
	}
}

func nearestNarrow() {
	TEXT("nearestNarrow", NOSPLIT, "func(rows *uint8, blocks, groups int, centres *int16, k int, out *int32)")
	Pragma("noescape")
	Doc("nearestNarrow fills the Tile at out for blocks of eight byte rows.")
	rows := Load(Param("rows"), GP64())
	blocks := Load(Param("blocks"), GP64())
	out32 := Load(Param("out"), GP64())
	out64 := copyOf(out32)
	size, triple := GP64(), GP64() // of a centre, in bytes
	Load(Param("groups"), size)
	INCQ(size)
	SHLQ(U8(3), size)
	LEAQ(Mem{Base: size, Index: size, Scale: 2}, triple)
	evenBytes := YMM()
	VPCMPEQD(evenBytes, evenBytes, evenBytes)
	VPSRLW(U8(8), evenBytes, evenBytes)

	Label("block")
	p := newPodium()
	centre := Load(Param("centres"), GP64())
	left := Load(Param("k"), GP64())
	x := GP64()

	// score offers count centres at a time, for as long as that many are left.
	score := func(name string, count int) {
		Label(name)
		CMPQ(left, U8(count))
		JL(LabelRef(name + "Done"))
		headers := fourRows(centre, size, triple)[:count]
		sums := make([]VecVirtual, count)
		for i, header := range headers {
			sums[i] = YMM()
			VPBROADCASTD(header, sums[i])
		}
		w := copyOf(centre)
		groups := Load(Param("groups"), GP64())
		MOVQ(rows, x)
		Label(name + "Group")
		even, odd := YMM(), YMM()
		VMOVDQU(Mem{Base: x}, odd)
		VPAND(odd, evenBytes, even)
		VPSRLW(U8(8), odd, odd)
		for i, entries := range fourRows(w, size, triple)[:count] {
			a, b := YMM(), YMM()
			VPBROADCASTD(entries.Offset(8), a)
			VPBROADCASTD(entries.Offset(12), b)
			VPMADDWD(a, even, a)
			VPMADDWD(b, odd, b)
			VPADDD(a, b, a)
			VPADDD(a, sums[i], sums[i])
		}
		ADDQ(U8(32), x)
		ADDQ(U8(8), w)
		DECQ(groups)
		JNZ(LabelRef(name + "Group"))
		for i, header := range headers {
			p.offer(sums[i], header.Offset(4))
		}
		LEAQ(Mem{Base: centre, Index: size, Scale: uint8(count)}, centre)
		SUBQ(U8(count), left)
		JMP(LabelRef(name))
		Label(name + "Done")
	}
	MOVQ(rows, x)
	score("four", 4)
	score("two", 2)
	score("one", 1)

	VMOVDQU(p.label, Mem{Base: out32, Disp: labelAt})
	VMOVDQU(p.runner, Mem{Base: out32, Disp: runnerAt})
	storeWide(p.best, Mem{Base: out64, Disp: bestAt})
	storeWide(p.second, Mem{Base: out64, Disp: secondAt})
	ADDQ(U8(32), out32)
	ADDQ(U8(64), out64)
	MOVQ(x, rows) // x stopped at the start of the next block
	DECQ(blocks)
	JNZ(LabelRef("block"))
	VZEROUPPER()
	RET()
}

func zeroes() []VecVirtual {
	v := make([]VecVirtual, 4)
	for i := range v {
		v[i] = YMM()
		VPXOR(v[i], v[i], v[i])
	}
	return v
}

func dotsWide() {
	TEXT("dotsWide", NOSPLIT, "func(row, centres *int16, steps, burst int, out *[4]int64)")
	Pragma("noescape")
	Doc("dotsWide multiplies a row of 16 × steps entries by four centres. The 32-bit",
		"sums are emptied into 64-bit ones after every burst steps.")
	x := Load(Param("row"), GP64())
	w := Load(Param("centres"), GP64())
	steps := Load(Param("steps"), GP64())
	size, triple := copyOf(steps), GP64()
	SHLQ(U8(5), size)
	LEAQ(Mem{Base: size, Index: size, Scale: 2}, triple)
	totals := zeroes()

	Label("burst")
	sums := zeroes()
	count := Load(Param("burst"), GP64())
	CMPQ(count, steps)
	CMOVQGT(steps, count)
	SUBQ(count, steps)
	Label("step")
	row := YMM()
	VMOVDQU(Mem{Base: x}, row)
	for i, entries := range fourRows(w, size, triple) {
		product := YMM()
		VPMADDWD(entries, row, product)
		VPADDD(product, sums[i], sums[i])
	}
	ADDQ(U8(32), x)
	ADDQ(U8(32), w)
	DECQ(count)
	JNZ(LabelRef("step"))
	for i, sum := range sums {
		low, high := widen(sum)
		VPADDQ(low, high, low)
		VPADDQ(low, totals[i], totals[i])
	}
	TESTQ(steps, steps)
	JNZ(LabelRef("burst"))

	out := Load(Param("out"), GP64())
	for i, total := range totals {
		half := XMM()
		VEXTRACTI128(U8(1), total, half)
		VPADDQ(half, total.AsX(), total.AsX())
		VPSHUFD(U8(0b1110), total.AsX(), half)
		VPADDQ(half, total.AsX(), half)
		VMOVQ(half, Mem{Base: out, Disp: 8 * i})
	}
	VZEROUPPER()
	RET()
}

func broadcast(param string) VecVirtual {
	v := YMM()
	VMOVQ(Load(Param(param), GP64()), v.AsX())
	VPBROADCASTQ(v.AsX(), v)
	return v
}

func addRow(name, signature string, narrow bool) {
	TEXT(name, NOSPLIT, signature)
	Pragma("noescape")
	Doc(name + " adds weight × row to sums, four entries a group. The weight fits 32 bits.")
	sums := Mem{Base: Load(Param("sums"), GP64())}
	row := Mem{Base: Load(Param("row"), GP64())}
	groups := Load(Param("groups"), GP64())
	weight, v := broadcast("weight"), YMM()
	if narrow {
		shift := broadcast("shift")
		Label("group")
		VPMOVZXBQ(row, v)
		VPSUBQ(shift, v, v)
		ADDQ(U8(32), row.Base)
	} else {
		Label("group")
		VPMOVSXWQ(row, v)
		ADDQ(U8(8), row.Base)
	}
	VPMULDQ(weight, v, v)
	VPADDQ(sums, v, v)
	VMOVDQU(v, sums)
	ADDQ(U8(32), sums.Base)
	DECQ(groups)
	JNZ(LabelRef("group"))
	VZEROUPPER()
	RET()
}
