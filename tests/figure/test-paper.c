/* Sheets, styles, notes, limits, graphs and films. */
#include "figure/animation.h"
#include "figure/math/inline-math.h"
#include "figure/page/notes.h"
#include "figure/plots/graph-plot.h"
#include "figure/plots/series.h"
#include "figure/plots/space.h"
#include "figure/style.h"
#include "figures.h"
#include "io/embedding.h"
#include "lang/edit/edit-appearance.h"
#include "lang/edit/edit.h"
#include "lang/sheet.h"
#include "support/support.h"

#include <gif_lib.h>
#include <glib/gstdio.h>
#include <string.h>

#define MODEL                                                                                      \
    "x' = y\ny' = -x - mu y\nvar x in [-1, 1]\nvar y in [-1, 1]\nparam mu = 0.25 in [-1, 1]\n"     \
    "orbit x = 0.5, y = 0\ntime 10\n"
#define PANELS                                                                                     \
    "panel phase: mu = 0.5\npanel phase \"$\\mu$ # <1>\"\npanel time\npanel bifurcation\n"

/* Replaces @document by one of the @text, which it takes. */
static void
edit(SxDocument **document, char *text)
{
    g_autoptr(GError) error = NULL;
    SxDocument *edited = sx_document_parse(text, &error);

    g_assert_no_error(error);
    g_clear_pointer(document, sx_document_unref);
    *document = edited;
    g_free(text);
}

static void
test_layout(void)
{
    g_autoptr(SxSystem) system = sx_test_system(MODEL PANELS);
    g_autoptr(SxSheet) sheet = sx_export_compute_sheet(&(SxExport){0}, system, NULL, NULL, NULL);
    g_autoptr(SxSheet) again = sx_export_compute_sheet(&(SxExport){0}, system, sheet, NULL, NULL);
    const SxSheetCell *cells = sheet->cells;

    for (guint i = 0; i < 4; i++) {
        g_assert_cmpfloat_with_epsilon(cells[i].area.width, cells[0].area.width, 1e-9);
        g_assert_cmpfloat(cells[i].area.x, ==, cells[i % 2].area.x);
        g_assert_cmpfloat(cells[i].area.y, ==, cells[i - i % 2].area.y);
        g_assert_cmpint(cells[i].unlabelled[SX_SIDE_LEFT], ==, i == 1);
        g_assert_cmpint(sx_sheet_pick(sheet, (SxPoint){cells[i].area.x, cells[i].area.y}), ==, i);
        g_assert_true(again->cells[i].figure.portrait == cells[i].figure.portrait);
    }
    g_assert_cmpfloat(sx_system_get_model(cells[0].system)->parameters->value, ==, 0.5);
    g_assert_cmpfloat(sx_system_get_model(cells[1].system)->parameters->value, ==, 0.25);
}

static double
number_after(const char *text, const char *start)
{
    g_assert_nonnull(strstr(text, start));
    return g_ascii_strtod(strstr(text, start) + strlen(start), NULL);
}

static void
test_sheet_on_paper(void)
{
    g_autoptr(SxSystem) system = sx_test_system(MODEL PANELS);
    g_autofree char *svg =
        text_of(sx_export_render(&(SxExport){SX_FORMAT_SVG, SX_PLOT_SHEET}, system, NULL, NULL));
    g_autofree char *texts = svg_texts(svg);
    g_autofree char *carried = sx_embedding_unwrap((const guint8 *)svg, strlen(svg), NULL);
    double points = number_after(svg, " width=\"") * 72 / 96;

    g_assert_cmpfloat_with_epsilon(points / 72 * 25.4, 85, 0.01);
    g_assert_cmpfloat_with_epsilon(
        SX_TICK_LABEL_SIZE * points / number_after(svg, "viewBox=\"0 0 "), 8, 0.01);
    g_assert_nonnull(strstr(texts, "(a) μ = 0.5|(b) μ # <1>|"));
    g_assert_true(strstr(texts, "x-nullcline") == g_strrstr(texts, "x-nullcline"));
    g_assert_nonnull(strstr(svg, "id=\"b-orbits\""));
    g_assert_cmpstr(carried, ==, MODEL PANELS);
}

