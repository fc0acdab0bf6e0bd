/* The interface between the driver in flow.c and a method of integration.
 *
 * An integrator takes steps for several orbits at once, one in each lane, and gives each step as a
 * polynomial. The driver does the rest: it starts orbits, locates events, changes coordinates,
 * reports steps and decides why an orbit ends. A new method is a file in methods/ that defines an
 * SxIntegratorClass, and a line in sx_integrator_choose(). */
#pragma once

#include "integrate/active-orbit.h"
#include "integrate/state/error-floor.h"
#include "integrate/trial-steps.h"

typedef struct SxIntegrator SxIntegrator;

typedef struct {
    gsize size; /* of an instance, which begins with an SxIntegrator and starts as zeros */

    /* Its iterates are the result, and not an approximation to refine. It gets the variables as
     * they are written, with no logarithms or sliding, and resets apply after each step. */
    gboolean is_discrete;

    void (*init)(SxIntegrator *self);

    /* Starts a lane from its orbit's position, rates and step control, and forgets the steps
     * before. NULL if it keeps nothing from step to step. */
    void (*reset)(SxIntegrator *self, guint lane);

    /* Tries one step in each of the first @count lanes, and fills in the trials. A step goes no
     * further than its orbit's stop time, and adds to that orbit's effort. */
    void (*step)(SxIntegrator *self, guint count);

    /* Writes a piece for each variable over the step that the lane has just accepted. */
    void (*interpolate)(const SxIntegrator *self, guint lane, SxPiece *pieces);

    /* In place of that, for a method whose steps have several parts: gives one as a step, in the
     * orbit's pieces. The driver asks for them in order, and examines only the last. */
    SxStep (*divide)(SxIntegrator *self, guint lane, guint part);

    /* A method that keeps its orbits in vectors leaves their SxActiveOrbit behind. Then sync()
     * brings one up to date, and resume() takes over its new stop time and step control. Both are
     * NULL for a method that moves the orbits themselves and flags every step. */
    void (*sync)(SxIntegrator *self, guint lane);
    void (*resume)(SxIntegrator *self, guint lane);
} SxIntegratorClass;

struct SxIntegrator {
    SxTrialSteps trials;
    SxEnd failures[SX_LANES]; /* why a flagged lane can take no step; SX_END_TIME if it can */

    const SxIntegratorClass *class;
    SxArena arena; /* for all that the method allocates */
    SxSystem *system;
    guint lanes;
    guint busy; /* the first lanes are */
    SxActiveOrbit *orbits[SX_LANES];
    double tolerance; /* of a whole orbit */

    /* For the error floors. The size is set only by a method that chooses its own. */
    SxStepScale scale;
};

extern const SxIntegratorClass sx_taylor_class;
extern const SxIntegratorClass sx_dormand_prince_class;
extern const SxIntegratorClass sx_bdf_class; /* it has one lane */
extern const SxIntegratorClass sx_fixed_step_class;
extern const SxIntegratorClass sx_iteration_class;

/* The method that can take any orbit. */
const SxIntegratorClass *sx_integrator_choose(const SxSystem *system, const SxFlowOptions *options);

/* Whether an orbit for which that is Dormand and Prince's had better go on by Taylor's series. */
gboolean sx_integrator_prefers_taylor(const SxActiveOrbit *orbit);

/* It borrows @system, and the orbits that are put in its lanes. */
SxIntegrator *sx_integrator_new(const SxIntegratorClass *class, SxSystem *system, guint lanes,
                                double tolerance);
void sx_integrator_free(SxIntegrator *self);

/* A @part of the step that the lane has just accepted, in its orbit's pieces. */
static inline SxStep
sx_integrator_get_step(SxIntegrator *self, guint lane, guint part)
{
    const SxActiveOrbit *orbit = self->orbits[lane];

    if (self->class->divide)
        return self->class->divide(self, lane, part);
    self->class->interpolate(self, lane, orbit->pieces);
    return (SxStep){self->trials.from[lane], self->trials.to[lane], orbit->position->dimension,
                    orbit->pieces, .uneventful = self->trials.turns[lane] == 0};
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxIntegrator, sx_integrator_free)
