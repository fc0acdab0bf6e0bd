#include "app/widgets/slider-scale.h"
#include "base/number.h"

#include <math.h>

static const SxSliderScale linear = {{0.4, 0.95}};
static const SxSliderScale logarithmic = {{1e-3, 1e3}, TRUE};

static void
test_positions(void)
{
    g_assert_cmpfloat_with_epsilon(sx_slider_scale_position(linear, 0.675), 0.5, 1e-12);
    g_assert_cmpfloat_with_epsilon(sx_slider_scale_position(logarithmic, 10), 4.0 / 6, 1e-12);
    g_assert_cmpfloat(sx_slider_scale_value(logarithmic, 0.5, 1e-3), ==, 1);
    g_assert_cmpfloat(sx_slider_scale_value(linear, -3, 0.1), ==, 0.4);
    g_assert_cmpfloat(sx_slider_scale_value(linear, 1, 0.1), ==, 0.95);
}

static void
test_values_are_short_and_near(void)
{
    const SxSliderScale scales[] = {linear, logarithmic, {{-5, 5}}, {{1e-300, 1e300}, TRUE}};
    const int pixels = 200;

    for (guint i = 0; i < G_N_ELEMENTS(scales); i++) {
        for (int pixel = 0; pixel <= pixels; pixel++) {
            double position = (double)pixel / pixels;
            double value = sx_slider_scale_value(scales[i], position, 1.0 / pixels);
            g_assert_cmpfloat_with_epsilon(sx_slider_scale_position(scales[i], value), position,
                                           1.0 / pixels);
            g_assert_cmpuint(strlen(sx_number_format(value).text), <=, 8);
        }
    }
}

static void
test_step_sizes(void)
{
    g_assert_cmpfloat_with_epsilon(sx_slider_scale_coarse_step(linear, 0.5), 0.005, 1e-15);
    g_assert_cmpfloat_with_epsilon(sx_slider_scale_coarse_step(logarithmic, 10), 1, 1e-12);
    g_assert_cmpfloat_with_epsilon(sx_slider_scale_fine_step(linear, 0.5), 1e-5, 1e-18);
    /* The digits that were typed are followed, but not those of 1/3. */
    g_assert_cmpfloat_with_epsilon(sx_slider_scale_fine_step((SxSliderScale){{0, 10}}, 0.66446),
                                   1e-5, 1e-18);
    g_assert_cmpfloat_with_epsilon(sx_slider_scale_fine_step((SxSliderScale){{0, 10}}, 1.0 / 3),
                                   1e-3, 1e-16);
}

static void
test_steps(void)
{
    g_assert_cmpfloat(sx_slider_scale_step(linear, 0.66446, 1e-5, -1), ==, 0.66445);
    g_assert_cmpfloat(sx_slider_scale_step(linear, 0.66446, 0.005, 1), ==, 0.665);
    g_assert_cmpfloat(sx_slider_scale_step(linear, 0.66446, 0.005, -1), ==, 0.66);
    g_assert_cmpfloat(sx_slider_scale_step(linear, 0.94, 0.005, 10), ==, 0.95);
    g_assert_cmpfloat(sx_slider_scale_step((SxSliderScale){{-1, 1}}, 0.1, 0.1, -1), ==, 0);
}

static void
test_keys_cross_any_scale(void)
{
    const SxSliderScale scales[] = {linear, logarithmic, {{1e-300, 1e300}, TRUE}, {{1e6, 1e6 + 1}}};

    for (guint i = 0; i < G_N_ELEMENTS(scales); i++) {
        for (double value = scales[i].range.hi; value > scales[i].range.lo;) {
            double lower = sx_slider_scale_step(scales[i], value,
                                                sx_slider_scale_coarse_step(scales[i], value), -1);
            g_assert_cmpfloat(lower, <, value);
            g_assert_cmpfloat(sx_slider_scale_position(scales[i], value) -
                                  sx_slider_scale_position(scales[i], lower),
                              <, 0.02);
            value = lower;
        }
    }
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/slider-scale/positions", test_positions);
    g_test_add_func("/slider-scale/values-are-short-and-near", test_values_are_short_and_near);
    g_test_add_func("/slider-scale/step-sizes", test_step_sizes);
    g_test_add_func("/slider-scale/steps", test_steps);
    g_test_add_func("/slider-scale/keys-cross-any-scale", test_keys_cross_any_scale);
    return g_test_run();
}
