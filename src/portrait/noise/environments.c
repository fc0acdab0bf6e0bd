#include "portrait/parts/parts.h"

#include "portrait/parts/findings.h"
#include "portrait/parts/levels.h"

/* More could not be told apart by colour. */
#define MAX_STATES 8

#define JOIN_TOLERANCE 1e-6
#define MAX_JOIN_STEPS 1000
#define MAX_JOINS_A_STATE 16

static void
environment_free(gpointer data)
{
    SxEnvironment *self = data;

    sx_system_unref(self->system);
    g_ptr_array_unref(self->nullclines);
    g_ptr_array_unref(self->equilibria);
    g_ptr_array_unref(self->equilibrium_shapes);
    g_ptr_array_unref(self->rest_points);
    g_ptr_array_unref(self->joins);
    g_free(self);
}

/* Its equilibria are found as those of a portrait of its own. */
static SxEnvironment *
environment_new(const SxPartJob *job, guint state)
{
    const GPtrArray *earlier = job->earlier;
    SxPortrait portrait = {sx_system_in_state(job->portrait->system, state), job->portrait->plane};
    g_autoptr(SxProjection) projection = sx_projection_new(portrait.system, &portrait.plane);
    SxPartJob own = sx_part_job_for(job, &portrait, projection);
    SxEnvironment *self = g_new(SxEnvironment, 1);

    if (earlier && state < earlier->len)
        own.earlier = ((const SxEnvironment *)earlier->pdata[state])->equilibria;
    self->system = portrait.system;
    self->nullclines = sx_nullclines_trace(projection, job->cancellable);
    self->equilibria = sx_findings_equilibria(&own);
    self->equilibrium_shapes = sx_findings_draw_equilibria(self->equilibria, projection);
    self->rest_points = g_ptr_array_new();
    self->joins = sx_curves_new();
    for (guint i = 0; i < self->equilibria->len; i++) {
        SxEquilibrium *equilibrium = self->equilibria->pdata[i];

        if (sx_equilibrium_is_stable(equilibrium) || equilibrium->type == SX_EQUILIBRIUM_CENTER)
            g_ptr_array_add(self->rest_points, equilibrium);
    }
    return self;
}

static void
join(SxEnvironment *self, const GPtrArray *environments, const SxPartJob *job)
{
    SxLaunch launches[MAX_JOINS_A_STATE];
    guint count = 0;

    for (guint s = 0; s < environments->len; s++) {
        const SxEnvironment *other = environments->pdata[s];

        for (guint i = 0; other != self && i < other->rest_points->len; i++) {
            const SxEquilibrium *rest = other->rest_points->pdata[i];
            if (count < MAX_JOINS_A_STATE)
                launches[count++] =
                    (SxLaunch){rest->state, 0, sx_system_get_study(self->system)->time};
        }
    }
    if (count == 0)
        return;

    g_autoptr(SxProjection) projection = sx_projection_new(self->system, &job->portrait->plane);
    g_autoptr(SxFlow) flow =
        sx_flow_new(self->system, (SxFlowOptions){JOIN_TOLERANCE, MAX_JOIN_STEPS});
    g_autoptr(GPtrArray) orbits =
        sx_orbit_record(flow, launches, count, NULL, NULL, job->cancellable);

    for (guint i = 0; i < count && !g_cancellable_is_cancelled(job->cancellable); i++)
        g_ptr_array_extend_and_steal(self->joins,
                                     sx_curves_from_orbit(orbits->pdata[i], projection));
}

gpointer
sx_environments_compute(SxPartJob *job)
{
    guint count = MIN(sx_system_get_model(job->portrait->system)->n_states, MAX_STATES);
    GPtrArray *environments = g_ptr_array_new_full(count, environment_free);

    for (guint state = 0; state < count; state++)
        g_ptr_array_add(environments, environment_new(job, state));
    for (guint state = 0; state < count && job->portrait->plane.x.coordinate != SX_COORDINATE_TIME;
         state++)
        join(environments->pdata[state], environments, job);
    return environments;
}
