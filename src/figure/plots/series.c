#include "figure/plots/series.h"

#include "figure/layers/bands.h"
#include "figure/layers/comparisons.h"
#include "figure/layers/confidence.h"
#include "figure/layers/observations.h"
#include "figure/plots/plots.h"

#include <math.h>
#include <string.h>

/* A variable that would fill less than this share of a common scale gets another. */
#define MIN_SHARE 0.1
#define MOST_UNASKED_SCALES 4

#define USUAL_DECADES 6

/* The range of a named quantity is read off the ends and middles of at most so many steps. */
#define MAX_SAMPLED_STEPS 5000

static void
choose_counterparts(SxSeriesSet *self, const SxPortrait *portrait, guint trajectory)
{
    for (guint i = 0; i < MIN(sx_comparisons_count(portrait), SX_MAX_TIME_CURVES); i++) {
        const SxCompared *compared = portrait->comparisons->pdata[i];

        if (trajectory < compared->trajectories->len)
            self->counterparts[self->n_counterparts++] = (SxCounterpart){
                i, compared->system, sx_trajectory_at(compared->trajectories, trajectory)->orbit};
    }
}

static const SxOrbit *
companion_of(const SxTrajectory *trajectory, const SxDocument *document)
{
    if (sx_model_is_noisy(&document->model))
        return document->portrait->layers.has[SX_LAYER_TWINS] ? trajectory->twin : NULL;
    if (document->study.method.step > 0 && document->portrait->layers.has[SX_LAYER_ACCURATE])
        return trajectory->accurate;
    return NULL;
}

static void
choose_orbits(SxSeriesSet *self, const SxFigure *figure)
{
    const SxPortrait *portrait = figure->portrait;
    SxLayerSet layers = sx_document_of(portrait->system)->portrait->layers;
    SxItem selected = figure->selected;
    guint first = 0;
    guint count = sx_count(portrait->trajectories);

    if (selected.kind == SX_ITEM_CYCLE && selected.index < sx_count(portrait->cycles)) {
        const SxCycle *cycle = portrait->cycles->pdata[selected.index];

        self->orbits[self->n_orbits++] = cycle->orbit;
        self->stale = portrait->stale.has[SX_LAYER_CYCLES];
        return;
    }
    if (selected.kind == SX_ITEM_ORBIT && selected.index < count) {
        first = selected.index;
        count = 1;
    }
    self->n_orbits = MIN(count, SX_MAX_TIME_CURVES / MAX(self->n_series, 1));
    self->first_orbit = first;
    self->has_data = layers.has[SX_LAYER_DATA];
    self->omitted_orbits = count - self->n_orbits;
    self->stale = portrait->stale.has[SX_LAYER_ORBITS];
    for (guint i = 0; i < self->n_orbits; i++) {
        self->trajectories[i] = portrait->trajectories->pdata[first + i];
        self->orbits[i] = self->trajectories[i]->orbit;
    }
    if (first == 0)
        self->fit = sx_confidence_find(portrait);
    if (layers.has[SX_LAYER_BANDS])
        self->spread = portrait->spread;
    if (figure->hovered.kind == SX_ITEM_ORBIT && figure->hovered.index < self->n_orbits)
        self->leading = figure->hovered.index;
    if (self->n_orbits > 0)
        self->companion = companion_of(portrait->trajectories->pdata[first + self->leading],
                                       sx_document_of(portrait->system));
    choose_counterparts(self, portrait, first + self->leading);
}

/* The range is a fallback, for when no orbit gives one. */
static void
add_series(SxSeriesSet *self, const SxPortrait *portrait, guint coordinate)
{
    const SxDocument *document = sx_document_of(portrait->system);
    const SxPlane *plane = &portrait->plane;
    SxAxis axis = {coordinate, FALSE, {0, 1}};

    if (plane->x.coordinate == coordinate || plane->y.coordinate == coordinate)
        axis = plane->x.coordinate == coordinate ? plane->x : plane->y;
    else if (coordinate < document->model.n_variables)
        axis.range = sx_system_get_box(portrait->system)[coordinate];
    if (document->series->log && !axis.log) {
        double top = axis.range.hi > 0 ? log10(axis.range.hi) : 0;
        axis = (SxAxis){coordinate, TRUE, {top - USUAL_DECADES, top}};
    }
    self->series[self->n_series++] = (SxSeries){axis};
}

