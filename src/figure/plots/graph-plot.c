/* Graphs of functions, from evenly spaced samples. A feature narrower than their spacing is missed.
 */
#include "figure/plots/graph-plot.h"

#include "base/number.h"
#include "figure/math/inline-math.h"
#include "figure/page/notes.h"
#include "figure/plots/plots.h"
#include "lang/edit/edit-appearance.h"
#include "model/evaluate.h"

#include <glib/gi18n.h>

#define N_SAMPLES 600
#define LINE_WIDTH 1.8

/* Values that lie this many times further out than the central nine tenths belong to a pole. */
#define POLE_REACH 5.0

SxAxis
sx_graph_plot_axis(SxSystem *system)
{
    const SxDocument *document = sx_document_of(system);
    const SxFunctionGraph *graph = &document->graph;
    gboolean of_time = graph->argument == SX_DATA_TIME;
    double start = of_time ? document->model.start_time : 0;
    SxRange box = of_time ? (SxRange){start, start + document->study.time}
                          : sx_system_get_box(system)[graph->argument];

    return (SxAxis){of_time ? SX_COORDINATE_TIME : (guint)graph->argument, graph->axis.log,
                    graph->axis.has_range ? graph->axis.range
                                          : sx_plane_variable_range(box, graph->axis.log)};
}

double
sx_graph_plot_value(SxSystem *system, guint formula, double plotted)
{
    const SxDocument *document = sx_document_of(system);
    const SxFunctionGraph *graph = &document->graph;
    g_autofree double *state = g_new(double, document->model.n_variables);
    double argument = graph->axis.log ? pow(10, plotted) : plotted;

    for (guint i = 0; i < document->model.n_variables; i++)
        state[i] = (int)i == graph->argument      ? argument
                   : document->study.n_starts > 0 ? document->study.starts->state[i]
                                                  : sx_system_get_centre(system, i);
    return sx_expr_evaluate_at(
        graph->formulas[formula], &document->model,
        graph->argument == SX_DATA_TIME ? argument - document->model.start_time : 0, state);
}

static double
sample_at(SxRange range, guint index)
{
    return range.lo + (range.hi - range.lo) * index / N_SAMPLES;
}

char *
sx_graph_plot_tabulate(SxSystem *system)
{
    const SxDocument *document = sx_document_of(system);
    SxAxis axis = sx_graph_plot_axis(system);
    GString *table = g_string_new(axis.coordinate == SX_COORDINATE_TIME
                                      ? "t"
                                      : document->model.variables[axis.coordinate].name);

    for (guint k = 0; k < document->graph.n_formulas; k++)
        g_string_append_printf(table, ",graph_%u", k + 1);
    for (guint i = 0; i <= N_SAMPLES; i++) {
        double at = sample_at(axis.range, i);

        g_string_append_printf(table, "\n%s", sx_number_format(axis.log ? pow(10, at) : at).text);
        for (guint k = 0; k < document->graph.n_formulas; k++) {
            double value = sx_graph_plot_value(system, k, at);

            g_string_append_printf(table, ",%s",
                                   isfinite(value) ? sx_number_format(value).text : "");
        }
    }
    return g_string_free(g_string_append_c(table, '\n'), FALSE);
}

