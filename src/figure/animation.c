#include "figure/animation.h"

#include "base/number.h"
#include "figure/canvas/gif.h"
#include "figure/layers/cloud.h"
#include "figure/plots/diagram-view.h"
#include "io/file.h"
#include "lang/edit/edit.h"
#include "portrait/geometry/wrapping.h"

#include <glib/gi18n.h>
#include <string.h>

#define VALUE_ROUNDING 0.1 /* of a step, which keeps the caption's numbers short */
#define TAIL_FRAMES 3      /* a dot's tail is where it was so many frames ago */
#define TAIL_POINTS 200
#define TAIL_LENGTH 0.4 /* at most, as a share of the frame's height */
#define TAIL_WIDTH 3.0
#define DOT_RADIUS 5.5
#define CYCLE_WIDTH 3.5

typedef struct {
    SxFigure figure;
    double time;            /* of the moving dots; NaN for none */
    double tail;            /* how long they leave a trace */
    const SxBranch *branch; /* that the film goes along; or NULL */
    double position;
} Still;

gboolean
sx_motion_suits(SxMotion motion, SxPlot plot, const SxDocument *document, GError **error)
{
    const char *lack = NULL;

    if (plot != SX_PLOT_PHASE && plot != SX_PLOT_TIME && plot != SX_PLOT_GRAPH)
        lack = _("An animation shows a portrait, a time series or graphs");
    else if (motion == SX_MOTION_SWEEP && document->model.n_parameters == 0)
        lack = _("A sweep needs a parameter, and this model has none");
    else if (motion == SX_MOTION_ORBITS && (plot != SX_PLOT_PHASE || document->study.n_starts == 0))
        lack = _("Moving orbits need a portrait with an orbit in it");
    else if (motion == SX_MOTION_TURN &&
             (plot != SX_PLOT_PHASE || document->portrait->n_view_axes != 3))
        lack = _("Only a portrait with three axes can turn");
    if (lack)
        g_set_error_literal(error, G_IO_ERROR, G_IO_ERROR_NOT_SUPPORTED, lack);
    return !lack && sx_plot_suits(plot, document, error);
}

gboolean
sx_animation_names_gif(const char *name)
{
    const char *ending = strrchr(name, '.');

    return ending && g_ascii_strcasecmp(ending, ".gif") == 0;
}

/* Where an orbit is on the canvas. Either @space or @projection is given. */
typedef struct {
    SxSpace *space;
    SxProjection *projection;
    SxFrame frame;
    double *state;
    double *logs;
} Locator;

static gboolean
locate(const Locator *self, const SxOrbit *orbit, double time, SxPoint *at)
{
    sx_orbit_state_at(orbit, time, self->state, self->logs);
    if (!self->space) {
        *at = sx_frame_place(&self->frame,
                             sx_wrapping_place(self->projection, time, self->state, self->logs));
        return sx_frame_holds(&self->frame, *at, 0);
    }

    SxPoint3 place = sx_space_place(self->space, time, self->state, self->logs);
    *at = sx_space_project(self->space, place).at;
    return sx_point3_is_inside(place);
}

/* The tail ends where the orbit leaves the view or makes a long leap. */
static void
draw_dot(const Still *still, const Locator *locator, const SxOrbit *orbit, SxCanvas *canvas,
         const SxTheme *theme)
{
    gboolean is_map = sx_system_get_model(still->figure.portrait->system)->is_map;
    double start = sx_orbit_get_step(orbit, 0).t0;
    double now = fmin(is_map ? round(still->time) : still->time, sx_orbit_get_summary(orbit)->time);
    double from = is_map ? now : CLAMP(still->time - still->tail, start, now);
    double longest = TAIL_LENGTH * locator->frame.area.height, length = 0;
    SxPoint head, at;

    if (!locate(locator, orbit, now, &head))
        return;
    sx_canvas_move_to(canvas, head);

    SxPoint later = head;
    for (int i = 1;
         i <= TAIL_POINTS && locate(locator, orbit, now + (from - now) * i / TAIL_POINTS, &at);
         i++) {
        length += sx_point_distance(at, later);
        if (length > longest)
            break;
        sx_canvas_line_to(canvas, later = at);
    }
    sx_canvas_stroke(canvas, (SxStroke){sx_color_fade(theme->alert, 0.6), TAIL_WIDTH});
    sx_canvas_disc(canvas, head, DOT_RADIUS, 4);
    sx_canvas_fill(canvas, theme->alert);
}

