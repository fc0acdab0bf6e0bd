/* A cycle lies where the displacement function changes sign. The secant method, guarded by
 * bisection, finds it in the direction of time in which it attracts, so unlike the search from
 * scattered orbits this finds unstable cycles too. A semi-stable cycle lies where the displacement
 * touches 0, and is found by fitting parabolas. A near miss within the error passes for one.
 *
 * The multiplier is Liouville's exp ∮ div f dt. It gives a multiplier of 4.2e-17 to ten digits,
 * where differences of the return map give 1.3e-10. */
#include "analysis/cycles/planar-cycles.h"

#include "analysis/cycles/displacement.h"
#include "model/tape/evaluator.h"

#include <float.h>
#include <math.h>

#define MAX_LINES 2
#define MAX_RESCANS 2
#define MAX_OUTSIDE_CENTRES 2
#define TRANSVERSALITY_SAMPLES 32
#define SHORTEST_REACH 0.1 /* box widths */
#define MAX_ITERATIONS 40
#define RADIUS_TOLERANCE 1e-9
#define WEAK_DRIFT 1e-2 /* displacement over radius */
#define LONG_TURN 320   /* coarse steps */
#define DIFFERENCE 1e-5 /* of the radius */
#define SLOPE_ERROR 1e-4
#define TOUCHING 1e-4      /* displacement over radius, at a sample near a semi-stable cycle */
#define PARABOLA_SPAN 1e-3 /* of the radius */
#define PARABOLAS 3
#define GRAZING 1e-13         /* angle between the flow and a half-line */
#define LEAST_EXPONENT 1e-10  /* ln of the multiplier of an isolated cycle */
#define SADDLE_PASSAGE 1e-3   /* of the cycle's size */
#define LOOP_SENSITIVITY 1e-3 /* of the period */

typedef struct {
    double radius;
    double shift; /* of its image */
    double slope; /* shift over radius, which has a limit at the centre */
} Trial;

typedef struct {
    const SxDisplacement *line;
    const SxDisplacementSample *below;
    const SxDisplacementSample *above;
    int direction; /* of time, in which a cycle between them attracts */
    SxAccuracy accuracy;
} Bracket;

static Trial
trial_from_sample(const SxDisplacement *line, const SxDisplacementSample *sample, int direction)
{
    if (sample->radius == 0) {
        double complex eigenvalue = line->centre->eigenvalues[0];
        return (Trial){0, 0, expm1(direction * 2 * G_PI * creal(eigenvalue) / cimag(eigenvalue))};
    }
    double shift = sample->images[direction > 0] - sample->radius;
    return (Trial){sample->radius, shift, shift / sample->radius};
}

/* Near a Hopf point the slope is linear in the square of the radius. */
static double
secant(Trial a, Trial b)
{
    if (fabs(a.slope) < WEAK_DRIFT && fabs(b.slope) < WEAK_DRIFT)
        return sqrt((a.radius * a.radius * b.slope - b.radius * b.radius * a.slope) /
                    (b.slope - a.slope));
    return b.radius - b.shift * (b.radius - a.radius) / (b.shift - a.shift);
}

static SxDisplacementTurn
turn_from(const Bracket *bracket, double radius)
{
    return sx_displacement_turn(bracket->line, radius, bracket->direction, bracket->accuracy, NULL);
}

/* Where on the half-line its cycle can lie. */
static SxRange
get_radii(const Bracket *bracket)
{
    const SxDisplacementSample *below = bracket->below, *above = bracket->above;
    double slack = below->error + above->error;
    return (SxRange){MAX(below->outer - slack, below->radius),
                     MIN(above->inner + slack, above->radius)};
}

/* Next to an orbit that does not return, this one may not either. A rough @turn shows that much
 * sooner. */
static gboolean
comes_back(const Bracket *bracket, double radius, SxDisplacementTurn *turn)
{
    *turn =
        sx_displacement_turn(bracket->line, radius, bracket->direction, SX_ACCURACY_ROUGH, NULL);
    return !isnan(turn->image);
}

