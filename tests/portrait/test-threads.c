#include "base/setup.h"
#include "base/thread-pool.h"
#include "planes.h"

#define PLANE "var x in [0, 3]\nvar y in [0, 3]\ntime 2\n"

/* The linker puts this in the place of sx_thread_pool_share(). */
void refuse_helpers(guint n_helpers, SxThreadFunc func,
                    gpointer data) __asm__("__wrap_sx_thread_pool_share");

void
refuse_helpers(guint n_helpers, SxThreadFunc func, gpointer data)
{
    g_test_fail_printf("A second thread was asked for");
    func(data);
}

static void
test_one_thread(gconstpointer model)
{
    g_autoptr(GString) text = g_string_new(model);

    for (guint i = 1; i <= 20; i++)
        g_string_append_printf(text, "orbit x = %u/10, y = 1\n", i);

    g_autoptr(SxSystem) system = sx_test_system(text->str);
    SxPlane plane = sx_plane_from_document(system, 200, 150);
    g_autoptr(SxPortrait) portrait = sx_portrait_compute(system, &plane, 0, 1, NULL);

    g_assert_cmpuint(portrait->trajectories->len, ==, 20);
    g_assert_true(portrait->basins || portrait->density);
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    sx_process_setup();
    g_test_add_data_func("/threads/one-for-basins",
                         "x' = x (3 - x - 2y)\ny' = y (2 - x - y)\nshow basins\n" PLANE,
                         test_one_thread);
    g_test_add_data_func(
        "/threads/one-for-paths",
        "dx = (1 - x) dt + 0.2 dW\ny' = x - y\nmethod euler step 0.1\nshow density, cloud\n" PLANE,
        test_one_thread);
    return g_test_run();
}
