/* With two variables the image of the box is bounded by the image of its edge. Points of the edge
 * are integrated forward, and more are inserted wherever their images lie far apart or bend. A fold
 * between two images that happen to be close is missed, and one that is stretched beyond the
 * orbits' accuracy stays unresolved. With any other number of variables, a sample of the box is
 * integrated instead. */
#include "portrait/parts/parts.h"

#include "integrate/flow.h"
#include "portrait/geometry/curve-builder.h"
#include "portrait/geometry/shape.h"
#include "portrait/plane/box.h"

#define TOLERANCE 1e-6
#define MAX_STEPS 20000

/* Orbits in the first round; each later one may add twice as many as the one before. */
#define FIRST_BUDGET 512
#define N_ROUNDS 5
#define N_CLOUD_ROUNDS 3
#define FIRST_ON_A_SIDE 24
#define PUT_IN_A_GAP 3

/* In pixels. */
#define LONGEST_GAP 24.0
#define SHORTEST_GAP 1.0
#define MAX_BEND 0.4
#define FAR 1e9

#define MARGIN 0.25

/* A position on a side is the logit of the share of its length, so that it can come as near a
 * corner as a population comes to zero. Each side has its own interval of positions. */
#define MAX_LOGIT 690.0
#define SIDE_SPAN 2000.0
#define MIN_PLACE_GAP 1e-9

typedef struct {
    double place;  /* on the edge; in a cloud, the number of the sample */
    SxPoint pixel; /* of its image; NaN if there is none */
} Mark;

typedef struct {
    SxAttractingSet public;
    GArray *marks;
} AttractingSet;

typedef struct {
    SxPartJob *job;
    SxSystem *system;
    const SxPlane *plane;
    guint dimension;
    SxFlow *flow;
    SxCurveBuilder builder;

    /* Of the orbits that are running. */
    Mark *marks;
    double *ends; /* for each, the state and then its logs */
    double *times;
} BoxFlow;

static Mark *
mark_at(const GArray *marks, guint index)
{
    return &g_array_index(marks, Mark, index);
}

static guint
side_of(double place)
{
    return (guint)round(place / SIDE_SPAN);
}

static void
find_start(const BoxFlow *self, double place, double *state)
{
    if (self->dimension != 2) {
        for (guint v = 0; v < self->dimension; v++)
            state[v] = sx_box_sample(self->system, (guint)place, v);
        return;
    }

    const SxRange *box = sx_system_get_box(self->system);
    const double corners[5][2] = {{box[0].lo, box[1].lo},
                                  {box[0].hi, box[1].lo},
                                  {box[0].hi, box[1].hi},
                                  {box[0].lo, box[1].hi},
                                  {box[0].lo, box[1].lo}};
    guint side = side_of(place);
    double logit = place - side * SIDE_SPAN;
    const double *near = corners[logit < 0 ? side : side + 1];
    const double *far = corners[logit < 0 ? side + 1 : side];

    for (guint v = 0; v < 2; v++)
        state[v] = near[v] + (far[v] - near[v]) / (1 + exp(fabs(logit)));
}

static gboolean
note_step(guint orbit, const SxStep *step, gpointer data)
{
    BoxFlow *self = data;
    double *state = self->ends + 2 * orbit * self->dimension;

    sx_step_state(step, 1, state, state + self->dimension);
    self->times[orbit] = step->t1;
    return TRUE;
}

/* An orbit that escapes is far off already; one that ends otherwise before its time has no image.
 */
static void
note_end(guint orbit, SxEnd end, gpointer data)
{
    BoxFlow *self = data;
    const double *state = self->ends + 2 * orbit * self->dimension;
    SxPoint pixel = sx_plane_to_pixel(self->plane,
                                      sx_projection_point(self->job->projection, self->times[orbit],
                                                          state, state + self->dimension));

    if (end == SX_END_TIME || end == SX_END_ESCAPED)
        self->marks[orbit].pixel = (SxPoint){CLAMP(pixel.x, -FAR, FAR), CLAMP(pixel.y, -FAR, FAR)};
}

