/* The displacement function of a planar flow: how far one turn moves a point along a half-line from
 * an equilibrium. It is sampled finely enough to show where it changes sign. */
#pragma once

#include "analysis/cycles/return-map.h"

typedef struct {
    SxReturnMap *map;
    const SxEquilibrium *centre;
    SxSection section;
    double reach; /* the distance to the edge of the box */
} SxDisplacement;

typedef enum {
    SX_DISPLACEMENT_INWARD = -1,
    SX_DISPLACEMENT_NONE = 0, /* the orbit closes, within the error */
    SX_DISPLACEMENT_OUTWARD = 1,
    SX_DISPLACEMENT_UNKNOWN, /* it returns in neither direction of time */
} SxDisplacementSign;

/* Radii are distances from the centre, in the unit of the variable along the half-line. */
typedef struct {
    double radius;
    double images[2]; /* one turn earlier and one later; NaN where there is none */
    double ratio;     /* the size of the displacement, as a share of the radius */
    double error;
    guint steps; /* of a coarse turn */
    SxDisplacementSign sign;

    /* An orbit does not cross itself, so no cycle meets the half-line between these. */
    double inner;
    double outer;
} SxDisplacementSample;

typedef struct {
    double radius;
    double image; /* NaN if there is none */
    double time;  /* negative if backward */
    double error; /* a bound on that of the image */
} SxDisplacementTurn;

void sx_displacement_get_state(const SxDisplacement *self, double radius, double state[2]);

/* One turn from @radius. Unless @orbit is NULL, it is replaced by that turn, or NULL on failure. */
SxDisplacementTurn sx_displacement_turn(const SxDisplacement *self, double radius, int direction,
                                        SxAccuracy accuracy, SxOrbit **orbit);

/* Whether @orbit, after its first step, crosses the half-line within @radii. */
gboolean sx_displacement_meets(const SxDisplacement *self, const SxOrbit *orbit, SxRange radii);

/* Returns SxDisplacementSample by rising radius. The first is the centre, with the sign that its
 * eigenvalues give. */
GArray *sx_displacement_scan(const SxDisplacement *self);

/* The same between two samples, where an orbit from @radius has failed to return. */
GArray *sx_displacement_scan_between(const SxDisplacement *self, const SxDisplacementSample *below,
                                     double radius, const SxDisplacementSample *above);
