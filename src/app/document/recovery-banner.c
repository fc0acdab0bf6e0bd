#include "app/document/recovery-banner.h"

#include "app/document/draft.h"
#include "app/signals.h"

#include <glib/gi18n.h>

#define DRAFT_DELAY_MS 1000

/* Another program's saving comes as several events, and the file is whole only after the last. */
#define DISK_DELAY_MS 150

struct _SxRecoveryBanner {
    AdwBin parent_instance;

    SxSession *session;
    SxFileController *controller;

    SxDraft *draft;
    guint draft_timer;
    SxDraft *offered;

    GFileMonitor *monitor;
    GFileMonitor *target_monitor; /* of the file that a symbolic link leads to */
    guint disk_timer;

    GtkRevealer *draft_notice;
    GtkLabel *draft_label;
    GtkRevealer *disk_notice;
    GtkLabel *disk_label;
    GtkWidget *reload_button;
};

G_DEFINE_FINAL_TYPE(SxRecoveryBanner, sx_recovery_banner, ADW_TYPE_BIN)

static void
write_draft(gpointer data)
{
    SxRecoveryBanner *self = data;
    GFile *file = sx_file_controller_get_file(self->controller);
    g_autofree char *title = sx_file_controller_dup_title(self->controller);
    g_autofree char *uri = file ? g_file_get_uri(file) : g_strdup("");

    self->draft_timer = 0;
    sx_draft_write(self->draft,
                   &(SxDraftContents){title, (char *)sx_session_get_text(self->session), uri});
}

static void
follow_text(SxRecoveryBanner *self)
{
    if (!sx_session_is_modified(self->session)) {
        g_clear_handle_id(&self->draft_timer, g_source_remove);
        sx_draft_erase(self->draft);
    } else if (!self->draft_timer) {
        self->draft_timer = g_timeout_add_once(DRAFT_DELAY_MS, write_draft, self);
    }
}

static void
offer_next_draft(SxRecoveryBanner *self)
{
    g_clear_pointer(&self->offered, sx_draft_free);
    self->offered = sx_draft_adopt();
    gtk_revealer_set_reveal_child(self->draft_notice, self->offered != NULL);
    if (!self->offered)
        return;

    g_autofree char *text = g_strdup_printf(_("Unsaved work on “%s” was left from an earlier run."),
                                            sx_draft_get_contents(self->offered)->title);
    gtk_label_set_text(self->draft_label, text);
}

static void
discard_draft(SxRecoveryBanner *self)
{
    if (self->offered)
        sx_draft_erase(self->offered);
    offer_next_draft(self);
}

static void
recover_draft(SxRecoveryBanner *self)
{
    if (!self->offered)
        return;

    const SxDraftContents *contents = sx_draft_get_contents(self->offered);
    g_autoptr(GFile) file = *contents->uri ? g_file_new_for_uri(contents->uri) : NULL;
    sx_file_controller_recover(self->controller, contents->text, file);
}

/* The recovered work keeps the draft file that it came from, so that it always has one. */
static void
on_recovered(SxRecoveryBanner *self)
{
    SxDraft *own = self->draft;

    if (!self->offered)
        return;
    self->draft = self->offered;
    self->offered = own;
    follow_text(self);
    discard_draft(self);
}

static void
dismiss_disk_notice(SxRecoveryBanner *self)
{
    gtk_revealer_set_reveal_child(self->disk_notice, FALSE);
}

static void
reload(SxRecoveryBanner *self)
{
    sx_file_controller_reload(self->controller);
}

static void
check_disk(SxRecoveryBanner *self)
{
    SxDiskState state = sx_file_controller_check_disk(self->controller);

    self->disk_timer = 0;
    if (state == SX_DISK_CHANGED && !sx_session_is_modified(self->session)) {
        reload(self);
        return;
    }
    gtk_revealer_set_reveal_child(self->disk_notice, state != SX_DISK_SAME);
    if (state == SX_DISK_SAME)
        return;
    gtk_widget_set_visible(self->reload_button, state == SX_DISK_CHANGED);
    gtk_label_set_text(self->disk_label,
                       state == SX_DISK_CHANGED
                           ? _("Another program has changed this model’s file.")
                           : _("This model’s file is gone, or cannot be read. Save to keep it."));
    if (state == SX_DISK_GONE)
        sx_session_mark_unsaved(self->session);
}

static void on_disk_event(SxRecoveryBanner *self);