/* Finds the images of the marks from @first on. */
static void
map_marks(BoxFlow *self, GArray *marks, guint first)
{
    static const SxObserver observer = {note_step, note_end};
    guint count = marks->len - first;
    g_autofree double *starts = g_new(double, count * self->dimension);
    g_autofree double *ends = g_new(double, 2 * count * self->dimension);
    g_autofree double *times = g_new(double, count);
    g_autofree SxLaunch *launches = g_new(SxLaunch, count);

    self->marks = mark_at(marks, first);
    self->ends = ends;
    self->times = times;
    for (guint i = 0; i < count; i++) {
        double *start = starts + i * self->dimension;
        find_start(self, self->marks[i].place, start);
        launches[i] = (SxLaunch){start, 0, sx_document_of(self->system)->portrait->horizon};
    }
    sx_flow_run(self->flow, launches, count, &observer, self, self->job->cancellable);
}

static void
add_mark(GArray *marks, double place)
{
    Mark mark = {place, {NAN, NAN}};

    g_array_append_val(marks, mark);
}

static void
mark_sides(GArray *marks)
{
    for (guint side = 0; side < 4; side++) {
        add_mark(marks, side * SIDE_SPAN - MAX_LOGIT);
        for (guint i = 1; i < FIRST_ON_A_SIDE; i++)
            add_mark(marks, side * SIDE_SPAN + log((double)i / (FIRST_ON_A_SIDE - i)));
        add_mark(marks, side * SIDE_SPAN + MAX_LOGIT);
    }
}

static gboolean
bends_at(const GArray *marks, guint index)
{
    return index > 0 && index + 1 < marks->len &&
           sx_point_distance_to_segment(mark_at(marks, index)->pixel,
                                        mark_at(marks, index - 1)->pixel,
                                        mark_at(marks, index + 1)->pixel) > MAX_BEND;
}

/* Whether the gap after mark @index needs more, and can take them. */
static gboolean
wants_marks(const BoxFlow *self, const GArray *marks, guint index)
{
    const Mark *from = mark_at(marks, index);
    const Mark *to = from + 1;
    SxPoint ends[2] = {from->pixel, to->pixel};
    double gap = sx_point_distance(from->pixel, to->pixel);
    double starts[2][2];

    if (!(gap > SHORTEST_GAP) || to->place - from->place < MIN_PLACE_GAP ||
        side_of(from->place) != side_of(to->place) ||
        sx_clip_window_excludes(&self->builder.window, ends, 2, 0))
        return FALSE;
    find_start(self, from->place, starts[0]);
    find_start(self, to->place, starts[1]);
    return (starts[0][0] != starts[1][0] || starts[0][1] != starts[1][1]) &&
           (gap > LONGEST_GAP || bends_at(marks, index) || bends_at(marks, index + 1));
}

static int
compare_places(gconstpointer a, gconstpointer b)
{
    double difference = ((const Mark *)a)->place - ((const Mark *)b)->place;

    return (difference > 0) - (difference < 0);
}

/* FALSE if the budget ran out first. */
static gboolean
refine_edge(BoxFlow *self, GArray *marks, guint budget)
{
    guint limit = marks->len + budget;

    while (marks->len < limit && !g_cancellable_is_cancelled(self->job->cancellable)) {
        g_autoptr(GArray) added = g_array_new(FALSE, FALSE, sizeof(Mark));

        for (guint i = 0; i + 1 < marks->len; i++) {
            double from = mark_at(marks, i)->place;
            double step = (mark_at(marks, i + 1)->place - from) / (PUT_IN_A_GAP + 1);
            guint count = wants_marks(self, marks, i) ? PUT_IN_A_GAP : 0;

            for (guint k = 1; k <= count; k++)
                add_mark(added, from + k * step);
        }
        if (added->len == 0)
            return TRUE;
        map_marks(self, added, 0);
        g_array_append_vals(marks, added->data, added->len);
        g_array_sort(marks, compare_places);
    }
    return FALSE;
}

