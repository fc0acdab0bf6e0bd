/* Evenly spaced streamlines after Jobard and Lefer: each grows both ways from a seed until it
 * comes too near another. Their seeds lie beside earlier lines, so one change reshuffles all;
 * these come from a fixed lattice, coarse to fine, so a small change of the field moves most
 * lines a little. The field is interpolated from a grid, and misses what is finer than that. */
#include "portrait/parts/field.h"

#include "portrait/geometry/curve-builder.h"

/* In pixels. */
#define SEPARATION 26.0
#define GRID 9.0
#define STEP 4.0

/* As shares of the separation: how near a line may run to another, the least length worth
 * drawing, and the spacing of the seeds. */
#define NEARNESS 0.5
#define MIN_LENGTH 1.5
#define SEED_SPACING 0.5

#define COARSEST_SEEDS 16
#define MAX_STEPS 4000

/* A line ends where the direction turns by more than this cosine within a step. */
#define MIN_ALIGNMENT 0.5

#define NONE G_MAXUINT

typedef struct {
    SxPoint pixel;
    guint next; /* in its bucket */
    int place;  /* steps from its line's seed */
} Mark;

typedef struct {
    const SxPlane *plane;
    double separation;
    double step;

    double grid;
    guint columns;
    SxPoint *velocities; /* in pixels */

    guint bucket_columns;
    guint bucket_rows;
    guint *buckets; /* the newest mark in each square one separation wide */
    GArray *marks;
    guint line_start; /* the first mark of the line being grown */
    SxCurveBuilder builder;
} Placement;

static void
sample_field(Placement *self, SxProjection *projection, GCancellable *cancellable)
{
    guint rows = (guint)(self->plane->height / self->grid) + 2;
    SxPoint scale = sx_plane_scale(self->plane);

    self->columns = (guint)(self->plane->width / self->grid) + 2;
    self->velocities = g_new0(SxPoint, self->columns * rows);

    g_autofree SxPoint *points = g_new(SxPoint, self->columns);
    for (guint row = 0; row < rows && !g_cancellable_is_cancelled(cancellable); row++) {
        SxPoint *velocities = self->velocities + row * self->columns;

        for (guint i = 0; i < self->columns; i++)
            points[i] =
                sx_plane_from_pixel(self->plane, (SxPoint){i * self->grid, row * self->grid});
        sx_projection_velocities(projection, points, self->columns, velocities);
        for (guint i = 0; i < self->columns; i++)
            velocities[i] = (SxPoint){velocities[i].x * scale.x, velocities[i].y * scale.y};
    }
}

static gboolean
is_inside(const Placement *self, SxPoint pixel)
{
    return pixel.x >= 0 && pixel.x <= self->plane->width && pixel.y >= 0 &&
           pixel.y <= self->plane->height;
}

/* A unit vector, or NaN. @pixel must be inside. */
static SxPoint
direction_at(const Placement *self, SxPoint pixel)
{
    double x = pixel.x / self->grid;
    double y = pixel.y / self->grid;
    const SxPoint *upper = self->velocities + (guint)y * self->columns + (guint)x;
    const SxPoint *lower = upper + self->columns;
    SxPoint v = sx_point_between(sx_point_between(upper[0], upper[1], x - (guint)x),
                                 sx_point_between(lower[0], lower[1], x - (guint)x), y - (guint)y);
    double speed = sqrt(v.x * v.x + v.y * v.y);

    if (!isnormal(speed))
        speed = hypot(v.x, v.y);
    return (SxPoint){v.x / speed, v.y / speed};
}

static Mark *
mark_at(const Placement *self, guint index)
{
    return &g_array_index(self->marks, Mark, index);
}

static guint *
bucket_of(const Placement *self, SxPoint pixel)
{
    return &self->buckets[(guint)(pixel.y / self->separation) * self->bucket_columns +
                          (guint)(pixel.x / self->separation)];
}

/* Whether a mark lies within @radius, other than the growing line's own just before @place. */
static gboolean
is_crowded(const Placement *self, SxPoint pixel, double radius, int place)
{
    double per_pixel = 1 / self->separation;
    guint left = (guint)(MAX(pixel.x - radius, 0) * per_pixel);
    guint top = (guint)(MAX(pixel.y - radius, 0) * per_pixel);
    guint right = MIN((guint)((pixel.x + radius) * per_pixel), self->bucket_columns - 1);
    guint bottom = MIN((guint)((pixel.y + radius) * per_pixel), self->bucket_rows - 1);
    int own_reach = (int)(2 * radius / self->step) + 1;

    for (guint row = top; row <= bottom; row++) {
        for (guint column = left; column <= right; column++) {
            guint i = self->buckets[row * self->bucket_columns + column];
            for (; i != NONE; i = mark_at(self, i)->next) {
                const Mark *mark = mark_at(self, i);
                double dx = mark->pixel.x - pixel.x;
                double dy = mark->pixel.y - pixel.y;
                if (dx * dx + dy * dy < radius * radius &&
                    (i < self->line_start || ABS(mark->place - place) > own_reach))
                    return TRUE;
            }
        }
    }
    return FALSE;
}

