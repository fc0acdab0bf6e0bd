/* The canvas, with the text and the frame that draw on it. */
#include "figure/layers/cells.h"
#include "figure/style.h"
#include "picture.h"
#include "portrait/geometry/curve.h"

#include <string.h>

static const SxColor black = {0, 0, 0, 1};
static const SxColor white = {1, 1, 1, 1};
static const SxFrame frame = {{10, 10, 80, 80}, {0, 1}, {0, 1}};

static GPtrArray *
curves_of(const SxPoint *points, guint count)
{
    GPtrArray *curves = sx_curves_new();

    g_ptr_array_add(curves, g_array_append_vals(sx_curve_new(), points, count));
    return curves;
}

static char *
svg_of(SxText *text)
{
    GString *svg = g_string_new(NULL);
    SxCanvas *canvas = sx_canvas_new_svg(svg, 100, 50, 2);

    sx_canvas_begin_layer(canvas, "empty", "Empty", 1);
    sx_canvas_end_layer(canvas);
    sx_canvas_begin_layer(canvas, "words", "<\"Words\">", 0.5);
    sx_canvas_text(canvas, text, (SxAnchor){{10.25, 20}, 0.5}, black);
    sx_canvas_end_layer(canvas);
    sx_canvas_free(canvas);
    return g_string_free(svg, FALSE);
}

static void
test_svg_has_layers_and_rich_text(void)
{
    g_autoptr(SxText) text = sx_text_new(10);

    sx_text_add_phrase(text, "at %s = ", "sigma1");
    sx_text_add_numeral(text, "2×10⁻³⁵");

    g_autofree char *svg = svg_of(text);
    g_autofree char *texts = svg_texts(svg);

    g_assert_cmpstr(texts, ==, "|at σ1 = 2×10−35|");
    g_assert_nonnull(strstr(svg, "width=\"200\" height=\"100\" viewBox=\"0 0 100 50\""));
    g_assert_nonnull(strstr(svg, "<g id=\"words\" inkscape:groupmode=\"layer\""));
    g_assert_nonnull(strstr(svg, "x=\"10.25\" y=\"20\" text-anchor=\"middle\""));
    g_assert_nonnull(strstr(svg, "fill-opacity=\"0.5\""));
    g_assert_nonnull(strstr(svg, "<tspan font-style=\"italic\">σ</tspan>"));
    g_assert_nonnull(strstr(svg, "dy=\"-1.8\"> = </tspan>"));
    g_assert_null(strstr(svg, "empty"));
}

static void
test_user_text_stays_text(void)
{
    g_autoptr(SxText) text = sx_text_new_plain(10, "</text>&amp; \x01\x1b\n\xff\xef\xbf\xbf %s");
    g_autofree char *svg = svg_of(text);
    g_autofree char *texts = svg_texts(svg);

    g_assert_cmpstr(texts, ==, "|</text>&amp; ␁␛ �� %s|");
    g_assert_cmpint(pango_layout_get_line_count(sx_text_get_layout(text)), ==, 1);
}

static void
test_text_fits(void)
{
    g_autofree char *long_word = g_strnfill(100000, 'm');
    g_autoptr(SxText) text = sx_text_new_plain(14, long_word);

    sx_text_fit(text, 100);
    g_assert_cmpfloat(sx_text_width(text), <=, 100);
    g_assert_cmpfloat(sx_text_width(text), >, 70);
    g_assert_true(g_str_has_suffix(pango_layout_get_text(sx_text_get_layout(text)), "m…"));

    sx_text_fit(text, -5);
    g_assert_cmpstr(pango_layout_get_text(sx_text_get_layout(text)), ==, "…");
}

static void
test_vertical_text_is_centred(void)
{
    g_auto(Picture) picture = picture_new(100, 100);
    g_autoptr(SxCanvas) canvas = sx_canvas_new_cairo(picture.cr);
    g_autoptr(SxText) text = sx_text_new_plain(14, "HHHHH");

    sx_canvas_text(canvas, text, (SxAnchor){{50, 50}, 0.5, TRUE}, black);

    SxRect ink = picture_ink(&picture);
    g_assert_cmpfloat_with_epsilon(ink.y + ink.height / 2, 50, 1.5);
    g_assert_cmpfloat_with_epsilon(ink.height, sx_text_width(text), 3);
    g_assert_cmpfloat_with_epsilon(ink.x + ink.width, 50, 1.5);
}

