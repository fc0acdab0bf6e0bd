/* All results for one system on one plane. It is immutable, so threads may share it. It is computed
 * in stages, and until a part is ready it keeps the earlier portrait's result, marked as stale. */
#pragma once

#include "base/counted.h"
#include "portrait/results.h"

/* Computes nothing. Takes from @previous, which may be NULL, whatever still holds or can stand
 * in; stale results always have this system's variables and this plane's axes. */
SxPortrait *sx_portrait_new(SxSystem *system, const SxPlane *plane, double tolerance,
                            SxPortrait *previous);
SX_DECLARE_COUNTED(SxPortrait, sx_portrait)

/* All that a figure shows, in one go; what takes long and is only listed is left out. @threads
 * is as in SxSearch. NULL if cancelled. */
SxPortrait *sx_portrait_compute(SxSystem *system, const SxPlane *plane, double tolerance,
                                guint threads, GCancellable *cancellable);

/* Whether @stage has nothing left to compute. */
gboolean sx_portrait_has_stage(const SxPortrait *self, SxStage stage);

/* If not, the deep stage only adds to what is listed, and makes the drafts exact. */
gboolean sx_portrait_shows_deep_layer(const SxPortrait *self);

/* A portrait with @stage, and those before it, computed; NULL if cancelled. */
SxPortrait *sx_portrait_advance(SxPortrait *self, SxStage stage, GCancellable *cancellable);

/* The same, but does only one round of the parts that are refined in rounds. Call it until the
 * portrait has the stage, and show each result. */
SxPortrait *sx_portrait_refine(SxPortrait *self, SxStage stage, GCancellable *cancellable);

/* A copy of @self with those results of @other that are better than its own. @other may be for an
 * older system or plane, which is how slow results get shown during a drag. */
SxPortrait *sx_portrait_merge(SxPortrait *self, SxPortrait *other);

/* The plane's ranges, changed to hold the orbits, equilibria and cycles with a margin. */
SxPlane sx_portrait_fit(const SxPortrait *self);
