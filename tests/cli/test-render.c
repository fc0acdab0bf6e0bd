#include "program.h"

#include <cairo.h>

static void
assert_png_size(const char *name, int width, int height)
{
    g_autofree char *path = g_build_filename(g_get_home_dir(), name, NULL);
    cairo_surface_t *image = cairo_image_surface_create_from_png(path);

    g_assert_cmpint(cairo_surface_status(image), ==, CAIRO_STATUS_SUCCESS);
    g_assert_cmpint(cairo_image_surface_get_width(image), ==, width);
    g_assert_cmpint(cairo_image_surface_get_height(image), ==, height);
    cairo_surface_destroy(image);
}

static void
test_png(void)
{
    g_autofree char *said =
        sx_program_output("separatrix render lotka-volterra -o a.png && "
                          "separatrix render lotka-volterra --output 'b c.PNG' --size 641x333");

    g_assert_cmpstr(said, ==, "");
    assert_png_size("a.png", 1200, 900);
    assert_png_size("b c.PNG", 641, 333);
}

static void
test_svg(void)
{
    g_autofree char *phase = sx_program_output("separatrix render lotka-volterra -o a.svg && "
                                               "xmllint --noout a.svg && cat a.svg");
    g_autofree char *time =
        sx_program_output("separatrix render lotka-volterra -o a.svg --plot time && "
                          "xmllint --noout a.svg && cat a.svg");

    sx_assert_contains(phase, "<text");
    sx_assert_contains(time, "<text");
    g_assert_cmpstr(phase, !=, time);
}

static void
test_pdf(void)
{
    g_autofree char *start =
        sx_program_output("separatrix render lotka-volterra -o a.pdf && head -c 5 a.pdf");

    g_assert_cmpstr(start, ==, "%PDF-");
}

static void
test_parameter_plots(void)
{
    sx_program_write("m.phase", "x' = a - x^2\ny' = -b y\nvar x in [-2, 2]\n"
                                "param b = 1 in [1, 2], a = 1 in [-1, 1]\n");
    g_autofree char *diagram = sx_program_output(
        "separatrix render m.phase --param a -o a.svg && separatrix convert a.svg");
    g_autofree char *map = sx_program_output(
        "separatrix render m.phase --params a,b --grid 4 -o a.png && separatrix convert a.png");
    g_autofree char *table =
        sx_program_output("separatrix render m.phase --param a -o a.csv && cat a.csv");

    sx_assert_contains(diagram, "\ndiagram a");
    sx_assert_contains(map, "\nregimes a, b");
    sx_assert_contains(table, ",fold,");
}

static void
test_without_document(void)
{
    sx_assert_fails("separatrix render sir --no-document -o a.svg && separatrix convert a.svg", 2,
                    "a.svg");
}

/* The second orbit is √(1 − 2t), which meets the pole at t = ½. */
static void
test_early_end_is_told(void)
{
    static const char *const outputs[] = {"a.svg", "a.png --plot time", "a.csv"};

    sx_program_write("m.phase", "x' = -1/x\ny' = -y\nvar x in [-1, 5], y in [-1, 2]\ntime 2\n"
                                "orbit x = 4, y = 1\norbit x = 1, y = 1\nhide legend\n");
    for (guint i = 0; i < G_N_ELEMENTS(outputs); i++) {
        g_autofree char *command = g_strconcat("separatrix render m.phase -o ", outputs[i], NULL);
        g_autoptr(SxRun) run = sx_program_run(command);

        g_assert_cmpint(run->status, ==, 0);
        g_assert_null(strstr(run->err, "orbit 1 "));
        sx_assert_contains(run->err, "orbit 2 ");
        sx_assert_contains(run->err, " at t = ");
        g_assert_cmpfloat_with_epsilon(g_ascii_strtod(strrchr(run->err, '=') + 1, NULL), 0.5, 1e-4);
    }
}

static void
test_bad_usage(void)
{
    static const char *const cases[][2] = {
        {"", "-o figure.svg"},
        {"-o a.jpg", ".png, .svg, .pdf or .csv"},
        {"-o a.png --size 800", "1200x900"},
        {"-o a.png --size 0x600", "1200x900"},
        {"-o a.png --size 800x600x2", "1200x900"},
        {"-o a.png --size 4000000x4000000", "--size"},
        {"-o a.png --dpi 0", "--dpi"},
        {"-o a.png --plot time --param b", "needs --plot bifurcation"},
        {"-o a.png --grid 8", "needs --plot regimes"},
        {"-o a.png --param nothing", "not a parameter"},
        {"-o a.png --plot pie", "choose from “phase”, “time”"},
    };

    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *command = g_strconcat("separatrix render pendulum ", cases[i][0], NULL);

        sx_assert_fails(command, 2, cases[i][1]);
        g_assert_null(sx_program_read("a.png"));
    }
}

static void
test_missing_folder(void)
{
    sx_assert_fails("separatrix render lotka-volterra -o missing/a.svg", 1, "a.svg");
}

static void
test_failed_write_keeps_the_old_file(void)
{
    sx_program_write("a.svg", "old");
    sx_assert_fails("ulimit -f 1 && separatrix render lotka-volterra -o a.svg", 1, "a.svg");
    g_autofree char *left = sx_program_output("ls -A && cat a.svg");

    g_assert_cmpstr(left, ==, "a.svg\nold");
}

int
main(int argc, char **argv)
{
    sx_program_test_init(&argc, &argv);
    g_test_add_func("/cli/render/png", test_png);
    g_test_add_func("/cli/render/svg", test_svg);
    g_test_add_func("/cli/render/pdf", test_pdf);
    g_test_add_func("/cli/render/parameter-plots", test_parameter_plots);
    g_test_add_func("/cli/render/without-document", test_without_document);
    g_test_add_func("/cli/render/early-end-is-told", test_early_end_is_told);
    g_test_add_func("/cli/render/bad-usage", test_bad_usage);
    g_test_add_func("/cli/render/missing-folder", test_missing_folder);
    g_test_add_func("/cli/render/failed-write-keeps-the-old-file",
                    test_failed_write_keeps_the_old_file);
    return g_test_run();
}
