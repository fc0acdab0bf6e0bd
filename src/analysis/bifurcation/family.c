#include "analysis/bifurcation/family.h"

#include "lang/edit.h"

#include <math.h>

#define MAX_WORK 1e10 /* some seconds */
#define MAX_BRANCHES 200
#define MAX_WIDE_DIMENSION 24 /* above it, a Jacobian for every lane takes too much memory */
#define SAME_LEVEL 1e-7
#define SAME_EQUILIBRIUM 1e-5 /* box widths */
#define SAME_CYCLE 1e-3

SxSystem *
sx_system_at_value(SxSystem *system, guint parameter, double value)
{
    g_autofree char *text = sx_edit_set_parameter(sx_system_get_document(system), parameter, value);
    g_autoptr(SxDocument) document = sx_document_parse(text, NULL);

    return document ? sx_system_new(document, NULL) : NULL;
}

SxFamily *
sx_family_new(SxSystem *system, const SxSweep *sweeps, guint n_sweeps, const SxWatch *watch)
{
    SxFamily *self = g_new0(SxFamily, 1);
    g_autofree SxFreeParameter *freed = g_new(SxFreeParameter, n_sweeps);

    self->system = system;
    self->sweeps = sweeps;
    self->n_sweeps = n_sweeps;
    self->watch = watch ? *watch : (SxWatch){0};
    self->n = sx_system_get_dimension(system);
    self->box = sx_system_get_box(system);
    self->widths = g_new(double, self->n);
    for (guint i = 0; i < self->n; i++)
        self->widths[i] = self->box[i].hi - self->box[i].lo;

    for (guint k = 0; k < n_sweeps; k++)
        freed[k] = (SxFreeParameter){sweeps[k].parameter, sweeps[k].range};
    self->freed = sx_system_free_parameters(system, freed, n_sweeps);
    self->lanes = self->n <= MAX_WIDE_DIMENSION ? SX_LANES : 8;
    self->rates = sx_evaluator_new(self->freed, SX_FORMULA_REDUCED_RATES, self->lanes);
    self->jacobian = sx_evaluator_new(self->freed, SX_FORMULA_REDUCED_JACOBIAN, self->lanes);
    self->quantities = sx_evaluator_new(self->freed, SX_FORMULA_QUANTITIES, self->lanes);
    return self;
}

void
sx_family_free(SxFamily *self)
{
    sx_evaluator_free(self->rates);
    sx_evaluator_free(self->jacobian);
    sx_evaluator_free(self->quantities);
    sx_system_unref(self->freed);
    g_free(self->widths);
    g_free(self);
}

void
sx_family_report(const SxFamily *self, double share)
{
    if (self->watch.progress)
        self->watch.progress(share, self->watch.data);
}

gboolean
sx_family_must_stop(SxFamily *self)
{
    if (self->work <= MAX_WORK && (!self->diagram || self->diagram->branches->len < MAX_BRANCHES))
        return g_cancellable_is_cancelled(self->watch.cancellable);
    self->notes |= SX_DIAGRAM_NOTE_INCOMPLETE;
    return TRUE;
}

SxSearch
sx_family_search(const SxFamily *self, SxSystem *system)
{
    return (SxSearch){.system = system, .box = self->box, .cancellable = self->watch.cancellable};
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

double
sx_family_distance(const SxFamily *self, const SxSolution *a, const SxSolution *b)
{
    double distance = 0;

    for (guint i = 0; i < self->n; i++) {
        SxExtent p = a->extents[i], q = b->extents[i];

        distance = fmax(distance, fmax(fabs(p.min - q.min), fabs(p.max - q.max)) / self->widths[i]);
    }
    return distance;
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
    return a->branch->of_cycles == b->branch->of_cycles &&
           sx_sweep_gap(self->sweeps, a->value, b->value) < SAME_LEVEL &&
           sx_family_distance(self, a->solution, b->solution) <
               (a->branch->of_cycles ? SAME_CYCLE : SAME_EQUILIBRIUM);
}

static gboolean
is_fold(const SxBifurcation *point)
{
    return point->type == SX_BIFURCATION_FOLD || point->type == SX_BIFURCATION_CYCLE_FOLD;
}

/* The side branch of a pitchfork turns at the branch point, and that is no fold. */
static gboolean
outranks(const SxBifurcation *a, const SxBifurcation *b)
{
    return a->type == SX_BIFURCATION_BRANCH &&
           (is_fold(b) || (b->type == a->type && a->invader >= 0 && b->invader < 0));
}

void
sx_family_add_point(SxFamily *self, SxBifurcation point)
{
    GArray *points = self->diagram->points;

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
