/* The geometry of the 3-D view: a box on three axes, in parallel projection. Coordinates in the box
 * run from −0.5 to 0.5 along each axis. It belongs to one thread. */
#pragma once

#include "figure/figure-spec.h"

typedef struct {
    double along[3];
} SxPoint3;

/* A point of the box after projection. */
typedef struct {
    SxPoint at;      /* on the canvas */
    double nearness; /* from 0 for the farthest corner to 1 for the nearest */
} SxProjectedPoint;

typedef struct {
    SxAxis axes[3];
    SxPoint centre;
    SxPoint steps[3];  /* on the canvas, for the whole length of each axis */
    double towards[3]; /* the gain in nearness along each axis */

    guint dimension;
    SxProjection *projections[2]; /* on the first two axes, and on the third */
    double *state;                /* scratch */
    double *logs;
} SxSpace;

/* The document must have three axes in its view. @area is what sx_figure_draw() returns. */
SxSpace *sx_space_new(const SxPortrait *portrait, SxRect area);

/* The same box for the orbits of another @system; NULL if that lacks a name of the axes. */
SxSpace *sx_space_translate(const SxSpace *self, SxSystem *system);
void sx_space_free(SxSpace *self);

/* @logs may be NULL. Not finite if the state has no place. */
SxPoint3 sx_space_place(SxSpace *self, double time, const double *state, const double *logs);

/* From plotted units to those of the box. */
SxPoint3 sx_space_scale(const SxSpace *self, SxPoint3 plotted);

/* Changes @state so that it shows at a point of the canvas, halfway through the box along the line
 * of sight. FALSE if that line misses the box, or no state lies there. */
gboolean sx_space_state(SxSpace *self, SxPoint at, double *state);

gboolean sx_point3_is_inside(SxPoint3 place);
SxProjectedPoint sx_space_project(const SxSpace *self, SxPoint3 place);

/* Returns GArrays of SxPoint3: the stretches in the box, in the direction of the flow. For a map it
 * is one array of all the iterates in the box. */
GPtrArray *sx_space_trace(SxSpace *self, const SxOrbit *orbit);

gboolean sx_space_has_iterates(const SxSpace *self);

/* The equilibrium, or else the cycle or orbit, within @reach of a point of the canvas. */
SxItem sx_space_pick(SxSpace *self, const SxPortrait *portrait, SxPoint at, double reach);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxSpace, sx_space_free)
