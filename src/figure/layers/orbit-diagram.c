#include "figure/layers/orbit-diagram.h"

#include "figure/layers/cells.h"
#include "figure/plots/diagram-view.h"

#include <gsl/gsl_sort_double.h>
#include <string.h>

/* A zoomed diagram reaches this share of the plot above it and below, for a pan. */
#define WINDOW_MARGIN 0.1

/* Points that are spread evenly over the whole height cover 1 − exp(−this) of the paper. */
#define DARKNESS 0.42
#define FLOW_DARKNESS 0.6 /* it has fewer points */
#define SHADES 1024
#define DARKEST 6.0

/* A column counts as having this share of its room filled, so that rare visits stay pale. */
#define LEAST_FILL 0.2

#define DEEP_EXPONENTS 0.05 /* the share of them that may fall out of the plot */

gboolean
sx_orbit_diagram_choose_view(const SxSystem *system, SxOrbitDiagramView *view)
{
    const SxDocument *document = sx_document_of(system);
    const SxViewAxis *value = &document->diagram->value;
    double margin = WINDOW_MARGIN * (value->range.hi - value->range.lo);

    if (!(sx_orbit_diagram_applies(system) || document->diagram->exponent) ||
        document->model.n_parameters == 0 || document->diagram->period)
        return FALSE;
    *view = (SxOrbitDiagramView){sx_sweep_of_axis(&document->model, &document->diagram->along),
                                 value->coordinate,
                                 value->log,
                                 value->has_range,
                                 {value->range.lo - margin, value->range.hi + margin},
                                 document->diagram->exponent,
                                 document->portrait->transient};
    return TRUE;
}

gboolean
sx_orbit_diagram_suits(const SxOrbitDiagram *self, const SxPlane *plane)
{
    return self && self->view.sweep.parameter == plane->x.coordinate &&
           !self->view.sweep.log == !plane->x.log && self->view.coordinate == plane->y.coordinate &&
           !self->view.log == !plane->y.log;
}

/* Where a share of the frame's width lies among the diagram's columns. */
static double
locate(const SxOrbitDiagram *self, const SxFrame *frame, double share)
{
    double x = frame->x.lo + share * (frame->x.hi - frame->x.lo);

    return sx_sweep_share(&self->view.sweep, self->view.sweep.log ? pow(10, x) : x) *
           self->size.n_columns;
}

/* Each point is shared between the two nearest of the @rows, which count from the bottom. Returns
 * how many points that stands for. */
static double
count_points(const SxOrbitDiagram *self, SxRange heights, guint first, guint end, guint rows,
             float *counts)
{
    double scale = rows / (heights.hi - heights.lo), total = 0;

    for (guint run = first * self->size.n_starts; run < end * self->size.n_starts; run++) {
        guint count = sx_orbit_diagram_count(self, run);

        for (guint k = 0; k < count; k++) {
            double row = (sx_orbit_diagram_height(self, run, k) - heights.lo) * scale + 0.5;

            if (row > 0 && row < rows + 1) {
                float upper = (float)(row - (guint)row);

                counts[(guint)row] += 1 - upper;
                counts[(guint)row + 1] += upper;
            }
        }
        total += count;
    }
    return fmax(total, LEAST_FILL * (end - first) * self->size.n_starts * self->size.n_points);
}

void
sx_orbit_diagram_draw(const SxOrbitDiagram *self, const SxFrame *frame, SxCanvas *canvas,
                      SxColor color)
{
    g_autofree SxCells *cells = sx_cells_new_for_pixels(canvas, frame);
    g_autofree float *counts = g_new(float, cells->rows + 2);
    guint32 shades[SHADES];
    double darkness = sx_system_get_model(self->system)->is_map ? DARKNESS : FLOW_DARKNESS;

    for (guint k = 0; k < SHADES; k++)
        shades[k] = sx_color_pack(sx_color_fade(color, -expm1(-DARKEST * k / SHADES)));
    for (guint column = 0; column < cells->columns; column++) {
        double left = locate(self, frame, (double)column / cells->columns);
        double right = locate(self, frame, (column + 1.0) / cells->columns);
        double middle = (left + right) / 2;

        if (!(middle >= 0 && middle < self->size.n_columns))
            continue;

        guint first = (guint)fmax(fmin(left + 0.5, middle), 0);
        guint end = (guint)CLAMP(right + 0.5, first + 1, self->size.n_columns);
        memset(counts, 0, (cells->rows + 2) * sizeof *counts);

        double gain = darkness * cells->rows * (SHADES / DARKEST) /
                      count_points(self, frame->y, first, end, cells->rows, counts);
        for (gsize row = 0; row < cells->rows; row++)
            cells->colors[row * cells->columns + column] =
                shades[(guint)MIN(gain * counts[row + 1], SHADES - 1)];
    }
    sx_cells_draw(cells, canvas, frame);
}

SxRange
sx_exponents_choose_range(const SxOrbitDiagram *self)
{
    g_autoptr(GArray) rates = g_array_new(FALSE, FALSE, sizeof(double));

    for (guint k = 0; k < self->size.n_exponents; k++) {
        if (isfinite(self->exponents[k]))
            g_array_append_val(rates, self->exponents[k]);
    }
    if (rates->len == 0)
        return (SxRange){-1, 1};

    double *sorted = (double *)rates->data;
    gsl_sort(sorted, 1, rates->len);

    double top = fmax(sorted[rates->len - 1], 0);
    double depth = fmax(-sorted[(guint)(DEEP_EXPONENTS * rates->len)], top / 2);
    double height = top + depth > 0 ? 1.05 * (top + depth) : 1;
    return (SxRange){top - height, top - height + height / SX_EXPONENTS_SHARE};
}

void
sx_exponents_draw(const SxOrbitDiagram *self, const SxFrame *frame, SxCanvas *canvas, SxStroke line)
{
    g_autoptr(GPtrArray) curves = sx_curves_new();
    GArray *curve = NULL;

    for (guint k = 0; k < self->size.n_exponents; k++) {
        double value = sx_sweep_value(&self->view.sweep, (k + 0.5) / self->size.n_exponents);
        SxPoint point = {self->view.sweep.log ? log10(value) : value, self->exponents[k]};

        if (!isfinite(point.y)) {
            curve = NULL;
            continue;
        }
        if (!curve)
            g_ptr_array_add(curves, curve = sx_curve_new());
        g_array_append_val(curve, point);
    }
    sx_frame_rule(frame, canvas, FALSE, 0, (SxStroke){sx_color_fade(line.color, 0.6), 0.6});
    sx_frame_stroke(frame, canvas, curves, line);
}
