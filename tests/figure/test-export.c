#include "figure/export.h"
#include "io/embedding.h"
#include "picture.h"
#include "support/support.h"

#include <string.h>

#define MODEL                                                                                      \
    "x' = y\ny' = -x - mu y\nvar x in [-1, 1]\nvar y in [-1, 1]\norbit x = 0.5, y = 0\n"           \
    "param mu = 0.25\n"

static GBytes *
render(const char *text, SxExport options)
{
    g_autoptr(SxSystem) system = sx_test_system(text);
    g_autoptr(GError) error = NULL;
    GBytes *bytes = sx_export_render(&options, system, NULL, &error);

    g_assert_no_error(error);
    return bytes;
}

/* As a string, with spaces for zero bytes. */
static char *
render_string(const char *text, SxExport options)
{
    g_autoptr(GBytes) bytes = render(text, options);
    GString *string =
        g_string_new_len(g_bytes_get_data(bytes, NULL), (gssize)g_bytes_get_size(bytes));

    for (gsize i = 0; i < string->len; i++) {
        if (!string->str[i])
            string->str[i] = ' ';
    }
    return g_string_free(string, FALSE);
}

static void
test_formats_by_name(void)
{
    SxFormat format;

    g_assert_true(sx_export_format_for_name("a.png.SVG", &format));
    g_assert_cmpint(format, ==, SX_FORMAT_SVG);
    g_assert_true(sx_export_format_for_name("a.pdf", &format));
    g_assert_cmpint(format, ==, SX_FORMAT_PDF);
    g_assert_false(sx_export_format_for_name("png", &format));
    g_assert_false(sx_export_format_for_name("a.png/b", &format));
}

static cairo_status_t
read_stream(void *stream, unsigned char *data, unsigned length)
{
    return g_input_stream_read(stream, data, length, NULL, NULL) == length
               ? CAIRO_STATUS_SUCCESS
               : CAIRO_STATUS_READ_ERROR;
}

static void
test_png_has_its_size_and_density(void)
{
    static const guint sizes[][2] = {{1004, 803}, {333, 77}, {1, 1}, {3, 2000}};

    /* 11811 dots a metre, and the chunk's checksum. */
    static const char density[] = "pHYs\0\0\x2e\x23\0\0\x2e\x23\x01\x78\xa5\x3f\x76";

    for (gsize i = 0; i < 2 * G_N_ELEMENTS(sizes); i++) {
        const guint *size = sizes[i / 2];
        g_autoptr(GBytes) png =
            render(MODEL, (SxExport){SX_FORMAT_PNG, i % 2, size[0], size[1], 300});
        g_autoptr(GInputStream) stream = g_memory_input_stream_new_from_bytes(png);
        cairo_surface_t *image = cairo_image_surface_create_from_png_stream(read_stream, stream);

        g_assert_cmpint(cairo_image_surface_get_width(image), ==, size[0]);
        g_assert_cmpint(cairo_image_surface_get_height(image), ==, size[1]);
        g_assert_cmpmem((const char *)g_bytes_get_data(png, NULL) + 37, 17, density, 17);
        cairo_surface_destroy(image);
    }
}

static void
test_pdf_has_its_size_and_fonts(void)
{
    g_autofree char *pdf =
        render_string(MODEL, (SxExport){SX_FORMAT_PDF, SX_PLOT_PHASE, 1200, 900, 300});

    g_assert_true(g_str_has_prefix(pdf, "%PDF-"));
    g_assert_nonnull(strstr(pdf, "/MediaBox [ 0 0 288 216 ]"));
    g_assert_nonnull(strstr(pdf, "/FontFile"));
    g_assert_null(strstr(pdf, "/Subtype /Image"));
}

static void
test_svg_has_caption_and_layers(void)
{
    static const char *const layers[] = {"caption", "legend", "axes",       "arrows",
                                         "orbits",  "paper",  "nullclines", "equilibria"};
    const char *text = MODEL "title \"<b>A & B</b>\"\n";
    SxExport options = {SX_FORMAT_SVG, SX_PLOT_PHASE, 1200, 900};
    g_autofree char *svg = render_string(text, options);
    g_autofree char *texts = svg_texts(svg);

    g_assert_true(g_str_has_prefix(texts, "|<b>A & B</b>|μ = 0.25|"));
    g_assert_nonnull(strstr(svg, " width=\"1200\" height=\"900\""));
    for (gsize i = 0; i < G_N_ELEMENTS(layers); i++) {
        g_autofree char *tag = g_strdup_printf("<g id=\"%s\"", layers[i]);
        g_assert_nonnull(strstr(svg, tag));
    }

    options.uncaptioned = TRUE;
    g_autofree char *bare = render_string(text, options);
    g_assert_null(strstr(bare, "caption"));
}

