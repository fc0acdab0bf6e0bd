#include "app/views/time-pane.h"

#include "app/document/viewport.h"
#include "app/signals.h"
#include "app/views/picking.h"
#include "app/views/readout.h"
#include "app/widgets/time-span.h"
#include "figure/plots/lattice-plots.h"
#include "lang/edit/edit-appearance.h"
#include "lang/edit/edit.h"

#include <glib/gi18n.h>
#include <math.h>

struct _SxTimePane {
    SxPane parent_instance;

    SxPlot plot;
    gboolean hovered; /* whether the pointer in this pane has set the cursor time */
};

G_DEFINE_FINAL_TYPE(SxTimePane, sx_time_pane, SX_TYPE_PANE)

/* With no choice in the document, the plot shows the variables. */
static gboolean
is_shown(const SxDocument *document, guint coordinate)
{
    gboolean shown =
        document->series->n_coordinates == 0 && coordinate < document->model.n_variables;

    for (guint i = 0; i < document->series->n_coordinates; i++)
        shown |= document->series->coordinates[i] == coordinate;
    return shown;
}

static void
toggle_coordinate(SxSession *session, guint toggled)
{
    const SxDocument *document = sx_session_get_document(session);
    guint count = document->model.n_variables + document->model.n_quantities;
    g_autofree guint *coordinates = g_new(guint, count);
    SxSeriesPanel series = {coordinates, 0, document->series->log};
    gboolean is_picture = sx_space_time_plot_applies(document);

    for (guint i = 0; i < count; i++) {
        if ((!is_picture && is_shown(document, i)) != (i == toggled))
            coordinates[series.n_coordinates++] = i;
    }
    sx_session_apply(session, sx_edit_set_series(document, &series));
}

static void
choose_log(SxSession *session, guint axis, guint log)
{
    const SxDocument *document = sx_session_get_document(session);
    SxSeriesPanel series = *document->series;

    series.log = log != 0;
    sx_session_apply(session, sx_edit_set_series(document, &series));
}

static void
choose_field(SxSession *session, guint field)
{
    const SxDocument *document = sx_session_get_document(session);
    g_autoptr(SxLattice) lattice = sx_lattice_find(&document->model);
    SxSeriesPanel series = {lattice->members + (gsize)field * lattice->n_sites, lattice->n_sites,
                            document->series->log};

    sx_session_apply(session, sx_edit_set_series(document, &series));
}

static void
add_fields(SxChoiceMenu *menu, const SxDocument *document)
{
    g_autoptr(SxLattice) lattice = sx_lattice_find(&document->model);
    int shown = sx_lattice_choose_field(lattice, document);

    if (!lattice || lattice->n_sites <= SX_MAX_SERIES)
        return;
    sx_choice_menu_begin_section(menu, _("At All Sites"));
    for (guint f = 0; f < lattice->n_fields; f++)
        sx_choice_menu_add(menu, SX_CHOICE_OPTION,
                           (SxChoice){NULL, lattice->names[f], (int)f == shown, choose_field, f});
}

static void
choose_stacked(SxSession *session, guint stacked)
{
    const SxDocument *document = sx_session_get_document(session);

    sx_session_apply(session, sx_edit_set_scales(document, document->equal_scales, stacked != 0));
}

static void
fill_menu(SxChoiceMenu *menu, const SxDocument *document)
{
    gboolean is_picture = sx_space_time_plot_applies(document);

    add_fields(menu, document);
    sx_choice_menu_begin_section(menu, NULL);
    for (guint i = 0; i < document->model.n_variables + document->model.n_quantities; i++)
        sx_choice_menu_add(menu, SX_CHOICE_SWITCH,
                           (SxChoice){NULL, sx_model_coordinate_name(&document->model, i),
                                      !is_picture && is_shown(document, i), toggle_coordinate, i});
    sx_choice_menu_begin_section(menu, NULL);
    sx_choice_menu_add_log(menu, 1, document->series->log, choose_log);
    sx_choice_menu_add(menu, SX_CHOICE_SWITCH,
                       (SxChoice){_("One Row Each"), NULL, document->stacked_scales, choose_stacked,
                                  !document->stacked_scales});
    sx_choice_menu_add_action(menu, _("Time Window and _Ranges…"), "win.series-limits");
}

