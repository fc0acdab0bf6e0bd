#include "findings.h"

#include "analysis/bifurcations/bifurcation-set.h"
#include "analysis/bifurcations/regimes/regions.h"

static SxRegimeMap *
complete_map(SxSystem *system, const char *first, const char *second, guint grid, guint threads)
{
    const SxDocument *document = sx_document_of(system);
    SxParameterAxis axes[] = {{.parameter = (guint)sx_document_find_parameter(document, first)},
                              {.parameter = (guint)sx_document_find_parameter(document, second)}};
    SxRegimeMap *map = sx_regime_map_new(system, axes, grid);
    while (!map->complete) {
        g_autoptr(SxRegimeMap) earlier = map;
        map = sx_regime_map_refine(earlier, threads, NULL);
        g_assert_cmpfloat(map->progress, >, earlier->progress);
    }
    return map;
}

/* Shares of the cell centres, from the closed form. */
static void
test_intraguild(void)
{
    static const struct {
        double first, second, share;
        const char *description;
    } expected[] = {
        {0.2, 0.9, 0.22412109375, "equilibrium"},
        {0.4, 0.7, 0.17993164062, "equilibrium without x"},
        {0.8, 0.2, 0.56176757812, "equilibrium without y"},
        {0.7, 0.75, 0.0341796875, "equilibrium without y, or equilibrium without x"},
    };
    g_autoptr(SxSystem) system = sx_test_gallery_system("intraguild", NULL);
    g_autoptr(SxRegimeMap) map = complete_map(system, "X", "Y", 64, 0);
    g_assert_cmpuint(map->areas->len, ==, G_N_ELEMENTS(expected));
    for (guint k = 0; k < G_N_ELEMENTS(expected); k++) {
        const SxRegimeArea *area =
            sx_regime_map_look_up(map, expected[k].first, expected[k].second);
        g_assert_cmpstr(area->description, ==, expected[k].description);
        g_assert_cmpfloat_with_epsilon(area->share, expected[k].share, 1e-9);
    }
}

/* The predator lives on x = d/(1 - d), and cycles once K > 1 + 2x. */
static void
test_enrichment(void)
{
    g_autoptr(SxSystem) system =
        sx_test_system("x' = x(1 - x/K) - x y/(1 + x)\ny' = y(x/(1 + x) - d)\n"
                       "param K = 1 in [0.2, 6] log\nparam d = 0.5 in [0.2, 0.8]" QUADRANT(6));
    g_autoptr(SxRegimeMap) map = complete_map(system, "K", "d", 21, 0);
    for (guint row = 0; row < map->grid; row++) {
        for (guint column = 0; column < map->grid; column++) {
            double capacity = sx_regime_map_value(map, 0, column + 0.5);
            double mortality = sx_regime_map_value(map, 1, row + 0.5);
            double prey = mortality / (1 - mortality);
            const char *alive = capacity > 1 + 2 * prey ? "cycle" : "equilibrium";
            g_assert_cmpstr(sx_regime_map_look_up(map, capacity, mortality)->description, ==,
                            capacity < prey ? "equilibrium without y" : alive);
        }
    }
}

static void
test_cusp(void)
{
    g_autoptr(SxSystem) system = sx_test_system(
        "x' = a + b x - x^3\nparam a = 0 in [-1, 1]\nparam b = 0 in [-1, 2]\nvar x in [-3, 3]");
    g_autoptr(SxRegimeMap) map = complete_map(system, "a", "b", 50, 1);
    g_autoptr(SxRegimeMap) shared = complete_map(system, "a", "b", 50, 3);
    for (guint cell = 0; cell < 50 * 50; cell++) {
        guint column = cell % 50, row = cell / 50;
        double a = sx_regime_map_value(map, 0, column + 0.5),
               b = sx_regime_map_value(map, 1, row + 0.5);
        g_assert_cmpuint(map->cells[cell], ==, shared->cells[cell]);
        g_assert_cmpstr(sx_regime_map_look_up(map, a, b)->description, ==,
                        4 * b * b * b > 27 * a * a ? "2 equilibria" : "equilibrium");
    }
    g_assert_null(sx_regime_map_look_up(map, 1.1, 0));
}

