#include "portrait/parts/parts.h"

#include "portrait/geometry/wrapping.h"
#include "portrait/parts/trajectories.h"

/* A closed orbit's last hit is its first again if it comes within this share of the period. */
#define SAME_PHASE 1e-9

static void
hits_free(gpointer data)
{
    SxSectionHits *self = data;

    sx_orbit_unref(self->orbit);
    g_array_unref(self->times);
    g_array_unref(self->points);
    g_free(self);
}

/* A @period of 0 stands for the section's cut. */
static SxSectionHits *
add_hits(SxSectionMap *self, SxOrbit *orbit, double period, SxCutter *cutter,
         SxProjection *projection)
{
    guint dimension = sx_orbit_get_summary(orbit)->dimension;
    g_autofree double *state = g_new(double, 2 * dimension);
    SxSectionHits *hits = g_new0(SxSectionHits, 1);

    hits->orbit = sx_orbit_ref(orbit);
    hits->times = period > 0 ? sx_poincare_strobe(orbit, period) : sx_poincare_cut(orbit, cutter);
    hits->points = sx_curve_new();
    for (guint i = 0; i < hits->times->len; i++) {
        double time = g_array_index(hits->times, double, i);

        sx_orbit_state_at(orbit, time, state, state + dimension);
        SxPoint point = sx_wrapping_place(projection, time, state, state + dimension);
        g_array_append_val(hits->points, point);
    }
    g_ptr_array_add(self->hits, hits);
    return hits;
}

static void
drop_repeated_hit(SxSectionHits *hits, double period)
{
    const GArray *times = hits->times;

    if (times->len < 2)
        return;

    guint last = times->len - 1;
    if (fabs(g_array_index(times, double, last) - g_array_index(times, double, 0)) >
        (1 - SAME_PHASE) * period) {
        g_array_set_size(hits->times, last);
        g_array_set_size(hits->points, last);
    }
}

static SxSectionMap *
section_new(const SxPartJob *job, SxPoincareSection cut, double period)
{
    const SxPortrait *portrait = job->portrait;
    SxSectionMap *self = g_new(SxSectionMap, 1);
    g_autoptr(SxCutter) cutter = sx_cutter_new(portrait->system, cut);

    *self = (SxSectionMap){cut, g_ptr_array_new_with_free_func(hits_free)};
    for (guint i = 0; i < portrait->trajectories->len; i++) {
        const SxTrajectory *trajectory = portrait->trajectories->pdata[i];
        add_hits(self, trajectory->orbit, period, cutter, job->projection)->trajectory = (int)i;
    }
    for (guint i = 0; i < portrait->cycles->len; i++) {
        const SxCycle *cycle = portrait->cycles->pdata[i];
        SxSectionHits *hits = add_hits(self, cycle->orbit, period, cutter, job->projection);

        hits->trajectory = -1;
        hits->stable = cycle->stable;
        drop_repeated_hit(hits, cycle->period);
    }
    return self;
}

/* Cutting across a variable that the plane hides spreads the points over the plane. */
static guint
variable_to_cut(const SxPortrait *portrait)
{
    for (guint v = 0; v < sx_system_get_dimension(portrait->system); v++)
        if (v != portrait->plane.x.coordinate && v != portrait->plane.y.coordinate)
            return v;
    return 0;
}

gpointer
sx_sections_cut(SxPartJob *job)
{
    const SxPortrait *portrait = job->portrait;
    const SxDocument *document = sx_document_of(portrait->system);

    if (document->portrait->has_section)
        return section_new(job, document->portrait->section, 0);
    if (portrait->trajectories->len == 0)
        return NULL;

    const SxTrajectory *first = portrait->trajectories->pdata[0];
    return section_new(job, sx_poincare_suggest(first->orbit, variable_to_cut(portrait)), 0);
}

gpointer
sx_sections_strobe(SxPartJob *job)
{
    return section_new(job, (SxPoincareSection){0},
                       sx_system_get_model(job->portrait->system)->period);
}

void
sx_section_free(SxSectionMap *self)
{
    g_ptr_array_unref(self->hits);
    g_free(self);
}

gboolean
sx_sections_same_input(const SxDocument *a, const SxDocument *b)
{
    return sx_trajectories_same_starts(a, b) && a->model.period == b->model.period &&
           a->portrait->has_section == b->portrait->has_section &&
           a->portrait->section.coordinate == b->portrait->section.coordinate &&
           a->portrait->section.of_rate == b->portrait->section.of_rate &&
           (a == b || !(a->portrait->section.formula || b->portrait->section.formula)) &&
           a->portrait->section.level == b->portrait->section.level &&
           a->portrait->section.sense == b->portrait->section.sense;
}
