#include "app/widgets/time-bar.h"

#include "app/signals.h"
#include "app/widgets/number-entry.h"
#include "app/widgets/play-button.h"
#include "app/widgets/slider.h"
#include "base/number.h"
#include "lang/edit/edit.h"

#include <glib/gi18n.h>
#include <math.h>

/* The box shrinks fast at first, so its slider is logarithmic, from this share of the time. */
#define SHORTEST 1e-3

#define PLAY_STEPS 160
#define PLAY_INTERVAL_MS 40

struct _SxTimeBar {
    AdwBin parent_instance;

    SxSession *session;
    SxPlotWidget *plot;
    SxTimeBarKind kind;
    gboolean had_paths;
    guint player;
    double played; /* from 0 to 1 */

    GtkLabel *label;
    GtkToggleButton *play;
    SxSlider *slider;
    SxNumberEntry *entry;
};

G_DEFINE_FINAL_TYPE(SxTimeBar, sx_time_bar, ADW_TYPE_BIN)

static SxSliderScale
get_scale(SxTimeBar *self)
{
    const SxDocument *document = sx_session_get_document(self->session);

    if (self->kind == SX_TIME_BAR_HORIZON)
        return (SxSliderScale){{SHORTEST * document->study.time, document->study.time}, TRUE};
    if (self->kind == SX_TIME_BAR_CLOUD)
        return (SxSliderScale){{document->portrait->transient, document->study.time}, FALSE};

    gboolean repeats = document->model.period > 0;
    return (SxSliderScale){{0, repeats ? document->model.period : document->study.time}, FALSE};
}

static double
get_time(SxTimeBar *self)
{
    const SxDocument *document = sx_session_get_document(self->session);

    if (self->kind == SX_TIME_BAR_HORIZON)
        return document->portrait->horizon;
    if (self->kind == SX_TIME_BAR_MOMENT)
        return document->portrait->moment;
    if (!isnan(sx_plot_widget_get_cloud_time(self->plot)))
        return sx_plot_widget_get_cloud_time(self->plot);
    return document->portrait->moment > 0
               ? fmax(document->portrait->moment, document->portrait->transient)
               : document->study.time;
}

static gboolean
set_time(SxTimeBar *self, double time)
{
    const SxDocument *document = sx_session_get_document(self->session);

    /* A moment of 0 means "not set", which would show the cloud at the end. */
    if (self->kind == SX_TIME_BAR_CLOUD && time == 0)
        time = sx_number_round(SHORTEST * document->study.time, SHORTEST * document->study.time);
    return sx_session_nudge(self->session, self->kind == SX_TIME_BAR_HORIZON
                                               ? sx_edit_set_horizon(document, time)
                                               : sx_edit_set_moment(document, time));
}

static gboolean
matters(SxTimeBar *self)
{
    SxSystem *system = sx_session_get_system(self->session);

    if (!system)
        return FALSE;

    const SxDocument *document = sx_document_of(system);
    if (self->kind == SX_TIME_BAR_HORIZON)
        return sx_document_get_layers(document).has[SX_LAYER_ATTRACTING];
    if (self->kind == SX_TIME_BAR_CLOUD)
        return document->portrait->layers.has[SX_LAYER_CLOUD] &&
               sx_model_is_noisy(&document->model) && document->study.n_starts > 0;
    return !sx_system_is_autonomous(system) && document->portrait->n_view_axes == 2;
}

/* The entry shows a time as the axes do, and a horizon as a length. */
static double
get_origin(SxTimeBar *self)
{
    return self->kind == SX_TIME_BAR_HORIZON
               ? 0
               : sx_session_get_document(self->session)->model.start_time;
}

static void
on_entered(SxTimeBar *self, double entered)
{
    double time = entered - get_origin(self);

    if (time > 0 || (time == 0 && self->kind == SX_TIME_BAR_MOMENT))
        set_time(self, time);
    else
        sx_number_entry_refuse(self->entry, get_origin(self) == 0
                                                ? _("The time must be above 0")
                                                : _("The time must be after the start"));
}

static void
on_grabbed(SxTimeBar *self)
{
    gtk_toggle_button_set_active(self->play, FALSE);
    sx_session_begin_gesture(self->session);
}

static void
on_released(SxTimeBar *self)
{
    sx_session_end_gesture(self->session);
}

static void
show_time(SxTimeBar *self)
{
    sx_slider_set(self->slider, get_scale(self), get_time(self));
    sx_number_entry_set_value(self->entry, get_origin(self) + get_time(self));
}

static double
advance(SxTimeBar *self)
{
    self->played = self->played >= 1 ? 0 : fmin(self->played + 1.0 / PLAY_STEPS, 1);
    return sx_slider_scale_value(get_scale(self), self->played, 0.25 / PLAY_STEPS);
}

static gboolean
move_cloud(gpointer data)
{
    SxTimeBar *self = data;

    sx_plot_widget_set_cloud_time(self->plot, advance(self));
    show_time(self);
    if (self->played == 1)
        gtk_toggle_button_set_active(self->play, FALSE);
    return G_SOURCE_CONTINUE;
}

