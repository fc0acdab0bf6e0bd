/* On each step the height above the section is a polynomial: the variable's own, its slope, or one
 * through five values of a formula. A formula that wiggles within a step can hide crossings. */
#include "analysis/cycles/poincare.h"

#include "model/tape/evaluator.h"

#include <math.h>

#define MAX_STROBES 100000
#define TIME_ROUNDING 1e-12

struct SxCutter {
    SxPoincareSection cut;
    SxSystem *system;
    SxEvaluator *evaluator; /* NULL if a variable's own piece tells the height */
    guint output;
    double *state; /* then the logs */
};

/* A part of a step on which the height is monotonic. */
typedef struct {
    const SxPiece *piece;
    double level;
    double from;
    double to;
} MonotonicPart;

/* A candidate Lyapunov function is compiled with its rate, which is just what a section needs. */
static SxSystem *
compile_formula(SxSystem *system, const SxExpr *formula)
{
    SxArena *arena;
    g_autoptr(SxBinding) binding =
        sx_binding_copy((SxBinding *)sx_system_get_binding(system), &arena);

    binding->study.lyapunov = (SxExpr *)formula;
    return sx_system_new_like(binding, system, NULL);
}

SxCutter *
sx_cutter_new(SxSystem *system, SxPoincareSection cut)
{
    SxCutter *self = g_new(SxCutter, 1);
    guint n = sx_system_get_model(system)->n_variables;
    SxExpr variable = {SX_EXPR_VARIABLE, .index = cut.coordinate};
    SxFormula formula = cut.of_rate ? SX_FORMULA_QUANTITY_RATES : SX_FORMULA_QUANTITIES;

    *self = (SxCutter){cut, .state = g_new(double, 2 * (gsize)sx_system_get_dimension(system))};
    if (cut.formula || (cut.coordinate < n && cut.of_rate && cut.level != 0)) {
        self->system = compile_formula(system, cut.formula ? cut.formula : &variable);
        self->output = cut.of_rate != 0;
        self->cut.level = self->system ? cut.level : NAN;
        formula = SX_FORMULA_LYAPUNOV;
    } else if (cut.coordinate >= n) {
        self->system = sx_system_ref(system);
        self->output = cut.coordinate - n;
    }
    if (self->system)
        self->evaluator = sx_evaluator_new(self->system, formula, SX_PIECE_TERMS);
    return self;
}

void
sx_cutter_free(SxCutter *self)
{
    g_clear_pointer(&self->evaluator, sx_evaluator_free);
    g_clear_pointer(&self->system, sx_system_unref);
    g_free(self->state);
    g_free(self);
}

static SxPiece
interpolate_formula(SxCutter *self, const SxStep *step)
{
    guint n = sx_system_get_dimension(self->system);

    for (guint k = 0; k < SX_PIECE_TERMS; k++) {
        double theta = k / (SX_PIECE_TERMS - 1.0);

        sx_step_state(step, theta, self->state, self->state + n);
        sx_evaluator_time(self->evaluator)[k] = sx_step_time(step, theta);
        for (guint i = 0; i < n; i++) {
            sx_evaluator_variable(self->evaluator, i)[k] = self->state[i];
            sx_evaluator_log(self->evaluator, i)[k] = self->state[n + i];
        }
    }
    sx_evaluator_run(self->evaluator, SX_PIECE_TERMS);
    return sx_piece_through(sx_evaluator_output(self->evaluator, self->output));
}

/* The slope of a logarithm has the sign of the rate, however deep the trough. */
static SxPiece
get_height(SxCutter *self, const SxStep *step)
{
    if (self->evaluator)
        return interpolate_formula(self, step);

    const SxPiece *piece = &step->pieces[self->cut.coordinate];
    if (!self->cut.of_rate)
        return *piece;

    SxPiece slope = {{0}};
    for (guint k = 1; k < SX_PIECE_TERMS; k++)
        slope.c[k - 1] =
            ((piece->sign < 0) == (step->t1 < step->t0) ? 1.0 : -1.0) * k * piece->c[k];
    return slope;
}

