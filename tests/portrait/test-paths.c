#include "base/setup.h"
#include "planes.h"

#define NOISY                                                                                      \
    "dx = -x dt + s dW1\ndy = -y dt + s dW2\nvar x in [-2, 2]\nvar y in [-2, 2]\ntime 5\n"         \
    "method euler step 0.01\n"

/* The rest points are (1, 0) and (0, 1), and the paths fill the lens between y = 1 − x² and
 * y = (1 − x)². */
#define SWITCHING                                                                                  \
    "switch a -> b at k\nswitch b -> a at 1\nx' = (if a then 1 else 0) - x\n"                      \
    "y' = 2 ((if a then 0 else 1) - y)\nvar x in [-0.5, 1.5]\nvar y in [-0.5, 1.5]\ntime 40\n"

static const SxTrajectory *
trajectory_of(const SxPortrait *portrait, guint index)
{
    return portrait->trajectories->pdata[index];
}

static double
final_x(const SxOrbit *orbit)
{
    return sx_orbit_get_summary(orbit)->variables[0].final;
}

static void
test_twin(void)
{
    g_autoptr(SxPortrait) portrait =
        portrait_for(NOISY "param s = 0.5\norbit x = 1\norbit x = 1", NULL, SX_STAGE_SLOW, NULL);
    g_autoptr(SxPortrait) alone = portrait_for(
        NOISY "param s = 0.5\norbit x = 1\norbit x = 1\nhide twins", NULL, SX_STAGE_SLOW, portrait);
    const SxTrajectory *trajectory = trajectory_of(portrait, 0);

    sx_assert_close(final_x(trajectory->twin), exp(-5), 1e-6);
    g_assert_null(trajectory->accurate);
    g_assert_cmpfloat(final_x(trajectory->orbit), !=, final_x(trajectory_of(portrait, 1)->orbit));
    g_assert_true(trajectory_of(alone, 0)->orbit == trajectory->orbit);
    g_assert_null(trajectory_of(alone, 0)->twin);
}

/* From the origin a path is proportional to the strength of its noise. */
static void
test_noise_replays(void)
{
    g_autoptr(SxPortrait) weak =
        portrait_for(NOISY "param s = 0.1\norbit x = 0", NULL, SX_STAGE_SLOW, NULL);
    g_autoptr(SxPortrait) strong =
        portrait_for(NOISY "param s = 0.3\norbit x = 0", NULL, SX_STAGE_SLOW, weak);
    g_autoptr(SxPortrait) fresh =
        portrait_for(NOISY "param s = 0.3\norbit x = 0\nseed 77", NULL, SX_STAGE_SLOW, strong);

    sx_assert_close(final_x(trajectory_of(strong, 0)->orbit),
                    3 * final_x(trajectory_of(weak, 0)->orbit), 1e-9);
    g_assert_cmpfloat(final_x(trajectory_of(fresh, 0)->orbit), !=,
                      final_x(trajectory_of(strong, 0)->orbit));
}

/* A figure's portrait is made in one go, and keeps no noise. */
static void
test_kept_noise_changes_no_path(void)
{
    static const struct {
        const char *text;
        gboolean keeps; /* the noise of the one before */
    } edits[] = {
        {"dx = -x dt + 0.1 dW1\ntime 5\nmethod euler step 0.01", FALSE},
        {"dx = -2x dt + 0.3 dW1\ntime 5\nmethod milstein step 0.01", TRUE},
        {"dx = -x dt + 0.1 dW1\ntime 5\nmethod euler step 0.01\nseed 9", FALSE},
        {"dx = -x dt + 0.1 dW1\ntime 5.005\nmethod euler step 0.01\nseed 9", TRUE},
        {"dx = -x dt + 0.1 dW1\ntime 10.01\nmethod euler step 0.02\nseed 9", FALSE},
        {"dx = -x dt + 0.1 dW1\ntime 20\nmethod euler step 0.02\nseed 9", FALSE},
        {"dx = 0.1 dW1 + 0.1 dW2\ntime 20\nmethod euler step 0.02\nseed 9", FALSE},
    };
    g_autoptr(SxPortrait) portrait = NULL;

    for (guint i = 0; i < G_N_ELEMENTS(edits); i++) {
        g_autofree char *text =
            g_strconcat(edits[i].text, "\ny' = x\norbit x = 1\norbit x = 2", NULL);
        g_autoptr(SxPortrait) before = portrait;
        g_autoptr(SxPortrait) quick = portrait_for(text, NULL, SX_STAGE_QUICK, before);
        g_autoptr(SxPortrait) figure =
            sx_portrait_compute(quick->system, &quick->plane, 0, 1, NULL);

        portrait = sx_portrait_advance(quick, SX_STAGE_DEEP, NULL);
        g_assert_null(trajectory_of(figure, 0)->increment_cache);
        g_assert_nonnull(trajectory_of(portrait, 0)->increment_cache);
        g_assert_cmpint(before && trajectory_of(before, 0)->increment_cache ==
                                      trajectory_of(portrait, 0)->increment_cache,
                        ==, edits[i].keeps);
        for (guint k = 0; k < 2; k++)
            g_assert_cmpfloat(final_x(trajectory_of(quick, k)->orbit), ==,
                              final_x(trajectory_of(figure, k)->orbit));
    }
}

