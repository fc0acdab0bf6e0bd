#include "app/panels/findings/fit-results.h"

#include "app/compat/widgets.h"
#include "app/panels/topics/phrase.h"
#include "app/signals.h"
#include "app/ui.h"
#include "figure/math/notation.h"
#include "figure/plots/residual-plot.h"
#include "io/export/fit-json.h"

#include <glib/gi18n.h>

#define MOST_CORRELATED 8 /* unknowns in the table of correlations */

struct _SxFitResults {
    GtkBox parent_instance;

    GtkLabel *estimates;
    GtkLabel *summary;
    GtkLabel *remarks;
    GtkDrawingArea *residuals;
    GtkWidget *details;
    GtkGrid *correlations;

    SxSession *session;
    SxPortrait *portrait; /* whose fit is shown */
};

SX_DEFINE_TEMPLATE_WIDGET(SxFitResults, sx_fit_results, GTK_TYPE_BOX)

char *
sx_fit_results_name_unknown(SxUnknown unknown, const SxModel *model)
{
    g_autofree char *name = sx_notation_name_markup(sx_unknown_name(unknown, model));
    g_autofree char *time = sx_notation_number(model->start_time, SX_FULL_DIGITS);

    return unknown.is_start ? g_strdup_printf("%s(%s)", name, time) : g_steal_pointer(&name);
}

static const SxFitReport *
get_report(SxFitResults *self)
{
    return self->portrait && self->portrait->fit ? self->portrait->fit->report : NULL;
}

static char *
name_of(const SxFitReport *report, guint j)
{
    return sx_fit_results_name_unknown(report->problem->unknowns[j],
                                       sx_system_get_model(report->problem->system));
}

/* Takes @markup. */
static void
add_cell(GtkGrid *grid, guint column, guint row, char *markup, float align)
{
    GtkWidget *cell = g_object_new(GTK_TYPE_LABEL, "label", markup, "use-markup", TRUE, "xalign",
                                   align, "valign", SX_ALIGN_BASELINE, NULL);

    gtk_grid_attach(grid, cell, (int)column, (int)row, 1, 1);
    g_free(markup);
}

static void
clear_grid(GtkGrid *grid)
{
    for (GtkWidget *cell; (cell = gtk_widget_get_first_child(GTK_WIDGET(grid)));)
        gtk_grid_remove(grid, cell);
}

/* As many digits as reach the second one of the error. */
static char *
format_value(double value, double error)
{
    double digits = floor(log10(fabs(value))) - floor(log10(error)) + 2;

    if (!isfinite(value))
        return g_strdup(isnan(value) ? "?" : value > 0 ? "∞" : "−∞");
    return sx_notation_number(value, isnan(digits) ? SX_BRIEF_DIGITS
                                                   : (int)CLAMP(digits, 2, SX_FULL_DIGITS));
}

static char *
format_interval(const SxFittedValue *estimate)
{
    if (estimate->kind == SX_FITTED_CONFOUNDED || estimate->kind == SX_FITTED_WITHOUT_EFFECT)
        return g_strdup(_("not determined"));

    g_autofree char *lo = format_value(estimate->interval.lo, estimate->error);
    g_autofree char *hi = format_value(estimate->interval.hi, estimate->error);
    return g_strdup_printf(_("95%% interval: %s to %s"), lo, hi);
}

/* Two lines for each unknown, since the panel is narrow. */
static char *
list_estimates(const SxFitReport *report)
{
    GString *lines = g_string_new(NULL);

    for (guint j = 0; j < report->problem->n_unknowns; j++) {
        const SxFittedValue *estimate = &report->estimates[j];
        g_autofree char *interval = format_interval(estimate);

        sx_phrase_append_line(lines, name_of(report, j));
        g_string_append(lines, " = ");
        sx_phrase_append(lines, format_value(report->values[j], estimate->error));
        if (!isnan(estimate->error)) {
            g_string_append(lines, " ±\u00a0");
            sx_phrase_append(lines, sx_notation_number(estimate->error, 2));
        }
        g_string_append_printf(lines, "\n<span size='small' alpha='65%%'>\u2003%s</span>",
                               interval);
    }
    return g_string_free(lines, FALSE);
}

static void
show_correlations(SxFitResults *self, const SxFitReport *report)
{
    guint count = MIN(report->problem->n_unknowns, MOST_CORRELATED);

    for (guint a = 1; a < count; a++) {
        add_cell(self->correlations, 0, a - 1, name_of(report, a), 0);
        add_cell(self->correlations, a, count - 1, name_of(report, a - 1), 1);
        for (guint b = 0; b < a; b++) {
            double correlation = sx_fit_report_get_correlation(report, a, b);

            add_cell(self->correlations, b + 1, a - 1,
                     isnan(correlation) ? g_strdup("–")
                                        : sx_notation_fixed(llround(100 * correlation), -2),
                     1);
        }
    }
}

