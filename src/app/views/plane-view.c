#include "app/views/plane-view.h"

#include "app/document/comparing.h"
#include "app/document/starts.h"
#include "app/signals.h"
#include "app/ui.h"
#include "app/views/axes-menu.h"
#include "app/views/particle-layer.h"
#include "app/views/plane-input.h"
#include "app/views/plot-tools.h"
#include "app/views/readout.h"
#include "app/widgets/time-bar.h"
#include "app/widgets/time-span.h"
#include "base/source.h"

#include <glib/gi18n.h>

#define AXIS_DEPTH 52

/* Most work ends before the spinner shows, so that it does not flicker. */
#define SPINNER_DELAY_MS 600

struct _SxPlaneView {
    AdwBin parent_instance;

    SxSession *session;
    SxPlotWidget *plot;
    SxPlaneInput *input;
    SxPlotTools *tools;
    SxPoint menu_place;
    guint spinner_delay;

    GtkOverlay *overlay;
    AdwStatusPage *no_model;
    GtkPopover *context_menu;
    GMenu *tools_section;
    GtkMenuButton *axes_button;
    GtkMenuButton *compare_button;
    GtkInscription *readout;
    GtkSpinner *spinner;
    AdwBin *time_span;
    GtkBox *time_bars;
};

G_DEFINE_FINAL_TYPE(SxPlaneView, sx_plane_view, ADW_TYPE_BIN)

static void
update_readout(SxPlaneView *self)
{
    const SxRaster *raster = sx_plot_widget_get_raster(self->plot);
    SxPoint place;

    /* The readout lines up with the axis title, above any legend. */
    if (raster) {
        double below = raster->height - raster->area.y - raster->area.height;
        gtk_widget_set_margin_bottom(GTK_WIDGET(self->readout),
                                     (int)MAX(0, below - AXIS_DEPTH * raster->zoom));
    }
    if (raster && raster->plot == SX_PLOT_SPACE) {
        gtk_inscription_set_markup(self->readout, _("Drag to turn, click to start an orbit"));
        return;
    }
    if (!raster || !sx_plane_input_get_pointer(self->input, &place)) {
        gtk_inscription_set_markup(self->readout, raster ? _("Click to start an orbit") : "");
        return;
    }

    SxPoint point = sx_plane_from_pixel(&raster->axes, sx_raster_pixel(raster, place));
    g_autofree char *markup =
        sx_readout_point(sx_system_get_model(raster->portrait->system), &raster->axes, point);
    gtk_inscription_set_markup(self->readout, markup);
}

static char *
describe_lack_of_model(SxSession *session)
{
    const GError *error = sx_session_get_error(session);
    const char *text = sx_session_get_text(session);
    guint line;
    guint column;

    if (!error || text[strspn(text, " \t\n")] == '\0')
        return g_strdup_printf("%s\n\n<tt>x' = y\ny' = (1 - x^2) y - x</tt>",
                               _("Two equations are enough to begin:"));
    sx_source_locate(text, sx_source_error_get_span(error).start, &line, &column);
    return g_markup_printf_escaped(_("Line %u: %s"), line, error->message);
}

static void
update_no_model(SxPlaneView *self)
{
    gboolean lacking = !sx_session_get_system(self->session);

    sx_ui_set_class(self->plot, "outdated", sx_session_get_error(self->session) != NULL);
    gtk_widget_set_visible(GTK_WIDGET(self->no_model), lacking);
    if (lacking) {
        g_autofree char *description = describe_lack_of_model(self->session);
        adw_status_page_set_description(self->no_model, description);
    }
}

static void
start_spinner(gpointer data)
{
    SxPlaneView *self = data;

    self->spinner_delay = 0;
    gtk_spinner_start(self->spinner);
}

/* Each change starts the delay anew, so a drag does not pay for the animation. */
static void
update_spinner(SxPlaneView *self)
{
    g_clear_handle_id(&self->spinner_delay, g_source_remove);
    gtk_spinner_stop(self->spinner);
    if (sx_session_is_busy(self->session))
        self->spinner_delay = g_timeout_add_once(SPINNER_DELAY_MS, start_spinner, self);
}

/* The pointer's place, or for the keyboard's user the middle of the plane. */
static SxPoint
find_place(SxPlaneView *self, const SxRaster *raster)
{
    SxPoint place;

    if (sx_plane_input_get_pointer(self->input, &place))
        return place;
    return (SxPoint){raster->area.x + raster->area.width / 2,
                     raster->area.y + raster->area.height / 2};
}

static void
add_orbit(GtkWidget *widget, const char *action, GVariant *parameter)
{
    SxPlaneView *self = SX_PLANE_VIEW(widget);
    const SxRaster *raster = sx_plot_widget_get_raster(self->plot);

    if (!raster)
        return;

    gboolean from_menu = g_str_equal(action, "view.add-orbit-at-menu");
    sx_plane_input_add_orbit(self->input, from_menu ? self->menu_place : find_place(self, raster));
}