static void
outline_in_space(const SxSolution *cycle, SxSpace *space, SxCanvas *canvas)
{
    gboolean drawing = FALSE;

    for (guint i = 0; i <= cycle->n_nodes; i++) {
        gsize node = (gsize)(i % cycle->n_nodes) * cycle->n_coordinates;
        SxPoint3 place = sx_space_place(space, 0, cycle->coordinates + node, cycle->logs + node);
        SxPoint at = sx_space_project(space, place).at;

        if (sx_point3_is_inside(place) && sx_solution_is_discrete(cycle))
            sx_canvas_disc(canvas, at, CYCLE_WIDTH / 2, 4);
        else if (sx_point3_is_inside(place))
            (drawing ? sx_canvas_line_to : sx_canvas_move_to)(canvas, at);
        drawing = sx_point3_is_inside(place);
    }
}

/* As the window shows a solution that is held in the diagram. */
static void
draw_cycle(const Still *still, const Locator *locator, SxCanvas *canvas, const SxTheme *theme)
{
    g_autofree SxSolution *cycle = sx_branch_interpolate(still->branch, still->position);
    SxStroke line = {theme->alert, CYCLE_WIDTH,
                     cycle->stability == SX_UNSTABLE ? 3 * CYCLE_WIDTH : 0, 1.5 * CYCLE_WIDTH};

    if (locator->space) {
        outline_in_space(cycle, locator->space, canvas);
        sx_canvas_stroke(canvas, line);
        return;
    }

    g_autoptr(GPtrArray) curves = sx_curves_from_solution(cycle, locator->projection);
    sx_frame_stroke(&locator->frame, canvas, curves, line);
}

static void
paint_still(gconstpointer data, SxCanvas *canvas)
{
    const Still *still = data;
    const SxPortrait *portrait = still->figure.portrait;
    SxPlane plane;
    SxRect area = sx_figure_paint(&still->figure, canvas, &plane);

    if (isnan(still->time) && !still->branch)
        return;

    const SxDocument *document = sx_document_of(portrait->system);
    const SxTheme *theme = sx_figure_theme_for(document, still->figure.theme);
    g_autoptr(SxSpace) space =
        still->figure.plot == SX_PLOT_SPACE ? sx_space_new(portrait, area) : NULL;
    g_autoptr(SxProjection) projection = sx_projection_new(portrait->system, &plane);
    g_autofree double *state = g_new(double, sx_system_get_dimension(portrait->system));
    g_autofree double *logs = g_new(double, sx_system_get_dimension(portrait->system));
    Locator locator = {space, projection, {area, plane.x.range, plane.y.range}, state, logs};

    if (still->branch) {
        sx_canvas_begin_layer(canvas, "branch", sx_layer_title(SX_LAYER_CYCLES), 1);
        draw_cycle(still, &locator, canvas, theme);
        sx_canvas_end_layer(canvas);
        return;
    }
    sx_canvas_begin_layer(canvas, "motion", _("Moving Orbits"), 1);
    if (document->portrait->layers.has[SX_LAYER_CLOUD] && space)
        sx_cloud_draw_in_space(portrait, still->time, space, canvas, theme);
    else if (document->portrait->layers.has[SX_LAYER_CLOUD])
        sx_cloud_draw(portrait, still->time, &locator.frame, canvas, theme);
    for (guint i = 0; i < sx_count(portrait->trajectories); i++)
        draw_dot(still, &locator, sx_trajectory_at(portrait->trajectories, i)->orbit, canvas,
                 theme);
    sx_canvas_end_layer(canvas);
}

static double
swept_value(const SxAnimation *self, const SxModel *model, const SxBranch *branch, guint frame)
{
    double steps = self->n_frames - 1;

    if (branch)
        return sx_diagram_view_round_value(branch, frame / steps, INFINITY);
    if (frame == 0 || frame == steps)
        return frame == 0 ? self->from : self->to;
    if (model->parameters[self->parameter].log && fmin(self->from, self->to) > 0) {
        double step = (log(self->to) - log(self->from)) / steps;
        double value = exp(log(self->from) + frame * step);

        return sx_number_round(value, VALUE_ROUNDING * fmin(1, fabs(step)) * value);
    }

    double step = self->to / steps - self->from / steps;
    return sx_number_round(self->from + frame * step, VALUE_ROUNDING * fabs(step));
}

