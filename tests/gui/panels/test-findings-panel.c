#include "app/panels/findings/finding-row.h"
#include "app/panels/findings/topic-section.h"
#include "app/widgets/number-entry.h"
#include "gui/panels/fixture.h"
#include "lang/edit/edit.h"

#define MODEL                                                                                      \
    "x' = a x - x^3\ny' = -y\nparam a = 1\nvar x in [-2, 2]\nvar y in [-2, 2]\n"                   \
    "orbit x = 0.5, y = 1\norbit x = -0.5, y = 1\ntime 5\n"
#define FIRST_ORBIT_ROW 3

static const SxStaging staging = {MODEL, sx_findings_panel_new};

static GtkWidget *
row(SxFixture *f, guint place)
{
    return sx_gui_find_type(f->panel, SX_TYPE_FINDING_ROW, place);
}

static const SxDocument *
document(SxFixture *f)
{
    return sx_session_get_document(f->session);
}

static void
apply(SxFixture *f, char *text)
{
    sx_session_apply(f->session, text);
    sx_gui_wait_until(!sx_session_is_busy(f->session));
}

static void
test_linked_both_ways(SxFixture *f, gconstpointer data)
{
    sx_gui_click(sx_gui_find_label(f->panel, "Saddle"));
    g_assert_cmpint(sx_selection_get_selected(sx_session_get_selection(f->session)).kind, ==,
                    SX_ITEM_EQUILIBRIUM);
    g_assert_cmpuint(sx_selection_get_selected(sx_session_get_selection(f->session)).index, ==, 1);
    g_assert_cmpuint(sx_selection_get_hovered(sx_session_get_selection(f->session)).index, ==, 1);
    g_assert_nonnull(sx_gui_find_label(row(f, 1), "λ"));
    sx_gui_click(sx_gui_find_label(f->panel, "Saddle"));
    g_assert_cmpint(sx_selection_get_selected(sx_session_get_selection(f->session)).kind, ==,
                    SX_ITEM_NONE);
    sx_gui_move(f->panel, 50, 10);
    sx_gui_wait_until(sx_selection_get_hovered(sx_session_get_selection(f->session)).kind ==
                      SX_ITEM_NONE);

    sx_selection_set_selected(sx_session_get_selection(f->session),
                              (SxItem){SX_ITEM_EQUILIBRIUM, 2});
    sx_selection_set_hovered(sx_session_get_selection(f->session), (SxItem){SX_ITEM_ORBIT, 0});
    g_assert_null(sx_gui_find_label(row(f, 1), "λ"));
    g_assert_nonnull(sx_gui_find_label(row(f, 2), "λ"));
    g_assert_true(gtk_widget_has_css_class(row(f, FIRST_ORBIT_ROW), "hovered"));
    g_assert_false(gtk_widget_has_css_class(row(f, 0), "hovered"));
}

static void
test_updates_in_place(SxFixture *f, gconstpointer data)
{
    GtkWidget *first = row(f, 0);
    GtkWidget *body = sx_gui_find_id(f->panel, "body");

    sx_session_apply(f->session, sx_edit_set_parameter(document(f), 0, 2.25));
    /* Being a moment behind, as all through a drag, does not dim it. */
    g_assert_false(gtk_widget_has_css_class(body, "stale"));
    sx_gui_wait_until(!sx_session_is_busy(f->session));
    g_assert_false(gtk_widget_has_css_class(body, "stale"));
    g_assert_true(row(f, 0) == first);
    g_assert_nonnull(sx_gui_find_label(first, "−1.5"));

    sx_selection_set_selected(sx_session_get_selection(f->session),
                              (SxItem){SX_ITEM_EQUILIBRIUM, 2});
    apply(f, sx_edit_set_parameter(document(f), 0, -1));
    g_assert_null(sx_gui_find_label(f->panel, "Saddle"));
    sx_session_set_text(f->session, "x' =");
    g_assert_true(gtk_widget_has_css_class(body, "stale"));
    sx_session_load(f->session, "x' =");
    g_assert_null(row(f, 0));
}

static void
test_edit_and_delete_an_orbit(SxFixture *f, gconstpointer data)
{
    sx_gui_click(row(f, FIRST_ORBIT_ROW + 1));

    GtkWidget *y = sx_gui_find_type(f->panel, SX_TYPE_NUMBER_ENTRY, 1);
    sx_gui_click(y);
    sx_fixture_enter(y, "0.123456789");
    g_assert_cmpfloat(document(f)->study.starts[1].state[0], ==, -0.5);
    g_assert_cmpfloat(document(f)->study.starts[1].state[1], ==, 0.123456789);

    gtk_widget_activate_action(y, "orbit.delete", NULL);
    g_assert_cmpuint(document(f)->study.n_starts, ==, 1);
    g_assert_cmpfloat(document(f)->study.starts[0].state[0], ==, 0.5);
}

