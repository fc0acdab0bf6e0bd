/* For a box X with the middle m, and any matrix Y, every root in X lies in
 *
 *     K = m − Y f(m) + (I − Y J(X)) (X − m),
 *
 * and if K lies inside X there is exactly one. Y is the inverse of the middle of J. The box is
 * widened a little first, so that a root on its edge is found too. */
#include "analysis/equilibria/proof/krawczyk.h"

#include "model/tape/interval-evaluator.h"
#include "numerics/lu.h"

#include <float.h>
#include <string.h>

#define INFLATION 0.03 /* of the width */
#define LEAST_INFLATION (8 * DBL_EPSILON)
#define MAX_INFLATIONS 6
#define SMALL_BOX 1e-5 /* units; rounding may then matter more than the width */
#define WORTHWHILE 0.8 /* a contraction that leaves more of the width is not repeated */
#define MAX_CONTRACTIONS 12
#define MAX_REFINEMENTS 40

enum {
    FULL,
    REDUCED,
    N_FORMS,
};

struct SxKrawczyk {
    const SxDomain *domain;
    guint n;
    double work;
    SxIntervalEvaluator *rates[N_FORMS];
    SxIntervalEvaluator *jacobians[N_FORMS];
    guint8 *forms;             /* in which each equation is solved */
    gboolean *wanted[N_FORMS]; /* the equations of each form on this face */
    gboolean used[N_FORMS];
    guint *present;
    guint m; /* how many are */
    SxLu *lu;

    /* Of the last test. Matrices have the present variables alone, but rows of length n. */
    gboolean bounded;
    SxInterval *jacobian;
    SxInterval *residuals;
    SxInterval *middle;
    SxInterval *image;
    SxInterval *wide;
    SxInterval *before;
    double *matrix;
    double *inverse;
    double *units;
};

static void
run(SxKrawczyk *self, SxIntervalEvaluator *evaluator, const SxInterval *box)
{
    sx_interval_evaluator_run(evaluator, sx_interval(0, 0), box);
    self->work += sx_interval_evaluator_n_operations(evaluator);
}

static void
run_forms(SxKrawczyk *self, SxIntervalEvaluator *const *evaluators, const SxInterval *box)
{
    for (guint form = 0; form < N_FORMS; form++) {
        if (self->used[form])
            run(self, evaluators[form], box);
    }
}

/* Dividing out a factor that is not written may leave a quotient that intervals cannot bound at
 * the face. */
static guint8
choose_form(SxKrawczyk *self, guint variable)
{
    for (guint i = 0; i < self->n; i++) {
        SxRange limits = self->domain[i].limits;
        double unit = self->domain[i].units.lo, inside = CLAMP(unit, limits.lo, limits.hi);

        self->wide[i] =
            i == variable ? sx_interval(0, SMALL_BOX * unit) : sx_interval(inside, inside);
    }
    run(self, self->rates[FULL], self->wide);
    run(self, self->rates[REDUCED], self->wide);
    return sx_interval_evaluator_output(self->rates[REDUCED], variable).rough >
                   sx_interval_evaluator_output(self->rates[FULL], variable).rough
               ? FULL
               : REDUCED;
}

SxKrawczyk *
sx_krawczyk_new(SxSystem *system, const SxDomain *domain)
{
    SxKrawczyk *self = g_new0(SxKrawczyk, 1);
    gsize n = sx_system_get_dimension(system);

    *self = (SxKrawczyk){
        .domain = domain,
        .n = (guint)n,
        .rates = {sx_interval_evaluator_new(system, SX_FORMULA_RATES),
                  sx_interval_evaluator_new(system, SX_FORMULA_REDUCED_RATES)},
        .jacobians = {sx_interval_evaluator_new(system, SX_FORMULA_JACOBIAN),
                      sx_interval_evaluator_new(system, SX_FORMULA_REDUCED_JACOBIAN)},
        .forms = g_new0(guint8, n),
        .wanted = {g_new0(gboolean, n), g_new0(gboolean, n)},
        .present = g_new0(guint, n),
        .lu = sx_lu_new((guint)n),
        .jacobian = g_new0(SxInterval, (n + 5) * n),
        .matrix = g_new0(double, (2 * n + 1) * n),
    };
    self->residuals = self->jacobian + n * n;
    self->middle = self->residuals + n;
    self->image = self->middle + n;
    self->wide = self->image + n;
    self->before = self->wide + n;
    self->inverse = self->matrix + n * n;
    self->units = self->inverse + n * n;
    for (guint i = 0; i < n; i++)
        self->forms[i] = sx_system_is_proportional(system, i) ? choose_form(self, i) : FULL;
    return self;
}

void
sx_krawczyk_free(SxKrawczyk *self)
{
    for (guint form = 0; form < N_FORMS; form++) {
        sx_interval_evaluator_free(self->rates[form]);
        sx_interval_evaluator_free(self->jacobians[form]);
        g_free(self->wanted[form]);
    }
    sx_lu_free(self->lu);
    g_free(self->forms);
    g_free(self->present);
    g_free(self->jacobian);
    g_free(self->matrix);
    g_free(self);
}