static void
test_refusals(void)
{
    static const char *const statements[] = {"panel plot",
                                             "panel phase: nu = 1",
                                             "style orbit 0: red",
                                             "style x: reddish",
                                             "style x: width 50",
                                             "figure width 5 mm",
                                             "figure legend top",
                                             "limits t",
                                             "scales odd",
                                             "graph x: z",
                                             "note \"a\" at x = 0, y = 0, offset 1"};
    g_autoptr(SxSystem) crowded = sx_test_system(MODEL PANELS "figure width 20 mm\n");
    g_autoptr(GError) error = NULL;

    for (gsize i = 0; i < G_N_ELEMENTS(statements); i++) {
        g_autofree char *text = g_strconcat(MODEL, statements[i], NULL);

        g_assert_null(sx_document_parse(text, NULL));
    }
    g_assert_null(sx_export_render(&(SxExport){.plot = SX_PLOT_SHEET}, crowded, NULL, &error));
    g_assert_error(error, G_IO_ERROR, G_IO_ERROR_INVALID_ARGUMENT);

    g_autoptr(SxDocument) names = sx_document_parse(
        "param style = 1\nfigure = 2\ngraph(u) = u\npanel' = graph(style) figure\nlimits' = 1",
        NULL);
    g_assert_nonnull(names);
}

static void
test_live_panel(void)
{
    g_autoptr(SxDocument) document = NULL;

    edit(&document, g_strdup(MODEL "style x: \"#102030\" # dark\nnote \"#1\" at x = 0, y = 0\n"));
    edit(&document, sx_edit_add_panel(document, (SxSheetPanel){SX_PLOT_PHASE}));
    edit(&document, sx_edit_set_parameter(document, 0, 0.75));
    edit(&document, sx_edit_set_transient(document, 2));
    edit(&document, sx_edit_set_note(document, 0, NULL));
    edit(&document, sx_edit_add_panel(document, (SxSheetPanel){SX_PLOT_TIME}));

    edit(&document, sx_edit_revive_panel(document, 0));
    g_assert_cmpfloat(document->model.parameters->value, ==, 0.25);
    g_assert_cmpfloat(document->portrait->transient, ==, 0);
    g_assert_cmpstr(document->notes->text, ==, "#1");
    g_assert_cmphex(document->styles->rgb, ==, 0x102030);
    g_assert_true(document->sheet[0].live);

    edit(&document, sx_edit_set_parameter(document, 0, 0.1));
    edit(&document, sx_edit_revive_panel(document, 1));
    g_assert_cmpfloat(document->portrait->transient, ==, 2);
    edit(&document, sx_edit_swap_panels(document, 0, 1));

    g_autoptr(SxDocument) own = sx_sheet_panel_load(document, 1, NULL);
    g_assert_cmpfloat(own->model.parameters->value, ==, 0.1);
    g_assert_cmpuint(own->n_notes, ==, 1);
    g_assert_cmpuint(document->n_notes, ==, 0);
}

static void
test_styles(void)
{
    g_autoptr(SxPortrait) styled =
        portrait_of(MODEL "style x: \"#ff0000\", width 3\nstyle arrows: \"#00ff00\"\n");
    g_autoptr(SxPortrait) grey =
        portrait_of(MODEL "style x: red\nfigure monochrome, font \"A&B\"\n");
    SxFigure figure = figure_of(SX_PLOT_PHASE, styled), print = figure_of(SX_PLOT_PHASE, grey);
    g_autofree char *svg = svg_of(&figure, NULL);
    g_autofree char *printed = svg_of(&print, NULL);
    g_autoptr(SxDocument) document = NULL;

    g_assert_true(shows_color(&figure, (SxPoint){0.8, 0}, (SxColor){1, 0, 0, 1}));
    g_assert_nonnull(strstr(svg, "#00ff00"));
    g_assert_false(g_regex_match_simple("\"#(..)(?!\\1\\1)", printed, 0, 0));
    g_assert_nonnull(strstr(printed, "font-family=\"A&amp;B,"));

    edit(&document, g_strdup(MODEL "orbit x = 1\nstyle orbit 1: red\nstyle orbit 2: dashed\n"));
    edit(&document, sx_edit_remove_orbit(document, 0));
    g_assert_cmpuint(document->n_styles, ==, 1);
    g_assert_cmpint(document->styles->target.index, ==, 0);
    g_assert_cmpint(document->styles->dash, ==, SX_DASH_DASHED);
}

