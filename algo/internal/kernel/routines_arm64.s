//go:build !purego

#include "textflag.h"
#include "go_asm.h"

// Go's assembler lacks these instructions, so they are encoded here. Their operands are numbers of
// vector registers, in Go's order: the destination is last. A name with 2 takes its sources' upper halves.
#define ENCODE(bits, m, n, d) WORD $((bits) | (m)<<16 | (n)<<5 | (d))

// d.4S += n.4H × m.H[lane], for m < 16 and lane < 4
#define SMLAL_LANE(m, lane, n, d)  ENCODE(0x0F402000 | (lane)<<20, m, n, d)
#define SMLAL2_LANE(m, lane, n, d) ENCODE(0x4F402000 | (lane)<<20, m, n, d)
// d.4S += n.4H × m.4H
#define SMLAL_H(m, n, d)  ENCODE(0x0E608000, m, n, d)
#define SMLAL2_H(m, n, d) ENCODE(0x4E608000, m, n, d)
// d.2D += n.2S × m.2S
#define SMLAL_S(m, n, d)  ENCODE(0x0EA08000, m, n, d)
#define SMLAL2_S(m, n, d) ENCODE(0x4EA08000, m, n, d)
// d.2D += the sums of neighbours in n.4S
#define SADALP(n, d) ENCODE(0x4EA06800, 0, n, d)
// d.4S = n.4H, and d.2D = n.2S, with their signs
#define SXTL_H(n, d)  ENCODE(0x0F10A400, 0, n, d)
#define SXTL_S(n, d)  ENCODE(0x0F20A400, 0, n, d)
#define SXTL2_S(n, d) ENCODE(0x4F20A400, 0, n, d)
// On signed 4S: d = all ones where n > m; the greater; the lesser
#define CMGT(m, n, d) ENCODE(0x4EA03400, m, n, d)
#define SMAX(m, n, d) ENCODE(0x4EA06400, m, n, d)
#define SMIN(m, n, d) ENCODE(0x4EA06C00, m, n, d)
// d = n in the bits that are set in m
#define BIT(m, n, d) ENCODE(0x6EA01C00, m, n, d)

// MULTIPLY adds one entry of 16 rows, in two registers, times a lane of V0 to their scores in V12 to V15.
#define MULTIPLY(lane, low, high) \
	SMLAL_LANE(0, lane, low, 12);   \
	SMLAL2_LANE(0, lane, low, 13);  \
	SMLAL_LANE(0, lane, high, 14);  \
	SMLAL2_LANE(0, lane, high, 15)

// OFFER is Tile.offer for four rows, of the centre whose label is in V1.
#define OFFER(score, label, runner, best, second) \
	CMGT(second, score, 2); \
	CMGT(best, score, 3);   \
	BIT(2, 1, runner);      \
	BIT(3, label, runner);  \
	BIT(3, 1, label);       \
	SMIN(best, score, 2);   \
	SMAX(best, score, best); \
	SMAX(second, 2, second)

// STORE_WIDE writes the scores in two registers as 64-bit numbers, and moves the pointer on.
#define STORE_WIDE(first, second, pointer) \
	SXTL_S(first, 0);   \
	SXTL2_S(first, 1);  \
	SXTL_S(second, 2);  \
	SXTL2_S(second, 3); \
	VST1.P [V0.D2, V1.D2, V2.D2, V3.D2], 64(pointer)

// The frame holds one block as words, entry after entry: 16 rows × 128 entries × 2 bytes.
// V16 to V19 have the labels of its rows, V20 to V23 the runners-up, and V24 to V31 their scores.
TEXT ·nearestNEON(SB), 0, $4096-48
	MOVD rows+0(FP), R0
	MOVD blocks+8(FP), R1
	MOVD groups+16(FP), R2
	MOVD out+40(FP), R3
	ADD  $Tile_RunnerUp, R3, R4
	ADD  $Tile_Best, R3, R5
	ADD  $Tile_Second, R3, R6
	MOVD $block-4096(SP), R7

block:
	MOVD R7, R8
	MOVD R2, R9

widen:
	VLD4.P 64(R0), [V0.B16, V1.B16, V2.B16, V3.B16]
	VUXTL  V0.B8, V4.H8
	VUXTL2 V0.B16, V5.H8
	VUXTL  V1.B8, V6.H8
	VUXTL2 V1.B16, V7.H8
	VUXTL  V2.B8, V8.H8
	VUXTL2 V2.B16, V9.H8
	VUXTL  V3.B8, V10.H8
	VUXTL2 V3.B16, V11.H8
	VST1.P [V4.H8, V5.H8, V6.H8, V7.H8], 64(R8)
	VST1.P [V8.H8, V9.H8, V10.H8, V11.H8], 64(R8)
	SUBS   $1, R9
	BNE    widen

	MOVD $-1, R8
	VDUP R8, V16.S4
	VDUP R8, V17.S4
	VDUP R8, V18.S4
	VDUP R8, V19.S4
	VDUP R8, V20.S4
	VDUP R8, V21.S4
	VDUP R8, V22.S4
	VDUP R8, V23.S4
	MOVD $-0x80000000, R8
	VDUP R8, V24.S4
	VDUP R8, V25.S4
	VDUP R8, V26.S4
	VDUP R8, V27.S4
	VDUP R8, V28.S4
	VDUP R8, V29.S4
	VDUP R8, V30.S4
	VDUP R8, V31.S4
	MOVD centres+24(FP), R10
	MOVD k+32(FP), R11