/* Puts a monitor of @file, which may be NULL, in the place of @monitor. */
static void
watch(SxRecoveryBanner *self, GFileMonitor **monitor, GFile *file)
{
    GFileMonitor *next =
        file ? g_file_monitor_file(file, G_FILE_MONITOR_WATCH_HARD_LINKS, NULL, NULL) : NULL;

    if (next)
        g_signal_connect_swapped(next, "changed", G_CALLBACK(on_disk_event), self);
    if (*monitor) {
        g_signal_handlers_disconnect_by_data(*monitor, self);
        g_file_monitor_cancel(*monitor);
        g_object_unref(*monitor);
    }
    *monitor = next;
}

/* While a link leads nowhere, its last target is still watched. */
static void
watch_target(SxRecoveryBanner *self)
{
    GFile *file = sx_file_controller_get_file(self->controller);
    const char *path = file ? g_file_peek_path(file) : NULL;
    g_autofree char *real = path ? realpath(path, NULL) : NULL;
    g_autoptr(GFile) target = real ? g_file_new_for_path(real) : NULL;

    if (target)
        watch(self, &self->target_monitor, g_file_equal(target, file) ? NULL : target);
}

static void
on_disk_settled(gpointer data)
{
    watch_target(data);
    check_disk(data);
}

static void
on_disk_event(SxRecoveryBanner *self)
{
    g_clear_handle_id(&self->disk_timer, g_source_remove);
    self->disk_timer = g_timeout_add_once(DISK_DELAY_MS, on_disk_settled, self);
}

static void
stop_watching(SxRecoveryBanner *self)
{
    g_clear_handle_id(&self->disk_timer, g_source_remove);
    watch(self, &self->monitor, NULL);
    watch(self, &self->target_monitor, NULL);
}

static void
follow_file(SxRecoveryBanner *self)
{
    stop_watching(self);
    dismiss_disk_notice(self);
    watch(self, &self->monitor, sx_file_controller_get_file(self->controller));
    watch_target(self);
}

static void
sx_recovery_banner_dispose(GObject *object)
{
    SxRecoveryBanner *self = SX_RECOVERY_BANNER(object);

    stop_watching(self);
    g_clear_handle_id(&self->draft_timer, g_source_remove);
    if (self->draft)
        sx_draft_erase(self->draft);
    g_clear_pointer(&self->draft, sx_draft_free);
    g_clear_pointer(&self->offered, sx_draft_free);
    g_clear_object(&self->controller);
    g_clear_object(&self->session);
    G_OBJECT_CLASS(sx_recovery_banner_parent_class)->dispose(object);
}

static void
sx_recovery_banner_class_init(SxRecoveryBannerClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->dispose = sx_recovery_banner_dispose;
    gtk_widget_class_set_template_from_resource(widget_class,
                                                "/org/separatrix/Separatrix/recovery-banner.ui");
    gtk_widget_class_bind_template_child(widget_class, SxRecoveryBanner, draft_notice);
    gtk_widget_class_bind_template_child(widget_class, SxRecoveryBanner, draft_label);
    gtk_widget_class_bind_template_child(widget_class, SxRecoveryBanner, disk_notice);
    gtk_widget_class_bind_template_child(widget_class, SxRecoveryBanner, disk_label);
    gtk_widget_class_bind_template_child(widget_class, SxRecoveryBanner, reload_button);
    gtk_widget_class_bind_template_callback(widget_class, recover_draft);
    gtk_widget_class_bind_template_callback(widget_class, discard_draft);
    gtk_widget_class_bind_template_callback(widget_class, reload);
    gtk_widget_class_bind_template_callback(widget_class, dismiss_disk_notice);
}

static void
sx_recovery_banner_init(SxRecoveryBanner *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    self->draft = sx_draft_new();
}

GtkWidget *
sx_recovery_banner_new(SxSession *session, SxFileController *controller)
{
    SxRecoveryBanner *self = g_object_new(SX_TYPE_RECOVERY_BANNER, NULL);

    self->session = g_object_ref(session);
    self->controller = g_object_ref(controller);
    sx_signal_connect(session, "notify::text", follow_text, self);
    sx_signal_connect(session, "notify::modified", follow_text, self);
    sx_signal_connect(controller, "changed", follow_file, self);
    sx_signal_connect(controller, "recovered", on_recovered, self);
    offer_next_draft(self);
    return GTK_WIDGET(self);
}
