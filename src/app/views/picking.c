#include "app/views/picking.h"
#include "portrait/geometry/wrapping.h"

#include <math.h>

/* In pixels. The radius for curves is small, so that a click between two curves starts a new
 * orbit. */
#define POINT_RADIUS 9.0
#define CURVE_RADIUS 3.5
#define SAMPLE_SPACING 1.5

/* These keep the search for a time within a frame. */
#define MAX_SAMPLES_IN_STEP 512
#define MAX_SAMPLES 40000

typedef struct {
    const SxPlane *view;
    SxPoint point;
    SxPick pick;
    double nearest; /* as a share of the reach */
} Search;

static guint
count_shown(const SxPortrait *portrait, SxLayer layer, const GPtrArray *array)
{
    return sx_document_of(portrait->system)->portrait->layers.has[layer] ? sx_count(array) : 0;
}

static double
pixels_between(const SxPlane *view, SxPoint a, SxPoint b)
{
    return sx_point_distance(sx_plane_to_pixel(view, a), sx_plane_to_pixel(view, b));
}

static void
consider(Search *search, SxPick pick, double share_of_radius)
{
    if (share_of_radius < search->nearest) {
        search->nearest = share_of_radius;
        search->pick = pick;
    }
}

static void
consider_point(Search *search, SxItem item, SxPoint at)
{
    consider(search, (SxPick){item, item.kind == SX_ITEM_ORBIT},
             pixels_between(search->view, at, search->point) / POINT_RADIUS);
}

static void
consider_curves(Search *search, SxItem item, const GPtrArray *curves)
{
    consider(search, (SxPick){item},
             sx_curves_distance(curves, search->view, search->point) / CURVE_RADIUS);
}

SxPick
sx_picking_find(const SxPortrait *portrait, const SxPlane *view, SxPoint point)
{
    Search search = {view, point, .nearest = 1};
    guint n_trajectories = count_shown(portrait, SX_LAYER_ORBITS, portrait->trajectories);
    guint n_equilibria = count_shown(portrait, SX_LAYER_EQUILIBRIA, portrait->equilibrium_shapes);
    guint n_cycles = count_shown(portrait, SX_LAYER_CYCLES, portrait->cycle_curves);

    for (guint i = 0; i < n_trajectories; i++) {
        const SxTrajectory *trajectory = portrait->trajectories->pdata[i];
        consider_point(&search, (SxItem){SX_ITEM_ORBIT, i}, trajectory->start);
    }
    for (guint i = 0; i < n_equilibria; i++) {
        const SxEquilibriumShape *shape = portrait->equilibrium_shapes->pdata[i];
        consider_point(&search, (SxItem){SX_ITEM_EQUILIBRIUM, i}, shape->at);
        consider_curves(&search, (SxItem){SX_ITEM_EQUILIBRIUM, i}, shape->curves);
    }
    if (search.nearest < 1)
        return search.pick;

    for (guint i = 0; i < n_cycles; i++)
        consider_curves(&search, (SxItem){SX_ITEM_CYCLE, i}, portrait->cycle_curves->pdata[i]);
    if (search.nearest < 1)
        return search.pick;

    for (guint i = 0; i < n_trajectories; i++) {
        const SxTrajectory *trajectory = portrait->trajectories->pdata[i];
        consider_curves(&search, (SxItem){SX_ITEM_ORBIT, i}, trajectory->curves);
    }
    return search.pick;
}

static SxPoint
point_in_step(SxProjection *projection, const SxStep *step, double theta, double *scratch)
{
    double *logs = scratch + step->dimension;

    sx_step_state(step, theta, scratch, logs);
    return sx_wrapping_place(projection, sx_step_time(step, theta), scratch, logs);
}

/* Samples the steps that come near, and takes the nearest sample of the first pass. It misses a
 * pass that comes after MAX_SAMPLES. */