static void
test_far_lines_are_clipped(void)
{
    g_auto(Picture) picture = picture_new(100, 100);
    g_autoptr(SxCanvas) canvas = sx_canvas_new_cairo(picture.cr);
    g_autoptr(GPtrArray) diagonal = curves_of((SxPoint[]){{-1e9, -1e9}, {1e9, 1e9}}, 2);
    g_autoptr(GPtrArray) outside = curves_of((SxPoint[]){{-1, 0.5}, {0.5, 3}, {1e308, 2}}, 3);

    sx_frame_stroke(&frame, canvas, diagonal, (SxStroke){black, 3});
    g_assert_true(picture_has_color(&picture, (SxPoint){30, 69}, black));
    g_assert_true(picture_has_color(&picture, (SxPoint){5, 94}, white));
    g_assert_true(sx_frame_shows(&frame, diagonal));
    g_assert_false(sx_frame_shows(&frame, outside));
}

static void
test_curves_that_return_are_not_joined(void)
{
    g_autoptr(GPtrArray) out_and_back = curves_of((SxPoint[]){{0.2, 0.5}, {0.5, 2}, {0.8, 0.5}}, 3);
    g_autoptr(GPtrArray) trace = sx_frame_trace(&frame, out_and_back);

    g_assert_cmpuint(trace->len, ==, 2);
    g_assert_cmpfloat_with_epsilon(g_array_index((GArray *)trace->pdata[1], SxPoint, 0).x, 66, 0.1);
}

static void
test_fills_are_clipped(void)
{
    g_auto(Picture) picture = picture_new(100, 100);
    g_autoptr(SxCanvas) canvas = sx_canvas_new_cairo(picture.cr);
    g_autoptr(GPtrArray) around = curves_of((SxPoint[]){{-1e9, -1e9}, {1e9, -1e9}, {0, 1e9}}, 3);
    g_autoptr(GPtrArray) beside = curves_of((SxPoint[]){{-3, 0}, {-2, 0}, {-2, 1}}, 3);

    sx_frame_fill(&frame, canvas, around, black);
    sx_frame_fill(&frame, canvas, beside, black);

    SxRect ink = picture_ink(&picture);
    g_assert_true(ink.x == 10 && ink.y == 10 && ink.width == 80 && ink.height == 80);
    g_assert_true(sx_frame_meets(&frame, around));
    g_assert_false(sx_frame_meets(&frame, beside));
}

static void
draw_spiral(Picture *picture, SxStroke line)
{
    cairo_translate(picture->cr, 3, -2);
    cairo_scale(picture->cr, 2, 2);

    g_autoptr(SxCanvas) canvas = sx_canvas_new_cairo(picture->cr);
    sx_canvas_move_to(canvas, (SxPoint){60, 50});
    for (int i = 0; i < 200; i++)
        sx_canvas_line_to(canvas, (SxPoint){50 + (10 + i / 4.0) * cos(i / 8.0),
                                            50 + (10 + i / 4.0) * sin(i / 8.0)});
    sx_canvas_stroke(canvas, line);
}

static void
draw_marks(Picture *picture, SxStroke line)
{
    g_autoptr(SxCanvas) canvas = sx_canvas_new_cairo(picture->cr);

    for (int i = 0; i < 100; i++) {
        SxPoint at = {(i % 10) * 22.13, floor(i / 10.0) * 21.71};

        if (i % 3 == 0)
            sx_canvas_disc(canvas, at, 1 + line.width, 4);
        else
            sx_arrowhead_outline(canvas, at, (SxPoint){cos(i), sin(i)}, 3 + 3 * line.width);
    }
    sx_canvas_fill_marks(canvas, line.color);
}

