#include "integrate/step.h"

#include "numerics/root.h"

#define MOST_TURN_ITERATIONS 60
#define LAST_CORRECTION 1e-8 /* the next would be its square */

void
sx_piece_truncate(SxPiece *self, double theta)
{
    double power = 1;

    for (guint k = 1; k < SX_PIECE_TERMS; k++) {
        power *= theta;
        self->c[k] *= power;
    }
}

SxPiece
sx_piece_part(const SxPiece *self, double from, double to)
{
    SxPiece part = *self;

    for (guint done = 0; done < SX_PIECE_TERMS - 1; done++) {
        for (guint k = SX_PIECE_TERMS - 1; k > done; k--)
            part.c[k - 1] += from * part.c[k];
    }
    sx_piece_truncate(&part, to - from);
    return part;
}

/* By forward differences. */
SxPiece
sx_piece_through(const double values[SX_PIECE_TERMS])
{
    const double *v = values;
    double d1 = v[1] - v[0];
    double d2 = v[2] - 2 * v[1] + v[0];
    double d3 = v[3] - 3 * v[2] + 3 * v[1] - v[0];
    double d4 = v[4] - 4 * v[3] + 6 * v[2] - 4 * v[1] + v[0];

    return (SxPiece){{v[0], 4 * (d1 - d2 / 2 + d3 / 3 - d4 / 4),
                      16 * (d2 / 2 - d3 / 2 + 11 * d4 / 24), 64 * (d3 / 6 - d4 / 4),
                      256 * d4 / 24}};
}

double
sx_piece_log(const SxPiece *self, double theta)
{
    double p = sx_piece_polynomial(self, theta);

    return self->sign > 0 ? p : self->sign < 0 ? NAN : log(p);
}

/* Newton's method, kept to a bracket in which the slope is monotonic. */
static double
find_turn(const SxPiece *self, SxSample from, SxSample to)
{
    const double *c = self->c;
    double theta = from.at + (to.at - from.at) * (from.value / (from.value - to.value));

    for (guint k = 0; k < MOST_TURN_ITERATIONS; k++) {
        double slope = sx_piece_slope(self, theta);
        double next = theta - slope / (2 * c[2] + theta * (6 * c[3] + theta * 12 * c[4]));

        *((slope < 0) == (from.value < 0) ? &from.at : &to.at) = theta;
        if (!(next >= from.at && next <= to.at))
            next = (from.at + to.at) / 2;
        else if (fabs(next - theta) <= LAST_CORRECTION * theta)
            return next;
        theta = next;
    }
    return theta;
}

/* The slope lies between its Bernstein coefficients. */
static gboolean
is_monotonic(const SxPiece *self)
{
    const double *c = self->c;
    double second = c[1] + c[2] * (2. / 3);
    double third = c[1] + c[2] * (4. / 3) + c[3];
    double last = c[1] + 2 * c[2] + 3 * c[3] + 4 * c[4];

    return (MIN(MIN(c[1], second), MIN(third, last)) >= 0) |
           (MAX(MAX(c[1], second), MAX(third, last)) <= 0);
}

/* Between its inflections, the roots of a quadratic, the slope is monotonic. */
guint
sx_piece_turns(const SxPiece *self, double thetas[SX_PIECE_TERMS - 2])
{
    if (is_monotonic(self))
        return 0;

    double size = fabs(self->c[2]) + fabs(self->c[3]) + fabs(self->c[4]);
    double a = 6 * self->c[4] / size;
    double b = 3 * self->c[3] / size;
    double c = self->c[2] / size;
    double q = -(b + copysign(sqrt(b * b - 4 * a * c), b)) / 2;
    double cuts[] = {q / a, c / q, 1};
    SxSample from = {0, self->c[1]};
    guint count = 0;

    if (cuts[0] > cuts[1]) {
        cuts[0] = cuts[1];
        cuts[1] = q / a;
    }
    for (guint k = 0; k < G_N_ELEMENTS(cuts); k++) {
        if (!(cuts[k] > from.at && cuts[k] <= 1))
            continue;

        SxSample to = {cuts[k], sx_piece_slope(self, cuts[k])};
        if ((from.value < 0 && to.value > 0) || (from.value > 0 && to.value < 0))
            thetas[count++] = find_turn(self, from, to);
        from = to;
    }
    return count;
}

void
sx_step_state(const SxStep *self, double theta, double *state, double *logs)
{
    for (guint i = 0; i < self->dimension; i++) {
        if (state)
            state[i] = sx_piece_value(&self->pieces[i], theta);
        if (logs)
            logs[i] = sx_piece_log(&self->pieces[i], theta);
    }
}

typedef struct {
    const SxStep *step;
    SxStepFunction function;
    gpointer data;
} StepCall;

static double
call_on_step(double theta, gpointer data)
{
    const StepCall *call = data;

    return call->function(call->step, theta, call->data);
}

double
sx_step_find_root(const SxStep *self, SxStepFunction function, gpointer data)
{
    SxSample start = {0, function(self, 0, data)};
    SxSample end = {1, function(self, 1, data)};

    if (start.value == 0 || end.value == 0)
        return start.value == 0 ? 0 : 1;
    return sx_root_find(call_on_step, &(StepCall){self, function, data}, start, end);
}
