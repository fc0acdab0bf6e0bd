#include "analysis/noise/first-passage.h"

#include "model/evaluate.h"

#include <gsl/gsl_sort.h>

#define LEAST_BINS 8
#define SHOWN_SHARE 0.995 /* of the times, so that one late path does not squeeze the histogram */

const double sx_passage_levels[SX_N_PASSAGE_QUANTILES] = {0.05, 0.25, 0.5, 0.75, 0.95};

void
sx_passage_times_add(SxPassageTimes *self, double time, gboolean is_lost, guint room)
{
    self->paths++;
    if (isnan(time))
        self->lost += is_lost != 0;
    else
        sx_moments_add(&self->reached, time);
    if (self->sample && self->sample->len >= room)
        return;

    self->sampled_paths++;
    if (isnan(time))
        return;
    self->sample = self->sample ? self->sample : g_array_new(FALSE, FALSE, sizeof(double));
    g_array_append_val(self->sample, time);
}

SxPassageTimes
sx_passage_times_copy(const SxPassageTimes *self)
{
    SxPassageTimes copy = *self;

    copy.sample = self->sample ? g_array_copy(self->sample) : NULL;
    return copy;
}

void
sx_passage_times_clear(SxPassageTimes *self)
{
    g_clear_pointer(&self->sample, g_array_unref);
}

/* A bin holds its upper end, so that whole times are shared out evenly. */
static void
fill_bins(SxPassageSummary *self, const double *sorted, guint count, double paths, gboolean whole)
{
    double last = sorted[(guint)(SHOWN_SHARE * count)];
    double wanted = CLAMP(sqrt(count), LEAST_BINS, SX_MAX_PASSAGE_BINS - 1);

    self->bin_width = last > 0 ? sx_round_up(last / wanted) : 1;
    self->bin_width = whole ? ceil(self->bin_width) : self->bin_width;
    for (guint k = 0; k < count; k++) {
        double bin = fmax(ceil(sorted[k] / self->bin_width) - 1, 0);

        if (bin < SX_MAX_PASSAGE_BINS) {
            self->bins[(guint)bin]++;
            self->n_bins = (guint)bin + 1;
        }
    }
    for (guint bin = 0; bin < self->n_bins; bin++)
        self->bins[bin] /= paths;
}

SxPassageSummary
sx_passage_times_summarise(const SxPassageTimes *self, gboolean whole_times)
{
    guint64 reached = (guint64)self->reached.count;
    guint count = self->sample ? self->sample->len : 0;
    SxPassageSummary summary = {
        sx_share_estimate(reached, self->paths), {NAN, NAN}, sx_moments_mean(&self->reached)};
    g_autofree double *sorted =
        count ? g_memdup2(self->sample->data, count * sizeof(double)) : NULL;

    if (reached == self->paths)
        summary.mean = summary.conditional;
    if (self->lost > 0)
        summary.share = (SxShare){NAN, NAN, summary.share.low,
                                  sx_share_estimate(reached + self->lost, self->paths).high};
    if (sorted) {
        gsl_sort(sorted, 1, count);
        fill_bins(&summary, sorted, count, (double)self->sampled_paths, whole_times);
    }
    for (guint k = 0; k < SX_N_PASSAGE_QUANTILES; k++) {
        double rank = ceil(sx_passage_levels[k] * (double)self->sampled_paths);

        summary.quantiles[k] =
            sorted && rank <= count && self->lost == 0 ? sorted[(guint)rank - 1] : NAN;
    }
    return summary;
}

/* An equality is met by reaching or passing it, from the side on which the paths start. */
static SxExpr *
orient(const SxExperiment *experiment, SxExpr *condition, SxArena *arena)
{
    const SxModel *model = sx_system_get_model(experiment->system);

    if (condition->kind != SX_EXPR_OP || condition->op != SX_OP_EQUAL)
        return condition;

    SxExpr *copy = sx_arena_new(arena, SxExpr, 1);
    *copy = *condition;
    copy->op = sx_expr_evaluate(copy->operands[0], model, experiment->start) >
                       sx_expr_evaluate(copy->operands[1], model, experiment->start)
                   ? SX_OP_LESS_EQUAL
                   : SX_OP_GREATER_EQUAL;
    return copy;
}

/* The condition becomes a reset without assignments, so the methods locate it as they do any other.
 * It comes first, so that it sees the state from before the other resets. */
SxExperiment *
sx_passage_experiment_new(const SxExperiment *experiment)
{
    SxArena *arena;
    g_autoptr(SxBinding) binding =
        sx_binding_copy((SxBinding *)sx_system_get_binding(experiment->system), &arena);
    SxModel *model = &binding->model;
    SxReset *resets = sx_arena_new(arena, SxReset, model->n_resets + 1);

    resets->condition = orient(experiment, binding->study.passage, arena);
    if (fabs(sx_expr_evaluate(resets->condition, model, experiment->start)) > 0)
        return NULL;
    for (guint k = 0; k < model->n_resets; k++)
        resets[k + 1] = model->resets[k];
    model->resets = resets;
    model->n_resets++;

    g_autoptr(SxSystem) system = sx_system_new_like(binding, experiment->system, NULL);
    SxSearch search = {system ? system : experiment->system, NULL, experiment->tolerance, NULL,
                       experiment->threads};
    return sx_experiment_new(&search, experiment->start, experiment->duration, NULL);
}
