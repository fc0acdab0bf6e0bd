#include "app/document/starts.h"

#include "base/number.h"
#include "lang/edit/edit.h"
#include "portrait/geometry/wrapping.h"

#include <glib/gi18n.h>
#include <math.h>

/* A start this many pixels from an axis is meant to be on it, where a species is absent. */
#define SNAP_TO_ZERO 2.0

/* A value is written as briefly as keeps it within this many pixels of its place. */
#define ROUNDING 0.4
#define MAX_DIGITS 17

#define CENTRE_ROUNDING 1e-4
#define TOTAL_ROUNDING 1e-13 /* removes the binary noise from a difference of short decimals */

#define GRID_SIDE 5
#define LINE_OF_STARTS 12

/* The state of the selected orbit's start, or of the last one, or the system's centre. */
static double *
copy_model_state(SxSession *session)
{
    const SxDocument *document = sx_session_get_document(session);
    const SxSystem *system = sx_session_get_system(session);
    int selected = sx_starts_get_selected(session);
    int model = selected >= 0 ? selected : (int)document->study.n_starts - 1;
    double *state = g_new(double, document->model.n_variables);

    for (guint i = 0; i < document->model.n_variables; i++)
        state[i] = model >= 0
                       ? document->study.starts[model].state[i]
                       : sx_number_round(sx_system_get_centre(system, i),
                                         fabs(sx_system_get_centre(system, i)) * CENTRE_ROUNDING);
    return state;
}

static SxPoint
find_pixel(SxProjection *projection, const SxPlane *plane, const double *state)
{
    return sx_plane_to_pixel(plane, sx_wrapping_place(projection, 0, state, NULL));
}

/* The rounding error is measured in pixels, which also suits log axes and named quantities. */
static void
round_variable(SxProjection *projection, const SxPlane *plane, double *state, guint variable)
{
    SxPoint wanted = find_pixel(projection, plane, state);
    double exact = state[variable];

    for (int digits = 0; digits < MAX_DIGITS; digits++) {
        state[variable] = digits == 0 ? 0 : sx_number_round(exact, fabs(exact) * pow(10, -digits));

        SxPoint got = find_pixel(projection, plane, state);
        if (sx_point_distance(got, wanted) <= (digits == 0 ? SNAP_TO_ZERO : ROUNDING))
            return;
    }
    state[variable] = exact;
}

static gboolean
place_state(SxSession *session, SxPoint pixel, double *state)
{
    SxSystem *system = sx_session_get_system(session);
    guint dimension = sx_system_get_dimension(system);
    SxPlane plane = sx_session_get_plane(session);
    g_autoptr(SxProjection) projection = sx_projection_new(system, &plane);
    g_autofree double *before = g_memdup2(state, dimension * sizeof(double));

    if (!sx_projection_state(projection, sx_plane_from_pixel(&plane, pixel), state))
        return FALSE;

    const SxSlice *slice = sx_projection_get_slice(projection);
    for (guint i = 0; i < dimension; i++) {
        if (!isfinite(state[i]))
            return FALSE;
        if (state[i] != before[i] && !sx_slice_hides(slice, i))
            round_variable(projection, &plane, state, i);
    }
    sx_slice_hold_past(system, plane.x.coordinate, plane.y.coordinate, state);
    if (!slice || !slice->totals)
        return TRUE;
    if (!sx_slice_keep_totals(system, slice->totals, state))
        return FALSE;
    for (guint i = 0; i < dimension; i++)
        state[i] = sx_number_round(state[i], fabs(state[i]) * TOTAL_ROUNDING);
    sx_slice_hold_past(system, plane.x.coordinate, plane.y.coordinate, state);
    return TRUE;
}

