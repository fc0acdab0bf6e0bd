/* Marching squares with true zeros in place of interpolated signs. The zeros along each line of a
 * grid are found first. A cell with two of them, whose chord lies on the curve, is done; any
 * other is quartered, down to a fraction of a pixel, where branches that still share a cell are
 * taken to cross. It can miss a closed curve small enough to fit between the grid's lines. */
#include "portrait/geometry/tracer.h"

#include "portrait/geometry/curve.h"
#include "portrait/geometry/point-graph.h"

#include <float.h>

/* In pixels. */
#define CELL 10.0
#define FLATNESS 0.1
#define LONGEST_GAP 0.75 /* that is closed */

#define MAX_DEPTH 6
#define MAX_IN_CELL 12

/* For one level. If the grid's lines use them up nothing is drawn; later, refining stops. */
#define MAX_EVALUATIONS 1000000

/* The grid starts this many cells outside the plane. The fractions are odd ones, so that no line
 * of it falls on an axis or a round number, where functions tend to be exactly 0. */
#define OVERHANG_X 1.3819660113
#define OVERHANG_Y 1.2928932188

/* An outline's frame runs this many cells outside the plane. */
#define FRAME 0.5

/* The cut through a cell is sampled at these many points, the outer two beyond its ends. */
#define CUT_SAMPLES 5

struct SxTracer {
    SxPlane plane;
    SxRootSearch search;
    GCancellable *cancellable;
    SxPoint origin; /* in pixels, as all the work is */
    double side;
    guint columns; /* of samples */
    guint rows;
    double *samples;

    double level;
    guint evaluations;
    SxRootSearch zeros; /* of the function less the level */
    GArray *placed;     /* SxPoint */
    GArray *roots;
    GArray *graph;
    GArray *cells; /* Cell; those still to be joined up, the largest first */
};

typedef struct {
    SxPoint corner;
    double side;
    guint depth;
    guint count;
    guint points[MAX_IN_CELL]; /* on its edges */
} Cell;

static void
evaluate(const SxPoint *pixels, guint count, double *values, gpointer data)
{
    SxTracer *self = data;

    if (self->placed->len < count)
        g_array_set_size(self->placed, count);

    SxPoint *points = &g_array_index(self->placed, SxPoint, 0);
    for (guint i = 0; i < count; i++)
        points[i] = pixels[i];
    sx_plane_from_pixels(&self->plane, points, count);
    self->evaluations += count;
    self->search.function(points, count, values, self->search.data);
    for (guint i = 0; i < count; i++)
        values[i] -= self->level;
}

static SxPoint
node(const SxTracer *self, guint column, guint row)
{
    return (SxPoint){self->origin.x + column * self->side, self->origin.y + row * self->side};
}

SxTracer *
sx_tracer_new(const SxPlane *plane, const SxRootSearch *search, GCancellable *cancellable)
{
    SxTracer *self = g_new0(SxTracer, 1);

    self->plane = *plane;
    self->search = *search;
    self->cancellable = cancellable;
    self->side = sx_plane_spacing(plane, CELL);
    self->origin = (SxPoint){-OVERHANG_X * self->side, -OVERHANG_Y * self->side};
    self->columns = (guint)(plane->width / self->side) + 5;
    self->rows = (guint)(plane->height / self->side) + 5;
    self->samples = g_new0(double, self->columns * self->rows);
    self->zeros = (SxRootSearch){evaluate, self, search->signs_only};
    self->placed = sx_curve_new();
    self->roots = g_array_new(FALSE, FALSE, sizeof(double));
    self->graph = sx_point_graph_new();
    self->cells = g_array_new(FALSE, FALSE, sizeof(Cell));

    g_autofree SxPoint *pixels = g_new(SxPoint, self->columns);
    for (guint row = 0; row < self->rows && !g_cancellable_is_cancelled(cancellable); row++) {
        for (guint column = 0; column < self->columns; column++)
            pixels[column] = node(self, column, row);
        evaluate(pixels, self->columns, self->samples + row * self->columns, self);
    }
    return self;
}

void
sx_tracer_free(SxTracer *self)
{
    g_array_unref(self->cells);
    g_array_unref(self->graph);
    g_array_unref(self->roots);
    g_array_unref(self->placed);
    g_free(self->samples);
    g_free(self);
}

static void
cell_add(Cell *cell, guint point)
{
    if (cell->count < MAX_IN_CELL)
        cell->points[cell->count++] = point;
}

/* @slots holds, for each cell of the grid, its place among the cells plus 1, or 0. */
static void
add_to_grid(SxTracer *self, guint *slots, guint column, guint row, guint point)
{
    if (column >= self->columns - 1 || row >= self->rows - 1)
        return;

    guint *slot = &slots[row * self->columns + column];
    if (*slot == 0) {
        Cell cell = {node(self, column, row), self->side};
        g_array_append_val(self->cells, cell);
        *slot = self->cells->len;
    }
    cell_add(&g_array_index(self->cells, Cell, *slot - 1), point);
}

