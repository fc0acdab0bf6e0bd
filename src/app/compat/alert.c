#include "app/compat/alert.h"

#if ADW_CHECK_VERSION(1, 5, 0)

typedef AdwAlertDialog Alert;
#define add_response adw_alert_dialog_add_response
#define set_appearance adw_alert_dialog_set_response_appearance
#define set_enabled adw_alert_dialog_set_response_enabled

static Alert *
alert_new(GtkWindow *parent, const char *heading, const char *body)
{
    return ADW_ALERT_DIALOG(adw_alert_dialog_new(heading, body));
}

static void
present(Alert *self, GtkWindow *parent)
{
    adw_dialog_present(ADW_DIALOG(self), GTK_WIDGET(parent));
}

void
sx_alert_close(GtkWidget *alert)
{
    adw_dialog_close(ADW_DIALOG(alert));
}

#else

typedef AdwMessageDialog Alert;
#define add_response adw_message_dialog_add_response
#define set_appearance adw_message_dialog_set_response_appearance
#define set_enabled adw_message_dialog_set_response_enabled

static Alert *
alert_new(GtkWindow *parent, const char *heading, const char *body)
{
    return ADW_MESSAGE_DIALOG(adw_message_dialog_new(parent, heading, body));
}

static void
present(Alert *self, GtkWindow *parent)
{
    gtk_window_set_destroy_with_parent(GTK_WINDOW(self), TRUE);
    gtk_window_present(GTK_WINDOW(self));
}

void
sx_alert_close(GtkWidget *alert)
{
    gtk_window_destroy(GTK_WINDOW(alert));
}

#endif

GtkWidget *
sx_alert_present(GtkWindow *parent, const char *heading, const char *body, GtkWidget *child,
                 const SxAlertAnswer *answers)
{
    Alert *self = alert_new(parent, heading, body);

    g_object_set(self, "extra-child", child, NULL);
    for (const SxAlertAnswer *answer = answers; answer->id; answer++) {
        add_response(self, answer->id, answer->label);
        set_appearance(self, answer->id, answer->appearance);
        if (answer->appearance == ADW_RESPONSE_SUGGESTED || !answers[1].id)
            g_object_set(self, "default-response", answer->id, NULL);
    }
    present(self, parent);
    return GTK_WIDGET(self);
}

void
sx_alert_allow(GtkWidget *alert, const char *id, gboolean allowed)
{
    set_enabled((Alert *)alert, id, allowed);
}
