#include "model/graph/interpolant.h"

#include "model/graph/shorthand.h"

#define N_TERMS 4

enum {
    POSITION,       /* of the argument: k at knot k, and linear in between */
    POSITION_SLOPE, /* taken as constant on each piece */
    VALUE, /* of a piece's number, or a position in it, and the argument; the derivatives follow */
};

/* A polynomial in the distance from its knot. */
typedef struct {
    double knot;
    double terms[N_TERMS];
} Piece;

typedef struct {
    SxRoutine routine;
    Piece *pieces; /* number k starts at knot k; number −1 ends at knot 0 */
    int last;      /* the last knot's number */
    double period;
} Interpolant;

static double
width(const Interpolant *self, int k)
{
    return self->pieces[k + 1].knot - self->pieces[k].knot;
}

/* Past the ends it levels off within half a piece, so that there are no further switches. */
static double
find_position(const Interpolant *self, double argument, double *slope)
{
    double turns = self->period > 0 ? floor((argument - self->pieces->knot) / self->period) : 0;
    double at = argument - turns * self->period;
    int k = 0;

    for (int end = self->last; end - k > 1;) {
        int middle = (k + end) / 2;
        *(at >= self->pieces[middle].knot ? &k : &end) = middle;
    }

    double share = (at - self->pieces[k].knot) / width(self, k);
    double inside = CLAMP(share, 0, 1), beyond = share - inside;
    double squeeze = 1 / (1 + 2 * fabs(beyond));

    *slope = squeeze * squeeze / width(self, k);
    return turns * self->last + k + inside + copysign((1 - squeeze) / 2, beyond);
}

/* Derivative number @order of piece @number, which must be finite. */
static Piece
find_piece(const Interpolant *self, double number, guint order)
{
    double turns = self->period > 0 ? floor(number / self->last) : 0;
    Piece piece = self->pieces[(int)CLAMP(number - turns * self->last, -1, self->last)];

    piece.knot += turns * self->period;
    for (guint pass = 0; pass < order; pass++) {
        for (guint i = 0; i < N_TERMS; i++)
            piece.terms[i] = i + 1 < N_TERMS ? (i + 1) * piece.terms[i + 1] : 0;
    }
    return piece;
}

static double
apply(const SxRoutine *routine, guint output, const double *arguments)
{
    const Interpolant *self = (const Interpolant *)routine;
    double slope = 0;

    if (output < VALUE) {
        double position = find_position(self, arguments[0], &slope);
        return output == POSITION ? position : slope;
    }
    if (!isfinite(arguments[0]))
        return NAN;

    Piece piece = find_piece(self, floor(arguments[0]), output - VALUE);
    double distance = arguments[1] - piece.knot, value = 0;
    for (guint i = N_TERMS; i-- > 0;)
        value = piece.terms[i] + (value == 0 ? 0 : value * distance);
    return value;
}

static SxInterval
point(double value)
{
    return sx_interval(value, value);
}

static SxInterval
bound_piece(const Interpolant *self, double number, guint order, SxInterval argument)
{
    Piece piece = find_piece(self, number, order), next = find_piece(self, number + 1, order);
    gboolean is_first = self->period == 0 && number < 0;
    gboolean is_last = self->period == 0 && number >= self->last;
    SxInterval own = sx_interval(is_first ? -INFINITY : piece.knot, is_last ? INFINITY : next.knot);
    SxInterval distance =
        sx_interval_subtract(sx_interval_intersect(argument, own), point(piece.knot));
    SxInterval value = point(0);

    for (guint i = N_TERMS; i-- > 0;)
        value = sx_interval_add(point(piece.terms[i]), sx_interval_multiply(value, distance));
    if (order > 0 || is_first || is_last)
        return value;
    return sx_interval_intersect(value,
                                 sx_interval_hull(point(piece.terms[0]), point(next.terms[0])));
}

static SxInterval
bound(const SxRoutine *routine, guint output, const SxInterval *arguments)
{
    const Interpolant *self = (const Interpolant *)routine;
    SxInterval result = arguments[0];

    if (sx_interval_is_empty(result))
        return result;
    if (output == POSITION_SLOPE)
        return sx_interval(0, INFINITY);
    if (output == POSITION) {
        result = sx_interval(isinf(result.lo) ? result.lo : apply(routine, output, &result.lo),
                             isinf(result.hi) ? result.hi : apply(routine, output, &result.hi));
        result.rough = arguments[0].rough;
        return result;
    }

    SxRange numbers = {floor(result.lo), floor(result.hi)};
    SxInterval argument = arguments[1];
    if (self->period == 0) {
        numbers = (SxRange){CLAMP(numbers.lo, -1, self->last), CLAMP(numbers.hi, -1, self->last)};
    } else if (!(numbers.hi - numbers.lo < self->last)) {
        numbers = (SxRange){0, self->last - 1};
        argument = sx_interval(-INFINITY, INFINITY);
    }

    result = sx_interval(NAN, NAN);
    for (int k = 0; k <= numbers.hi - numbers.lo; k++)
        result =
            sx_interval_hull(result, bound_piece(self, numbers.lo + k, output - VALUE, argument));
    result.rough = arguments[0].rough || argument.rough;
    return result;
}

static const SxNode *
derive(SxGraph *graph, const SxCall *call, const SxNode *const *slopes)
{
    if (call->output == POSITION_SLOPE || call->output == VALUE + N_TERMS - 1)
        return NUMBER(0);
    return MUL(
        sx_graph_call(graph, call->routine, call->output + 1, call->arguments, call->n_arguments),
        slopes[call->n_arguments - 1]);
}