static void
add_mark(Placement *self, SxPoint pixel, int place)
{
    guint *bucket = bucket_of(self, pixel);
    Mark mark = {pixel, *bucket, place};

    *bucket = self->marks->len;
    g_array_append_val(self->marks, mark);
}

/* The midpoint rule, with the flow if @sense is 1 and against it if -1. */
static void
grow(Placement *self, SxPoint pixel, int sense)
{
    double step = sense * self->step;

    for (int n = 1; n <= MAX_STEPS; n++) {
        SxPoint first = direction_at(self, pixel);
        SxPoint middle = {pixel.x + first.x * step / 2, pixel.y + first.y * step / 2};
        if (!is_inside(self, middle))
            return;

        SxPoint second = direction_at(self, middle);
        pixel = (SxPoint){pixel.x + second.x * step, pixel.y + second.y * step};
        if (!(first.x * second.x + first.y * second.y > MIN_ALIGNMENT) || !is_inside(self, pixel) ||
            is_crowded(self, pixel, NEARNESS * self->separation, sense * n))
            return;
        add_mark(self, pixel, sense * n);
    }
}

static void
undo_line(Placement *self)
{
    for (guint i = self->marks->len; i-- > self->line_start;)
        *bucket_of(self, mark_at(self, i)->pixel) = mark_at(self, i)->next;
    g_array_set_size(self->marks, self->line_start);
}

static void
try_seed(Placement *self, SxPoint seed)
{
    self->line_start = self->marks->len;
    if (!is_inside(self, seed) || is_crowded(self, seed, (1 - NEARNESS / 4) * self->separation, 0))
        return;

    add_mark(self, seed, 0);
    grow(self, seed, -1);

    guint turn = self->marks->len;
    grow(self, seed, 1);
    if ((self->marks->len - self->line_start) * self->step < MIN_LENGTH * self->separation) {
        undo_line(self);
        return;
    }
    for (guint i = turn; i-- > self->line_start;)
        sx_curve_builder_line_to(&self->builder, mark_at(self, i)->pixel);
    for (guint i = turn; i < self->marks->len; i++)
        sx_curve_builder_line_to(&self->builder, mark_at(self, i)->pixel);
    sx_curve_builder_break(&self->builder);
}

/* Tries the points of a lattice @coarseness times as wide as the finest. It is shifted by a third
 * of a step, since a line seeded on an axis or a diagonal would run into every saddle there. */
static void
try_seed_lattice(Placement *self, guint coarseness, GCancellable *cancellable)
{
    const SxPlane *plane = self->plane;
    SxPoint fine = sx_plane_lattice_step(plane, SEED_SPACING * SEPARATION);
    SxPoint step = {fine.x * coarseness, fine.y * coarseness};
    SxPoint first = {floor(plane->x.range.lo / step.x), floor(plane->y.range.lo / step.y)};
    guint columns = (guint)((plane->x.range.hi - plane->x.range.lo) / step.x) + 2;
    guint rows = (guint)((plane->y.range.hi - plane->y.range.lo) / step.y) + 2;

    for (guint row = 0; row < rows && !g_cancellable_is_cancelled(cancellable); row++) {
        for (guint column = 0; column < columns; column++) {
            SxPoint seed = {(first.x + column) * step.x + fine.x / 3,
                            (first.y + row) * step.y + 2 * fine.y / 3};
            try_seed(self, sx_plane_to_pixel(plane, seed));
        }
    }
}

GPtrArray *
sx_field_streamlines(SxProjection *projection, GCancellable *cancellable)
{
    const SxPlane *plane = sx_projection_get_plane(projection);

    if (!sx_projection_has_field(projection) || !sx_plane_is_usable(plane))
        return sx_curves_new();

    double separation = sx_plane_spacing(plane, SEPARATION);
    Placement placement = {
        .plane = plane,
        .separation = separation,
        .step = sx_plane_spacing(plane, STEP),
        .grid = sx_plane_spacing(plane, GRID),
        .bucket_columns = (guint)(plane->width / separation) + 1,
        .bucket_rows = (guint)(plane->height / separation) + 1,
        .marks = g_array_new(FALSE, FALSE, sizeof(Mark)),
    };
    guint n_buckets = placement.bucket_columns * placement.bucket_rows;

    placement.buckets = g_new(guint, n_buckets);
    for (guint i = 0; i < n_buckets; i++)
        placement.buckets[i] = NONE;
    sx_curve_builder_init(&placement.builder, plane, 0);
    sample_field(&placement, projection, cancellable);
    for (guint coarseness = COARSEST_SEEDS; coarseness > 0; coarseness /= 2)
        try_seed_lattice(&placement, coarseness, cancellable);

    g_free(placement.velocities);
    g_free(placement.buckets);
    g_array_unref(placement.marks);
    return sx_curve_builder_finish(&placement.builder);
}
