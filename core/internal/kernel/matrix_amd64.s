#include "textflag.h"

// The twins of the loops in matrix.go, for lengths of 4 or more. They go by quads. The last
// quad ends where the vector does, so it may overlap the one before: a mask picks its new lanes.

DATA masks<>+0(SB)/8, $0
DATA masks<>+8(SB)/8, $0
DATA masks<>+16(SB)/8, $0
DATA masks<>+24(SB)/8, $-1
DATA masks<>+32(SB)/8, $-1
DATA masks<>+40(SB)/8, $-1
DATA masks<>+48(SB)/8, $-1
GLOBL masks<>(SB), RODATA|NOPTR, $56

// From the length in R8, sets R8 to its bytes, R9 to the last quad's offset and Y7 to that quad's mask.
#define LAST_QUAD \
	LEAQ    -1(R8), AX;      \
	ANDQ    $3, AX;          \
	LEAQ    masks<>(SB), R9; \
	VMOVUPD (R9)(AX*8), Y7;  \
	SHLQ    $3, R8;          \
	LEAQ    -32(R8), R9

// Sets Y0 to the products of x, at BX, with the four rows from R10 on. Y6 is x's last quad, masked.
#define FOUR_ROWS(columns, summed) \
	LEAQ       (R10)(R8*1), R11;    \
	LEAQ       (R10)(R8*2), R12;    \
	LEAQ       (R11)(R8*2), R13;    \
	VMULPD     (R10)(R9*1), Y6, Y0; \
	VMULPD     (R11)(R9*1), Y6, Y1; \
	VMULPD     (R12)(R9*1), Y6, Y2; \
	VMULPD     (R13)(R9*1), Y6, Y3; \
	XORQ       CX, CX;              \
	TESTQ      R9, R9;              \
	JZ         summed;              \
columns:                            \
	VMOVUPD    (BX)(CX*1), Y4;      \
	VMULPD     (R10)(CX*1), Y4, Y5; \
	VADDPD     Y5, Y0, Y0;          \
	VMULPD     (R11)(CX*1), Y4, Y5; \
	VADDPD     Y5, Y1, Y1;          \
	VMULPD     (R12)(CX*1), Y4, Y5; \
	VADDPD     Y5, Y2, Y2;          \
	VMULPD     (R13)(CX*1), Y4, Y5; \
	VADDPD     Y5, Y3, Y3;          \
	ADDQ       $32, CX;             \
	CMPQ       CX, R9;              \
	JLT        columns;             \
summed:                             \
	VHADDPD    Y1, Y0, Y0;          \
	VHADDPD    Y3, Y2, Y2;          \
	VPERM2F128 $0x21, Y2, Y0, Y1;   \
	VBLENDPD   $12, Y2, Y0, Y0;     \
	VADDPD     Y1, Y0, Y0

// func mulVecAVX(out, matrix, x *float64, rows, n int)
TEXT ·mulVecAVX(SB), NOSPLIT, $0-40
	MOVQ   out+0(FP), DI
	MOVQ   x+16(FP), BX
	MOVQ   rows+24(FP), SI
	SUBQ   $4, SI             // the last block's first row
	MOVQ   n+32(FP), R8
	LAST_QUAD
	VANDPD (BX)(R9*1), Y7, Y6
	XORQ   DX, DX

block:
	CMPQ    DX, SI
	CMOVQGT SI, DX
	MOVQ    DX, R10
	IMULQ   R8, R10
	ADDQ    matrix+8(FP), R10
	FOUR_ROWS(columns, summed)
	VMOVUPD Y0, (DI)(DX*8)
	CMPQ    DX, SI
	LEAQ    4(DX), DX
	JLT     block
	VZEROUPPER
	RET

// func dualStepAVX(sums, u, b, v, lambda *float64, n int, weight float64)
TEXT ·dualStepAVX(SB), NOSPLIT, $0-56
	MOVQ         sums+0(FP), DI
	MOVQ         b+16(FP), SI
	MOVQ         lambda+32(FP), BX
	MOVQ         n+40(FP), R8
	VBROADCASTSD weight+48(FP), Y8
	LAST_QUAD
	VANDPD       (BX)(R9*1), Y7, Y6
	VMOVUPD      (DI)(R9*1), Y9     // the last quad's sums as they were, so that no lane is added to twice
	MOVQ         u+8(FP), AX
	XORQ         DX, DX

block:
	CMPQ    DX, R9
	CMOVQGT R9, DX
	MOVQ    DX, R10
	IMULQ   n+40(FP), R10
	ADDQ    v+24(FP), R10
	FOUR_ROWS(columns, summed)
	VADDPD  Y8, Y0, Y0
	VMOVUPD (SI)(DX*1), Y1
	VDIVPD  Y0, Y1, Y0
	VMOVUPD Y0, (AX)(DX*1)
	VMULPD  Y1, Y0, Y0
	CMPQ    DX, R9
	JEQ     last
	VADDPD  (DI)(DX*1), Y0, Y0
	VMOVUPD Y0, (DI)(DX*1)
	ADDQ    $32, DX
	JMP     block

last:
	VADDPD  Y9, Y0, Y0
	VMOVUPD Y0, (DI)(DX*1)
	VZEROUPPER
	RET

// Sets Y4 to the sum for the quad at an offset.
#define SCALED_QUAD(at) \
	VMULPD (R10)(at*1), Y0, Y4; \
	VMULPD (R11)(at*1), Y1, Y5; \
	VADDPD Y5, Y4, Y4;          \
	VMULPD (R12)(at*1), Y2, Y5; \
	VMULPD (R13)(at*1), Y3, Y6; \
	VADDPD Y6, Y5, Y5;          \
	VADDPD Y5, Y4, Y4;          \
	VADDPD (DI)(at*1), Y4, Y4

// func addFourScaledAVX(y, x0, x1, x2, x3 *float64, n int, s0, s1, s2, s3 float64)
TEXT ·addFourScaledAVX(SB), NOSPLIT, $0-80
	MOVQ         y+0(FP), DI
	MOVQ         x0+8(FP), R10
	MOVQ         x1+16(FP), R11
	MOVQ         x2+24(FP), R12
	MOVQ         x3+32(FP), R13
	MOVQ         n+40(FP), R9
	VBROADCASTSD s0+48(FP), Y0
	VBROADCASTSD s1+56(FP), Y1
	VBROADCASTSD s2+64(FP), Y2
	VBROADCASTSD s3+72(FP), Y3
	LEAQ         -32(R9*8), R9
	SCALED_QUAD(R9)                // first, so that no lane is added to twice
	VMOVAPD      Y4, Y7
	XORQ         CX, CX

quad:
	SCALED_QUAD(CX)
	VMOVUPD Y4, (DI)(CX*1)
	ADDQ    $32, CX
	CMPQ    CX, R9
	JLT     quad
	VMOVUPD Y7, (DI)(R9*1)
	VZEROUPPER
	RET
