#include "app/jobs/raster-jobs.h"
#include "app/views/raster-nodes.h"
#include "gui/gui.h"

typedef struct {
    SxSession *session;
    SxRasterJobs *raster_jobs;
    GPtrArray *rasters;
} Fixture;

static void
receive(SxRaster *raster, gpointer rasters)
{
    g_ptr_array_add(rasters, raster);
}

static void
set_up(Fixture *fixture, gconstpointer data)
{
    fixture->session = sx_gui_session_new("x' = y\ny' = -x - y");
    fixture->rasters = g_ptr_array_new_with_free_func((GDestroyNotify)sx_raster_free);
    fixture->raster_jobs = sx_raster_jobs_new(TRUE, receive, fixture->rasters);
}

static void
tear_down(Fixture *fixture, gconstpointer data)
{
    g_clear_pointer(&fixture->raster_jobs, sx_raster_jobs_free);
    g_ptr_array_unref(fixture->rasters);
    g_object_unref(fixture->session);
}

static void
request(Fixture *fixture, double width, int scale)
{
    SxFigure figure = {
        .portrait = sx_session_get_portrait(fixture->session),
        .theme = sx_theme_get(FALSE),
        .width = width,
        .height = 300,
    };

    sx_raster_jobs_request(fixture->raster_jobs, &figure, 1, scale);
}

static const SxRaster *
wait_for_raster(Fixture *fixture)
{
    sx_gui_wait_until(!sx_raster_jobs_is_busy(fixture->raster_jobs));
    return fixture->rasters->pdata[fixture->rasters->len - 1];
}

static void
test_newest_wins(Fixture *fixture, gconstpointer data)
{
    for (int width = 300; width <= 400; width++)
        request(fixture, width, 1);
    /* The main loop would show as many rasters on the way as the threads' timing allows. */
    sx_raster_jobs_wait(fixture->raster_jobs, G_MAXINT64);
    g_assert_cmpuint(fixture->rasters->len, ==, 1);
    g_assert_cmpfloat(wait_for_raster(fixture)->width, ==, 400);

    request(fixture, 400, 1);
    g_assert_false(sx_raster_jobs_is_busy(fixture->raster_jobs));
}

static void
test_await(Fixture *fixture, gconstpointer data)
{
    sx_raster_jobs_wait(fixture->raster_jobs, G_MAXINT64);
    g_assert_cmpuint(fixture->rasters->len, ==, 0);

    request(fixture, 300, 1);
    request(fixture, 400, 1);
    sx_raster_jobs_wait(fixture->raster_jobs, G_MAXINT64);
    g_assert_false(sx_raster_jobs_is_busy(fixture->raster_jobs));
    g_assert_cmpuint(fixture->rasters->len, ==, 1);
    g_assert_cmpfloat(((const SxRaster *)fixture->rasters->pdata[0])->width, ==, 400);
}

static void
test_doubled_scale(Fixture *fixture, gconstpointer data)
{
    request(fixture, 400, 1);
    const SxRaster *single = wait_for_raster(fixture);
    request(fixture, 400, 2);
    const SxRaster *doubled = wait_for_raster(fixture);

    g_assert_cmpint(cairo_image_surface_get_width(doubled->surface), ==, 800);
    g_assert_cmpint(cairo_image_surface_get_height(doubled->surface), ==, 600);
    g_assert_cmpfloat(doubled->area.x, ==, single->area.x);
    g_assert_cmpfloat(doubled->area.width, ==, single->area.width);
}

static SxRaster *
paint_now(const SxFigure *figure, double zoom, int scale)
{
    SxRaster *raster = sx_raster_new(figure, zoom, scale);

    sx_raster_paint(raster, figure);
    return raster;
}

static void
assert_same_pixels(cairo_surface_t *a, cairo_surface_t *b)
{
    cairo_surface_flush(a);
    cairo_surface_flush(b);
    g_assert_cmpmem(cairo_image_surface_get_data(a),
                    cairo_image_surface_get_stride(a) * cairo_image_surface_get_height(a),
                    cairo_image_surface_get_data(b),
                    cairo_image_surface_get_stride(b) * cairo_image_surface_get_height(b));
}

static GskRenderNode *
make_node(SxRasterNodes *nodes, const SxRaster *raster)
{
    g_autoptr(GskRenderer) renderer = gsk_cairo_renderer_new();

    return sx_raster_nodes_make(nodes, raster, renderer);
}

static void
assert_shows(GskRenderNode *node, const SxRaster *raster)
{
    cairo_surface_t *screen =
        cairo_image_surface_create(CAIRO_FORMAT_ARGB32, (int)raster->width * raster->scale,
                                   (int)raster->height * raster->scale);

    cairo_surface_set_device_scale(screen, raster->scale, raster->scale);

    cairo_t *cr = cairo_create(screen);
    gsk_render_node_draw(node, cr);
    cairo_destroy(cr);
    assert_same_pixels(screen, raster->surface);
    cairo_surface_destroy(screen);
}

/* The page and the margins' nodes are kept from one figure to the next, and must follow each
 * change. */
