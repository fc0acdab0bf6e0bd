#include "parse.h"

#include "lang/comparison.h"
#include "lang/edit/edit.h"

#define MODEL "x' = a\ny' = b\nparam a = 1, b = 2\norbit x = 1, y = 2\n"

static void
test_ghost(void)
{
    g_autoptr(SxDocument) document = sx_test_parse(MODEL);
    g_autoptr(SxDocument) pinned = sx_test_parse_take(sx_edit_pin_ghost(document));
    g_assert_true(pinned->comparisons[0].ghost);
    g_assert_null(pinned->comparisons[0].label);
    sx_test_assert_text(sx_edit_remove_comparison(pinned, 0), MODEL);

    g_autoptr(SxDocument) dragged = sx_test_parse_take(sx_edit_set_parameter(pinned, 1, 5));
    g_autoptr(SxDocument) cleared = sx_test_parse_take(sx_edit_clear_orbits(dragged));
    g_autoptr(SxDocument) ghost = sx_comparison_load(cleared, 0);
    g_assert_cmpstr(cleared->comparisons[0].label, ==, "b = 2");
    g_assert_cmpuint(cleared->study.n_starts, ==, 0);
    g_assert_cmpfloat(ghost->model.parameters[1].value, ==, 2);
    g_assert_cmpfloat(ghost->study.starts[0].state[1], ==, 2);

    g_autoptr(SxDocument) before = sx_comparison_load(pinned, 0);
    g_autoptr(SxDocument) after = sx_comparison_load(dragged, 0);
    g_assert_cmpstr(before->text, ==, after->text);
}

static void
test_copied_overlay(void)
{
    g_autoptr(SxDocument) document = sx_test_parse(MODEL);
    g_autoptr(SxDocument) other = sx_test_parse(
        "title \"A \\\"B\\\" # C\"\n\nx' = -a # decay\nparam a = 7\npreset \"P\": a = 1");
    g_autoptr(SxDocument) both =
        sx_test_parse_take(sx_edit_add_overlay(document, "#1\n", other, FALSE));
    g_autoptr(SxDocument) overlay = sx_comparison_load(both, 0);

    g_assert_cmpstr(both->comparisons[0].label, ==, "#1 ");
    g_assert_cmpstr(overlay->title, ==, "A \"B\" # C");
    g_assert_cmpfloat(overlay->model.parameters[0].value, ==, 7);
    g_assert_cmpuint(overlay->n_presets, ==, 0);
    sx_test_assert_text(sx_edit_remove_comparison(both, 0), MODEL);
}

static void
test_linked_overlay(void)
{
    g_autoptr(SxDocument) document =
        sx_test_parse("u' = 1\ny' = 1\nf(v) = r v\nhalf = f(u)\nx = half + half\nparam r = 3\n"
                      "orbit u = 2, y = 5\ntime 9\noverlay \"lotka-volterra\" linked");
    g_autoptr(SxDocument) overlay = sx_comparison_load(document, 0);

    g_assert_cmpfloat(overlay->model.parameters[sx_document_find_parameter(overlay, "r")].value, ==,
                      3);
    g_assert_cmpuint(overlay->study.n_starts, ==, 1);
    g_assert_cmpfloat(overlay->study.starts[0].state[0], ==, 12);
    g_assert_cmpfloat(overlay->study.starts[0].state[1], ==, 5);
    g_assert_cmpfloat(overlay->study.time, ==, 9);
}

static void
test_errors(void)
{
    sx_test_refuse(MODEL "overlay \"none\"", "5:9:", "no model “none”");
    sx_test_refuse(MODEL "overlay \"A\":\n \"x' = 1\",\n \"y' = c\"", "7:2:", "unknown name “c”");
    sx_test_refuse(MODEL "ghost \"G\": c = 1", "5:12:", "not a parameter");
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/comparison/ghost", test_ghost);
    g_test_add_func("/comparison/copied-overlay", test_copied_overlay);
    g_test_add_func("/comparison/linked-overlay", test_linked_overlay);
    g_test_add_func("/comparison/errors", test_errors);
    return g_test_run();
}