static void
test_notes(void)
{
    g_autoptr(SxPortrait) portrait =
        portrait_of(MODEL "note \"$\\alpha_1 \\le \\frac{a}{b+1}$ costs $5 or $6\" at y = 0.5, x = "
                          "0, offset 20, -30, arrow\n");
    g_autoptr(SxNoteMap) map = sx_note_map_new();
    g_autoptr(SxText) deep = sx_text_new(10);
    g_autofree char *braces = g_strnfill(100000, '{');
    SxFigure figure = figure_of(SX_PLOT_PHASE, portrait);
    SxNote moved = {0};

    figure.notes = map;
    g_assert_true(says(&figure, "α1 ≤ |a|b+1| costs $5 or $6"));

    const SxPlacedNote *placed = &g_array_index(map->notes, SxPlacedNote, 0);
    g_assert_cmpfloat_with_epsilon(placed->box.y + placed->box.height / 2 - placed->point.y, 30,
                                   1e-9);
    sx_note_axes_locate(&placed->axes, placed->point, &moved);
    g_assert_cmpfloat(moved.at[1], ==, 0.5);
    sx_text_add_formula(deep, braces);
}

static void
test_fractions(void)
{
    g_autoptr(SxText) text = sx_text_new(10);
    g_autoptr(SxText) script = sx_text_new(10);
    double width = 0;

    sx_text_add_formula(text, "\\frac{a}{b+1}\\frac12");
    sx_text_add_formula(script, "x^{\\frac{a}{b}}");
    g_assert_null(sx_text_split(script, NULL));

    g_autoptr(GArray) pieces = sx_text_split(text, &width);
    const SxTextPiece *above = &g_array_index(pieces, SxTextPiece, 1), *below = above + 1;

    g_assert_cmpuint(pieces->len, ==, 6);
    g_assert_cmpfloat(above->at.y, <, 0);
    g_assert_cmpfloat(below->at.y, >, 0);
    g_assert_cmpfloat(above->bar, ==, sx_text_width(below->text));
    g_assert_cmpfloat_with_epsilon(above->at.x + sx_text_width(above->text) / 2,
                                   below->at.x + above->bar / 2, 1e-9);
    g_assert_cmpfloat(width, ==, sx_text_width(text));
}

/* Places the one note that @plot shows, moves it, and reads it back from the text. */
static void
assert_note_moves(const char *text, SxPlot plot, guint n_coordinates)
{
    g_autoptr(SxPortrait) portrait = portrait_of(text);
    g_autoptr(SxNoteMap) map = sx_note_map_new();
    g_autoptr(SxDocument) document = sx_document_ref(sx_document_of(portrait->system));
    SxFigure figure = figure_of(plot, portrait);

    figure.notes = map;
    g_assert_true(says(&figure, "here"));
    g_assert_cmpuint(map->notes->len, ==, 1);

    SxPlacedNote placed = g_array_index(map->notes, SxPlacedNote, 0);
    SxNote note = document->notes[placed.index];
    SxPoint target = {placed.point.x + 30, placed.point.y - 20};

    sx_note_axes_locate(&placed.axes, target, &note);
    edit(&document, sx_edit_set_note(document, placed.index, &note));
    g_assert_cmpuint(document->notes[placed.index].n_coordinates, ==, n_coordinates);

    g_autoptr(SxPortrait) moved = portrait_of(document->text);
    figure.portrait = moved;
    g_assert_true(says(&figure, "here"));
    g_assert_cmpfloat(sx_point_distance(g_array_index(map->notes, SxPlacedNote, 1).point, target),
                      <, 1);
}

static void
test_notes_in_space_and_on_graphs(void)
{
    assert_note_moves("x' = -x\ny' = -y\nz' = -z\nview x in [0, 1], y in [0, 2], z in [0, 3]\n"
                      "note \"flat\" at x = 0.5, y = 1\n"
                      "note \"here\" at z = 1, x = 0.2, y = 1, arrow\n",
                      SX_PLOT_SPACE, 3);
    assert_note_moves(MODEL "graph x: x^2\nnote \"flat\" at x = 0, y = 0.5\n"
                            "note \"here\" at x = 0, height 0.5, arrow\n",
                      SX_PLOT_GRAPH, 2);
    assert_note_moves(MODEL
                      "start t = 1900\ngraph t: sin(t)\nnote \"here\" at t = 1905, height 0\n",
                      SX_PLOT_GRAPH, 2);
}

static gboolean
draws_with(const char *text, SxPlot plot, const char *color)
{
    g_autoptr(SxPortrait) portrait = portrait_of(text);
    SxFigure figure = figure_of(plot, portrait);
    g_autofree char *svg = svg_of(&figure, NULL);

    return strstr(svg, color) != NULL;
}