static void
test_page_follows(Fixture *fixture, gconstpointer data)
{
    g_autoptr(SxRasterNodes) nodes = sx_raster_nodes_new();
    static const struct {
        const char *text;
        gboolean dark;
        double zoom;
    } turns[] = {
        {"x' = y\ny' = -x - y\nvar x in [-1, 1]", FALSE, 1},
        {"x' = y\ny' = -x - 1.1 y\nvar x in [-1, 1]", FALSE, 1},
        {"x' = y\ny' = -x + y\nvar x in [-1, 1]", FALSE, 1},
        {"x' = y\ny' = -x + y\nvar x in [-1, 2]", FALSE, 1},
        {"x' = y\ny' = -x + y\nvar x in [-1, 2] \"place\"", FALSE, 1},
        {"x' = y\ny' = -x + y\nvar x in [-1, 2] \"place\"", TRUE, 1},
        {"x' = y\ny' = -x + y\nvar x in [-1, 2] \"place\"", TRUE, 1.25},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(turns); i++) {
        g_autoptr(SxSession) session = sx_gui_session_new(turns[i].text);
        SxFigure figure = {SX_PLOT_PHASE, sx_session_get_portrait(session),
                           sx_theme_get(turns[i].dark), 640, 480};
        g_autoptr(SxRaster) fresh = paint_now(&figure, turns[i].zoom, 1);

        sx_raster_jobs_request(fixture->raster_jobs, &figure, turns[i].zoom, 1);
        assert_same_pixels(wait_for_raster(fixture)->surface, fresh->surface);

        g_autoptr(GskRenderNode) node = make_node(nodes, fresh);
        assert_shows(node, fresh);
    }
}

static void
test_node_outlives_raster(Fixture *fixture, gconstpointer data)
{
    static const double heights[] = {333, 30, 1};
    g_autoptr(SxRasterNodes) nodes = sx_raster_nodes_new();

    for (guint k = 0; k < 2 * G_N_ELEMENTS(heights); k++) {
        SxFigure figure = {SX_PLOT_PHASE, sx_session_get_portrait(fixture->session),
                           sx_theme_get(FALSE), 400, heights[k / 2]};
        int scale = k % 2 ? 2 : 1;
        g_autoptr(SxRaster) twin = paint_now(&figure, 1, scale);
        SxRaster *raster = paint_now(&figure, 1, scale);
        g_autoptr(GskRenderNode) node = make_node(nodes, raster);

        sx_raster_free(raster);
        assert_shows(node, twin);
    }
}

static void
test_margins_keep_their_nodes(Fixture *fixture, gconstpointer data)
{
    static const char *const texts[] = {"x' = y\ny' = -x - y\nview x in [-4, 4], y in [-4, 4]",
                                        "x' = y\ny' = -x - 1.1 y\nview x in [-4, 4], y in [-4, 4]"};
    g_autoptr(SxRasterNodes) nodes = sx_raster_nodes_new();
    GskRenderNode *made[2];

    for (guint k = 0; k < 2; k++) {
        g_autoptr(SxSession) session = sx_gui_session_new(texts[k]);
        g_autoptr(SxRaster) raster =
            paint_now(&(SxFigure){SX_PLOT_PHASE, sx_session_get_portrait(session),
                                  sx_theme_get(FALSE), 640, 480},
                      1, 1);

        made[k] = make_node(nodes, raster);
    }
    for (guint i = 0; i < gsk_container_node_get_n_children(made[0]); i++)
        g_assert_cmpint(gsk_container_node_get_child(made[0], i) ==
                            gsk_container_node_get_child(made[1], i),
                        ==, i < 4);
    gsk_render_node_unref(made[0]);
    gsk_render_node_unref(made[1]);
}

static void
test_nothing_after_the_end(Fixture *fixture, gconstpointer data)
{
    request(fixture, 400, 1);
    sx_raster_jobs_cancel(fixture->raster_jobs);
    request(fixture, 500, 1);
    g_assert_cmpfloat(wait_for_raster(fixture)->width, ==, 500);

    request(fixture, 600, 1);
    g_clear_pointer(&fixture->raster_jobs, sx_raster_jobs_free);
    while (g_main_context_iteration(NULL, FALSE))
        continue;
    g_assert_cmpuint(fixture->rasters->len, ==, 1);
}

int
main(int argc, char **argv)
{
    sx_gui_init(&argc, &argv);
    g_test_add("/raster-jobs/newest-wins", Fixture, NULL, set_up, test_newest_wins, tear_down);
    g_test_add("/raster-jobs/await", Fixture, NULL, set_up, test_await, tear_down);
    g_test_add("/raster-jobs/doubled-scale", Fixture, NULL, set_up, test_doubled_scale, tear_down);
    g_test_add("/raster-jobs/page-follows", Fixture, NULL, set_up, test_page_follows, tear_down);
    g_test_add("/raster-jobs/node-outlives-raster", Fixture, NULL, set_up,
               test_node_outlives_raster, tear_down);
    g_test_add("/raster-jobs/margins-keep-their-nodes", Fixture, NULL, set_up,
               test_margins_keep_their_nodes, tear_down);
    g_test_add("/raster-jobs/nothing-after-the-end", Fixture, NULL, set_up,
               test_nothing_after_the_end, tear_down);
    return g_test_run();
}
