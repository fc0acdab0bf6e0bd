/* Bilinear interpolation between the centres of cells: of the colours, or of each class's share,
 * of which the largest wins. A class one cell wide along a diagonal shows as a row of beads. */
#include "figure/layers/cells.h"

#include <math.h>

/* Where there is no raster, an image has this many pixels a unit: about 300 dpi in a journal. */
#define VECTOR_DENSITY 2.5
#define MAX_PIXELS 16e6

#define ACROSS_BORDER_WEIGHT 1e-6F

/* Where a line of pixels falls between two lines of cells. */
typedef struct {
    gboolean inside;
    double at; /* in cells from the centre of the first */
    guint lower;
    guint upper;
    float share; /* of the upper */
} Interpolation;

/* A stretch of a border, counted in cells from the centre of the first. */
typedef struct {
    SxPoint from;
    SxPoint to;
} Border;

SxCells *
sx_cells_new(SxRange x, SxRange y, guint columns, guint rows, gboolean classes)
{
    SxCells *self = g_malloc0(sizeof *self + sizeof(guint32) * columns * rows);

    *self = (SxCells){x, y, columns, rows, classes};
    return self;
}

/* In pixels. */
static SxPoint
measure_image(const SxCanvas *canvas, SxRect area)
{
    double pixel = sx_canvas_pixel(canvas);
    double density =
        fmin(pixel > 0 ? 1 / pixel : VECTOR_DENSITY, sqrt(MAX_PIXELS / (area.width * area.height)));

    return (SxPoint){fmax(1, round(area.width * density)), fmax(1, round(area.height * density))};
}

SxCells *
sx_cells_new_for_pixels(const SxCanvas *canvas, const SxFrame *frame)
{
    SxPoint size = measure_image(canvas, frame->area);

    return sx_cells_new(frame->x, frame->y, (guint)size.x, (guint)size.y, FALSE);
}

/* @shown may run backward, as y does down an image. */
static Interpolation *
locate(SxRange shown, int pixels, SxRange covered, guint cells)
{
    Interpolation *places = g_new0(Interpolation, pixels);

    for (int i = 0; i < pixels; i++) {
        double at = shown.lo + (i + 0.5) / pixels * (shown.hi - shown.lo);
        double cell = (at - covered.lo) / (covered.hi - covered.lo) * cells;

        if (cell >= 0 && cell <= cells) {
            double centre = CLAMP(cell - 0.5, 0, cells - 1);
            guint lower = (guint)centre;

            places[i] = (Interpolation){TRUE, cell - 0.5, lower, MIN(lower + 1, cells - 1),
                                        (float)(centre - lower)};
        }
    }
    return places;
}

static guint32
mix(guint32 a, guint32 b, float share)
{
    return sx_packed_mix(a, b, (guint32)(256.5F * share));
}

static SxPoint
in_cells(const SxCells *self, SxPoint point)
{
    return (SxPoint){(point.x - self->x.lo) / (self->x.hi - self->x.lo) * self->columns - 0.5,
                     (point.y - self->y.lo) / (self->y.hi - self->y.lo) * self->rows - 0.5};
}

/* Returns the Border segments between the centres of @row and the next. */
static GArray *
find_borders(const SxCells *self, guint row)
{
    GArray *borders = g_array_new(FALSE, FALSE, sizeof(Border));

    for (guint i = 0; self->borders && i < self->borders->len; i++) {
        const GArray *curve = self->borders->pdata[i];

        for (guint k = 1; k < curve->len; k++) {
            Border border = {in_cells(self, g_array_index(curve, SxPoint, k - 1)),
                             in_cells(self, g_array_index(curve, SxPoint, k))};

            if (MAX(border.from.y, border.to.y) >= row - 0.5 &&
                MIN(border.from.y, border.to.y) <= row + 1.5)
                g_array_append_val(borders, border);
        }
    }
    return borders;
}

static gboolean
is_left_of(SxPoint point, SxPoint from, SxPoint to)
{
    return (to.x - from.x) * (point.y - from.y) > (to.y - from.y) * (point.x - from.x);
}