static void
add_observed_quantities(SxSeriesSet *self, const SxPortrait *portrait)
{
    const SxDocument *document = sx_document_of(portrait->system);

    for (guint q = 0; q < document->model.n_quantities && self->n_series < SX_MAX_SERIES; q++) {
        guint coordinate = document->model.n_variables + q;
        gboolean observed = FALSE;

        for (guint i = 0; i < document->n_data_sets; i++)
            observed |= sx_data_set_get_column(&document->data_sets[i], (int)coordinate) != NULL;
        if (observed)
            add_series(self, portrait, coordinate);
    }
}

/* Whether it is a named quantity, other than the next value of a map's variable. */
static gboolean
is_summary(const SxModel *model, guint coordinate)
{
    return coordinate >= model->n_variables && coordinate != SX_COORDINATE_TIME &&
           !strchr(sx_model_coordinate_name(model, coordinate), '(');
}

/* A lag or a next value would only repeat its variable's curve. */
static void
add_view_axes(SxSeriesSet *self, const SxPortrait *portrait)
{
    const SxDocument *document = sx_document_of(portrait->system);
    const SxModel *model = &document->model;

    for (guint i = 0; i < document->portrait->n_view_axes; i++) {
        guint coordinate = document->portrait->view[i].coordinate;

        if (coordinate < model->n_variables - model->n_delayed || is_summary(model, coordinate))
            add_series(self, portrait, coordinate);
    }
}

/* Unless the document chooses, the view's variables come first when not all can be shown. A view
 * that sums many variables up in named quantities is shown as it is. */
static void
choose_series(SxSeriesSet *self, const SxPortrait *portrait)
{
    const SxDocument *document = sx_document_of(portrait->system);
    const SxSeriesPanel *choice = document->series;
    const SxPlane *plane = &portrait->plane;
    guint n = document->model.n_variables - document->model.n_delayed;
    guint spare = SX_MAX_SERIES - (plane->x.coordinate < n) - (plane->y.coordinate < n);

    if (choice->n_coordinates == 0 && n > 2 &&
        ((plane->x.coordinate == SX_COORDINATE_TIME && plane->y.coordinate < n) ||
         is_summary(&document->model, plane->x.coordinate) ||
         is_summary(&document->model, plane->y.coordinate))) {
        add_view_axes(self, portrait);
        return;
    }
    for (guint i = 0; i < MIN(choice->n_coordinates, SX_MAX_SERIES); i++)
        add_series(self, portrait, choice->coordinates[i]);
    for (guint i = 0; i < n && choice->n_coordinates == 0; i++) {
        gboolean in_view = plane->x.coordinate == i || plane->y.coordinate == i;

        if (in_view || spare > 0)
            add_series(self, portrait, i);
        spare -= !in_view && spare > 0;
    }
    self->omitted_series = (choice->n_coordinates > 0 ? choice->n_coordinates : n) - self->n_series;
    if (choice->n_coordinates == 0)
        add_observed_quantities(self, portrait);
}

/* What the observations of @axis cover, of time and of that axis. */
static void
cover_data(SxSystem *system, const SxAxis *axis, SxRange *times, SxRange *values)
{
    const SxDocument *document = sx_document_of(system);
    SxPlane plane = {{SX_COORDINATE_TIME, FALSE, {0, 1}}, *axis, 1, 1};

    for (guint i = 0; i < document->n_data_sets; i++) {
        g_autoptr(GArray) points = sx_observations_place(&document->data_sets[i], system, &plane);

        for (guint k = 0; k < points->len; k++) {
            SxPoint point = g_array_index(points, SxPoint, k);

            *times = sx_range_hull(*times, (SxRange){point.x, point.x});
            *values = sx_range_hull(*values, (SxRange){point.y, point.y});
        }
    }
}

static SxRange
time_range(const SxSeriesSet *self, SxSystem *system)
{
    SxRange range = SX_RANGE_EMPTY;

    for (guint i = 0; i < self->n_orbits; i++) {
        double first = sx_orbit_get_step(self->orbits[i], 0).t0;
        double reached = sx_orbit_get_summary(self->orbits[i])->time;
        range = sx_range_hull(range, (SxRange){fmin(first, reached), fmax(first, reached)});
    }
    return range.hi > range.lo ? range : (SxRange){0, sx_system_get_study(system)->time};
}

