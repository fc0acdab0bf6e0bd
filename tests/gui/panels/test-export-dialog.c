#include "app/panels/dialogs/export-dialog.h"
#include "figure/figure.h"
#include "gui/panels/fixture.h"
#include "support/support.h"

#include <glib/gstdio.h>

#define PAPER_SIZE 3
#define CUSTOM_SIZE 4

static GtkWidget *
new_blank(SxSession *session)
{
    return adw_bin_new();
}

static const SxStaging staging = {"x' = y\ny' = -x - y\norbit x = 1\norbit y = 1\ntime 5\n",
                                  new_blank};

static GtkWidget *
open_dialog(SxFixture *f)
{
    sx_export_dialog_present(f->window, f->session);
    sx_gui_wait_until(sx_gui_find_dialog(f->window));
    return GTK_WIDGET(sx_gui_find_dialog(f->window));
}

static void
choose(GtkWidget *dialog, const char *row, guint choice)
{
    adw_combo_row_set_selected(ADW_COMBO_ROW(sx_gui_find_id(dialog, row)), choice);
}

/* Saves under @name through the open dialog, and returns what the file then holds. */
static GBytes *
save(SxFixture *f, void (*action)(SxExportDialog *dialog, GFile *file), const char *name)
{
    g_autofree char *folder = g_dir_make_tmp(NULL, NULL);
    g_autoptr(GFile) file = g_file_new_build_filename(folder, name, NULL);

    action(SX_EXPORT_DIALOG(sx_gui_find_dialog(f->window)), file);
    sx_gui_wait_until(!sx_gui_find_dialog(f->window));

    GBytes *contents = g_file_load_bytes(file, NULL, NULL, NULL);
    g_assert_true(g_file_delete(file, NULL, NULL));
    g_assert_no_errno(g_rmdir(folder));
    return contents;
}

static gboolean
holds(GBytes *bytes, const char *text)
{
    return g_strstr_len(g_bytes_get_data(bytes, NULL), (gssize)g_bytes_get_size(bytes), text) !=
           NULL;
}

static void
test_preview_follows_the_size(SxFixture *f, gconstpointer data)
{
    GtkWidget *dialog = open_dialog(f);
    GtkWidget *preview = sx_gui_find_id(dialog, "preview");

    g_assert_true(gtk_window_get_focus(GTK_WINDOW(dialog)) ==
                  sx_gui_find_id(dialog, "save_button"));
    g_assert_nonnull(sx_gui_find_label(dialog, "178 × 125 mm"));
    choose(dialog, "size", 0);
    choose(dialog, "size", 2);
    sx_gui_wait_until(!gtk_widget_has_css_class(preview, "stale"));
    sx_assert_close(
        gdk_paintable_get_intrinsic_aspect_ratio(gtk_picture_get_paintable(GTK_PICTURE(preview))),
        16.0 / 9, 0.01);
    choose(dialog, "size", 1);
    sx_gui_assert_finalizes(dialog);
}

static void
test_custom_png(SxFixture *f, gconstpointer data)
{
    GtkWidget *dialog = open_dialog(f);

    choose(dialog, "size", CUSTOM_SIZE);
    gtk_spin_button_set_value(GTK_SPIN_BUTTON(sx_gui_find_id(dialog, "width")), 641);
    gtk_spin_button_set_value(GTK_SPIN_BUTTON(sx_gui_find_id(dialog, "height")), 480);

    g_autoptr(GBytes) png = save(f, sx_export_dialog_save_figure, "figure.PNG");
    g_autoptr(GdkTexture) picture = gdk_texture_new_from_bytes(png, NULL);
    g_assert_cmpint(gdk_texture_get_width(picture), ==, 641);
    g_assert_cmpint(gdk_texture_get_height(picture), ==, 480);
    g_assert_nonnull(sx_gui_find_label(open_dialog(f), "641 × 480 pixels"));
}

static void
test_size_on_paper(SxFixture *f, gconstpointer data)
{
    GtkWidget *dialog = open_dialog(f);

    choose(dialog, "size", PAPER_SIZE);
    gtk_spin_button_set_value(GTK_SPIN_BUTTON(sx_gui_find_id(dialog, "paper_width")), 50.8);
    gtk_spin_button_set_value(GTK_SPIN_BUTTON(sx_gui_find_id(dialog, "paper_height")), 76.2);

    g_autoptr(GBytes) png = save(f, sx_export_dialog_save_figure, "figure.png");
    g_autoptr(GdkTexture) picture = gdk_texture_new_from_bytes(png, NULL);
    g_assert_cmpint(gdk_texture_get_width(picture), ==, 2 * 600);
    g_assert_cmpint(gdk_texture_get_height(picture), ==, 3 * 600);
    g_assert_nonnull(sx_gui_find_label(open_dialog(f), "51 × 76 mm"));
}

