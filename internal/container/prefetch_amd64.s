#include "textflag.h"

// func prefetchRows(base unsafe.Pointer, stride uintptr, rows []int32)
TEXT ·prefetchRows(SB), NOSPLIT, $0-40
	MOVQ base+0(FP), AX
	MOVQ stride+8(FP), BX
	MOVQ rows_base+16(FP), SI
	MOVQ rows_len+24(FP), CX
	LEAQ (SI)(CX*4), CX
	XORQ DI, DI

next:
	CMPQ       SI, CX
	JEQ        done
	MOVLQSX    (SI), DX
	TESTQ      DX, DX
	CMOVQLT    DI, DX  // a row before the first may lie in no page, which is slow to find out
	IMULQ      BX, DX
	PREFETCHT0 (AX)(DX*1)
	ADDQ       $4, SI
	JMP        next

done:
	RET
