#include "numerics/floquet.h"
#include "support/support.h"

/* Variables 0 and 2 invade together. Variables 1 and 3 spiral in, by 0.3 ± 0.4i. */
static void
test_huge_block(void)
{
    const double monodromy[] = {2e100, 0, 1e100, 0, 0, 0.3, 0, -0.4,
                                1e100, 0, 2e100, 0, 0, 0.4, 0, 0.3};
    double complex values[4];

    g_assert_true(sx_floquet_multipliers(4, monodromy, values));
    sx_assert_close(creal(values[0]), 3e100, 1e-14);
    sx_assert_close(creal(values[1]), 1e100, 1e-14);
    g_assert_cmpfloat(cabs(values[2] - CMPLX(0.3, 0.4)), <, 1e-15);
    g_assert_cmpfloat(cabs(values[3] - CMPLX(0.3, -0.4)), <, 1e-15);
}

static void
test_unresolved_is_zero(void)
{
    const double monodromy[] = {1e20, 1e20, 1e20, 1e20 + 1e9};
    double complex values[2];

    g_assert_true(sx_floquet_multipliers(2, monodromy, values));
    g_assert_cmpfloat(cabs(values[1]), ==, 0);
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/floquet/huge-block", test_huge_block);
    g_test_add_func("/floquet/unresolved-is-zero", test_unresolved_is_zero);
    return g_test_run();
}
