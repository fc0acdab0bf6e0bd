#include "figure/page/page-cache.h"
#include "picture.h"

#define WIDTH 400
#define HEIGHT 300

/* Returns whether the page had to be printed, for which the page_cache takes it over. */
static gboolean
draw(SxPageCache *page_cache, guint n_entries, Picture *picture)
{
    g_autoptr(SxCanvas) canvas = sx_canvas_new_cairo(picture->cr);
    g_auto(SxPage) page = {WIDTH, HEIGHT, .legend = sx_legend_new(), .expected_entries = 2};
    g_autofree char *title = g_strnfill(200, 'x');

    page.scales[SX_SIDE_BOTTOM] =
        (SxAxisScale){{0, 1}, FALSE, sx_text_new_plain(SX_AXIS_TITLE_SIZE, title)};
    for (guint i = 0; i < n_entries; i++)
        sx_legend_add(page.legend, (SxStyle){{{1, 0, 0, 1}, 2}}, "stable manifold");
    sx_page_cache_draw(page_cache, &page, canvas, sx_theme_get(FALSE));
    return page.legend == NULL;
}

/* With many entries, the legend is drawn smaller and cut short. */
static void
test_prints_only_what_is_new(void)
{
    g_autoptr(SxPageCache) page_cache = sx_page_cache_new();

    for (guint n_entries = 1; n_entries <= 16; n_entries *= 2) {
        g_auto(Picture) kept = picture_new(WIDTH, HEIGHT);
        g_auto(Picture) fresh = picture_new(WIDTH, HEIGHT);

        g_assert_true(draw(page_cache, n_entries, &kept));
        g_assert_false(draw(page_cache, n_entries, &kept));
        draw(NULL, n_entries, &fresh);
        g_assert_cmpmem(cairo_image_surface_get_data(kept.surface), 4 * WIDTH * HEIGHT,
                        cairo_image_surface_get_data(fresh.surface), 4 * WIDTH * HEIGHT);
    }
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/page-cache/prints-only-what-is-new", test_prints_only_what_is_new);
    return g_test_run();
}