static void
test_styles_of_items(void)
{
    g_autoptr(SxPortrait) basins =
        portrait_of("x' = x - x^3\ny' = -y\nview x in [-2, 2], y in [-2, 2]\nshow basins\n"
                    "hide arrows\nstyle basin 1: \"#ff0000\"\n");
    g_autoptr(SxPortrait) noisy =
        portrait_of("dx = -x dt + dW\norbit x = 0\ntime 1\nstyle density: \"#0000ff\"\n");
    g_autoptr(SxPortrait) contours =
        portrait_of(MODEL "contour x + y\ncontour x y\nstyle contour 2: dashed\n");
    SxFigure figure = figure_of(SX_PLOT_PHASE, basins), levels = figure_of(SX_PLOT_PHASE, contours);
    SxColor pink = {1, 0.7, 0.7, 1};
    SxStyle density = sx_style_density(figure.theme, noisy);

    g_assert_cmpint(shows_color(&figure, (SxPoint){0.5, 1}, pink) +
                        shows_color(&figure, (SxPoint){-0.5, 1}, pink),
                    ==, 1);
    g_assert_cmpfloat(sx_style_heat(&density, figure.theme, 0.5).red, ==, 0);
    g_assert_cmpfloat(sx_style_heat(&density, figure.theme, 0.5).blue, ==, 1);
    g_assert_true(says(&levels, "level curves|contour 2|"));
    g_assert_true(draws_with(MODEL "region \"r\": x > 0\nstyle region 1: \"#123456\"\n",
                             SX_PLOT_PHASE, "#123456"));
    g_assert_false(draws_with(MODEL "region \"r\": x > 0\nstyle region 2: \"#123456\"\n",
                              SX_PLOT_PHASE, "#123456"));
    g_assert_true(
        draws_with(MODEL "orbit x = 1\nstyle orbit 2: \"#123456\"\n", SX_PLOT_TIME, "#123456"));
}

static void
test_series_without_lags(void)
{
    g_autoptr(SxPortrait) portrait =
        portrait_of("x(t + 1) = y/2 + x(t - 1)/4\ny(t + 1) = z/2\nz(t + 1) = x/2\norbit x = 1\n"
                    "view x(t - 1), x(t + 1)\n");
    SxFigure figure = figure_of(SX_PLOT_TIME, portrait);
    SxSeriesSet set = sx_series_choose(&figure);

    g_assert_cmpuint(set.n_series, ==, 3);
    for (guint i = 0; i < set.n_series; i++)
        g_assert_cmpuint(set.series[i].axis.coordinate, ==, i);
}

static void
test_scales(void)
{
    g_autoptr(SxPortrait) portrait =
        portrait_of("a' = -a\nb' = -b\nc' = -c\nd' = -d\ntime 10\n"
                    "orbit a = 1, b = 1e-3, c = 2e-3, d = 1e-6\nlimits t in [5, 8], d in [0, "
                    "1e-7]\nscales equal\n");
    SxFigure figure = figure_of(SX_PLOT_TIME, portrait);
    SxSeriesSet set = sx_series_choose(&figure);
    SxPoint scale = sx_plane_scale(&portrait->plane);

    g_assert_true(set.stacked);
    g_assert_cmpuint(set.n_scales, ==, 3);
    g_assert_cmpuint(set.series[1].scale, ==, set.series[2].scale);
    g_assert_cmpfloat(set.time.range.lo, ==, 5);
    g_assert_cmpfloat(set.scales[0].range.hi, >=, exp(-5));
    g_assert_cmpfloat(set.scales[0].range.hi, <, exp(-4));
    g_assert_cmpfloat(set.scales[2].range.hi, ==, 1e-7);
    g_assert_cmpfloat_with_epsilon(scale.x / scale.y, -1, 1e-12);
}

static void
test_graphs(void)
{
    g_autoptr(SxPortrait) portrait =
        portrait_of(MODEL "graph y in [0, 3]: x y/(mu + y), 1/(y - 1.0001)\n");
    SxFigure figure = figure_of(SX_PLOT_GRAPH, portrait);
    SxPlane drawn;

    g_free(svg_of(&figure, &drawn));
    g_assert_cmpfloat_with_epsilon(sx_graph_plot_value(portrait->system, 0, 1), 0.4, 1e-15);
    g_assert_cmpfloat(drawn.y.range.lo, >, -50);
    g_assert_true(says(&figure, "x y/(μ + y)"));
}

