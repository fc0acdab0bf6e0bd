/* All that has been found for one system on one plane. Immutable, so threads may share it.
 * It fills in by stages, and meanwhile keeps what an earlier portrait showed, marked stale. */
#pragma once

#include "analysis/cycles.h"
#include "analysis/manifolds.h"
#include "analysis/plane/curve.h"

typedef enum {
    SX_STAGE_QUICK, /* within a frame: field, nullclines, equilibria, orbits, contours, regions */
    SX_STAGE_SLOW,  /* manifolds, cycles, and orbits too long for a frame */
    SX_N_STAGES,
} SxStage;

typedef struct {
    SxPoint at;
    SxPoint velocity; /* finite and not zero; in plotted units a unit of time */
} SxArrow;

typedef struct {
    guint variable;
    GPtrArray *curves;
} SxNullcline;

typedef struct {
    guint contour; /* index in the document */
    double level;
    GPtrArray *curves;
} SxLevel;

typedef struct {
    GPtrArray *outline;  /* closed curves that fill the region by the even-odd rule */
    GPtrArray *boundary; /* the stretches of those that are the region's own edge */
} SxRegionShape;

typedef struct {
    SxPoint at;        /* not finite if it has no place on this plane */
    GPtrArray *curves; /* of a non-isolated one; else empty */
} SxEquilibriumShape;

typedef struct {
    SxOrbit *orbit;
    SxOrbit *past; /* NULL while that layer is hidden */
    SxPoint start;
    GPtrArray *curves;
    GPtrArray *past_curves;
    gboolean draft; /* good for the eye only, until the slow stage */
} SxTrack;

/* An array is NULL until it has been computed. Equilibria, cycles and orbits are found even
 * while hidden, since they are listed. Each …_shapes or …_curves runs parallel to its findings.
 * A stale manifold's saddle may not index these equilibria. */
typedef struct {
    SxSystem *system;
    SxPlane plane;
    SxLayerSet stale; /* layers that still show another system's results */

    GArray *arrows;         /* SxArrow */
    GPtrArray *streamlines; /* curves */
    GPtrArray *nullclines;  /* SxNullcline */
    GPtrArray *levels;      /* SxLevel */
    GPtrArray *regions;     /* SxRegionShape, as in the document */
    GPtrArray *tracks;      /* SxTrack, one for each start in the document */

    GPtrArray *equilibria;         /* SxEquilibrium */
    GPtrArray *equilibrium_shapes; /* SxEquilibriumShape */
    GPtrArray *manifolds;          /* SxManifold */
    GPtrArray *manifold_curves;    /* curves */
    GPtrArray *cycles;             /* SxCycle */
    GPtrArray *cycle_curves;       /* curves */
} SxPortrait;

/* Computes nothing. Takes from @previous, which may be NULL, whatever still holds or can stand
 * in; stale results always have this system's variables and this plane's axes. */
SxPortrait *sx_portrait_new(SxSystem *system, const SxPlane *plane, double tolerance,
                            SxPortrait *previous);
SxPortrait *sx_portrait_ref(SxPortrait *self);
void sx_portrait_unref(SxPortrait *self);

/* Whether @stage has nothing left to compute. */
gboolean sx_portrait_has_stage(const SxPortrait *self, SxStage stage);

/* A portrait with @stage, and those before it, computed; NULL if cancelled. */
SxPortrait *sx_portrait_advance(SxPortrait *self, SxStage stage, GCancellable *cancellable);

/* A portrait like @self that takes from @other, which may be of an older system or plane, the
 * results that are better than its own. This is how slow work lands during a drag. */
SxPortrait *sx_portrait_merge(SxPortrait *self, SxPortrait *other);

/* The plane's ranges, changed to hold the orbits, equilibria and cycles with a margin. */
SxPlane sx_portrait_fit(const SxPortrait *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxPortrait, sx_portrait_unref)
