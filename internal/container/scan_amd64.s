#include "go_asm.h"
#include "textflag.h"

// Both scans keep the entries in BX, the time in X0, and the bar in R8 and R9.
// CX counts up to 0 from minus the number of slots, which end at SI.

// RANK is entry.rankAt: it leaves the slot in AX, the entry's offset in DX, and the score's bits in R10.
#define RANK \
	MOVL   (SI)(CX*4), AX                     \
	IMUL3Q $entry__size, AX, DX               \
	VSUBSD entry_time(BX)(DX*1), X0, X1       \
	VMULSD entry_root(BX)(DX*1), X1, X2       \
	VMULSD entry_slope(BX)(DX*1), X1, X1      \
	VMULSD X2, X2, X2                         \
	VMAXSD entry_floor(BX)(DX*1), X1, X1      \
	VCMPSD $1, entry_until(BX)(DX*1), X0, X3  \
	VMAXSD X2, X1, X1                         \
	VORPD  X3, X1, X1                         \
	VMOVQ  X1, R10

// func highestAVX(entries *entry, slots []int32, now float64, bar int64, order int32) (best int, bits int64)
TEXT ·highestAVX(SB), NOSPLIT, $0-72
	MOVQ   entries+0(FP), BX
	MOVQ   slots_base+8(FP), SI
	MOVQ   slots_len+16(FP), CX
	VMOVSD now+32(FP), X0
	MOVQ   bar+40(FP), R8
	MOVL   order+48(FP), R9
	LEAQ   (SI)(CX*4), SI
	MOVQ   CX, DI
	NOTQ   DI                  // the best, counted as CX is
	NEGQ   CX
	JEQ    done

next:
	RANK
	CMPQ    R10, R8
	JEQ     tie

take:
	CMOVQGE R10, R8
	CMOVLGE entry_order(BX)(DX*1), R9
	CMOVQGE CX, DI
	INCQ    CX
	JNE     next

done:
	ADDQ slots_len+16(FP), DI
	MOVQ DI, best+56(FP)
	MOVQ R8, bits+64(FP)
	RET

tie:
	CMPL R9, entry_order(BX)(DX*1)
	JMP  take

// func reachingAVX(entries *entry, slots []int32, now float64, bar int64, order int32, room []int32) (count int)
TEXT ·reachingAVX(SB), NOSPLIT, $0-88
	MOVQ   entries+0(FP), BX
	MOVQ   slots_base+8(FP), SI
	MOVQ   slots_len+16(FP), CX
	VMOVSD now+32(FP), X0
	MOVQ   bar+40(FP), R8
	MOVL   order+48(FP), R9
	MOVQ   room_base+56(FP), R11
	LEAQ   (SI)(CX*4), SI
	XORL   DI, DI
	XORL   R12, R12
	NEGQ   CX
	JEQ    done

next:
	RANK
	MOVL  AX, (R11)(DI*4)
	CMPL  R9, entry_order(BX)(DX*1) // borrows if the entry would lose a tie
	SBBQ  R8, R10
	SETGE R12
	ADDQ  R12, DI
	INCQ  CX
	JNE   next

done:
	MOVQ DI, count+80(FP)
	RET
