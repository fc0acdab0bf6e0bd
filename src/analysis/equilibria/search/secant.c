/* The corrector holds the variable that changes most along the secant. */
#include "analysis/equilibria/search/secant.h"

#include "numerics/continuation/continuer.h"
#include "numerics/vector.h"

#define CORNER_STEP 1e-5 /* a step this short may turn a corner */
#define MIN_STEP 1e-7
#define MAX_STEPS 2000
#define MIN_CLOSED_STEPS 9

/* One direction of a curve. */
typedef struct {
    const SxSecant *secant;
    GArray *curve;
    guint steps;
    double step;
    double *direction;
    double *candidate;
} Follower;

gboolean
sx_secant_is_near(const SxSecant *self, const double *a, const double *b, const double *state,
                  double reach)
{
    double along = 0, length = 0, offset = 0;
    for (guint i = 0, n = sx_search_dimension(self->search); i < n; i++) {
        double width = sx_search_width(self->search, i);
        if (fabs(state[i] - a[i]) > fabs(b[i] - a[i]) + reach * width)
            return FALSE;
        double chord = (b[i] - a[i]) / width, away = (state[i] - a[i]) / width;
        along += chord * away;
        length += chord * chord;
        offset += away * away;
    }
    double share = length > 0 ? CLAMP(along / length, 0, 1) : 0;
    return offset - 2 * share * along + share * share * length <= reach * reach;
}

double
sx_secant_step(const SxSecant *self, const double *from, const double *direction, double length,
               double *to)
{
    const SxSearch *search = self->search;
    guint n = sx_search_dimension(search), held = 0;
    double factor = length / sx_search_length(search, direction);
    g_autofree double *guess = g_new0(double, n);

    for (guint i = 0; i < n; i++) {
        if (fabs(direction[i]) / sx_search_width(search, i) >
            fabs(direction[held]) / sx_search_width(search, held))
            held = i;
        guess[i] = to[i] =
            CLAMP(from[i] + factor * direction[i], search->box[i].lo, search->box[i].hi);
    }

    double move = fabs(guess[held] - from[held]), taken = move / sx_search_width(search, held);
    if (!(taken >= MIN_STEP / 2) || !self->correct(to, held, self->data) ||
        !(fabs(to[held] - guess[held]) < move / 2))
        return NAN;
    return sx_search_distance(search, guess, to) / taken;
}

static const double *
get_last_state(const Follower *self)
{
    return &g_array_index(self->curve, double,
                          self->curve->len - sx_search_dimension(self->secant->search));
}

static double
try_step(double step, gpointer data)
{
    Follower *self = data;

    self->step = step;
    return sx_secant_step(self->secant, get_last_state(self), self->direction, step,
                          self->candidate) /
           (step > CORNER_STEP ? SX_SECANT_SMOOTH : SX_SECANT_CORNER);
}

static SxCurveEnd
accept_step(gpointer data)
{
    Follower *self = data;
    guint n = sx_search_dimension(self->secant->search);
    const double *start = &g_array_index(self->curve, double, 0), *last = get_last_state(self);
    gboolean closed = ++self->steps >= MIN_CLOSED_STEPS &&
                      sx_secant_is_near(self->secant, last, self->candidate, start, self->step / 8);

    for (guint i = 0; i < n; i++) {
        self->direction[i] = self->candidate[i] - last[i];
        if (closed)
            self->candidate[i] = start[i];
    }
    g_array_append_vals(self->curve, self->candidate, n);
    return closed ? SX_CURVE_END_CLOSED : SX_CURVE_END_NONE;
}

/* Extends @curve beyond its last state, setting out along @sign times @direction. */
static SxCurveEnd
extend(const SxSecant *self, GArray *curve, const double *direction, double sign)
{
    guint n = sx_search_dimension(self->search);
    g_autofree double *vectors = g_new0(double, 2 * n);
    Follower follower = {self, curve, .direction = vectors, .candidate = vectors + n};

    sx_vector_add_scaled(n, follower.direction, sign, direction);
    return sx_continuer_run(&(SxContinuer){SX_SECANT_FIRST_STEP, MIN_STEP, SX_SECANT_MAX_STEP,
                                           MAX_STEPS, try_step, accept_step, .data = &follower});
}

GArray *
sx_secant_trace(const SxSecant *self, const double *state, const double *direction)
{
    guint n = sx_search_dimension(self->search);
    g_autoptr(GArray) back =
        g_array_append_vals(g_array_new(FALSE, FALSE, sizeof(double)), state, n);
    SxCurveEnd end = extend(self, back, direction, -1);
    GArray *curve = g_array_new(FALSE, FALSE, sizeof(double));

    for (guint k = back->len; k > 0; k -= n)
        g_array_append_vals(curve, &g_array_index(back, double, k - n), n);
    if (end != SX_CURVE_END_CLOSED)
        extend(self, curve, direction, 1);
    return curve;
}
