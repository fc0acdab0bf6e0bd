/* What is fitted to what: the unknowns, the observations, and how a misfit is measured. */
#pragma once

#include "model/system.h"

#include <gio/gio.h>

#define SX_MAX_UNKNOWNS 32

typedef enum {
    SX_MISFIT_PLAIN,   /* squared differences */
    SX_MISFIT_LOG,     /* squared differences of the logarithms */
    SX_MISFIT_POISSON, /* the deviance of counts */
    SX_N_MISFITS,
} SxMisfit;

typedef struct {
    gboolean is_start; /* of a variable; else it is a parameter */
    guint index;
} SxUnknown;

typedef struct {
    double time;
    guint coordinate;
    double value;
} SxObservation;

typedef struct {
    SxSystem *system;
    SxStart start; /* its variables without a formula, and its unknowns, hold its state's values */
    SxUnknown unknowns[SX_MAX_UNKNOWNS];
    guint n_unknowns;
    GArray *observations; /* SxObservation, in the order of time; none lies before 0 */
    SxMisfit misfit;
    guint threads; /* as in SxSearch */
} SxFitProblem;

/* Copies @start and @unknowns, whose count must be within the limit. Add the observations next. */
SxFitProblem *sx_fit_problem_new(SxSystem *system, const SxStart *start, const SxUnknown *unknowns,
                                 guint count, SxMisfit misfit);
void sx_fit_problem_free(SxFitProblem *self);

/* Sorts the observations. Fails with a G_IO_ERROR if they are too few, or unfit for the misfit. */
gboolean sx_fit_problem_check(SxFitProblem *self, GError **error);

static inline const SxObservation *
sx_fit_problem_observation(const SxFitProblem *self, guint index)
{
    return &g_array_index(self->observations, SxObservation, index);
}

const char *sx_unknown_name(SxUnknown unknown, const SxModel *model);

/* The present value of each unknown. */
void sx_fit_problem_get_values(const SxFitProblem *self, double *values);

/* A parameter keeps to the range that is written for it, and a population's start is not negative.
 */
SxRange sx_fit_problem_get_bounds(const SxFitProblem *self, guint unknown);

/* A size for an unknown that is 0 at present, and otherwise its own. */
double sx_fit_problem_get_size(const SxFitProblem *self, guint unknown);

/* All parameters and the start, for these @values of the unknowns. */
void sx_fit_problem_expand(const SxFitProblem *self, const double *values, double *parameters,
                           double *state);

/* Its word in a document, on the command line and in JSON. */
const char *sx_misfit_name(SxMisfit misfit);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxFitProblem, sx_fit_problem_free)
