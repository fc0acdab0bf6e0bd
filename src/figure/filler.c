/* Exact areas by accumulation: each edge adds its signed height to the pixels that it passes, and
 * the running sum along a row is how much of each pixel is covered. */
#include "figure/filler.h"

#include <string.h>

#define MAX_SIDE 48
#define MAX_CORNERS 48

/* A Bézier curve becomes this many chords: enough for a quarter of a circle as large as fits. */
#define CURVE_CHORDS 8

/* Pixels of the outline's box, which starts at (0, 0). */
typedef struct {
    int width;
    int height;
    float *rises; /* width + 1 for each row */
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

/* The stretch of an edge within one row, which it rises by @height. */
static void
add_to_row(float *row, float left, float right, float height)
{
    int column = (int)left;
    float per_width = right > (float)column + 1 ? height / (right - left) : 0;

    for (; right > (float)column + 1; column++) {
        float width = (float)column + 1 - left;
        float part = per_width * width;

        row[column] += part * width / 2;
        row[column + 1] += part * (1 - width / 2);
        height -= part;
        left = (float)column + 1;
    }

    float before = (left + right) / 2 - (float)column;
    row[column] += height * (1 - before);
    row[column + 1] += height * before;
}

static void
add_edge(const Tile *tile, SxPoint a, SxPoint b)
{
    SxPoint top = a.y < b.y ? a : b;
    SxPoint bottom = a.y < b.y ? b : a;
    double slope = (bottom.x - top.x) / (bottom.y - top.y);
    double sign = a.y < b.y ? 1 : -1;

    for (int row = (int)top.y; top.y < bottom.y; row++) {
        SxPoint next =
            bottom.y > row + 1 ? (SxPoint){top.x + slope * (row + 1 - top.y), row + 1} : bottom;

        add_to_row(&tile->rises[row * (tile->width + 1)], (float)MIN(top.x, next.x),
                   (float)MAX(top.x, next.x), (float)(sign * (next.y - top.y)));
        top = next;
    }
}

static void
blend(const Tile *tile, guint32 *pixels, int stride, SxColor color)
{
    guint32 source = sx_color_pack((SxColor){color.red, color.green, color.blue, 1});
    float opacity = (float)(256 * color.alpha);

    for (int row = 0; row < tile->height; row++, pixels += stride) {
        const float *rises = &tile->rises[row * (tile->width + 1)];
        float covered = 0;

        for (int column = 0; column < tile->width; column++) {
            covered += rises[column];

            guint32 share = (guint32)(MIN(fabsf(covered), 1) * opacity + 0.5F);
            pixels[column] = sx_packed_mix(pixels[column], source, share);
        }
    }
}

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

    /* The spare column takes what rounding to float pushes over the edge. */
    int left = (int)lo.x;
    int top = (int)lo.y;
    float rises[(MAX_SIDE + 2) * MAX_SIDE];
    Tile tile = {(int)hi.x - left + 2, (int)hi.y - top + 1, rises};

    memset(rises, 0, sizeof(float) * (tile.width + 1) * tile.height);
    for (int i = 0; i < count; i++)
        corners[i] = (SxPoint){corners[i].x - left, corners[i].y - top};
    for (int i = 0; i < count; i++)
        add_edge(&tile, corners[i], corners[i + 1 < count ? i + 1 : 0]);
    blend(&tile, sx_pixels_begin(pixels) + (gsize)top * pixels->stride + left, pixels->stride,
          color);
    sx_pixels_end(pixels);
    return TRUE;
}
