#include "app/jobs/diagram-jobs.h"
#include "app/panels/model/parameter-row.h"
#include "app/widgets/slider.h"
#include "gui/panels/fixture.h"

#include <math.h>

#define MODEL                                                                                      \
    "x' = -delta x\ny' = -(b + c) y\n"                                                             \
    "param delta = 0.66446 in [0.4, 0.95] \"a <b> & c\"\n"                                         \
    "param b = 1 in [0.01, 100] log\nparam c = 1\n"

static const SxStaging staging = {MODEL, sx_model_panel_new};

/* A Hopf point at a = 1/3. */
static const SxStaging hopf = {"g = a - 1/3 - x^2 - y^2\nx' = g x - y\ny' = g y + x\n"
                               "param a = 0 in [-1, 1]\nvar x in [-2, 2]\nvar y in [-2, 2]\n",
                               sx_model_panel_new};

static GtkWidget *
part(SxFixture *f, guint row, const char *id)
{
    return sx_gui_find_id(sx_gui_find_type(f->panel, SX_TYPE_PARAMETER_ROW, row), id);
}

static const SxParameter *
parameter(SxFixture *f, guint row)
{
    return &sx_session_get_document(f->session)->model.parameters[row];
}

static void
test_drag_is_one_step(SxFixture *f, gconstpointer data)
{
    GtkWidget *slider = part(f, 0, "slider");
    double width = gtk_widget_get_width(slider);

    sx_gui_drag(slider, 0.9 * width, 10, 0.25 * width, 10);
    g_assert_true(slider == part(f, 0, "slider"));
    g_assert_cmpfloat_with_epsilon(parameter(f, 0)->value, 0.53, 0.01);
    g_assert_cmpuint(strlen(gtk_editable_get_text(GTK_EDITABLE(part(f, 0, "value")))), <=, 5);
    sx_session_undo(f->session);
    g_assert_cmpstr(sx_session_get_text(f->session), ==, MODEL);
    g_assert_false(sx_session_can_undo(f->session));
}

static void
test_touching_changes_nothing(SxFixture *f, gconstpointer data)
{
    GtkWidget *slider = part(f, 0, "slider");

    sx_gui_click(slider);
    sx_gui_xdotool("click --delay 0 --repeat 3 5");
    g_assert_true(gtk_widget_is_focus(slider));
    g_assert_cmpstr(sx_session_get_text(f->session), ==, MODEL);
}

static void
test_logarithmic(SxFixture *f, gconstpointer data)
{
    GtkWidget *slider = part(f, 1, "slider");

    sx_gui_click_at(slider, 0.73 * gtk_widget_get_width(slider), 10);
    g_assert_cmpfloat_with_epsilon(log10(parameter(f, 1)->value), 1, 0.1);
    sx_fixture_enter(part(f, 1, "value"), "-1");
    g_assert_nonnull(sx_gui_find_label(f->panel, "above 0"));
    g_assert_cmpfloat(parameter(f, 1)->value, >, 0);
}

static void
test_default_range_follows_a_typed_value(SxFixture *f, gconstpointer data)
{
    sx_fixture_enter(part(f, 2, "value"), "0.004");
    gtk_widget_grab_focus(part(f, 2, "slider"));
    sx_gui_press(f->panel, "End End");
    g_assert_cmpfloat(parameter(f, 2)->value, >, 0.004);
    g_assert_cmpfloat(parameter(f, 2)->value, <=, 0.01);
}

static void
test_default_range_holds_still(SxFixture *f, gconstpointer data)
{
    double end = parameter(f, 2)->range.hi;

    gtk_widget_grab_focus(part(f, 2, "slider"));
    sx_gui_press(f->panel, "End End");
    g_assert_cmpfloat(parameter(f, 2)->value, ==, end);
}

static void
test_fine_steps(SxFixture *f, gconstpointer data)
{
    GtkWidget *slider = part(f, 0, "slider");
    double middle = gtk_widget_get_width(slider) / 2.0;

    sx_gui_click(part(f, 0, "fine"));
    sx_gui_press(f->panel, "Left");
    g_assert_nonnull(strstr(sx_session_get_text(f->session), "delta = 0.66445 "));
    sx_gui_press(f->panel, "Right");
    g_assert_cmpstr(sx_session_get_text(f->session), ==, MODEL);
    sx_gui_drag(slider, middle, 10, middle - 5, 10);
    g_assert_cmpfloat(parameter(f, 0)->value, ==, 0.66445);

    sx_fixture_enter(part(f, 0, "step"), "1e-7");
    gtk_widget_activate_action(slider, "parameter.step", "i", 1);
    g_assert_cmpfloat(parameter(f, 0)->value, ==, 0.6644501);
    sx_fixture_enter(part(f, 0, "step"), "0");
    g_assert_nonnull(sx_gui_find_label(f->panel, "above 0"));
}

static void
test_keys(SxFixture *f, gconstpointer data)
{
    gtk_widget_grab_focus(part(f, 0, "slider"));
    sx_gui_press(f->panel, "shift+Left");
    g_assert_cmpfloat(parameter(f, 0)->value, ==, 0.66445);
    sx_gui_press(f->panel, "Right Right");
    g_assert_cmpfloat(parameter(f, 0)->value, ==, 0.67);
    sx_gui_press(f->panel, "Home");
    g_assert_cmpfloat(parameter(f, 0)->value, ==, 0.4);
}