static void
settle_cloud(SxTimeBar *self)
{
    double time = sx_plot_widget_get_cloud_time(self->plot);

    sx_plot_widget_set_cloud_time(self->plot, NAN);
    if (!matters(self))
        return;
    if (self->played < 1 && !isnan(time) && !sx_session_get_error(self->session))
        set_time(self, time);
    show_time(self);
}

/* Each step waits until the last has been drawn, so that none is skipped. */
static gboolean
play_step(gpointer data)
{
    SxTimeBar *self = data;
    const SxPortrait *portrait = sx_session_get_portrait(self->session);
    gboolean horizon = self->kind == SX_TIME_BAR_HORIZON;

    if (!portrait || portrait->system != sx_session_get_system(self->session) ||
        (horizon && portrait->stale.has[SX_LAYER_ATTRACTING]))
        return G_SOURCE_CONTINUE;

    if (!set_time(self, advance(self)) || (horizon && self->played == 1))
        gtk_toggle_button_set_active(self->play, FALSE);
    return G_SOURCE_CONTINUE;
}

static void
on_play_toggled(SxTimeBar *self)
{
    gboolean cloud = self->kind == SX_TIME_BAR_CLOUD;

    if (!gtk_toggle_button_get_active(self->play)) {
        g_clear_handle_id(&self->player, g_source_remove);
        if (cloud)
            settle_cloud(self);
        else
            sx_session_end_gesture(self->session);
        return;
    }
    self->played = fmax(0, sx_slider_scale_position(get_scale(self), get_time(self)));
    if (!cloud)
        sx_session_begin_gesture(self->session);
    self->player = sx_play_timer_add(PLAY_INTERVAL_MS, cloud ? move_cloud : play_step, self);
}

static void
follow_paths(SxTimeBar *self)
{
    const SxPortrait *portrait = sx_session_get_portrait(self->session);
    gboolean has_paths = matters(self) && portrait && portrait->spread;

    if (has_paths && !self->had_paths &&
        sx_session_get_document(self->session)->portrait->moment == 0)
        gtk_toggle_button_set_active(self->play, TRUE);
    self->had_paths = has_paths;
}

static void
follow_session(SxTimeBar *self)
{
    gtk_widget_set_visible(GTK_WIDGET(self), matters(self));
    /* A session that has just been given another model has no portrait. */
    if (!matters(self) || !sx_session_get_portrait(self->session)) {
        self->played = 1;
        gtk_toggle_button_set_active(self->play, FALSE);
    }
    if (matters(self))
        show_time(self);
}

static void
sx_time_bar_dispose(GObject *object)
{
    g_clear_handle_id(&SX_TIME_BAR(object)->player, g_source_remove);
    G_OBJECT_CLASS(sx_time_bar_parent_class)->dispose(object);
}

static void
sx_time_bar_finalize(GObject *object)
{
    SxTimeBar *self = SX_TIME_BAR(object);

    g_object_unref(self->plot);
    G_OBJECT_CLASS(sx_time_bar_parent_class)->finalize(object);
}

static void
sx_time_bar_class_init(SxTimeBarClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->dispose = sx_time_bar_dispose;
    G_OBJECT_CLASS(klass)->finalize = sx_time_bar_finalize;
    g_type_ensure(SX_TYPE_NUMBER_ENTRY);
    g_type_ensure(SX_TYPE_SLIDER);
    gtk_widget_class_set_template_from_resource(widget_class,
                                                "/org/separatrix/Separatrix/time-bar.ui");
    gtk_widget_class_bind_template_child(widget_class, SxTimeBar, label);
    gtk_widget_class_bind_template_child(widget_class, SxTimeBar, slider);
    gtk_widget_class_bind_template_child(widget_class, SxTimeBar, entry);
    gtk_widget_class_bind_template_callback(widget_class, set_time);
    gtk_widget_class_bind_template_callback(widget_class, on_entered);
    gtk_widget_class_bind_template_callback(widget_class, on_grabbed);
    gtk_widget_class_bind_template_callback(widget_class, on_released);
}

static void
sx_time_bar_init(SxTimeBar *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    self->play = sx_play_button_new(_("Play"));
    gtk_box_prepend(GTK_BOX(adw_bin_get_child(ADW_BIN(self))), GTK_WIDGET(self->play));
    g_signal_connect_swapped(self->play, "toggled", G_CALLBACK(on_play_toggled), self);
}

GtkWidget *
sx_time_bar_new(SxSession *session, SxPlotWidget *plot, SxTimeBarKind kind)
{
    const char *const labels[SX_N_TIME_BARS] = {_("Box after time"), _("Field at time"),
                                                _("Cloud at time")};
    SxTimeBar *self = g_object_new(SX_TYPE_TIME_BAR, NULL);

    self->session = sx_session_keep_for(session, self);
    self->kind = kind;
    self->plot = g_object_ref(plot);
    gtk_label_set_text(self->label, labels[kind]);
    if (kind == SX_TIME_BAR_CLOUD)
        sx_signal_connect(session, "notify::portrait", follow_paths, self);
    sx_signal_connect(session, "notify::system", follow_session, self);
    follow_session(self);
    return GTK_WIDGET(self);
}
