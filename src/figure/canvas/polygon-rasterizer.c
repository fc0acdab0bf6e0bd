/* Exact areas by accumulation: each edge adds its signed width to the pixels that it passes, and
 * the running sum down a column is how much of each pixel is covered. */
#include "figure/canvas/polygon-rasterizer.h"

#include <string.h>

#define MAX_SIDE 48
#define MAX_CORNERS 48

/* A Bézier curve becomes this many chords: enough for a quarter of a circle as large as fits. */
#define CURVE_CHORDS 8

/* Rows are done in vectors of this many pixels. */
#define AT_ONCE 16

/* In pixels: an edge that is narrower covers nothing, and one that is flatter counts as this high.
 */
#define MIN_EXTENT 1e-3F

typedef struct {
    float x;
    float y;
} Corner;

typedef struct {
    Corner left;
    Corner right;
    float sign;
} Edge;

/* The outline's box, which starts at (0, 0). */
typedef struct {
    const Corner *corners;
    int first_row; /* of those that may be touched */
    int end_row;
    int width; /* a multiple of AT_ONCE, or up to the edge of the image */
    guint32 *pixels;
    int stride;
    guint32 color;
    float opacity; /* out of 256 */
    float (*rises)[MAX_SIDE];
} Tile;

static SxPoint
on_curve(const SxPoint p[4], double t)
{
    SxPoint middle = sx_point_between(p[1], p[2], t);

    return sx_point_between(sx_point_between(sx_point_between(p[0], p[1], t), middle, t),
                            sx_point_between(middle, sx_point_between(p[2], p[3], t), t), t);
}

/* Returns how many corners there are, or 0 if too many. */
static int
flatten(const SxPixels *pixels, const cairo_path_t *shape, SxPoint *corners)
{
    int count = 0;

    for (int i = 0; i < shape->num_data; i += shape->data[i].header.length) {
        const cairo_path_data_t *element = &shape->data[i];

        if (count + CURVE_CHORDS > MAX_CORNERS)
            return 0;
        if (element->header.type == CAIRO_PATH_CURVE_TO && count > 0) {
            SxPoint p[] = {corners[count - 1], sx_pixels_place(pixels, element + 1),
                           sx_pixels_place(pixels, element + 2),
                           sx_pixels_place(pixels, element + 3)};
            int chords = (int)CLAMP(1 + sx_point_distance(p[0], p[3]), 2, CURVE_CHORDS);

            for (int k = 1; k <= chords; k++)
                corners[count++] = on_curve(p, (double)k / chords);
        } else if (element->header.type != CAIRO_PATH_CLOSE_PATH) {
            corners[count++] = sx_pixels_place(pixels, element + 1);
        }
    }
    return count;
}

/* The integral of a ramp from 0 to 1 that is flat before and after. */
SX_KERNEL float
ramp_area(float to)
{
    float rising = MIN(MAX(to, 0), 1);

    return 0.5F * rising * rising + MAX(to - 1, 0);
}

/* For the vector of columns from @first. */
SX_KERNEL void
add_to_columns(const Tile *tile, Edge edge, int first)
{
    float run = edge.right.x - edge.left.x, rise = edge.right.y - edge.left.y;
    float top[AT_ONCE], height[AT_ONCE], weight[AT_ONCE], above[AT_ONCE];
    int last_row = (int)MAX(edge.left.y, edge.right.y) + 1;

#pragma omp simd
    for (int k = 0; k < AT_ONCE; k++) {
        float offset = (float)(first + k) - edge.left.x;
        float from = MIN(MAX(offset, 0), run), to = MIN(MAX(offset + 1, 0), run);

        top[k] = edge.left.y + MIN(from * (rise / run), to * (rise / run));
        height[k] = MAX((to - from) * fabsf(rise / run), MIN_EXTENT);
        weight[k] = edge.sign * (to - from) / height[k];
        above[k] = 0;
    }
    for (int row = (int)MIN(edge.left.y, edge.right.y); row <= last_row; row++) {
        float *rises = &tile->rises[row][first];

#pragma omp simd
        for (int k = 0; k < AT_ONCE; k++) {
            float depth = MIN((float)(row + 1) - top[k], 1 + height[k]);
            float covered = weight[k] * (ramp_area(depth) - ramp_area(depth - height[k]));

            rises[k] += covered - above[k];
            above[k] = covered;
        }
    }
}

