#include "app/toaster.h"

#include "app/signals.h"

#define SHOWN_MS 3000
#define KEY "sx-toaster"

typedef struct {
    AdwToast *toast; /* the one on screen, if any */
    guint timeout;
} Toaster;

static void
forget_toast(Toaster *self)
{
    g_clear_handle_id(&self->timeout, g_source_remove);
    if (self->toast)
        g_signal_handlers_disconnect_by_data(self->toast, self);
    g_clear_object(&self->toast);
}

static void
toaster_free(gpointer self)
{
    forget_toast(self);
    g_free(self);
}

static void
time_out(gpointer data)
{
    Toaster *self = data;

    self->timeout = 0;
    adw_toast_dismiss(self->toast);
}

/* libadwaita 1.2 uses freed memory if a toast is dismissed while it slides in. So the toast on
 * screen stays, and takes the new text. */
static void
show_message(AdwToastOverlay *overlay, const char *text)
{
    Toaster *self = g_object_get_data(G_OBJECT(overlay), KEY);
    g_autofree char *markup = g_markup_escape_text(text, -1);

    if (self->toast) {
        adw_toast_set_title(self->toast, markup);
    } else {
        self->toast = adw_toast_new(markup);
        adw_toast_set_timeout(self->toast, 0);
        g_signal_connect_swapped(self->toast, "dismissed", G_CALLBACK(forget_toast), self);
        adw_toast_overlay_add_toast(overlay, g_object_ref(self->toast));
    }
    g_clear_handle_id(&self->timeout, g_source_remove);
    self->timeout = g_timeout_add_once(SHOWN_MS, time_out, self);
}

void
sx_toaster_attach(AdwToastOverlay *overlay, SxSession *session)
{
    g_object_set_data_full(G_OBJECT(overlay), KEY, g_new0(Toaster, 1), toaster_free);
    sx_signal_connect(session, "message", show_message, overlay);
}
