#include "app/time-bar.h"

#include "app/panels/number-entry.h"
#include "app/panels/slider.h"
#include "app/play-button.h"
#include "lang/edit.h"

#include <glib/gi18n.h>
#include <math.h>

/* The box shrinks fast at first, so its slider is logarithmic, from this share of the time. */
#define SHORTEST 1e-3

#define PLAY_STEPS 160
#define PLAY_INTERVAL_MS 40

struct _SxTimeBar {
    AdwBin parent_instance;

    SxSession *session;
    SxTimeBarKind kind;
    guint player;
    double played; /* from 0 to 1 */

    GtkLabel *label;
    GtkToggleButton *play;
    SxSlider *slider;
    SxNumberEntry *entry;
};

G_DEFINE_FINAL_TYPE(SxTimeBar, sx_time_bar, ADW_TYPE_BIN)

static SxScale
get_scale(SxTimeBar *self)
{
    const SxDocument *document = sx_session_get_document(self->session);

    if (self->kind == SX_TIME_BAR_HORIZON)
        return (SxScale){{SHORTEST * document->time, document->time}, TRUE};
    return (SxScale){{0, document->period > 0 ? document->period : document->time}, FALSE};
}

static double
get_time(SxTimeBar *self)
{
    const SxDocument *document = sx_session_get_document(self->session);

    return self->kind == SX_TIME_BAR_HORIZON ? document->horizon : document->moment;
}

static gboolean
set_time(SxTimeBar *self, double time)
{
    const SxDocument *document = sx_session_get_document(self->session);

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

    const SxDocument *document = sx_system_get_document(system);
    if (self->kind == SX_TIME_BAR_HORIZON)
        return (document->layers & SX_LAYER_BIT(SX_LAYER_ATTRACTING)) != 0;
    return !sx_system_is_autonomous(system) && document->n_view_axes == 2;
}

static void
on_entered(SxTimeBar *self, double time)
{
    if (time > 0 || (time == 0 && self->kind == SX_TIME_BAR_MOMENT))
        set_time(self, time);
    else
        sx_number_entry_refuse(self->entry, _("The time must be above 0"));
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

/* Each step waits until the last has been drawn, so that none is skipped. */
static gboolean
play_step(gpointer data)
{
    SxTimeBar *self = data;
    const SxPortrait *portrait = sx_session_get_portrait(self->session);
    gboolean horizon = self->kind == SX_TIME_BAR_HORIZON;

    if (!portrait || portrait->system != sx_session_get_system(self->session) ||
        (horizon && portrait->stale & SX_LAYER_BIT(SX_LAYER_ATTRACTING)))
        return G_SOURCE_CONTINUE;

    self->played = self->played >= 1 ? 0 : fmin(self->played + 1.0 / PLAY_STEPS, 1);
    if (!set_time(self, sx_scale_value(get_scale(self), self->played, 0.25 / PLAY_STEPS)) ||
        (horizon && self->played == 1))
        gtk_toggle_button_set_active(self->play, FALSE);
    return G_SOURCE_CONTINUE;
}

static void
on_play_toggled(SxTimeBar *self)
{
    if (!gtk_toggle_button_get_active(self->play)) {
        g_clear_handle_id(&self->player, g_source_remove);
        sx_session_end_gesture(self->session);
        return;
    }

    self->played = fmax(0, sx_scale_position(get_scale(self), get_time(self)));
    sx_session_begin_gesture(self->session);
    self->player = sx_play_timer_add(PLAY_INTERVAL_MS, play_step, self);
}

static void
follow_session(SxTimeBar *self)
{
    gtk_widget_set_visible(GTK_WIDGET(self), matters(self));
    if (!matters(self)) {
        gtk_toggle_button_set_active(self->play, FALSE);
        return;
    }
    sx_slider_set(self->slider, get_scale(self), get_time(self));
    sx_number_entry_set_value(self->entry, get_time(self));
}

static void
sx_time_bar_finalize(GObject *object)
{
    SxTimeBar *self = SX_TIME_BAR(object);

    g_clear_handle_id(&self->player, g_source_remove);
    g_object_unref(self->session);
    G_OBJECT_CLASS(sx_time_bar_parent_class)->finalize(object);
}

static void
sx_time_bar_class_init(SxTimeBarClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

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
sx_time_bar_new(SxSession *session, SxTimeBarKind kind)
{
    SxTimeBar *self = g_object_new(SX_TYPE_TIME_BAR, NULL);

    self->session = g_object_ref(session);
    self->kind = kind;
    gtk_label_set_text(self->label,
                       kind == SX_TIME_BAR_HORIZON ? _("Box after time") : _("Field at time"));
    g_signal_connect_object(session, "notify::system", G_CALLBACK(follow_session), self,
                            G_CONNECT_SWAPPED);
    follow_session(self);
    return GTK_WIDGET(self);
}
