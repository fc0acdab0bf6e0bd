/* Diagrams of one parameter are computed along lines across the plane, and each of their points
 * that lies on no known curve starts a new one; so does each Bogdanov–Takens or zero–Hopf point. A
 * curve that meets no line and no other curve is missed. */
#include "analysis/bifurcations/equilibria/loci.h"

#include "analysis/bifurcations/delays/root-tests.h"
#include "analysis/bifurcations/diagram.h"
#include "analysis/bifurcations/equilibria/defining-system.h"
#include "analysis/bifurcations/equilibria/hopf.h"
#include "numerics/continuation/test-functions.h"

#include <math.h>
#include <string.h>

#define SMALL_DIMENSION 4
#define LARGE_DIMENSION 24
#define NEAR_SEED 1e-4
#define NO_GROWTH 1e-7 /* its noise, as a share of a growth rate that counts as 0 */
#define SAME_SAMPLE 1e-8
#define SAME_POINT 1e-5
#define CUSP_SLOPE 1e-5 /* the parameters' part of the tangent, at a cusp */
#define CROSSING 1e-3   /* a test at its zero, as a share of its values round it */

/* Where the lines lie, as shares of the range. They avoid round values, at which models tend to be
 * degenerate. The more variables, the fewer are used. */
static const double lines[] = {0.4749, 0.0013, 0.9987, 0.2449, 0.7349, 0.0849, 0.8749};

typedef struct {
    SxFamily *family;
    SxBifurcationSet *set;
    GPtrArray *systems;
} Finder;

static SxDefiningSystem *
find_system(Finder *self, const double *state, SxBifurcationType type, int invader)
{
    for (guint k = 0; k < self->systems->len; k++) {
        SxDefiningSystem *known = self->systems->pdata[k];

        if (known->type == type && known->invader == invader && sx_face_holds(known->face, state))
            return known;
    }

    SxDefiningSystem *defining = sx_defining_system_new(self->family, state, type, invader);
    g_ptr_array_add(self->systems, defining);
    return defining;
}

static SxLocusSample *
make_sample(SxFace *face, const SxCurvePoint *point)
{
    const SxFamily *family = face->family;
    SxLocusSample *sample = g_malloc0(sizeof *sample + family->n * sizeof(double));
    const double *state = sx_face_to_state(face, point->unknowns);

    memcpy(sample->values, state + family->n, sizeof sample->values);
    for (guint i = 0; i < family->n; i++)
        sample->state[i] =
            CLAMP(state[i], family->domain[i].limits.lo, family->domain[i].limits.hi);
    return sample;
}

static void
classify_segment(SxFace *face, const SxCurvePoint *a, const SxCurvePoint *b, SxLocusSample *sample)
{
    g_autofree SxCurvePoint *middle = sx_arclength_interpolate(face->arclength, a, b, 0.5);

    sx_test_functions_evaluate(face->arclength, middle);
    sample->criticality = sx_hopf_criticality(middle->tests[SX_LOCUS_TEST_COEFFICIENT]);
    sample->attracting = TRUE;
    for (guint k = SX_LOCUS_TEST_OTHERS; k < face->arclength->problem.n_tests; k++)
        sample->attracting &= sx_test_value_sign(middle->tests[k]) <= 0;
}

/* A test also changes sign at a pole, or by a jump at a kink. */
static gboolean
really_vanishes(const SxArclengthCurve *curve, guint index)
{
    SxCurvePoint **points = (SxCurvePoint **)curve->points->pdata;
    int test = points[index]->zero_of;
    double nearby = 0;

    for (guint k = index - MIN(index, 2); k <= index + 2 && k < curve->points->len; k++) {
        if (points[k]->zero_of < 0)
            nearby = fmax(nearby, fabs(points[k]->tests[test].value));
    }
    return fabs(points[index]->tests[test].value) <= CROSSING * nearby;
}

/* Whether the real eigenvalue that vanishes at @point is not an absent variable's growth. */
static gboolean
is_within_face(const SxDefiningSystem *defining, const SxCurvePoint *point)
{
    SxFace *face = defining->face;

    if (!face->linearisation)
        return (guint)point->zero_of + 1 < SX_LOCUS_TEST_OTHERS + face->n_present;

    /* Characteristic roots come in one list, so the growth rates are looked at themselves. */
    sx_face_eigenvalues(face, point->unknowns, NULL);
    for (guint k = face->n_present; k < face->family->n; k++) {
        SxTestValue growth = sx_face_read_growth(face, k);

        if (fabs(growth.value) <= growth.noise / NO_GROWTH)
            return FALSE;
    }
    return TRUE;
}