/* A clip that cuts a column off leaves the drawing to Cairo. */
static void
assert_like_cairo(void (*draw)(Picture *, SxStroke), SxStroke line, double share)
{
    g_auto(Picture) fast = picture_new(200, 200);
    g_auto(Picture) exact = picture_new(200, 200);
    const guint8 *a = cairo_image_surface_get_data(fast.surface);
    const guint8 *b = cairo_image_surface_get_data(exact.surface);
    double difference = 0;
    double ink = 0;

    cairo_rectangle(exact.cr, 0, 0, 199, 200);
    cairo_clip(exact.cr);
    draw(&fast, line);
    draw(&exact, line);
    for (int k = 0; k < 4 * 200 * 200; k++) {
        gboolean counts = k % 4 < 3 && k / 4 % 200 < 199;

        difference += counts ? ABS(a[k] - b[k]) : 0;
        ink += counts ? 255 - b[k] : 0;
    }
    g_assert_cmpfloat(difference, >, 0);
    g_assert_cmpfloat(difference, <, share * ink);
}

static void
test_fast_drawing_matches_cairo(void)
{
    static const SxStroke lines[] = {{{0, 0, 0, 1}, 0.4},
                                     {{1, 0.5, 0, 1}, 1.2},
                                     {{0, 0.3, 1, 0.5}, 5},
                                     {{0, 0, 0, 1}, 1.3, 5, 2.5}};

    for (gsize i = 0; i < G_N_ELEMENTS(lines); i++) {
        assert_like_cairo(draw_spiral, lines[i], 0.1);
        assert_like_cairo(draw_marks, lines[i], 0.1);
    }
}

static void
draw_star(Picture *picture, double width, int most_repeats)
{
    g_autoptr(SxCanvas) canvas = sx_canvas_new_cairo(picture->cr);

    sx_canvas_move_to(canvas, (SxPoint){100, 10});
    for (int i = 0; i < 72; i++) {
        double radius = i % 2 ? 70 : 80, angle = i * G_PI / 36.5;

        for (int k = 0; k <= i % (most_repeats + 1); k++)
            sx_canvas_line_to(canvas,
                              (SxPoint){100 + radius * sin(angle), 100 - radius * cos(angle)});
    }
    sx_canvas_stroke(canvas, (SxStroke){black, width});
}

static void
test_repeated_points_change_nothing(void)
{
    for (int width = 1; width <= 4; width++) {
        g_auto(Picture) once = picture_new(200, 200);
        g_auto(Picture) repeated = picture_new(200, 200);

        draw_star(&once, width, 0);
        draw_star(&repeated, width, 2);
        g_assert_cmpfloat(picture_ink(&once).width, >, 160);
        g_assert_cmpmem(cairo_image_surface_get_data(once.surface), 4UL * 200 * 200,
                        cairo_image_surface_get_data(repeated.surface), 4UL * 200 * 200);
    }
}

/* Segments are surveyed in batches, and no column may be lost or blended twice between them. */
static void
test_long_lines_are_seamless(void)
{
    for (int n_segments = 60; n_segments < 140; n_segments++) {
        g_auto(Picture) picture = picture_new(400, 20);
        g_autoptr(SxCanvas) canvas = sx_canvas_new_cairo(picture.cr);

        sx_canvas_move_to(canvas, (SxPoint){10, 10.5});
        for (int k = 1; k <= n_segments; k++)
            sx_canvas_line_to(canvas, (SxPoint){10 + 380.0 * k / n_segments, 10.5});
        sx_canvas_stroke(canvas, (SxStroke){{0, 0, 0, 0.5}, 3});
        for (int x = 0; x < 400; x++)
            g_assert_true(picture_has_color(&picture, (SxPoint){x, 10},
                                            x >= 10 && x < 390 ? (SxColor){0.5, 0.5, 0.5} : white));
    }
}

/* The image lies in the middle of a larger buffer, whose rest must stay untouched. */
static void
test_fast_drawing_keeps_to_the_image(void)
{
    enum {
        SIDE = 40,
        STRIDE = 3 * SIDE
    };
    g_autofree guint32 *buffer = g_new0(guint32, STRIDE * STRIDE);
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    cairo_surface_t *surface = cairo_image_surface_create_for_data(
        (guint8 *)&buffer[SIDE * STRIDE + SIDE], CAIRO_FORMAT_ARGB32, SIDE, SIDE, 4 * STRIDE);
    g_auto(Picture) picture = {surface, cairo_create(surface)};
    g_autoptr(SxCanvas) canvas = sx_canvas_new_cairo(picture.cr);

    for (int i = 0; i < 3000; i++) {
        SxPoint points[3];
        double size = exp(g_rand_double_range(random, -2, 3));

        for (gsize k = 0; k < G_N_ELEMENTS(points); k++)
            points[k] = (SxPoint){g_rand_int_range(random, -40, 4 * SIDE + 40) / 4.0,
                                  g_rand_int_range(random, -40, 4 * SIDE + 40) / 4.0};
        sx_canvas_polyline(canvas, points, G_N_ELEMENTS(points));
        sx_canvas_stroke(canvas, (SxStroke){black, size, i % 2 ? 5 : 0, 2});
        sx_canvas_disc(canvas, points[0], size, 4);
        sx_canvas_polygon(canvas, points, G_N_ELEMENTS(points));
        sx_canvas_fill_marks(canvas, black);
    }
    for (int i = 0; i < STRIDE * STRIDE; i++)
        g_assert_cmpint(buffer[i] != 0, ==, i / STRIDE / SIDE == 1 && i % STRIDE / SIDE == 1);
}