static void
update_readout(SxPane *pane)
{
    SxSession *session = sx_pane_get_session(pane);
    const SxPortrait *portrait = sx_session_get_portrait(session);
    double time = sx_selection_get_cursor_time(sx_session_get_selection(session));
    SxItem item = sx_selection_get_selected(sx_session_get_selection(session));

    if (portrait && !sx_picking_get_orbit(portrait, item))
        item = sx_selection_get_hovered(sx_session_get_selection(session));
    /* With several orbits and no selection, the plot highlights the first. */
    if (portrait && !sx_picking_get_orbit(portrait, item))
        item = (SxItem){SX_ITEM_ORBIT, 0};
    if (SX_TIME_PANE(pane)->plot == SX_PLOT_SURVIVAL)
        item = (SxItem){SX_ITEM_NONE};

    g_autofree char *markup =
        portrait && !isnan(time) ? sx_readout_moment(portrait, item, time) : NULL;
    sx_pane_set_readout(pane, markup);
}

static void
sx_time_pane_hover(SxPane *pane, const SxRaster *raster, SxPoint point)
{
    SX_TIME_PANE(pane)->hovered = TRUE;
    sx_selection_set_cursor_time(sx_session_get_selection(sx_pane_get_session(pane)), point.x);
    update_readout(pane);
}

static void
sx_time_pane_leave(SxPane *pane)
{
    if (SX_TIME_PANE(pane)->hovered)
        sx_selection_set_cursor_time(sx_session_get_selection(sx_pane_get_session(pane)), NAN);
    SX_TIME_PANE(pane)->hovered = FALSE;
    update_readout(pane);
}

static gboolean
sx_time_pane_step(SxPane *pane, const SxRaster *raster, SxPoint pixels)
{
    SxSession *session = sx_pane_get_session(pane);
    double time = sx_selection_get_cursor_time(sx_session_get_selection(session));
    SxPoint place = sx_raster_place(raster, (SxPoint){isnan(time) ? 0 : time, 0});

    place.x += pixels.x;
    if (pixels.x != 0)
        sx_selection_set_cursor_time(sx_session_get_selection(session),
                                     sx_raster_point(raster, place).x);
    return pixels.x != 0;
}

static void
sx_time_pane_show(SxPane *pane, const SxRaster *raster, const SxPlane *axes)
{
    SxSession *session = sx_pane_get_session(pane);
    const SxDocument *document = sx_session_get_document(session);
    SxViewAxis window;

    /* While there is a time window, the wheel changes that, and not how long the orbits run. */
    if (raster->plot == SX_PLOT_TIME && sx_document_find_limit(document, SX_DATA_TIME)) {
        sx_viewport_take_range(&window, &axes->x, axes->width);
        sx_session_nudge(session,
                         sx_edit_set_limits(document, &(SxLimit){SX_DATA_TIME, window.range}, 1));
        return;
    }
    sx_time_span_scale(session,
                       (document->portrait->transient + axes->x.range.hi - axes->x.range.lo) /
                           document->study.time);
}

static void
sx_time_pane_class_init(SxTimePaneClass *klass)
{
    SxPaneClass *pane_class = SX_PANE_CLASS(klass);

    pane_class->hover = sx_time_pane_hover;
    pane_class->leave = sx_time_pane_leave;
    pane_class->step = sx_time_pane_step;
    pane_class->show = sx_time_pane_show;
}

static void
sx_time_pane_init(SxTimePane *self)
{
}

static GtkWidget *
create(SxSession *session, SxPlot plot, const char *title, SxChoiceFill fill)
{
    SxPane *self = g_object_new(SX_TYPE_TIME_PANE, NULL);

    SX_TIME_PANE(self)->plot = plot;
    sx_pane_set_up(self, session, plot, title, fill);
    sx_signal_connect(sx_session_get_selection(session), "notify::cursor-time", update_readout,
                      self);
    return GTK_WIDGET(self);
}

GtkWidget *
sx_time_pane_new(SxSession *session)
{
    return create(session, SX_PLOT_TIME, _("Time Series"), fill_menu);
}

GtkWidget *
sx_time_pane_new_for_survival(SxSession *session)
{
    return create(session, SX_PLOT_SURVIVAL, _("Survival"), NULL);
}