static gboolean
classify(SxDefiningSystem *defining, const SxCurvePoint *point, SxCodim2Type *type)
{
    const double *slopes = point->tangent + defining->face->n_present;
    guint test = (guint)point->zero_of;

    if (test < SX_LOCUS_TEST_FREQUENCY) {
        *type = SX_CODIM2_CUSP;
        return hypot(slopes[0], slopes[1]) < CUSP_SLOPE;
    }
    if (test < SX_LOCUS_TEST_OTHERS) {
        *type = test == SX_LOCUS_TEST_FREQUENCY ? SX_CODIM2_BOGDANOV_TAKENS : SX_CODIM2_BAUTIN;
        return TRUE;
    }

    gboolean turns = sx_defining_system_other_frequency(defining, point->unknowns, test) > 0;
    if (defining->type == SX_BIFURCATION_HOPF) {
        *type = turns ? SX_CODIM2_DOUBLE_HOPF : SX_CODIM2_ZERO_HOPF;
        return TRUE;
    }
    *type = turns ? SX_CODIM2_ZERO_HOPF : SX_CODIM2_BOGDANOV_TAKENS;
    return turns || (defining->invader < 0 && is_within_face(defining, point) &&
                     sx_defining_system_is_simple(defining, point->unknowns));
}

static double
measure_between(const SxFamily *family, const SxLocusSample *a, const SxLocusSample *b)
{
    double distance = sx_family_separation(family, a->state, b->state);

    for (guint k = 0; k < G_N_ELEMENTS(a->values); k++)
        distance = fmax(distance, sx_sweep_gap(&family->sweeps[k], a->values[k], b->values[k]));
    return distance;
}

static void
add_codim2_point(Finder *self, SxCodim2Point codim2)
{
    for (guint k = 0; k < self->set->codim2_points->len; k++) {
        const SxCodim2Point *known = sx_bifurcation_set_point(self->set, k);

        if (known->type == codim2.type &&
            measure_between(self->family, known->sample, codim2.sample) < SAME_POINT)
            return;
    }
    g_array_append_val(self->set->codim2_points, codim2);
}

static gboolean
belongs(SxDefiningSystem *defining, const SxCurvePoint *point)
{
    return point->zero_of == SX_LOCUS_TEST_FREQUENCY ||
           sx_defining_system_holds(defining, point->unknowns);
}

static SxBranchEnd
name_end(SxDefiningSystem *defining, const SxArclengthCurve *curve, guint side)
{
    if (belongs(defining, curve->points->pdata[side * (curve->points->len - 1)]))
        return sx_face_name_end(defining->face, curve, side);
    return defining->type == SX_BIFURCATION_HOPF ? SX_BRANCH_END_BOGDANOV_TAKENS
                                                 : SX_BRANCH_END_LOST;
}

static void
record(Finder *self, SxDefiningSystem *defining, const SxArclengthCurve *curve)
{
    SxFace *face = defining->face;
    SxCurvePoint **points = (SxCurvePoint **)curve->points->pdata;
    guint first = 0, last = curve->points->len - 1;

    while (first < last && !belongs(defining, points[first]))
        first++;
    while (first < last && !belongs(defining, points[last]))
        last--;
    if (last - first < 2 && sx_arclength_distance(face->arclength, points[first]->unknowns,
                                                  points[last]->unknowns) <= SAME_SAMPLE)
        return;

    SxLocus *locus = g_new0(SxLocus, 1);
    SxLocusSample *sample = make_sample(face, points[first]);

    *locus = (SxLocus){defining->type,
                       defining->invader,
                       g_ptr_array_new_with_free_func(g_free),
                       {name_end(defining, curve, 0), name_end(defining, curve, 1)}};
    g_ptr_array_add(locus->samples, sample);
    for (guint k = first; k <= last; k++) {
        SxCodim2Type type = SX_CODIM2_CUSP;

        if (k > first && ((k == last && locus->samples->len == 1) ||
                          sx_arclength_distance(face->arclength, points[k - 1]->unknowns,
                                                points[k]->unknowns) > SAME_SAMPLE)) {
            SxLocusSample *next = make_sample(face, points[k]);

            classify_segment(face, points[k - 1], points[k], sample);
            next->attracting = sample->attracting;
            next->criticality = sample->criticality;
            g_ptr_array_add(locus->samples, sample = next);
        }
        if (points[k]->zero_of >= 0 && really_vanishes(curve, k) &&
            classify(defining, points[k], &type))
            add_codim2_point(self, (SxCodim2Point){type, sample});
    }
    g_ptr_array_add(self->set->loci, locus);
}

