/* What the ranges that are written in a model cut off. */
#pragma once

#include "analysis/cycles/cycles.h"

typedef struct {
    GPtrArray *equilibria; /* SxEquilibrium outside the box */
    GPtrArray *cycles;     /* SxCycle that leave it, or lie outside */
    gboolean *cut_off;     /* for each variable, whether its range is the cause of one */
} SxOutside;

/* Whether there is a range to look beyond, in a model that is small enough. */
gboolean sx_outside_applies(const SxSystem *system);

/* A range that does not reach below 0 still rules out negative values. */
SxOutside *sx_outside_find(const SxSearch *search);
void sx_outside_free(SxOutside *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxOutside, sx_outside_free)