static void
scan_grid_line(SxTracer *self, guint *slots, gboolean upright, guint line, double *values)
{
    guint count = upright ? self->rows : self->columns;
    guint stride = upright ? self->columns : 1;
    const double *first = self->samples + (upright ? line : line * self->columns);
    SxPoint from = upright ? node(self, line, 0) : node(self, 0, line);
    SxPoint to = upright ? node(self, line, count - 1) : node(self, count - 1, line);

    for (guint i = 0; i < count; i++)
        values[i] = first[i * stride] - self->level;
    g_array_set_size(self->roots, 0);
    sx_roots_on_line(&self->zeros, from, to, values, count, self->roots);

    for (guint i = 0; i < self->roots->len; i++) {
        double at = g_array_index(self->roots, double, i);
        guint point = sx_point_graph_add(self->graph, sx_point_between(from, to, at));
        guint along = (guint)(at * (count - 1));

        for (guint back = 0; back < 2 && back <= line; back++)
            add_to_grid(self, slots, upright ? line - back : along, upright ? along : line - back,
                        point);
    }
}

static gboolean
scan_grid(SxTracer *self)
{
    g_autofree guint *slots = g_new0(guint, self->columns * self->rows);
    g_autofree double *values = g_new(double, MAX(self->columns, self->rows));

    for (guint i = 0; i < self->columns + self->rows; i++) {
        gboolean upright = i < self->columns;

        scan_grid_line(self, slots, upright, upright ? i : i - self->columns, values);
        if (self->evaluations > MAX_EVALUATIONS || g_cancellable_is_cancelled(self->cancellable))
            return FALSE;
    }
    return TRUE;
}

/* Whether, just across the middle of the chord, f changes sign, has a valley, or ends. */
static gboolean
chord_fits(SxTracer *self, SxPoint a, SxPoint b)
{
    double length = sx_point_distance(a, b);

    if (length == 0)
        return FALSE;

    double reach = FLATNESS * self->side / CELL / length;
    SxPoint middle = sx_point_between(a, b, 0.5);
    SxPoint across = {(a.y - b.y) * reach, (b.x - a.x) * reach};
    SxPoint probes[3] = {{middle.x - across.x, middle.y - across.y},
                         middle,
                         {middle.x + across.x, middle.y + across.y}};
    double f[3];

    evaluate(probes, 3, f, self);
    if (isnan(f[0]) || isnan(f[2]))
        return isnan(f[0]) != isnan(f[2]);
    if ((f[0] < 0) != (f[2] < 0))
        return TRUE;
    return !self->search.signs_only && fabs(f[1]) < fmin(fabs(f[0]), fabs(f[2]));
}

/* Finds the zeros on one of the two lines that quarter a cell. Quarters count left to right,
 * then top to bottom. */
static void
cut(SxTracer *self, const Cell *cell, gboolean upright, Cell quarters[4])
{
    SxPoint middle = quarters[3].corner;
    SxPoint pixels[CUT_SAMPLES];
    double values[CUT_SAMPLES];

    for (guint i = 0; i < CUT_SAMPLES; i++) {
        double offset = ((double)i - 2) * cell->side / 2;
        pixels[i] = (SxPoint){middle.x + (upright ? 0 : offset), middle.y + (upright ? offset : 0)};
    }
    evaluate(pixels, CUT_SAMPLES, values, self);
    g_array_set_size(self->roots, 0);
    sx_roots_on_line(&self->zeros, pixels[0], pixels[CUT_SAMPLES - 1], values, CUT_SAMPLES,
                     self->roots);

    for (guint i = 0; i < self->roots->len; i++) {
        double at = g_array_index(self->roots, double, i);
        if (at < 0.25 || at >= 0.75)
            continue;

        guint point = sx_point_graph_add(self->graph, sx_point_between(pixels[0], pixels[4], at));
        guint half = at >= 0.5;
        cell_add(&quarters[upright ? 2 * half : half], point);
        cell_add(&quarters[upright ? 2 * half + 1 : half + 2], point);
    }
}

static void
split(SxTracer *self, const Cell *cell)
{
    double half = cell->side / 2;
    Cell quarters[4];

    for (guint q = 0; q < 4; q++) {
        SxPoint corner = {cell->corner.x + (q & 1) * half, cell->corner.y + (q >> 1) * half};
        quarters[q] = (Cell){corner, half, cell->depth + 1};
    }
    for (guint i = 0; i < cell->count; i++) {
        SxPoint pixel = sx_point_graph_get(self->graph, cell->points[i]);
        guint q = (pixel.x >= quarters[3].corner.x) + 2 * (pixel.y >= quarters[3].corner.y);
        cell_add(&quarters[q], cell->points[i]);
    }
    cut(self, cell, FALSE, quarters);
    cut(self, cell, TRUE, quarters);
    for (guint q = 0; q < 4; q++)
        if (quarters[q].count > 0)
            g_array_append_val(self->cells, quarters[q]);
}

