#include "app/document/viewport.h"

#include "base/number.h"
#include "figure/plots/space.h"
#include "lang/edit/edit.h"

#include <math.h>

/* The ends of a range are rounded to this share of a pixel, to keep the text short. */
#define ROUNDING 0.2

#define DEGREES_PER_PIXEL 0.4

typedef struct {
    SxViewAxis axes[G_N_ELEMENTS(((SxDocument *)NULL)->portrait->view)];
    guint count;
} View;

static View
get_view(const SxDocument *document)
{
    View view = {.count = document->portrait->n_view_axes};

    memcpy(view.axes, document->portrait->view, sizeof view.axes);
    return view;
}

static char *
edit_view(SxSession *session, const View *view)
{
    return sx_edit_set_view(sx_session_get_document(session), view->axes, view->count);
}

void
sx_viewport_take_range(SxViewAxis *choice, const SxAxis *axis, double pixels)
{
    double resolution = ROUNDING * (axis->range.hi - axis->range.lo) / pixels;

    choice->has_range = TRUE;
    choice->range = (SxRange){sx_number_round(axis->range.lo, resolution),
                              sx_number_round(axis->range.hi, resolution)};
}

static char *
edit_ranges(SxSession *session, const SxPlane *plane)
{
    const SxDocument *document = sx_session_get_document(session);
    View view = get_view(document);

    if (sx_viewport_find_axis(document, FALSE) >= 0)
        sx_viewport_take_range(&view.axes[0], &plane->x, plane->width);
    sx_viewport_take_range(&view.axes[sx_viewport_find_axis(document, TRUE)], &plane->y,
                           plane->height);
    return edit_view(session, &view);
}

static SxPlane
cut_out(SxPlane plane, SxPoint top_left, SxPoint bottom_right)
{
    SxPoint first = sx_plane_from_pixel(&plane, top_left);
    SxPoint last = sx_plane_from_pixel(&plane, bottom_right);

    plane.x.range = (SxRange){first.x, last.x};
    plane.y.range = (SxRange){last.y, first.y};
    return plane;
}

SxPlane
sx_viewport_zoomed(const SxPlane *plane, SxPoint pixel, double factor)
{
    SxPoint corner = {pixel.x - pixel.x / factor, pixel.y - pixel.y / factor};

    return cut_out(*plane, corner,
                   (SxPoint){corner.x + plane->width / factor, corner.y + plane->height / factor});
}

SxPlane
sx_viewport_panned(const SxPlane *plane, SxPoint pixels)
{
    return cut_out(*plane, (SxPoint){-pixels.x, -pixels.y},
                   (SxPoint){plane->width - pixels.x, plane->height - pixels.y});
}

static void
show(SxSession *session, SxPlane plane)
{
    if (sx_plane_is_usable(&plane))
        sx_session_nudge(session, edit_ranges(session, &plane));
}

/* All three ranges shrink about their middles. */
static void
zoom_space(SxSession *session, double factor)
{
    const SxPortrait *portrait = sx_session_get_portrait(session);
    View view = get_view(sx_session_get_document(session));
    SxPlane plane = sx_session_get_plane(session);

    if (!portrait || sx_document_of(portrait->system)->portrait->n_view_axes != 3)
        return;

    g_autoptr(SxSpace) space = sx_space_new(portrait, (SxRect){0, 0, plane.width, plane.height});
    for (guint i = 0; i < 3; i++) {
        SxPlane side = {space->axes[i], space->axes[i], plane.width, plane.width};

        if (view.axes[i].has_range)
            side.x.range = side.y.range = view.axes[i].range;
        side = sx_viewport_zoomed(&side, (SxPoint){side.width / 2, side.height / 2}, factor);
        if (!sx_plane_is_usable(&side))
            return;
        sx_viewport_take_range(&view.axes[i], &side.x, side.width);
    }
    sx_session_nudge(session, edit_view(session, &view));
}

void
sx_viewport_zoom(SxSession *session, SxPoint pixel, double factor)
{
    SxPlane plane = sx_session_get_plane(session);

    if (sx_session_get_document(session)->portrait->n_view_axes == 3)
        zoom_space(session, factor);
    else
        show(session, sx_viewport_zoomed(&plane, pixel, factor));
}

