#include "figure/plots/space.h"

#include "base/number.h"
#include "figure/plots/series.h"

/* The box's height, as a share of its width. */
#define START_ROUNDING 0.002 /* of an axis: under a pixel */
#define HEIGHT_SHARE 0.85

/* Room for the labels round the box. */
#define SIDE_MARGIN 60.0
#define TOP_MARGIN 8.0
#define BOTTOM_MARGIN 26.0

/* Shares of the box: how far a chord may stray, how far apart points are kept, and rounding. */
#define FLATNESS 6e-4
#define SHORTEST_CHORD 2e-3
#define FACE_SLACK 1e-9
#define MAX_ITERATES 50000
#define MAX_HALVINGS 6

typedef struct {
    SxSpace *space;
    GPtrArray *curves;
    GArray *curve; /* NULL while outside */
    SxPoint3 last;
} Tracer;

/* The first two are the plane's; the third goes by its range, the box or the orbits. */
static SxAxis
third_axis(const SxPortrait *portrait)
{
    const SxDocument *document = sx_document_of(portrait->system);
    const SxViewAxis *chosen = &document->portrait->view[2];
    SxAxis axis = {chosen->coordinate, chosen->log,
                   chosen->has_range ? chosen->range : (SxRange){0, 1}};
    SxRange covered = SX_RANGE_EMPTY;

    if (chosen->has_range)
        return axis;
    if (!axis.log && axis.coordinate < document->model.n_variables) {
        axis.range = sx_system_get_box(portrait->system)[axis.coordinate];
        return axis;
    }
    for (guint i = 0; i < sx_count(portrait->trajectories); i++) {
        const SxTrajectory *trajectory = portrait->trajectories->pdata[i];
        SxRange range = sx_series_range(trajectory->orbit, portrait->system, &axis);

        covered = sx_range_hull(covered, range);
    }
    if (isfinite(covered.hi - covered.lo) && covered.lo <= covered.hi)
        axis.range = sx_range_pad(covered, axis.log);
    return axis;
}

/* The size does not depend on the azimuth, so that the box keeps its size as it turns. */
static void
apply_camera(SxSpace *self, SxCamera camera, SxRect area)
{
    double azimuth = camera.azimuth * G_PI / 180;
    double elevation = camera.elevation * G_PI / 180;
    double height = HEIGHT_SHARE * cos(elevation) + G_SQRT2 * fabs(sin(elevation));
    double size = fmax(1, fmin((area.width - 2 * SIDE_MARGIN) / G_SQRT2,
                               (area.height - TOP_MARGIN - BOTTOM_MARGIN) / height));
    double towards[3] = {cos(azimuth) * cos(elevation), sin(azimuth) * cos(elevation),
                         HEIGHT_SHARE * sin(elevation)};

    self->centre =
        (SxPoint){area.x + area.width / 2, area.y + (area.height + TOP_MARGIN - BOTTOM_MARGIN) / 2};
    self->steps[0] = (SxPoint){-size * sin(azimuth), size * cos(azimuth) * sin(elevation)};
    self->steps[1] = (SxPoint){size * cos(azimuth), size * sin(azimuth) * sin(elevation)};
    self->steps[2] = (SxPoint){0, -size * HEIGHT_SHARE * cos(elevation)};
    for (int i = 0; i < 3; i++)
        self->towards[i] = towards[i] / (fabs(towards[0]) + fabs(towards[1]) + fabs(towards[2]));
}

static void
attach(SxSpace *self, SxSystem *system)
{
    self->dimension = sx_system_get_dimension(system);
    for (int i = 0; i < 2; i++)
        self->projections[i] =
            sx_projection_new(system, &(SxPlane){self->axes[0], self->axes[i + 1], 1, 1});
    self->state = g_new(double, self->dimension);
    self->logs = g_new(double, self->dimension);
}

SxSpace *
sx_space_new(const SxPortrait *portrait, SxRect area)
{
    SxSpace *self = g_new(SxSpace, 1);

    *self = (SxSpace){{portrait->plane.x, portrait->plane.y, third_axis(portrait)}};
    attach(self, portrait->system);
    apply_camera(self, sx_document_of(portrait->system)->portrait->camera, area);
    return self;
}

SxSpace *
sx_space_translate(const SxSpace *self, SxSystem *system)
{
    const SxDocument *host = sx_document_of(sx_projection_get_system(self->projections[0]));
    SxSpace other = *self;

    for (int i = 0; i < 3; i++) {
        if (!sx_axis_translate(&other.axes[i], host, sx_document_of(system)))
            return NULL;
    }
    attach(&other, system);
    return g_memdup2(&other, sizeof other);
}

void
sx_space_free(SxSpace *self)
{
    sx_projection_free(self->projections[0]);
    sx_projection_free(self->projections[1]);
    g_free(self->state);
    g_free(self->logs);
    g_free(self);
}

SxPoint3
sx_space_place(SxSpace *self, double time, const double *state, const double *logs)
{
    SxPoint level = sx_projection_point(self->projections[0], time, state, logs);
    double height = sx_projection_point(self->projections[1], time, state, logs).y;

    return sx_space_scale(self, (SxPoint3){{level.x, level.y, height}});
}