static int
compare_values(gconstpointer a, gconstpointer b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

/* Whether the function runs off to infinity at or beside the sample with the largest magnitude. */
static gboolean
has_pole(SxSystem *system, guint formula, SxRange along, const double *values)
{
    guint peak = 0;

    for (guint i = 0; i <= N_SAMPLES; i++) {
        if (isinf(values[i]))
            return TRUE;
        peak = fabs(values[i]) > fabs(values[peak]) || isnan(values[peak]) ? i : peak;
    }

    double at = sample_at(along, peak), top = fabs(values[peak]);
    for (int halvings = 1; halvings < 12; halvings++) {
        double step = ldexp((along.hi - along.lo) / N_SAMPLES, -halvings), from = at;

        for (int side = -1; side <= 1; side += 2) {
            double near = CLAMP(from + side * step, along.lo, along.hi);
            double value = fabs(sx_graph_plot_value(system, formula, near));

            at = value > top ? near : at;
            top = fmax(top, value);
        }
    }
    return top > POLE_REACH * fabs(values[peak]);
}

static SxRange
covered_range(const double *values, gboolean cuts_poles)
{
    g_autoptr(GArray) sorted = g_array_new(FALSE, FALSE, sizeof(double));

    for (guint i = 0; i <= N_SAMPLES; i++) {
        if (isfinite(values[i]) && fabs(values[i]) < G_MAXDOUBLE / 16)
            g_array_append_val(sorted, values[i]);
    }
    if (sorted->len == 0)
        return SX_RANGE_EMPTY;
    g_array_sort(sorted, compare_values);

    const double *rising = (const double *)sorted->data;
    guint last = sorted->len - 1, tail = sorted->len / 20;
    double reach = cuts_poles ? rising[last - tail] - rising[tail] : INFINITY;

    return (SxRange){fmax(rising[0], rising[tail] - reach),
                     fmin(rising[last], rising[last - tail] + reach)};
}

/* It breaks where there is no value, and where a pole takes it from one edge to the other. */
static GPtrArray *
trace(const double *values, const SxFrame *frame)
{
    GPtrArray *curves = sx_curves_new();
    GArray *curve = NULL;

    for (guint i = 0; i <= N_SAMPLES; i++) {
        SxPoint point = {sample_at(frame->x, i), values[i]};

        if (!isfinite(point.y) || (curve && fmin(point.y, values[i - 1]) < frame->y.lo &&
                                   fmax(point.y, values[i - 1]) > frame->y.hi))
            curve = NULL;
        if (!isfinite(point.y))
            continue;
        if (!curve)
            g_ptr_array_add(curves, curve = sx_curve_new());
        g_array_append_val(curve, point);
    }
    return curves;
}

static SxStyle
style_of(const SxFigure *figure, guint formula)
{
    SxStyle style = {sx_style_variable_line(figure->theme, formula, LINE_WIDTH)};

    return sx_style_customize(style, figure->portrait, SX_LAYER_GRAPH, (int)formula, figure->theme);
}

static void
add_name(SxText *text, const SxDocument *document, guint formula)
{
    g_autofree char *typed = sx_edit_get_graph_formula(document, formula);

    sx_text_add_formula(text, typed);
}

SxRect
sx_graph_plot_paint(const SxFigure *figure, SxCanvas *canvas, SxPlane *drawn)
{
    SxSystem *system = figure->portrait->system;
    const SxDocument *document = sx_document_of(system);
    guint count = document->graph.n_formulas;
    g_auto(SxPage) page = sx_figure_page(figure, document);
    g_autofree double(*values)[N_SAMPLES + 1] = g_malloc_n(count, sizeof *values);
    SxAxis along = sx_graph_plot_axis(system);
    SxRange covered = SX_RANGE_EMPTY;

    page.legend = count > 1 && sx_figure_has_legend(figure) ? sx_legend_new() : NULL;
    for (guint k = 0; k < count; k++) {
        for (guint i = 0; i <= N_SAMPLES; i++)
            values[k][i] = sx_graph_plot_value(system, k, sample_at(along.range, i));
        covered = sx_range_hull(
            covered, covered_range(values[k], has_pole(system, k, along.range, values[k])));
        if (page.legend)
            add_name(sx_legend_add(page.legend, style_of(figure, k), ""), document, k);
    }
    if (!(covered.lo <= covered.hi)) {
        page.message = _("No value in this range");
        covered = (SxRange){0, 1};
    }
    *drawn = (SxPlane){along, {0, FALSE, sx_range_pad(covered, FALSE)}};
    page.scales[SX_SIDE_BOTTOM] = sx_axis_scale_for_axis(&document->model, &along);
    page.scales[SX_SIDE_BOTTOM].range = along.range;
    page.scales[SX_SIDE_LEFT] =
        (SxAxisScale){drawn->y.range, FALSE, sx_text_new(SX_AXIS_TITLE_SIZE)};
    if (count == 1)
        add_name(page.scales[SX_SIDE_LEFT].title, document, 0);

    SxFrame frame = {sx_page_draw(&page, canvas, figure->theme), along.range, drawn->y.range};
    sx_canvas_begin_layer(canvas, "graph", _("Graphs"), 1);
    if (frame.y.lo < 0)
        sx_frame_rule(&frame, canvas, FALSE, 0, (SxStroke){figure->theme->field, 1});
    for (guint k = 0; k < count; k++) {
        g_autoptr(GPtrArray) curves = trace(values[k], &frame);

        sx_frame_stroke(&frame, canvas, curves, style_of(figure, k).line);
    }
    sx_canvas_end_layer(canvas);

    SxNoteAxes axes = sx_note_axes_of_plane(drawn, frame.area, 0);
    axes.coordinates[1] = SX_NOTE_HEIGHT;
    axes.time_origin = document->model.start_time;
    sx_notes_draw_layer(document, &axes, figure->notes, canvas, figure->theme);
    return frame.area;
}
