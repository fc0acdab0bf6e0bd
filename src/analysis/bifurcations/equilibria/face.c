#include "analysis/bifurcations/equilibria/face.h"

#include "analysis/bifurcations/equilibria/hopf.h"
#include "model/structure/totals.h"
#include "numerics/continuation/test-functions.h"

#include <math.h>

#define MAX_STEP 0.015
#define MAX_STEP_IF_LARGE 0.06
#define LARGE_DIMENSION 24
#define OPEN_SPAN 3 /* the e-folds in which the unknown of an open variable changes by 1 */
#define FAR_OUT 100 /* box widths */
#define MAX_STEPS 4000
#define VANISHED 1e-5          /* box widths */
#define REAL_PAIR 1e-7         /* a double eigenvalue, split by rounding */
#define EIGENVALUE_NOISE 1e-10 /* of its own size */
#define MATRIX_NOISE 1e-14     /* of the largest eigenvalue */
#define EVALUATION_WORK 500
#define EIGENVALUE_WORK 20 /* times n³ */

static double
to_unknown(const SxFamily *family, guint variable, double value)
{
    const SxDomain *domain = &family->domain[variable];

    return domain->open ? asinh(value / domain->units.lo) / OPEN_SPAN : value / domain->units.lo;
}

static double
from_unknown(const SxFamily *family, guint variable, double unknown)
{
    const SxDomain *domain = &family->domain[variable];

    return domain->units.lo * (domain->open ? sinh(OPEN_SPAN * unknown) : unknown);
}

double
sx_face_slope(const SxFamily *family, guint variable, double value)
{
    const SxDomain *domain = &family->domain[variable];

    return domain->open ? OPEN_SPAN * hypot(domain->units.lo, value) : domain->units.lo;
}

/* The derivative of the logarithm of that slope by the unknown. */
static double
measure_bend(const SxFamily *family, guint variable, double value)
{
    const SxDomain *domain = &family->domain[variable];

    return domain->open ? OPEN_SPAN * value / hypot(domain->units.lo, value) : 0;
}

static gboolean
is_of_map(const SxFace *self)
{
    return sx_system_get_model(self->family->system)->is_map;
}

static gboolean
is_absent(const SxFamily *family, const double *state, guint variable)
{
    return state[variable] == 0 && sx_system_is_proportional(family->extended, variable);
}

gboolean
sx_face_holds(const SxFace *self, const double *state)
{
    for (guint k = 0; k < self->family->n; k++) {
        if (is_absent(self->family, state, self->variables[k]) != (k >= self->n_present))
            return FALSE;
    }
    return TRUE;
}

void
sx_face_to_unknowns(const SxFace *self, const double *state, double *unknowns)
{
    const SxFamily *family = self->family;

    for (guint k = 0; k < self->n_present; k++)
        unknowns[k] = to_unknown(family, self->variables[k], state[self->variables[k]]);
    for (guint k = 0; k < family->n_sweeps; k++)
        unknowns[self->n_present + k] = sx_sweep_scale(&family->sweeps[k], state[family->n + k]);
}

static void
set_variables(SxFace *self, const double *unknowns)
{
    for (guint k = 0; k < self->n_present; k++) {
        guint variable = self->variables[k];

        self->state[variable] = from_unknown(self->family, variable, unknowns[k]);
        self->slopes[k] = sx_face_slope(self->family, variable, self->state[variable]);
    }
}

const double *
sx_face_to_state(SxFace *self, const double *unknowns)
{
    const SxFamily *family = self->family;

    set_variables(self, unknowns);
    for (guint k = 0; k < family->n_sweeps; k++)
        self->state[family->n + k] =
            sx_sweep_unscale(&family->sweeps[k], unknowns[self->n_present + k]);
    return self->state;
}

static void
evaluate(SxFace *self)
{
    SxFamily *family = self->family;

    sx_evaluator_at(family->rates, 0, self->state, self->rates);
    sx_evaluator_at(family->jacobian, 0, self->state, self->jacobian);
    family->work += EVALUATION_WORK + pow(family->n + 4, 3);
}

static const double *
get_jacobian_row(const SxFace *self, guint index)
{
    return self->jacobian + self->variables[index] * (self->family->n + self->family->n_sweeps);
}

double
sx_face_read_rate(const SxFace *self, guint index, gboolean reduced, double *derivatives)
{
    const SxFamily *family = self->family;
    guint variable = self->variables[index], m = self->n_present, n = family->n;
    gboolean proportional = sx_system_is_proportional(family->extended, variable);
    const double *source = get_jacobian_row(self, index);
    double factor = index < m ? 1 / self->slopes[index] : 1;

    if (proportional)
        factor = reduced ? 1 : factor * self->state[variable];
    for (guint j = 0; j < m; j++)
        derivatives[j] = factor * source[self->variables[j]] * self->slopes[j];
    for (guint k = 0; k < family->n_sweeps; k++)
        derivatives[m + k] =
            factor * source[n + k] * sx_sweep_slope(&family->sweeps[k], self->state[n + k]);
    if (proportional && !reduced)
        derivatives[index] += self->rates[variable];
    if (!proportional || !reduced)
        derivatives[index] -=
            factor * self->rates[variable] * measure_bend(family, variable, self->state[variable]);
    return factor * self->rates[variable];
}

