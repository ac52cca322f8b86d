#include "textflag.h"

// func fillSharesAVX(table, best, lambda []float64, packed [][4]float64, slots []int, terms int)
TEXT ·fillSharesAVX(SB), NOSPLIT, $0-128
	MOVQ best_len+32(FP), R8 // the width in bytes
	SHLQ $3, R8
	MOVQ terms+120(FP), R9
	LEAQ 1(R9), R10          // the bytes packed for one AP
	IMULQ R8, R10
	MOVQ best_base+24(FP), R11
	MOVQ lambda_base+48(FP), BX
	MOVQ slots_base+96(FP), R12
	MOVQ slots_len+104(FP), R13

slot:
	MOVQ  (R12), SI
	MOVQ  SI, DI
	IMULQ R10, SI
	ADDQ  packed_base+72(FP), SI
	IMULQ R8, DI
	ADDQ  table_base+0(FP), DI
	XORQ  DX, DX

quad:
	MOVQ    R9, AX
	SHLQ    $5, AX
	VMOVUPD (SI)(AX*1), Y0 // the noise
	XORQ    CX, CX

term:
	VBROADCASTSD (BX)(CX*8), Y1
	VMULPD       (SI), Y1, Y1 // not fused, so that the bits are the Go loop's
	VADDPD       Y1, Y0, Y0
	ADDQ         $32, SI
	INCQ         CX
	CMPQ         CX, R9
	JLT          term

	ADDQ    $32, SI
	VMOVUPD (BX)(DX*1), Y1
	VDIVPD  Y0, Y1, Y0
	VMOVUPD Y0, (DI)(DX*1)
	VMAXPD  (R11)(DX*1), Y0, Y0
	VMOVUPD Y0, (R11)(DX*1)
	ADDQ    $32, DX
	CMPQ    DX, R8
	JLT     quad

	ADDQ $8, R12
	DECQ R13
	JNZ  slot
	VZEROUPPER
	RET
