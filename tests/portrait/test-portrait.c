#include "base/setup.h"
#include "planes.h"
#include "portrait/portrait.h"

/* A stable cycle of radius √a round the origin. */
#define HOPF(a)                                                                                    \
    "param a = " #a "\nx' = x (a - x^2 - y^2) - y\ny' = y (a - x^2 - y^2) + x\n"                   \
    "var x in [-2, 2]\nvar y in [-2, 2]\norbit x = 0.1\n"

static const SxTrajectory *
trajectory_of(const SxPortrait *portrait, guint index)
{
    return portrait->trajectories->pdata[index];
}

static void
assert_cycle(const SxPortrait *portrait, double radius)
{
    g_assert_cmpuint(portrait->cycles->len, ==, 1);
    assert_passes(portrait->cycle_curves->pdata[0], &portrait->plane, 0, radius);
}

static void
test_stages(void)
{
    g_autoptr(SxPortrait) quick = portrait_for(HOPF(1), NULL, SX_STAGE_QUICK, NULL);
    g_autoptr(SxPortrait) slow = sx_portrait_advance(quick, SX_STAGE_SLOW, NULL);

    g_assert_cmpuint(quick->nullclines->len, ==, 2);
    g_assert_cmpuint(quick->equilibrium_shapes->len, ==, 1);
    g_assert_null(quick->cycles);
    g_assert_false(sx_portrait_has_stage(quick, SX_STAGE_SLOW));
    g_assert_true(slow->nullclines == quick->nullclines &&
                  slow->trajectories == quick->trajectories);
    assert_cycle(slow, 1);
    g_assert_true(sx_layer_set_is_empty(slow->stale));
}

static void
test_hidden_layers(void)
{
    g_autoptr(SxPortrait) portrait =
        portrait_for(HOPF(1) "hide nullclines, cycles\nshow past", NULL, SX_STAGE_SLOW, NULL);

    g_assert_null(portrait->nullclines);
    g_assert_nonnull(portrait->cycles);
    assert_passes(trajectory_of(portrait, 0)->past_curves, &portrait->plane, 0, 0);
}

static void
test_reuse(void)
{
    SxPlane zoomed = plane_of(-0.01, 0.01, 0.99, 1.01);
    g_autoptr(SxPortrait) first = portrait_for(HOPF(1), NULL, SX_STAGE_SLOW, NULL);
    g_autoptr(SxPortrait) clicked =
        portrait_for("orbit y = 2\n" HOPF(1), NULL, SX_STAGE_QUICK, first);
    g_autoptr(SxPortrait) closer = portrait_for(HOPF(1), &zoomed, SX_STAGE_QUICK, clicked);
    g_autoptr(SxPortrait) longer = portrait_for(HOPF(1) "time 7", NULL, SX_STAGE_QUICK, first);

    g_assert_true(sx_portrait_has_stage(clicked, SX_STAGE_SLOW));
    g_assert_true(clicked->nullclines == first->nullclines);
    g_assert_true(trajectory_of(clicked, 1)->curves == trajectory_of(first, 0)->curves);

    g_assert_true(sx_portrait_has_stage(closer, SX_STAGE_SLOW));
    g_assert_true(trajectory_of(closer, 0)->orbit == trajectory_of(first, 0)->orbit);
    assert_cycle(closer, 1);

    g_assert_cmpfloat(sx_orbit_get_summary(trajectory_of(longer, 0)->orbit)->time, ==, 7);
}

static void
test_stale_results(void)
{
    g_autoptr(SxPortrait) first = portrait_for(HOPF(1), NULL, SX_STAGE_SLOW, NULL);
    g_autoptr(SxPortrait) dragged = portrait_for(HOPF(0.25), NULL, SX_STAGE_QUICK, first);
    g_autoptr(SxPortrait) back = portrait_for(HOPF(1), NULL, SX_STAGE_QUICK, dragged);
    g_autoptr(SxPortrait) other = portrait_for("u' = v\nv' = -u", NULL, SX_STAGE_QUICK, first);

    g_assert_true(sx_layer_set_equal(
        dragged->stale, (SxLayerSet){{[SX_LAYER_CYCLES] = TRUE, [SX_LAYER_MANIFOLDS] = TRUE}}));
    assert_cycle(dragged, 1);
    g_assert_true(sx_layer_set_is_empty(back->stale));
    g_assert_null(other->cycles);
}

