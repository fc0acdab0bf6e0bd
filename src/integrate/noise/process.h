/* How the paths of a noisy model are to be simulated. */
#pragma once

#include "integrate/run.h"

typedef struct {
    SxSystem *system; /* for paths */

    /* For the default scheme, the step is the longest that a path may take. Without Brownian
     * motions it is 0: events are exact, and the flow between them is followed as orbits are. */
    SxMethod method;
    double tolerance;
    guint max_steps; /* for each path */

    /* For the default scheme; the last two only with Brownian motions. */
    GArray *surfaces;   /* SxSurface */
    GArray *boundaries; /* SxBoundary */
    double strictness;  /* the steps are shorter than usual by this factor */
} SxProcess;

/* Takes over @path_system, from sx_system_for_paths(). Follows the study's method if @options say
 * so. The longest step of the default scheme is a share of @duration. */
SxProcess *sx_process_new(SxSystem *path_system, SxFlowOptions options, double duration);
void sx_process_free(SxProcess *self);

/* Whether the noises of @system commute. If not, Milstein's scheme lacks their Lévy areas, and
 * its strong order is only ½. */
gboolean sx_noises_commute(const SxSystem *system);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxProcess, sx_process_free)
