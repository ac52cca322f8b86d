#include "textflag.h"

// The twins of the loops in loops.go. A quad is four users, and one Y register.

// Points two registers at the next slot's statistics and row. Past the end, it is the last slot again.
#define NEXT_SLOT(statistics, row) \
	MOVQ  (R12), statistics;              \
	MOVQ  statistics, row;                \
	IMULQ R10, statistics;                \
	ADDQ  packed+16(FP), statistics;      \
	IMULQ R8, row;                        \
	ADDQ  table+0(FP), row;               \
	LEAQ  8(R12), AX;                     \
	DECQ  R13;                            \
	CMOVQGT AX, R12

// func fillSharesAVX(table, lambda *float64, packed *[4]float64, slots []int, width, terms int)
TEXT ·fillSharesAVX(SB), NOSPLIT, $0-64
	MOVQ  width+48(FP), R8
	SHLQ  $3, R8            // the bytes in a row
	MOVQ  terms+56(FP), R9
	LEAQ  1(R9), R10
	IMULQ R8, R10           // the bytes packed for one slot
	SHLQ  $3, R9            // the bytes of λ, and a quarter of those before a quad's noise
	MOVQ  lambda+8(FP), BX
	MOVQ  slots_base+24(FP), R12
	MOVQ  slots_len+32(FP), R13

twoSlots:
	NEXT_SLOT(SI, DI)
	NEXT_SLOT(R11, R14)
	XORQ DX, DX

quad:
	VMOVUPD (SI)(R9*4), Y0
	VMOVUPD (R11)(R9*4), Y1
	XORQ    CX, CX

term:
	VBROADCASTSD (BX)(CX*1), Y2
	VMULPD       (SI)(CX*4), Y2, Y3 // not fused, so that the bits are the Go loop's
	VMULPD       (R11)(CX*4), Y2, Y4
	VADDPD       Y3, Y0, Y0
	VADDPD       Y4, Y1, Y1
	ADDQ         $8, CX
	CMPQ         CX, R9
	JLT          term

	LEAQ    32(SI)(R9*4), SI
	LEAQ    32(R11)(R9*4), R11
	VMOVUPD (BX)(DX*1), Y2
	VDIVPD  Y0, Y2, Y0
	VDIVPD  Y1, Y2, Y1
	VMOVUPD Y0, (DI)(DX*1)
	VMOVUPD Y1, (R14)(DX*1)
	ADDQ    $32, DX
	CMPQ    DX, R8
	JLT     quad

	TESTQ R13, R13
	JGT   twoSlots
	VZEROUPPER
	RET

// func sumBestAVX(best, weakest, table *float64, slots []int, width, picks int)
TEXT ·sumBestAVX(SB), NOSPLIT, $0-64
	MOVQ best+0(FP), DI
	MOVQ weakest+8(FP), BX
	MOVQ table+16(FP), SI
	MOVQ slots_base+24(FP), R12
	MOVQ slots_len+32(FP), R13
	MOVQ width+48(FP), R8
	SHLQ $3, R8
	MOVQ picks+56(FP), R9
	XORQ DX, DX

quad:
	VXORPD Y0, Y0, Y0 // the four largest shares, descending
	VXORPD Y1, Y1, Y1
	VXORPD Y2, Y2, Y2
	VXORPD Y3, Y3, Y3
	XORQ   CX, CX

slot:
	MOVQ    (R12)(CX*8), AX
	IMULQ   R8, AX
	VMOVUPD (SI)(AX*1), Y4
	VMINPD  Y0, Y4, Y5
	VMAXPD  Y0, Y4, Y0
	VMINPD  Y1, Y5, Y4
	VMAXPD  Y1, Y5, Y1
	VMINPD  Y2, Y4, Y5
	VMAXPD  Y2, Y4, Y2
	VMAXPD  Y3, Y5, Y3
	INCQ    CX
	CMPQ    CX, R13
	JLT     slot

	VMOVAPD Y0, Y4 // the sum so far; Y0 is its last term
	MOVQ    R9, CX

pick:
	DECQ    CX
	JZ      store
	VMOVAPD Y1, Y0
	VMOVAPD Y2, Y1
	VMOVAPD Y3, Y2
	VADDPD  Y0, Y4, Y4
	JMP     pick

store:
	VMOVUPD Y4, (DI)(DX*1)
	VMOVUPD Y0, (BX)(DX*1)
	ADDQ    $32, SI
	ADDQ    $32, DX
	CMPQ    DX, R8
	JLT     quad
	VZEROUPPER
	RET

// func keepAVX(kept *int, table, weakest, spare *float64, slots []int, width int) int
TEXT ·keepAVX(SB), NOSPLIT, $0-72
	MOVQ kept+0(FP), DI
	MOVQ weakest+16(FP), BX
	MOVQ spare+24(FP), R9
	MOVQ slots_base+32(FP), R12
	MOVQ slots_len+40(FP), R13
	MOVQ width+56(FP), R8
	SHLQ $3, R8
	XORQ CX, CX // the count

slot:
	MOVQ   (R12), SI
	MOVQ   SI, (DI)(CX*8) // the next overwrites it, unless it is counted
	IMULQ  R8, SI
	ADDQ   table+8(FP), SI
	VXORPD Y0, Y0, Y0
	XORQ   DX, DX

quad:
	VMOVUPD (BX)(DX*1), Y1
	VSUBPD  (R9)(DX*1), Y1, Y1
	VCMPPD  $10, (SI)(DX*1), Y1, Y1 // not over the share
	VORPD   Y1, Y0, Y0
	ADDQ    $32, DX
	CMPQ    DX, R8
	JLT     quad

	VMOVMSKPD Y0, AX
	NEGL      AX // carries unless no user keeps the slot
	ADCQ      $0, CX
	ADDQ      $8, R12
	DECQ      R13
	JNZ       slot
	MOVQ      CX, ret+64(FP)
	VZEROUPPER
	RET