/* Each turn is recorded in @orbit, which costs less than repeating the last one. */
static gboolean
find_fixed_point(const Bracket *bracket, SxDisplacementTurn *turn, SxOrbit **orbit)
{
    const SxDisplacementSample *below = bracket->below, *above = bracket->above;
    double slack = below->error + above->error;
    double lo = get_radii(bracket).lo, hi = get_radii(bracket).hi;
    Trial older = trial_from_sample(bracket->line, below, bracket->direction);
    Trial newer = trial_from_sample(bracket->line, above, bracket->direction);
    gboolean stalled = FALSE;

    for (guint iteration = 0; iteration < MAX_ITERATIONS && lo < hi; iteration++) {
        double radius = secant(older, newer);
        if (stalled || !(radius > lo && radius < hi))
            radius = (lo + hi) / 2;
        if (isnan(older.shift + newer.shift) && !comes_back(bracket, radius, turn))
            return FALSE;
        *turn = sx_displacement_turn(bracket->line, radius, bracket->direction, bracket->accuracy,
                                     orbit);

        /* Past a jump of the map an orbit leaps across the bracket, which no cycle would allow. */
        if (!(turn->image >= lo - slack - turn->error && turn->image <= hi + slack + turn->error))
            return FALSE;
        older = newer;
        newer = (Trial){radius, turn->image - radius, turn->image / radius - 1};
        *(newer.shift > 0 ? &lo : &hi) = radius;
        double remaining = fmin(fabs(secant(older, newer) - radius), hi - lo);
        if (fabs(newer.shift) <= turn->error && iteration > 0 &&
            remaining <= RADIUS_TOLERANCE * radius)
            return TRUE;
        stalled = !stalled && iteration > 0 && fabs(newer.shift) > fabs(older.shift) / 2;
    }
    return fabs(newer.shift) <= turn->error;
}

/* Gauss's three-point rule on each step. */
static double
integrate_divergence(SxSystem *system, const SxOrbit *orbit)
{
    static const double nodes[] = {0.1127016653792583, 0.5, 0.8872983346207417};
    static const double weights[] = {5.0 / 18, 8.0 / 18, 5.0 / 18};
    g_autoptr(SxEvaluator) divergence = sx_evaluator_new(system, SX_FORMULA_DIVERGENCE, SX_LANES);
    guint total = 3 * sx_orbit_n_steps(orbit);
    double sum = 0;
    for (guint first = 0; first < total; first += SX_LANES) {
        guint count = MIN(SX_LANES, total - first);
        double spans[SX_LANES];
        for (guint lane = 0; lane < count; lane++) {
            SxStep step = sx_orbit_get_step(orbit, (first + lane) / 3);
            guint node = (first + lane) % 3;
            spans[lane] = weights[node] * fabs(step.t1 - step.t0);
            for (guint i = 0; i < 2; i++)
                sx_evaluator_variable(divergence, i)[lane] =
                    sx_piece_value(&step.pieces[i], nodes[node]);
        }
        sx_evaluator_run(divergence, count);
        const double *values = sx_evaluator_output(divergence, 0);
        for (guint lane = 0; lane < count; lane++)
            sum += isfinite(values[lane]) ? spans[lane] * values[lane] : 0;
    }
    return sum;
}

static gboolean
passes_equilibrium(const SxSearch *search, const SxOrbit *orbit, const GPtrArray *equilibria)
{
    double near = SADDLE_PASSAGE * sx_cycle_measure(search, sx_orbit_get_summary(orbit));
    for (guint k = 0; k < sx_orbit_n_steps(orbit); k++) {
        SxStep step = sx_orbit_get_step(orbit, k);
        double state[2];
        sx_step_state(&step, 0, state, NULL);
        for (guint e = 0; e < equilibria->len; e++) {
            const SxEquilibrium *equilibrium = equilibria->pdata[e];
            if (sx_search_is_near(search, state, equilibrium->state, near))
                return TRUE;
        }
    }
    return FALSE;
}

/* A loop through saddles takes infinite time. Its computed period is set by the integration error,
 * and changes when the start moves by that error. */
static gboolean
period_is_well_defined(const Bracket *bracket, const SxDisplacementTurn *turn)
{
    for (int side = -1; side <= 1; side += 2) {
        SxDisplacementTurn beside = turn_from(bracket, turn->radius + side * turn->error);
        if (!(fabs(beside.time - turn->time) <= LOOP_SENSITIVITY * fabs(turn->time)))
            return FALSE;
    }
    return TRUE;
}

static gboolean
surrounds(const SxOrbit *orbit, const SxEquilibrium *centre)
{
    const SxVariableSummary *variables = sx_orbit_get_summary(orbit)->variables;
    for (guint i = 0; i < 2; i++) {
        if (!(variables[i].min < centre->state[i] && centre->state[i] < variables[i].max))
            return FALSE;
    }
    return TRUE;
}

/* ln of the multiplier. Liouville's formula ignores jumps in the rates, so the slope of the return
 * map is used where the two disagree. */
static double
find_exponent(const Bracket *bracket, const SxDisplacementTurn *turn, const SxOrbit *orbit)
{
    const SxSearch *search = bracket->line->map->search;
    double exponent = integrate_divergence(search->system, orbit);
    if (sx_search_n_jumps(search) == 0)
        return exponent;

    double shift = DIFFERENCE * turn->radius;
    double slope = (turn_from(bracket, turn->radius + shift).image -
                    turn_from(bracket, turn->radius - shift).image) /
                   (2 * shift);
    if (!(fabs(slope - exp(bracket->direction * exponent)) > SLOPE_ERROR + turn->error / shift))
        return exponent;
    return bracket->direction * log(fabs(slope));
}

