package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

type avx512 struct{}

func (avx512) lanes() int         { return 16 }
func (avx512) groups() int        { return 1 }
func (avx512) vector() VecVirtual { return ZMM() }
func (avx512) move(from, to Op)   { VMOVDQU32(from, to) }
func (avx512) constants() uint32  { return evenBytesMask }
func (avx512) unpack(podium)      {}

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

func (avx512) finish(sums []VecVirtual, _ Mem, _ VecVirtual) VecVirtual {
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