static void
test_typing_stays_with_its_orbit(SxFixture *f, gconstpointer data)
{
    sx_gui_click(row(f, FIRST_ORBIT_ROW));

    GtkWidget *y = sx_gui_find_type(f->panel, SX_TYPE_NUMBER_ENTRY, 1);
    sx_gui_click(y);
    sx_gui_type(y, "7");
    sx_selection_set_selected(sx_session_get_selection(f->session), (SxItem){SX_ITEM_ORBIT, 1});
    sx_gui_wait_for_frame(f->panel);
    g_assert_cmpstr(gtk_editable_get_text(GTK_EDITABLE(y)), ==, "1");
    g_assert_cmpfloat(document(f)->study.starts[1].state[1], ==, 1);
}

static void
test_add_and_clear(SxFixture *f, gconstpointer data)
{
    GtkWidget *tools = sx_gui_find_type(f->panel, g_type_from_name("SxOrbitTools"), 0);
    GtkWidget *button = sx_gui_find_type(tools, GTK_TYPE_MENU_BUTTON, 0);

    gtk_menu_button_popup(GTK_MENU_BUTTON(button));
    sx_fixture_enter(sx_gui_find_type(button, SX_TYPE_NUMBER_ENTRY, 0), "one");
    g_assert_cmpuint(document(f)->study.n_starts, ==, 2);
    sx_fixture_enter(sx_gui_find_type(button, SX_TYPE_NUMBER_ENTRY, 0), "1/8");
    g_assert_cmpuint(document(f)->study.n_starts, ==, 3);
    g_assert_cmpfloat(document(f)->study.starts[2].state[0], ==, 0.125);
    g_assert_cmpuint(sx_selection_get_selected(sx_session_get_selection(f->session)).index, ==, 2);

    gtk_widget_activate_action(button, "orbits.clear", NULL);
    sx_gui_wait_until(sx_gui_find_label(f->panel, "Click on the plane"));
    g_assert_cmpuint(document(f)->study.n_starts, ==, 0);
}

static void
test_hundreds_of_orbits(SxFixture *f, gconstpointer data)
{
    enum {
        ADDED = 298
    };
    double states[ADDED][2];

    for (int i = 0; i < ADDED; i++) {
        states[i][0] = i / 200.0;
        states[i][1] = 1;
    }
    apply(f, sx_edit_add_orbits(document(f), &states[0][0], ADDED));
    g_assert_null(row(f, FIRST_ORBIT_ROW + SX_TOPIC_SECTION_PAGE_LENGTH + 1));
    gtk_widget_activate_action(sx_gui_find_label(f->panel, "1–8 of 300"), "section.forward", NULL);
    g_assert_nonnull(sx_gui_find_label(f->panel, "9–16 of 300"));

    sx_selection_set_selected(sx_session_get_selection(f->session), (SxItem){SX_ITEM_ORBIT, 295});
    g_assert_nonnull(sx_gui_find_label(f->panel, "289–296 of 300"));

    GtkWidget *open = row(f, FIRST_ORBIT_ROW + 7);
    graphene_rect_t bounds = {0};
    sx_gui_wait_for_frame(open);
    sx_gui_wait_until(gtk_widget_compute_bounds(open, f->panel, &bounds) &&
                      bounds.origin.y + bounds.size.height <=
                          (float)gtk_widget_get_height(f->panel));
    sx_session_undo(f->session);
    sx_gui_wait_until(!sx_gui_find_id(f->panel, "pager"));
}

static void
take_text(GObject *clipboard, GAsyncResult *result, gpointer text)
{
    *(char **)text = gdk_clipboard_read_text_finish(GDK_CLIPBOARD(clipboard), result, NULL);
}

static void
test_copy_as_latex(SxFixture *f, gconstpointer data)
{
    g_autofree char *text = NULL;

    gtk_widget_activate_action(sx_gui_find_type(f->panel, GTK_TYPE_MENU_BUTTON, 0), "table.copy",
                               NULL);
    gdk_clipboard_read_text_async(gtk_widget_get_clipboard(f->panel), NULL, take_text, &text);
    sx_gui_wait_until(text);
    g_assert_true(g_str_has_prefix(text, "\\begin{tabular}"));
    g_assert_nonnull(strstr(text, "$E_{1}$"));
}

int
main(int argc, char **argv)
{
    sx_gui_init(&argc, &argv);
    sx_fixture_add("/findings/linked-both-ways", &staging, test_linked_both_ways);
    sx_fixture_add("/findings/updates-in-place", &staging, test_updates_in_place);
    sx_fixture_add("/findings/edit-and-delete-an-orbit", &staging, test_edit_and_delete_an_orbit);
    sx_fixture_add("/findings/typing-stays-with-its-orbit", &staging,
                   test_typing_stays_with_its_orbit);
    sx_fixture_add("/findings/add-and-clear", &staging, test_add_and_clear);
    sx_fixture_add("/findings/hundreds-of-orbits", &staging, test_hundreds_of_orbits);
    sx_fixture_add("/findings/copy-as-latex", &staging, test_copy_as_latex);
    return g_test_run();
}
