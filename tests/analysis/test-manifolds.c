#include "findings.h"

#include "analysis/equilibria/manifolds.h"

static const SxSummary *
summary_of(const GPtrArray *manifolds, guint index)
{
    return sx_orbit_get_summary(((const SxManifold *)manifolds->pdata[index])->orbit);
}

/* The unstable manifold of x' = x, y' = x² - y is y = x²/3; the stable one is the y axis. */
static void
test_closed_form(void)
{
    g_auto(Findings) found = find_equilibria(sx_test_system("x' = x\ny' = x^2 - y" PLANE(2)));
    g_autoptr(GPtrArray) manifolds = sx_manifolds_find(&found.search, found.equilibria);
    g_assert_cmpuint(manifolds->len, ==, 4);
    for (guint k = 0; k < 4; k++) {
        const SxManifold *manifold = manifolds->pdata[k];
        const SxSummary *summary = summary_of(manifolds, k);
        double x = summary->variables[0].final, y = summary->variables[1].final;
        g_assert_cmpint(manifold->stable, ==, k >= 2);
        g_assert_cmpint(summary->time < 0, ==, manifold->stable);
        g_assert_cmpfloat((k % 2 ? -1 : 1) * (manifold->stable ? y : x), >, 2);
        if (manifold->stable)
            g_assert_cmpfloat(x, ==, 0);
        else
            sx_assert_close(y, x * x / 3, 1e-7);
    }
}

static void
test_homoclinic_loops_close(void)
{
    g_auto(Findings) found = find_equilibria(sx_test_system("x' = y\ny' = x - x^3" PLANE(2)));
    g_autoptr(GPtrArray) manifolds = sx_manifolds_find(&found.search, found.equilibria);
    g_assert_cmpuint(manifolds->len, ==, 4);
    for (guint k = 0; k < 4; k++) {
        const SxVariableSummary *x = &summary_of(manifolds, k)->variables[0];
        sx_assert_close(x->max - x->min, G_SQRT2, 1e-5);
        g_assert_cmpfloat(fabs(x->final), <, 1e-3);
    }
}

static void
test_axes_and_cycle(void)
{
    g_auto(Findings) found = find_equilibria(sx_test_gallery_system("rosenzweig-macarthur", NULL));
    g_autoptr(GPtrArray) manifolds = sx_manifolds_find(&found.search, found.equilibria);
    g_assert_cmpuint(manifolds->len, ==, 8);

    const SxSummary *along_axis = summary_of(manifolds, 0), *inward = summary_of(manifolds, 4);
    sx_assert_close(along_axis->variables[0].final, 1, 1e-3);
    g_assert_cmpfloat(along_axis->variables[1].max, ==, 0);
    g_assert_cmpint(inward->end, ==, SX_END_STOPPED);
    g_assert_cmpfloat(inward->variables[1].final, >, 0.16);
    g_assert_cmpfloat(inward->variables[1].final, <, 1.22);
    g_assert_cmpfloat(inward->time, <, 200);
}

static void
test_crawls_past_saddle(void)
{
    g_auto(Findings) found = find_equilibria(sx_test_system(
        "x' = 0.8x(1 - x/15) - 2.5x y/(x + 1)\ny' = 1.25x y/(x + 1) - 0.4y" QUADRANT(16)));
    g_autoptr(GPtrArray) manifolds = sx_manifolds_find(&found.search, found.equilibria);
    g_assert_cmpfloat(summary_of(manifolds, 5)->variables[0].log10_min, <, -15);
    g_assert_cmpfloat(summary_of(manifolds, 5)->variables[0].final, >, 14);
}

static void
test_only_curves_in_space(void)
{
    g_auto(Findings) found = find_equilibria(sx_test_system("x' = -x\ny' = -2y\nz' = z"));
    g_autoptr(GPtrArray) manifolds = sx_manifolds_find(&found.search, found.equilibria);
    g_assert_cmpuint(manifolds->len, ==, 2);
    g_assert_false(((const SxManifold *)manifolds->pdata[0])->stable);
}

/* On the simplex, each corner has one way in and one way out. */
static void
test_on_level_set(void)
{
    g_auto(Findings) found = find_equilibria(sx_test_system(
        "f = 0.7z - y\ng = 0.7x - z\nh = 0.7y - x\nm = x f + y g + z h\nx' = x(f - m)\n"
        "y' = y(g - m)\nz' = z(h - m)\norbit x = 0.6, y = 0.3, z = 0.1"));
    g_autoptr(GPtrArray) manifolds = sx_manifolds_find(&found.search, found.equilibria);

    g_assert_cmpuint(manifolds->len, ==, 6);
    for (guint k = 0; k < manifolds->len; k++) {
        const SxManifold *manifold = manifolds->pdata[k];
        const SxVariableSummary *ends = sx_orbit_get_summary(manifold->orbit)->variables;

        sx_assert_close(ends[0].final + ends[1].final + ends[2].final, 1, 1e-4);
        sx_assert_close(fmax(fmax(ends[0].final, ends[1].final), ends[2].final), 1, 1e-3);
    }
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    sx_process_setup();
    g_test_add_func("/manifolds/closed-form", test_closed_form);
    g_test_add_func("/manifolds/homoclinic-loops-close", test_homoclinic_loops_close);
    g_test_add_func("/manifolds/axes-and-cycle", test_axes_and_cycle);
    g_test_add_func("/manifolds/crawls-past-saddle", test_crawls_past_saddle);
    g_test_add_func("/manifolds/only-curves-in-space", test_only_curves_in_space);
    g_test_add_func("/manifolds/on-level-set", test_on_level_set);
    return g_test_run();
}
