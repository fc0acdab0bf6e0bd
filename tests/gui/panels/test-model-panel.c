#include "app/panels/forms/noise-recipe.h"
#include "app/panels/model/parameter-row.h"
#include "app/panels/model/source-view.h"
#include "gui/panels/fixture.h"
#include "lang/edit/edit.h"

#include <gtksourceview/gtksource.h>

#define MODEL "about \"Try <a> & b\"\nparam α = 1 in [0, 2]\nx' = -α x\ny' = -y # decay\n"

static const SxStaging staging = {MODEL, sx_model_panel_new};

static GtkTextBuffer *
open_editor(SxFixture *f)
{
    sx_model_panel_set_editing(f->panel, TRUE);
    sx_gui_wait_for_frame(f->panel);
    return gtk_text_view_get_buffer(GTK_TEXT_VIEW(sx_gui_find_id(f->panel, "view")));
}

static void
assert_in_step(SxFixture *f, GtkTextBuffer *buffer)
{
    g_autofree char *text = NULL;

    g_object_get(buffer, "text", &text, NULL);
    g_assert_cmpstr(text, ==, sx_session_get_text(f->session));
}

static char *
underlined(GtkTextBuffer *buffer)
{
    GtkTextTag *tag = gtk_text_tag_table_lookup(gtk_text_buffer_get_tag_table(buffer), "error");
    GtkTextIter start;

    gtk_text_buffer_get_start_iter(buffer, &start);
    if (!gtk_text_iter_starts_tag(&start, tag))
        gtk_text_iter_forward_to_tag_toggle(&start, tag);

    GtkTextIter end = start;
    gtk_text_iter_forward_to_tag_toggle(&end, tag);
    return gtk_text_iter_get_text(&start, &end);
}

static void
test_click_and_type(SxFixture *f, gconstpointer data)
{
    g_assert_nonnull(sx_gui_find_label(f->panel, "Try <a> & b"));
    sx_gui_click(sx_gui_find_id(f->panel, "equations"));
    sx_gui_type(f->panel, "+1");
    g_assert_nonnull(strstr(sx_session_get_document(f->session)->text, "x' = -α x+1\n"));

    while (sx_session_can_undo(f->session))
        sx_gui_press(f->panel, "ctrl+z");
    g_assert_cmpstr(sx_session_get_text(f->session), ==, MODEL);
    assert_in_step(f, open_editor(f));
    sx_gui_press(f->panel, "Escape");
    g_assert_nonnull(sx_gui_find_id(f->panel, "equations"));
    g_assert_null(sx_gui_find_id(f->panel, "view"));
}

static void
test_error(SxFixture *f, gconstpointer data)
{
    GtkTextBuffer *buffer = open_editor(f);
    SxSystem *good = sx_session_get_system(f->session);

    gtk_text_buffer_insert_at_cursor(buffer, " + zeta", -1);
    g_autofree char *unknown = underlined(buffer);
    g_assert_cmpstr(unknown, ==, "zeta");
    g_assert_nonnull(sx_gui_find_label(f->panel, sx_session_get_error(f->session)->message));
    g_assert_nonnull(sx_gui_find_label(f->panel, "Line 3"));
    g_assert_true(sx_session_get_system(f->session) == good);
    g_assert_false(gtk_widget_is_sensitive(sx_gui_find_id(f->panel, "slider")));

    gtk_text_buffer_insert_at_cursor(buffer, "\nparam zeta = 2", -1);
    g_autofree char *nothing = underlined(buffer);
    g_assert_cmpstr(nothing, ==, "");
    g_assert_null(sx_gui_find_id(f->panel, "message"));
    g_assert_nonnull(sx_gui_find_type(f->panel, SX_TYPE_PARAMETER_ROW, 1));
}

static void
test_broken_file_opens_the_editor(SxFixture *f, gconstpointer data)
{
    sx_session_load(f->session, "x' = 1 +\n\n");
    sx_gui_wait_until(sx_gui_find_id(f->panel, "view"));
    g_assert_null(sx_gui_find_type(f->panel, SX_TYPE_PARAMETER_ROW, 0));

    g_autofree char *marked = underlined(open_editor(f));
    g_assert_nonnull(strchr(marked, '+'));
    sx_session_load(f->session, "");
    assert_in_step(f, open_editor(f));
}

