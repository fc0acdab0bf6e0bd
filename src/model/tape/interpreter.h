/* Runs instructions, each over all lanes before the next, so that dispatch costs little. Once it
 * has run for long enough to repay that, it turns what it can into machine code. */
#pragma once

#include "base/lanes.h"
#include "model/tape/tape.h"

typedef struct SxInterpreter SxInterpreter;

/* Binds the body of @tape to @registers that lie @stride apart, and borrows both. */
SxInterpreter *sx_interpreter_new(const SxTape *tape, double *registers, gsize stride);
void sx_interpreter_free(SxInterpreter *self);

void sx_interpreter_run(SxInterpreter *self, guint count);

/* Runs the prologue of @tape, once. */
void sx_interpreter_run_prologue(const SxTape *tape, double *registers, gsize stride, guint count);

/* Compiles now. Returns whether some of the body is machine code. */
gboolean sx_interpreter_compile(SxInterpreter *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxInterpreter, sx_interpreter_free)