SxTestValue
sx_face_read_growth(const SxFace *self, guint index)
{
    const double *row = get_jacobian_row(self, index);
    double terms = 0;

    for (guint j = 0; j < self->family->n + self->family->n_sweeps; j++)
        terms += fmax(fabs(row[j] * self->state[j]), 0);

    double rate = self->rates[self->variables[index]];
    return (SxTestValue){is_of_map(self) && rate < -1 ? -2 - rate : rate, MATRIX_NOISE * terms};
}

gboolean
sx_face_linearise(SxFace *self, const double *unknowns, gboolean reduced, double *rates,
                  double *jacobian)
{
    double sum = 0;

    sx_face_to_state(self, unknowns);
    evaluate(self);
    for (guint i = 0; i < self->n_present; i++)
        sum += rates[i] = sx_face_read_rate(self, i, reduced, jacobian + i * self->n_unknowns);
    for (guint k = 0; k < self->n_present * self->n_unknowns; k++)
        sum += jacobian[k];
    return isfinite(sum);
}

/* The Jacobian by the variables alone, at the parameter values last set. */
static gboolean
flow_jacobian(const double *unknowns, double *jacobian, gpointer data)
{
    SxFace *self = data;
    guint m = self->n_present;
    g_autofree double *row = g_new0(double, self->n_unknowns);
    double sum = 0;

    set_variables(self, unknowns);
    evaluate(self);
    for (guint i = 0; i < m; i++) {
        sx_face_read_rate(self, i, FALSE, row);
        for (guint j = 0; j < m; j++)
            sum += jacobian[i * m + j] = row[j];
    }
    return isfinite(sum);
}

const double complex *
sx_face_eigenvalues(SxFace *self, const double *unknowns, double complex *vectors)
{
    guint m = self->n_present;
    g_autofree double *jacobian = g_new(double, (gsize)m *m + 1);

    sx_face_to_state(self, unknowns);
    flow_jacobian(unknowns, jacobian, self);
    sx_eigen_solve(m, jacobian, NULL, self->eigenvalues, vectors);
    if (is_of_map(self))
        sx_eigen_sort_by_distance(m, -1, self->eigenvalues, vectors);
    self->spectral_radius = 0;
    for (guint k = 0; k < m; k++)
        self->spectral_radius = fmax(self->spectral_radius, cabs(self->eigenvalues[k]));
    self->family->work += EIGENVALUE_WORK * pow(m + 4, 3);
    return self->eigenvalues;
}

SxTestValue
sx_face_test_eigenvalue(const SxFace *self, double complex eigenvalue)
{
    return (SxTestValue){is_of_map(self) ? cabs(1 + eigenvalue) - 1 : creal(eigenvalue),
                         EIGENVALUE_NOISE * cabs(eigenvalue) +
                             MATRIX_NOISE * self->spectral_radius};
}

double
sx_face_frequency(const SxFace *self, double complex eigenvalue)
{
    double frequency = fabs(cimag(eigenvalue)), second = 0;

    /* Stiff models have rates far apart, so it is compared with the next larger eigenvalue. */
    for (guint k = 0; k < self->n_present; k++) {
        double size = cabs(self->eigenvalues[k]);

        if (size > 2 * frequency && (second == 0 || size < second))
            second = size;
    }
    return frequency > REAL_PAIR * second ? frequency : 0;
}

SxTestValue
sx_face_hopf_coefficient(SxFace *self, const double *unknowns, double frequency)
{
    sx_face_to_state(self, unknowns);
    return sx_hopf_coefficient(self->n_present, unknowns, frequency, flow_jacobian, self);
}

void
sx_face_set_problem(SxFace *self, SxArclengthProblem problem)
{
    guint n = self->family->n;

    problem.n = self->n_unknowns;
    problem.bounds = self->bounds;
    if (sx_system_get_turns(self->family->system))
        problem.periods = self->periods = g_new0(double, self->n_unknowns);
    for (guint k = 0; self->periods && k < self->n_present; k++) {
        guint i = self->variables[k];

        self->periods[k] =
            to_unknown(self->family, i, sx_system_get_turns(self->family->system)[i]);
    }
    problem.max_step =
        n > LARGE_DIMENSION ? MAX_STEP_IF_LARGE * sqrt((double)n / LARGE_DIMENSION) : MAX_STEP;
    problem.max_steps = MAX_STEPS;
    self->arclength = sx_arclength_new(&problem);
}

gboolean
sx_face_has_point(SxFace *self, const double *unknowns)
{
    for (guint k = 0; k < self->curves->len; k++) {
        if (sx_arclength_passes(self->arclength, self->curves->pdata[k], unknowns))
            return TRUE;
    }
    return FALSE;
}

