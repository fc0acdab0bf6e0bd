#include "model/graph/routine.h"

#include "base/hash.h"

static void
clear(gpointer data)
{
    SxRoutine *self = data;

    self->type->clear(self);
}

SX_DEFINE_COUNTED(SxRoutine, sx_routine, clear)

void
sx_routine_digest(SxRoutine *self, double number)
{
    self->digest = sx_hash(self->digest + 1 + (SxDoubleBits){.value = number}.bits);
}