SxViewpoint
sx_viewport_get(SxSession *session)
{
    return (SxViewpoint){sx_session_get_plane(session),
                         sx_session_get_document(session)->portrait->camera};
}

void
sx_viewport_drag(SxSession *session, const SxViewpoint *from, SxPoint pixels)
{
    const SxDocument *document = sx_session_get_document(session);
    SxCamera camera = {
        remainder(round(from->camera.azimuth - DEGREES_PER_PIXEL * pixels.x), 360),
        CLAMP(round(from->camera.elevation + DEGREES_PER_PIXEL * pixels.y), -90, 90),
    };

    if (document->portrait->n_view_axes == 3)
        sx_session_nudge(session, sx_edit_set_camera(document, camera));
    else
        show(session, sx_viewport_panned(&from->plane, pixels));
}

void
sx_viewport_fit(SxSession *session)
{
    const SxPortrait *portrait = sx_session_get_portrait(session);
    SxPlane plane = sx_session_get_plane(session);

    if (!portrait || !sx_plane_same_axes(&portrait->plane, &plane))
        return;
    plane = sx_portrait_fit(portrait);
    sx_session_apply(session, edit_ranges(session, &plane));
}

void
sx_viewport_reset(SxSession *session)
{
    SxDocument *original = sx_session_get_original(session);
    int preset = sx_session_get_preset(session);
    g_autofree char *text = preset < 0 ? NULL : sx_edit_apply_preset(original, preset);
    g_autoptr(SxDocument) of_preset = text ? sx_document_parse(text, NULL) : NULL;
    const SxDocument *model = of_preset ? of_preset : original;
    const SxDocument *document = sx_session_get_document(session);

    /* With an error in the text the two may differ in their names, and the edit is refused. */
    if (sx_session_get_error(session))
        model = document;

    g_autofree char *viewed =
        sx_edit_set_view(document, model->portrait->view, model->portrait->n_view_axes);
    g_autoptr(SxDocument) spatial =
        model->portrait->n_view_axes == 3 ? sx_document_parse(viewed, NULL) : NULL;
    sx_session_apply(session, spatial ? sx_edit_set_camera(spatial, model->portrait->camera)
                                      : g_steal_pointer(&viewed));
}

int
sx_viewport_find_axis(const SxDocument *document, gboolean vertical)
{
    return (vertical ? 1 : 0) - (document->portrait->n_view_axes == 1 ? 1 : 0);
}

void
sx_viewport_set_coordinate(SxSession *session, guint axis, guint coordinate)
{
    const SxDocument *document = sx_session_get_document(session);
    View view = get_view(document);

    view.axes[axis] = (SxViewAxis){.coordinate = coordinate};
    for (guint other = 0; other < document->portrait->n_view_axes; other++) {
        if (document->portrait->view[other].coordinate == coordinate) {
            view.axes[other] = document->portrait->view[axis];
            view.axes[axis] = document->portrait->view[other];
        }
    }
    sx_session_apply(session, edit_view(session, &view));
}

void
sx_viewport_set_log(SxSession *session, guint axis, gboolean log)
{
    View view = get_view(sx_session_get_document(session));

    view.axes[axis] = (SxViewAxis){.coordinate = view.axes[axis].coordinate, .log = log};
    sx_session_apply(session, edit_view(session, &view));
}

static gboolean
has_coordinate(const View *view, guint coordinate)
{
    for (guint i = 0; i < view->count; i++) {
        if (view->axes[i].coordinate == coordinate)
            return TRUE;
    }
    return FALSE;
}

void
sx_viewport_set_axis_count(SxSession *session, guint count)
{
    const SxDocument *document = sx_session_get_document(session);
    View view = get_view(document);

    /* The plane of a map of one variable is its cobweb. */
    if (document->model.is_map && document->model.n_variables == 1) {
        view.axes[0] = view.axes[1] = view.axes[0].coordinate == 0 ? view.axes[0] : (SxViewAxis){0};
        view.count = count == 2 ? 2 : 1;
    }
    for (guint coordinate = 0; view.count < count; coordinate++) {
        if (!has_coordinate(&view, coordinate))
            view.axes[view.count++] = (SxViewAxis){.coordinate = coordinate};
    }
    view.count = count;
    sx_session_apply(session, edit_view(session, &view));
}