static void
test_click_in_space(void)
{
    g_autoptr(SxPortrait) portrait = portrait_of(MODEL "z' = -z\nview x, y, z in [0, 100]\n");
    g_autoptr(SxSpace) space = sx_space_new(portrait, (SxRect){0, 0, 600, 500});
    SxPoint at = {350, 200};
    double state[3] = {0};

    g_assert_true(sx_space_state(space, at, state));

    SxPoint3 place = sx_space_place(space, 0, state, NULL);
    g_assert_true(sx_point3_is_inside(place));
    g_assert_cmpfloat(sx_point_distance(sx_space_project(space, place).at, at), <, 1);
    g_assert_false(sx_space_state(space, (SxPoint){0, 0}, state));
}

static void
cancel_at_once(double share, gpointer cancellable)
{
    g_cancellable_cancel(cancellable);
}

static void
test_film(void)
{
    g_autoptr(SxSystem) system = sx_test_system(MODEL);
    g_autofree char *folder = g_dir_make_tmp(NULL, NULL);
    g_autoptr(GFile) file = g_file_new_build_filename(folder, "film.gif", NULL);
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    SxAnimation film = {{.width = 320, .height = 240}, SX_MOTION_SWEEP, 0, 0, 1, 3, 10};

    g_assert_false(sx_animation_write(
        &film, system, file, &(SxMonitor){cancellable, cancel_at_once, cancellable}, NULL));
    g_assert_false(g_file_query_exists(file, NULL));

    for (; film.motion <= SX_MOTION_ORBITS; film.motion++) {
        GraphicsControlBlock timing;

        g_assert_true(sx_animation_write(&film, system, file, NULL, NULL));

        GifFileType *gif = DGifOpenFileName(g_file_peek_path(file), NULL);
        g_assert_true(DGifSlurp(gif));
        g_assert_cmpint(gif->ImageCount, ==, 3);

        const SavedImage *frames = gif->SavedImages;
        DGifSavedExtensionToGCB(gif, 1, &timing);
        g_assert_cmpint(timing.DelayTime, ==, 10);
        g_assert_cmpint(frames->ImageDesc.ColorMap->Colors[frames->RasterBits[0]].Red, >=, 254);
        g_assert_cmpint(memcmp(frames[0].RasterBits, frames[1].RasterBits, (gsize)320 * 240), !=,
                        0);
        DGifCloseFile(gif, NULL);
    }
    g_assert_false(sx_animation_write(&film, system, file, NULL, NULL));
    g_file_delete(file, NULL, NULL);
    g_rmdir(folder);
}

/* Even steps of the parameter would show only tiny cycles and full-sized ones. */
static void
test_film_along_branch(void)
{
    g_autoptr(SxSystem) system = sx_test_gallery_system("canard", NULL);
    g_autofree char *folder = g_dir_make_tmp(NULL, NULL);
    g_autoptr(GFile) file = g_file_new_build_filename(folder, "f.svg", NULL);
    SxAnimation film = {{.width = 480, .height = 360}, SX_MOTION_SWEEP, 0, 0.66, 0.67, 5, 10, TRUE};
    guint n_exploding = 0;

    g_assert_true(sx_animation_write(&film, system, file, NULL, NULL));
    for (guint frame = 1; frame <= film.n_frames; frame++) {
        g_autofree char *path = g_strdup_printf("%s/f-%04u.svg", folder, frame);
        g_autofree char *svg = NULL;

        g_assert_true(g_file_get_contents(path, &svg, NULL, NULL));
        n_exploding += strstr(svg, "0.66442") && strstr(svg, "id=\"branch\"");
        g_remove(path);
    }
    g_assert_cmpuint(n_exploding, >=, 2);

    film.from = 0.8;
    film.to = 0.9;
    g_assert_false(sx_animation_write(&film, system, file, NULL, NULL));
    g_assert_no_errno(g_rmdir(folder));
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/paper/layout", test_layout);
    g_test_add_func("/paper/sheet-on-paper", test_sheet_on_paper);
    g_test_add_func("/paper/refusals", test_refusals);
    g_test_add_func("/paper/live-panel", test_live_panel);
    g_test_add_func("/paper/styles", test_styles);
    g_test_add_func("/paper/notes", test_notes);
    g_test_add_func("/paper/scales", test_scales);
    g_test_add_func("/paper/graphs", test_graphs);
    g_test_add_func("/paper/click-in-space", test_click_in_space);
    g_test_add_func("/paper/film", test_film);
    g_test_add_func("/paper/film-along-branch", test_film_along_branch);
    g_test_add_func("/paper/fractions", test_fractions);
    g_test_add_func("/paper/notes-in-space-and-on-graphs", test_notes_in_space_and_on_graphs);
    g_test_add_func("/paper/styles-of-items", test_styles_of_items);
    g_test_add_func("/paper/series-without-lags", test_series_without_lags);
    return g_test_run();
}