/* The areas are exact, whatever the slopes, but for a level of grey in each of some 130 pixels
 * along the edges. */
static void
test_marks_have_their_area(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(3);

    for (int i = 0; i < 200; i++) {
        g_auto(Picture) picture = picture_new(64, 64);
        g_autoptr(SxCanvas) canvas = sx_canvas_new_cairo(picture.cr);
        const guint8 *bytes = cairo_image_surface_get_data(picture.surface);
        double tilt = i % 2 ? 1e-4 : 8;
        SxPoint p[] = {
            {g_rand_double_range(random, 10, 20), g_rand_double_range(random, 10, 20)}, {0}, {0}};
        double ink = 0;

        p[1] = (SxPoint){p[0].x + 35, p[0].y + g_rand_double_range(random, -tilt, tilt)};
        p[2] = (SxPoint){p[0].x + g_rand_double_range(random, -tilt, tilt), p[0].y + 30};
        sx_canvas_polygon(canvas, p, G_N_ELEMENTS(p));
        sx_canvas_fill_marks(canvas, black);
        for (gsize k = 0; k < 64UL * 64; k++)
            ink += 1 - bytes[4 * k + 1] / 255.0;
        g_assert_cmpfloat_with_epsilon(ink, (35 * 30 - (p[1].y - p[0].y) * (p[2].x - p[0].x)) / 2,
                                       130 / 255.0);
    }
}

/* Something of every kind, across the borders of any bands. */
static void
draw_medley(SxCanvas *canvas)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(2);
    g_autoptr(SxText) text = sx_text_new_plain(30, "Over and under");
    g_auto(Picture) image = picture_new(8, 8);

    cairo_set_source_rgb(image.cr, 1, 0.8, 0.5);
    cairo_paint(image.cr);
    sx_canvas_begin_layer(canvas, "image", "Image", 0.5);
    sx_canvas_image(canvas, image.surface, (SxRect){20, 20, 100, 200});
    sx_canvas_end_layer(canvas);
    for (int i = 0; i < 40; i++) {
        SxColor color = {g_rand_double(random), g_rand_double(random), 0.5, i % 3 ? 1 : 0.4};
        SxPoint at = {g_rand_double_range(random, 0, 200), g_rand_double_range(random, 0, 250)};

        sx_canvas_move_to(canvas, at);
        for (int k = 0; k < 100; k++)
            sx_canvas_line_to(canvas, (SxPoint){at.x + k * sin(k / 9.0), at.y + k * cos(k / 7.0)});
        sx_canvas_stroke(canvas, (SxStroke){color, 0.3 + 0.1 * i, i % 2 ? 5 : 0, 3});
        sx_canvas_disc(canvas, at, 1 + i / 2.0, 4);
        (i % 4 ? sx_canvas_fill_marks : sx_canvas_fill)(canvas, color);
        if (i == 25)
            sx_canvas_text(canvas, text, (SxAnchor){{0, 130}}, black);
    }
}

