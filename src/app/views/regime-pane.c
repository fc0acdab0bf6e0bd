#include "app/views/regime-pane.h"

#include "app/help/glossary.h"
#include "app/jobs/regime-jobs.h"
#include "app/signals.h"
#include "app/ui.h"
#include "app/views/parameter-axis.h"
#include "app/views/portrait-preview.h"
#include "app/views/readout.h"
#include "app/widgets/widen-button.h"
#include "figure/layers/loci.h"
#include "figure/plots/diagram-view.h"
#include "lang/edit/edit.h"

#include <glib/gi18n.h>

#define PICK_RADIUS 5.0 /* pixels */

struct _SxRegimePane {
    SxPane parent_instance;

    SxRegimeJobs *regime_jobs;
    SxWidenButton *widen;
    SxPortraitPreview *preview;
};

G_DEFINE_FINAL_TYPE(SxRegimePane, sx_regime_pane, SX_TYPE_PANE)

static void
replace_axis(SxSession *session, guint index, SxParameterAxis axis)
{
    const SxDocument *document = sx_session_get_document(session);
    SxParameterAxis axes[2] = {document->regimes->axes[0], document->regimes->axes[1]};

    /* Choosing the other axis's parameter swaps the two. */
    if (axis.parameter == axes[1 - index].parameter) {
        axis = axes[1 - index];
        axes[1 - index] = axes[index];
    }
    axes[index] = axis;
    sx_session_apply(session, sx_edit_set_regimes(document, axes));
}

static void
choose_parameter(SxSession *session, guint index, guint parameter)
{
    replace_axis(session, index, (SxParameterAxis){parameter});
}

static void
choose_log(SxSession *session, guint index, guint log)
{
    const SxDocument *document = sx_session_get_document(session);

    replace_axis(
        session, index,
        sx_parameter_axis_with_log(&document->model, document->regimes->axes[index], log != 0));
}

static void
fill_menu(SxChoiceMenu *menu, const SxDocument *document)
{
    const SxParameterAxis *axes = document->regimes->axes;

    for (guint i = 0; i < 2; i++) {
        sx_choice_menu_begin_section(menu, i == 0 ? _("Horizontal Axis") : _("Vertical Axis"));
        sx_choice_menu_add_parameters(menu, i, axes[i].parameter, choose_parameter);
        sx_choice_menu_add_log(menu, i, sx_sweep_of_axis(&document->model, &axes[i]).log,
                               choose_log);
    }
}

/* Whether the raster is of the parameters that the document names, so that it can be acted on. */
static gboolean
is_current(SxPane *pane, const SxRaster *raster)
{
    const SxDocument *document = sx_session_get_document(sx_pane_get_session(pane));

    return document && document->model.n_parameters >= 2 &&
           raster->axes.x.coordinate == document->regimes->axes[0].parameter &&
           raster->axes.y.coordinate == document->regimes->axes[1].parameter;
}

static SxPoint
get_values(const SxRaster *raster, SxPoint point)
{
    return (SxPoint){sx_parameter_axis_value(&raster->axes.x, raster->axes.width, point.x),
                     sx_parameter_axis_value(&raster->axes.y, raster->axes.height, point.y)};
}

static SxPoint
get_cursor(SxPane *pane, const SxRaster *raster)
{
    const SxDocument *document = sx_session_get_document(sx_pane_get_session(pane));

    return (SxPoint){sx_parameter_axis_locate(&raster->axes.x, &document->model),
                     sx_parameter_axis_locate(&raster->axes.y, &document->model)};
}

static char *
describe_regime(const SxRaster *raster, SxPoint point)
{
    const SxRegimeMap *map = raster->results.regimes;
    const SxRegions *regions = raster->results.regions;
    SxPoint values = get_values(raster, point);
    const SxRegimeArea *area = sx_regime_map_look_up(map, values.x, values.y);
    const SxParameterRegion *region =
        regions ? sx_regions_look_up(regions, map, values.x, values.y) : NULL;

    if (!region)
        return g_strdup(area ? area->description : "");

    g_autofree char *name = sx_regions_name(regions, region);
    g_autofree char *description = sx_regions_describe(regions, map, region);
    /* Translators: the letter of a region, then what is found in it. */
    return g_strdup_printf(_("%s: %s"), name, description);
}

