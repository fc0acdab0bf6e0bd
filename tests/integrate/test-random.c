#include "follow.h"
#include "integrate/noise/brownian/brownian-tree.h"
#include "integrate/noise/brownian/brownian.h"
#include "integrate/noise/random.h"

#include <gsl/gsl_cdf.h>

#define N_DRAWS 4000000

/* Five standard errors. */
#define assert_mean(sum, count, mean, variance)                                                    \
    g_assert_cmpfloat_with_epsilon((sum) / (count), mean, 5 * sqrt((variance) / (double)(count)))

static void
test_normal_moments(void)
{
    static const double moments[] = {1, 0, 1, 0, 3, 0, 15, 0, 105, 0, 945, 0, 10395};
    double sums[7] = {0};
    double product = 0;
    double squares = 0;

    for (guint k = 0; k < N_DRAWS / 2; k++) {
        SxNormals pair = sx_random_normals(sx_random_branch(1, k));
        double a = 1;
        double b = 1;

        for (guint power = 1; power <= 6; power++) {
            a *= pair.first;
            b *= pair.second;
            sums[power] += a + b;
        }
        product += pair.first * pair.second;
        squares += pow(pair.first * pair.second, 2);
    }
    for (guint power = 1; power <= 6; power++)
        assert_mean(sums[power], N_DRAWS, moments[power],
                    moments[2 * power] - pow(moments[power], 2));
    assert_mean(product, N_DRAWS / 2., 0, 1);
    assert_mean(squares, N_DRAWS / 2., 1, 8);
}

static void
test_normal_tails(void)
{
    static const double levels[] = {0.1, 0.5, 1, 2, 3, 4};
    double above[G_N_ELEMENTS(levels)] = {0};
    double below[G_N_ELEMENTS(levels)] = {0};

    for (guint k = 0; k < N_DRAWS / 2; k++) {
        SxNormals pair = sx_random_normals(sx_random_branch(2, k));

        for (guint j = 0; j < G_N_ELEMENTS(levels); j++) {
            above[j] += (pair.first > levels[j]) + (pair.second > levels[j]);
            below[j] += (pair.first < -levels[j]) + (pair.second < -levels[j]);
        }
    }
    for (guint j = 0; j < G_N_ELEMENTS(levels); j++) {
        double share = gsl_cdf_ugaussian_Q(levels[j]);

        assert_mean(above[j], N_DRAWS, share, share * (1 - share));
        assert_mean(below[j], N_DRAWS, share, share * (1 - share));
    }
}

/* No sample could reach this far, so the far tail is read off the transform itself. */
static void
test_far_tail(void)
{
    for (gint32 high = 0; high < 1 << 29; high = 3 * high + 1)
        sx_assert_close(sqrtf(sx_random_squared_radius((guint64)high << 33)),
                        sqrt(-2 * log(ldexp(high + 0x1p-10, -31))), 1e-6);
    g_assert_cmpfloat(sqrtf(sx_random_squared_radius(0)), >, 7.5);
    g_assert_cmpfloat(sqrtf(sx_random_squared_radius(G_MAXUINT64)), <, 1e-3);
}

static void
test_exponential(void)
{
    g_assert_cmpfloat(sx_random_uniform(0), >, 0);
    g_assert_cmpfloat(sx_random_uniform(G_MAXUINT64), <, 1);
    for (guint k = 0; k < 1000; k++) {
        guint64 bits = sx_random_branch(3, k) >> (k % 60);

        sx_assert_close(sx_random_exponential(bits), -log(sx_random_uniform(bits)), 1e-14);
    }
}

/* With three sources. */
static SxBrownian *
start_walk(SxArena *arena, double step, guint lanes)
{
    SxBrownian *walk = sx_brownian_new(arena, 3, step, lanes);
    guint64 streams[SX_LANES];

    for (guint lane = 0; lane < lanes; lane++)
        streams[lane] = sx_random_branch(4, lane);
    sx_brownian_start(walk, streams, lanes);
    return walk;
}

typedef struct {
    SxRow rows[3];
} Increments;

static Increments
take_step(SxBrownian *walk)
{
    Increments next;

    sx_brownian_next(walk, 1, (double *)next.rows, SX_LANES);
    return next;
}

static void
test_increments_are_independent(void)
{
    const double step = 0.03;
    const guint n_steps = 2000;
    g_auto(SxArena) arena = {0};
    SxBrownian *walk = start_walk(&arena, step, SX_LANES);
    SxRow before = {0};
    double sums[5] = {0};

    for (guint k = 0; k < n_steps; k++) {
        const Increments next = take_step(walk);
        const SxRow *rows = next.rows;

        for (guint lane = 0; lane < SX_LANES; lane++) {
            double own = rows[0][lane];

            sums[0] += own * own / step;
            sums[1] += own * rows[1][lane] / step;
            sums[2] += own * rows[2][lane] / step;
            sums[3] += own * rows[0][(lane + 1) % SX_LANES] / step;
            sums[4] += own * before[lane] / step;
            before[lane] = own;
        }
    }
    assert_mean(sums[0], n_steps * SX_LANES, 1, 2);
    for (guint j = 1; j < G_N_ELEMENTS(sums); j++)
        assert_mean(sums[j], n_steps * SX_LANES, 0, 1);
}