gboolean
sx_starts_add(SxSession *session, SxPoint pixel)
{
    const SxDocument *document = sx_session_get_document(session);
    guint index = document->study.n_starts;
    g_autofree double *state = copy_model_state(session);

    if (!place_state(session, pixel, state)) {
        sx_session_show_message(session, _("No state of the model lies at that point"));
        return FALSE;
    }
    if (!sx_session_apply(session, sx_edit_add_orbits(document, state, 1)))
        return FALSE;
    sx_selection_set_selected(sx_session_get_selection(session), (SxItem){SX_ITEM_ORBIT, index});

    SxPlane plane = sx_session_get_plane(session);
    g_autoptr(SxProjection) projection = sx_projection_new(sx_session_get_system(session), &plane);
    if (sx_projection_describe_click(projection))
        sx_session_show_message(session, sx_projection_describe_click(projection));
    return TRUE;
}

void
sx_starts_add_in_space(SxSession *session, SxSpace *space, SxPoint at)
{
    const SxDocument *document = sx_session_get_document(session);
    guint index = document->study.n_starts;
    g_autofree double *state = copy_model_state(session);
    gboolean found =
        space->dimension == document->model.n_variables && sx_space_state(space, at, state);

    if (found)
        sx_slice_hold_past(sx_session_get_system(session), space->axes[0].coordinate,
                           space->axes[1].coordinate, state);
    found = found && sx_session_apply(session, sx_edit_add_orbits(document, state, 1));
    sx_selection_set_selected(sx_session_get_selection(session),
                              found ? (SxItem){SX_ITEM_ORBIT, index} : (SxItem){SX_ITEM_NONE});
}

void
sx_starts_move(SxSession *session, guint orbit, SxPoint pixel)
{
    const SxDocument *document = sx_session_get_document(session);

    if (orbit >= document->study.n_starts)
        return;

    g_autofree double *state = g_memdup2(document->study.starts[orbit].state,
                                         document->model.n_variables * sizeof(double));
    if (place_state(session, pixel, state))
        sx_session_nudge(session, sx_edit_move_orbit(document, orbit, state));
}

void
sx_starts_shift_selected(SxSession *session, SxPoint pixels)
{
    int orbit = sx_starts_get_selected(session);

    if (orbit < 0)
        return;

    SxPlane plane = sx_session_get_plane(session);
    g_autoptr(SxProjection) projection = sx_projection_new(sx_session_get_system(session), &plane);
    SxPoint at =
        find_pixel(projection, &plane, sx_session_get_document(session)->study.starts[orbit].state);
    sx_starts_move(session, orbit, (SxPoint){at.x + pixels.x, at.y + pixels.y});
}

static gboolean
has_start(const SxDocument *document, const double *state)
{
    for (guint i = 0; i < document->study.n_starts; i++) {
        guint same = 0;
        while (same < document->model.n_variables &&
               document->study.starts[i].state[same] == state[same])
            same++;
        if (same == document->model.n_variables)
            return TRUE;
    }
    return FALSE;
}

void
sx_starts_fill(SxSession *session)
{
    const SxDocument *document = sx_session_get_document(session);
    SxPlane plane = sx_session_get_plane(session);
    gboolean against_time = plane.x.coordinate == SX_COORDINATE_TIME;
    guint columns = against_time ? 1 : GRID_SIDE;
    guint rows = against_time ? LINE_OF_STARTS : GRID_SIDE;
    g_autoptr(GArray) states = g_array_new(FALSE, FALSE, sizeof(double));

    for (guint row = 0; row < rows; row++) {
        for (guint column = 0; column < columns; column++) {
            SxPoint pixel = {plane.width * (column + 0.5) / columns,
                             plane.height * (row + 0.5) / rows};
            g_autofree double *state = copy_model_state(session);
            if (place_state(session, pixel, state) && !has_start(document, state))
                g_array_append_vals(states, state, document->model.n_variables);
        }
    }
    if (states->len == 0)
        return;
    if (sx_session_apply(session, sx_edit_add_orbits(document, &g_array_index(states, double, 0),
                                                     states->len / document->model.n_variables)))
        sx_selection_set_selected(sx_session_get_selection(session), (SxItem){SX_ITEM_NONE});
}

int
sx_starts_get_selected(SxSession *session)
{
    const SxDocument *document = sx_session_get_document(session);
    SxItem item = sx_selection_get_selected(sx_session_get_selection(session));

    return document && item.kind == SX_ITEM_ORBIT && item.index < document->study.n_starts
               ? (int)item.index
               : -1;
}
