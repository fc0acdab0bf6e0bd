/* A path's ω-limit set is all that some sequence of switches can reach from its end, however
 * unlikely that sequence. It is found by a flood fill: when an orbit enters a cell for the first
 * time in its state, an orbit starts from that point in each state that can follow. So every marked
 * cell holds a point that is truly reachable. Outside the view the cells are coarse, so a view of a
 * small part of the set can show too little. */
#include "portrait/parts/parts.h"

#include "model/evaluate.h"
#include "portrait/geometry/blur.h"
#include "portrait/geometry/shape.h"
#include "portrait/geometry/tracer.h"

#define CELL 4.0 /* pixels */
#define MAX_CELLS_ACROSS 320
#define OUTER_CELLS_ACROSS 192 /* over three times the extent */

#define TOLERANCE 1e-5
#define MAX_STEPS 2000
#define MAX_POINTS_A_STEP 256

/* An orbit is stopped once it has crossed this many cells in a row that were already visited in its
 * state. */
#define MAX_VISITED_RUN 3

/* A population that stays below this share of its peak in a path's second half has died out. */
#define VANISHED 1e-7

typedef guint8 States; /* a bit for each */

typedef struct {
    int cell;
    guint known; /* cells in a row */
} Progress;

typedef struct {
    const SxPartJob *job;
    const SxDocument *document;
    guint n_states;
    guint columns;
    guint rows;
    States *visited;    /* the view's cells, then the outer ones */
    States *launched;   /* likewise */
    GPtrArray *waiting; /* for each state a GArray of starts */
    SxRange extent[2];  /* of the paths and the rest points */

    guint state; /* of the orbits that are being followed */
    Progress *progresses;
} Flood;

gboolean
sx_reachable_set_applies(const SxSystem *system)
{
    const SxModel *model = sx_system_get_model(system);

    return model->n_states > 0 && model->n_states <= 8 * sizeof(States) &&
           model->n_sources + model->n_jumps == 0 && model->n_variables == 2 &&
           sx_system_is_autonomous(system);
}

/* In cells from the bottom left corner of the view. */
static SxPoint
place_of(const Flood *self, SxPoint point)
{
    const SxPlane *plane = &self->job->portrait->plane;

    return (SxPoint){
        (point.x - plane->x.range.lo) / (plane->x.range.hi - plane->x.range.lo) * self->columns,
        (point.y - plane->y.range.lo) / (plane->y.range.hi - plane->y.range.lo) * self->rows};
}

static SxPoint
outer_place_of(const Flood *self, const double *state)
{
    const SxRange *box = self->extent;

    return (SxPoint){
        ((state[0] - box[0].lo) / (box[0].hi - box[0].lo) + 1) / 3 * OUTER_CELLS_ACROSS,
        ((state[1] - box[1].lo) / (box[1].hi - box[1].lo) + 1) / 3 * OUTER_CELLS_ACROSS};
}

static int
cell_at(SxPoint place, guint columns, guint rows)
{
    if (!(place.x >= 0 && place.x < columns && place.y >= 0 && place.y < rows))
        return -1;
    return (int)place.y * (int)columns + (int)place.x;
}

/* −1 far from both the view and the extent. */
static int
cell_of(const Flood *self, const double *state)
{
    SxPoint point = sx_projection_point(self->job->projection, 0, state, NULL);
    int cell = cell_at(place_of(self, point), self->columns, self->rows);
    int outer = cell_at(outer_place_of(self, state), OUTER_CELLS_ACROSS, OUTER_CELLS_ACROSS);

    return cell >= 0 || outer < 0 ? cell : (int)(self->columns * self->rows) + outer;
}

static void
launch(Flood *self, guint state, const double *from)
{
    g_array_append_vals(self->waiting->pdata[state], from, 1);
}

static void
visit(Flood *self, int cell, const double *state)
{
    self->visited[cell] |= (States)(1 << self->state);
    for (guint k = 0; k < self->document->model.n_transitions; k++) {
        const SxTransition *transition = &self->document->model.transitions[k];
        States next = (States)(1 << transition->to);

        if (transition->from != self->state || self->launched[cell] & next ||
            !(sx_expr_evaluate(transition->rate, &self->document->model, state) > 0))
            continue;
        self->launched[cell] |= next;
        launch(self, transition->to, state);
    }
}