static double
height_above(const SxStep *step, double share, gpointer data)
{
    const MonotonicPart *part = data;

    return sx_piece_value(part->piece, part->from + share * (part->to - part->from)) - part->level;
}

/* Most steps are seen to stay on their side without a search for their turns. */
static gboolean
stays_on_side(const SxPiece *piece, double level, int side)
{
    const double *c = piece->c;

    return !piece->sign &&
           side * (c[0] - level) > fabs(c[1]) + fabs(c[2]) + fabs(c[3]) + fabs(c[4]);
}

guint
sx_cutter_cut(SxCutter *self, const SxStep *step, int *side, double thetas[SX_MAX_STEP_CROSSINGS])
{
    SxPiece piece = get_height(self, step);
    double ends[SX_MAX_STEP_CROSSINGS], level = self->cut.level;
    guint count = 0;

    if (stays_on_side(&piece, level, *side))
        return 0;
    if (*side == 0 && !self->cut.of_rate)
        *side = sx_piece_value(&piece, 0) > level ? 1 : -1;

    guint n_parts = sx_piece_turns(&piece, ends);
    ends[n_parts++] = 1;
    for (guint k = 0; k < n_parts; k++) {
        MonotonicPart part = {&piece, level, k > 0 ? ends[k - 1] : 0, ends[k]};
        double height = height_above(step, 1, &part);
        int before = *side, after = (height > 0) - (height < 0);

        *side = after != 0 ? after : before;
        if (after * before >= 0 || step->t0 == step->t1 ||
            self->cut.sense * after * (step->t1 - step->t0) < 0)
            continue;

        gboolean within = after * height_above(step, 0, &part) < 0;
        double share = within ? sx_step_find_root(step, height_above, &part) : 0;
        thetas[count++] = part.from + share * (part.to - part.from);
    }
    return count;
}

GArray *
sx_poincare_cut(const SxOrbit *orbit, SxCutter *cutter)
{
    GArray *times = g_array_new(FALSE, FALSE, sizeof(double));
    double thetas[SX_MAX_STEP_CROSSINGS];
    int side = 0;

    for (guint k = 0; k < sx_orbit_n_steps(orbit); k++) {
        SxStep step = sx_orbit_get_step(orbit, k);
        guint count = sx_cutter_cut(cutter, &step, &side, thetas);

        for (guint i = 0; i < count; i++)
            g_array_append_vals(times, &(double){sx_step_time(&step, thetas[i])}, 1);
    }
    return times;
}

GArray *
sx_poincare_strobe(const SxOrbit *orbit, double period)
{
    g_return_val_if_fail(period > 0, NULL);

    GArray *times = g_array_new(FALSE, FALSE, sizeof(double));
    double end = sx_orbit_get_summary(orbit)->time;
    double first = ceil(fabs(sx_orbit_get_step(orbit, 0).t0) / period * (1 - TIME_ROUNDING));

    for (guint k = 0; k < MAX_STROBES && (first + k) * period <= fabs(end) * (1 + TIME_ROUNDING);
         k++)
        g_array_append_vals(times, &(double){copysign((first + k) * period, end)}, 1);
    return times;
}

SxPoincareSection
sx_poincare_suggest(const SxOrbit *orbit, guint variable)
{
    g_autofree SxSummary *late = sx_summary_new(sx_orbit_get_summary(orbit)->dimension);
    for (guint k = sx_orbit_n_steps(orbit) / 2; k < sx_orbit_n_steps(orbit); k++) {
        SxStep step = sx_orbit_get_step(orbit, k);
        sx_summary_add_step(late, &step);
    }
    return (SxPoincareSection){
        variable, (late->variables[variable].min + late->variables[variable].max) / 2, 1};
}
