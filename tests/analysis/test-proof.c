/* The equilibria of models without ranges, and the proof that they are all. */
#include "findings.h"

#include "analysis/ranges/outside.h"

static SxVerifiedEquilibria *
verify(const char *text)
{
    g_autoptr(SxSystem) system = sx_test_ranged_system(text);

    return sx_verified_equilibria_new(&(SxSearch){system, sx_system_get_box(system)}, NULL);
}

static const struct {
    const char *name;
    const char *text;
    gboolean complete;
    guint count;
    double firsts[4]; /* the first variable at the first equilibria */
} cases[] = {
    {"decades-apart", "x' = -x (x - 1e-9) (x - 1e12)\ny' = -y", TRUE, 3, {0, 1e-9, 1e12}},
    {"beyond-all-constants", "x' = 30 - ln(x)", TRUE, 1, {1.0686474581524462e13}},
    {"narrow-spike",
     "x' = -x + 2 exp(-((x - 1)/1e-7)^2)\ny' = x - y" PLANE(5),
     TRUE,
     3,
     {0, 0.99999991674453, 1.00000008325546}},
    {"close-pair",
     "x' = 1e-20 - (x - 0.3)^2\ny' = -y" PLANE(1),
     TRUE,
     2,
     {0.3 - 1e-10, 0.3 + 1e-10}},
    {"endemic",
     "S' = m (N - S) - b S I/N\nE' = b S I/N - (0.2 + m) E\nI' = 0.2 E - (0.25 + m) I\n"
     "param b = 0.5, m = 4e-5, N = 6e7",
     TRUE,
     2,
     {6e7 * 0.20004 * 0.25004 / 0.1, 6e7}},
    {"no-negative-epidemic",
     "S' = m (N - S) - b S I/N\nE' = b S I/N - (0.2 + m) E\nI' = 0.2 E - (0.25 + m) I\n"
     "param b = 0.1, m = 4e-5, N = 6e7",
     TRUE,
     1,
     {6e7}},
    {"six-competitors", "index i, j in 1..6\nx[i]' = x[i] (1 - (9 x[i] + sum(j, x[j]))/1e6)", TRUE,
     64},
    {"removable-zero", "v' = v/(1 - exp(-v)) - 1", TRUE, 1, {0}},
    {"factor-not-written",
     "x' = x (1 - x/400) - y (1 - exp(-x/50))\ny' = y (0.5 - exp(-x/50))",
     TRUE,
     3,
     {0, 34.657359027997266, 400}},
    {"many-but-bounded", "x' = sin(x) - x/50", TRUE, 31},
    {"underflow", "x' = exp(-x^2)\ny' = -y", TRUE, 0},
    {"double-root", "x' = (x - 1)^2", FALSE, 1, {1}},
    {"line", "x' = -x y\ny' = x y - y", FALSE, 1},
    {"sliding", "x' = if x < 1 then 1 else -1", FALSE, 1, {1}},
};

static void
test_case(gconstpointer data)
{
    const __typeof__(cases[0]) *row = data;
    g_autoptr(SxVerifiedEquilibria) verified = verify(row->text);

    g_assert_cmpuint(verified->equilibria->len, ==, row->count);
    g_assert_cmpint(verified->complete, ==, row->complete);
    for (guint k = 0; row->count <= G_N_ELEMENTS(row->firsts) && k < row->count; k++) {
        const SxEquilibrium *equilibrium = verified->equilibria->pdata[k];

        if (!equilibrium->curves)
            g_assert_cmpfloat(fabs(equilibrium->state[0] - row->firsts[k]), <=,
                              (row->complete ? 1e-12 : 1e-6) * fabs(row->firsts[k]) + 1e-15);
    }
}

/* Far out the rate is 0 to rounding. */
static void
test_saturation(void)
{
    g_auto(Findings) found = find_equilibria(sx_test_ranged_system("x' = 1 - tanh(x)"));

    g_assert_cmpuint(found.equilibria->len, ==, 0);
}

/* Each rate is a product of planes, so the roots are the 2ⁿ points where one of each meet. */
static void
test_random_planes(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(7);

    for (guint trial = 0; trial < 24; trial++) {
        guint n = 1 + trial % 4;
        double units[4];
        g_autoptr(GString) text = g_string_new("param s = -1\n");

        for (guint j = 0; j < n; j++)
            units[j] = pow(10, g_rand_double_range(random, -8, 8));
        for (guint k = 0; k < 2 * n; k++) {
            if (k % 2 == 0)
                g_string_append_printf(text, "\nx%u' = s", k / 2);
            g_string_append_printf(text, "*(%.17g", g_rand_double_range(random, -1, 1));
            for (guint j = 0; j < n; j++)
                g_string_append_printf(text, " + (%.17g)*x%u",
                                       g_rand_double_range(random, -1, 1) / units[j], j);
            g_string_append_c(text, ')');
        }

        g_autoptr(SxVerifiedEquilibria) verified = verify(text->str);
        g_assert_cmpuint(verified->equilibria->len, ==, 1U << n);
        g_assert_true(verified->complete);
    }
}

/* The cycle is a millionth of the distance to the other equilibria. */
static void
test_small_cycle(void)
{
    g_auto(Findings) found = find_cycles(sx_test_ranged_system(
        "g = 1 - x^2 - y^2\nx' = (g x - y) (1 - x/1e7)\ny' = g y + x - x^2/1e7"));

    g_assert_cmpuint(found.equilibria->len, >, 1);
    g_assert_cmpuint(found.cycles->len, ==, 1);
    sx_assert_close(((SxCycle *)found.cycles->pdata[0])->period, 2 * G_PI, 1e-6);
}

static void
test_outside(void)
{
    g_autoptr(SxSystem) system =
        sx_test_system("x' = x (1 - x/300) - x y/(50 + x)\ny' = y (x/(50 + x) - 0.4)\n"
                       "var x in [0, 100]\nvar y in [0, 1000]");
    g_autoptr(SxOutside) outside = sx_outside_find(&(SxSearch){system, sx_system_get_box(system)});

    g_assert_cmpuint(outside->equilibria->len, ==, 1);
    sx_assert_close(((SxEquilibrium *)outside->equilibria->pdata[0])->state[0], 300, 1e-12);
    g_assert_cmpuint(outside->cycles->len, ==, 1);
    g_assert_true(outside->cut_off[0] && !outside->cut_off[1]);
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    sx_process_setup();
    ADD_TABLE("/proof/", cases, test_case)
    g_test_add_func("/proof/saturation", test_saturation);
    g_test_add_func("/proof/random-planes", test_random_planes);
    g_test_add_func("/proof/small-cycle", test_small_cycle);
    g_test_add_func("/proof/outside", test_outside);
    return g_test_run();
}