static double
bearing(const SxTracer *self, const Cell *cell, guint point)
{
    SxPoint pixel = sx_point_graph_get(self->graph, point);

    return atan2(pixel.y - cell->corner.y - cell->side / 2,
                 pixel.x - cell->corner.x - cell->side / 2);
}

/* Joins each point to the one opposite, so that branches that cross run straight on. */
static void
join_across(SxTracer *self, Cell *cell)
{
    guint *points = cell->points;

    for (guint i = 1; i < cell->count; i++) {
        guint point = points[i];
        guint j = i;
        for (; j > 0 && bearing(self, cell, points[j - 1]) > bearing(self, cell, point); j--)
            points[j] = points[j - 1];
        points[j] = point;
    }
    for (guint i = 0; i < cell->count / 2; i++)
        sx_point_graph_join(self->graph, points[i], points[i + cell->count / 2]);
}

static gboolean
join_cells(SxTracer *self)
{
    for (guint i = 0; i < self->cells->len; i++) {
        Cell cell = g_array_index(self->cells, Cell, i);

        if (cell.count == 2 && chord_fits(self, sx_point_graph_get(self->graph, cell.points[0]),
                                          sx_point_graph_get(self->graph, cell.points[1]))) {
            sx_point_graph_join(self->graph, cell.points[0], cell.points[1]);
        } else if (cell.depth < MAX_DEPTH && self->evaluations < MAX_EVALUATIONS) {
            split(self, &cell);
        } else {
            join_across(self, &cell);
        }
        if (i % 64 == 0 && g_cancellable_is_cancelled(self->cancellable))
            return FALSE;
    }
    return TRUE;
}

static gboolean
build_graph(SxTracer *self, double level)
{
    self->level = level;
    self->evaluations = 0;
    g_array_set_size(self->graph, 0);
    g_array_set_size(self->cells, 0);
    return scan_grid(self) && join_cells(self);
}

/* A curve along the plane's edge counts, on whichever side rounding has put it. */
static gboolean
meets_plane(const GArray *curve, const SxPlane *plane)
{
    for (guint i = 0; i < curve->len; i++) {
        SxPoint pixel = sx_plane_to_pixel(plane, g_array_index(curve, SxPoint, i));
        if (pixel.x > -1 && pixel.x < plane->width + 1 && pixel.y > -1 &&
            pixel.y < plane->height + 1)
            return TRUE;
    }
    return FALSE;
}

GPtrArray *
sx_tracer_trace(SxTracer *self, double level)
{
    if (!build_graph(self, level))
        return sx_curves_new();
    sx_point_graph_join_ends(self->graph, LONGEST_GAP);

    GPtrArray *curves = sx_point_graph_curves(self->graph, &self->plane);
    for (guint i = curves->len; i-- > 0;)
        if (!meets_plane(curves->pdata[i], &self->plane))
            g_ptr_array_remove_index_fast(curves, i);
    return curves;
}

typedef struct {
    SxPlane frame;
    SxScalarFunc function;
    gpointer data;
} Framed;

/* The function with a sign everywhere: positive inside, and negative outside or off the frame. */
static void
evaluate_framed(const SxPoint *points, guint count, double *values, gpointer data)
{
    const Framed *self = data;

    self->function(points, count, values, self->data);
    for (guint i = 0; i < count; i++) {
        if (isnan(values[i]) || (values[i] >= 0 && !sx_plane_contains(&self->frame, points[i])))
            values[i] = -DBL_MIN;
        else if (values[i] == 0)
            values[i] = DBL_MIN;
    }
}

GPtrArray *
sx_trace_outline(const SxPlane *plane, SxScalarFunc function, gpointer data,
                 GCancellable *cancellable)
{
    double margin = FRAME * sx_plane_spacing(plane, CELL);
    SxPoint lo = sx_plane_from_pixel(plane, (SxPoint){-margin, plane->height + margin});
    SxPoint hi = sx_plane_from_pixel(plane, (SxPoint){plane->width + margin, -margin});
    Framed framed = {{.x.range = {lo.x, hi.x}, .y.range = {lo.y, hi.y}}, function, data};
    SxRootSearch search = {evaluate_framed, &framed, TRUE};
    g_autoptr(SxTracer) tracer = sx_tracer_new(plane, &search, cancellable);

    if (!build_graph(tracer, 0) || !sx_point_graph_join_ends(tracer->graph, INFINITY))
        return sx_curves_new();
    return sx_point_graph_curves(tracer->graph, plane);
}
