/* Newton's method, with steps that are halved until they lower the residuals and keep the sign of
 * the Jacobian's determinant. So it stops at a fold rather than pass it. It can still leap over two
 * folds at once, and misses a root that lies behind a local minimum of the residuals. With several
 * unknowns the steps can run into a fold although the branch has a root, so after a failure they
 * are let through. */
#include "numerics/branch-newton.h"

#include <float.h>
#include <math.h>

#define MAX_N SX_BRANCH_MAX_UNKNOWNS

/* Enough to come down from 1 to 1e-300, or from exp(700) to 1. */
#define MAX_EVALUATIONS 1500
#define MAX_HALVINGS 12

/* Residuals, as shares of their terms. */
#define EXACT (2 * DBL_EPSILON)
#define GOOD_ENOUGH 1e-12

/* The share that is left of an unknown whose step would take it through 0 and past its root. */
#define LEFT_BEFORE_ZERO 0.03

typedef struct {
    SxLinearise linearise;
    gpointer data;
    guint n;
    guint n_evaluations;
    gboolean may_pass_folds;
} Solver;

typedef struct {
    double unknowns[MAX_N];
    SxLinearisation at;
    double step[MAX_N];
    int orientation; /* the sign of the determinant; 0 if there is no step */
} Iterate;

/* By Gaussian elimination, with the pivots compared in units of each equation's terms. */
static int
find_step(const SxLinearisation *at, guint n, double *step)
{
    double rows[MAX_N][MAX_N + 1], *order[MAX_N];
    int sign = 1;

    for (guint i = 0; i < n; i++) {
        double unit = n > 1 && isnormal(at->sizes[i]) ? at->sizes[i] : 1;

        order[i] = rows[i];
        for (guint j = 0; j <= n; j++)
            rows[i][j] = (j < n ? at->jacobian[i][j] : -at->residuals[i]) / unit;
    }
    for (guint k = 0; k < n; k++) {
        for (guint i = k + 1; i < n; i++) {
            if (fabs(order[i][k]) > fabs(order[k][k])) {
                double *larger = order[i];

                order[i] = order[k];
                order[k] = larger;
                sign = -sign;
            }
        }
        sign = order[k][k] < 0 ? -sign : sign;
        for (guint i = k + 1; i < n; i++) {
            for (guint j = k + 1; j <= n; j++)
                order[i][j] -= order[i][k] / order[k][k] * order[k][j];
        }
    }
    for (guint k = n; k-- > 0;) {
        step[k] = order[k][n];
        for (guint j = k + 1; j < n; j++)
            step[k] -= order[k][j] * step[j];
        step[k] /= order[k][k];
        if (!isfinite(step[k]) || !isfinite(order[k][k]))
            return 0;
    }
    return sign;
}

static void
evaluate(Solver *self, Iterate *iterate)
{
    self->n_evaluations++;
    self->linearise(iterate->unknowns, &iterate->at, self->data);
    iterate->orientation = find_step(&iterate->at, self->n, iterate->step);
}

static gboolean
is_root(const Solver *self, const Iterate *iterate, double tolerance)
{
    gboolean small_residuals = TRUE, small_step = iterate->orientation != 0;

    for (guint i = 0; i < self->n; i++) {
        double residual = fabs(iterate->at.residuals[i]);

        small_residuals &= isfinite(residual) && residual <= tolerance * iterate->at.sizes[i];
        small_step &= fabs(iterate->step[i]) <= tolerance * fabs(iterate->unknowns[i]) + DBL_MIN;
    }
    return small_residuals || small_step;
}

/* The inner product of two lists of residuals, in units of the terms at @from. */
static double
product(const Solver *self, const Iterate *from, const Iterate *a, const Iterate *b)
{
    double sum = 0;

    for (guint i = 0; i < self->n; i++) {
        double unit = from->at.sizes[i] > 0 ? from->at.sizes[i] : 1;

        sum += a->at.residuals[i] / unit * (b->at.residuals[i] / unit);
    }
    return sum;
}

static void
move(const Solver *self, const Iterate *from, double share, Iterate *to)
{
    for (guint i = 0; i < self->n; i++)
        to->unknowns[i] = from->unknowns[i] + share * from->step[i];
}

/* The share of the step to try first. A concentration of 1e-7 is found from a guess of 1 only if
 * no step passes 0, where there often is a pole, before the residuals have been looked at there. */
static double
limit_at_zero(Solver *self, const Iterate *from)
{
    double share = INFINITY;
    guint first = 0;
    Iterate edge;

    for (guint i = 0; i < self->n; i++) {
        double to_zero = -from->unknowns[i] / from->step[i];

        if (to_zero > 0 && to_zero < share) {
            share = to_zero;
            first = i;
        }
    }
    if (share > 1)
        return 1;

    move(self, from, share, &edge);
    edge.unknowns[first] = copysign(DBL_MIN, from->unknowns[first]);
    evaluate(self, &edge);
    return product(self, from, from, &edge) >= 0 ? 1 : share * (1 - LEFT_BEFORE_ZERO);
}

/* A step may be far too long, as for exp z = 1e100. Halvings count only once it is shorter than the
 * unknowns, and until then its logarithm is halved. */
static gboolean
advance(Solver *self, Iterate *iterate)
{
    double share = limit_at_zero(self, iterate);
    double before = product(self, iterate, iterate, iterate);
    double length = 0;
    Iterate trial;

    for (guint i = 0; i < self->n; i++) {
        double size = fabs(iterate->unknowns[i]);

        length = fmax(length, fabs(iterate->step[i]) / (size > 0 ? size : 1));
    }
    for (guint halvings = 0; halvings <= MAX_HALVINGS && self->n_evaluations < MAX_EVALUATIONS;) {
        move(self, iterate, share, &trial);
        evaluate(self, &trial);

        gboolean passes_fold = trial.orientation == -iterate->orientation;
        if ((self->may_pass_folds || !passes_fold) &&
            (is_root(self, &trial, EXACT) ||
             (trial.orientation != 0 && product(self, iterate, &trial, &trial) <= before))) {
            *iterate = trial;
            return TRUE;
        }
        if (is_root(self, iterate, GOOD_ENOUGH))
            return FALSE;
        halvings += share * length <= 1;
        share = share * length > 16 ? sqrt(share * length) / length : share / 2;
    }
    return FALSE;
}

static gboolean
solve(Solver *self, double *unknowns)
{
    Iterate iterate = {{0}};

    memcpy(iterate.unknowns, unknowns, self->n * sizeof(double));
    evaluate(self, &iterate);

    /* A guess such as 0 for z³ = x, or 1 and 1 for a sum and a product, gives no direction. */
    if (iterate.orientation == 0 && !is_root(self, &iterate, EXACT)) {
        for (guint i = 0; i < self->n; i++)
            iterate.unknowns[i] = unknowns[i] == 0 ? 1 + 0.1 * i : unknowns[i] * (1.1 + 0.1 * i);
        evaluate(self, &iterate);
    }
    while (!is_root(self, &iterate, EXACT) && iterate.orientation != 0 && advance(self, &iterate))
        continue;

    if (!is_root(self, &iterate, GOOD_ENOUGH))
        return FALSE;
    memcpy(unknowns, iterate.unknowns, self->n * sizeof(double));
    return TRUE;
}

gboolean
sx_branch_newton_solve(SxLinearise linearise, gpointer data, guint n, double *unknowns)
{
    return solve(&(Solver){linearise, data, n}, unknowns) ||
           (n > 1 && solve(&(Solver){linearise, data, n, .may_pass_folds = TRUE}, unknowns));
}
