/* Cycles are followed along lines across the plane, and each of their special points starts a
 * curve. The first lines pass close to the points of codimension two from which curves of cycles
 * must set out, and closer if none is found; the others are spread over the plane. A curve that
 * meets no line is missed, and so are those far along a branch or a cascade of doublings. */
#include "analysis/bifurcations/cycles/loci/cycle-loci.h"

#include "analysis/bifurcations/cycles/cycle-branches.h"
#include "analysis/bifurcations/cycles/cycle-starts.h"
#include "analysis/bifurcations/cycles/loci/cycle-locus.h"
#include "analysis/bifurcations/diagram.h"
#include "analysis/bifurcations/forced/forced-branches.h"
#include "analysis/bifurcations/forced/forced-loci.h"
#include "numerics/sort.h"

#include <math.h>

#define SMALL_DIMENSION 4
#define LARGE_DIMENSION 12 /* above it, only the lines through the present values are searched */
#define LINE_WORK 6e8
#define CURVES_WORK 2e10
#define N_FORCED_PLACES 2
#define LONGEST_FORCED 3 /* in periods of the forcing */
#define N_AT_ONCE 3      /* seeds of a line; the others wait until all lines have been searched */

static const SxCycleCondition *const conditions[] = {
    &sx_loop_condition,  &sx_cycle_fold_condition, &sx_doubling_condition,
    &sx_torus_condition, &sx_invasion_condition,
};

/* As shares of the ranges: the distances from a point of codimension two, and the places of the
 * other lines. Those avoid round values, at which models tend to be degenerate. */
static const double offsets[] = {0.02, 0.003, 0.0004};
static const double places[] = {0.5251, 0.0551, 0.9451, 0.2651, 0.7551};

typedef struct {
    guint along;
    double value;         /* of the other parameter */
    SxCodim2Point origin; /* that it passes close to; its sample is NULL if there is none */
} Line;

typedef struct {
    SxPeriodicSolution *cycle;
    SxLocusKind kind;
    guint along;
    double rank; /* loops come first, and then the shorter cycles */
} Seed;

struct SxCycleLoci {
    SxFamily *family;
    SxBifurcationSet *set;
    GArray *lines;
    guint n_searched;
    GArray *seeds; /* from the last line */
    GArray *later_seeds;
    SxForcedLoci *forced; /* NULL without a forcing */
};

static void
clear_seed(gpointer data)
{
    Seed *seed = data;

    if (seed->cycle)
        sx_scaled_system_free(seed->cycle->scaled);
    g_free(seed->cycle);
}

/* In the direction in which it is greater, as a share of that range. */
static double
measure_gap(const SxFamily *family, const double *a, const double *b, guint *sweep)
{
    double gaps[] = {sx_sweep_gap(&family->sweeps[0], a[0], b[0]),
                     sx_sweep_gap(&family->sweeps[1], a[1], b[1])};

    *sweep = gaps[1] > gaps[0];
    return gaps[*sweep];
}

/* Adds a line across a curve of Hopf points, @offset from its sample @index in @direction. */
static void
add_line_across(SxCycleLoci *self, const SxLocus *locus, guint index, int direction, double offset,
                SxCodim2Point origin)
{
    const double *start = sx_locus_sample(locus, index)->values;

    for (guint k = index; k < locus->samples->len; k += (guint)direction) {
        const double *values = sx_locus_sample(locus, k)->values;
        guint across = 0;
        double gap = measure_gap(self->family, start, values, &across);
        Line line = {!across, start[across] + offset / gap * (values[across] - start[across]),
                     origin};

        if (gap >= offset) {
            g_array_append_val(self->lines, line);
            return;
        }
    }
}

static void
add_lines_near(SxCycleLoci *self, SxCodim2Point origin, double offset)
{
    for (guint c = 0; c < self->set->loci->len; c++) {
        const SxLocus *locus = self->set->loci->pdata[c];

        for (guint k = 0; locus->type == SX_BIFURCATION_HOPF && k < locus->samples->len; k++) {
            guint sweep = 0;

            if (measure_gap(self->family, sx_locus_sample(locus, k)->values, origin.sample->values,
                            &sweep) > offset / 100)
                continue;
            add_line_across(self, locus, k, -1, offset, origin);
            add_line_across(self, locus, k, 1, offset, origin);
            break;
        }
    }
}

