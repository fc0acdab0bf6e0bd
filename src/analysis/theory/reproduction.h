/* The basic reproduction number R₀ of the study's infected variables. */
#pragma once

#include "analysis/search.h"
#include "model/algebra/symbolic.h"

typedef struct {
    SxArena arena;
    SxSystem *system;
    char *problem; /* why there is no value, translated; or NULL */
    double value;
    double *state;     /* without the disease */
    gboolean unstable; /* that state is, even without the disease */
    SxMatrix f;        /* rows and columns are in the order of the `infected` statement */
    SxMatrix v;
    double *sensitivities; /* (p/R₀) ∂R₀/∂p for each parameter p */
} SxReproduction;

/* @equilibria may be NULL. */
SxReproduction *sx_reproduction_find(const SxSearch *search, const GPtrArray *equilibria);
void sx_reproduction_free(SxReproduction *self);

typedef struct {
    guint parameter;
    double value;
    gboolean rising; /* R₀ exceeds 1 above that value */
} SxEpidemicThreshold;

/* Returns SxEpidemicThreshold: where R₀ is 1 on each of the first hundred sliders, in order. */
GArray *sx_reproduction_find_thresholds(const SxReproduction *self, GCancellable *cancellable);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxReproduction, sx_reproduction_free)
