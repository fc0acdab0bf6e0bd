#include "app/widgets/time-span.h"

#include "app/signals.h"
#include "app/widgets/number-entry.h"
#include "base/number.h"
#include "lang/edit/edit.h"

#include <glib/gi18n.h>
#include <math.h>

#define WIDTH_IN_CHARACTERS 5
#define RELATIVE_ROUNDING 0.02

static void
show_time(SxSession *session, GParamSpec *spec, SxNumberEntry *entry)
{
    const SxDocument *document = sx_session_get_document(session);

    gtk_widget_set_sensitive(GTK_WIDGET(entry), document != NULL);
    if (document)
        sx_number_entry_set_value(entry, document->study.time);
}

static void
on_entered(SxNumberEntry *entry, double time, SxSession *session)
{
    const SxDocument *document = sx_session_get_document(session);

    if (time <= 0) {
        sx_number_entry_refuse(entry, _("The time span must be above 0"));
        return;
    }
    if (document)
        sx_session_apply(session, sx_edit_set_time(document, time));
    show_time(session, NULL, entry);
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
    GtkWidget *entry = g_object_new(SX_TYPE_NUMBER_ENTRY, "width-chars", WIDTH_IN_CHARACTERS,
                                    "max-width-chars", WIDTH_IN_CHARACTERS, "xalign", 1.0,
                                    "tooltip-text", _("How Long Orbits Run"), NULL);
    GtkEventController *keys = gtk_event_controller_key_new();

    gtk_accessible_update_property(GTK_ACCESSIBLE(entry), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                   _("Time span"), -1);
    g_signal_connect_object(entry, "entered", G_CALLBACK(on_entered), session, 0);
    sx_signal_connect(keys, "key-pressed", on_key, session);
    g_signal_connect_object(session, "notify::system", G_CALLBACK(show_time), entry, 0);
    gtk_widget_add_controller(entry, keys);
    show_time(session, NULL, SX_NUMBER_ENTRY(entry));
    return entry;
}

void
sx_time_span_scale(SxSession *session, double factor)
{
    const SxDocument *document = sx_session_get_document(session);
    double time = document ? document->study.time * factor : NAN;

    if (isnormal(time))
        sx_session_nudge(
            session, sx_edit_set_time(document, sx_number_round(time, time * RELATIVE_ROUNDING)));
}
