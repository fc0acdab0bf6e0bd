/* Writes the few x86-64 instructions that a tape needs, on vectors of AVX2 or AVX-512. */
#pragma once

#include "base/lanes.h"

#define SX_X86_N_VECTOR_REGISTERS 16

/* By their operation codes. */
typedef enum {
    SX_X86_LOAD = 0x10,
    SX_X86_STORE = 0x11,
    SX_X86_SQRT = 0x51,
    SX_X86_AND = 0x54,
    SX_X86_AND_NOT = 0x55, /* of the first operand */
    SX_X86_OR = 0x56,
    SX_X86_XOR = 0x57,
    SX_X86_ADD = 0x58,
    SX_X86_MULTIPLY = 0x59,
    SX_X86_SUBTRACT = 0x5c,
    SX_X86_MIN = 0x5d, /* these two give the second operand if either is NaN */
    SX_X86_DIVIDE = 0x5e,
    SX_X86_MAX = 0x5f,
} SxX86Operation;

typedef enum {
    SX_X86_EQUAL = 0,
    SX_X86_LESS = 1,
    SX_X86_LESS_EQUAL = 2,
    SX_X86_UNORDERED = 3,
    SX_X86_GREATER_EQUAL = 13,
    SX_X86_GREATER = 14,
} SxX86Comparison;

/* A loop is a function. It runs once for each vector from @lanes up to @end, and at least once. */
#ifdef __x86_64__
__attribute__((sysv_abi))
#endif
typedef void (*SxX86Loop)(double *lanes, const double *end, const double *uniform,
                          const void *constants);

/* Where an operand is: at an offset from one of those arguments, or in a vector register. */
typedef enum {
    SX_X86_IN_REGISTER = 0,
    SX_X86_AT_CONSTANTS = 1,
    SX_X86_AT_UNIFORM = 2,
    SX_X86_AT_LANES = 7,
} SxX86Base;

typedef struct {
    SxX86Base base;
    guint32 number; /* of the register, or of bytes */
} SxX86Operand;

typedef struct {
    GByteArray *code;
    SxVectors vectors;
    guint loop_start;
} SxX86Assembler;

void sx_x86_begin_loop(SxX86Assembler *self);
void sx_x86_end_loop(SxX86Assembler *self);

/* Register @result gets register @a combined with @b. A load, a root and a store, which goes the
 * other way, take 0 for @a. */
void sx_x86_apply(SxX86Assembler *self, SxX86Operation operation, guint result, guint a,
                  SxX86Operand b);

/* Sets all bits of the lanes where the comparison holds, and clears the others. */
void sx_x86_compare(SxX86Assembler *self, SxX86Comparison comparison, guint result, guint a,
                    SxX86Operand b);
