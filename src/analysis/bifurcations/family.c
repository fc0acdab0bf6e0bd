#include "analysis/bifurcations/family.h"

#include "analysis/cycles/cycles.h"
#include "analysis/maps/smooth-map.h"
#include "analysis/ranges/auto-range.h"
#include "model/forcing.h"
#include "model/structure/totals.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>

#define MAX_WORK 1e10 /* some seconds */
#define MAX_BRANCHES 200
#define MAX_WIDE_DIMENSION 24 /* above it, a Jacobian for every lane takes too much memory */
#define ROUNDED_ZERO 1e-16    /* of the range */
#define SAME_VALUE 1e-7
#define SAME_SINGULAR_VALUE                                                                        \
    3e-6                      /* of loops and of branch points of cycles, which are less accurate */
#define SAME_EQUILIBRIUM 1e-5 /* box widths */
#define SAME_SADDLE 1e-2
#define SAME_CYCLE 2e-3 /* of its size */
#define SAME_SHAPE 2e-3
#define SLACK 0.3           /* of the gap between two samples */
#define EQUILIBRIA_WORK 2e3 /* of a search, times n³ */
#define CYCLES_WORK 4e6     /* times n² */
#define MAX_SEARCH_WORK 1e9

#define ABSENT 1e-13 /* of a variable's unit */
#define STRAY_COMPONENT 1e-6

#define MAX_SEARCHED_DIMENSION 32

/* In box widths. */
#define FARTHEST 1e5 /* beyond this, rounding hides how the parameter still changes */
#define LEAST_UNIT 1e-14
#define GREATEST_UNIT (1.0 / 3)

/* These shares of the range avoid round values. They also avoid the lower end, where a rate is
 * often 0 and equilibria run off to infinity. */
static const double shares[] = {0.2617, 0.5113, 0.7607, 0.9839};

static double
find_least_size(const GPtrArray *equilibria, guint variable)
{
    double least = INFINITY;

    for (guint k = 0; k < equilibria->len; k++) {
        const SxEquilibrium *equilibrium = equilibria->pdata[k];

        if (!equilibrium->curves && equilibrium->state[variable] != 0)
            least = fmin(least, fabs(equilibrium->state[variable]));
    }
    return least;
}

/* Sets a box that holds the solutions at a few values of each parameter, and returns the domain of
 * the continuation. There an open variable's least unit is the size of its small equilibria. */
static SxDomain *
choose_domain(SxFamily *self)
{
    SxSystem *system = self->system;
    SxRange *box = self->box;
    SxSearch search = {system, sx_system_get_box(system), .cancellable = self->monitor.cancellable,
                       .quick = TRUE};
    guint n = self->n, count = self->n_sweeps * G_N_ELEMENTS(shares);
    g_autofree double *sizes = g_new(double, (gsize)n *count);

    memcpy(box, search.box, n * sizeof *box);
    if (!sx_domain_has_open_variable(&search) || !sx_system_is_autonomous(system))
        return sx_domain_new(&search);

    for (guint k = 0; k < count; k++) {
        const SxSweep *sweep = &self->sweeps[k % self->n_sweeps];
        g_autoptr(SxSystem) member = sx_system_at_value(
            system, sweep->parameter, sx_sweep_value(sweep, shares[k / self->n_sweeps]));
        SxSearch own = search;

        own.system = member ? member : system;

        g_autofree SxRange *ranges = sx_auto_range_find(&own);
        g_autoptr(GPtrArray) equilibria =
            n <= MAX_SEARCHED_DIMENSION ? sx_equilibria_find(&own, NULL) : sx_equilibria_new();
        for (guint i = 0; i < n; i++) {
            box[i] = sx_range_hull(box[i], ranges[i]);
            sizes[i * count + k] = find_least_size(equilibria, i);
        }
    }

    search.box = box;

    SxDomain *domain = sx_domain_new(&search);
    for (guint i = 0; i < n; i++) {
        double width = sx_search_width(&search, i), far = FARTHEST * fmax(-box[i].lo, box[i].hi);

        if (!domain[i].open)
            continue;
        domain[i].units.lo =
            fmax(fmin(gsl_stats_median(sizes + i * count, 1, count), GREATEST_UNIT * width),
                 LEAST_UNIT * width);
        domain[i].limits =
            (SxRange){fmax(domain[i].limits.lo, -far), fmin(domain[i].limits.hi, far)};
    }
    return domain;
}

static SxFreeParameter *
free_parameters(const SxSweep *sweeps, guint n_sweeps)
{
    SxFreeParameter *freed = g_new(SxFreeParameter, n_sweeps);

    for (guint k = 0; k < n_sweeps; k++)
        freed[k] = (SxFreeParameter){sweeps[k].parameter, sweeps[k].range};
    return freed;
}