static void
test_chosen_format(SxFixture *f, gconstpointer data)
{
    choose(open_dialog(f), "format", 2);

    g_autoptr(GBytes) pdf = save(f, sx_export_dialog_save_figure, "figure");
    g_assert_cmpmem(g_bytes_get_data(pdf, NULL), 4, "%PDF", 4);
}

static void
test_orbits(SxFixture *f, gconstpointer data)
{
    const char head[] = "t,x,y,orbit\n0,1,0,1\n";

    open_dialog(f);

    g_autoptr(GBytes) csv = save(f, sx_export_dialog_save_table, "orbits.csv");
    g_assert_cmpmem(g_bytes_get_data(csv, NULL), sizeof head - 1, head, sizeof head - 1);
}

static void
test_diagram(SxFixture *f, gconstpointer data)
{
    AdwComboRow *plots = ADW_COMBO_ROW(sx_gui_find_id(open_dialog(f), "plot"));

    g_assert_cmpuint(g_list_model_get_n_items(adw_combo_row_get_model(plots)), ==, 3);
    sx_gui_assert_finalizes(sx_gui_find_dialog(f->window));

    sx_session_load(f->session, "x' = r - x^2\nparam r = 1 in [-1, 1]\nvar x in [-2, 2]\n");

    GtkWidget *dialog = open_dialog(f);
    choose(dialog, "plot", SX_PLOT_BIFURCATION);
    sx_gui_wait_until(!gtk_widget_has_css_class(sx_gui_find_id(dialog, "preview"), "stale"));

    g_autoptr(GBytes) csv = save(f, sx_export_dialog_save_table, "diagram.csv");
    g_assert_true(holds(csv, "branch,kind") && holds(csv, "fold"));
}

static void
test_enclosure(SxFixture *f, gconstpointer data)
{
    open_dialog(f);

    g_autoptr(GBytes) with = save(f, sx_export_dialog_save_figure, "figure.svg");
    gtk_switch_set_active(GTK_SWITCH(sx_gui_find_id(open_dialog(f), "enclose")), FALSE);

    g_autoptr(GBytes) without = save(f, sx_export_dialog_save_figure, "figure.svg");
    g_assert_true(holds(with, "<metadata"));
    g_assert_false(holds(without, "<metadata"));
}

static void
test_failed_write(SxFixture *f, gconstpointer data)
{
    GtkWidget *dialog = open_dialog(f);
    g_autofree char *folder = g_dir_make_tmp(NULL, NULL);
    g_autoptr(GFile) file = g_file_new_build_filename(folder, "missing", "<a&b>.svg", NULL);

    sx_export_dialog_save_figure(SX_EXPORT_DIALOG(dialog), file);
    sx_gui_wait_until(sx_gui_find_id(dialog, "failure"));
    g_assert_nonnull(sx_gui_find_label(dialog, "<a&b>.svg"));
    g_assert_true(gtk_widget_is_sensitive(sx_gui_find_id(dialog, "save_button")));
    g_assert_no_errno(g_rmdir(folder));
}

static void
test_copy(SxFixture *f, gconstpointer data)
{
    GdkClipboard *clipboard = gtk_widget_get_clipboard(f->panel);

    gtk_widget_activate_action(open_dialog(f), "export.copy", NULL);
    sx_gui_wait_until(!sx_gui_find_dialog(f->window));
    g_assert_true(
        gdk_content_formats_contain_mime_type(gdk_clipboard_get_formats(clipboard), "image/png"));
}

static void
test_nothing_to_export(SxFixture *f, gconstpointer data)
{
    sx_session_load(f->session, "x' =");
    sx_export_dialog_present(f->window, f->session);
    g_assert_null(sx_gui_find_dialog(f->window));
}

int
main(int argc, char **argv)
{
    sx_gui_init(&argc, &argv);
    sx_fixture_add("/export/preview-follows-the-size", &staging, test_preview_follows_the_size);
    sx_fixture_add("/export/custom-png", &staging, test_custom_png);
    sx_fixture_add("/export/size-on-paper", &staging, test_size_on_paper);
    sx_fixture_add("/export/chosen-format", &staging, test_chosen_format);
    sx_fixture_add("/export/orbits", &staging, test_orbits);
    sx_fixture_add("/export/diagram", &staging, test_diagram);
    sx_fixture_add("/export/enclosure", &staging, test_enclosure);
    sx_fixture_add("/export/failed-write", &staging, test_failed_write);
    sx_fixture_add("/export/copy", &staging, test_copy);
    sx_fixture_add("/export/nothing-to-export", &staging, test_nothing_to_export);
    return g_test_run();
}
