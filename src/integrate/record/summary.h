/* The end and the extrema of an orbit, gathered step by step in constant memory. */
#pragma once

#include "integrate/end.h"
#include "integrate/step.h"

typedef struct {
    double final;
    double min; /* extrema are located between steps */
    double max;
    double log10_min; /* right below the smallest double; not finite unless always positive */
    double time_of_min;
    double extinct_time; /* NaN if it lives */
} SxVariableSummary;

typedef struct {
    SxEnd end;
    double time; /* reached */
    guint dimension;
    SxVariableSummary variables[];
} SxSummary;

/* Free these with g_free(). */
SxSummary *sx_summary_new(guint dimension);
SxSummary *sx_summary_copy(const SxSummary *self);

void sx_summary_add_step(SxSummary *self, const SxStep *step);