/* NULL unless a curve or a special point is there. */
static char *
explain_mark(const SxRaster *raster, SxPoint point)
{
    const SxBifurcationSet *set = raster->results.loci;

    if (!set || set->sweeps[0].parameter != raster->axes.x.coordinate ||
        set->sweeps[1].parameter != raster->axes.y.coordinate)
        return NULL;

    SxLociPick pick = sx_loci_pick(set, &raster->axes, point, PICK_RADIUS);
    if (!pick.name)
        return NULL;
    return g_strconcat(pick.name, "\n",
                       pick.codim2
                           ? sx_glossary_codim2(pick.codim2->type)
                           : sx_glossary_bifurcation(pick.locus->type, pick.sample->criticality,
                                                     pick.sample->loop),
                       NULL);
}

/* One edit sets both parameters, so that nothing is computed with only one of them changed. */
static char *
edit_values(const SxDocument *document, const SxRaster *raster, SxPoint point)
{
    SxPoint values = get_values(raster, point);
    g_autofree char *text = sx_edit_set_parameter(document, raster->axes.x.coordinate, values.x);
    g_autoptr(SxDocument) halfway = sx_document_parse(text, NULL);

    return halfway ? sx_edit_set_parameter(halfway, raster->axes.y.coordinate, values.y)
                   : g_steal_pointer(&text);
}

/* Shows what a click would give. In a drag the plane itself does that. */
static void
preview(SxPane *pane, const SxRaster *raster, SxPoint point, const char *caption)
{
    const SxDocument *document = sx_session_get_document(sx_pane_get_session(pane));
    g_autofree char *text = is_current(pane, raster) ? edit_values(document, raster, point) : NULL;
    g_autoptr(SxDocument) there =
        text && !g_str_equal(text, document->text) ? sx_document_parse(text, NULL) : NULL;

    sx_portrait_preview_show(SX_REGIME_PANE(pane)->preview, there, caption);
}

static void
sx_regime_pane_hover(SxPane *pane, const SxRaster *raster, SxPoint point)
{
    g_autofree char *regime = describe_regime(raster, point);
    g_autofree char *markup = sx_readout_parameters(
        sx_system_get_model(raster->results.regimes->system), &raster->axes, point, regime);
    g_autofree char *mark = explain_mark(raster, point);

    sx_pane_set_readout(pane, markup);
    sx_ui_set_tooltip(sx_pane_get_plot(pane), mark);
    preview(pane, raster, point, regime);
    gtk_widget_set_cursor_from_name(GTK_WIDGET(sx_pane_get_plot(pane)), "crosshair");
}

static void
sx_regime_pane_leave(SxPane *pane)
{
    const SxRaster *raster = sx_plot_widget_get_raster(sx_pane_get_plot(pane));
    g_autofree char *regime = raster && is_current(pane, raster)
                                  ? describe_regime(raster, get_cursor(pane, raster))
                                  : NULL;
    g_autofree char *markup = regime ? g_markup_escape_text(regime, -1) : NULL;

    sx_pane_set_readout(pane, markup);
    sx_portrait_preview_show(SX_REGIME_PANE(pane)->preview, NULL, NULL);
    gtk_widget_set_cursor(GTK_WIDGET(sx_pane_get_plot(pane)), NULL);
}

/* A slider's default range follows its value, which would move the map under the pointer. If so,
 * the map's own ranges are written too. Takes @text. */
static char *
keep_ranges(char *text, const SxRegimeMap *map)
{
    g_autoptr(SxDocument) document = sx_document_parse(text, NULL);

    for (guint i = 0; document && i < 2; i++) {
        const SxParameterAxis *axis = &document->regimes->axes[i];

        if (!axis->has_range &&
            !sx_range_equal(sx_sweep_of_axis(&document->model, axis).range, map->axes[i].range)) {
            g_free(text);
            return sx_edit_set_regimes(document, map->axes);
        }
    }
    return text;
}

static void
sx_regime_pane_drag(SxPane *pane, const SxRaster *raster, SxPoint point)
{
    SxSession *session = sx_pane_get_session(pane);

    if (is_current(pane, raster))
        sx_session_nudge(session,
                         keep_ranges(edit_values(sx_session_get_document(session), raster, point),
                                     raster->results.regimes));
}

