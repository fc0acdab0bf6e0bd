#include "analysis/cycles.h"
#include "analysis/framing.h"
#include "solve/setup.h"
#include "support/support.h"

#define HARES "x' = 0.5 x (1 - x/1000) - 0.01 x y\ny' = 0.001 x y - 0.3 y\n"

static SxSystem *
frame(const char *text)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(SxDocument) document = sx_document_parse(text, &error);

    g_assert_no_error(error);
    return sx_system_new_framed(document, NULL);
}

static void
assert_box(const char *text, SxRange first, SxRange second)
{
    g_autoptr(SxSystem) system = frame(text);
    const SxRange *box = sx_system_get_box(system);

    g_assert_cmpfloat(box[0].lo, ==, first.lo);
    g_assert_cmpfloat(box[0].hi, ==, first.hi);
    g_assert_cmpfloat(box[1].lo, ==, second.lo);
    g_assert_cmpfloat(box[1].hi, ==, second.hi);
}

/* The hares rest at (1000, 0) and at (300, 35). */
static void
test_follows_the_scale(void)
{
    assert_box(HARES, (SxRange){0, 1500}, (SxRange){0, 80});
    assert_box("x' = x (1 - x/0.001) - x y\ny' = y (10000 x - 5)", (SxRange){0, 0.0015},
               (SxRange){0, 1});
    assert_box("x' = x (1 - x/2e7) - 1e-5 x y\ny' = y (1e-7 x - 0.5)", (SxRange){0, 2.5e7},
               (SxRange){0, 1.5e5});
    assert_box("v' = -65 - v + u\nu' = -u", (SxRange){-80, 80}, (SxRange){-4, 4});
}

static void
test_usual_box(void)
{
    static const char *const texts[] = {
        "x' = y\ny' = (1 - x^2) y - x",   "x' = y\ny' = -sin(x)",   "x' = -x\ny' = 0",
        "x' = cos(t) + 100 - x\ny' = -y", "x' = 1\ny' = exp(-x^2)",
    };

    for (guint k = 0; k < G_N_ELEMENTS(texts); k++)
        assert_box(texts[k], (SxRange){-4, 4}, (SxRange){-4, 4});
}

static void
test_ranges_and_starts(void)
{
    assert_box(HARES "var y in [10, 50]", (SxRange){0, 600}, (SxRange){10, 50});
    assert_box(HARES "orbit x = 1499, y = 79", (SxRange){0, 1500}, (SxRange){0, 80});
    assert_box(HARES "orbit x = 100, y = 150", (SxRange){0, 1500}, (SxRange){0, 200});
}

/* The cycle reaches several times as far as the focus inside it. */
static void
test_holds_the_cycle(void)
{
    g_autoptr(SxSystem) system =
        frame("x' = x (1 - x/300) - x y/(50 + x)\ny' = y (x/(50 + x) - 0.4)");
    SxSearch search = {system, sx_system_get_box(system)};
    g_autoptr(GPtrArray) equilibria = sx_equilibria_find(&search, NULL);
    g_autoptr(GPtrArray) cycles = sx_cycles_find(&search, equilibria, NULL);

    g_assert_cmpuint(equilibria->len, ==, 3);
    g_assert_cmpuint(cycles->len, ==, 1);

    const SxSummary *ranges = sx_orbit_get_summary(((SxCycle *)cycles->pdata[0])->orbit);
    for (guint i = 0; i < 2; i++) {
        g_assert_cmpfloat(ranges->variables[i].max, <, search.box[i].hi);
        g_assert_cmpfloat(ranges->variables[i].max, >, search.box[i].hi / 2);
    }
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    sx_solve_setup();
    g_test_add_func("/framing/follows-the-scale", test_follows_the_scale);
    g_test_add_func("/framing/usual-box", test_usual_box);
    g_test_add_func("/framing/ranges-and-starts", test_ranges_and_starts);
    g_test_add_func("/framing/holds-the-cycle", test_holds_the_cycle);
    return g_test_run();
}