double
sx_krawczyk_get_work(const SxKrawczyk *self)
{
    return self->work;
}

gboolean
sx_krawczyk_divides(const SxKrawczyk *self, guint variable)
{
    return self->forms[variable] == REDUCED;
}

void
sx_krawczyk_set_face(SxKrawczyk *self, const gboolean *absent)
{
    self->m = 0;
    self->used[FULL] = self->used[REDUCED] = FALSE;
    for (guint i = 0; i < self->n; i++) {
        self->wanted[FULL][i] = self->wanted[REDUCED][i] = FALSE;
        if (absent[i])
            continue;
        self->present[self->m++] = i;
        self->wanted[self->forms[i]][i] = self->used[self->forms[i]] = TRUE;
    }
}

static double
width(SxInterval x)
{
    return x.hi - x.lo;
}

static double
middle_of(SxInterval x)
{
    return x.lo / 2 + x.hi / 2;
}

static SxInterval
exactly(double x)
{
    return sx_interval(x, x);
}

static double
unit_of(const SxKrawczyk *self, const SxInterval *box, guint variable)
{
    return sx_domain_unit(&self->domain[variable], sx_interval_magnitude(box[variable]));
}

static gboolean
has_shrunk(const SxKrawczyk *self, const SxInterval *box, const SxInterval *before)
{
    for (guint i = 0; i < self->n; i++) {
        if (width(box[i]) < WORTHWHILE * width(before[i]))
            return TRUE;
    }
    return FALSE;
}

static gboolean
propagate(SxKrawczyk *self, SxInterval *box)
{
    for (guint form = 0; form < N_FORMS; form++) {
        if (!self->used[form])
            continue;
        run(self, self->rates[form], box);
        self->work += 2 * sx_interval_evaluator_n_operations(self->rates[form]);
        if (!sx_interval_evaluator_contract(self->rates[form], self->wanted[form], box))
            return FALSE;
    }
    return TRUE;
}

/* The mean value theorem needs rates that are continuous and slopes that are bounded. */
static gboolean
linearise(SxKrawczyk *self, const SxInterval *box)
{
    guint n = self->n;

    run_forms(self, self->rates, box);
    for (guint a = 0; a < self->m; a++) {
        guint i = self->present[a];

        if (sx_interval_evaluator_output(self->rates[self->forms[i]], i).rough)
            return FALSE;
    }

    run_forms(self, self->jacobians, box);
    for (guint k = 0; k < n * n; k++) {
        guint a = k / n, b = k % n;

        self->matrix[k] = a == b;
        if (a >= self->m || b >= self->m)
            continue;
        self->jacobian[k] =
            sx_interval_evaluator_output(self->jacobians[self->forms[self->present[a]]],
                                         self->present[a] * n + self->present[b]);
        self->matrix[k] = middle_of(self->jacobian[k]);
    }
    for (guint a = 0; a < n; a++)
        self->units[a] = a < self->m ? unit_of(self, box, self->present[a]) : 1;
    return sx_lu_factor(self->lu, self->matrix, self->units);
}

/* Writes K for @box into the image. */
static gboolean
apply_operator(SxKrawczyk *self, const SxInterval *box)
{
    guint n = self->n, m = self->m;

    self->bounded = linearise(self, box);
    if (!self->bounded)
        return FALSE;

    sx_lu_invert(self->lu, self->inverse);
    for (guint i = 0; i < n; i++)
        self->image[i] = self->middle[i] = exactly(middle_of(box[i]));
    run_forms(self, self->rates, self->middle);
    for (guint a = 0; a < m; a++)
        self->residuals[a] = sx_interval_evaluator_output(
            self->rates[self->forms[self->present[a]]], self->present[a]);

    self->work += 2 * pow(m + 1, 3);
    for (guint a = 0; a < m; a++) {
        SxInterval sum = exactly(0);

        for (guint b = 0; b < m; b++) {
            guint j = self->present[b];
            SxInterval entry = exactly(a == b);

            for (guint c = 0; c < m; c++)
                entry = sx_interval_subtract(entry,
                                             sx_interval_multiply(exactly(self->inverse[c * n + a]),
                                                                  self->jacobian[c * n + b]));
            sum = sx_interval_add(
                sum, sx_interval_multiply(entry, sx_interval_subtract(box[j], self->middle[j])));
            sum = sx_interval_subtract(
                sum, sx_interval_multiply(exactly(self->inverse[b * n + a]), self->residuals[b]));
        }
        if (!isfinite(width(sum)))
            return FALSE;
        self->image[self->present[a]] = sx_interval_add(self->middle[self->present[a]], sum);
    }
    return TRUE;
}

static gboolean
meet_image(const SxKrawczyk *self, SxInterval *box)
{
    for (guint a = 0; a < self->m; a++) {
        guint i = self->present[a];

        box[i] = sx_interval_intersect(box[i], self->image[i]);
        if (sx_interval_is_empty(box[i]))
            return FALSE;
    }
    return TRUE;
}

