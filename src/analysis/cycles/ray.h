/* The return map of a planar flow along a ray from an equilibrium, sampled finely enough to show
 * where its displacement changes sign. */
#pragma once

#include "analysis/cycles/return-map.h"

typedef struct {
    SxReturnMap *map;
    const SxEquilibrium *anchor;
    SxSection section;
    double reach; /* the distance to the edge of the box */
} SxRay;

typedef enum {
    SX_DRIFT_INWARD = -1,
    SX_DRIFT_NONE = 0, /* the orbit closes, within the error */
    SX_DRIFT_OUTWARD = 1,
    SX_DRIFT_UNKNOWN, /* it returns in neither direction of time */
} SxDrift;

/* Radii are distances from the anchor, in the unit of the variable along the ray. */
typedef struct {
    double radius;
    double images[2]; /* one turn earlier and one later; NaN where there is none */
    double error;
    guint steps; /* of a coarse turn */
    SxDrift drift;

    /* An orbit does not cross itself, so no cycle meets the ray between these. */
    double inner;
    double outer;
} SxRaySample;

/* The displacement as a share of the radius. */
double sx_ray_sample_strength(const SxRaySample *sample);

typedef struct {
    double radius;
    double image; /* NaN if there is none */
    double time;  /* negative if backward */
    double error; /* a bound on that of the image */
} SxRayTurn;

void sx_ray_get_state(const SxRay *self, double radius, double state[2]);

/* One turn from @radius. Unless @orbit is NULL, the turn replaces the one there, or NULL does. */
SxRayTurn sx_ray_turn(const SxRay *self, double radius, int direction, SxAccuracy accuracy,
                      SxOrbit **orbit);

/* Whether @orbit, after its first step, crosses the ray within @radii. */
gboolean sx_ray_meets(const SxRay *self, const SxOrbit *orbit, SxRange radii);

/* Returns SxRaySample by rising radius. The first is the anchor, with its linear drift. */
GArray *sx_ray_scan(const SxRay *self);

/* The same between two samples, where something unforeseen has turned up at @radius. */
GArray *sx_ray_scan_between(const SxRay *self, const SxRaySample *below, double radius,
                            const SxRaySample *above);
