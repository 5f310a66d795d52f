package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

type avx2 struct{}

func (avx2) lanes() int         { return 8 }
func (avx2) groups() int        { return 1 }
func (avx2) vector() VecVirtual { return YMM() }
func (avx2) move(from, to Op)   { VMOVDQU(from, to) }
func (avx2) constants() uint32  { return evenBytesMask }
func (avx2) unpack(podium)      {}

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

func (avx2) finish(sums []VecVirtual, _ Mem, _ VecVirtual) VecVirtual { return sums[0] }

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

// avx2Keys is for centres that fit keys, as kernel.keyPlaces describes. It multiplies bytes and adds up
// in 16 bits, and its podium is only the two highest keys.
type avx2Keys struct{ avx2 }

// placeBits is the size of a place, and of a label, in a key.
const placeBits = 7

func (avx2Keys) groups() int { return 2 }

// constants has in both words the factor that moves a score to its part of a key.
func (avx2Keys) constants() uint32 { return 0x00010001 << (2 * placeBits) }

func (avx2Keys) load(from Mem, _ VecVirtual) (first, second VecVirtual) {
	first, second = YMM(), YMM()
	VMOVDQU(from, first)
	VMOVDQU(from.Offset(groupBytes), second)
	return first, second
}

func (avx2Keys) start(Mem) []VecVirtual {
	sum := YMM()
	VPXOR(sum, sum, sum)
	return []VecVirtual{sum}
}

func (avx2Keys) add(sums []VecVirtual, first, second VecVirtual, entries Mem) {
	a, b := YMM(), YMM()
	VPBROADCASTD(entries, a)
	VPBROADCASTD(entries.Offset(4), b)
	VPMADDUBSW(a, first, a)
	VPMADDUBSW(b, second, b)
	VPADDW(a, b, a)
	VPADDW(a, sums[0], sums[0])
}

func (avx2Keys) finish(sums []VecVirtual, keyOfBias Mem, factor VecVirtual) VecVirtual {
	key := YMM()
	VPBROADCASTD(keyOfBias, key)
	VPMADDWD(factor, sums[0], sums[0])
	VPADDD(key, sums[0], sums[0])
	return sums[0]
}

func (avx2Keys) offer(p podium, key VecVirtual, _ Mem) {
	lower := YMM()
	VPMINSD(p.best, key, lower)
	VPMAXSD(p.best, key, p.best)
	VPMAXSD(p.second, lower, p.second)
}

func (avx2Keys) unpack(p podium) {
	for _, pair := range [][2]VecVirtual{{p.best, p.label}, {p.second, p.runner}} {
		key, label := pair[0], pair[1]
		VPSLLD(U8(32-placeBits), key, label)
		VPSRLD(U8(32-placeBits), label, label)
		VPSRAD(U8(2*placeBits), key, key)
	}
}