static double
find_first_pass(const SxOrbit *orbit, SxProjection *projection, const SxPlane *view, SxPoint point)
{
    g_autofree double *scratch = g_new(double, 2 * sx_orbit_get_step(orbit, 0).dimension);
    double nearest = CURVE_RADIUS + SAMPLE_SPACING;
    double time = NAN;
    guint spent = 0;

    for (guint i = 0; i < sx_orbit_n_steps(orbit) && spent < MAX_SAMPLES; i++) {
        SxStep step = sx_orbit_get_step(orbit, i);
        SxPoint first = point_in_step(projection, &step, 0, scratch);
        double chord = pixels_between(view, first, point_in_step(projection, &step, 1, scratch));
        gboolean near = pixels_between(view, first, point) < 2 * (chord + nearest);
        guint samples = near ? (guint)fmin(chord / SAMPLE_SPACING + 1, MAX_SAMPLES_IN_STEP) : 0;
        double before = nearest;

        samples = sx_system_get_model(sx_projection_get_system(projection))->is_map ? 1 : samples;
        for (guint k = 0; k < samples; k++) {
            double theta = (double)k / samples;
            double distance =
                pixels_between(view, point_in_step(projection, &step, theta, scratch), point);
            if (distance < nearest) {
                nearest = distance;
                time = sx_step_time(&step, theta);
            }
        }
        if (!isnan(time) && nearest == before)
            break;
        spent += samples + 2;
    }
    return time;
}

double
sx_picking_find_time(const SxPortrait *portrait, const SxPlane *view, SxItem item, SxPoint point)
{
    const SxOrbit *orbit = sx_picking_get_orbit(portrait, item);

    if (!orbit)
        return NAN;

    g_autoptr(SxProjection) projection = sx_projection_new(portrait->system, view);
    return find_first_pass(orbit, projection, view, point);
}

SxOrbit *
sx_picking_get_orbit(const SxPortrait *portrait, SxItem item)
{
    if (item.kind == SX_ITEM_ORBIT && item.index < sx_count(portrait->trajectories))
        return sx_trajectory_at(portrait->trajectories, item.index)->orbit;
    if (item.kind == SX_ITEM_CYCLE && item.index < sx_count(portrait->cycles))
        return ((const SxCycle *)portrait->cycles->pdata[item.index])->orbit;
    return NULL;
}

gboolean
sx_picking_state_at(const SxPortrait *portrait, SxItem item, double time, double *state,
                    double *logs)
{
    const SxOrbit *orbit = sx_picking_get_orbit(portrait, item);

    if (!orbit)
        return FALSE;

    double end = sx_orbit_get_summary(orbit)->time;
    if (time < fmin(end, 0) || time > fmax(end, 0))
        return FALSE;
    sx_orbit_state_at(orbit, sx_system_get_model(portrait->system)->is_map ? round(time) : time,
                      state, logs);
    return TRUE;
}

SxItem
sx_picking_step(const SxPortrait *portrait, SxItem item, int steps)
{
    const SxItem ends[] = {
        {SX_ITEM_EQUILIBRIUM, sx_count(portrait->equilibria)},
        {SX_ITEM_CYCLE, sx_count(portrait->cycles)},
        {SX_ITEM_ORBIT, sx_count(portrait->trajectories)},
    };
    int total = 0;
    int position = steps > 0 ? -1 : 0;

    for (guint i = 0; i < G_N_ELEMENTS(ends); i++) {
        if (item.kind == ends[i].kind && item.index < ends[i].index)
            position = total + (int)item.index;
        total += (int)ends[i].index;
    }

    guint wanted = total > 0 ? ((position + steps) % total + total) % total : 0;
    for (guint i = 0; i < G_N_ELEMENTS(ends); i++) {
        if (wanted < ends[i].index)
            return (SxItem){ends[i].kind, wanted};
        wanted -= ends[i].index;
    }
    return (SxItem){SX_ITEM_NONE};
}
