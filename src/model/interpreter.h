/* Runs instructions, each over all lanes before the next, so that dispatch costs little. */
#pragma once

#include "model/lanes.h"
#include "model/tape.h"

typedef struct {
    const GArray *instructions;
    double *registers;
    gsize stride; /* from one register to the next */
    SxVectors vectors;
} SxInterpreter;

void sx_interpreter_run(const SxInterpreter *self, guint count);
