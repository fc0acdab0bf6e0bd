#include "analysis/bifurcation/face.h"

#include "analysis/bifurcation/hopf.h"

#include <math.h>

#define MAX_STEP 0.015
#define MAX_STEP_IF_LARGE 0.06
#define LARGE_DIMENSION 24
#define MAX_STEPS 4000
#define TANGENT_NOISE 1e-10
#define EIGENVALUE_NOISE 1e-10 /* of its own size */
#define MATRIX_NOISE 1e-14     /* of the largest eigenvalue */
#define EVALUATION_WORK 500
#define EIGENVALUE_WORK 20 /* times n³ */

static gboolean
is_absent(const SxFamily *family, const double *state, guint variable)
{
    return state[variable] == 0 && sx_system_is_proportional(family->freed, variable);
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
sx_face_to_unknowns(const SxFace *self, const double *state, double value, double *unknowns)
{
    for (guint k = 0; k < self->n_present; k++)
        unknowns[k] = state[self->variables[k]] / self->family->widths[self->variables[k]];
    unknowns[self->n_present] = sx_family_level(self->family, value);
}

static void
set_variables(SxFace *self, const double *unknowns)
{
    for (guint k = 0; k < self->n_present; k++)
        self->state[self->variables[k]] = unknowns[k] * self->family->widths[self->variables[k]];
}

const double *
sx_face_to_state(SxFace *self, const double *unknowns)
{
    set_variables(self, unknowns);
    self->state[self->family->n] = sx_family_value(self->family, unknowns[self->n_present]);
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

static gboolean
equations(const double *unknowns, double *residuals, double *jacobian, gpointer data)
{
    SxFace *self = data;
    const SxFamily *family = self->family;
    guint m = self->n_present, n = family->n;
    double slope = sx_family_slope(family, sx_face_to_state(self, unknowns)[n]), sum = 0;

    evaluate(self);
    for (guint i = 0; i < m; i++) {
        const double *source = self->jacobian + self->variables[i] * (n + 1);
        double *row = jacobian + i * (m + 1);

        for (guint j = 0; j < m; j++)
            sum += row[j] = source[self->variables[j]] * family->widths[self->variables[j]];
        sum += row[m] = source[n] * slope;
        sum += residuals[i] = self->rates[self->variables[i]];
    }
    return isfinite(sum);
}

/* Of the rates themselves, in box widths, at the value last set. */
static gboolean
flow_jacobian(const double *unknowns, double *jacobian, gpointer data)
{
    SxFace *self = data;
    const SxFamily *family = self->family;
    guint m = self->n_present;
    double sum = 0;

    set_variables(self, unknowns);
    evaluate(self);
    for (guint i = 0; i < m; i++) {
        guint variable = self->variables[i];
        gboolean reduced = sx_system_is_proportional(family->freed, variable);
        double factor = (reduced ? self->state[variable] : 1) / family->widths[variable];
        const double *source = self->jacobian + variable * (family->n + 1);

        for (guint j = 0; j < m; j++)
            sum += jacobian[i * m + j] =
                factor * source[self->variables[j]] * family->widths[self->variables[j]];
        if (reduced)
            jacobian[i * m + i] += self->rates[variable];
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
    if (m > 0)
        sx_eigen_solve(m, jacobian, NULL, self->eigenvalues, vectors);
    self->family->work += EIGENVALUE_WORK * pow(m + 4, 3);
    return self->eigenvalues;
}

static void
tests(const double *unknowns, const double *tangent, SxTestValue *values, gpointer data)
{
    SxFace *self = data;
    guint m = self->n_present;
    const double complex *eigenvalues = sx_face_eigenvalues(self, unknowns, NULL);
    double largest = 0;

    values[SX_FACE_FOLD_TEST] = (SxTestValue){tangent[m], TANGENT_NOISE};
    for (guint k = 0; k < m; k++)
        largest = fmax(largest, cabs(eigenvalues[k]));
    for (guint k = 0; k < m; k++)
        values[1 + k] =
            (SxTestValue){creal(eigenvalues[k]),
                          EIGENVALUE_NOISE * cabs(eigenvalues[k]) + MATRIX_NOISE * largest};
    for (guint k = m; k < self->family->n; k++) {
        const double *row = self->jacobian + self->variables[k] * (self->family->n + 1);
        double terms = 0;

        for (guint j = 0; j <= self->family->n; j++)
            terms += fmax(fabs(row[j] * self->state[j]), 0);
        values[1 + k] = (SxTestValue){self->rates[self->variables[k]], MATRIX_NOISE * terms};
    }
}

static gboolean
stops(const double *unknowns, gpointer data)
{
    return sx_family_must_stop(((SxFace *)data)->family);
}

SxCriticality
sx_face_criticality(SxFace *self, const double *unknowns, double frequency)
{
    sx_face_to_state(self, unknowns);
    return sx_hopf_criticality(
        sx_hopf_coefficient(self->n_present, unknowns, frequency, flow_jacobian, self));
}

SxFace *
sx_face_new(SxFamily *family, const double *state)
{
    SxFace *self = g_new0(SxFace, 1);
    guint n = family->n;

    self->family = family;
    self->variables = g_new(guint, n);
    self->bounds = g_new(SxRange, n + 1);
    for (guint i = 0, last = n; i < n; i++) {
        SxRange box = family->box[i];

        if (is_absent(family, state, i)) {
            self->variables[--last] = i;
            continue;
        }
        self->bounds[self->n_present] =
            (SxRange){box.lo / family->widths[i], box.hi / family->widths[i]};
        self->variables[self->n_present++] = i;
    }
    self->bounds[self->n_present] = sx_family_levels(family);
    self->state = g_new0(double, (gsize)(n + 1) * (n + 3));
    self->rates = self->state + n + 1;
    self->jacobian = self->rates + n + 1;
    self->eigenvalues = g_new(double complex, n);
    self->trails = g_ptr_array_new_with_free_func((GDestroyNotify)sx_trail_free);
    self->continuer = sx_continuer_new(&(SxContinuation){
        .n = self->n_present + 1,
        .bounds = self->bounds,
        .max_step =
            n > LARGE_DIMENSION ? MAX_STEP_IF_LARGE * sqrt((double)n / LARGE_DIMENSION) : MAX_STEP,
        .max_steps = MAX_STEPS,
        .equations = equations,
        .n_tests = n + 1,
        .tests = tests,
        .stops = stops,
        .data = self,
    });
    return self;
}

void
sx_face_free(SxFace *self)
{
    sx_continuer_free(self->continuer);
    g_ptr_array_unref(self->trails);
    g_free(self->variables);
    g_free(self->bounds);
    g_free(self->state);
    g_free(self->eigenvalues);
    g_free(self);
}