/* Within the times of @window. */
static SxRange
sampled_range(const SxOrbit *orbit, SxSystem *system, const SxAxis *axis, SxRange window)
{
    SxPlane plane = {{SX_COORDINATE_TIME, FALSE, {0, 1}}, *axis, 1, 1};
    g_autoptr(SxProjection) projection = sx_projection_new(system, &plane);
    g_autofree double *state = g_new(double, sx_system_get_dimension(system));
    g_autofree double *logs = g_new(double, sx_system_get_dimension(system));
    guint steps = sx_orbit_n_steps(orbit);
    SxRange range = SX_RANGE_EMPTY;

    for (guint i = 0; i < steps; i += 1 + steps / MAX_SAMPLED_STEPS) {
        SxStep step = sx_orbit_get_step(orbit, i);

        if (fmax(step.t0, step.t1) < window.lo || fmin(step.t0, step.t1) > window.hi)
            continue;
        for (int half = 0; half <= 2; half += sx_system_get_model(system)->is_map ? 2 : 1) {
            double theta = half / 2.0, time = sx_step_time(&step, theta);

            if ((time < window.lo || time > window.hi) && sx_system_get_model(system)->is_map)
                continue;
            if (time < window.lo || time > window.hi)
                theta = (CLAMP(time, window.lo, window.hi) - step.t0) / (step.t1 - step.t0);
            sx_step_state(&step, theta, state, logs);

            double value =
                sx_projection_point(projection, sx_step_time(&step, theta), state, logs).y;
            if (isfinite(value))
                range = sx_range_hull(range, (SxRange){value, value});
        }
    }
    return range;
}

SxRange
sx_series_range(const SxOrbit *orbit, SxSystem *system, const SxAxis *axis)
{
    const SxSummary *summary = sx_orbit_get_summary(orbit);
    double width = axis->range.hi - axis->range.lo;
    SxRange range = {NAN, NAN};

    if (axis->coordinate < summary->dimension) {
        const SxVariableSummary *variable = &summary->variables[axis->coordinate];

        range = axis->log ? (SxRange){variable->log10_min, log10(variable->max)}
                          : (SxRange){variable->min, variable->max};
    }
    if (!isfinite(range.hi - range.lo))
        range = sampled_range(orbit, system, axis, (SxRange){-INFINITY, INFINITY});

    /* An orbit that blows up would flatten everything before that. */
    if (summary->end == SX_END_ESCAPED || summary->end == SX_END_SINGULAR)
        return (SxRange){fmax(range.lo, axis->range.lo - width),
                         fmin(range.hi, axis->range.hi + width)};
    return range;
}

static void
cover_orbit(const SxOrbit *orbit, SxSystem *system, const SxAxis *axis, const SxRange *window,
            SxRange *covered)
{
    SxRange range =
        window ? sampled_range(orbit, system, axis, *window) : sx_series_range(orbit, system, axis);

    if (isfinite(range.hi - range.lo) && range.lo <= range.hi)
        *covered = sx_range_hull(*covered, range);
}

/* What the orbits cover of @axis, whose own range stands in where they give none.
 * Observations count too, and extend the time axis. */
static SxRange
covered_range(SxSeriesSet *self, SxSystem *system, const SxAxis *axis, const SxRange *window)
{
    SxRange covered =
        self->spread ? sx_band_range(self->spread, axis, self->time.range) : SX_RANGE_EMPTY;

    for (guint i = 0; i < self->n_orbits; i++)
        cover_orbit(self->orbits[i], system, axis, window, &covered);
    if (self->companion)
        cover_orbit(self->companion, system, axis, window, &covered);
    for (guint i = 0; i < self->n_counterparts; i++) {
        const SxCounterpart *other = &self->counterparts[i];
        SxAxis own = *axis;

        if (sx_axis_translate(&own, sx_document_of(system), sx_document_of(other->system)))
            cover_orbit(other->orbit, other->system, &own, window, &covered);
    }
    if (self->has_data)
        cover_data(system, axis, &self->time.range, &covered);
    return covered.lo <= covered.hi ? sx_range_widen(covered) : axis->range;
}

gboolean
sx_series_can_share_scale(SxRange a, SxRange b)
{
    SxRange both = sx_range_hull(a, b);

    return fmin(a.hi - a.lo, b.hi - b.lo) >= MIN_SHARE * (both.hi - both.lo);
}

