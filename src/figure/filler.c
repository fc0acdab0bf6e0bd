/* Exact areas by accumulation: each edge adds its signed width to the pixels that it passes, and
 * the running sum down a column is how much of each pixel is covered. */
#include "figure/filler.h"

#include <string.h>

#define MAX_SIDE 48
#define MAX_CORNERS 48

/* A Bézier curve becomes this many chords: enough for a quarter of a circle as large as fits. */
#define CURVE_CHORDS 8

/* Rows are blended in vectors of this many pixels. */
#define AT_ONCE 16

/* The outline's box, which starts at (0, 0). */
typedef struct {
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

/* The stretch of an edge within one column, which it crosses for @width. */
static inline void
add_to_column(const Tile *tile, int column, float top, float bottom, float width)
{
    int row = (int)top;
    float per_height = bottom > (float)row + 1 ? width / (bottom - top) : 0;

    for (; bottom > (float)row + 1; row++) {
        float height = (float)row + 1 - top;
        float part = per_height * height;

        tile->rises[row][column] += part * height / 2;
        tile->rises[row + 1][column] += part * (1 - height / 2);
        width -= part;
        top = (float)row + 1;
    }

    float before = (top + bottom) / 2 - (float)row;
    tile->rises[row][column] += width * (1 - before);
    tile->rises[row + 1][column] += width * before;
}

static void
add_edge(const Tile *tile, SxPoint a, SxPoint b)
{
    SxPoint left = a.x < b.x ? a : b;
    SxPoint right = a.x < b.x ? b : a;
    double slope = (right.y - left.y) / (right.x - left.x);
    double sign = a.x < b.x ? 1 : -1;

    for (int column = (int)left.x; left.x < right.x; column++) {
        double x = MIN(right.x, column + 1);
        double y = left.y + slope * (x - left.x);

        add_to_column(tile, column, (float)MIN(left.y, y), (float)MAX(left.y, y),
                      (float)(sign * (x - left.x)));
        left = (SxPoint){x, y};
    }
}

SX_KERNEL void
blend(const Tile *self, guint n_rows)
{
    const Tile tile = *self;
    float covered[MAX_SIDE] = {0};

    for (gsize row = 0; row < n_rows; row++) {
        guint32 *pixels = tile.pixels + row * tile.stride;

#pragma omp simd
        for (int column = 0; column < tile.width; column++) {
            covered[column] += tile.rises[row][column];

            int share = (int)(MIN(fabsf(covered[column]), 1) * tile.opacity + 0.5F);
            pixels[column] = sx_packed_mix(pixels[column], tile.color, share);
        }
    }
}

SX_DEFINE_KERNEL_VARIANTS(blend, const Tile *);

gboolean
sx_filler_fill(const SxPixels *pixels, const cairo_path_t *shape, SxColor color)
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
    if (count == 0 || MIN(lo.x, lo.y) < 0 || hi.x >= pixels->size[0] - 1 ||
        hi.y >= pixels->size[1] - 1 || MAX(hi.x - lo.x, hi.y - lo.y) > MAX_SIDE - 2)
        return FALSE;

    /* The spare row takes what rounding to float pushes over the edge. */
    int left = (int)lo.x;
    int top = (int)lo.y;
    int n_rows = (int)hi.y - top + 2;
    float rises[MAX_SIDE + 2][MAX_SIDE];
    Tile tile = {
        .width = MIN((((int)hi.x - left) / AT_ONCE + 1) * AT_ONCE, pixels->size[0] - left),
        .pixels = sx_pixels_begin(pixels) + (gsize)top * pixels->stride + left,
        .stride = pixels->stride,
        .color = sx_color_pack((SxColor){color.red, color.green, color.blue, 1}),
        .opacity = (float)(256 * color.alpha),
        .rises = rises,
    };

    for (gsize row = 0; row < (gsize)n_rows; row++)
        __builtin_prefetch(tile.pixels + row * tile.stride, 1);
    memset(rises, 0, sizeof *rises * (n_rows + 1));
    for (int i = 0; i < count; i++)
        corners[i] = (SxPoint){corners[i].x - left, corners[i].y - top};
    for (int i = 0; i < count; i++)
        add_edge(&tile, corners[i], corners[i + 1 < count ? i + 1 : 0]);
    blend_for[pixels->vectors](&tile, n_rows);
    sx_pixels_end(pixels);
    return TRUE;
}
