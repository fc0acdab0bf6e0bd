#include "gui/panels/fixture.h"

static void
set_up(SxFixture *f, gconstpointer data)
{
    const SxStaging *staging = data;

    f->session = sx_gui_session_new(staging->model);
    f->panel = staging->new_panel(f->session);
    f->window = sx_gui_show(f->panel, 300, 650);
}

static void
tear_down(SxFixture *f, gconstpointer data)
{
    GtkWidget *popover = sx_gui_find_type(f->panel, GTK_TYPE_POPOVER, 0);

    /* GTK 4.8 keeps a popover alive whose window goes while it has the focus. */
    if (popover)
        gtk_popover_popdown(GTK_POPOVER(popover));
    sx_gui_wait_for_frame(GTK_WIDGET(f->window));
    sx_gui_assert_finalizes(f->window);
    sx_gui_assert_finalizes(f->session);
}

void
sx_fixture_add(const char *path, const SxStaging *staging,
               void (*test)(SxFixture *f, gconstpointer staging))
{
    g_test_add(path, SxFixture, staging, set_up, test, tear_down);
}

void
sx_fixture_enter(GtkWidget *entry, const char *text)
{
    gtk_widget_grab_focus(entry);
    gtk_editable_set_text(GTK_EDITABLE(entry), text);
    g_signal_emit_by_name(entry, "activate");
}