/* How many points put one in each cell along @step, about. */
static guint
count_points(const Flood *self, const SxStep *step)
{
    SxPoint places[3];

    for (guint k = 0; k < 3; k++) {
        double state[2];
        sx_step_state(step, k / 2.0, state, NULL);
        places[k] = place_of(self, sx_projection_point(self->job->projection, 0, state, NULL));
    }

    double length =
        sx_point_distance(places[0], places[1]) + sx_point_distance(places[1], places[2]);
    return (guint)fmin(1 + 1.5 * length, MAX_POINTS_A_STEP);
}

static gboolean
walk(guint orbit, const SxStep *step, gpointer data)
{
    Flood *self = data;
    Progress *progress = &self->progresses[orbit];
    guint count = count_points(self, step);

    for (guint k = 1; k <= count && progress->known < MAX_VISITED_RUN; k++) {
        double state[2];

        sx_step_state(step, (double)k / count, state, NULL);
        int cell = cell_of(self, state);
        if (cell < 0 || cell == progress->cell)
            continue;
        progress->cell = cell;
        progress->known = self->visited[cell] & 1 << self->state ? progress->known + 1 : 0;
        if (progress->known == 0)
            visit(self, cell, state);
    }
    return progress->known < MAX_VISITED_RUN;
}

/* Follows the orbits that wait in one state; FALSE if there are none. */
static gboolean
flow_in(Flood *self, guint state, SxFlow *flow)
{
    GArray *starts = self->waiting->pdata[state];
    guint count = starts->len;

    if (count == 0)
        return FALSE;

    g_autofree double *states = g_array_steal(starts, NULL);
    g_autofree SxLaunch *launches = g_new(SxLaunch, count);
    g_autofree Progress *progresses = g_new(Progress, count);

    for (guint i = 0; i < count; i++) {
        launches[i] = (SxLaunch){states + 2 * i, 0, fabs(self->document->study.time)};
        progresses[i] = (Progress){-1};
    }
    self->state = state;
    self->progresses = progresses;
    sx_flow_run(flow, launches, count, &(SxObserver){walk}, self, self->job->cancellable);
    self->progresses = NULL;
    return TRUE;
}

static void
launch_path_end(Flood *self, const SxOrbit *path)
{
    const SxSystem *system = self->job->portrait->system;
    const SxSummary *whole = sx_orbit_get_summary(path);
    g_autofree SxSummary *late = sx_summary_new(2);
    SxStep step = {0};
    double state[2];

    if (whole->end != SX_END_TIME && whole->end != SX_END_TOO_LONG)
        return;
    for (guint k = 0; k < sx_orbit_n_steps(path); k++) {
        step = sx_orbit_get_step(path, k);
        if (step.t1 >= whole->time / 2)
            sx_summary_add_step(late, &step);
    }
    for (guint v = 0; v < 2; v++) {
        gboolean vanished = sx_system_is_absorbing(system, v) &&
                            fabs(late->variables[v].max) < VANISHED * fabs(whole->variables[v].max);
        state[v] = vanished ? 0 : whole->variables[v].final;
    }
    launch(self, step.environment, state);
}

static void
launch_rest_points(Flood *self)
{
    const GPtrArray *environments = self->job->portrait->environments;

    for (guint s = 0; s < environments->len; s++) {
        const SxEnvironment *environment = environments->pdata[s];

        for (guint i = 0; i < environment->rest_points->len; i++)
            launch(self, s, ((const SxEquilibrium *)environment->rest_points->pdata[i])->state);
    }
}