static void
test_typing_and_reset(SxFixture *f, gconstpointer data)
{
    GtkWidget *value = part(f, 0, "value");

    g_assert_nonnull(sx_gui_find_label(f->panel, "a <b> & c"));
    g_assert_null(part(f, 0, "reset"));
    sx_fixture_enter(value, "3/4");
    g_assert_cmpfloat(parameter(f, 0)->value, ==, 0.75);

    sx_fixture_enter(value, "0.5 +");
    g_assert_true(gtk_widget_has_css_class(value, "error"));
    sx_gui_press(f->panel, "Escape");
    g_assert_cmpstr(gtk_editable_get_text(GTK_EDITABLE(value)), ==, "0.75");

    gtk_editable_set_text(GTK_EDITABLE(value), "2");
    sx_gui_press(f->panel, "Tab");
    g_assert_cmpfloat(parameter(f, 0)->value, ==, 2);

    sx_gui_click(part(f, 0, "reset"));
    g_assert_cmpstr(sx_session_get_text(f->session), ==, MODEL);
}

static void
test_range(SxFixture *f, gconstpointer data)
{
    gtk_menu_button_popup(GTK_MENU_BUTTON(part(f, 0, "range")));
    sx_fixture_enter(part(f, 0, "upper"), "0.1");
    g_assert_nonnull(sx_gui_find_label(f->panel, "below the upper"));
    sx_fixture_enter(part(f, 0, "upper"), "0.5");
    g_assert_nonnull(strstr(sx_session_get_text(f->session), "delta = 0.5 in [0.4, 0.5]"));
    sx_session_undo(f->session);
    g_assert_cmpstr(sx_session_get_text(f->session), ==, MODEL);

    sx_fixture_enter(part(f, 0, "lower"), "0");
    gtk_check_button_set_active(GTK_CHECK_BUTTON(part(f, 0, "log")), TRUE);
    g_assert_true(parameter(f, 0)->log);
    g_assert_cmpfloat(parameter(f, 0)->range.lo, >, 0);
}

static void
test_sweep(SxFixture *f, gconstpointer data)
{
    GtkToggleButton *play = GTK_TOGGLE_BUTTON(part(f, 0, "play"));

    sx_gui_click(GTK_WIDGET(play));
    sx_gui_wait_until(parameter(f, 0)->value > 0.68);
    sx_session_undo(f->session);
    g_assert_false(gtk_toggle_button_get_active(play));
    g_assert_cmpstr(sx_session_get_text(f->session), ==, MODEL);

    /* It turns round at the end, and a model without that parameter ends it. */
    sx_fixture_enter(part(f, 0, "value"), "0.95");
    gtk_toggle_button_set_active(play, TRUE);
    sx_gui_wait_until(parameter(f, 0)->value < 0.945);
    sx_session_load(f->session, "x' = -x");
    sx_gui_wait_for_frame(f->panel);
    g_assert_cmpstr(sx_session_get_text(f->session), ==, "x' = -x");
}

static void
keep_message(char **kept, const char *message)
{
    g_free(*kept);
    *kept = g_strdup(message);
}

static void
test_marks(SxFixture *f, gconstpointer data)
{
    g_autofree char *message = NULL;
    gboolean stale;
    GtkWidget *slider = part(f, 0, "slider");

    g_signal_connect_swapped(f->session, "message", G_CALLBACK(keep_message), &message);
    sx_gui_wait_until(
        sx_diagram_jobs_get_for_slider(sx_diagram_jobs_of_session(f->session), 0, &stale));
    sx_fixture_enter(part(f, 0, "value"), "0.3");
    g_assert_null(message);
    sx_fixture_enter(part(f, 0, "value"), "0.4");
    g_assert_nonnull(strstr(message, "born"));

    sx_gui_click_at(part(f, 0, "marks"), sx_slider_locate(SX_SLIDER(slider), 1.0 / 3) + 3, 5);
    g_assert_cmpfloat_with_epsilon(parameter(f, 0)->value, 1.0 / 3, 1e-7);
    g_assert_nonnull(strstr(message, "Hopf point at a = 0.3333333"));

    gtk_widget_grab_focus(slider);
    sx_gui_press(f->panel, "Home ctrl+Right");
    g_assert_cmpfloat_with_epsilon(parameter(f, 0)->value, 1.0 / 3, 1e-7);
    g_signal_handlers_disconnect_by_data(f->session, &message);
}

int
main(int argc, char **argv)
{
    sx_gui_init(&argc, &argv);
    sx_fixture_add("/parameter-row/drag-is-one-step", &staging, test_drag_is_one_step);
    sx_fixture_add("/parameter-row/touching-changes-nothing", &staging,
                   test_touching_changes_nothing);
    sx_fixture_add("/parameter-row/logarithmic", &staging, test_logarithmic);
    sx_fixture_add("/parameter-row/default-range-holds-still", &staging,
                   test_default_range_holds_still);
    sx_fixture_add("/parameter-row/default-range-follows-a-typed-value", &staging,
                   test_default_range_follows_a_typed_value);
    sx_fixture_add("/parameter-row/fine-steps", &staging, test_fine_steps);
    sx_fixture_add("/parameter-row/keys", &staging, test_keys);
    sx_fixture_add("/parameter-row/typing-and-reset", &staging, test_typing_and_reset);
    sx_fixture_add("/parameter-row/range", &staging, test_range);
    sx_fixture_add("/parameter-row/sweep", &staging, test_sweep);
    sx_fixture_add("/parameter-row/marks", &hopf, test_marks);
    return g_test_run();
}
