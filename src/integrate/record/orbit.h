/* An orbit kept whole, so that it can be read at any time and drawn at any zoom.
 * Once recorded it is immutable, and threads may share it. */
#pragma once

#include "base/counted.h"
#include "integrate/flow.h"
#include "integrate/record/summary.h"

typedef struct SxOrbit SxOrbit;

/* Returns an SxOrbit for each launch. @watch, which may be NULL, sees each step after it is
 * recorded and can stop that orbit. Memory is bounded: beyond it an orbit ends as too long. */
GPtrArray *sx_orbit_record(SxFlow *flow, const SxLaunch *launches, guint count,
                           gboolean (*watch)(guint orbit, const SxStep *step, gpointer data),
                           gpointer data, GCancellable *cancellable);

/* The same for orbits that may be too long to keep whole. Once one has @most_steps, neighbouring
 * steps are joined, to within a millionth of its ranges or, if that will not do, a thousandth.
 * Its summary stays exact. One that would clearly run out of the flow's steps ends there instead.
 */
GPtrArray *sx_orbit_record_thinned(SxFlow *flow, const SxLaunch *launches, guint count,
                                   guint most_steps, GCancellable *cancellable);

/* Ends an orbit that @watch has just stopped at @time, which lies in its last step, as if it had
 * been launched for that long. */
void sx_orbit_end_at(SxOrbit *self, double time);

/* Repeats the last turn of an orbit up to @time. The orbit must just have been ended at the state
 * where its step @first begins. */
void sx_orbit_repeat(SxOrbit *self, guint first, double time);

/* The part of an orbit beyond @time, or beyond −@time if it runs backward, with its own extrema.
 * If it ends before, that is its last point. */
SxOrbit *sx_orbit_copy_from(const SxOrbit *self, double time);

SX_DECLARE_COUNTED(SxOrbit, sx_orbit)

const SxSummary *sx_orbit_get_summary(const SxOrbit *self);

/* At least 1. */
guint sx_orbit_n_steps(const SxOrbit *self);
SxStep sx_orbit_get_step(const SxOrbit *self, guint index);

/* The step that holds @time, and where in it. A time outside the orbit gives the nearer end. */
SxStep sx_orbit_find_step(const SxOrbit *self, double time, double *theta);

/* The state there. Either array may be NULL. */
void sx_orbit_state_at(const SxOrbit *self, double time, double *state, double *logs);