static SxRange
find_extent(const SxPortrait *portrait, guint variable)
{
    SxRange extent = SX_RANGE_EMPTY;

    for (guint i = 0; i < portrait->trajectories->len; i++) {
        const SxSummary *path =
            sx_orbit_get_summary(sx_trajectory_at(portrait->trajectories, i)->orbit);

        if (path->end == SX_END_TIME || path->end == SX_END_TOO_LONG)
            extent = sx_range_hull(
                extent, (SxRange){path->variables[variable].min, path->variables[variable].max});
    }
    for (guint s = 0; s < portrait->environments->len; s++) {
        const SxEnvironment *environment = portrait->environments->pdata[s];

        for (guint i = 0; i < environment->rest_points->len; i++) {
            const SxEquilibrium *rest = environment->rest_points->pdata[i];

            extent = sx_range_hull(extent, (SxRange){rest->state[variable], rest->state[variable]});
        }
    }
    if (extent.lo == extent.hi)
        extent.hi += fabs(extent.hi) + G_MINDOUBLE;
    return extent;
}

static void
flood(Flood *self)
{
    const SxPortrait *portrait = self->job->portrait;
    g_autoptr(GPtrArray) flows = g_ptr_array_new_with_free_func((GDestroyNotify)sx_flow_free);

    for (guint s = 0; s < self->n_states; s++) {
        const SxEnvironment *environment = portrait->environments->pdata[s];

        g_ptr_array_add(flows,
                        sx_flow_new(environment->system, (SxFlowOptions){TOLERANCE, MAX_STEPS}));
        g_ptr_array_add(self->waiting, g_array_new(FALSE, FALSE, 2 * sizeof(double)));
    }
    for (guint i = 0; i < portrait->trajectories->len; i++)
        launch_path_end(self, sx_trajectory_at(portrait->trajectories, i)->orbit);
    if (portrait->trajectories->len == 0)
        launch_rest_points(self);

    for (gboolean busy = TRUE; busy && !g_cancellable_is_cancelled(self->job->cancellable);) {
        busy = FALSE;
        for (guint s = 0; s < self->n_states; s++)
            busy |= flow_in(self, s, flows->pdata[s]);
    }
}

typedef struct {
    const Flood *flood;
    float *cover;
} Mask;

/* Bilinear between the cells' centres; positive where more than half is covered. */
static void
evaluate_mask(const SxPoint *points, guint count, double *values, gpointer data)
{
    const Mask *self = data;
    guint columns = self->flood->columns;
    guint rows = self->flood->rows;

    for (guint i = 0; i < count; i++) {
        SxPoint place = place_of(self->flood, points[i]);
        double x = fmin(fmax(place.x - 0.5, 0), columns - 1.001);
        double y = fmin(fmax(place.y - 0.5, 0), rows - 1.001);
        const float *below = self->cover + (guint)y * columns + (guint)x;
        const float *above = below + columns;

        x -= floor(x);
        y -= floor(y);
        values[i] = (1 - y) * ((1 - x) * below[0] + x * below[1]) +
                    y * ((1 - x) * above[0] + x * above[1]) - 0.5;
    }
}

static guint
cells_across(double pixels)
{
    return (guint)fmin(2 + pixels / CELL, MAX_CELLS_ACROSS);
}

gpointer
sx_reachable_set_compute(SxPartJob *job)
{
    const SxPlane *plane = &job->portrait->plane;
    const SxDocument *document = sx_document_of(job->portrait->system);

    if (!sx_projection_is_complete(job->projection) || !sx_plane_is_usable(plane))
        return NULL;

    guint columns = cells_across(plane->width);
    guint rows = cells_across(plane->height);
    guint n_cells = columns * rows + OUTER_CELLS_ACROSS * OUTER_CELLS_ACROSS;
    g_autofree States *marks = g_new0(States, 2 * n_cells);
    g_autofree float *cover = g_new0(float, columns *rows);
    g_autoptr(GPtrArray) waiting = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    Flood self = {job,  document, document->model.n_states, columns,
                  rows, marks,    marks + n_cells,          waiting};

    for (guint v = 0; v < 2; v++)
        self.extent[v] = find_extent(job->portrait, v);
    flood(&self);
    for (guint i = 0; i < columns * rows; i++)
        cover[i] = marks[i] != 0;
    sx_blur(cover, columns, rows, 1);

    SxRegionShape shape = sx_shape_from_outline(
        sx_trace_outline(plane, evaluate_mask, &(Mask){&self, cover}, job->cancellable), plane);
    return g_memdup2(&shape, sizeof shape);
}
