#include "app/views/graph-pane.h"

#include "app/document/viewport.h"
#include "figure/math/notation.h"
#include "figure/plots/graph-plot.h"
#include "lang/edit/edit-appearance.h"

#include <glib/gi18n.h>

#define READOUT_DIGITS 4

struct _SxGraphPane {
    SxPane parent_instance;
};

G_DEFINE_FINAL_TYPE(SxGraphPane, sx_graph_pane, SX_TYPE_PANE)

static char *
edit_axis(SxSession *session, SxViewAxis axis)
{
    const SxDocument *document = sx_session_get_document(session);
    g_autofree char *formulas = sx_edit_get_graph_formulas(document);

    return sx_edit_set_graph(document, document->graph.argument, &axis, formulas);
}

static void
choose_log(SxSession *session, guint axis, guint log)
{
    sx_session_apply(session, edit_axis(session, (SxViewAxis){.log = log != 0}));
}

static void
fill_menu(SxChoiceMenu *menu, const SxDocument *document)
{
    sx_choice_menu_begin_section(menu, NULL);
    sx_choice_menu_add_action(menu, _("_Formulas…"), "win.graph");
    sx_choice_menu_add_log(menu, 0, document->graph.axis.log, choose_log);
}

static void
sx_graph_pane_hover(SxPane *pane, const SxRaster *raster, SxPoint point)
{
    SxSystem *system = raster->portrait->system;
    g_autofree char *argument =
        sx_notation_number(raster->axes.x.log ? pow(10, point.x) : point.x, READOUT_DIGITS);
    g_autoptr(GString) readout = g_string_new(argument);

    for (guint i = 0; i < sx_document_of(system)->graph.n_formulas; i++) {
        double value = sx_graph_plot_value(system, i, point.x);
        g_autofree char *text =
            isfinite(value) ? sx_notation_number(value, READOUT_DIGITS) : g_strdup("—");

        g_string_append_printf(readout, "%s%s", i == 0 ? " ↦ " : ",  ", text);
    }
    sx_pane_set_readout(pane, readout->str);
}

static void
sx_graph_pane_leave(SxPane *pane)
{
    sx_pane_set_readout(pane, NULL);
}

static gboolean
sx_graph_pane_step(SxPane *pane, const SxRaster *raster, SxPoint pixels)
{
    return FALSE;
}

static void
sx_graph_pane_show(SxPane *pane, const SxRaster *raster, const SxPlane *axes)
{
    SxViewAxis axis = {.log = axes->x.log};

    sx_viewport_take_range(&axis, &axes->x, axes->width);
    sx_session_nudge(sx_pane_get_session(pane), edit_axis(sx_pane_get_session(pane), axis));
}

static void
sx_graph_pane_show_all(SxPane *pane)
{
    SxSession *session = sx_pane_get_session(pane);

    choose_log(session, 0, sx_session_get_document(session)->graph.axis.log);
}

static void
sx_graph_pane_class_init(SxGraphPaneClass *klass)
{
    SxPaneClass *pane_class = SX_PANE_CLASS(klass);

    pane_class->hover = sx_graph_pane_hover;
    pane_class->leave = sx_graph_pane_leave;
    pane_class->step = sx_graph_pane_step;
    pane_class->show = sx_graph_pane_show;
    pane_class->show_all = sx_graph_pane_show_all;
}

static void
sx_graph_pane_init(SxGraphPane *self)
{
}

GtkWidget *
sx_graph_pane_new(SxSession *session)
{
    SxPane *self = g_object_new(SX_TYPE_GRAPH_PANE, NULL);

    sx_pane_set_up(self, session, SX_PLOT_GRAPH, _("Graphs"), fill_menu);
    return GTK_WIDGET(self);
}
