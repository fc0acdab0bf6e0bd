/* Two curves that differ in neither parameters, period nor size, as mirror images do, count as one.
 */
#include "analysis/bifurcations/cycles/loci/locus-geometry.h"

#include <math.h>

#define SAME_PERIOD 0.02
#define SAME_SIZE 0.1
#define SAME_POINT 1e-6 /* of the ranges */
#define FLICKER 5e-3    /* likewise */

double complex
sx_locus_geometry_place(const SxFamily *family, const SxLocusSample *sample)
{
    return CMPLX(sx_sweep_scale(&family->sweeps[0], sample->values[0]),
                 sx_sweep_scale(&family->sweeps[1], sample->values[1]));
}

static gboolean
is_within(double value, double a, double b, double slack)
{
    return value > fmin(a, b) * (1 - slack) && value < fmax(a, b) * (1 + slack);
}

static gboolean
is_between(const SxFamily *family, SxBifurcationType type, const SxLocusSample *sample,
           const SxLocusSample *a, const SxLocusSample *b)
{
    double complex chord = sx_locus_geometry_place(family, b) - sx_locus_geometry_place(family, a);
    double complex offset =
        sx_locus_geometry_place(family, sample) - sx_locus_geometry_place(family, a);
    double share = fmin(fmax(creal(offset / chord), 0), 1);

    return cabs(offset - share * chord) < SX_SAME_PLACE + cabs(chord) / 20 &&
           is_within(sample->size, a->size, b->size, SAME_SIZE) &&
           (type == SX_BIFURCATION_HOMOCLINIC ||
            is_within(sample->period, a->period, b->period, SAME_PERIOD));
}

gboolean
sx_locus_geometry_is_known(const SxFamily *family, const SxBifurcationSet *set, const SxLocus *own,
                           const SxLocusSample *sample)
{
    for (guint c = 0; c < set->loci->len; c++) {
        const SxLocus *locus = set->loci->pdata[c];

        if (locus->type != own->type || locus->invader != own->invader)
            continue;
        for (guint k = 1; k < locus->samples->len; k++) {
            if (is_between(family, own->type, sample, sx_locus_sample(locus, k - 1),
                           sx_locus_sample(locus, k)))
                return TRUE;
        }
    }
    return FALSE;
}

gboolean
sx_locus_geometry_has_closed(const SxFamily *family, const SxLocus *own)
{
    const SxLocusSample *const *first = (gconstpointer)own->samples->pdata;
    const SxLocusSample *const *last = first + own->samples->len - 1;
    double farthest = 0;

    for (guint k = 0; k < own->samples->len; k++)
        farthest = fmax(farthest, cabs(sx_locus_geometry_place(family, first[k]) -
                                       sx_locus_geometry_place(family, first[0])));

    double complex step =
        sx_locus_geometry_place(family, last[0]) - sx_locus_geometry_place(family, last[-1]);
    return farthest > 3 * cabs(step) + 10 * SX_SAME_PLACE &&
           creal(step / (sx_locus_geometry_place(family, first[1]) -
                         sx_locus_geometry_place(family, first[0]))) > 0 &&
           is_between(family, own->type, first[0], last[-1], last[0]);
}

static gboolean
is_near(const SxFamily *family, const SxBifurcationSet *set, guint index, SxCodim2Point point,
        double distance)
{
    const SxCodim2Point *known = sx_bifurcation_set_point(set, index);

    return known->type == point.type &&
           cabs(sx_locus_geometry_place(family, known->sample) -
                sx_locus_geometry_place(family, point.sample)) < distance;
}

/* On a canard, several points can agree in every digit that a figure shows. And where a loop runs
 * within its own error of a fold, its kind flickers: three changes in a row count as one. */
void
sx_locus_geometry_add_point(const SxFamily *family, SxBifurcationSet *set, SxCodim2Point point)
{
    GArray *points = set->codim2_points;

    for (guint k = 0; k < points->len; k++) {
        if (is_near(family, set, k, point, SAME_POINT))
            return;
    }
    if (point.type == SX_CODIM2_SADDLE_NODE_LOOP && points->len >= 2 &&
        is_near(family, set, points->len - 1, point, FLICKER) &&
        is_near(family, set, points->len - 2, point, FLICKER))
        g_array_set_size(points, points->len - 1);
    else
        g_array_append_val(points, point);
}
