#include "go_asm.h"
#include "textflag.h"

// Sixteen bytes from offset n are a shuffle that moves n digits to the end, after zeros.
DATA toEnd<>+0(SB)/8, $0x8080808080808080
DATA toEnd<>+8(SB)/8, $0x8080808080808080
DATA toEnd<>+16(SB)/8, $0x0706050403020100
DATA toEnd<>+24(SB)/8, $0x0f0e0d0c0b0a0908
GLOBL toEnd<>(SB), RODATA|NOPTR, $32

#define SPLAT(value, x, y) MOVL $value, AX; VMOVD AX, x; VPBROADCASTD x, y

// func numberRowsAVX2(data []byte, columns []quickColumn, rows []quickRow) (count int)
TEXT ·numberRowsAVX2(SB), NOSPLIT, $0-80
	MOVQ   data_base+0(FP), SI
	MOVQ   data_len+8(FP), R8
	LEAQ   -80(SI)(R8*1), R8 // a cell's load may reach 16 bytes past a row's 64
	MOVQ   columns_len+32(FP), R9
	IMULQ  $quickColumn__size, R9
	ADDQ   columns_base+24(FP), R9
	MOVQ   rows_base+48(FP), DI
	XORQ   R10, R10
	LEAQ   toEnd<>(SB), R11
	SPLAT(0x30303030, X2, Y2) // '0'
	SPLAT(0x76767676, X3, Y3) // lifts all above 9 to the sign bit
	SPLAT(0x010a010a, X4, Y4) // the weights that join two digits,
	SPLAT(0x00010064, X5, Y5) // two pairs,
	SPLAT(0x00012710, X6, Y6) // and two fours

row:
	CMPQ      SI, R8
	JGT       done
	CMPQ      R10, rows_len+56(FP)
	JEQ       done
	VPXOR     (SI), Y2, Y0
	VPXOR     32(SI), Y2, Y1
	VPADDUSB  Y3, Y0, Y0
	VPADDUSB  Y3, Y1, Y1
	VPMOVMSKB Y0, AX
	VPMOVMSKB Y1, BX
	SHLQ      $32, BX
	ORQ       AX, BX // a bit for each byte that is no digit
	XORQ      CX, CX // where the cell starts
	MOVQ      columns_base+24(FP), R12

cell:
	TZCNTQ  BX, DX // where it ends
	JCS     done
	BLSRQ   BX, BX
	MOVBLZX (SI)(DX*1), AX
	CMPB    AX, quickColumn_end(R12)
	JNE     done
	MOVBLZX (SI)(CX*1), AX
	CMPB    AX, quickColumn_notFirst(R12)
	JEQ     done
	MOVQ    DX, R13
	SUBQ    CX, R13 // its length
	JEQ     done
	XORQ    R14, R14
	CMPQ    R13, $16
	JLS     last16
	CMPQ    R13, $18
	JHI     done
	LEAQ    -0x30(AX), R14 // the value of the digits before the last 16
	JNE     lift
	MOVBLZX 1(SI)(CX*1), AX
	IMULQ   $10, R14
	LEAQ    -0x30(AX)(R14*1), R14

lift:
	MOVQ  $10000000000000000, AX
	IMULQ AX, R14
	LEAQ  -16(DX), CX
	MOVQ  $16, R13

last16:
	VPXOR      (SI)(CX*1), X2, X0
	VPSHUFB    (R11)(R13*1), X0, X0
	VPMADDUBSW X4, X0, X0
	VPMADDWD   X5, X0, X0
	VPACKUSDW  X0, X0, X0
	VPMADDWD   X6, X0, X0
	VMOVQ      X0, CX // two numbers of eight digits
	MOVL       CX, AX
	SHRQ       $32, CX
	IMULQ      $100000000, AX
	ADDQ       CX, R14
	ADDQ       AX, R14
	MOVBLZX    quickColumn_field(R12), AX
	MOVQ       R14, quickRow_cells(DI)(AX*8)
	LEAQ       1(DX), CX
	ADDQ       $quickColumn__size, R12
	CMPQ       R12, R9
	JNE        cell
	MOVQ       CX, quickRow_length(DI)
	ADDQ       CX, SI
	ADDQ       $quickRow__size, DI
	INCQ       R10
	JMP        row

done:
	VZEROUPPER
	MOVQ R10, count+72(FP)
	RET