static gboolean
sx_regime_pane_step(SxPane *pane, const SxRaster *raster, SxPoint pixels)
{
    SxPoint place = sx_raster_place(raster, get_cursor(pane, raster));

    if (sx_point_is_finite(place))
        sx_regime_pane_drag(
            pane, raster,
            sx_raster_point(raster, (SxPoint){place.x + pixels.x, place.y + pixels.y}));
    return TRUE;
}

static void
sx_regime_pane_show(SxPane *pane, const SxRaster *raster, const SxPlane *shown)
{
    SxSession *session = sx_pane_get_session(pane);
    SxParameterAxis axes[2] = {sx_parameter_axis_choice(&shown->x, shown->width),
                               sx_parameter_axis_choice(&shown->y, shown->height)};

    if (is_current(pane, raster))
        sx_session_nudge(session, sx_edit_set_regimes(sx_session_get_document(session), axes));
}

static void
sx_regime_pane_show_all(SxPane *pane)
{
    SxSession *session = sx_pane_get_session(pane);
    const SxDocument *document = sx_session_get_document(session);
    SxParameterAxis axes[2] = {{document->regimes->axes[0].parameter},
                               {document->regimes->axes[1].parameter}};

    sx_session_apply(session, sx_edit_set_regimes(document, axes));
}

static double
sx_regime_pane_get_progress(SxPane *pane)
{
    return sx_regime_jobs_get_progress(SX_REGIME_PANE(pane)->regime_jobs);
}

static void
on_map_changed(gpointer data)
{
    SxParameterResults results = sx_regime_jobs_get_results(SX_REGIME_PANE(data)->regime_jobs);

    sx_plot_widget_set_results(sx_pane_get_plot(data), results);
    sx_widen_button_offer(SX_REGIME_PANE(data)->widen, results.loci ? results.loci->system : NULL,
                          results.loci ? results.loci->cut_off : NULL);
    sx_pane_watch_progress(data);
    sx_pane_refresh(data);
}

static void
follow_session(SxRegimePane *self)
{
    SxSession *session = sx_pane_get_session(SX_PANE(self));

    if (session)
        sx_regime_jobs_follow(self->regime_jobs, gtk_widget_get_mapped(GTK_WIDGET(self))
                                                     ? sx_session_get_system(session)
                                                     : NULL);
}

static void
sx_regime_pane_finalize(GObject *object)
{
    sx_regime_jobs_free(SX_REGIME_PANE(object)->regime_jobs);
    sx_portrait_preview_free(SX_REGIME_PANE(object)->preview);
    G_OBJECT_CLASS(sx_regime_pane_parent_class)->finalize(object);
}

static void
sx_regime_pane_class_init(SxRegimePaneClass *klass)
{
    SxPaneClass *pane_class = SX_PANE_CLASS(klass);

    G_OBJECT_CLASS(klass)->finalize = sx_regime_pane_finalize;
    pane_class->hover = sx_regime_pane_hover;
    pane_class->leave = sx_regime_pane_leave;
    pane_class->press = sx_regime_pane_drag;
    pane_class->drag = sx_regime_pane_drag;
    pane_class->step = sx_regime_pane_step;
    pane_class->show = sx_regime_pane_show;
    pane_class->show_all = sx_regime_pane_show_all;
    pane_class->get_progress = sx_regime_pane_get_progress;
}

static void
sx_regime_pane_init(SxRegimePane *self)
{
    self->regime_jobs = sx_regime_jobs_new(on_map_changed, self);
    self->preview = sx_portrait_preview_new(GTK_WIDGET(self));
    g_signal_connect_after(self, "map", G_CALLBACK(follow_session), NULL);
    g_signal_connect_after(self, "unmap", G_CALLBACK(follow_session), NULL);
}

GtkWidget *
sx_regime_pane_new(SxSession *session)
{
    SxPane *self = g_object_new(SX_TYPE_REGIME_PANE, NULL);

    sx_pane_set_up(self, session, SX_PLOT_REGIMES, _("Regimes"), fill_menu);
    SX_REGIME_PANE(self)->widen = sx_widen_button_new(session);
    sx_pane_add_tool(self, GTK_WIDGET(SX_REGIME_PANE(self)->widen));
    sx_signal_connect(session, "notify::system", follow_session, self);
    return GTK_WIDGET(self);
}
