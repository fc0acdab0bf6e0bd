/* A maximum among the points is refined by the root of a central difference along the curve. */
#include "analysis/bifurcations/peaks.h"

#include "numerics/continuation/test-functions.h"
#include "numerics/root.h"

#include <math.h>

#define PROMINENCE 1e-9  /* of the value; less is rounding on a flat branch */
#define DIFFERENCE 1e-3  /* of the segment */
#define MAX_DIMENSION 24 /* above it, only the quantities are refined */

typedef struct {
    SxFace *face;
    guint coordinate;
    const SxCurvePoint *a;
    const SxCurvePoint *b;
    double *quantities;
} Segment;

static gboolean
stands_out(double before, double value, double after)
{
    return value >= fmax(before, after) && value - fmin(before, after) > PROMINENCE * fabs(value);
}

static double
read_height(const Segment *self, const SxCurvePoint *point)
{
    const SxFamily *family = self->face->family;
    const double *state = sx_face_to_state(self->face, point->unknowns);

    if (self->coordinate < family->n)
        return state[self->coordinate];
    sx_evaluator_at(family->quantities, 0, state, self->quantities);
    return self->quantities[self->coordinate - family->n];
}

static double
height_at(const Segment *self, double share)
{
    g_autofree SxCurvePoint *point =
        sx_arclength_between(self->face->arclength, self->a, self->b, share);

    return point ? read_height(self, point) : NAN;
}

static double
slope_at(double share, gpointer data)
{
    return height_at(data, share + DIFFERENCE) - height_at(data, share - DIFFERENCE);
}

/* Returns whether the maximum lies between point @index and the next. */
static gboolean
insert_peak(Segment *self, GPtrArray *points, guint index)
{
    SxArclength *arclength = self->face->arclength;

    self->a = points->pdata[index];
    self->b = points->pdata[index + 1];

    SxSample start = {0, slope_at(0, self)}, end = {1, slope_at(1, self)};
    if (!(start.value > 0 && end.value < 0))
        return FALSE;

    SxCurvePoint *peak =
        sx_arclength_between(arclength, self->a, self->b, sx_root_find(slope_at, self, start, end));
    if (!peak)
        return FALSE;
    sx_test_functions_evaluate(arclength, peak);
    g_ptr_array_insert(points, (int)index + 1, peak);
    return TRUE;
}

static void
insert_peaks(Segment *self, GPtrArray *points)
{
    double before = NAN, height = NAN;

    for (guint k = 0; k < points->len; k++) {
        double after = read_height(self, points->pdata[k]);

        if (k >= 2 && stands_out(before, height, after))
            k += insert_peak(self, points, k - 1) || insert_peak(self, points, k - 2);
        before = height;
        height = after;
    }
}

void
sx_peaks_insert(SxFace *face, SxArclengthCurve *curve)
{
    SxFamily *family = face->family;
    g_autofree double *quantities = g_new(double, family->n_coordinates - family->n);

    for (guint i = 0; i < family->n_coordinates && !sx_family_must_stop(family); i++) {
        if (i >= family->n || family->n <= MAX_DIMENSION)
            insert_peaks(&(Segment){face, i, .quantities = quantities}, curve->points);
    }
}

static double
get_height(const SxBranch *branch, guint index, guint coordinate)
{
    return sx_branch_sample(branch, index)->coordinates[coordinate];
}

const SxSolution *
sx_peaks_find(const SxDiagram *diagram, guint coordinate)
{
    const SxSolution *peak = NULL;
    double highest = -INFINITY;

    for (guint b = 0; b < diagram->branches->len; b++) {
        const SxBranch *branch = diagram->branches->pdata[b];

        for (guint k = 0; !branch->of_cycles && k < branch->samples->len; k++) {
            gboolean behind = k > 0 && sx_branch_sample(branch, k - 1)->stability == SX_STABLE;
            gboolean ahead =
                k + 1 < branch->samples->len && sx_branch_sample(branch, k)->stability == SX_STABLE;
            double height = get_height(branch, k, coordinate);

            if (!(behind || ahead) || !(height > highest))
                continue;
            highest = height;
            peak = behind && ahead &&
                           stands_out(get_height(branch, k - 1, coordinate), height,
                                      get_height(branch, k + 1, coordinate))
                       ? sx_branch_sample(branch, k)
                       : NULL;
        }
    }
    return peak;
}