static void
test_half_the_step_gives_the_same_path(void)
{
    g_auto(SxArena) arena = {0};
    SxBrownian *coarse = start_walk(&arena, 0.01, SX_LANES);
    SxBrownian *fine = start_walk(&arena, 0.005, SX_LANES);

    for (guint k = 0; k < 100; k++) {
        double first_half = take_step(fine).rows[2][77];

        g_assert_cmpfloat_with_epsilon(first_half + take_step(fine).rows[2][77],
                                       take_step(coarse).rows[2][77], 1e-7);
    }
}

/* Fewer lanes make longer blocks of steps. */
static void
test_lanes_do_not_change_the_path(void)
{
    g_auto(SxArena) arena = {0};
    SxBrownian *narrow = start_walk(&arena, 0.01, SX_LANE_BLOCK);
    SxBrownian *wide = start_walk(&arena, 0.01, SX_LANES);

    for (guint k = 0; k < 300; k++) {
        double few[3 * SX_LANE_BLOCK];
        Increments many = take_step(wide);

        sx_brownian_next(narrow, 1, few, SX_LANE_BLOCK);
        for (guint j = 0; j < 3; j++)
            g_assert_cmpfloat(few[j * SX_LANE_BLOCK + 5], ==, many.rows[j][5]);
    }
}

/* Streams are numbered as a simulator numbers them, and each is looked at in the step of its
 * number. */
static void
test_small_seeds_are_like_others(void)
{
    for (guint seed = 0; seed < 3; seed++) {
        g_auto(SxArena) arena = {0};
        SxBrownian *walk = sx_brownian_new(&arena, 3, 0.5, SX_LANES);
        guint64 streams[SX_LANES];
        double squares = 0;

        for (guint lane = 0; lane < SX_LANES; lane++)
            streams[lane] = sx_random_branch(seed, lane);
        sx_brownian_start(walk, streams, SX_LANES);
        for (guint k = 0; k < 2 * SX_LANES; k++) {
            const Increments next = take_step(walk);
            const SxRow *rows = next.rows;

            for (guint j = 0; j < 3; j++)
                squares += pow(rows[j][k / 2], 2);
        }
        assert_mean(squares, 6 * SX_LANES, 0.5, 0.5);
    }
}

/* Each lane jumps to and fro in time, and must find the path of the fixed steps. */
static void
test_tree_has_the_same_paths(void)
{
    enum {
        N_STEPS = 64
    };
    const double step = 0.125;
    g_auto(SxArena) arena = {0};
    SxBrownian *walk = start_walk(&arena, step, SX_LANES);
    SxBrownianTree *tree = sx_brownian_tree_new(&arena, 3, SX_LANES);
    g_autofree SxRow *sums = g_new0(SxRow, 3 * (N_STEPS + 1));
    guint64 streams[SX_LANES];
    SxRow times, between, values[3];

    for (guint k = 0; k < N_STEPS; k++) {
        const Increments next = take_step(walk);
        const SxRow *rows = next.rows;

        for (guint j = 0; j < 3 * SX_LANES; j++)
            sums[3 * (k + 1) + j % 3][j / 3] = sums[3 * k + j % 3][j / 3] + rows[j % 3][j / 3];
    }
    for (guint lane = 0; lane < SX_LANES; lane++)
        streams[lane] = sx_random_branch(4, lane);
    sx_brownian_tree_start(tree, 0x1p-40, streams, SX_LANES);
    for (guint round = 0; round < 50; round++) {
        for (guint lane = 0; lane < SX_LANES; lane++) {
            times[lane] = step * (double)(sx_random_branch(round, lane) % (N_STEPS + 1));
            between[lane] = ldexp((double)(sx_random_branch(lane, round) >> 21), -40);
        }
        if (round % 2)
            sx_brownian_tree_get(tree, between, SX_LANES, values);
        sx_brownian_tree_get(tree, times, SX_LANES, values);
        for (guint j = 0; j < 3 * SX_LANES; j++)
            g_assert_cmpfloat_with_epsilon(
                values[j % 3][j / 3], sums[3 * (guint)(times[j / 3] / step) + j % 3][j / 3], 1e-5);
    }
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/random/normal-moments", test_normal_moments);
    g_test_add_func("/random/normal-tails", test_normal_tails);
    g_test_add_func("/random/far-tail", test_far_tail);
    g_test_add_func("/random/exponential", test_exponential);
    g_test_add_func("/random/independent-increments", test_increments_are_independent);
    g_test_add_func("/random/half-the-step", test_half_the_step_gives_the_same_path);
    g_test_add_func("/random/lanes-do-not-change-the-path", test_lanes_do_not_change_the_path);
    g_test_add_func("/random/small-seeds", test_small_seeds_are_like_others);
    g_test_add_func("/random/tree", test_tree_has_the_same_paths);
    return g_test_run();
}
