/* Counts how often a variable turns back. */
#pragma once

#include <glib.h>
#include <math.h>

typedef struct {
    double value; /* after its last move that counted */
    int direction;
    guint count;
} SxReversals;

/* A move of at most @least does not count. Returns the count so far. */
static inline guint
sx_reversals_update(SxReversals *self, double value, double least)
{
    double move = value - self->value;

    if (fabs(move) > least) {
        self->count += move * self->direction < 0;
        self->direction = move > 0 ? 1 : -1;
        self->value = value;
    }
    return self->count;
}