static void
test_merge(void)
{
    SxPlane zoomed = plane_of(-0.01, 0.01, 0.49, 0.51);
    g_autoptr(SxPortrait) first = portrait_for(HOPF(1), NULL, SX_STAGE_SLOW, NULL);
    g_autoptr(SxPortrait) second = portrait_for(HOPF(0.25), NULL, SX_STAGE_QUICK, first);
    g_autoptr(SxPortrait) third = portrait_for(HOPF(0.04), &zoomed, SX_STAGE_QUICK, second);
    g_autoptr(SxPortrait) late = sx_portrait_advance(second, SX_STAGE_SLOW, NULL);
    g_autoptr(SxPortrait) merged = sx_portrait_merge(third, late);
    g_autoptr(SxPortrait) again = sx_portrait_merge(merged, first);
    g_autoptr(SxPortrait) landed = sx_portrait_merge(second, late);

    g_assert_true(sx_portrait_has_stage(merged, SX_STAGE_QUICK));
    g_assert_true(merged->system == third->system && merged->trajectories == third->trajectories);
    g_assert_true(merged->stale.has[SX_LAYER_CYCLES]);
    assert_cycle(merged, 0.5);
    g_assert_true(again->cycles == late->cycles);
    g_assert_true(sx_portrait_has_stage(landed, SX_STAGE_SLOW));
    g_assert_true(sx_layer_set_is_empty(landed->stale));
}

static void
test_looks_in_box_and_view(void)
{
    const char *text = "x' = (x - 0.5)(x - 0.501)(x - 7000)\ny' = -y\n"
                       "var x in [0, 1]\nvar y in [-1, 1]";
    SxPlane far = plane_of(5000, 10000, -1, 1);
    g_autoptr(SxPortrait) home = portrait_for(text, NULL, SX_STAGE_QUICK, NULL);
    g_autoptr(SxPortrait) away = portrait_for(text, &far, SX_STAGE_QUICK, home);

    g_assert_cmpuint(home->equilibria->len, ==, 2);
    g_assert_cmpuint(away->equilibria->len, ==, 3);
    sx_assert_close(((SxEquilibriumShape *)away->equilibrium_shapes->pdata[2])->at.x, 7000, 1e-9);
}

static void
test_long_orbit_is_finished_later(void)
{
    g_autoptr(SxPortrait) quick =
        portrait_for("x' = y\ny' = -x\norbit x = 1\ntime 4000", NULL, SX_STAGE_QUICK, NULL);
    g_autoptr(SxPortrait) slow = sx_portrait_advance(quick, SX_STAGE_SLOW, NULL);
    g_autoptr(SxPortrait) merged = sx_portrait_merge(quick, slow);

    g_assert_cmpint(sx_orbit_get_summary(trajectory_of(quick, 0)->orbit)->end, ==, SX_END_TOO_LONG);
    g_assert_cmpint(sx_orbit_get_summary(trajectory_of(merged, 0)->orbit)->end, ==, SX_END_TIME);
}

static void
test_very_long_orbit_is_thinned(void)
{
    g_autoptr(SxPortrait) slow =
        portrait_for("x' = y\ny' = -x\norbit x = 1\ntime 1e5", NULL, SX_STAGE_SLOW, NULL);
    g_autoptr(SxPortrait) deep = sx_portrait_advance(slow, SX_STAGE_DEEP, NULL);
    const SxOrbit *orbit = trajectory_of(deep, 0)->orbit;

    g_assert_true(trajectory_of(slow, 0)->unfinished);
    g_assert_false(trajectory_of(deep, 0)->unfinished);
    g_assert_cmpint(sx_orbit_get_summary(orbit)->end, ==, SX_END_TIME);
    g_assert_cmpfloat_with_epsilon(sx_orbit_get_summary(orbit)->variables[0].final, cos(1e5), 1e-4);
}

static void
test_many_orbits_are_drafted_first(void)
{
    const char *text = HOPF(1) "orbit x = 1\norbit x = 2\norbit y = 1\norbit y = 2\nshow past";
    g_autoptr(SxPortrait) quick = portrait_for(text, NULL, SX_STAGE_QUICK, NULL);
    g_autoptr(SxPortrait) deep = portrait_for(text, NULL, SX_STAGE_DEEP, quick);
    g_autoptr(SxPortrait) fresh = portrait_for(text, NULL, SX_STAGE_DEEP, NULL);

    g_assert_true(trajectory_of(quick, 0)->draft);
    g_assert_false(trajectory_of(deep, 0)->draft);
    g_assert_cmpfloat(sx_orbit_get_summary(trajectory_of(deep, 0)->orbit)->variables[0].final, ==,
                      sx_orbit_get_summary(trajectory_of(fresh, 0)->orbit)->variables[0].final);
}