SxSystem *
sx_system_reduce_along(SxSystem *system, const SxSweep *sweeps, guint n_sweeps)
{
    g_autofree SxFreeParameter *freed = free_parameters(sweeps, n_sweeps);
    g_autoptr(SxTotals) totals = sx_totals_find(system, freed, n_sweeps);

    return sx_totals_are_held(totals) ? sx_system_reduce(system, totals) : NULL;
}

static void
take_model(SxFamily *self)
{
    SxSystem *whole = sx_system_get_whole(self->system);
    const SxModel *own = sx_system_get_model(self->system);

    self->model = *sx_system_get_model(whole ? whole : self->system);
    self->model.parameters =
        g_memdup2(self->model.parameters, self->model.n_parameters * sizeof(SxParameter));
    self->is_forced = !sx_system_is_autonomous(self->extended) && own->period > 0 &&
                      (!own->is_map || sx_map_get_rhythm(self->extended) > 0) &&
                      !sx_model_has_delays(own);
}

SxFamily *
sx_family_new(SxSystem *system, const SxSweep *sweeps, guint n_sweeps, const SxMonitor *monitor)
{
    SxFamily *self = g_new0(SxFamily, 1);
    g_autofree SxFreeParameter *freed = free_parameters(sweeps, n_sweeps);

    self->system = system;
    self->sweeps = sweeps;
    self->n_sweeps = n_sweeps;
    self->max_work = MAX_WORK;
    self->monitor = monitor ? *monitor : (SxMonitor){0};
    self->n = sx_system_get_dimension(system);
    self->n_coordinates = self->n + sx_system_get_model(system)->n_quantities;
    self->box = g_new(SxRange, self->n);
    self->domain = choose_domain(self);
    self->widths = g_new(double, self->n);
    for (guint i = 0; i < self->n; i++) {
        self->widths[i] = self->box[i].hi - self->box[i].lo;
        /* A branch goes on round an angle, unwrapped. */
        if (sx_system_get_model(system)->variables[i].is_angle)
            self->domain[i].limits = (SxRange){-INFINITY, INFINITY};
    }

    self->extended = sx_system_free_parameters(system, freed, n_sweeps);
    self->lanes = self->n <= MAX_WIDE_DIMENSION ? SX_LANES : 8;
    take_model(self);
    self->vectors = sx_vectors_choose();
    self->rates = sx_evaluator_new(self->extended, SX_FORMULA_REDUCED_RATES, self->lanes);
    self->jacobian = sx_evaluator_new(self->extended, SX_FORMULA_REDUCED_JACOBIAN, self->lanes);
    self->quantities = sx_evaluator_new(self->extended, SX_FORMULA_QUANTITIES, self->lanes);
    return self;
}

void
sx_family_free(SxFamily *self)
{
    sx_evaluator_free(self->rates);
    sx_evaluator_free(self->jacobian);
    sx_evaluator_free(self->quantities);
    sx_system_unref(self->extended);
    g_free(self->model.parameters);
    g_free(self->box);
    g_free(self->widths);
    g_free(self->domain);
    g_free(self);
}

void
sx_family_widen(SxFamily *self, const double *state)
{
    for (guint i = 0; i < self->n; i++) {
        if (self->domain[i].open) {
            self->box[i] = sx_range_hull(self->box[i], (SxRange){state[i], state[i]});
            self->widths[i] = self->box[i].hi - self->box[i].lo;
        }
    }
}

double
sx_family_find_period(SxFamily *self, const double *values)
{
    for (guint k = 0; k < self->n_sweeps; k++)
        self->model.parameters[self->sweeps[k].parameter].value = values[k];
    return sx_forcing_find_period(&self->model);
}

guint
sx_family_count_periods(SxFamily *self, const SxCycle *cycle, double value)
{
    double period = sx_family_find_period(self, &value);

    return period > 0 ? (guint)round(cycle->period / period) : 0;
}

void
sx_family_report(const SxFamily *self, double share)
{
    if (self->monitor.progress)
        self->monitor.progress(share, self->monitor.data);
}

double
sx_family_spare_work(const SxFamily *self)
{
    return self->max_work - self->work;
}

gboolean
sx_family_must_stop(SxFamily *self)
{
    if (self->work <= self->max_work &&
        (!self->diagram || self->diagram->branches->len < MAX_BRANCHES))
        return g_cancellable_is_cancelled(self->monitor.cancellable);
    self->notes |= SX_DIAGRAM_NOTE_INCOMPLETE;
    return TRUE;
}