SxPoint3
sx_space_scale(const SxSpace *self, SxPoint3 plotted)
{
    for (int i = 0; i < 3; i++) {
        SxRange range = self->axes[i].range;
        plotted.along[i] = (plotted.along[i] - range.lo) / (range.hi - range.lo) - 0.5;
    }
    return plotted;
}

gboolean
sx_space_state(SxSpace *self, SxPoint at, double *state)
{
    const SxPoint *steps = self->steps;
    double xx = 0, xy = 0, yy = 0, dx = at.x - self->centre.x, dy = at.y - self->centre.y;
    double nearest[3], sight[3], plotted[3];
    SxRange inside = {-INFINITY, INFINITY};

    for (int i = 0; i < 3; i++) {
        xx += steps[i].x * steps[i].x;
        xy += steps[i].x * steps[i].y;
        yy += steps[i].y * steps[i].y;
    }
    /* The line of sight is the projection's solution of least norm, plus its null space. */
    for (int i = 0; i < 3; i++) {
        SxPoint next = steps[(i + 1) % 3], last = steps[(i + 2) % 3];

        nearest[i] = (steps[i].x * (yy * dx - xy * dy) + steps[i].y * (xx * dy - xy * dx)) /
                     (xx * yy - xy * xy);
        sight[i] = next.x * last.y - last.x * next.y;

        double first = (-0.5 - nearest[i]) / sight[i], second = (0.5 - nearest[i]) / sight[i];
        inside =
            (SxRange){fmax(inside.lo, fmin(first, second)), fmin(inside.hi, fmax(first, second))};
    }
    if (!(inside.lo <= inside.hi) || !isfinite(inside.hi - inside.lo))
        return FALSE;
    for (int i = 0; i < 3; i++) {
        SxRange range = self->axes[i].range;
        double along = nearest[i] + sight[i] * (inside.lo + inside.hi) / 2;

        plotted[i] = sx_number_round(range.lo + (along + 0.5) * (range.hi - range.lo),
                                     START_ROUNDING * (range.hi - range.lo));
    }
    return sx_projection_state(self->projections[0], (SxPoint){plotted[0], plotted[1]}, state) &&
           sx_projection_state(self->projections[1], (SxPoint){plotted[0], plotted[2]}, state);
}

gboolean
sx_point3_is_inside(SxPoint3 place)
{
    return fabs(place.along[0]) <= 0.5 + FACE_SLACK && fabs(place.along[1]) <= 0.5 + FACE_SLACK &&
           fabs(place.along[2]) <= 0.5 + FACE_SLACK;
}

SxProjectedPoint
sx_space_project(const SxSpace *self, SxPoint3 place)
{
    SxProjectedPoint projected = {self->centre, 0.5};

    for (int i = 0; i < 3; i++) {
        projected.at.x += place.along[i] * self->steps[i].x;
        projected.at.y += place.along[i] * self->steps[i].y;
        projected.nearness += place.along[i] * self->towards[i];
    }
    return projected;
}

static SxPoint3
between(SxPoint3 a, SxPoint3 b, double share)
{
    for (int i = 0; i < 3; i++)
        a.along[i] += share * (b.along[i] - a.along[i]);
    return a;
}

static double
gap(SxPoint3 a, SxPoint3 b)
{
    return fabs(a.along[0] - b.along[0]) + fabs(a.along[1] - b.along[1]) +
           fabs(a.along[2] - b.along[2]);
}

static SxPoint3
exit_towards(SxPoint3 inner, SxPoint3 outer)
{
    double share = 1;

    if (!isfinite(gap(inner, outer)))
        return inner;
    for (int i = 0; i < 3; i++) {
        if (fabs(outer.along[i]) > 0.5 + FACE_SLACK)
            share = fmin(share, (copysign(0.5, outer.along[i]) - inner.along[i]) /
                                    (outer.along[i] - inner.along[i]));
    }
    return between(inner, outer, fmax(share, 0));
}

/* A chord that cuts a corner of the box, with both ends outside, is missed. */
static void
move_on(Tracer *self, SxPoint3 place)
{
    gboolean inside = sx_point3_is_inside(place);

    if (inside && !self->curve) {
        SxPoint3 entry = exit_towards(place, self->last);

        self->curve = g_array_new(FALSE, FALSE, sizeof(SxPoint3));
        g_ptr_array_add(self->curves, g_array_append_val(self->curve, entry));
    }
    if (inside &&
        gap(place, g_array_index(self->curve, SxPoint3, self->curve->len - 1)) >= SHORTEST_CHORD) {
        g_array_append_val(self->curve, place);
    } else if (!inside && self->curve) {
        SxPoint3 exit = exit_towards(self->last, place);

        g_array_append_val(self->curve, exit);
        self->curve = NULL;
    }
    self->last = place;
}

static SxPoint3
place_on_step(SxSpace *self, const SxStep *step, double theta)
{
    gboolean logs = self->axes[0].log || self->axes[1].log || self->axes[2].log;

    sx_step_state(step, theta, self->state, logs ? self->logs : NULL);
    return sx_space_place(self, sx_step_time(step, theta), self->state, logs ? self->logs : NULL);
}