static void
choose_lines(SxCycleLoci *self)
{
    /* Loops come first, for curves of folds end on them. */
    static const SxCodim2Type origins[] = {SX_CODIM2_BOGDANOV_TAKENS, SX_CODIM2_BAUTIN,
                                           SX_CODIM2_ZERO_HOPF, SX_CODIM2_DOUBLE_HOPF};
    const SxFamily *family = self->family;
    const SxModel *model = sx_system_get_model(family->system);
    guint count = family->is_forced              ? N_FORCED_PLACES
                  : family->n == 2               ? G_N_ELEMENTS(places)
                  : family->n <= SMALL_DIMENSION ? 3
                                                 : family->n <= LARGE_DIMENSION;

    for (guint t = 0; t < G_N_ELEMENTS(origins); t++) {
        for (guint k = 0; k < self->set->codim2_points->len; k++) {
            const SxCodim2Point *point = sx_bifurcation_set_point(self->set, k);

            for (guint o = 0; point->type == origins[t] && o < G_N_ELEMENTS(offsets); o++)
                add_lines_near(self, *point, offsets[o]);
        }
    }
    for (guint k = 0; k < 2 * (count + 1); k++) {
        const SxSweep *across = &family->sweeps[!(k % 2)];
        double own = model->parameters[across->parameter].value;
        Line line = {k % 2, k < 2 * count ? sx_sweep_value(across, places[k / 2])
                                          : CLAMP(own, across->range.lo, across->range.hi)};

        g_array_append_val(self->lines, line);
    }
}

SxCycleLoci *
sx_cycle_loci_new(SxFamily *family, SxBifurcationSet *set)
{
    SxCycleLoci *self = g_new(SxCycleLoci, 1);

    *self = (SxCycleLoci){
        .family = family,
        .set = set,
        .lines = g_array_new(FALSE, FALSE, sizeof(Line)),
        .seeds = g_array_new(FALSE, FALSE, sizeof(Seed)),
        .later_seeds = g_array_new(FALSE, FALSE, sizeof(Seed)),
    };
    g_array_set_clear_func(self->seeds, clear_seed);
    g_array_set_clear_func(self->later_seeds, clear_seed);
    family->max_work = family->work + CURVES_WORK;
    for (guint k = 0; k < set->codim2_points->len; k++)
        sx_family_widen(family, sx_bifurcation_set_point(set, k)->sample->state);
    if (family->is_forced)
        self->forced = sx_forced_loci_new(family, set);
    if (family->is_forced || (family->n > 1 && family->n <= SX_MAX_COLLOCATED &&
                              sx_system_is_autonomous(family->system)))
        choose_lines(self);
    return self;
}

void
sx_cycle_loci_free(SxCycleLoci *self)
{
    g_clear_pointer(&self->forced, sx_forced_loci_free);
    g_array_unref(self->lines);
    g_array_unref(self->seeds);
    g_array_unref(self->later_seeds);
    g_free(self);
}

static const Line *
get_line(const SxCycleLoci *self)
{
    return &g_array_index(self->lines, Line, self->n_searched - 1);
}

