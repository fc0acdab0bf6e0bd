/* Particles that drift with the flow, for animation. They belong to one thread. */
#pragma once

#include "portrait/plane/plane.h"

#define SX_TRAIL_LENGTH 8

typedef struct {
    SxPoint trail[SX_TRAIL_LENGTH]; /* finite, in plotted units; where it is, then where it was */
    double opacity;                 /* it fades in and out; 0 if there is nothing to draw */
} SxParticle;

typedef struct SxParticles SxParticles;

SxParticles *sx_particles_new(guint count);
void sx_particles_free(SxParticles *self);

/* Cheap if nothing has changed. The particles keep their places unless the axes change. */
void sx_particles_set_flow(SxParticles *self, SxSystem *system, const SxPlane *plane);

/* Moves on by @seconds on the wall clock. Speeds keep their proportions up to a limit, and the
 * median is the same for every model. Particles that grow old or leave are born elsewhere. */
void sx_particles_advance(SxParticles *self, double seconds);

/* None on a plane without a field. */
const SxParticle *sx_particles_get(const SxParticles *self, guint *count);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxParticles, sx_particles_free)