/* Halves the stretch from the last place to @end until it is flat. */
static void
follow(Tracer *self, const SxStep *step, double from, double to, SxPoint3 end, int halvings)
{
    SxPoint3 middle = place_on_step(self->space, step, (from + to) / 2);

    if (halvings > 0 && gap(middle, between(self->last, end, 0.5)) > FLATNESS) {
        follow(self, step, from, (from + to) / 2, middle, halvings - 1);
        follow(self, step, (from + to) / 2, to, end, halvings - 1);
    } else {
        move_on(self, end);
    }
}

static GArray *
place_iterates(SxSpace *self, const SxOrbit *orbit)
{
    GArray *places = g_array_new(FALSE, FALSE, sizeof(SxPoint3));

    for (guint i = 0; i < MIN(sx_orbit_n_steps(orbit), MAX_ITERATES); i++) {
        SxStep step = sx_orbit_get_step(orbit, i);
        SxPoint3 place = place_on_step(self, &step, 1);

        if (sx_point3_is_inside(place))
            g_array_append_val(places, place);
    }
    return places;
}

gboolean
sx_space_has_iterates(const SxSpace *self)
{
    return sx_system_get_model(sx_projection_get_system(self->projections[0]))->is_map;
}

GPtrArray *
sx_space_trace(SxSpace *self, const SxOrbit *orbit)
{
    static const SxPoint3 nowhere = {{NAN, NAN, NAN}};
    Tracer tracer = {self, g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref)};
    guint count = sx_orbit_n_steps(orbit);
    gboolean backward = sx_orbit_get_summary(orbit)->time < 0;

    if (sx_space_has_iterates(self)) {
        g_ptr_array_add(tracer.curves, place_iterates(self, orbit));
        return tracer.curves;
    }
    for (guint i = 0; i < count; i++) {
        SxStep step = sx_orbit_get_step(orbit, backward ? count - 1 - i : i);

        if (i == 0 || step.after_jump) {
            tracer.curve = NULL;
            tracer.last = nowhere;
            move_on(&tracer, place_on_step(self, &step, backward));
        }
        follow(&tracer, &step, backward, !backward, place_on_step(self, &step, !backward),
               MAX_HALVINGS);
    }
    return tracer.curves;
}

static double
distance_to_orbit(SxSpace *self, const SxOrbit *orbit, SxPoint at)
{
    g_autoptr(GPtrArray) curves = sx_space_trace(self, orbit);
    double least = INFINITY;

    for (guint i = 0; i < curves->len; i++) {
        const GArray *curve = curves->pdata[i];

        for (guint k = 1; k < curve->len; k++) {
            SxPoint a = sx_space_project(self, g_array_index(curve, SxPoint3, k - 1)).at;
            SxPoint b = sx_space_project(self, g_array_index(curve, SxPoint3, k)).at;

            least = fmin(least, sx_space_has_iterates(self)
                                    ? fmin(sx_point_distance(at, a), sx_point_distance(at, b))
                                    : sx_point_distance_to_segment(at, a, b));
        }
    }
    return least;
}

static double
distance_to_item(SxSpace *self, const SxPortrait *portrait, SxItem item, SxPoint at)
{
    if (item.kind == SX_ITEM_ORBIT)
        return distance_to_orbit(self, sx_trajectory_at(portrait->trajectories, item.index)->orbit,
                                 at);
    if (item.kind == SX_ITEM_CYCLE)
        return distance_to_orbit(self,
                                 ((const SxCycle *)portrait->cycles->pdata[item.index])->orbit, at);

    const SxEquilibrium *equilibrium = portrait->equilibria->pdata[item.index];
    SxPoint3 place = sx_space_place(self, 0, equilibrium->state, NULL);
    return sx_point3_is_inside(place) ? sx_point_distance(at, sx_space_project(self, place).at)
                                      : INFINITY;
}

SxItem
sx_space_pick(SxSpace *self, const SxPortrait *portrait, SxPoint at, double reach)
{
    const struct {
        SxItemKind kind;
        SxLayer layer;
        guint count;
    } kinds[] = {
        {SX_ITEM_EQUILIBRIUM, SX_LAYER_EQUILIBRIA, sx_count(portrait->equilibria)},
        {SX_ITEM_CYCLE, SX_LAYER_CYCLES, sx_count(portrait->cycles)},
        {SX_ITEM_ORBIT, SX_LAYER_ORBITS, sx_count(portrait->trajectories)},
    };
    SxLayerSet shown = sx_document_of(portrait->system)->portrait->layers;
    SxItem best = {SX_ITEM_NONE};

    for (gsize k = 0; k < G_N_ELEMENTS(kinds) && best.kind == SX_ITEM_NONE; k++) {
        for (guint i = 0; i < kinds[k].count && shown.has[kinds[k].layer]; i++) {
            double distance = distance_to_item(self, portrait, (SxItem){kinds[k].kind, i}, at);

            if (distance < reach) {
                reach = distance;
                best = (SxItem){kinds[k].kind, i};
            }
        }
    }
    return best;
}