static void
test_single_cell(void)
{
    g_autoptr(SxSystem) system =
        sx_test_system("x' = a b x\nparam a = 1 in [1, 2]\nparam b = 1 in [1, 2]\nvar x in [1, 2]");
    g_autoptr(SxRegimeMap) map = complete_map(system, "a", "b", 1, 0);
    g_assert_cmpstr(sx_regime_map_look_up(map, 2, 2)->description, ==, "escape");

    g_autoptr(SxRegimeMap) fresh = sx_regime_map_new(system, map->axes, 8);
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_cancellable_cancel(cancellable);
    g_assert_null(sx_regime_map_refine(fresh, 0, cancellable));
}

/* Replaces @map by one over the range @a, with the same letters. */
static SxRegions *
survey(SxSystem *system, SxRange a, SxRegimeMap **map, const SxRegions *earlier)
{
    SxParameterAxis axes[] = {{.parameter = 0, .has_range = TRUE, .range = a}, {.parameter = 1}};
    g_autoptr(SxRegimeMap) old = *map;

    *map = sx_regime_map_new(system, axes, 16);
    if (old)
        sx_regime_map_keep_letters(*map, old);
    while (!(*map)->complete) {
        g_autoptr(SxRegimeMap) coarser = *map;
        *map = sx_regime_map_refine(coarser, 1, NULL);
    }

    SxSweep sweeps[] = {sx_regime_map_sweep(*map, 0), sx_regime_map_sweep(*map, 1)};
    g_autoptr(SxBifurcationSet) set = sx_bifurcation_set_new(system, sweeps, NULL);
    return sx_regions_survey(*map, set, earlier, NULL);
}

static void
assert_region(const SxRegions *regions, const SxRegimeMap *map, double a, const char *name,
              const char *description)
{
    const SxParameterRegion *region = sx_regions_look_up(regions, map, a, 0.5);
    g_autofree char *own_name = sx_regions_name(regions, region);
    g_autofree char *own_description = sx_regions_describe(regions, map, region);

    g_assert_cmpstr(own_name, ==, name);
    g_assert_cmpstr(own_description, ==, description);
}

/* The weaker competitor has an equilibrium of its own once its growth a is positive, though it
 * still loses. Above 1 the two coexist. */
static void
test_regions_keep_their_names(void)
{
    g_autoptr(SxSystem) system =
        sx_test_system("x' = x (1 - x)\ny' = y (a - x - b y)\nparam a = 0 in [-1, 2]\n"
                       "param b = 0.5 in [0.4, 1]\nvar x in [0, 2]\nvar y in [0, 6]\n");
    g_autoptr(SxRegimeMap) map = NULL;
    g_autoptr(SxRegions) whole = survey(system, (SxRange){-1, 2}, &map, NULL);

    g_assert_cmpuint(whole->regions->len, ==, 3);
    assert_region(whole, map, -0.5, "A1", "equilibrium without y; 1 saddle");
    assert_region(whole, map, 0.5, "A2", "equilibrium without y; 1 saddle, 1 repeller");
    assert_region(whole, map, 1.5, "B", "equilibrium");

    g_autoptr(SxRegions) zoomed = survey(system, (SxRange){0.5, 2}, &map, whole);
    assert_region(zoomed, map, 0.7, "A2", "equilibrium without y; 1 saddle, 1 repeller");

    g_autoptr(SxRegions) closer = survey(system, (SxRange){1.2, 2}, &map, zoomed);
    assert_region(closer, map, 1.5, "B", "equilibrium");
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    sx_process_setup();
    g_test_add_func("/regime-map/intraguild", test_intraguild);
    g_test_add_func("/regime-map/enrichment", test_enrichment);
    g_test_add_func("/regime-map/cusp", test_cusp);
    g_test_add_func("/regime-map/single-cell", test_single_cell);
    g_test_add_func("/analysis/regime-map/regions-keep-their-names", test_regions_keep_their_names);
    return g_test_run();
}