SX_KERNEL void
add_edge(const Tile *tile, Corner a, Corner b)
{
    Edge edge = a.x < b.x ? (Edge){a, b, 1} : (Edge){b, a, -1};

    if (edge.right.x - edge.left.x < MIN_EXTENT)
        return;
    for (int first = (int)edge.left.x / AT_ONCE * AT_ONCE; (float)first < edge.right.x;
         first += AT_ONCE)
        add_to_columns(tile, edge, first);
}

SX_KERNEL void
blend(Tile tile)
{
    float covered[MAX_SIDE] = {0};

    for (int row = 0; row < tile.end_row; row++) {
        guint32 *pixels = tile.pixels + (gsize)row * tile.stride;

#pragma omp simd
        for (int column = 0; column < tile.width; column++)
            covered[column] += tile.rises[row][column];
        if (row < tile.first_row)
            continue;
#pragma omp simd
        for (int column = 0; column < tile.width; column++) {
            int share = (int)(MIN(fabsf(covered[column]), 1) * tile.opacity + 0.5F);
            pixels[column] = sx_packed_mix(pixels[column], tile.color, share);
        }
    }
}

SX_KERNEL void
fill(const Tile *self, guint count)
{
    for (guint i = 0; i < count; i++)
        add_edge(self, self->corners[i], self->corners[i + 1 < count ? i + 1 : 0]);
    blend(*self);
}

SX_DEFINE_KERNEL_VARIANTS(fill, const Tile *);

gboolean
sx_polygon_rasterizer_fill(const SxPixels *pixels, const cairo_path_t *shape, SxColor color)
{
    SxPoint corners[MAX_CORNERS];
    int count = flatten(pixels, shape, corners);
    SxPoint lo = {INFINITY, INFINITY};
    SxPoint hi = {-INFINITY, -INFINITY};

    for (int i = 0; i < count; i++) {
        if (!sx_point_is_finite(corners[i]))
            return FALSE;
        lo = (SxPoint){MIN(lo.x, corners[i].x), MIN(lo.y, corners[i].y)};
        hi = (SxPoint){MAX(hi.x, corners[i].x), MAX(hi.y, corners[i].y)};
    }
    if (count > 0 && (hi.y < pixels->top || lo.y > pixels->bottom))
        return TRUE;
    if (count == 0 || MIN(lo.x, lo.y) < 0 || hi.x >= pixels->size[0] - 1 ||
        hi.y >= pixels->size[1] - 1 || MAX(hi.x - lo.x, hi.y - lo.y) > MAX_SIDE - 2)
        return FALSE;

    /* The spare row takes what rounding to float pushes over the edge. */
    int left = (int)lo.x;
    int top = (int)lo.y;
    int n_rows = (int)hi.y - top + 2;
    float rises[MAX_SIDE + 2][MAX_SIDE];
    Corner within[MAX_CORNERS];
    Tile tile = {
        .corners = within,
        .first_row = MAX(pixels->top - top, 0),
        .end_row = MIN(pixels->bottom - top, n_rows),
        .width = MIN((((int)hi.x - left) / AT_ONCE + 1) * AT_ONCE, pixels->size[0] - left),
        .pixels = sx_pixels_begin(pixels) + (gsize)top * pixels->stride + left,
        .stride = pixels->stride,
        .color = sx_color_pack((SxColor){color.red, color.green, color.blue, 1}),
        .opacity = (float)(256 * color.alpha),
        .rises = rises,
    };

    for (int row = tile.first_row; row < tile.end_row; row++)
        __builtin_prefetch(tile.pixels + (gsize)row * tile.stride, 1);
    memset(rises, 0, sizeof *rises * (n_rows + 1));
    for (int i = 0; i < count; i++)
        within[i] = (Corner){(float)(corners[i].x - left), (float)(corners[i].y - top)};
    fill_for[pixels->vectors](&tile, count);
    sx_pixels_end(pixels);
    return TRUE;
}
