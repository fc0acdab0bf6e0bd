#include "app/viewport.h"

#include "lang/edit.h"
#include "lang/number.h"

#include <math.h>

/* The ends of a range are rounded to this share of a pixel, to keep the text short. */
#define ROUNDING 0.2

typedef struct {
    SxViewAxis axes[G_N_ELEMENTS(((SxDocument *)NULL)->view)];
} View;

static View
get_view(const SxDocument *document)
{
    View view;

    memcpy(view.axes, document->view, sizeof view.axes);
    return view;
}

static char *
edit_view(SxSession *session, const View *view)
{
    const SxDocument *document = sx_session_get_document(session);

    return sx_edit_set_view(document, view->axes, document->n_view_axes);
}

static void
take_range(View *view, int index, const SxAxis *axis, double pixels)
{
    if (index < 0)
        return;

    double resolution = ROUNDING * (axis->range.hi - axis->range.lo) / pixels;
    view->axes[index].has_range = TRUE;
    view->axes[index].range = (SxRange){sx_number_round(axis->range.lo, resolution),
                                        sx_number_round(axis->range.hi, resolution)};
}

static char *
edit_ranges(SxSession *session, const SxPlane *plane)
{
    const SxDocument *document = sx_session_get_document(session);
    View view = get_view(document);

    take_range(&view, sx_viewport_find_axis(document, FALSE), &plane->x, plane->width);
    take_range(&view, sx_viewport_find_axis(document, TRUE), &plane->y, plane->height);
    return edit_view(session, &view);
}

static void
show_pixels(SxSession *session, SxPlane plane, SxPoint top_left, SxPoint bottom_right)
{
    SxPoint first = sx_plane_from_pixel(&plane, top_left);
    SxPoint last = sx_plane_from_pixel(&plane, bottom_right);

    plane.x.range = (SxRange){first.x, last.x};
    plane.y.range = (SxRange){last.y, first.y};
    if (sx_plane_is_usable(&plane))
        sx_session_nudge(session, edit_ranges(session, &plane));
}

void
sx_viewport_zoom(SxSession *session, SxPoint pixel, double factor)
{
    SxPlane plane = sx_session_get_plane(session);
    SxPoint corner = {pixel.x - pixel.x / factor, pixel.y - pixel.y / factor};

    show_pixels(session, plane, corner,
                (SxPoint){corner.x + plane.width / factor, corner.y + plane.height / factor});
}

void
sx_viewport_pan(SxSession *session, const SxPlane *from, SxPoint pixels)
{
    show_pixels(session, *from, (SxPoint){-pixels.x, -pixels.y},
                (SxPoint){from->width - pixels.x, from->height - pixels.y});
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
    sx_session_apply(session, sx_edit_set_view(document, model->view, model->n_view_axes));
}

int
sx_viewport_find_axis(const SxDocument *document, gboolean vertical)
{
    return (vertical ? 1 : 0) - (document->n_view_axes == 1 ? 1 : 0);
}

void
sx_viewport_set_coordinate(SxSession *session, guint axis, guint coordinate)
{
    const SxDocument *document = sx_session_get_document(session);
    View view = get_view(document);

    view.axes[axis] = (SxViewAxis){.coordinate = coordinate};
    for (guint other = 0; other < document->n_view_axes; other++) {
        if (document->view[other].coordinate == coordinate) {
            view.axes[other] = document->view[axis];
            view.axes[axis] = document->view[other];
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