/* Enough of them for several threads. */
static void
test_each_trajectory_is_its_own(void)
{
    g_autoptr(GString) text =
        g_string_new("x' = -x\ny' = 1\nvar x in [0, 30]\nvar y in [0, 2]\ntime 1\n");

    for (guint i = 1; i <= 27; i++)
        g_string_append_printf(text, "orbit x = %u, y = 0\n", i);

    g_autoptr(SxPortrait) portrait = portrait_for(text->str, NULL, SX_STAGE_QUICK, NULL);
    for (guint i = 1; i <= 27; i++) {
        g_assert_true(trajectory_of(portrait, i - 1)->draft);
        assert_passes(trajectory_of(portrait, i - 1)->curves, &portrait->plane, i * exp(-0.5), 0.5);
    }
}

static void
test_threads_leave_no_trajectory_out(void)
{
    g_autoptr(GString) text =
        g_string_new("x' = -x\ny' = 1\nvar x in [0, 60]\nvar y in [0, 2]\ntime 1\n");

    for (guint count = 1; count <= 57; count++) {
        g_string_append_printf(text, "orbit x = %u, y = 0\n", count);

        g_autoptr(SxSystem) system = sx_test_system(text->str);
        SxPlane plane = sx_plane_from_document(system, WIDTH, HEIGHT);
        g_autoptr(SxPortrait) portrait =
            sx_portrait_compute(system, &plane, 0, 2 + count % 5, NULL);
        for (guint i = 1; i <= count; i++)
            assert_passes(trajectory_of(portrait, i - 1)->curves, &plane, i * exp(-0.5), 0.5);
    }
}

/* How far the manifolds stray from the level of the energy that holds the saddle's loop. */
static double
measure_energy(const SxPortrait *portrait)
{
    double most = 0;

    for (guint i = 0; i < portrait->manifolds->len; i++) {
        const SxManifold *manifold = portrait->manifolds->pdata[i];

        for (guint k = 0; k < sx_orbit_n_steps(manifold->orbit); k++) {
            SxStep step = sx_orbit_get_step(manifold->orbit, k);
            double x = sx_piece_value(&step.pieces[0], 1), y = sx_piece_value(&step.pieces[1], 1);

            most = fmax(most, fabs(y * y / 2 - x * x / 2 + x * x * x * x / 4));
        }
    }
    return most;
}

static void
test_manifolds_are_drafted_first(void)
{
    const char *text = "x' = y\ny' = x - x^3\nvar x in [-2, 2]\nvar y in [-2, 2]";
    g_autoptr(SxPortrait) draft = portrait_for(text, NULL, SX_STAGE_SLOW, NULL);
    g_autoptr(SxPortrait) exact = sx_portrait_advance(draft, SX_STAGE_DEEP, NULL);

    g_assert_false(sx_portrait_has_stage(draft, SX_STAGE_DEEP));
    g_assert_cmpuint(draft->manifolds->len, ==, 4);
    g_assert_cmpfloat(measure_energy(draft), <, 1e-5);
    g_assert_cmpfloat(measure_energy(exact), <, 1e-8);
    for (guint i = 0; i < draft->manifolds->len; i++)
        g_assert_cmpfloat_with_epsilon(length_of(draft->manifold_curves->pdata[i], &draft->plane),
                                       length_of(exact->manifold_curves->pdata[i], &exact->plane),
                                       1);
}

static void
test_deep_layers(void)
{
    g_autoptr(SxPortrait) plain =
        portrait_for(HOPF(1) "region \"r\": x > 0\nshow density", NULL, SX_STAGE_SLOW, NULL);
    g_autoptr(SxPortrait) basins = portrait_for(HOPF(1) "show basins", NULL, SX_STAGE_SLOW, NULL);

    g_assert_false(sx_portrait_has_stage(plain, SX_STAGE_DEEP));
    g_assert_false(sx_portrait_shows_deep_layer(plain));
    g_assert_true(sx_portrait_shows_deep_layer(basins));
}

static void
test_orbits_follow_the_method(void)
{
#define DECAY "x' = -x\norbit x = 1\ntime 1\n"
    g_autoptr(SxPortrait) accurate = portrait_for(DECAY, NULL, SX_STAGE_QUICK, NULL);
    g_autoptr(SxPortrait) euler =
        portrait_for(DECAY "method euler step 0.5", NULL, SX_STAGE_QUICK, accurate);

    assert_passes(trajectory_of(accurate, 0)->curves, &accurate->plane, 0.5, exp(-0.5));
    assert_passes(trajectory_of(euler, 0)->curves, &euler->plane, 0.5, 0.5);
    assert_passes(trajectory_of(euler, 0)->accurate_curves, &euler->plane, 0.5, exp(-0.5));
    g_assert_null(trajectory_of(accurate, 0)->accurate);
}

static double
parting_under(const char *method)
{
    g_autofree char *text = g_strconcat("x' = -y\ny' = x\nvar x in [-1, 1]\nvar y in [-1, 1]\n"
                                        "orbit x = 1\ntime 50\nmethod ",
                                        method, NULL);
    g_autoptr(SxPortrait) portrait = portrait_for(text, NULL, SX_STAGE_SLOW, NULL);

    return trajectory_of(portrait, 0)->departure_time;
}

