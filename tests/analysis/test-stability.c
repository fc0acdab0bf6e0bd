#include "findings.h"

#define SPACE(size)                                                                                \
    PLANE(size) "var u in [-" #size ", " #size "]\nvar v in [-" #size ", " #size "]\n"

/* The normal form of two pairs; p and q are the squared amplitudes. */
#define TWO_PAIRS(first, second)                                                                   \
    "p = x^2 + u^2\nq = y^2 + v^2\nx' = x(" first ") - u\nu' = x + u(" first ")\n"                 \
    "y' = y(" second ") - 1.7v\nv' = 1.7y + v(" second ")" SPACE(1)

#define OSCILLATORS(first, second) "x' = u\ny' = v\nu' = " first "\nv' = " second SPACE(0.2)

typedef struct {
    const char *name;
    const char *model;
    const char *type;
} PairCase;

static const PairCase pair_cases[] = {
    {"damped", TWO_PAIRS("-p", "-q"), "stable focus"},
    {"barely-damped", TWO_PAIRS("-1e-4p", "-1e-4q"), "stable focus"},
    {"one-mode-grows", TWO_PAIRS("-p", "0.01q"), "unstable focus"},
    {"mixtures-grow", TWO_PAIRS("3q - p", "3p - q"), "unstable focus"},
    {"linear", TWO_PAIRS("0", "0"), "center"},
    {"one-to-two", OSCILLATORS("-x - 2x y", "-4y - x^2 + y^2"), "center"},
    {"one-to-three", OSCILLATORS("-x - 2x y", "-9y - x^2 + y^2"), "center"},
    {"slow-exchange", OSCILLATORS("-x - 0.01x y^2 - 0.03x^2 y", "-y - 0.01x^2 y - 0.01x^3"),
     "center"},
    {"damped-and-coupled", OSCILLATORS("y - 2x - x^3 - 0.1u^3", "x - 2y - y^3 - 0.1v^3"),
     "stable focus"},
    /* Cherry's example: Hamiltonian, and yet its orbits leave. */
    {"cherry",
     "x' = u - u y - x v\nu' = u v - x - x y\ny' = -2v - x u\nv' = 2y - (x^2 - u^2)/2" SPACE(0.2),
     "unstable focus"},
};

static void
test_pairs(gconstpointer data)
{
    const PairCase *test = data;
    g_auto(Findings) found = find_equilibria(sx_test_system(test->model));
    g_assert_cmpuint(found.equilibria->len, ==, 1);
    g_assert_cmpstr(sx_equilibrium_type_name(((SxEquilibrium *)found.equilibria->pdata[0])->type),
                    ==, test->type);
}

/* The flow p' = f, q' = g, in coordinates that are sheared and shifted. */
#define SKEW(f, g)                                                                                 \
    "p = 0.6(x - 1.3) + 0.7(y - 0.37)\nq = 1.1(y - 0.37) - 0.3(x - 1.3)\nf = " f "\ng = " g "\n"   \
    "x' = (1.1f - 0.7g)/0.87\ny' = (0.3f + 0.6g)/0.87" PLANE(2)

typedef struct {
    const char *name;
    const char *model;
    double trace; /* the one eigenvalue that may not be 0 */
} ZeroCase;

static const ZeroCase zero_cases[] = {
    {"cusp", "x' = y\ny' = x^2 + x y"},
    {"skew-cusp", SKEW("q", "p^2 + p q")},
    {"no-linear-part", SKEW("p^2", "q^2 + p^3")},
    {"triple-root", "x' = y\ny' = x^3 - 2.1x^2 + 1.47x - 0.343 + x y - 0.7y" PLANE(2)},
    {"three-variables", "f = y - 0.7z + 1\ng = z + 0.1x - 2\nh = (x - 0.3 + 0.2y)^2\n"
                        "x' = f - 0.2g - 0.14h\ny' = g - 0.07f + 0.7h\nz' = h - 0.1f + 0.02g"},
    {"slow-saddle-node", SKEW("p^2", "-1e-6q"), -1e-6},
    {"nearly-a-cusp", SKEW("q", "p^2 + 1e-4q"), 1e-4},
};

static void
test_zeros(gconstpointer data)
{
    const ZeroCase *test = data;
    g_auto(Findings) found = find_equilibria(sx_test_system(test->model));
    g_assert_cmpuint(found.equilibria->len, ==, 1);

    const SxEquilibrium *equilibrium = found.equilibria->pdata[0];
    guint n_nonzero = 0;
    for (guint k = 0; k < equilibrium->dimension; k++) {
        if (equilibrium->eigenvalues[k] != 0) {
            sx_assert_close(creal(equilibrium->eigenvalues[k]), test->trace, 1e-3);
            n_nonzero++;
        }
    }
    g_assert_cmpuint(n_nonzero, ==, test->trace != 0);
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    sx_process_setup();
    ADD_TABLE("/stability/pairs/", pair_cases, test_pairs)
    ADD_TABLE("/stability/zeros/", zero_cases, test_zeros)
    return g_test_run();
}