/* Branch points of cycles start curves only where a variable invades. */
static void
add_seed(const SxBifurcation *point, const SxPeriodicSolution *cycle, gpointer data)
{
    SxCycleLoci *self = data;
    const Line *line = get_line(self);
    const SxSweep *sweeps = self->family->sweeps;
    guint k = 0;

    if (point->solution->n_forcing_periods > LONGEST_FORCED)
        return;
    if (!cycle) {
        double values[2] = {line->value, line->value};

        values[line->along] = point->value;
        sx_forced_loci_follow(self->forced, point, values);
        return;
    }
    while (k < G_N_ELEMENTS(conditions) && conditions[k]->type != point->type)
        k++;
    if (k == G_N_ELEMENTS(conditions) ||
        (point->type == SX_BIFURCATION_BRANCH && point->invader < 0))
        return;
    if (line->origin.sample && !sx_cycle_locus_sets_out(point->type, line->origin.type))
        return;

    SxScaledSystem *scaled = sx_scaled_system_new(self->family, point->solution);
    if (scaled->m != cycle->scaled->m) {
        sx_scaled_system_free(scaled);
        return;
    }

    Seed seed = {sx_cycle_starts_convert(cycle, scaled),
                 {conditions[k], point->invader},
                 line->along,
                 point->type == SX_BIFURCATION_HOMOCLINIC
                     ? 0
                     : point->solution->period * (point->attracting ? 1 : 2)};
    seed.cycle->scaled_values[line->along] = cycle->scaled_values[0];
    seed.cycle->scaled_values[!line->along] = sx_sweep_scale(&sweeps[!line->along], line->value);
    seed.cycle->tangent[seed.cycle->n_values + 1 + line->along] =
        cycle->tangent[cycle->n_values + 1];
    g_array_append_val(self->seeds, seed);
}

static gboolean
is_reached(const SxBifurcationSet *set, const SxLocusSample *point)
{
    for (guint k = 0; k < 2 * set->loci->len; k++) {
        const SxLocus *locus = set->loci->pdata[k / 2];
        const SxLocusSample *end = sx_locus_sample(locus, k % 2 * (locus->samples->len - 1));

        if (end->period > 0 && end->values[0] == point->values[0] &&
            end->values[1] == point->values[1])
            return TRUE;
    }
    return FALSE;
}

static void
search_line(SxCycleLoci *self, const Line *line)
{
    SxFamily *family = self->family;
    SxMonitor monitor = {family->monitor.cancellable};

    if (line->origin.sample && is_reached(self->set, line->origin.sample))
        return;

    g_autoptr(SxSystem) system =
        sx_system_at_value(family->system, family->sweeps[!line->along].parameter, line->value);
    g_autoptr(SxDiagram) diagram =
        system ? sx_diagram_new(system, family->sweeps[line->along], &monitor) : NULL;

    /* A total that is conserved on one line only says nothing of the plane. */
    if (!diagram || diagram->reduced)
        return;

    g_autoptr(SxFamily) own = sx_family_new(system, &diagram->sweep, 1, &monitor);
    own->diagram = diagram;
    if (own->is_forced) {
        sx_forced_branches_survey(own, &(SxCycleSurvey){TRUE, add_seed, self});
        family->notes |= own->notes & SX_DIAGRAM_NOTE_TIME_DEPENDENT;
    } else if (!family->is_forced) {
        own->max_work = LINE_WORK;
        sx_cycle_branches_survey(own, &(SxCycleSurvey){!line->origin.sample, add_seed, self});
    }
    g_array_sort_with_data(self->seeds, SX_BY_MEMBER(Seed, rank));
    for (guint k = N_AT_ONCE; k < self->seeds->len; k++) {
        g_array_append_vals(self->later_seeds, &g_array_index(self->seeds, Seed, k), 1);
        g_array_index(self->seeds, Seed, k).cycle = NULL;
    }
    g_array_set_size(self->seeds, MIN(self->seeds->len, N_AT_ONCE));
    g_array_sort_with_data(self->later_seeds, SX_BY_MEMBER(Seed, rank));
}

double
sx_cycle_loci_advance(SxCycleLoci *self)
{
    gboolean has_lines = self->n_searched < self->lines->len;
    GArray *seeds = self->seeds->len > 0 || has_lines ? self->seeds : self->later_seeds;

    if (seeds->len > 0) {
        const Seed *seed = &g_array_index(seeds, Seed, 0);

        if (!sx_cycle_locus_add(self->set, seed->kind, seed->cycle, seed->along))
            self->family->notes |= SX_DIAGRAM_NOTE_INCOMPLETE;
        g_array_remove_index(seeds, 0);
    } else if (has_lines) {
        self->n_searched++;
        search_line(self, get_line(self));
    } else {
        return 1;
    }
    return sx_family_must_stop(self->family) ? 1 : self->n_searched / (self->lines->len + 1.0);
}