static void
clear(SxRoutine *routine)
{
    g_free(((Interpolant *)routine)->pieces - 1);
}

static const SxRoutineClass interpolant_class = {apply, bound, derive, clear};

static double
secant(const Interpolant *self, int k)
{
    return (self->pieces[k + 1].terms[0] - self->pieces[k].terms[0]) / width(self, k);
}

/* Steffen's slope at a knot: the parabola's, limited so that each piece is monotone. */
static double
smooth_slope(const Interpolant *self, int knot)
{
    gboolean wraps = self->period > 0;
    int before = knot > 0 ? knot - 1 : wraps ? self->last - 1 : 0;
    int after = knot < self->last ? knot : wraps ? 0 : self->last - 1;
    double p = secant(self, before), q = secant(self, after);
    double parabola = (p * width(self, after) + q * width(self, before)) /
                      (width(self, before) + width(self, after));

    if ((p > 0) != (q > 0))
        return 0;
    return copysign(fmin(fabs(parabola), 2 * fmin(fabs(p), fabs(q))), p);
}

static void
fit_piece(Interpolant *self, int k, SxInterpolation interpolation)
{
    double *terms = self->pieces[k].terms;

    if (interpolation == SX_INTERPOLATION_LINEAR)
        terms[1] = secant(self, k);
    if (interpolation != SX_INTERPOLATION_SMOOTH)
        return;

    double left = smooth_slope(self, k), right = smooth_slope(self, k + 1);
    terms[1] = left;
    terms[2] = (3 * secant(self, k) - 2 * left - right) / width(self, k);
    terms[3] = (left + right - 2 * secant(self, k)) / width(self, k) / width(self, k);
}

SxRoutine *
sx_interpolant_new(const SxTable *table, const double *knots, const double *values)
{
    Interpolant *self = g_atomic_rc_box_new0(Interpolant);
    SxRoutine *routine = &self->routine;

    routine->type = &interpolant_class;
    routine->last_argument_size = fmax(fabs(table->range.lo), fabs(table->range.hi));
    self->pieces = g_new0(Piece, table->n_knots + 2) + 1;
    self->last = (int)table->n_knots - 1;
    self->period = table->period;
    for (guint k = 0; k < table->n_knots; k++) {
        self->pieces[k] = (Piece){knots[k], {values[k]}};
        routine->result_size = fmax(routine->result_size, fabs(values[k]));
        sx_routine_digest(routine, knots[k]);
        sx_routine_digest(routine, values[k]);
    }
    sx_routine_digest(routine, table->period);
    sx_routine_digest(routine, 2 * table->interpolation + table->extended);

    if (table->period > 0 && knots[0] + table->period > table->range.hi)
        self->pieces[++self->last] = (Piece){knots[0] + table->period, {values[0]}};
    self->pieces[-1] = self->pieces[0];
    for (int k = 0; k < self->last; k++)
        fit_piece(self, k, table->interpolation);
    if (table->extended) {
        self->pieces[-1].terms[1] = secant(self, 0);
        self->pieces[self->last].terms[1] = secant(self, self->last - 1);
    }
    return routine;
}

SxKnot *
sx_interpolant_copy_knots(const SxRoutine *routine, guint *count)
{
    const Interpolant *self = (const Interpolant *)routine;
    SxKnot *knots = g_new(SxKnot, self->last + 1);

    for (int k = 0; k <= self->last; k++)
        knots[k] = (SxKnot){self->pieces[k].knot, self->pieces[k].terms[0], smooth_slope(self, k)};
    *count = (guint)self->last + 1;
    return knots;
}

static const SxNode *
clamp(SxGraph *graph, const SxNode *node, double lo, double hi)
{
    return sx_graph_binary(graph, SX_OP_MIN, sx_graph_binary(graph, SX_OP_MAX, node, NUMBER(lo)),
                           NUMBER(hi));
}

/* The formula is worked out at the two knots at hand, so the table follows the parameters. */
static const SxNode *
build_from_formula(SxGraph *graph, const SxTable *table, const SxNode *argument,
                   SxKnotFormula formula, gpointer data)
{
    double last = table->n_knots - 1;
    const SxNode *first = NUMBER(table->range.lo);
    const SxNode *spacing = NUMBER((table->range.hi - table->range.lo) / last);
    const SxNode *position = DIV(SUB(argument, first), spacing);
    const SxNode *number = CALL(FLOOR, clamp(graph, position, 0.5, last - 0.5));
    const SxNode *share = SUB(table->extended ? position : clamp(graph, position, 0, last), number);
    const SxNode *left = formula(ADD(first, MUL(number, spacing)), data);
    const SxNode *right = formula(ADD(first, MUL(ADD(number, NUMBER(1)), spacing)), data);

    return ADD(MUL(SUB(NUMBER(1), share), left), MUL(share, right));
}

const SxNode *
sx_interpolant_build(SxGraph *graph, const SxTable *table, const SxNode *argument,
                     SxKnotFormula formula, gpointer data)
{
    if (!table->values)
        return build_from_formula(graph, table, argument, formula, data);

    /* A smooth function of the state needs no switch, and its extrema, which lie at knots, must not
     * be taken for boundaries. */
    const SxNode *number = sx_graph_call(graph, table->values, POSITION, &argument, 1);
    if (table->interpolation != SX_INTERPOLATION_SMOOTH || argument->reads & SX_READS(SX_NODE_TIME))
        number = CALL(FLOOR, number);
    return sx_graph_call(graph, table->values, VALUE, (const SxNode *[]){number, argument}, 2);
}
