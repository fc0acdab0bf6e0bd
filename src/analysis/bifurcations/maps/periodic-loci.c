/* Diagrams of one parameter are computed along lines across the plane, and each of their points
 * that lies on no known curve starts a new one. A curve that meets no line is missed. */
#include "analysis/bifurcations/maps/periodic-loci.h"

#include "analysis/bifurcations/diagram.h"
#include "analysis/bifurcations/maps/periodic-problem.h"

#include <string.h>

#define LONGEST_PERIOD 8 /* the curves of longer ones lie too close together to tell apart */
#define NEAR_SEED 1e-4
#define NEUTRAL 1e-9
#define LARGE_DIMENSION 8

/* As shares of the range. They avoid round values, at which models tend to be degenerate. */
static const double lines[] = {0.4749, 0.0413, 0.9687, 0.2449, 0.7349};

typedef struct {
    SxFamily *family;
    SxSmoothMap *map;
    GPtrArray *problems;
    SxBifurcationSet *set;
} Finder;

static SxMultiplierTest
condition_of(SxBifurcationType type)
{
    if (type == SX_BIFURCATION_TORUS)
        return SX_MULTIPLIER_PAIR;
    return type == SX_BIFURCATION_PERIOD_DOUBLING ? SX_MULTIPLIER_MINUS_ONE
                                                  : SX_MULTIPLIER_PLUS_ONE;
}

static SxLocusSample *
make_sample(SxPeriodicProblem *problem, const SxCurvePoint *point, const SxCurvePoint *next)
{
    guint n = problem->face->family->n;
    SxLocusSample *sample = g_malloc0(sizeof *sample + n * sizeof(double));
    const double *state = sx_face_to_state(problem->face, point->unknowns);

    memcpy(sample->state, state, n * sizeof(double));
    memcpy(sample->values, state + n, sizeof sample->values);
    sample->period = problem->period > 1 ? problem->period : 0;
    sample->attracting = point->tests->value + next->tests->value < NEUTRAL;
    return sample;
}

static gboolean
belongs(SxPeriodicProblem *problem, const SxCurvePoint *point)
{
    return !isnan(sx_periodic_problem_evaluate(problem, point->unknowns)) &&
           (point->zero_of == SX_PERIODIC_TEST_RESONANCE ||
            sx_periodic_problem_is_critical(problem, problem->condition));
}

static void
mark_resonance(SxPeriodicProblem *problem, const SxCurvePoint *point, const SxLocusSample *sample,
               SxBifurcationSet *set)
{
    if (point->zero_of != SX_PERIODIC_TEST_RESONANCE || !belongs(problem, point))
        return;

    SxCodim2Point resonance = {sx_periodic_problem_sum_pair(problem) > 0 ? SX_CODIM2_RESONANCE_1
                                                                         : SX_CODIM2_RESONANCE_2,
                               sample};
    g_array_append_val(set->codim2_points, resonance);
}

static void
record(SxPeriodicProblem *problem, const SxArclengthCurve *curve, const SxBifurcation *seed,
       SxBifurcationSet *set)
{
    SxCurvePoint **points = (SxCurvePoint **)curve->points->pdata;
    guint first = 0, last = curve->points->len - 1;

    while (first < last && !belongs(problem, points[first]))
        first++;
    while (first < last && !belongs(problem, points[last]))
        last--;
    if (first == last)
        return;

    SxLocus *locus = g_new(SxLocus, 1);
    *locus = (SxLocus){
        .type = seed->type,
        .invader = seed->invader,
        .samples = g_ptr_array_new_with_free_func(g_free),
        .ends = {sx_periodic_problem_name_end(problem, curve, 0),
                 sx_periodic_problem_name_end(problem, curve, 1)},
    };
    for (guint k = first; k <= last; k++) {
        SxLocusSample *sample = make_sample(problem, points[k], points[MIN(k + 1, last)]);

        g_ptr_array_add(locus->samples, sample);
        mark_resonance(problem, points[k], sample, set);
    }
    g_ptr_array_add(set->loci, locus);
}

void
sx_periodic_loci_follow(SxFamily *family, SxSmoothMap *map, GPtrArray *problems,
                        const SxBifurcation *seed, const double *state, const double values[2],
                        guint period, SxBifurcationSet *set)
{
    guint n = family->n;
    g_autofree double *point = g_new(double, 2 * ((gsize)n + 2));
    double *guess = point + n + 2;

    memcpy(point, state, n * sizeof(double));
    memcpy(point + n, values, 2 * sizeof(double));

    SxPeriodicProblem *problem =
        sx_periodic_problems_get(problems, family, map, point, period, condition_of(seed->type));
    SxArclength *arclength = problem->face->arclength;
    sx_face_to_unknowns(problem->face, point, guess);

    g_autofree SxCurvePoint *start = sx_arclength_correct(arclength, guess, NULL);
    if (!start || sx_arclength_distance(arclength, guess, start->unknowns) > NEAR_SEED)
        return;

    const SxArclengthCurve *curve = sx_periodic_problem_trace(problem, start);
    if (curve)
        record(problem, curve, seed, set);
}

/* The whole diagram along sweep @along, with the other parameter at @value; or NULL. */
static SxDiagram *
cut_across(SxFamily *family, guint along, double value)
{
    SxMonitor monitor = {family->monitor.cancellable};
    g_autoptr(SxSystem) system =
        sx_system_at_value(family->system, family->sweeps[!along].parameter, value);
    g_autoptr(SxDiagram) fixed_points =
        system && !sx_family_must_stop(family)
            ? sx_diagram_new(system, family->sweeps[along], &monitor)
            : NULL;

    return fixed_points ? sx_diagram_with_cycles(fixed_points, &monitor) : NULL;
}

static void
search_line(const Finder *self, guint along, double value)
{
    g_autoptr(SxDiagram) diagram = cut_across(self->family, along, value);

    for (guint k = 0; diagram && k < diagram->points->len; k++) {
        const SxBifurcation *seed = sx_diagram_point(diagram, k);
        double values[2] = {value, value};

        values[along] = seed->value;
        if (seed->type != SX_BIFURCATION_BOUNDARY && seed->solution->n_nodes <= LONGEST_PERIOD)
            sx_periodic_loci_follow(self->family, self->map, self->problems, seed,
                                    sx_bifurcation_get_state(seed), values, seed->solution->n_nodes,
                                    self->set);
    }
    self->family->notes |= diagram ? diagram->notes & SX_DIAGRAM_NOTE_TIME_DEPENDENT : 0;
}

void
sx_map_loci_find(SxFamily *family, SxBifurcationSet *set)
{
    g_auto(SxArena) arena = {0};
    g_autoptr(GPtrArray) problems = sx_periodic_problems_new();
    Finder self = {family, sx_smooth_map_of_system(&arena, family->extended), problems, set};

    for (guint k = 0; k < 2 * (family->n > LARGE_DIMENSION ? 1 : G_N_ELEMENTS(lines)); k++)
        search_line(&self, k % 2, sx_sweep_value(&family->sweeps[!(k % 2)], lines[k / 2]));
}