static void
add_cycle(const Bracket *bracket, SxDisplacementTurn turn, SxOrbit *orbit,
          const GPtrArray *equilibria, GPtrArray *cycles)
{
    const SxDisplacement *line = bracket->line;
    if (!orbit || !surrounds(orbit, line->centre))
        return;
    if (passes_equilibrium(line->map->search, orbit, equilibria) &&
        !period_is_well_defined(bracket, &turn))
        return;

    double exponent = find_exponent(bracket, &turn, orbit);
    double complex multiplier = MIN(exp(exponent), DBL_MAX);
    if (bracket->direction * exponent < -LEAST_EXPONENT)
        g_ptr_array_add(cycles, sx_cycle_new(orbit, &multiplier, 1));
}

/* A cycle round several equilibria turns up on the half-lines of each. */
static gboolean
holds_known_cycle(const Bracket *bracket, const GPtrArray *cycles)
{
    for (guint k = 0; k < cycles->len; k++) {
        const SxCycle *cycle = cycles->pdata[k];
        if (cycle->stable == (bracket->direction > 0) &&
            surrounds(cycle->orbit, bracket->line->centre) &&
            sx_displacement_meets(bracket->line, cycle->orbit, get_radii(bracket)))
            return TRUE;
    }
    return FALSE;
}

/* Where an orbit in a bracket fails to return, the bracket is scanned anew, @rescans times over. */
static void
search_samples(const SxDisplacement *line, const GArray *samples, guint rescans,
               const GPtrArray *equilibria, GPtrArray *cycles)
{
    const SxDisplacementSample *last = NULL;
    for (guint k = 0; k < samples->len; k++) {
        const SxDisplacementSample *below = last,
                                   *above = &g_array_index(samples, SxDisplacementSample, k);
        if (above->sign != SX_DISPLACEMENT_NONE)
            last = above->sign == SX_DISPLACEMENT_UNKNOWN ? NULL : above;
        if (!below || below->sign != -above->sign)
            continue;

        gboolean is_long = MIN(below->steps, above->steps) > LONG_TURN;
        gboolean is_weak =
            !(fabs(trial_from_sample(line, below, below->sign).slope) > WEAK_DRIFT) &&
            !(fabs(trial_from_sample(line, above, below->sign).slope) > WEAK_DRIFT);
        Bracket bracket = {line, below, above, below->sign,
                           is_weak && !is_long ? SX_ACCURACY_FINE : SX_ACCURACY_FAIR};
        if (holds_known_cycle(&bracket, cycles))
            continue;

        SxDisplacementTurn turn = {.error = NAN};
        g_autoptr(SxOrbit) orbit = NULL;
        if (find_fixed_point(&bracket, &turn, &orbit)) {
            add_cycle(&bracket, turn, orbit, equilibria, cycles);
        } else if (isnan(turn.image) && rescans > 0) {
            g_autoptr(GArray) closer =
                sx_displacement_scan_between(line, below, turn.radius, above);
            search_samples(line, closer, rescans - 1, equilibria, cycles);
        }
    }
}

static void
add_semi_stable(const SxDisplacement *line, double radius, GPtrArray *cycles)
{
    double span = PARABOLA_SPAN * radius;
    g_autoptr(SxOrbit) orbit = NULL;
    SxDisplacementTurn turn = sx_displacement_turn(line, radius, 1, SX_ACCURACY_FINE, &orbit);
    for (guint k = 0; k < PARABOLAS; k++) {
        double less =
            sx_displacement_turn(line, turn.radius - span, 1, SX_ACCURACY_FINE, NULL).image + span;
        double more =
            sx_displacement_turn(line, turn.radius + span, 1, SX_ACCURACY_FINE, NULL).image - span;
        double bend = less + more - 2 * turn.image;
        double move = span * (less - more) / (2 * bend);
        if (k > 0 && fabs(bend) <= 10 * turn.error)
            break;
        if (!(fabs(bend) > 10 * turn.error && fabs(move) < radius / 10))
            return;
        turn = sx_displacement_turn(line, turn.radius + move, 1, SX_ACCURACY_FINE, &orbit);
        span /= 4;
    }
    if (fabs(turn.image - turn.radius) <= turn.error && surrounds(orbit, line->centre))
        g_ptr_array_add(cycles, sx_cycle_new(orbit, &(double complex){1}, 1));
}

