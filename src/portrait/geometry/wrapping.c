#include "portrait/geometry/wrapping.h"

#include "model/angles.h"

#define MAX_COPIES 16        /* along an axis */
#define MAX_TURNS_A_LINE 500 /* more would only fill the plane with ink */
#define ROUNDING 1e-6        /* of a turn */

/* One copy of the curves: each point is moved into the cell whose lower corner is the origin. */
typedef struct {
    SxPoint origin;
    SxPoint turns;
    GPtrArray *curves;
    GArray *curve; /* NULL at the start of one */
    SxPoint shift;
    SxPoint last;
} Copy;

static double
count_turns_in_view(const SxAxis *axis, double turn)
{
    return turn > 0 ? fmax(ceil((axis->range.hi - axis->range.lo) / turn - ROUNDING), 1) : 1;
}

SxPoint
sx_wrapping_get_turns(const SxPlane *plane, const SxModel *model)
{
    SxPoint turns = {plane->x.log ? 0 : sx_model_turn(model, plane->x.coordinate),
                     plane->y.log ? 0 : sx_model_turn(model, plane->y.coordinate)};

    if (plane->x.coordinate == SX_COORDINATE_TIME && count_turns_in_view(&plane->y, turns.y) > 1)
        turns.y = 0;
    return turns;
}

static double
bring_into_view(double value, SxRange view, double turn)
{
    double middle = view.lo / 2 + view.hi / 2;

    if (turn == 0 || (value >= view.lo && value <= view.hi))
        return value;
    return middle + sx_angle_difference(value - middle, turn);
}

SxPoint
sx_wrapping_place(SxProjection *projection, double time, const double *state, const double *logs)
{
    const SxPlane *plane = sx_projection_get_plane(projection);
    SxPoint point = sx_projection_point(projection, time, state, logs);
    SxPoint turns =
        sx_wrapping_get_turns(plane, sx_system_get_model(sx_projection_get_system(projection)));

    return (SxPoint){bring_into_view(point.x, plane->x.range, turns.x),
                     bring_into_view(point.y, plane->y.range, turns.y)};
}

void
sx_wrapping_open(SxCurveBuilder *builder, SxPoint turns)
{
    if (turns.x > 0) {
        builder->window.lo.x = -G_MAXFLOAT;
        builder->window.hi.x = G_MAXFLOAT;
    }
    if (turns.y > 0) {
        builder->window.lo.y = -G_MAXFLOAT;
        builder->window.hi.y = G_MAXFLOAT;
    }
}

static double
find_shift(double value, double origin, double turn)
{
    return turn > 0 ? turn * floor((value - origin) / turn) : 0;
}

static void
append(Copy *self, SxPoint point)
{
    SxPoint moved = {point.x - self->shift.x, point.y - self->shift.y};

    g_array_append_val(self->curve, moved);
}

/* A segment that leaves the cell is drawn on both sides, and the plot clips it. */
static void
go_to(Copy *self, SxPoint point)
{
    SxPoint shift = {find_shift(point.x, self->origin.x, self->turns.x),
                     find_shift(point.y, self->origin.y, self->turns.y)};
    gboolean goes_on = self->curve != NULL;

    if (goes_on)
        append(self, point);
    if (!goes_on || shift.x != self->shift.x || shift.y != self->shift.y) {
        g_ptr_array_add(self->curves, self->curve = sx_curve_new());
        self->shift = shift;
        if (goes_on)
            append(self, self->last);
        append(self, point);
    }
    self->last = point;
}

static void
copy_curve(Copy *self, const GArray *curve)
{
    self->curve = NULL;
    for (guint i = 0; i < curve->len; i++) {
        SxPoint to = g_array_index(curve, SxPoint, i), from = i > 0 ? self->last : to;
        double turns = fmax(self->turns.x > 0 ? fabs(to.x - from.x) / self->turns.x : 0,
                            self->turns.y > 0 ? fabs(to.y - from.y) / self->turns.y : 0);
        guint parts = 1 + (guint)(8 * fmin(turns, MAX_TURNS_A_LINE));

        for (guint k = 1; k <= parts; k++)
            go_to(self, sx_point_between(from, to, k / (8 * turns < parts ? parts : 8 * turns)));
        if (turns > MAX_TURNS_A_LINE)
            return;
    }
}

GPtrArray *
sx_wrapping_repeat(GPtrArray *curves, const SxPlane *plane, SxPoint turns)
{
    if (turns.x == 0 && turns.y == 0)
        return curves;

    GPtrArray *copies = sx_curves_new();
    guint columns = (guint)fmin(count_turns_in_view(&plane->x, turns.x), MAX_COPIES);
    guint rows = (guint)fmin(count_turns_in_view(&plane->y, turns.y), MAX_COPIES);

    for (guint row = 0; row < rows; row++) {
        for (guint column = 0; column < columns; column++) {
            Copy copy = {{plane->x.range.lo + column * turns.x, plane->y.range.lo + row * turns.y},
                         turns,
                         copies};

            for (guint c = 0; c < curves->len; c++)
                copy_curve(&copy, curves->pdata[c]);
        }
    }
    g_ptr_array_unref(curves);
    return copies;
}