static char *
summarize(const SxFitReport *report)
{
    g_autofree char *cost = sx_notation_number(report->cost, SX_BRIEF_DIGITS);
    g_autofree char *aic = sx_notation_number(round(10 * report->aic) / 10, SX_FULL_DIGITS);
    const char *measure =
        report->problem->misfit == SX_MISFIT_POISSON ? _("Deviance") : _("Sum of squares");

    if (!report->is_minimum)
        return g_strdup_printf(_("%s %s. These values are not the best fit."), measure, cost);
    return g_strdup_printf(_("%s %s on %u observations; AIC\u00a0%s."), measure, cost,
                           report->problem->observations->len, aic);
}

static void
show(SxFitResults *self)
{
    const SxFitPart *fit = self->portrait ? self->portrait->fit : NULL;
    const SxFitReport *report = get_report(self);
    gboolean is_minimum = report && report->is_minimum;
    g_autofree char *summary =
        report ? summarize(report) : g_strdup(fit ? "" : _("Choose what to fit."));
    g_autofree char *estimates = is_minimum ? list_estimates(report) : NULL;
    g_autoptr(GString) remarks = g_string_new(NULL);

    clear_grid(self->correlations);
    if (is_minimum)
        show_correlations(self, report);
    for (guint i = 0; report && i < report->remarks->len; i++)
        sx_phrase_append_line(remarks, g_markup_escape_text(report->remarks->pdata[i], -1));
    if (fit && fit->failure)
        sx_phrase_append(remarks,
                         g_markup_printf_escaped(_("Cannot fit: %s"), fit->failure->message));
    sx_ui_show_markup(self->summary, summary);
    sx_ui_show_markup(self->remarks, remarks->str);
    sx_ui_show_markup(self->estimates, estimates);
    gtk_widget_set_visible(self->details, is_minimum);
    gtk_widget_set_visible(GTK_WIDGET(self->residuals), report != NULL);
    gtk_widget_queue_draw(GTK_WIDGET(self->residuals));
}

static void
on_portrait(SxFitResults *self)
{
    SxPortrait *portrait = sx_session_get_portrait(self->session);
    const SxFitPart *fit = portrait ? portrait->fit : NULL;
    gboolean changed = fit != (self->portrait ? self->portrait->fit : NULL);

    sx_ui_set_class(self, "stale", portrait && portrait->stale.has[SX_LAYER_CONFIDENCE]);
    if (!changed)
        return;
    g_clear_pointer(&self->portrait, sx_portrait_unref);
    self->portrait = fit ? sx_portrait_ref(portrait) : NULL;
    show(self);
}

static void
draw_residuals(GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data)
{
    SxFitResults *self = data;
    g_autoptr(SxCanvas) canvas = sx_canvas_new_cairo(cr);

    if (get_report(self))
        sx_residual_plot_draw(get_report(self), &self->portrait->plane, canvas,
                              (SxRect){0, 0, width, height}, sx_theme_get(sx_ui_is_dark()));
}

static void
on_copy(SxFitResults *self)
{
    g_autofree char *text = sx_fit_report_format_json(get_report(self));

    gdk_clipboard_set_text(gtk_widget_get_clipboard(GTK_WIDGET(self)), text);
    sx_session_show_message(self->session, _("The report was copied, as JSON."));
}

static void
sx_fit_results_finalize(GObject *object)
{
    g_clear_pointer(&SX_FIT_RESULTS(object)->portrait, sx_portrait_unref);
    G_OBJECT_CLASS(sx_fit_results_parent_class)->finalize(object);
}

static void
sx_fit_results_class_init(SxFitResultsClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->finalize = sx_fit_results_finalize;
    gtk_widget_class_set_template_from_resource(widget_class, SX_PANELS_RESOURCE("fit-results.ui"));
    gtk_widget_class_bind_template_child(widget_class, SxFitResults, estimates);
    gtk_widget_class_bind_template_child(widget_class, SxFitResults, summary);
    gtk_widget_class_bind_template_child(widget_class, SxFitResults, remarks);
    gtk_widget_class_bind_template_child(widget_class, SxFitResults, residuals);
    gtk_widget_class_bind_template_child(widget_class, SxFitResults, details);
    gtk_widget_class_bind_template_child(widget_class, SxFitResults, correlations);
    gtk_widget_class_bind_template_callback(widget_class, on_copy);
}

GtkWidget *
sx_fit_results_new(SxSession *session)
{
    SxFitResults *self = g_object_new(SX_TYPE_FIT_RESULTS, NULL);

    self->session = sx_session_keep_for(session, self);
    gtk_drawing_area_set_draw_func(self->residuals, draw_residuals, self, NULL);
    sx_ui_watch_dark(self->residuals, G_CALLBACK(gtk_widget_queue_draw));
    sx_signal_connect(session, "notify::portrait", on_portrait, self);
    show(self);
    on_portrait(self);
    return GTK_WIDGET(self);
}