static void
test_cursor_holds_still(SxFixture *f, gconstpointer data)
{
    GtkTextBuffer *buffer = open_editor(f);
    GtkTextIter cursor;

    /* One change before the cursor and one after it, as a preset makes. */
    sx_session_apply(f->session,
                     g_strdup("about \"Try <a> & b\"\nparam α = 1.25 in [0, 2]\nx' = -α x\n"
                              "y' = -y # decay\norbit x = 1\n"));
    assert_in_step(f, buffer);
    gtk_text_buffer_get_iter_at_mark(buffer, &cursor, gtk_text_buffer_get_insert(buffer));
    g_assert_cmpint(gtk_text_iter_get_line(&cursor), ==, 2);
    g_assert_cmpint(gtk_text_iter_get_line_offset(&cursor), ==, 9);
    g_assert_false(sx_session_has_typing(f->session));
}

static void
test_follows_any_text(SxFixture *f, gconstpointer data)
{
    /* Letters that share their first or last byte. */
    const char *pieces[] = {"α", "β", "ñ", "\n", "\n", "x", "\r\n", "₁"};
    GtkTextBuffer *buffer = open_editor(f);
    g_autoptr(GRand) random = g_rand_new_with_seed(1);

    for (int round = 0; round < 300; round++) {
        g_autoptr(GString) text = g_string_new(NULL);
        for (int length = g_rand_int_range(random, 0, 9); length > 0; length--)
            g_string_append(text, pieces[g_rand_int_range(random, 0, G_N_ELEMENTS(pieces))]);
        sx_session_set_text(f->session, text->str);
        assert_in_step(f, buffer);
    }
}