centre:
	VLD1R.P 4(R10), [V12.S4] // the bias
	VLD1R.P 4(R10), [V1.S4]  // the label
	VMOV    V12.B16, V13.B16
	VMOV    V12.B16, V14.B16
	VMOV    V12.B16, V15.B16
	MOVD    R7, R8
	MOVD    R2, R9

group:
	VLD1.P 8(R10), [V0.H4] // in laneOrder
	VLD1.P 64(R8), [V4.H8, V5.H8, V6.H8, V7.H8]
	VLD1.P 64(R8), [V8.H8, V9.H8, V10.H8, V11.H8]
	MULTIPLY(0, 4, 5)
	MULTIPLY(2, 6, 7)
	MULTIPLY(1, 8, 9)
	MULTIPLY(3, 10, 11)
	SUBS   $1, R9
	BNE    group

	OFFER(12, 16, 20, 24, 28)
	OFFER(13, 17, 21, 25, 29)
	OFFER(14, 18, 22, 26, 30)
	OFFER(15, 19, 23, 27, 31)
	SUBS $1, R11
	BNE  centre

	VST1.P [V16.S4, V17.S4, V18.S4, V19.S4], 64(R3)
	VST1.P [V20.S4, V21.S4, V22.S4, V23.S4], 64(R4)
	STORE_WIDE(24, 25, R5)
	STORE_WIDE(26, 27, R5)
	STORE_WIDE(28, 29, R6)
	STORE_WIDE(30, 31, R6)
	SUBS   $1, R1
	BNE    block
	RET

// DOT adds the 16 entries in V0 and V1, times those of a centre, to two sums.
#define DOT(pointer, sum, other) \
	VLD1.P 32(pointer), [V2.H8, V3.H8]; \
	SMLAL_H(0, 2, sum);    \
	SMLAL2_H(0, 2, other); \
	SMLAL_H(1, 3, sum);    \
	SMLAL2_H(1, 3, other)

#define CLEAR(v) VEOR v.B16, v.B16, v.B16

// V16 to V23 have the 32-bit sums, two for each centre, and V24 to V27 the 64-bit ones.
TEXT ·dotsWide(SB), NOSPLIT, $0-40
	MOVD row+0(FP), R0
	MOVD centres+8(FP), R1
	MOVD steps+16(FP), R5
	MOVD burst+24(FP), R6
	ADD  R5<<5, R1, R2
	ADD  R5<<5, R2, R3
	ADD  R5<<5, R3, R4
	CLEAR(V24)
	CLEAR(V25)
	CLEAR(V26)
	CLEAR(V27)

burst:
	CLEAR(V16)
	CLEAR(V17)
	CLEAR(V18)
	CLEAR(V19)
	CLEAR(V20)
	CLEAR(V21)
	CLEAR(V22)
	CLEAR(V23)
	CMP  R5, R6
	CSEL GT, R5, R6, R7
	SUB  R7, R5

step:
	VLD1.P 32(R0), [V0.H8, V1.H8]
	DOT(R1, 16, 17)
	DOT(R2, 18, 19)
	DOT(R3, 20, 21)
	DOT(R4, 22, 23)
	SUBS   $1, R7
	BNE    step

	SADALP(16, 24)
	SADALP(17, 24)
	SADALP(18, 25)
	SADALP(19, 25)
	SADALP(20, 26)
	SADALP(21, 26)
	SADALP(22, 27)
	SADALP(23, 27)
	CBNZ R5, burst

	VADDP V25.D2, V24.D2, V0.D2
	VADDP V27.D2, V26.D2, V1.D2
	MOVD  out+32(FP), R0
	VST1  [V0.D2, V1.D2], (R0)
	RET

// ADD_GROUP adds the four words in V0, times the weight in V4, to the sums at R0, and moves on.
#define ADD_GROUP \
	SXTL_H(0, 0);                 \
	VLD1 (R0), [V2.D2, V3.D2];    \
	SMLAL_S(4, 0, 2);             \
	SMLAL2_S(4, 0, 3);            \
	VST1.P [V2.D2, V3.D2], 32(R0)

TEXT ·addNarrow(SB), NOSPLIT, $0-40
	MOVD sums+0(FP), R0
	MOVD row+8(FP), R1
	MOVD groups+16(FP), R2
	MOVD weight+24(FP), R3
	MOVD shift+32(FP), R4
	VDUP R3, V4.S4
	VDUP R4, V5.H8

group:
	FMOVS.P const_groupBytes(R1), F0
	VUXTL   V0.B8, V0.H8
	VSUB    V5.H8, V0.H8, V0.H8
	ADD_GROUP
	SUBS    $1, R2
	BNE     group
	RET

TEXT ·addWide(SB), NOSPLIT, $0-32
	MOVD sums+0(FP), R0
	MOVD row+8(FP), R1
	MOVD groups+16(FP), R2
	MOVD weight+24(FP), R3
	VDUP R3, V4.S4

group:
	VLD1.P 8(R1), [V0.H4]
	ADD_GROUP
	SUBS   $1, R2
	BNE    group
	RET
