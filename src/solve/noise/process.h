/* How the paths of a noisy model are to be simulated. */
#pragma once

#include "solve/flow.h"

typedef struct {
    SxSystem *system; /* for paths */

    /* The adaptive scheme is Heun's on logarithms, with a step chosen here. Without Brownian
     * motions it needs none: events are exact, the flow between is accurate, and the step is 0. */
    SxMethod method;
    gboolean coarse; /* no step within the limit was short enough */
    double tolerance;
    guint max_steps; /* for each path */
} SxProcess;

/* Takes over @paths, a system for paths. Follows its document's method if @options say so, and
 * otherwise chooses a step that suits the @launches, which share their time and duration. */
SxProcess *sx_process_new(SxSystem *paths, SxFlowOptions options, const SxLaunch *launches,
                          guint count, GCancellable *cancellable);
void sx_process_free(SxProcess *self);

/* Whether the noises of @system commute. If not, Milstein's scheme lacks their Lévy areas, and
 * its strong order is only ½. */
gboolean sx_noises_commute(const SxSystem *system);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxProcess, sx_process_free)