void
sx_family_charge_search(SxFamily *self)
{
    self->work += fmin(EQUILIBRIA_WORK * pow(self->n, 3), MAX_SEARCH_WORK);
}

GPtrArray *
sx_family_search(SxFamily *self, double value, gboolean of_cycles, const GPtrArray *hints)
{
    g_autoptr(SxSystem) system = sx_system_at_value(self->system, self->sweeps->parameter, value);

    if (!system || sx_family_must_stop(self))
        return g_ptr_array_new();

    SxSearch search = {
        .system = system, .box = self->box, .cancellable = self->monitor.cancellable};
    g_autoptr(GPtrArray) equilibria = sx_equilibria_find(&search, of_cycles ? NULL : hints);

    sx_family_charge_search(self);
    if (!of_cycles)
        return g_steal_pointer(&equilibria);
    self->work += fmin(CYCLES_WORK * self->n * self->n, MAX_SEARCH_WORK);
    return sx_cycles_find(&search, equilibria, hints);
}

static void
evaluate_quantities(SxFamily *self, SxSolution *solution, guint first, guint count)
{
    guint stride = solution->n_coordinates;
    double *coordinates = solution->coordinates + first * stride;
    double *logs = solution->logs + first * stride;

    for (guint i = 0; i <= self->n; i++) {
        double *inputs = sx_evaluator_variable(self->quantities, i);
        double *log_inputs = sx_evaluator_log(self->quantities, i);

        for (guint k = 0; k < count; k++) {
            inputs[k] = i < self->n ? coordinates[k * stride + i] : solution->value;
            log_inputs[k] = i < self->n ? logs[k * stride + i] : log(solution->value);
        }
    }
    if (solution->n_forcing_periods > 0)
        memcpy(sx_evaluator_time(self->quantities), solution->times + first,
               count * sizeof(double));
    sx_evaluator_run(self->quantities, count);
    for (guint i = self->n; i < stride; i++) {
        const double *outputs = sx_evaluator_output(self->quantities, i - self->n);

        for (guint k = 0; k < count; k++) {
            coordinates[k * stride + i] = outputs[k];
            logs[k * stride + i] = log(outputs[k]);
        }
    }
}

void
sx_family_complete(SxFamily *self, SxSolution *solution)
{
    for (guint k = 0; solution->n_coordinates > self->n && k < solution->n_nodes; k += self->lanes)
        evaluate_quantities(self, solution, k, MIN(self->lanes, solution->n_nodes - k));
    sx_solution_measure(solution);
}

SxSolution *
sx_family_sample_equilibrium(SxFamily *self, const double *state, double value)
{
    SxSolution *sample = sx_solution_new(self->n_coordinates, 1);

    sample->value = value;
    for (guint i = 0; i < self->n; i++) {
        sample->coordinates[i] =
            CLAMP(state[i], self->domain[i].limits.lo, self->domain[i].limits.hi);
        sample->logs[i] = log(sample->coordinates[i]);
    }
    sx_family_complete(self, sample);
    return sample;
}

/* The copy of an angle's @extent that lies nearest to @other. */
static SxExtent
bring_near(const SxFamily *self, guint variable, SxExtent extent, SxExtent other)
{
    double turn = sx_model_turn(sx_system_get_model(self->system), variable);
    double shift = turn > 0 ? turn * rint((extent.min - other.min) / turn) : 0;

    return (SxExtent){extent.min - shift, extent.max - shift};
}

double
sx_family_distance(const SxFamily *self, const SxSolution *a, const SxSolution *b)
{
    double distance = 0;

    for (guint i = 0; i < self->n; i++) {
        SxExtent p = a->extents[i], q = bring_near(self, i, b->extents[i], p);

        distance = fmax(distance, fmax(fabs(p.min - q.min), fabs(p.max - q.max)) / self->widths[i]);
    }
    return distance;
}

double
sx_family_separation(const SxFamily *self, const double *a, const double *b)
{
    return sx_search_distance(&(SxSearch){self->system, self->box}, a, b);
}

double
sx_family_size(const SxFamily *self, const SxSolution *solution)
{
    double size = 0;

    for (guint i = 0; i < self->n; i++)
        size = fmax(size, (solution->extents[i].max - solution->extents[i].min) / self->widths[i]);
    return size;
}

void
sx_family_add_branch(SxFamily *self, SxBranch *branch)
{
    SxSolution **samples = (SxSolution **)branch->samples->pdata;
    guint count = branch->samples->len;

    samples[0]->position = 0;
    for (guint k = 1; k < count; k++)
        samples[k]->position =
            samples[k - 1]->position +
            hypot(sx_sweep_gap(self->sweeps, samples[k - 1]->value, samples[k]->value),
                  sx_family_distance(self, samples[k - 1], samples[k]));
    for (guint k = 1; k < count && samples[count - 1]->position > 0; k++)
        samples[k]->position /= samples[count - 1]->position;
    g_ptr_array_add(self->diagram->branches, sx_branch_ref(branch));
}

