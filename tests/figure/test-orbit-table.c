#include "io/export/orbit-table.h"
#include "support/support.h"

static const char decay[] = "x' = -x\nsquare = x^2\nlate = x + t\n";

/* The lines of the table, header included. */
static GStrv
tabulate(const char *text, const SxLaunch *launches, guint count, double every,
         SxOrbitEnding *endings)
{
    g_autoptr(SxSystem) system = sx_test_system(text);
    g_autoptr(GOutputStream) stream = g_memory_output_stream_new_resizable();
    GMemoryOutputStream *memory = G_MEMORY_OUTPUT_STREAM(stream);
    g_autoptr(GError) error = NULL;

    g_assert_true(sx_orbit_table_write(stream, system, (SxFlowOptions){0}, launches, count, every,
                                       count > 1, endings, NULL, &error));
    g_assert_no_error(error);

    g_autofree char *table = g_strndup(g_memory_output_stream_get_data(memory),
                                       g_memory_output_stream_get_data_size(memory));
    g_assert_true(g_str_has_suffix(table, "\n"));
    return g_strsplit(g_strchomp(table), "\n", -1);
}

static double
cell(const char *line, guint column)
{
    g_auto(GStrv) cells = g_strsplit(line, ",", -1);

    g_assert_cmpuint(column, <, g_strv_length(cells));
    return g_ascii_strtod(cells[column], NULL);
}

static void
test_steps(void)
{
    SxLaunch launch = {.state = (double[]){0.35}, .duration = 3};
    SxOrbitEnding ending;
    g_auto(GStrv) lines = tabulate(decay, &launch, 1, 0, &ending);
    guint count = g_strv_length(lines);

    g_assert_cmpstr(lines[0], ==, "t,x,square,late");
    g_assert_true(g_str_has_prefix(lines[1], "0,0.35,"));
    for (guint i = 2; i < count; i++) {
        double t = cell(lines[i], 0);
        double x = 0.35 * exp(-t);

        g_assert_cmpfloat(t, >, cell(lines[i - 1], 0));
        sx_assert_close(cell(lines[i], 1), x, 1e-7);
        sx_assert_close(cell(lines[i], 2), x * x, 1e-7);
        sx_assert_close(cell(lines[i], 3), x + t, 1e-7);
    }
    g_assert_cmpfloat(cell(lines[count - 1], 0), ==, 3);
    g_assert_cmpint(ending.end, ==, SX_END_TIME);
    g_assert_cmpfloat(ending.time, ==, 3);
}

static void
test_samples(void)
{
    const struct {
        double duration;
        double every;
        guint rows;
        const char *last_time;
    } cases[] = {
        {0.3, 0.1, 4, "0.3,"}, {0.35, 0.1, 4, "0.3,"}, {-0.7, 0.1, 8, "-0.7,"},
        {1, 1.0 / 3, 4, "1,"}, {1, 2, 1, "0,"},        {7, 0.001, 7001, "7,"},
    };

    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        SxLaunch launch = {.state = (double[]){1}, .duration = cases[i].duration};
        g_auto(GStrv) lines = tabulate(decay, &launch, 1, cases[i].every, NULL);

        g_assert_cmpuint(g_strv_length(lines), ==, 1 + cases[i].rows);
        g_assert_true(g_str_has_prefix(lines[cases[i].rows], cases[i].last_time));
        for (guint row = 1; lines[row]; row++)
            sx_assert_close(cell(lines[row], 1), exp(-cell(lines[row], 0)), 1e-6);
    }
}

static void
test_orbits_stay_apart(void)
{
    const SxLaunch launches[] = {
        {.state = (double[]){1}, .duration = 2},
        {.state = (double[]){-1}, .duration = 2},
    };
    SxOrbitEnding endings[2];
    g_auto(GStrv) lines = tabulate("x' = x^2\n", launches, 2, 0.4, endings);

    g_assert_cmpstr(lines[0], ==, "t,x,orbit");
    g_assert_cmpuint(g_strv_length(lines), ==, 1 + 3 + 6);
    for (guint i = 1; lines[i]; i++)
        g_assert_cmpfloat(cell(lines[i], 2), ==, i <= 3 ? 1 : 2);

    g_assert_cmpint(endings[0].end, ==, SX_END_ESCAPED);
    sx_assert_close(endings[0].time, 1, 1e-4);
    g_assert_cmpint(endings[1].end, ==, SX_END_TIME);
}

static void
test_not_finite(void)
{
    SxLaunch launch = {.state = (double[]){0}, .duration = 1};
    g_auto(GStrv) lines =
        tabulate("x' = sqrt(x - 1)\na = 1/x\nb = ln(x)\nc = sqrt(x - 1)\n", &launch, 1, 0, NULL);

    g_assert_cmpuint(g_strv_length(lines), ==, 2);
    g_assert_cmpstr(lines[1], ==, "0,0,Inf,-Inf,NaN");
}

static void
test_logarithm_below_underflow(void)
{
    SxLaunch launch = {.state = (double[]){1}, .duration = 1000};
    g_auto(GStrv) lines = tabulate("x' = -x\ndepth = ln(x)\n", &launch, 1, 1000, NULL);

    sx_assert_close(cell(lines[2], 2), -1000, 1e-7);
}

static void
assert_write_fails(GOutputStream *stream, GCancellable *cancellable, GIOErrorEnum code)
{
    g_autoptr(SxSystem) system = sx_test_system(decay);
    SxLaunch launch = {.state = (double[]){1}, .duration = 1};
    g_autoptr(GError) error = NULL;

    /* So many rows that the test ends only if the writing does. */
    g_assert_false(sx_orbit_table_write(stream, system, (SxFlowOptions){0}, &launch, 1, 1e-12,
                                        FALSE, NULL, cancellable, &error));
    g_assert_error(error, G_IO_ERROR, (int)code);
}

static void
test_full_stream(void)
{
    char room[100];
    g_autoptr(GOutputStream) stream = g_memory_output_stream_new(room, sizeof room, NULL, NULL);

    assert_write_fails(stream, NULL, G_IO_ERROR_NO_SPACE);
}

static void
test_cancelled(void)
{
    g_autoptr(GOutputStream) stream = g_memory_output_stream_new_resizable();
    g_autoptr(GCancellable) cancellable = g_cancellable_new();

    g_cancellable_cancel(cancellable);
    assert_write_fails(stream, cancellable, G_IO_ERROR_CANCELLED);
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/figure/orbit-table/steps", test_steps);
    g_test_add_func("/figure/orbit-table/samples", test_samples);
    g_test_add_func("/figure/orbit-table/orbits-stay-apart", test_orbits_stay_apart);
    g_test_add_func("/figure/orbit-table/not-finite", test_not_finite);
    g_test_add_func("/figure/orbit-table/logarithm-below-underflow",
                    test_logarithm_below_underflow);
    g_test_add_func("/figure/orbit-table/full-stream", test_full_stream);
    g_test_add_func("/figure/orbit-table/cancelled", test_cancelled);
    return g_test_run();
}
