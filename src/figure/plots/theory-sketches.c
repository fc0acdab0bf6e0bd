#include "figure/plots/theory-sketches.h"

#include "portrait/geometry/curve.h"

#include <glib/gi18n.h>

#define LINE (SX_SKETCH_TEXT_SIZE + 3)
#define DOT_RADIUS 3.5
#define PARABOLA_POINTS 48
#define STABLE_OPACITY 0.13
#define BAR_OPACITY 0.7
#define MAX_SENSITIVITIES 16
#define NAME_WIDTH 46.0
#define NUMBER_WIDTH 46.0

static void
label(const SxSketch *sketch, const SxFrame *frame, const char *string, SxPoint point, double align)
{
    sx_sketch_write_plain(sketch, string, sx_frame_place(frame, point), align);
}

static void
fill_polygon(const SxSketch *sketch, const SxFrame *frame, const SxPoint *corners, guint count)
{
    g_autoptr(GArray) outline = g_array_append_vals(sx_curve_new(), corners, count);

    sx_frame_fill(frame, sketch->canvas, &(GPtrArray){(gpointer *)&outline, 1},
                  sx_color_fade(sketch->theme->stable_manifold, STABLE_OPACITY));
}

static void
label_flow_regions(const SxSketch *sketch, const SxFrame *frame)
{
    double reach = frame->x.hi;

    fill_polygon(sketch, frame,
                 (SxPoint[]){{-reach, 0}, {0, 0}, {0, frame->y.hi}, {-reach, frame->y.hi}}, 4);
    label(sketch, frame, _("stable"), (SxPoint){-0.05 * reach, 0.84 * frame->y.hi}, 1);
    label(sketch, frame, _("foci"), (SxPoint){0.35 * reach, 0.55 * frame->y.hi}, 0.5);
    label(sketch, frame, _("nodes"), (SxPoint){0.98 * reach, 0.06 * frame->y.hi}, 1);
    label(sketch, frame, _("saddles"), (SxPoint){-0.98 * reach, 0.85 * frame->y.lo}, 0);
}

static void
label_map_regions(const SxSketch *sketch, const SxFrame *frame)
{
    fill_polygon(sketch, frame, (SxPoint[]){{-2, 1}, {0, -1}, {2, 1}}, 3);
    label(sketch, frame, _("stable"), (SxPoint){-0.1, 0.5}, 1);
    label(sketch, frame, _("flip"), (SxPoint){-1, -0.6}, 1);
    label(sketch, frame, _("fold"), (SxPoint){1, -0.6}, 0);
}

/* Only the signs and the side of the parabola mean anything for a flow, so it has no scales. */
void
sx_sketch_trace_determinant(const SxSketch *sketch, SxInvariants invariants, gboolean of_map)
{
    double trace = invariants.trace, determinant = invariants.determinant;
    double reach = fmax(1.25 * fabs(trace), sqrt(fabs(determinant) * (determinant < 0 ? 14 : 6)));
    SxRect area = sketch->area;

    reach = of_map ? fmax(reach, 2.8) : reach > 0 ? reach : 1;

    SxFrame frame = {
        area, {-reach, reach}, {-(of_map ? 0.16 : 0.1) * reach * reach, reach * reach / 4}};
    g_autoptr(GArray) parabola = sx_curve_new();
    SxPoint origin = sx_frame_place(&frame, (SxPoint){0, 0});

    (of_map ? label_map_regions : label_flow_regions)(sketch, &frame);
    for (guint k = 0; k <= PARABOLA_POINTS; k++) {
        double x = reach * (2.0 * k / PARABOLA_POINTS - 1);

        g_array_append_vals(parabola, &(SxPoint){x, x * x / 4}, 1);
    }
    sx_frame_stroke(&frame, sketch->canvas, &(GPtrArray){(gpointer *)&parabola, 1},
                    (SxStroke){sketch->theme->faint_ink, 1});
    sx_sketch_rule(sketch, &frame, TRUE, 0);
    sx_sketch_rule(sketch, &frame, FALSE, 0);
    sx_sketch_write_plain(
        sketch, _("trace"),
        (SxPoint){area.x + area.width - 2, origin.y + (of_map && determinant < 0 ? -4 : LINE - 2)},
        1);
    sx_sketch_write_plain(sketch, _("det"), (SxPoint){origin.x + 4, area.y + LINE - 3}, 0);
    sx_canvas_disc(sketch->canvas, sx_frame_place(&frame, (SxPoint){trace, determinant}),
                   DOT_RADIUS, 4);
    sx_canvas_fill(sketch->canvas, sketch->theme->alert);
}