static gboolean
coincide(const SxFamily *self, const SxBifurcation *a, const SxBifurcation *b)
{
    /* Several loops may close on one saddle at once. */
    if (a->type == SX_BIFURCATION_HOMOCLINIC && b->type == a->type)
        return sx_sweep_gap(self->sweeps, a->value, b->value) < SAME_SINGULAR_VALUE &&
               sx_family_separation(self, sx_bifurcation_get_state(a),
                                    sx_bifurcation_get_state(b)) < SAME_SADDLE;

    gboolean singular = a->branch->of_cycles && a->type == SX_BIFURCATION_BRANCH;
    return a->branch->of_cycles == b->branch->of_cycles &&
           sx_sweep_gap(self->sweeps, a->value, b->value) <
               (singular ? SAME_SINGULAR_VALUE : SAME_VALUE) &&
           sx_family_distance(self, a->solution, b->solution) <
               (a->branch->of_cycles ? SAME_CYCLE * sx_family_size(self, a->solution)
                                     : SAME_EQUILIBRIUM);
}

/* The side branch of a pitchfork turns at the branch point, which must not be listed as a fold too.
 */
static gboolean
outranks(const SxBifurcation *a, const SxBifurcation *b)
{
    return a->type == SX_BIFURCATION_BRANCH &&
           (b->type == SX_BIFURCATION_FOLD ||
            (b->type == a->type && a->invader >= 0 && b->invader < 0));
}

void
sx_family_add_point(SxFamily *self, SxBifurcation point)
{
    GArray *points = self->diagram->points;
    SxRange range = self->sweeps->range;

    if (!self->sweeps->log && fabs(point.value) < ROUNDED_ZERO * (range.hi - range.lo))
        point.value = 0;
    for (guint k = 0; k < points->len; k++) {
        SxBifurcation *known = &g_array_index(points, SxBifurcation, k);

        if (!coincide(self, known, &point))
            continue;
        if (outranks(&point, known))
            *known = point;
        if (known->type == point.type || outranks(known, &point))
            return;
    }
    g_array_append_val(points, point);
}

static gboolean
is_within(double value, double a, double b, double slack)
{
    return value >= fmin(a, b) - slack && value <= fmax(a, b) + slack;
}

gboolean
sx_family_is_between(const SxFamily *self, const SxSolution *solution, const SxSolution *a,
                     const SxSolution *b)
{
    double from = sx_sweep_scale(self->sweeps, a->value),
           to = sx_sweep_scale(self->sweeps, b->value);

    if (!is_within(sx_sweep_scale(self->sweeps, solution->value), from, to, 10 * SAME_VALUE) ||
        !is_within(solution->period, a->period, b->period,
                   SLACK * fabs(a->period - b->period) + 10 * SAME_SHAPE * a->period))
        return FALSE;

    double gap =
        SLACK * sx_family_distance(self, a, b) + SAME_SHAPE * sx_family_size(self, a) + SAME_VALUE;
    for (guint i = 0; i < self->n; i++) {
        SxExtent p = a->extents[i], q = b->extents[i],
                 own = bring_near(self, i, solution->extents[i], p);

        if (!is_within(own.min, p.min, q.min, gap * self->widths[i]) ||
            !is_within(own.max, p.max, q.max, gap * self->widths[i]))
            return FALSE;
    }
    return TRUE;
}

gboolean
sx_family_moves_absent(const SxFamily *self, const double *state, const double complex *vector)
{
    for (guint i = 0; i < self->n; i++) {
        if (sx_system_is_nonnegative(self->system, i) &&
            fabs(state[i]) < ABSENT * fmin(self->domain[i].units.lo, self->widths[i]) &&
            cabs(vector[i]) > STRAY_COMPONENT)
            return TRUE;
    }
    return FALSE;
}

gboolean
sx_family_has_solution(const SxFamily *self, const SxSolution *solution)
{
    for (guint b = 0; b < self->diagram->branches->len; b++) {
        const SxBranch *branch = self->diagram->branches->pdata[b];

        for (guint k = 1; branch->of_cycles == (solution->period > 0) && k < branch->samples->len;
             k++) {
            if (sx_family_is_between(self, solution, sx_branch_sample(branch, k - 1),
                                     sx_branch_sample(branch, k)))
                return TRUE;
        }
    }
    return FALSE;
}
