#include "textflag.h"

// A batch is 256 bytes of real parts, then 256 of imaginary ones.

// TERM adds conj(a)·b to the sums re and im, for the four draws at an offset.
#define TERM(offset, re, im) \
	VMOVUPD offset(R10), Y4       \
	VMOVUPD (256+offset)(R10), Y5 \
	VMOVUPD offset(R11), Y6       \
	VMOVUPD (256+offset)(R11), Y7 \
	VMULPD  Y4, Y6, Y8            \
	VMULPD  Y5, Y7, Y9            \
	VMULPD  Y4, Y7, Y10           \
	VMULPD  Y5, Y6, Y11           \
	VADDPD  Y9, Y8, Y8            \
	VSUBPD  Y11, Y10, Y10         \
	VADDPD  Y8, re, re            \
	VADDPD  Y10, im, im

// func innerAVX(out, a, b *float64, n, stride int)
TEXT ·innerAVX(SB), NOSPLIT, $0-40
	MOVQ out+0(FP), DI
	MOVQ a+8(FP), SI
	MOVQ b+16(FP), DX
	MOVQ stride+32(FP), R8
	SHLQ $3, R8
	XORQ AX, AX

eightDraws:
	MOVQ   n+24(FP), CX
	LEAQ   (SI)(AX*1), R10
	LEAQ   (DX)(AX*1), R11
	VXORPD Y0, Y0, Y0
	VXORPD Y1, Y1, Y1
	VXORPD Y2, Y2, Y2
	VXORPD Y3, Y3, Y3

term:
	TERM(0, Y0, Y1)
	TERM(32, Y2, Y3)
	ADDQ R8, R10
	ADDQ R8, R11
	DECQ CX
	JNZ  term

	VMOVUPD Y0, (DI)(AX*1)
	VMOVUPD Y2, 32(DI)(AX*1)
	VMOVUPD Y1, 256(DI)(AX*1)
	VMOVUPD Y3, 288(DI)(AX*1)
	ADDQ    $64, AX
	CMPQ    AX, $256
	JLT     eightDraws
	VZEROUPPER
	RET
