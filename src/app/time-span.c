#include "app/time-span.h"

#include "lang/edit.h"
#include "lang/number.h"

#include <glib/gi18n.h>
#include <math.h>

#define WIDTH_IN_CHARACTERS 5
#define RELATIVE_ROUNDING 0.02

static void
show_time(SxSession *session, GParamSpec *spec, GtkEditable *entry)
{
    const SxDocument *document = sx_session_get_document(session);
    SxNumberText time = document ? sx_number_format(document->time) : (SxNumberText){""};

    gtk_widget_set_sensitive(GTK_WIDGET(entry), document != NULL);
    if (!g_str_equal(time.text, gtk_editable_get_text(entry)))
        gtk_editable_set_text(entry, time.text);
}

static void
take_time(GtkEditable *entry, SxSession *session)
{
    const SxDocument *document = sx_session_get_document(session);
    double time;

    if (!document)
        return;
    if (!sx_number_parse(gtk_editable_get_text(entry), &time, NULL) || !isfinite(time) || time <= 0)
        sx_session_tell(session, _("The time span must be a positive number"));
    else if (time != document->time)
        sx_session_apply(session, sx_edit_set_time(document, time));
    show_time(session, NULL, entry);
}

static void
on_focus_leave(GtkEventController *controller, SxSession *session)
{
    take_time(GTK_EDITABLE(gtk_event_controller_get_widget(controller)), session);
}

static gboolean
on_key(SxSession *session, guint key)
{
    if (key != GDK_KEY_Up && key != GDK_KEY_Down)
        return FALSE;
    sx_time_span_scale(session, key == GDK_KEY_Up ? 2 : 0.5);
    return TRUE;
}

GtkWidget *
sx_time_span_new(SxSession *session)
{
    GtkWidget *entry = g_object_new(GTK_TYPE_ENTRY, "width-chars", WIDTH_IN_CHARACTERS,
                                    "max-width-chars", WIDTH_IN_CHARACTERS, "xalign", 1.0,
                                    "tooltip-text", _("How Long Orbits Run"), NULL);
    GtkEventController *focus = gtk_event_controller_focus_new();
    GtkEventController *keys = gtk_event_controller_key_new();

    gtk_accessible_update_property(GTK_ACCESSIBLE(entry), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                   _("Time span"), -1);
    g_signal_connect_object(entry, "activate", G_CALLBACK(take_time), session, 0);
    g_signal_connect_object(focus, "leave", G_CALLBACK(on_focus_leave), session, 0);
    g_signal_connect_object(keys, "key-pressed", G_CALLBACK(on_key), session, G_CONNECT_SWAPPED);
    g_signal_connect_object(session, "notify::system", G_CALLBACK(show_time), entry, 0);
    gtk_widget_add_controller(entry, focus);
    gtk_widget_add_controller(entry, keys);
    show_time(session, NULL, GTK_EDITABLE(entry));
    return entry;
}

void
sx_time_span_scale(SxSession *session, double factor)
{
    const SxDocument *document = sx_session_get_document(session);
    double time = document ? document->time * factor : NAN;

    if (isnormal(time))
        sx_session_nudge(
            session, sx_edit_set_time(document, sx_number_round(time, time * RELATIVE_ROUNDING)));
}