static double
place_of(const SxDispersion *dispersion, guint mode)
{
    return dispersion->is_grid ? dispersion->modes[mode].wavenumber
                               : dispersion->modes[mode].numbers[0];
}

/* Short waves decay so fast that they would flatten the rest, and are left below the frame. */
void
sx_sketch_dispersion(const SxSketch *sketch, const SxDispersion *dispersion)
{
    double top = dispersion->modes[dispersion->fastest].rate, least = top, last = 0;
    SxRect area = sketch->area;

    for (guint k = 0; k < dispersion->count; k++) {
        least =
            isfinite(dispersion->modes[k].rate) ? fmin(least, dispersion->modes[k].rate) : least;
        last = fmax(last, place_of(dispersion, k));
    }
    least = fmax(least, -4 * fmax(fabs(top), fabs(dispersion->modes->rate)));

    double size = isfinite(top - least) && fmax(top, -least) > 0 ? fmax(top, -least) : 1;
    SxFrame frame = {
        {area.x + DOT_RADIUS, area.y + LINE, area.width - 2 * DOT_RADIUS, area.height - 2 * LINE},
        {0, last},
        {fmin(least, 0) - size / 20, fmax(top, 0) + size / 20}};

    sx_sketch_rule(sketch, &frame, FALSE, 0);
    sx_sketch_rule(sketch, &frame, TRUE, 0);
    for (guint k = 0; k < dispersion->count; k++) {
        SxPoint at =
            sx_frame_place(&frame, (SxPoint){place_of(dispersion, k), dispersion->modes[k].rate});

        if (sx_frame_holds(&frame, at, -1)) {
            sx_canvas_disc(sketch->canvas, at, dispersion->count > 40 ? 1.4 : 2.2, 4);
            sx_canvas_fill(sketch->canvas, dispersion->modes[k].rate > 0 ? sketch->theme->alert
                                                                         : sketch->theme->ink);
        }
    }
    sx_sketch_write_plain(sketch, _("growth rate"), (SxPoint){area.x, area.y + LINE - 4}, 0);
    sx_sketch_write_number(sketch, 0, 1, (SxPoint){area.x, area.y + area.height - 2}, 0);
    sx_sketch_write_plain(sketch, dispersion->is_grid ? _("wavenumber") : _("mode"),
                          (SxPoint){area.x + area.width / 2, area.y + area.height - 2}, 0.5);
    sx_sketch_write_number(sketch, last, 3,
                           (SxPoint){area.x + area.width, area.y + area.height - 2}, 1);
}

void
sx_sketch_histogram(const SxSketch *sketch, const SxPassageSummary *times)
{
    SxRect area = sketch->area;
    SxFrame frame = {{area.x, area.y, area.width, area.height - LINE}, {0, times->n_bins}, {0, 0}};
    double foot = area.y + area.height - 2;

    for (guint k = 0; k < times->n_bins; k++)
        frame.y.hi = fmax(frame.y.hi, times->bins[k]);
    for (guint k = 0; k < times->n_bins; k++) {
        SxPoint corner = sx_frame_place(&frame, (SxPoint){k, times->bins[k]});

        sx_canvas_rectangle(sketch->canvas,
                            (SxRect){corner.x, corner.y, area.width / times->n_bins - 1,
                                     area.y + frame.area.height - corner.y});
    }
    sx_canvas_fill(sketch->canvas, sx_color_fade(sketch->theme->stable_manifold, BAR_OPACITY));
    sx_sketch_rule(sketch, &frame, FALSE, 0);
    sx_sketch_write_number(sketch, 0, 1, (SxPoint){area.x, foot}, 0);
    sx_sketch_write_plain(sketch, _("time taken"), (SxPoint){area.x + area.width / 2, foot}, 0.5);
    sx_sketch_write_number(sketch, times->n_bins * times->bin_width, 4,
                           (SxPoint){area.x + area.width, foot}, 1);
}