/* It has the automatic ranges of @system, so that the axes hold still. */
static SxSystem *
system_of_frame(const SxAnimation *self, SxSystem *system, const SxBranch *branch, guint frame,
                GError **error)
{
    const SxDocument *document = sx_document_of(system);
    SxCamera camera = document->portrait->camera;

    camera.azimuth += 360.0 * frame / self->n_frames;

    g_autofree char *text =
        self->motion == SX_MOTION_TURN
            ? sx_edit_set_camera(document, camera)
            : sx_edit_set_parameter(document, self->parameter,
                                    swept_value(self, &document->model, branch, frame));
    g_autoptr(SxDocument) edited = sx_document_parse(text, error);

    return edited ? sx_document_compile_like(edited, system, error) : NULL;
}

/* Makes @still that frame. Only a sweep has to compute anything anew. */
static gboolean
advance(const SxAnimation *self, SxSystem *system, const SxPlane *plane, guint frame, Still *still,
        GCancellable *cancellable, GError **error)
{
    const SxDocument *document = sx_document_of(system);

    still->position = frame / (self->n_frames - 1.0);
    if (self->motion == SX_MOTION_ORBITS) {
        double step = (document->study.time - document->portrait->transient) / (self->n_frames - 1);

        still->time = document->portrait->transient + frame * step;
        still->tail = TAIL_FRAMES * step;
        still->figure.cloud_moves = TRUE;
    }

    g_autoptr(SxSystem) own = self->motion == SX_MOTION_ORBITS
                                  ? sx_system_ref(system)
                                  : system_of_frame(self, system, still->branch, frame, error);
    g_autoptr(SxPortrait) previous = g_steal_pointer(&still->figure.portrait);
    if (!own)
        return FALSE;
    if (previous && self->motion == SX_MOTION_ORBITS)
        still->figure.portrait = sx_portrait_ref(previous);
    else if (previous && self->motion == SX_MOTION_TURN)
        still->figure.portrait = sx_portrait_new(own, plane, self->figure.tolerance, previous);
    else
        still->figure.portrait = sx_export_compute_portrait(&self->figure, own, plane, cancellable);
    return !g_cancellable_set_error_if_cancelled(cancellable, error);
}

static gboolean
write_numbered(const SxExport *export, const SxDrawing *drawing, GFile *file, guint frame,
               GError **error)
{
    g_autoptr(GFile) folder = g_file_get_parent(file);
    g_autofree char *base = g_file_get_basename(file);
    const char *ending = strrchr(base, '.');
    g_autofree char *name =
        g_strdup_printf("%.*s-%04u%s", (int)(ending - base), base, frame + 1, ending);
    g_autoptr(GFile) numbered = g_file_get_child(folder, name);
    g_autoptr(GBytes) bytes = sx_export_encode(export, drawing, NULL, error);

    return bytes && sx_file_write(numbered, bytes, error);
}

static gboolean
check_film(const char *name, SxExport *export, GError **error)
{
    if (!sx_animation_names_gif(name) && !sx_export_format_for_name(name, &export->format))
        g_set_error(error, G_IO_ERROR, G_IO_ERROR_INVALID_FILENAME,
                    _("“%s” must end in .gif, or for numbered frames in .png, .svg or .pdf"), name);
    else if (MAX(export->width, export->height) > SX_ANIMATION_MAX_SIDE)
        g_set_error(error, G_IO_ERROR, G_IO_ERROR_INVALID_ARGUMENT,
                    _("An animation has at most %d pixels a side"), SX_ANIMATION_MAX_SIDE);
    else
        return TRUE;
    return FALSE;
}