/* The default scheme keeps no noise, since a path's steps change with the parameters. */
static void
test_default_scheme_replays(void)
{
    g_autoptr(SxPortrait) slow =
        portrait_for("dx = dW\ndy = -y dt + dW\ntime 4\norbit x = 1", NULL, SX_STAGE_QUICK, NULL);
    g_autoptr(SxPortrait) fast =
        portrait_for("dx = dW\ndy = -90y dt + dW\ntime 4\norbit x = 1", NULL, SX_STAGE_QUICK, slow);

    sx_assert_close(final_x(trajectory_of(fast, 0)->orbit), final_x(trajectory_of(slow, 0)->orbit),
                    1e-12);
}

static void
test_environments(void)
{
    g_autoptr(SxPortrait) portrait =
        portrait_for(SWITCHING "param k = 1\norbit x = 0.5, y = 0.5", NULL, SX_STAGE_QUICK, NULL);
    const SxEnvironment *second = portrait->environments->pdata[1];
    const GPtrArray *in_first = trajectory_of(portrait, 0)->state_curves->pdata[0];

    sx_assert_close(((const SxEquilibriumShape *)second->equilibrium_shapes->pdata[0])->at.y, 1,
                    1e-9);
    assert_passes(((const SxNullcline *)second->nullclines->pdata[1])->curves, &portrait->plane,
                  0.3, 1);
    assert_passes(second->joins, &portrait->plane, 0.5, 0.75);
    g_assert_cmpuint(in_first->len, >, 5);
    for (guint i = 0; i < in_first->len; i++)
        g_assert_cmpfloat(last_of(in_first->pdata[i]).x, >=, point_of(in_first->pdata[i], 0).x);
}

static void
test_reach(void)
{
    static const char *const texts[] = {SWITCHING "param k = 1\norbit x = 1.4, y = 1.4",
                                        SWITCHING "param k = 1"};

    for (guint i = 0; i < G_N_ELEMENTS(texts); i++) {
        g_autoptr(SxPortrait) portrait = portrait_for(texts[i], NULL, SX_STAGE_DEEP, NULL);
        const GPtrArray *outline = portrait->reachable_set->outline;

        g_assert_cmpuint(outline->len, ==, 1);
        sx_assert_close(enclosed_area(outline->pdata[0]), 1.0 / 3, 0.06);
        g_assert_true(encloses(outline, 0.5, 0.72) && encloses(outline, 0.5, 0.28));
        g_assert_false(encloses(outline, 0.5, 0.78) || encloses(outline, 0.5, 0.22));
    }
}

static void
test_reach_without_switches(void)
{
    g_autoptr(SxPortrait) portrait =
        portrait_for(SWITCHING "param k = 0\norbit x = 0.5, y = 0.5", NULL, SX_STAGE_DEEP, NULL);

    g_assert_cmpuint(portrait->reachable_set->outline->len, ==, 0);
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    sx_process_setup();
    g_test_add_func("/paths/twin", test_twin);
    g_test_add_func("/paths/noise-replays", test_noise_replays);
    g_test_add_func("/paths/kept-noise", test_kept_noise_changes_no_path);
    g_test_add_func("/paths/environments", test_environments);
    g_test_add_func("/paths/reach", test_reach);
    g_test_add_func("/paths/reach-without-switches", test_reach_without_switches);
    g_test_add_func("/paths/default-scheme-replays", test_default_scheme_replays);
    return g_test_run();
}