static void
show_menu(SxPlaneView *self)
{
    const SxRaster *raster = sx_plot_widget_get_raster(self->plot);

    if (!raster)
        return;
    self->menu_place = find_place(self, raster);
    sx_plot_tools_point_at(self->tools, self->menu_place);
    gtk_popover_set_pointing_to(self->context_menu, &(GdkRectangle){(int)self->menu_place.x,
                                                                    (int)self->menu_place.y, 1, 1});
    gtk_popover_popup(self->context_menu);
}

static void
on_menu_key(GtkWidget *widget, const char *action, GVariant *parameter)
{
    show_menu(SX_PLANE_VIEW(widget));
}

void
sx_plane_view_focus(GtkWidget *view)
{
    gtk_widget_grab_focus(GTK_WIDGET(SX_PLANE_VIEW(view)->plot));
}

static void
sx_plane_view_dispose(GObject *object)
{
    SxPlaneView *self = SX_PLANE_VIEW(object);

    g_clear_handle_id(&self->spinner_delay, g_source_remove);
    g_clear_object(&self->input);
    /* GTK 4.8 does not free these with the inscription. */
    if (self->session)
        gtk_inscription_set_attributes(self->readout, NULL);
    g_clear_object(&self->session);
    G_OBJECT_CLASS(sx_plane_view_parent_class)->dispose(object);
}

static void
sx_plane_view_class_init(SxPlaneViewClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->dispose = sx_plane_view_dispose;
    gtk_widget_class_install_action(widget_class, "view.add-orbit", NULL, add_orbit);
    gtk_widget_class_install_action(widget_class, "view.add-orbit-at-menu", NULL, add_orbit);
    gtk_widget_class_install_action(widget_class, "view.menu", NULL, on_menu_key);
    gtk_widget_class_set_template_from_resource(widget_class,
                                                "/org/separatrix/Separatrix/plane-view.ui");
    gtk_widget_class_bind_template_child(widget_class, SxPlaneView, overlay);
    gtk_widget_class_bind_template_child(widget_class, SxPlaneView, no_model);
    gtk_widget_class_bind_template_child(widget_class, SxPlaneView, context_menu);
    gtk_widget_class_bind_template_child(widget_class, SxPlaneView, tools_section);
    gtk_widget_class_bind_template_child(widget_class, SxPlaneView, axes_button);
    gtk_widget_class_bind_template_child(widget_class, SxPlaneView, time_bars);
    gtk_widget_class_bind_template_child(widget_class, SxPlaneView, compare_button);
    gtk_widget_class_bind_template_child(widget_class, SxPlaneView, readout);
    gtk_widget_class_bind_template_child(widget_class, SxPlaneView, spinner);
    gtk_widget_class_bind_template_child(widget_class, SxPlaneView, time_span);
}

static void
sx_plane_view_init(SxPlaneView *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}

GtkWidget *
sx_plane_view_new(SxSession *session)
{
    SxPlaneView *self = g_object_new(SX_TYPE_PLANE_VIEW, NULL);
    g_autoptr(GMenuModel) tools = sx_plot_tools_new_menu();

    self->session = g_object_ref(session);
    self->plot = sx_plot_widget_new(session, SX_PLOT_PHASE, _("Phase plane"));
    gtk_overlay_set_child(self->overlay, GTK_WIDGET(self->plot));
    gtk_overlay_add_overlay(self->overlay, sx_particle_layer_new(self->plot));
    sx_choice_menu_attach(self->axes_button, session, sx_axes_menu_fill);
    sx_choice_menu_attach(self->compare_button, session, sx_comparing_fill_menu);
    for (SxTimeBarKind kind = 0; kind < SX_N_TIME_BARS; kind++)
        gtk_box_append(self->time_bars, sx_time_bar_new(session, self->plot, kind));
    self->tools = sx_plot_tools_attach(GTK_WIDGET(self), self->plot, session, SX_PLOT_PHASE);
    g_menu_append_section(self->tools_section, NULL, tools);
    self->input = sx_plane_input_new(session, self->plot);
    adw_bin_set_child(self->time_span, sx_time_span_new(session));

    sx_signal_connect(self->input, "moved", update_readout, self);
    sx_signal_connect(self->input, "menu", show_menu, self);
    sx_signal_connect(self->plot, "drawn", update_readout, self);
    sx_signal_connect(session, "notify::system", update_no_model, self);
    sx_signal_connect(session, "notify::error", update_no_model, self);
    sx_signal_connect(session, "notify::system", update_spinner, self);
    sx_signal_connect(session, "notify::busy", update_spinner, self);
    update_no_model(self);
    update_spinner(self);
    return GTK_WIDGET(self);
}