static void
draw_edge(BoxFlow *self, const GArray *marks, SxRegionShape *shape)
{
    GArray *outline = sx_curve_new();
    SxPoint last = {NAN, NAN};

    for (guint i = 0; i <= marks->len; i++) {
        SxPoint pixel = mark_at(marks, i < marks->len ? i : 0)->pixel;
        SxPoint kept = {CLAMP(pixel.x, self->builder.window.lo.x, self->builder.window.hi.x),
                        CLAMP(pixel.y, self->builder.window.lo.y, self->builder.window.hi.y)};
        SxPoint point = sx_plane_from_pixel(self->plane, kept);

        if (sx_point_distance(pixel, last) > LONGEST_GAP)
            sx_curve_builder_break(&self->builder);
        sx_curve_builder_line_to(&self->builder, pixel);
        if (sx_point_is_finite(point))
            g_array_append_val(outline, point);
        last = pixel;
    }
    if (outline->len > 0) {
        SxPoint first = g_array_index(outline, SxPoint, 0);
        g_array_append_val(outline, first);
        g_ptr_array_add(shape->outline, g_array_ref(outline));
    }
    g_array_unref(outline);
}

static void
advance_edge(BoxFlow *self, AttractingSet *box)
{
    guint round = self->job->round;

    if (round == 0) {
        mark_sides(box->marks);
        map_marks(self, box->marks, 0);
    }
    self->job->unfinished =
        !refine_edge(self, box->marks, FIRST_BUDGET << round) && round + 1 < N_ROUNDS;
    draw_edge(self, box->marks, &box->public.shape);
}

static void
advance_cloud(BoxFlow *self, AttractingSet *box)
{
    guint first = box->marks->len;

    for (guint i = 0; i < (guint)FIRST_BUDGET << self->job->round; i++)
        add_mark(box->marks, first + i);
    map_marks(self, box->marks, first);
    self->job->unfinished = self->job->round + 1 < N_CLOUD_ROUNDS;
    for (guint i = 0; i < box->marks->len; i++) {
        SxPoint point = sx_plane_from_pixel(self->plane, mark_at(box->marks, i)->pixel);
        if (sx_plane_contains(self->plane, point))
            g_array_append_val(box->public.points, point);
    }
}

gpointer
sx_attracting_set_compute(SxPartJob *job)
{
    SxSystem *system = job->portrait->system;
    const SxPlane *plane = &job->portrait->plane;

    if (!sx_plane_is_usable(plane))
        return NULL;

    g_autoptr(SxFlow) flow =
        sx_flow_new(system, (SxFlowOptions){.tolerance = TOLERANCE, .max_steps = MAX_STEPS});
    BoxFlow box_flow = {job, system, plane, sx_system_get_dimension(system), flow};
    AttractingSet *box = g_new(AttractingSet, 1);

    box->marks = job->round > 0 ? g_array_copy(((const AttractingSet *)job->earlier)->marks)
                                : g_array_new(FALSE, FALSE, sizeof(Mark));
    box->public.points = sx_curve_new();
    box->public.shape = (SxRegionShape){.outline = sx_curves_new(), .leaks = sx_curves_new()};
    sx_curve_builder_init(&box_flow.builder, plane, MARGIN);
    if (box_flow.dimension == 2)
        advance_edge(&box_flow, box);
    else
        advance_cloud(&box_flow, box);
    box->public.shape.boundary = sx_curve_builder_finish(&box_flow.builder);
    return box;
}

void
sx_attracting_set_free(SxAttractingSet *self)
{
    sx_shape_clear(&self->shape);
    g_array_unref(self->points);
    g_array_unref(((AttractingSet *)self)->marks);
    g_free(self);
}