/* In each run of samples of one sign, tries the one with the least displacement. */
static void
search_dips(const SxDisplacement *line, const GArray *samples, GPtrArray *cycles)
{
    const SxDisplacementSample *all = (gconstpointer)samples->data;
    for (guint first = 1, last = 1; first < samples->len; first = last + 1) {
        guint least = last = first;
        for (guint k = first + 1; k < samples->len && all[k].sign != SX_DISPLACEMENT_UNKNOWN &&
                                  all[k].sign != -all[first].sign;
             k++) {
            last = all[k].sign == SX_DISPLACEMENT_NONE ? last : k;
            least = all[k].ratio < all[least].ratio ? k : least;
        }
        if (least > first && least < last && all[least].ratio < TOUCHING &&
            all[first].ratio > 2 * all[least].ratio)
            add_semi_stable(line, all[least].radius, cycles);
    }
}

static SxDisplacement
make_line(SxReturnMap *map, const SxEquilibrium *centre, guint along, int side)
{
    const SxSearch *search = map->search;
    double edge = side > 0 ? search->box[along].hi : search->box[along].lo;
    return (SxDisplacement){
        .map = map,
        .centre = centre,
        .section = {1 - along, centre->state[1 - along], side, along, centre->state[along]},
        .reach = MAX(side * (edge - centre->state[along]),
                     SHORTEST_REACH * sx_search_width(search, along)),
    };
}

/* The share of the way to the edge over which the flow crosses @line in one sense. A half-line
 * towards a population's zero is useless: cycles crowd there more closely than doubles can tell. */
static double
rate_line(const SxDisplacement *line, SxEvaluator *rates)
{
    const SxSearch *search = line->map->search;
    const SxSection *section = &line->section;
    if (sx_system_is_proportional(search->system, section->along) &&
        section->side * section->origin < 0)
        return 0;

    double first = 0;
    for (guint k = 0; k < TRANSVERSALITY_SAMPLES; k++) {
        double state[2], velocity[2];
        sx_displacement_get_state(line, line->reach * (k + 0.1) / TRANSVERSALITY_SAMPLES, state);
        sx_evaluator_at(rates, 0, state, velocity);
        if (k == 0)
            first = copysign(1, velocity[section->variable]);
        double across =
            first * velocity[section->variable] / sx_search_width(search, section->variable);
        if (!(across > (k == 0) * GRAZING * sx_search_length(search, velocity)))
            return (double)k / TRANSVERSALITY_SAMPLES;
    }
    return 1;
}

/* One half-line is enough if it is transversal throughout. */
static void
search_round(SxReturnMap *map, const SxEquilibrium *centre, const GPtrArray *equilibria,
             GPtrArray *cycles)
{
    g_autoptr(SxEvaluator) rates = sx_evaluator_new(map->search->system, SX_FORMULA_RATES, 1);
    SxDisplacement lines[4];
    double ratings[G_N_ELEMENTS(lines)];
    for (guint k = 0; k < G_N_ELEMENTS(lines); k++) {
        lines[k] = make_line(map, centre, k % 2, k < 2 ? 1 : -1);
        ratings[k] = rate_line(&lines[k], rates);
    }
    for (guint attempt = 0; attempt < MAX_LINES; attempt++) {
        guint best = 0;
        for (guint k = 1; k < G_N_ELEMENTS(lines); k++)
            best = ratings[k] > ratings[best] ? k : best;
        if (ratings[best] == 0)
            return;
        g_autoptr(GArray) samples = sx_displacement_scan(&lines[best]);
        search_samples(&lines[best], samples, MAX_RESCANS, equilibria, cycles);
        search_dips(&lines[best], samples, cycles);
        if (ratings[best] == 1)
            return;
        ratings[best] = 0;
    }
}

static gboolean
can_be_surrounded(const SxSystem *system, const SxEquilibrium *equilibrium)
{
    for (guint i = 0; i < 2; i++) {
        if (equilibrium->state[i] == 0 && sx_system_is_proportional(system, i))
            return FALSE;
    }
    return equilibrium->type != SX_EQUILIBRIUM_SADDLE &&
           equilibrium->type != SX_EQUILIBRIUM_NON_ISOLATED;
}

gboolean
sx_planar_cycles_find(SxReturnMap *map, const GPtrArray *equilibria, GPtrArray *cycles)
{
    const SxSearch *search = map->search;
    gboolean searched = FALSE;
    guint n_outside = 0;
    for (guint k = 0; k < equilibria->len && !sx_return_map_must_stop(map); k++) {
        const SxEquilibrium *centre = equilibria->pdata[k];
        if (!can_be_surrounded(search->system, centre) ||
            (sx_search_excess(search, centre->state) > 0 && ++n_outside > MAX_OUTSIDE_CENTRES))
            continue;
        searched = TRUE;
        search_round(map, centre, equilibria, cycles);
    }
    return searched;
}