static void
follow_seed(Finder *self, const double *state, const double values[2], SxBifurcationType type,
            int invader, double frequency)
{
    /* A variable may stay at 0 on one line of the map only, and is then no invader on the others.
     */
    if (invader >= 0 &&
        !(state[invader] == 0 && sx_system_is_proportional(self->family->extended, invader)))
        invader = -1;

    guint n = self->family->n;
    SxDefiningSystem *defining = find_system(self, state, type, invader);
    SxFace *face = defining->face;
    g_autofree double *seed = g_new(double, 2 * (n + 3));
    double *guess = seed + n + 2;

    if (sx_family_must_stop(self->family) ||
        (invader < 0 &&
         face->n_present < (type == SX_BIFURCATION_HOPF && !face->linearisation ? 2 : 1)))
        return;
    memcpy(seed, state, n * sizeof(double));
    memcpy(seed + n, values, 2 * sizeof(double));
    sx_face_to_unknowns(face, seed, guess);
    guess[face->n_present + 2] = sx_root_tests_scale_frequency(frequency);

    g_autofree SxCurvePoint *start = sx_arclength_correct(face->arclength, guess, NULL);
    if (!start || sx_arclength_distance(face->arclength, guess, start->unknowns) > NEAR_SEED)
        return;

    const SxArclengthCurve *curve = sx_face_trace(face, start);
    if (curve)
        record(self, defining, curve);
}

/* Computes the diagram along sweep @along, with the other parameter at @value. */
static void
search_line(Finder *self, guint along, double value, gboolean typical)
{
    SxFamily *family = self->family;
    g_autoptr(SxSystem) system =
        sx_system_at_value(family->system, family->sweeps[!along].parameter, value);

    if (!system || sx_family_must_stop(family))
        return;

    g_autoptr(SxDiagram) diagram =
        sx_diagram_new(system, family->sweeps[along], &(SxMonitor){family->monitor.cancellable});
    if (!diagram)
        return;
    family->notes |=
        typical ? diagram->notes & ~(guint)(SX_DIAGRAM_NOTE_CUT_OFF | SX_DIAGRAM_NOTE_FINAL_STATES)
                : 0;
    for (guint k = 0; k < diagram->points->len; k++) {
        const SxBifurcation *point = sx_diagram_point(diagram, k);
        double values[2] = {value, value};

        values[along] = point->value;
        if (point->type != SX_BIFURCATION_BOUNDARY)
            follow_seed(self, sx_bifurcation_get_state(point), values, point->type, point->invader,
                        point->frequency);
    }
}

void
sx_loci_find(SxFamily *family, SxBifurcationSet *set)
{
    const SxModel *model = sx_system_get_model(family->system);
    g_autoptr(GPtrArray) systems =
        g_ptr_array_new_with_free_func((GDestroyNotify)sx_defining_system_free);
    Finder self = {family, set, systems};
    guint count = family->n <= SMALL_DIMENSION   ? G_N_ELEMENTS(lines)
                  : family->n <= LARGE_DIMENSION ? 3
                                                 : 0;

    for (guint k = 0; k <= count; k++) {
        for (guint along = 0; along < 2; along++) {
            const SxSweep *across = &family->sweeps[!along];
            double own = model->parameters[across->parameter].value;

            search_line(&self, along,
                        k < count ? sx_sweep_value(across, lines[k])
                                  : CLAMP(own, across->range.lo, across->range.hi),
                        k == 0);
        }
    }
    for (guint k = 0; k < set->codim2_points->len; k++) {
        SxCodim2Point codim2 = *sx_bifurcation_set_point(set, k);

        if (codim2.type == SX_CODIM2_BOGDANOV_TAKENS || codim2.type == SX_CODIM2_ZERO_HOPF)
            follow_seed(&self, codim2.sample->state, codim2.sample->values, SX_BIFURCATION_HOPF, -1,
                        NAN);
    }
}