static SxBranch *
find_branch(const SxAnimation *self, SxSystem *system, GCancellable *cancellable, GError **error)
{
    SxRange range = {fmin(self->from, self->to), fmax(self->from, self->to)};
    gboolean log = sx_system_get_model(system)->parameters[self->parameter].log && range.lo > 0;
    SxMonitor watch = {cancellable};

    if (self->figure.plot != SX_PLOT_PHASE) {
        g_set_error_literal(error, G_IO_ERROR, G_IO_ERROR_NOT_SUPPORTED,
                            _("Only a portrait can go along a branch"));
        return NULL;
    }

    g_autoptr(SxDiagram) equilibria = sx_diagram_new(
        system, (SxSweep){.parameter = self->parameter, .range = range, .log = log}, &watch);
    g_autoptr(SxDiagram) diagram = equilibria ? sx_diagram_with_cycles(equilibria, &watch) : NULL;
    SxBranch *branch = sx_diagram_view_branch_to_play(diagram);

    if (!branch && !g_cancellable_set_error_if_cancelled(cancellable, error))
        g_set_error_literal(error, G_IO_ERROR, G_IO_ERROR_NOT_SUPPORTED,
                            _("No branch of cycles was found between these values"));
    return branch ? sx_branch_ref(branch) : NULL;
}

static gboolean
write_film(const SxAnimation *self, SxSystem *system, const SxBranch *branch, GFile *file,
           const SxMonitor *monitor, GError **error)
{
    const SxDocument *document = sx_document_of(system);
    g_autofree char *name = g_file_get_basename(file);
    SxExport export = self->figure;

    if (!sx_motion_suits(self->motion, export.plot, document, error) ||
        !sx_export_settle_size(&export, document, error) || !check_film(name, &export, error))
        return FALSE;

    g_autoptr(SxGif) gif = sx_animation_names_gif(name)
                               ? sx_gif_new((int)export.width, (int)export.height, self->rate)
                               : NULL;
    Still still = {sx_export_figure(&export, document), NAN, .branch = branch};
    SxDrawing drawing = {still.figure.width, still.figure.height, paint_still, &still};
    SxRect area =
        sx_figure_plot_area(system, drawing.width, drawing.height, still.figure.captioned);
    SxPlane plane = sx_plane_from_document(system, area.width, area.height);
    gboolean going = TRUE;

    still.figure.fitted = self->motion != SX_MOTION_SWEEP;
    for (guint frame = 0; going && frame < self->n_frames; frame++) {
        going = advance(self, system, &plane, frame, &still, monitor ? monitor->cancellable : NULL,
                        error) &&
                (gif || write_numbered(&export, &drawing, file, frame, error));
        if (going && gif) {
            cairo_surface_t *image = sx_export_rasterize(&export, &drawing);

            sx_gif_add_frame(gif, image);
            cairo_surface_destroy(image);
        }
        if (monitor && monitor->progress)
            monitor->progress((frame + 1.0) / self->n_frames, monitor->data);
    }
    g_clear_pointer(&still.figure.portrait, sx_portrait_unref);
    if (!going || !gif)
        return going;

    g_autoptr(GBytes) bytes = sx_gif_finish(gif);
    if (!bytes)
        g_set_error_literal(error, G_IO_ERROR, G_IO_ERROR_FAILED,
                            _("There is not enough memory for this animation"));
    return bytes && sx_file_write(file, bytes, error);
}

gboolean
sx_animation_write(const SxAnimation *self, SxSystem *system, GFile *file, const SxMonitor *monitor,
                   GError **error)
{
    g_return_val_if_fail(self->n_frames >= 2 && self->rate > 0, FALSE);

    if (self->motion != SX_MOTION_SWEEP || !self->along_branch)
        return write_film(self, system, NULL, file, monitor, error);

    /* Within an explosion the parameter's digits do not tell which cycle is meant, so the
     * portrait's own cycles and orbits would show another. */
    SxLayerSet layers = sx_layer_set_difference(
        sx_document_of(system)->portrait->layers,
        (SxLayerSet){
            {[SX_LAYER_CYCLES] = TRUE, [SX_LAYER_ORBITS] = TRUE, [SX_LAYER_MANIFOLDS] = TRUE}});
    g_autoptr(SxSystem) bare = sx_system_with_layers(system, layers);
    g_autoptr(SxBranch) branch =
        find_branch(self, system, monitor ? monitor->cancellable : NULL, error);

    return branch && write_film(self, bare, branch, file, monitor, error);
}
