/* Integrates many orbits at once, each with its own step size, and reports every step to an
 * observer. An orbit that turns out stiff is handed to an implicit method. Switches are located,
 * orbits slide by Filippov's rule, and resets and thresholds apply. A flow belongs to one thread,
 * and can be run repeatedly. */
#pragma once

#include "integrate/run.h"

typedef struct SxFlow SxFlow;

SxFlow *sx_flow_new(SxSystem *system, SxFlowOptions options);
void sx_flow_free(SxFlow *self);

const SxSystem *sx_flow_get_system(const SxFlow *self);
guint sx_flow_get_max_steps(const SxFlow *self);

/* Up to eight orbits cost little more than one, and a hundred about five times as much. */
void sx_flow_run(SxFlow *self, const SxLaunch *launches, guint count, const SxObserver *observer,
                 gpointer data, GCancellable *cancellable);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxFlow, sx_flow_free)
