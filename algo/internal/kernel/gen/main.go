// Command gen writes the vector routines of package kernel. Run it with go generate.
package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// The layouts of kernel.Matrix and kernel.Tile.
const (
	groupBytes = 64
	tileRows   = 256
	labelAt    = 0
	runnerAt   = 4 * tileRows
	bestAt     = 8 * tileRows
	secondAt   = 16 * tileRows
)

func main() {
	ConstraintExpr("!purego")
	nearest("nearestAVX2", avx2{})
	nearest("nearestAVX2Keys", avx2Keys{})
	nearest("nearestAVX512", avx512{})
	nearest("nearestAVX512Bytes", avx512Bytes{})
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

// widen sign-extends eight 32-bit lanes to two vectors of four 64-bit lanes.
func widen(v VecVirtual) (low, high VecVirtual) {
	low, high = YMM(), YMM()
	VEXTRACTI128(U8(1), v, high.AsX())
	VPMOVSXDQ(v.AsX(), low)
	VPMOVSXDQ(high.AsX(), high)
	return low, high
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
		ADDQ(U8(groupBytes), row.Base)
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