static gboolean
image_is_inside(const SxKrawczyk *self, const SxInterval *box)
{
    for (guint a = 0; a < self->m; a++) {
        guint i = self->present[a];

        if (!(self->image[i].lo > box[i].lo && self->image[i].hi < box[i].hi))
            return FALSE;
    }
    return TRUE;
}

/* Epsilon-inflation. It takes a wide box only a little across 0, as poles often lie just beyond. */
static void
inflate(const SxKrawczyk *self, SxInterval *box)
{
    for (guint a = 0; a < self->m; a++) {
        guint i = self->present[a];
        double least = LEAST_INFLATION * unit_of(self, box, i);

        box[i] = sx_interval(
            box[i].lo - least -
                INFLATION * MIN(width(box[i]), sx_domain_unit(&self->domain[i], box[i].lo)),
            box[i].hi + least +
                INFLATION * MIN(width(box[i]), sx_domain_unit(&self->domain[i], box[i].hi)));
    }
}

/* @box holds exactly one root. */
static void
refine(SxKrawczyk *self, SxInterval *box)
{
    for (guint k = 0; k < MAX_REFINEMENTS; k++) {
        memcpy(self->before, box, self->n * sizeof *box);
        if (!apply_operator(self, box) || !meet_image(self, box) ||
            !has_shrunk(self, box, self->before))
            return;
    }
}

static gboolean
is_small(const SxKrawczyk *self, const SxInterval *box)
{
    for (guint i = 0; i < self->n; i++) {
        if (!(width(box[i]) < SMALL_BOX * unit_of(self, box, i)))
            return FALSE;
    }
    return TRUE;
}

static SxRootCount
test(SxKrawczyk *self, SxInterval *box)
{
    gboolean small = is_small(self, box);

    memcpy(self->wide, box, self->n * sizeof *box);
    for (guint k = 0; k < (small ? MAX_INFLATIONS : 1); k++) {
        inflate(self, self->wide);
        if (!apply_operator(self, self->wide))
            break;
        if (!meet_image(self, box))
            return SX_ROOTS_NONE;
        if (image_is_inside(self, self->wide)) {
            refine(self, self->wide);
            if (!is_small(self, self->wide))
                break;
            memcpy(box, self->wide, self->n * sizeof *box);
            return SX_ROOTS_ONE;
        }
        for (guint i = 0; i < self->n; i++)
            self->wide[i] = sx_interval_hull(box[i], self->image[i]);
    }
    return SX_ROOTS_UNKNOWN;
}

SxRootCount
sx_krawczyk_count(SxKrawczyk *self, SxInterval *box)
{
    g_autofree SxInterval *before = g_new(SxInterval, self->n);

    for (guint k = 0; k < MAX_CONTRACTIONS; k++) {
        memcpy(before, box, self->n * sizeof *box);
        if (!propagate(self, box))
            return SX_ROOTS_NONE;
        if (has_shrunk(self, box, before) && k % 4 < 3)
            continue;

        SxRootCount count = test(self, box);
        if (count != SX_ROOTS_UNKNOWN || !has_shrunk(self, box, before))
            return count;
    }
    return SX_ROOTS_UNKNOWN;
}

double
sx_krawczyk_smear(const SxKrawczyk *self, const SxInterval *box, guint variable)
{
    double smear = 0;

    for (guint a = 0; self->bounded && a < self->m; a++) {
        double own = 0, all = DBL_MIN;

        for (guint b = 0; b < self->m; b++) {
            double part = sx_interval_magnitude(self->jacobian[a * self->n + b]) *
                          width(box[self->present[b]]);

            all += part;
            own += self->present[b] == variable ? part : 0;
        }
        smear += own / all;
    }
    return self->bounded ? smear : NAN;
}

gboolean
sx_krawczyk_excludes(SxKrawczyk *self, const double *state, const double *radii)
{
    for (guint i = 0; i < self->n; i++)
        self->wide[i] = sx_interval(state[i] - radii[i], state[i] + radii[i]);
    run(self, self->rates[FULL], self->wide);
    for (guint i = 0; i < self->n; i++) {
        SxInterval rate = sx_interval_evaluator_output(self->rates[FULL], i);

        if (!rate.rough && !sx_interval_holds_zero(rate))
            return TRUE;
    }
    return FALSE;
}

gboolean
sx_krawczyk_confirms(SxKrawczyk *self, const double *state, const double *radii)
{
    g_autofree gboolean *absent = g_new0(gboolean, self->n);
    g_autofree SxInterval *box = g_new0(SxInterval, self->n);

    for (guint i = 0; i < self->n; i++) {
        absent[i] = state[i] == 0 && sx_krawczyk_divides(self, i);
        if (!absent[i])
            box[i] = sx_interval(state[i] - radii[i], state[i] + radii[i]);
    }
    sx_krawczyk_set_face(self, absent);
    return test(self, box) == SX_ROOTS_ONE;
}
