#include "analysis/findings.h"
#include "analysis/theory/centre-manifold.h"

typedef struct {
    const char *name;
    const char *model; /* with one degenerate equilibrium */
    const char *kind;
    double order;
    double index;
} Case;

#define SQUARE "\nvar x in [-0.5, 0.6]\nvar y in [-0.5, 0.6]\n"

static const Case cases[] = {
    {"saddle-node", "x' = x^2\ny' = -y" SQUARE, "saddle-node", 2, 0},
    {"bent-manifold", "x' = -x y\ny' = -y + x^2" SQUARE, "stable node", 3, 1},
    {"bent-to-a-saddle", "x' = x y\ny' = -y + x^2" SQUARE, "saddle", 3, -1},
    {"terms-cancel", "x' = x y + x^3 + x y^2\ny' = -y - x^2 + x^2 y" SQUARE, "saddle", 7, -1},
    {"unstable-node", "x' = x^3\ny' = 2 y" SQUARE, "unstable node", 3, 1},
    {"fifth-order", "x' = -x^5\ny' = -y" SQUARE, "stable node", 5, 1},
    {"slanted", "x' = (x + y)^2 - (x - y)\ny' = (x + y)^2 + (x - y)" SQUARE, "saddle-node", 2, 0},
    {"cusp", "x' = y\ny' = x^2 + x y" SQUARE, "cusp", 2, 0},
    {"nilpotent-saddle", "x' = y\ny' = x^3" SQUARE, "saddle", 3, -1},
    {"nilpotent-node", "x' = y\ny' = -x^5 - 4 x^2 y" SQUARE, "stable node", 5, 1},
    {"nilpotent-saddle-node", "x' = y\ny' = x^4 + x y" SQUARE, "saddle-node", 4, 0},
    {"nilpotent-center", "x' = y\ny' = -x^3 + x y" SQUARE, "focus or center", 3, 1},
    {"elliptic", "x' = y\ny' = -x^3 + 4 x y" SQUARE, "elliptic", 3, 1},
    {"dipole", "x' = x^2 - y^2\ny' = 2 x y" SQUARE, NULL, NAN, 2},
    {"monkey-saddle", "x' = x^2 - y^2\ny' = -2 x y" SQUARE, "saddle", NAN, -2},
    {"sink", "x' = -x^3\ny' = -y^3" SQUARE, "sink", NAN, 1},
    {"harvest-in-odd-units", "N' = 3e-4 N (1 - N/8e9) - 6e5", "saddle-node", 2, NAN},
    {"epidemic-threshold",
     "S' = 20 - 3e-4 S I - 0.02 S\nI' = 3e-4 S I - 0.3 I\nR' = 0.28 I - 0.02 R", "saddle-node", 2,
     NAN},
    {"on-a-level-set", "S' = R - S I\nI' = S I - I\nR' = I - R\norbit S = 0.9, I = 0.1",
     "saddle-node", 2, 0},
    {"lorenz-pitchfork", "x' = 10 (y - x)\ny' = x - y - x z\nz' = x y - 8/3*z", "stable node", 3,
     NAN},
    {"rounds-to-a-plateau", "x' = x^2 + 1/4 - x", "saddle-node", 2, NAN},
    {"plateau-at-zero", "x' = x - sin(x)\ny' = -y", "saddle", 3, -1},
    {"map-fold", "x(t + 1) = x^2 + 1/4", "saddle-node", 2, NAN},
    {"map-flip", "x(t + 1) = 3 x (1 - x)\nvar x in [0.1, 1]", "stable node", 3, NAN},
};

static void
test_case(gconstpointer data)
{
    const Case *expected = data;
    g_auto(Findings) found = find_equilibria(sx_test_ranged_system(expected->model));
    guint count = 0;

    for (guint k = 0; k < found.equilibria->len; k++) {
        const SxEquilibrium *equilibrium = found.equilibria->pdata[k];
        SxLocalType type = sx_local_type_find(found.search.system, equilibrium);

        if (equilibrium->type != SX_EQUILIBRIUM_DEGENERATE)
            continue;
        count++;
        g_assert_cmpstr(sx_degenerate_kind_name(type.kind), ==, expected->kind);
        g_assert_true(type.order == expected->order ||
                      (isnan(type.order) && isnan(expected->order)));
        g_assert_true(type.index == expected->index ||
                      (isnan(type.index) && isnan(expected->index)));
    }
    g_assert_cmpuint(count, ==, 1);
}

/* The field points inward on a large circle. */
static void
test_indices_add_up(void)
{
    g_auto(Findings) found =
        find_equilibria(sx_test_system("x' = x - x^3\ny' = -y^3 + y^2 x" PLANE(2)));
    double sum = 0;

    for (guint k = 0; k < found.equilibria->len; k++)
        sum += sx_local_type_find(found.search.system, found.equilibria->pdata[k]).index;
    g_assert_cmpuint(found.equilibria->len, ==, 5);
    g_assert_cmpfloat(sum, ==, 1);
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    sx_process_setup();
    ADD_TABLE("/centre-manifold/", cases, test_case)
    g_test_add_func("/centre-manifold/indices-add-up", test_indices_add_up);
    return g_test_run();
}