/* Sizes that agree to rounding keep their order, so that the bars do not swap during a drag. */
static guint
rank_parameters(const SxReproduction *reproduction, guint ranked[MAX_SENSITIVITIES])
{
    const double *values = reproduction->sensitivities;
    guint count = 0;

    for (guint p = 0; p < sx_system_get_model(reproduction->system)->n_parameters; p++) {
        guint place = count;

        while (place > 0 && fabs(values[p]) > 1.00001 * fabs(values[ranked[place - 1]]))
            place--;
        if (place == MAX_SENSITIVITIES || !isfinite(values[p]))
            continue;
        count = MIN(count + 1, MAX_SENSITIVITIES);
        memmove(ranked + place + 1, ranked + place, (count - 1 - place) * sizeof *ranked);
        ranked[place] = p;
    }
    return count;
}

guint
sx_sketch_count_sensitivities(const SxReproduction *reproduction)
{
    return rank_parameters(reproduction, (guint[MAX_SENSITIVITIES]){0});
}

void
sx_sketch_sensitivities(const SxSketch *sketch, const SxReproduction *reproduction)
{
    const SxModel *model = sx_system_get_model(reproduction->system);
    guint ranked[MAX_SENSITIVITIES] = {0}, count = rank_parameters(reproduction, ranked);
    double reach = count > 0 ? fmax(fabs(reproduction->sensitivities[*ranked]), 1) : 1;
    SxRect area = sketch->area;
    SxFrame frame = {
        {area.x + NAME_WIDTH, area.y, area.width - NAME_WIDTH - NUMBER_WIDTH, area.height},
        {-reach, reach},
        {0, 1}};
    double zero = sx_frame_place(&frame, (SxPoint){0, 0}).x;

    for (guint k = 0; k < count; k++) {
        double value = reproduction->sensitivities[ranked[k]];
        double end = sx_frame_place(&frame, (SxPoint){value, 0}).x;
        double top = area.y + k * SX_SENSITIVITY_ROW_HEIGHT,
               baseline = top + SX_SKETCH_TEXT_SIZE + 1;
        g_autoptr(SxText) name = sx_text_new(SX_SKETCH_TEXT_SIZE + 2),
                          number = sx_text_new(SX_SKETCH_TEXT_SIZE + 1);

        sx_text_add_name(name, model->parameters[ranked[k]].name);
        sx_text_fit(name, NAME_WIDTH - 4);
        sx_text_add_number(number, round(1000 * value) / 1000, 4);
        sx_canvas_text(sketch->canvas, name, (SxAnchor){{area.x, baseline}}, sketch->theme->ink);
        sx_canvas_text(sketch->canvas, number, (SxAnchor){{area.x + area.width, baseline}, 1},
                       sketch->theme->ink);
        sx_canvas_rectangle(sketch->canvas, (SxRect){fmin(zero, end), top + 3, fabs(end - zero),
                                                     SX_SENSITIVITY_ROW_HEIGHT - 6});
        sx_canvas_fill(sketch->canvas, sx_color_fade(value > 0 ? sketch->theme->alert
                                                               : sketch->theme->stable_manifold,
                                                     BAR_OPACITY));
    }
    sx_sketch_rule(sketch, &frame, TRUE, 0);
}