static void
test_shared_drawing_is_the_same(void)
{
    g_auto(Picture) alone = picture_new(400, 500);
    const guint8 *a = cairo_image_surface_get_data(alone.surface);

    for (guint threads = 1; threads <= 3; threads++) {
        g_auto(Picture) shared = picture_new(400, 500);
        const guint8 *b = cairo_image_surface_get_data(shared.surface);
        cairo_t *cr = threads == 1 ? alone.cr : shared.cr;
        int most = 0;

        cairo_translate(cr, 3, -2);
        cairo_scale(cr, 2, 2);

        SxCanvas *canvas = sx_canvas_new_parallel(cr, threads);
        draw_medley(canvas);
        sx_canvas_free(canvas);
        for (int k = 0; threads > 1 && k < 4 * 400 * 500; k++)
            most = MAX(most, ABS(a[k] - b[k]));
        g_assert_cmpint(most, <=, 2);
    }
    g_assert_cmpfloat(picture_ink(&alone).height, ==, 500);
}

static void
test_cells(void)
{
    static const SxColor red = {1, 0, 0, 1};
    static const SxColor blue = {0, 0, 1, 1};
    const SxFrame zoomed = {frame.area, {0.4, 0.4 + 1e-12}, {0.6, 0.6 + 1e-12}};

    for (int classes = FALSE; classes <= TRUE; classes++) {
        g_autofree SxCells *cells =
            sx_cells_new((SxRange){-1, 0.5}, (SxRange){0, 1}, 1, 2, classes);
        g_auto(Picture) picture = picture_new(100, 100);
        g_autoptr(SxCanvas) canvas = sx_canvas_new_cairo(picture.cr);

        cells->colors[0] = sx_color_pack(red);
        cells->colors[1] = sx_color_pack(blue);
        sx_cells_draw(cells, canvas, &frame);

        SxRect ink = picture_ink(&picture);
        g_assert_true(ink.x == 10 && ink.y == 10 && ink.width == 40 && ink.height == 80);
        g_assert_true(picture_has_color(&picture, (SxPoint){20, 15}, blue));
        g_assert_true(
            picture_has_color(&picture, (SxPoint){20, 51}, classes ? red : (SxColor){0.5, 0, 0.5}));

        sx_cells_draw(cells, canvas, &zoomed);
        g_assert_true(picture_has_color(&picture, (SxPoint){85, 85},
                                        classes ? blue : (SxColor){0.3, 0, 0.7}));
    }
}

static void
test_classes_stop_at_borders(void)
{
    g_autofree SxCells *cells = sx_cells_new(frame.x, frame.y, 2, 2, TRUE);
    g_autoptr(GPtrArray) border = curves_of((SxPoint[]){{0.3, 0}, {0.3, 1}}, 2);
    g_auto(Picture) picture = picture_new(100, 100);
    g_autoptr(SxCanvas) canvas = sx_canvas_new_cairo(picture.cr);

    cells->colors[1] = cells->colors[3] = sx_color_pack(black);
    cells->borders = border;
    sx_cells_draw(cells, canvas, &frame);
    g_assert_cmpfloat(picture_ink(&picture).x, ==, sx_frame_place(&frame, (SxPoint){0.3, 0}).x);
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/canvas/svg-has-layers-and-rich-text", test_svg_has_layers_and_rich_text);
    g_test_add_func("/canvas/user-text-stays-text", test_user_text_stays_text);
    g_test_add_func("/canvas/text-fits", test_text_fits);
    g_test_add_func("/canvas/vertical-text-is-centred", test_vertical_text_is_centred);
    g_test_add_func("/canvas/far-lines-are-clipped", test_far_lines_are_clipped);
    g_test_add_func("/canvas/curves-that-return-are-not-joined",
                    test_curves_that_return_are_not_joined);
    g_test_add_func("/canvas/fills-are-clipped", test_fills_are_clipped);
    g_test_add_func("/canvas/fast-drawing-matches-cairo", test_fast_drawing_matches_cairo);
    g_test_add_func("/canvas/fast-drawing-keeps-to-the-image",
                    test_fast_drawing_keeps_to_the_image);
    g_test_add_func("/canvas/long-lines-are-seamless", test_long_lines_are_seamless);
    g_test_add_func("/canvas/repeated-points-change-nothing", test_repeated_points_change_nothing);
    g_test_add_func("/canvas/marks-have-their-area", test_marks_have_their_area);
    g_test_add_func("/canvas/shared-drawing-is-the-same", test_shared_drawing_is_the_same);
    g_test_add_func("/canvas/cells", test_cells);
    g_test_add_func("/canvas/classes-stop-at-borders", test_classes_stop_at_borders);
    return g_test_run();
}