static void
test_highlighting(SxFixture *f, gconstpointer data)
{
    GtkTextBuffer *buffer = open_editor(f);
    GtkTextIter start;
    GtkTextIter end;

    gtk_text_buffer_get_bounds(buffer, &start, &end);
    gtk_source_buffer_ensure_highlight(GTK_SOURCE_BUFFER(buffer), &start, &end);
    g_assert_true(gtk_text_iter_forward_to_tag_toggle(&start, NULL));
    g_assert_cmpint(gtk_text_iter_get_offset(&start), ==, strlen("about"));

    /* Each line begins with what is to be highlighted. */
    static const char *const lines[][2] = {
        {"x''", " + x = 0"}, {"ẍ", " = -x"},     {"d²x/dt²", " = -x"},        {"d/dt x", " = 1"},
        {"sin", " x"},       {"\\beta", " S I"}, {"\\frac{dS}{dt}", " = -S"}, {"x(t + 1)", " = x"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(lines); i++) {
        g_autofree char *line = g_strconcat(lines[i][0], lines[i][1], NULL);

        gtk_text_buffer_set_text(buffer, line, -1);
        gtk_text_buffer_get_bounds(buffer, &start, &end);
        gtk_text_buffer_remove_tag_by_name(buffer, "error", &start, &end);
        gtk_source_buffer_ensure_highlight(GTK_SOURCE_BUFFER(buffer), &start, &end);
        g_assert_true(gtk_text_iter_forward_to_tag_toggle(&start, NULL));
        g_assert_cmpint(gtk_text_iter_get_offset(&start), ==, g_utf8_strlen(lines[i][0], -1));
    }
}

static void
test_mends(SxFixture *f, gconstpointer data)
{
    GtkTextBuffer *buffer = open_editor(f);

    gtk_text_buffer_set_text(buffer, "x' = a x - b xy\ny' = c x y - d y\n", -1);
    sx_gui_click(sx_gui_find_label(f->panel, "Add Sliders for a, b"));
    sx_gui_click(sx_gui_find_label(f->panel, "Write “x*y”"));
    sx_gui_click(sx_gui_find_label(f->panel, "Add Sliders for c, d"));
    g_assert_null(sx_session_get_error(f->session));
    g_assert_cmpuint(sx_session_get_document(f->session)->model.n_parameters, ==, 4);
    g_assert_null(sx_gui_find_id(f->panel, "quick_fixes"));
    assert_in_step(f, buffer);

    sx_session_undo(f->session);
    g_assert_nonnull(sx_gui_find_label(f->panel, "Add Sliders for c, d"));

    gtk_text_buffer_set_text(buffer, "dN/dt = rN(1 - N/K) - aNP\ndP/dt = bNP - mP\n", -1);
    sx_gui_press(f->panel, "alt+Return");
    g_assert_null(sx_session_get_error(f->session));
    g_assert_cmpuint(sx_session_get_document(f->session)->model.n_parameters, ==, 5);
}

static GtkWidget *
open_form(SxFixture *f, const char *title)
{
    GtkWidget *form =
        gtk_widget_get_ancestor(sx_gui_find_label(f->panel, title), GTK_TYPE_EXPANDER);

    gtk_expander_set_expanded(GTK_EXPANDER(form), TRUE);
    return form;
}

static void
test_method(SxFixture *f, gconstpointer data)
{
    open_form(f, "Method and Units");
    g_assert_null(sx_gui_find_id(f->panel, "overlay"));
    gtk_drop_down_set_selected(GTK_DROP_DOWN(sx_gui_find_id(f->panel, "scheme")), SX_SCHEME_RK4);
    sx_fixture_enter(sx_gui_find_id(f->panel, "step"), "0.25");
    sx_gui_click(sx_gui_find_id(f->panel, "overlay"));
    sx_fixture_enter(sx_gui_find_id(f->panel, "individuals"), "1e6");

    const SxDocument *document = sx_session_get_document(f->session);
    g_assert_cmpint(document->study.method.scheme, ==, SX_SCHEME_RK4);
    g_assert_cmpfloat(document->study.method.step, ==, 0.25);
    g_assert_true(document->portrait->layers.has[SX_LAYER_ACCURATE]);
    g_assert_cmpfloat(document->model.individuals, ==, 1e6);

    sx_fixture_enter(sx_gui_find_id(f->panel, "individuals"), "");
    g_assert_null(strstr(sx_session_get_text(f->session), "individuals"));
    while (sx_session_can_undo(f->session))
        sx_session_undo(f->session);
    g_assert_null(sx_gui_find_id(f->panel, "step"));
}

static void
test_candidates(SxFixture *f, gconstpointer data)
{
    GtkWidget *entry = sx_gui_find_id(open_form(f, "Lyapunov and Dulac"), "entry");

    sx_fixture_enter(entry, "x^2 + zeta");
    g_assert_nonnull(sx_gui_find_label(f->panel, "zeta"));
    g_assert_cmpstr(sx_session_get_text(f->session), ==, MODEL);
    sx_fixture_enter(entry, "x^2 + y^2");
    g_assert_null(sx_gui_find_label(f->panel, "zeta"));
    g_assert_nonnull(sx_session_get_document(f->session)->study.lyapunov);
    sx_session_undo(f->session);
    g_assert_cmpstr(gtk_editable_get_text(GTK_EDITABLE(entry)), ==, "");
}

static void
test_labels(SxFixture *f, gconstpointer data)
{
    GtkWidget *form = open_form(f, "Title and Labels");

    sx_fixture_enter(sx_gui_find_type(form, GTK_TYPE_ENTRY, 0), "A \"quoted\" title");
    sx_fixture_enter(sx_gui_find_type(form, GTK_TYPE_ENTRY, 2), "lynx");
    g_assert_cmpstr(sx_session_get_document(f->session)->title, ==, "A \"quoted\" title");
    g_assert_cmpstr(sx_session_get_document(f->session)->model.variables[1].label, ==, "lynx");
}

static void
test_threshold(SxFixture *f, gconstpointer data)
{
    GtkWidget *form = open_form(f, "Extinction Threshold");

    sx_fixture_enter(sx_gui_find_id(form, "entry"), "0.01/N");
    g_assert_cmpstr(sx_session_get_text(f->session), ==, MODEL);
    g_signal_emit_by_name(sx_gui_find_type(form, GTK_TYPE_BUTTON, 0), "clicked");

    const SxDocument *document = sx_session_get_document(f->session);
    g_assert_nonnull(document->model.variables[0].threshold);
    g_assert_cmpint(sx_document_find_parameter(document, "N"), ==, 1);
    g_assert_true(document->portrait->layers.has[SX_LAYER_PERSISTENCE]);
    g_assert_null(sx_gui_find_id(form, "error_box"));
    sx_session_undo(f->session);
    g_assert_cmpstr(sx_session_get_text(f->session), ==, MODEL);
}

static void
test_noise(SxFixture *f, gconstpointer data)
{
    GtkWidget *form = open_form(f, "Noise");
    GtkWidget *menu = sx_gui_find_id(form, "noise_menu");
    GtkEditable *entry = GTK_EDITABLE(sx_gui_find_id(form, "entry"));

    gtk_widget_activate_action(menu, "noise.recipe", "i", SX_NOISE_ENVIRONMENTAL);
    g_assert_cmpstr(gtk_editable_get_text(entry), ==, "sigma*x");
    g_assert_cmpuint(sx_session_get_document(f->session)->model.n_sources, ==, 2);
    gtk_widget_activate_action(menu, "noise.recipe", "i", SX_NOISE_ADDITIVE);
    g_assert_cmpstr(gtk_editable_get_text(entry), ==, "sigma");
    g_assert_cmpuint(sx_session_get_document(f->session)->model.n_parameters, ==, 2);
    gtk_widget_activate_action(menu, "noise.recipe", "i", SX_NOISE_NONE);
    g_assert_false(sx_model_is_noisy(&sx_session_get_document(f->session)->model));

    sx_session_load(f->session, "N' = -N");
    gtk_widget_activate_action(menu, "noise.recipe", "i", SX_NOISE_DEMOGRAPHIC);
    g_assert_cmpstr(gtk_editable_get_text(entry), ==, "sqrt(max(N, 0)/N2)");
}

static void
test_cuts(SxFixture *f, gconstpointer data)
{
    g_assert_null(sx_gui_find_label(f->panel, "Slice and Section"));
    sx_session_load(f->session, "x' = y\ny' = z\nz' = -x\nvar z in [0, 8]\n");

    GtkWidget *form = open_form(f, "Slice and Section");
    sx_fixture_enter(sx_gui_find_type(form, GTK_TYPE_ENTRY, 0), "1/3");
    g_assert_cmpfloat(sx_session_get_document(f->session)->portrait->slice[2], ==, 1.0 / 3);
    gtk_drop_down_set_selected(GTK_DROP_DOWN(sx_gui_find_id(form, "variable")), 3);
    gtk_drop_down_set_selected(GTK_DROP_DOWN(sx_gui_find_id(form, "sense")), 2);
    g_assert_nonnull(strstr(sx_session_get_text(f->session), "section z = 4 falling"));
    g_assert_true(sx_session_get_document(f->session)->portrait->layers.has[SX_LAYER_SECTION]);
    gtk_drop_down_set_selected(GTK_DROP_DOWN(sx_gui_find_id(form, "variable")), 0);
    g_assert_false(sx_session_get_document(f->session)->portrait->has_section);
}

static void
test_long_value(SxFixture *f, gconstpointer data)
{
    sx_session_load(f->session, "x' = -a x\nparam a = 1e-12/3\n");

    GtkWidget *entry = sx_gui_find_id(f->panel, "value");
    g_assert_cmpstr(gtk_editable_get_text(GTK_EDITABLE(entry)), ==, "3.333e-13");
    sx_gui_click(entry);
    sx_gui_press(entry, "Return");
    g_assert_true(g_str_has_prefix(gtk_editable_get_text(GTK_EDITABLE(entry)), "3.3333333333"));
    sx_gui_press(entry, "Tab");
    g_assert_false(sx_session_is_modified(f->session));
}

static void
test_completion(SxFixture *f, gconstpointer data)
{
    GtkTextBuffer *buffer = open_editor(f);

    sx_gui_type(f->panel, "+2sq");
    sx_gui_wait_until(sx_gui_find_label(f->panel, "sqrt"));
    sx_gui_press(f->panel, "Down Return");
    sx_gui_type(f->panel, "y)");
    g_assert_nonnull(strstr(sx_session_get_text(f->session), "x+2sqrt(y)\n"));

    sx_gui_type(f->panel, "+ex");
    sx_gui_wait_until(sx_gui_find_label(f->panel, "expm1"));
    sx_gui_press(f->panel, "Escape");
    g_assert_null(sx_gui_find_label(f->panel, "expm1"));
    g_assert_nonnull(sx_gui_find_id(f->panel, "view"));
    assert_in_step(f, buffer);

    /* The session must be finalised even though the window closes within a word. */
    sx_gui_type(f->panel, "+x");
}

static void
test_infected(SxFixture *f, gconstpointer data)
{
    sx_session_load(f->session,
                    "S' = 1 - S - b S I\nE' = b S I - E\nI' = E - I\nparam b = 3\nR0 = 1.5 b");
    sx_gui_wait_until(sx_gui_find_label(f->panel, "4.5"));

    GtkWidget *title = sx_gui_find_label(f->panel, "Reproduction Number");
    gtk_expander_set_expanded(GTK_EXPANDER(gtk_widget_get_ancestor(title, GTK_TYPE_EXPANDER)),
                              TRUE);
    sx_gui_wait_until(sx_gui_find_label(f->panel, "Suggest Them"));
    g_signal_emit_by_name(gtk_widget_get_parent(sx_gui_find_label(f->panel, "Suggest Them")),
                          "clicked");
    g_assert_nonnull(strstr(sx_session_get_text(f->session), "\ninfected E, I"));
}

static gboolean
lengthen_text(GtkWidget *view, GdkFrameClock *clock, gpointer buffer)
{
    GtkTextIter start;

    gtk_text_buffer_get_start_iter(buffer, &start);
    gtk_text_buffer_insert(buffer, &start, "\n\n", -1);
    gtk_widget_queue_draw(view);
    return G_SOURCE_REMOVE;
}

/* GTK's warning of a snapshot without an allocation would end the test. The bar is no overlay,
 * since one that has faded out is not drawn at all. */
static void
test_grows_within_a_frame(void)
{
    GtkWidget *view = g_object_new(SX_TYPE_SOURCE_VIEW, "wrap-mode", GTK_WRAP_WORD_CHAR, NULL);
    GtkTextBuffer *buffer = gtk_text_view_get_buffer(GTK_TEXT_VIEW(view));

    for (int i = 0; i < 200; i++)
        gtk_text_buffer_insert_at_cursor(buffer, "a line that is too long for so narrow a view\n",
                                         -1);

    GtkWindow *window = sx_gui_show(
        g_object_new(GTK_TYPE_SCROLLED_WINDOW, "overlay-scrolling", FALSE, "child", view, NULL),
        200, 300);
    GtkAdjustment *scroll = gtk_scrollable_get_vadjustment(GTK_SCROLLABLE(view));

    for (int i = 0; i < 8; i++) {
        double height = gtk_adjustment_get_upper(scroll);

        gtk_widget_add_tick_callback(view, lengthen_text, buffer, NULL);
        sx_gui_wait_for_frame(view);
        sx_gui_wait_until(gtk_adjustment_get_upper(scroll) > height);
    }
    sx_gui_assert_finalizes(window);
}

int
main(int argc, char **argv)
{
    sx_gui_init(&argc, &argv);
    sx_fixture_add("/model-panel/click-and-type", &staging, test_click_and_type);
    sx_fixture_add("/model-panel/error", &staging, test_error);
    sx_fixture_add("/model-panel/broken-file", &staging, test_broken_file_opens_the_editor);
    sx_fixture_add("/model-panel/cursor-holds-still", &staging, test_cursor_holds_still);
    sx_fixture_add("/model-panel/follows-any-text", &staging, test_follows_any_text);
    sx_fixture_add("/model-panel/highlighting", &staging, test_highlighting);
    sx_fixture_add("/model-panel/mends", &staging, test_mends);
    sx_fixture_add("/model-panel/completion", &staging, test_completion);
    sx_fixture_add("/model-panel/labels", &staging, test_labels);
    sx_fixture_add("/model-panel/cuts", &staging, test_cuts);
    sx_fixture_add("/model-panel/long-value", &staging, test_long_value);
    sx_fixture_add("/model-panel/threshold", &staging, test_threshold);
    sx_fixture_add("/model-panel/noise", &staging, test_noise);
    sx_fixture_add("/model-panel/method", &staging, test_method);
    sx_fixture_add("/model-panel/candidates", &staging, test_candidates);
    sx_fixture_add("/model-panel/infected", &staging, test_infected);
    g_test_add_func("/model-panel/grows-within-a-frame", test_grows_within_a_frame);
    return g_test_run();
}
