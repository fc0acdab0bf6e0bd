#include "lang/edit/edit.h"
#include "lang/gallery.h"
#include "support/support.h"

#define MODEL                                                                                      \
    "x' = r x (1 - x/K) + cos(w t)\nparam r = 1\nparam K = 2\nparam w = 1\n"                       \
    "var x in [-1, 2K]\norbit x = K/4\nperiod 2pi/w\ntime 10/r\nmethod rk4 step 0.1/r\n"           \
    "individuals 100K\n"

static void
test_formulas_follow(void)
{
    g_autoptr(SxSystem) system = sx_test_system(MODEL);
    g_autoptr(SxSystem) bound = sx_system_bind(system, (double[]){4, 8, 2});
    const SxModel *model = sx_system_get_model(bound);
    const SxStudy *study = sx_system_get_study(bound);

    g_assert_cmpfloat(model->parameters[1].value, ==, 8);
    g_assert_cmpfloat(model->parameters[1].range.hi, >=, 8);
    g_assert_cmpfloat(sx_system_get_box(bound)->hi, ==, 16);
    g_assert_cmpfloat(model->period, ==, G_PI);
    g_assert_cmpfloat(model->individuals, ==, 800);
    g_assert_cmpfloat(study->starts[0].state[0], ==, 2);
    g_assert_cmpfloat(study->time, ==, 2.5);
    g_assert_cmpfloat(study->method.step, ==, 0.025);

    g_assert_cmpfloat(sx_system_get_model(system)->parameters[1].value, ==, 2);
    g_assert_cmpfloat(sx_system_get_study(system)->starts[0].state[0], ==, 0.5);
}

static void
test_meaningless_values(void)
{
    static const double values[][3] = {{-1, 2, 1}, {1, -2, 1}, {1, 2, 0}, {NAN, 2, 1}};
    g_autoptr(SxSystem) system = sx_test_system(MODEL);

    for (guint i = 0; i < G_N_ELEMENTS(values); i++)
        g_assert_null(sx_system_bind(system, values[i]));
}

static void
test_outlives_its_source(void)
{
    SxSystem *system = sx_test_system(MODEL);
    g_autoptr(SxSystem) bound = sx_system_at_value(system, 1, 3);

    sx_system_unref(system);
    g_assert_cmpstr(sx_system_get_model(bound)->variables[0].name, ==, "x");
}

static void
assert_same_as_edited(SxSystem *system, guint parameter, double value)
{
    g_autofree char *text = sx_edit_set_parameter(sx_document_of(system), parameter, value);
    g_autoptr(SxDocument) document = sx_document_parse(text, NULL);
    g_autoptr(SxSystem) edited = document ? sx_document_compile_like(document, system, NULL) : NULL;
    g_autoptr(SxSystem) bound = sx_system_at_value(system, parameter, value);

    g_assert_true(edited ? bound && sx_system_same_flow(edited, bound) : !bound);
}

static void
test_same_as_editing_the_text(void)
{
    guint count = 0;
    const SxGalleryEntry *entries = sx_gallery_entries(&count);

    for (guint k = 0; k < count; k++) {
        g_autoptr(SxSystem) system = sx_test_gallery_system(entries[k].name, NULL);
        const SxModel *model = sx_system_get_model(system);

        for (guint i = 0; i < model->n_parameters; i++) {
            assert_same_as_edited(system, i, 0);
            assert_same_as_edited(system, i, 1.5 * model->parameters[i].range.hi);
        }
    }
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/binding/formulas-follow", test_formulas_follow);
    g_test_add_func("/binding/meaningless-values", test_meaningless_values);
    g_test_add_func("/binding/outlives-its-source", test_outlives_its_source);
    g_test_add_func("/binding/same-as-editing-the-text", test_same_as_editing_the_text);
    return g_test_run();
}