/* Gives @axis the range that the document sets for it, if there is one that its scale can show. */
static gboolean
apply_limit(SxAxis *axis, const SxDocument *document)
{
    const SxRange *limit = sx_document_find_limit(document, (int)axis->coordinate);

    if (!limit || (axis->log && limit->lo <= 0))
        return FALSE;
    axis->range = axis->log ? (SxRange){log10(limit->lo), log10(limit->hi)} : *limit;
    return TRUE;
}

typedef struct {
    gboolean limited; /* by the document */
    double narrowest; /* of the ranges that it holds */
} ScaleUse;

/* The share of a common scale that the flattest series would fill if @axis joined; 0 if it cannot.
 */
static double
share_on(const SxAxis *scale, ScaleUse use, const SxAxis *axis, gboolean limited)
{
    SxRange both = sx_range_hull(scale->range, axis->range);

    if (!scale->log != !axis->log)
        return 0;
    if (use.limited || limited)
        return use.limited && limited && sx_range_equal(scale->range, axis->range);
    return axis->log ? 1
                     : fmin(use.narrowest, axis->range.hi - axis->range.lo) / (both.hi - both.lo);
}

/* Each series joins the scale that suits it best, unless some series would lie flat there. */
static void
choose_scales(SxSeriesSet *self, SxSystem *system, gboolean of_cycle)
{
    const SxDocument *document = sx_document_of(system);
    const SxRange *window = of_cycle ? NULL : sx_document_find_limit(document, SX_DATA_TIME);
    ScaleUse uses[SX_MAX_SERIES] = {0};

    self->time = (SxAxis){SX_COORDINATE_TIME, FALSE, time_range(self, system)};
    for (guint i = 0; i < self->n_series; i++) {
        SxAxis *axis = &self->series[i].axis;
        guint chosen = self->n_scales;
        double best = self->n_scales < MOST_UNASKED_SCALES ? MIN_SHARE : 0;

        axis->range = covered_range(self, system, axis, window);

        gboolean limited = apply_limit(axis, document);
        for (guint k = 0; k < self->n_scales && !document->stacked_scales; k++) {
            double share = share_on(&self->scales[k], uses[k], axis, limited);

            chosen = share > best ? k : chosen;
            best = fmax(best, share);
        }
        if (chosen == self->n_scales) {
            self->scales[self->n_scales++] = *axis;
            uses[chosen] = (ScaleUse){limited, INFINITY};
        }
        self->series[i].scale = chosen;
        self->scales[chosen].range = sx_range_hull(self->scales[chosen].range, axis->range);
        uses[chosen].narrowest = fmin(uses[chosen].narrowest, axis->range.hi - axis->range.lo);
    }
    for (guint k = 0; k < self->n_scales; k++) {
        if (!uses[k].limited)
            self->scales[k].range = sx_range_pad(self->scales[k].range, self->scales[k].log);
    }
    if (window)
        self->time.range = *window;
    self->stacked = self->n_scales > (document->stacked_scales ? 1 : 2);
}

/* A variable has the colour of its nullcline, unless two series might then be alike. */
static void
choose_colors(SxSeriesSet *self, const SxPortrait *portrait)
{
    guint n = sx_system_get_dimension(portrait->system);
    gboolean distinct = TRUE;

    for (guint i = 0; i < self->n_series; i++) {
        SxSeries *series = &self->series[i];

        series->rank = sx_style_variable_rank(&portrait->plane, n, series->axis.coordinate);
        distinct &= series->axis.coordinate < n && series->rank < SX_THEME_N_VARIABLES;
    }
    for (guint i = 0; !distinct && i < self->n_series; i++)
        self->series[i].rank = i;
}

SxSeriesSet
sx_series_choose(const SxFigure *figure)
{
    SxSeriesSet self = {0};

    choose_series(&self, figure->portrait);
    choose_colors(&self, figure->portrait);
    choose_orbits(&self, figure);
    choose_scales(&self, figure->portrait->system, self.n_orbits > 0 && !self.trajectories[0]);
    if (self.n_scales == 1)
        self.scales[0] = sx_figure_shown_plane(figure, (SxPlane){self.time, self.scales[0]}).y;
    return self;
}