SxArclengthCurve *
sx_face_trace(SxFace *self, const SxCurvePoint *start)
{
    if (sx_face_has_point(self, start->unknowns))
        return NULL;

    SxArclengthCurve *curve = sx_arclength_trace(self->arclength, start);
    if (curve) {
        g_ptr_array_add(self->curves, curve);
        sx_test_functions_locate_zeros(self->arclength, curve);
    }
    return curve;
}

static gboolean
is_far_out(const SxFace *self, const double *unknowns)
{
    for (guint k = 0; k < self->n_present; k++) {
        guint variable = self->variables[k];
        SxRange box = self->family->box[variable];

        if (fabs(from_unknown(self->family, variable, unknowns[k])) >
            FAR_OUT * fmax(-box.lo, box.hi))
            return TRUE;
    }
    return FALSE;
}

SxBranchEnd
sx_face_name_end(const SxFace *self, const SxArclengthCurve *curve, guint side)
{
    const SxCurvePoint *point = curve->points->pdata[side * (curve->points->len - 1)];
    SxArclengthEnd end = curve->ends[side];
    guint n_switches = 0;

    switch (end.reason) {
    case SX_CURVE_END_BOUND:
        if (end.unknown >= self->n_present)
            return SX_BRANCH_END_RANGE;
        if (self->family->domain[self->variables[end.unknown]].open)
            return fabs(point->unknowns[end.unknown]) < VANISHED ? SX_BRANCH_END_EXTINCTION
                                                                 : SX_BRANCH_END_UNBOUNDED;
        return fabs(point->unknowns[end.unknown]) < VANISHED &&
                       sx_system_is_population(self->family->extended, self->variables[end.unknown])
                   ? SX_BRANCH_END_EXTINCTION
                   : SX_BRANCH_END_BOX;
    case SX_CURVE_END_CLOSED:
        return SX_BRANCH_END_CLOSED;
    case SX_CURVE_END_STALLED:
        if (is_far_out(self, point->unknowns))
            return SX_BRANCH_END_UNBOUNDED;
        sx_system_get_switches(self->family->extended, &n_switches);
        return n_switches > 0 ? SX_BRANCH_END_SWITCH : SX_BRANCH_END_LOST;
    default:
        return SX_BRANCH_END_TOO_LONG;
    }
}

void
sx_face_add_unknown(SxFace *self, SxRange bounds)
{
    self->bounds = g_renew(SxRange, self->bounds, self->n_unknowns + 1);
    self->bounds[self->n_unknowns++] = bounds;
}

static SxLinearisation *
linearise_delays(const SxFamily *family)
{
    SxSystem *whole = sx_system_get_whole(family->system);
    SxFreeParameter freed[2];

    if (!sx_model_has_delays(sx_system_get_model(whole ? whole : family->system)))
        return NULL;
    if (!whole)
        return sx_linearisation_new(family->extended, family->box, 0);
    for (guint k = 0; k < family->n_sweeps; k++)
        freed[k] = (SxFreeParameter){family->sweeps[k].parameter, family->sweeps[k].range};

    g_autoptr(SxSystem) extended = sx_system_free_parameters(whole, freed, family->n_sweeps);
    return sx_linearisation_new(extended, sx_system_get_box(whole),
                                sx_totals_count(sx_system_get_held_totals(family->system)));
}

SxFace *
sx_face_new(SxFamily *family, const double *state)
{
    SxFace *self = g_new0(SxFace, 1);
    guint n = family->n, inputs = n + family->n_sweeps;

    self->family = family;
    self->linearisation = linearise_delays(family);
    self->variables = g_new(guint, n);
    self->bounds = g_new(SxRange, inputs);
    for (guint i = 0, last = n; i < n; i++) {
        SxRange limits = family->domain[i].limits;

        if (is_absent(family, state, i)) {
            self->variables[--last] = i;
            continue;
        }
        self->bounds[self->n_present] =
            (SxRange){to_unknown(family, i, limits.lo), to_unknown(family, i, limits.hi)};
        self->variables[self->n_present++] = i;
    }
    self->n_unknowns = self->n_present;
    for (guint k = 0; k < family->n_sweeps; k++)
        self->bounds[self->n_unknowns++] = sx_sweep_scaled_range(&family->sweeps[k]);
    self->state = g_new0(double, (gsize)inputs *(inputs + 3));
    self->slopes = self->state + inputs;
    self->rates = self->slopes + inputs;
    self->jacobian = self->rates + inputs;
    self->eigenvalues = g_new(double complex, n);
    self->curves = g_ptr_array_new_with_free_func((GDestroyNotify)sx_arclength_curve_free);
    return self;
}

void
sx_face_free(SxFace *self)
{
    g_clear_pointer(&self->arclength, sx_arclength_free);
    g_clear_pointer(&self->linearisation, sx_linearisation_free);
    g_ptr_array_unref(self->curves);
    g_free(self->variables);
    g_free(self->bounds);
    g_free(self->periods);
    g_free(self->state);
    g_free(self->eigenvalues);
    g_free(self);
}
