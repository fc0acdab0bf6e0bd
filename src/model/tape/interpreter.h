/* Runs instructions, each over all lanes before the next, so that dispatch costs little. */
#pragma once

#include "base/lanes.h"
#include "model/tape/tape.h"

typedef struct SxInterpreter SxInterpreter;

/* Binds @instructions, of SxInstruction, to @registers that lie @stride apart. Free it with
 * g_free(). */
SxInterpreter *sx_interpreter_new(const GArray *instructions, double *registers, gsize stride);

void sx_interpreter_run(SxInterpreter *self, guint count);