static gboolean
is_across_border(const GArray *borders, SxPoint a, SxPoint b)
{
    for (guint i = 0; i < borders->len; i++) {
        Border border = g_array_index(borders, Border, i);

        if (is_left_of(border.from, a, b) != is_left_of(border.to, a, b) &&
            is_left_of(a, border.from, border.to) != is_left_of(b, border.from, border.to))
            return TRUE;
    }
    return FALSE;
}

/* The cells on this side of the borders share all the weight, unless there is none. */
static void
weigh_corners(const GArray *borders, Interpolation x, Interpolation y, float weights[4])
{
    float total = 0;

    for (int i = 0; i < 4; i++) {
        SxPoint corner = {i % 2 ? x.upper : x.lower, i / 2 ? y.upper : y.lower};

        weights[i] = (i % 2 ? x.share : 1 - x.share) * (i / 2 ? y.share : 1 - y.share);
        if (is_across_border(borders, (SxPoint){x.at, y.at}, corner))
            weights[i] *= ACROSS_BORDER_WEIGHT;
        total += weights[i];
    }
    for (int i = 0; i < 4; i++)
        weights[i] /= total;
}

/* @sharpness is the size of a cell in pixels, so that the border is smoothed over one. */
static guint32
leading_class(const guint32 corners[4], const GArray *borders, Interpolation x, Interpolation y,
              float sharpness)
{
    float weights[4];
    int first = 0;
    int second = -1;

    weigh_corners(borders, x, y, weights);
    for (int i = 1; i < 4; i++) {
        for (int k = 0; k < i; k++) {
            if (corners[k] == corners[i]) {
                weights[k] += weights[i];
                weights[i] = 0;
            }
        }
    }
    for (int i = 1; i < 4; i++)
        first = weights[i] > weights[first] ? i : first;
    for (int i = 0; i < 4; i++)
        second = i != first && (second < 0 || weights[i] > weights[second]) ? i : second;

    float lead = (weights[first] - weights[second]) * sharpness;
    return mix(corners[second], corners[first], MIN(1, 0.5F + lead / 2));
}

static void
fill_line(const SxCells *self, const GArray *borders, guint32 *line, const Interpolation *xs,
          int width, Interpolation y, float sharpness)
{
    const guint32 *lower = &self->colors[(gsize)y.lower * self->columns];
    const guint32 *upper = &self->colors[(gsize)y.upper * self->columns];

    for (int i = 0; i < width; i++) {
        Interpolation x = xs[i];
        guint32 c[4] = {lower[x.lower], lower[x.upper], upper[x.lower], upper[x.upper]};

        if (!x.inside)
            continue;
        if (c[0] == c[1] && c[0] == c[2] && c[0] == c[3])
            line[i] = c[0];
        else if (self->classes)
            line[i] = leading_class(c, borders, x, y, sharpness);
        else
            line[i] = mix(mix(c[0], c[1], x.share), mix(c[2], c[3], x.share), y.share);
    }
}

void
sx_cells_draw(const SxCells *self, SxCanvas *canvas, const SxFrame *frame)
{
    SxRect area = frame->area;
    SxPoint size = measure_image(canvas, area);
    int width = (int)size.x, height = (int)size.y;
    cairo_surface_t *image = cairo_image_surface_create(CAIRO_FORMAT_ARGB32, width, height);
    guint8 *data = cairo_image_surface_get_data(image);

    if (data && self->columns > 0 && self->rows > 0) {
        g_autofree Interpolation *xs = locate(frame->x, width, self->x, self->columns);
        g_autofree Interpolation *ys =
            locate((SxRange){frame->y.hi, frame->y.lo}, height, self->y, self->rows);
        double cell =
            (self->x.hi - self->x.lo) / (frame->x.hi - frame->x.lo) * width / self->columns;
        gsize stride = cairo_image_surface_get_stride(image);

        for (int row = 0; row < height;) {
            guint lower = ys[row].lower;
            g_autoptr(GArray) borders = find_borders(self, lower);

            for (; row < height && ys[row].lower == lower; row++) {
                if (ys[row].inside)
                    fill_line(self, borders, (guint32 *)(data + row * stride), xs, width, ys[row],
                              (float)CLAMP(cell, 1, 1e6));
            }
        }
        cairo_surface_mark_dirty(image);
        sx_canvas_image(canvas, image, area);
    }
    cairo_surface_destroy(image);
}
