/* The arithmetic of a tape as x86-64 machine code, which keeps values in the processor's registers
 * from one instruction to the next. It rounds exactly as the interpreter does. */
#pragma once

#include "base/lanes.h"
#include "model/tape/tape.h"

typedef struct SxMachineCode SxMachineCode;

/* Instructions of the body that run as one loop over the lanes. */
typedef struct {
    guint first;
    guint count;
    guint offset; /* of its code */
} SxCodeSection;

/* For registers that lie @stride apart. NULL if the processor is of another kind, or the system
 * runs no new code. */
SxMachineCode *sx_machine_code_new(const SxTape *tape, gsize stride, SxVectors vectors);
void sx_machine_code_free(SxMachineCode *self);

/* In order. The instructions between them are left to the interpreter. */
const SxCodeSection *sx_machine_code_get_sections(const SxMachineCode *self, guint *count);

void sx_machine_code_run(const SxMachineCode *self, const SxCodeSection *section, double *registers,
                         guint lanes);
