/* The first two grids are labelled whole. After that a new node takes the label round it unless
 * a border is near, so an island that falls between the nodes of the second grid is missed. */
#include "portrait/geometry/label-grid.h"

#include "portrait/geometry/curve.h"
#include "portrait/geometry/point-graph.h"

/* In pixels. Nodes keep this far off the plane's edges, which are often invariant axes. */
#define COARSEST_CELL 32.0
#define INSET 0.25

#define N_GRIDS 5
#define N_WHOLE_GRIDS 2

/* After a grid that asked about more nodes than this, as on a fractal border, no other follows. */
#define MAX_ASKED 15000

/* Labels are continued this many nodes outward, so that smoothing leaves the corners covered. */
#define PADDING 3
#define SMOOTHING_PASSES 3
#define SHORTEST_RUN 3

#define NO_POINT G_MAXUINT

struct SxLabelGrid {
    SxPlane plane;
    guint depth;
    int columns; /* of nodes */
    int rows;
    SxLabel *labels;
    guint n_asked;
};

static SxPoint
node_pixel(const SxLabelGrid *self, double column, double row)
{
    return (SxPoint){INSET + column * (self->plane.width - 2 * INSET) / (self->columns - 1),
                     INSET + row * (self->plane.height - 2 * INSET) / (self->rows - 1)};
}

static SxLabel
label_at(const SxLabelGrid *self, int column, int row)
{
    return self->labels[CLAMP(row, 0, self->rows - 1) * self->columns +
                        CLAMP(column, 0, self->columns - 1)];
}

/* Whether the cell whose first corner this is, and those round it, have one label. */
static gboolean
is_plain(const SxLabelGrid *self, int column, int row)
{
    SxLabel label = label_at(self, column, row);

    for (int r = row - 1; r <= row + 2; r++)
        for (int c = column - 1; c <= column + 2; c++)
            if (label_at(self, c, r) != label)
                return FALSE;
    return TRUE;
}

static void
fill(SxLabelGrid *self, const SxLabelGrid *coarser, SxLabelFunc function, gpointer data)
{
    g_autoptr(GArray) points = sx_curve_new();
    g_autoptr(GPtrArray) places = g_ptr_array_new();
    gboolean plain = FALSE;

    for (int row = 0; row < self->rows; row++) {
        for (int column = 0; column < self->columns; column++) {
            SxLabel *place = &self->labels[row * self->columns + column];

            if (coarser && self->depth >= N_WHOLE_GRIDS && column % 2 == 0)
                plain = is_plain(coarser, column / 2, row / 2);
            if (coarser && (plain || (column % 2 == 0 && row % 2 == 0))) {
                *place = label_at(coarser, column / 2, row / 2);
            } else {
                SxPoint point = sx_plane_from_pixel(&self->plane, node_pixel(self, column, row));
                g_array_append_val(points, point);
                g_ptr_array_add(places, place);
            }
        }
    }
    self->n_asked = points->len;
    if (points->len == 0)
        return;

    g_autofree SxLabel *labels = g_new0(SxLabel, points->len);
    function(&g_array_index(points, SxPoint, 0), points->len, labels, data);
    for (guint i = 0; i < points->len; i++)
        *(SxLabel *)places->pdata[i] = labels[i];
}

SxLabelGrid *
sx_label_grid_new(const SxPlane *plane, const SxLabelGrid *coarser, SxLabelFunc function,
                  gpointer data)
{
    SxLabelGrid *self = g_new0(SxLabelGrid, 1);
    double cell = sx_plane_spacing(plane, COARSEST_CELL);

    self->plane = *plane;
    self->depth = coarser ? coarser->depth + 1 : 0;
    self->columns = ((int)ceil(plane->width / cell) << self->depth) + 1;
    self->rows = ((int)ceil(plane->height / cell) << self->depth) + 1;
    self->labels = g_new0(SxLabel, (gsize)self->columns * self->rows);
    fill(self, coarser, function, data);
    return self;
}

void
sx_label_grid_free(SxLabelGrid *self)
{
    g_free(self->labels);
    g_free(self);
}

double
sx_label_grid_get_progress(const SxLabelGrid *self)
{
    if (self->depth >= N_WHOLE_GRIDS && (self->n_asked == 0 || self->n_asked > MAX_ASKED))
        return 1;
    return (self->depth + 1.0) / N_GRIDS;
}