/* Euler's radius grows as exp(h t / 2), and reaches 1.1 at t = 19.06. */
static void
test_parting(void)
{
    g_assert_cmpfloat_with_epsilon(parting_under("euler step 0.01"), 19.06 + G_PI / 4, G_PI / 4);
    g_assert_true(isnan(parting_under("rk4 step 0.01")));
}

static void
test_absurd_planes(void)
{
    const char *text = HOPF(1) "show streamlines, past\ncontour x y\nregion \"r\": x < y\ntime 9";
    const SxPlane planes[] = {
        plane_of(1, 1, 0, 1),
        plane_of(NAN, 1, 0, INFINITY),
        plane_of(-1e300, 1e300, -1e300, 1e300),
        plane_of(-1e-300, 1e-300, 0, 1e-300),
        plane_of(0.1, 0.1 + 1e-13, -1e-13, 1e-13),
        {{0, TRUE, {-1e6, 1e6}}, {1, TRUE, {-400, 400}}, WIDTH, HEIGHT},
        {{0, FALSE, {-2, 2}}, {1, FALSE, {-2, 2}}, 0, 0},
        {{0, FALSE, {-2, 2}}, {1, FALSE, {-2, 2}}, 1e7, 1},
    };

    for (guint i = 0; i < G_N_ELEMENTS(planes); i++) {
        g_autoptr(SxPortrait) portrait = portrait_for(text, &planes[i], SX_STAGE_SLOW, NULL);

        g_test_message("plane %u", i);
        g_assert_cmpuint(portrait->equilibria->len, ==, 1);
        g_assert_cmpuint(portrait->cycles->len, ==, 1);
        g_assert_true(isfinite(length_of(trajectory_of(portrait, 0)->curves, &planes[i])));
    }
}

static void
test_cancelled(void)
{
    g_autoptr(SxSystem) system = sx_test_system(HOPF(1));
    SxPlane plane = sx_plane_from_document(system, WIDTH, HEIGHT);
    g_autoptr(SxPortrait) start = sx_portrait_new(system, &plane, 0, NULL);
    g_autoptr(GCancellable) cancellable = g_cancellable_new();

    g_cancellable_cancel(cancellable);
    g_assert_null(sx_portrait_advance(start, SX_STAGE_SLOW, cancellable));
}

static void
test_fit(void)
{
    g_autoptr(SxPortrait) cycle = portrait_for(HOPF(1), NULL, SX_STAGE_SLOW, NULL);
    g_autoptr(SxPortrait) escape =
        portrait_for("x' = x^2\ny' = -y\nvar x in [0, 1]\nvar y in [0, 1]\norbit x = 0.5, y = 1",
                     NULL, SX_STAGE_QUICK, NULL);
    SxPlane round_cycle = sx_portrait_fit(cycle);
    SxPlane round_escape = sx_portrait_fit(escape);

    sx_assert_close(round_cycle.x.range.lo, -1.12, 1e-3);
    sx_assert_close(round_cycle.y.range.hi, 1.12, 1e-3);
    g_assert_cmpfloat(round_escape.x.range.lo, ==, 0);
    g_assert_cmpfloat(round_escape.x.range.hi, <, 2.2);
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    sx_process_setup();
    g_test_add_func("/portrait/stages", test_stages);
    g_test_add_func("/portrait/hidden-layers", test_hidden_layers);
    g_test_add_func("/portrait/reuse", test_reuse);
    g_test_add_func("/portrait/stale-results", test_stale_results);
    g_test_add_func("/portrait/merge", test_merge);
    g_test_add_func("/portrait/box-and-view", test_looks_in_box_and_view);
    g_test_add_func("/portrait/long-orbit", test_long_orbit_is_finished_later);
    g_test_add_func("/portrait/draft", test_many_orbits_are_drafted_first);
    g_test_add_func("/portrait/each-track-is-its-own", test_each_trajectory_is_its_own);
    g_test_add_func("/portrait/threads-leave-no-track-out", test_threads_leave_no_trajectory_out);
    g_test_add_func("/portrait/manifolds-are-drafted-first", test_manifolds_are_drafted_first);
    g_test_add_func("/portrait/deep-layers", test_deep_layers);
    g_test_add_func("/portrait/method", test_orbits_follow_the_method);
    g_test_add_func("/portrait/parting", test_parting);
    g_test_add_func("/portrait/absurd-planes", test_absurd_planes);
    g_test_add_func("/portrait/cancelled", test_cancelled);
    g_test_add_func("/portrait/fit", test_fit);
    g_test_add_func("/portrait/very-long-orbit", test_very_long_orbit_is_thinned);
    return g_test_run();
}