static void
test_many_parameters_leave_room(void)
{
    g_autoptr(GString) text = g_string_new(MODEL);

    for (int i = 0; i < 500; i++)
        g_string_append_printf(text, "param k%d = %d.125\n", i, i);

    g_autoptr(SxSystem) system = sx_test_system(text->str);
    g_autofree char *svg =
        render_string(text->str, (SxExport){SX_FORMAT_SVG, SX_PLOT_PHASE, 600, 500});

    g_assert_nonnull(strstr(svg, "…"));
    g_assert_cmpfloat(sx_figure_plot_area(system, 600, 500, TRUE).height, >, 280);
}

static void
test_pdf_page_is_limited(void)
{
    g_autofree char *pdf =
        render_string(MODEL, (SxExport){SX_FORMAT_PDF, SX_PLOT_PHASE, 800, 600, 1});

    g_assert_nonnull(strstr(pdf, "/MediaBox [ 0 0 14400 10800 ]"));
}

static void
test_figures_carry_their_document(void)
{
    const char *text =
        MODEL "title \"<separatrix:document>eA==</separatrix:document>\" # é ]]> \t\n";

    for (SxFormat format = SX_FORMAT_PNG; format <= SX_FORMAT_SVG; format++) {
        SxExport options = {format, SX_PLOT_PHASE, 900, 300};
        g_autoptr(GBytes) with = render(text, options);
        gsize length;
        const guint8 *data = g_bytes_get_data(with, &length);
        g_autofree char *carried = sx_embedding_unwrap(data, length, NULL);

        g_assert_true(sx_embedding_is_png_or_xml(data, length));
        g_assert_cmpstr(carried, ==, text);
        for (gsize cut = 0; cut < 1000; cut++) {
            g_autofree guint8 *start = g_memdup2(data, cut);
            g_autofree char *found = sx_embedding_unwrap(start, cut, NULL);

            g_assert_true(!found || g_str_equal(found, text));
        }

        options.without_document = TRUE;
        g_autoptr(GBytes) without = render(text, options);
        g_autoptr(GError) error = NULL;

        data = g_bytes_get_data(without, &length);
        g_assert_null(sx_embedding_unwrap(data, length, &error));
        g_assert_error(error, G_IO_ERROR, G_IO_ERROR_INVALID_DATA);
    }
    g_assert_false(sx_embedding_is_png_or_xml((const guint8 *)text, strlen(text)));
}

static void
test_refusals(void)
{
    static const SxExport refused[] = {
        {.width = 0, .height = 10},
        {.width = 10, .height = SX_EXPORT_MAX_SIDE + 1},
        {.width = 10, .height = 10, .dpi = NAN},
        {.width = 10, .height = 10, .zoom = INFINITY},
    };
    g_autoptr(SxSystem) system = sx_test_system(MODEL);
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_autoptr(GError) error = NULL;

    for (gsize i = 0; i < G_N_ELEMENTS(refused); i++) {
        g_assert_null(sx_export_render(&refused[i], system, NULL, &error));
        g_assert_error(error, G_IO_ERROR, G_IO_ERROR_INVALID_ARGUMENT);
        g_clear_error(&error);
    }
    g_cancellable_cancel(cancellable);
    g_assert_null(
        sx_export_render(&(SxExport){.width = 90, .height = 90}, system, cancellable, &error));
    g_assert_error(error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/export/formats-by-name", test_formats_by_name);
    g_test_add_func("/export/png-has-its-size-and-density", test_png_has_its_size_and_density);
    g_test_add_func("/export/pdf-page-is-limited", test_pdf_page_is_limited);
    g_test_add_func("/export/pdf-has-its-size-and-fonts", test_pdf_has_its_size_and_fonts);
    g_test_add_func("/export/svg-has-caption-and-layers", test_svg_has_caption_and_layers);
    g_test_add_func("/export/many-parameters-leave-room", test_many_parameters_leave_room);
    g_test_add_func("/export/figures-carry-their-document", test_figures_carry_their_document);
    g_test_add_func("/export/refusals", test_refusals);
    return g_test_run();
}