/* The trapezoidal rule. */
void
sx_label_grid_measure(const SxLabelGrid *self, double *shares)
{
    double cell = 1.0 / (self->columns - 1) / (self->rows - 1);

    for (int row = 0; row < self->rows; row++) {
        double weight = row == 0 || row == self->rows - 1 ? cell / 2 : cell;
        for (int column = 0; column < self->columns; column++)
            shares[label_at(self, column, row)] +=
                column == 0 || column == self->columns - 1 ? weight / 2 : weight;
    }
}

static gboolean
is_chosen(const SxLabelGrid *self, const gboolean *chosen, int column, int row)
{
    return column >= -PADDING && column < self->columns + PADDING && row >= -PADDING &&
           row < self->rows + PADDING && chosen[label_at(self, column, row)];
}

/* @sides has the points on a cell's top, left, right and bottom. */
static void
join_sides(GArray *graph, const guint sides[4])
{
    guint waiting = NO_POINT;

    for (guint i = 0; i < 4; i++) {
        if (sides[i] == NO_POINT)
            continue;
        if (waiting != NO_POINT)
            sx_point_graph_join(graph, waiting, sides[i]);
        waiting = waiting == NO_POINT ? sides[i] : NO_POINT;
    }
}

static double *
coordinate_of(GArray *curve, guint index, gboolean upright)
{
    SxPoint *point = &g_array_index(curve, SxPoint, index);

    return upright ? &point->x : &point->y;
}

/* A border that is nearly horizontal or vertical comes as a staircase with long flat runs, and is
 * known best at the steps. So each run is tilted to join one step to the next. */
static void
tilt_runs(GArray *curve, gboolean upright)
{
    double before = *coordinate_of(curve, 0, upright);

    for (guint first = 1, end = 1; first < curve->len; first = end) {
        double level = *coordinate_of(curve, first, upright);

        while (end < curve->len && *coordinate_of(curve, end, upright) == level)
            end++;

        double after = end < curve->len ? *coordinate_of(curve, end, upright) : level;
        gboolean climbs = (level - before) * (after - level) > 0 && end - first >= SHORTEST_RUN;
        for (guint i = first; climbs && i < end; i++)
            *coordinate_of(curve, i, upright) =
                before + (after - before) * (i - first + 0.5) / (end - first);
        before = level;
    }
}

/* Takes the staircase out of a closed curve. */
static void
smooth(GArray *curve)
{
    SxPoint *points = &g_array_index(curve, SxPoint, 0);
    guint last = curve->len - 1;

    tilt_runs(curve, FALSE);
    tilt_runs(curve, TRUE);
    for (guint pass = 0; pass < SMOOTHING_PASSES; pass++) {
        SxPoint before = points[last - 1];

        for (guint i = 0; i < last; i++) {
            SxPoint middle = sx_point_between(before, points[i + 1], 0.5);
            before = points[i];
            points[i] = sx_point_between(points[i], middle, 0.5);
        }
        points[last] = points[0];
    }
}

/* Marching squares, with each point halfway between two nodes. */
GPtrArray *
sx_label_grid_outline(const SxLabelGrid *self, const gboolean *chosen)
{
    g_autoptr(GArray) graph = sx_point_graph_new();
    int n_cells = self->columns + 2 * PADDING + 1;
    g_autofree guint *tops = g_new(guint, n_cells);

    for (int i = 0; i < n_cells; i++)
        tops[i] = NO_POINT;
    for (int row = -PADDING; row <= self->rows + PADDING; row++) {
        guint left = NO_POINT;
        gboolean before = FALSE;

        for (int i = 0; i < n_cells; i++) {
            int column = i - PADDING;
            gboolean here = is_chosen(self, chosen, column, row);
            guint right = NO_POINT;
            guint bottom = NO_POINT;

            if (here != is_chosen(self, chosen, column, row - 1))
                right = sx_point_graph_add(graph, node_pixel(self, column, row - 0.5));
            if (here != before)
                bottom = sx_point_graph_add(graph, node_pixel(self, column - 0.5, row));
            join_sides(graph, (guint[]){tops[i], left, right, bottom});
            tops[i] = bottom;
            left = right;
            before = here;
        }
    }

    GPtrArray *curves = sx_point_graph_curves(graph, &self->plane);
    for (guint c = 0; c < curves->len; c++)
        smooth(curves->pdata[c]);
    return curves;
}
