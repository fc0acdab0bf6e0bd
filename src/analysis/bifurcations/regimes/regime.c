/* Stable equilibria and cycles in the box count whether or not a start reaches them. Anything else,
 * such as an attractor outside the box, is missed unless its basin holds one of the starts. */
#include "analysis/bifurcations/regimes/regime.h"

#include "analysis/attractors/divergence.h"
#include "analysis/cycles/cycles.h"
#include "model/structure/totals.h"

#include <glib/gi18n.h>
#include <string.h>

#define N_STARTS 8

static SxRegime *
regime_new(guint dimension, guint capacity)
{
    SxRegime *self = g_atomic_rc_box_new0(SxRegime);
    self->dimension = dimension;
    self->outcomes = g_new0(SxOutcome, capacity + 1);
    return self;
}

SxRegime *
sx_regime_new_undecided(guint dimension)
{
    SxRegime *self = regime_new(dimension, 1);
    self->outcomes[self->n_outcomes++] =
        (SxOutcome){SX_ATTRACTOR_UNDECIDED, 1, 0, g_new0(gboolean, dimension)};
    return self;
}

static void
regime_clear(gpointer data)
{
    SxRegime *self = data;
    for (guint k = 0; k < self->n_outcomes; k++)
        g_free(self->outcomes[k].absent);
    g_free(self->outcomes);
}

SX_DEFINE_COUNTED(SxRegime, sx_regime, regime_clear)

static int
compare_types(gconstpointer a, gconstpointer b, gpointer regime)
{
    const SxOutcome *p = a, *q = b;
    if (p->kind != q->kind)
        return p->kind < q->kind ? -1 : 1;
    if (p->period != q->period)
        return p->period < q->period ? -1 : 1;
    if (p->chaotic != q->chaotic)
        return p->chaotic ? 1 : -1;
    return memcmp(p->absent, q->absent, ((const SxRegime *)regime)->dimension * sizeof(gboolean));
}

int
sx_regime_compare(const SxRegime *a, const SxRegime *b)
{
    int order = (int)a->n_outcomes - (int)b->n_outcomes;
    for (guint k = 0; order == 0 && k < a->n_outcomes; k++) {
        order = compare_types(&a->outcomes[k], &b->outcomes[k], (gpointer)a);
        if (order == 0)
            order = (int)a->outcomes[k].count - (int)b->outcomes[k].count;
    }
    return order;
}

/* Only a population can be absent: that another variable happens to be 0 means nothing. And only
 * attractors that a search has found are counted, as the starts meet the others by chance. */
static void
add_outcome(SxRegime *self, const SxSystem *system, const SxAttractor *attractor, gboolean chaotic)
{
    const SxModel *model = sx_system_get_model(system);
    g_autofree gboolean *absent = g_new0(gboolean, self->dimension);
    for (guint i = 0; i < self->dimension; i++)
        absent[i] = attractor->absent[i] &&
                    (attractor->kind == SX_ATTRACTOR_EXTINCT || sx_system_is_population(system, i));
    SxOutcome outcome = {attractor->kind, 1, 0, absent, chaotic};
    double unit = model->is_map ? 1 : sx_system_is_autonomous(system) ? 0 : model->period;
    if (attractor->cycle && unit > 0)
        outcome.period = (guint)MIN(round(attractor->cycle->period / unit), SX_LONG_PERIOD);
    for (guint k = 0; k < self->n_outcomes; k++) {
        if (compare_types(&self->outcomes[k], &outcome, self) == 0) {
            self->outcomes[k].count += attractor->index >= 0 && outcome.period != SX_LONG_PERIOD;
            return;
        }
    }
    outcome.absent = g_steal_pointer(&absent);
    self->outcomes[self->n_outcomes++] = outcome;
}

/* A slow orbit may be given up while it lingers at an equilibrium that it will leave. */
static gboolean
is_transient(const SxAttractor *attractor, const GPtrArray *equilibria)
{
    if (attractor->cycle)
        return !attractor->cycle->stable && attractor->cycle->n_multipliers > 0 &&
               cabs(attractor->cycle->multipliers[0]) > 1;
    if (attractor->kind != SX_ATTRACTOR_EQUILIBRIUM || attractor->index < 0)
        return attractor->kind == SX_ATTRACTOR_UNDECIDED;
    const SxEquilibrium *equilibrium = equilibria->pdata[attractor->index];
    return !equilibrium->curves && sx_equilibrium_growth_rate(equilibrium, 0) > 0;
}

/* On the level set of the totals, a start is drawn towards the model's until no amount is
 * negative. */
static void
place_start(const SxSearch *search, guint index, double *state)
{
    const SxStudy *study = sx_system_get_study(search->system);
    const SxTotals *totals = sx_system_get_totals(search->system);
    guint n = sx_search_dimension(search);
    double share = 1;

    sx_search_scatter(search, index, state);
    if (!sx_totals_are_held(totals))
        return;

    g_autofree double *inside = g_new(double, n);
    for (guint i = 0; i < n; i++)
        inside[i] = study->n_starts > 0 ? study->starts->state[i] : 1.0 / (n + 1);
    sx_totals_complete(totals, inside);
    sx_totals_complete(totals, state);
    for (guint i = 0; i < n; i++) {
        if (state[i] < 0 && sx_system_is_nonnegative(search->system, i))
            share = fmin(share, fmax(inside[i] / (inside[i] - 2 * state[i]), 0));
    }
    for (guint i = 0; i < n; i++)
        state[i] = inside[i] + share * (state[i] - inside[i]);
}

/* Most maps throw the far corners of a box out, and whether one of a few starts lies there is
 * chance. So escape is a regime of a map only where nothing else is. */
static void
drop_escape(SxRegime *self)
{
    for (guint k = 0; k < self->n_outcomes && self->n_outcomes > 1; k++) {
        if (self->outcomes[k].kind == SX_ATTRACTOR_ESCAPED) {
            g_free(self->outcomes[k].absent);
            self->outcomes[k] = self->outcomes[--self->n_outcomes];
        }
    }
}

/* Whether the first of the @starts that has @reached attractor @index is chaotic. */
static gboolean
is_chaotic(const SxSearch *search, const double *starts, const guint *reached, guint index)
{
    SxDivergence divergence = {0};
    gsize k = 0;

    while (k < N_STARTS && reached[k] != index)
        k++;
    if (k < N_STARTS)
        sx_divergence_measure(search->system, starts + k * sx_search_dimension(search), 1, 1,
                              &divergence, search->cancellable);
    return divergence.chaotic;
}

SxRegime *
sx_regime_find(const SxSearch *search)
{
    guint n = sx_search_dimension(search), reached[N_STARTS] = {0};
    g_autoptr(GPtrArray) equilibria = sx_equilibria_find(search, NULL);
    SxSearch for_cycles = *search;

    /* A quick search of a map leaves out only the unstable cycles, and one with delays only digits.
     */
    for_cycles.quick |= sx_system_get_model(search->system)->is_map ||
                        sx_model_has_delays(sx_system_get_model(search->system));

    g_autoptr(GPtrArray) cycles = sx_cycles_find(&for_cycles, equilibria, NULL);
    g_autoptr(SxClassifier) classifier = sx_classifier_new(search, equilibria, cycles);
    g_autofree double *starts = g_new(double, (gsize)N_STARTS *n);
    for (guint k = 0; k < N_STARTS; k++)
        place_start(search, k, starts + k * n);
    sx_classifier_classify(classifier, starts, N_STARTS, reached, search->cancellable);

    g_autoptr(SxRegime) self = regime_new(n, sx_classifier_n_attractors(classifier));
    for (guint k = 0; k < sx_classifier_n_attractors(classifier); k++) {
        const SxAttractor *attractor = sx_classifier_get_attractor(classifier, k);

        if (!is_transient(attractor, equilibria))
            add_outcome(self, search->system, attractor,
                        attractor->kind == SX_ATTRACTOR_OTHER &&
                            is_chaotic(search, starts, reached, k));
    }
    if (self->n_outcomes == 0)
        return sx_regime_new_undecided(n);
    if (sx_system_get_model(search->system)->is_map)
        drop_escape(self);
    g_qsort_with_data(self->outcomes, (int)self->n_outcomes, sizeof(SxOutcome), compare_types,
                      self);
    return g_steal_pointer(&self);
}

static char *
list_absent(const SxOutcome *outcome, const SxModel *model)
{
    GString *names = g_string_new(NULL);
    for (guint i = 0; i < model->n_variables - model->n_delayed; i++) {
        if (outcome->absent[i])
            g_string_append_printf(names, "%s%s", names->len ? ", " : "", model->variables[i].name);
    }
    return g_string_free(names, FALSE);
}

static char *
name_period(const SxOutcome *outcome)
{
    if (outcome->period == SX_LONG_PERIOD)
        return g_strdup_printf(_("period %u or more"), outcome->period);
    if (outcome->count == 1)
        return g_strdup_printf(_("period %u"), outcome->period);
    return g_strdup_printf(
        ngettext("%u cycle of period %u", "%u cycles of period %u", outcome->count), outcome->count,
        outcome->period);
}

static char *
name_kind(const SxOutcome *outcome)
{
    guint count = outcome->count;
    switch (outcome->kind) {
    case SX_ATTRACTOR_EQUILIBRIUM:
        return count == 1
                   ? g_strdup(_("equilibrium"))
                   : g_strdup_printf(ngettext("%u equilibrium", "%u equilibria", count), count);
    case SX_ATTRACTOR_CYCLE:
        if (outcome->period > 0)
            return name_period(outcome);
        return count == 1 ? g_strdup(_("cycle"))
                          : g_strdup_printf(ngettext("%u cycle", "%u cycles", count), count);
    default:
        return outcome->chaotic ? g_strdup(_("chaos"))
                                : g_utf8_strdown(sx_attractor_kind_title(outcome->kind), -1);
    }
}

static char *
describe_outcome(const SxOutcome *outcome, const SxModel *model)
{
    g_autofree char *absent = list_absent(outcome, model);
    g_autofree char *kind = name_kind(outcome);
    if (*absent == '\0')
        return g_steal_pointer(&kind);
    if (outcome->kind == SX_ATTRACTOR_EXTINCT)
        return g_strdup_printf(_("extinction of %s"), absent);
    /* Translators: a kind of attractor, then the variables that are 0 on it. */
    return g_strdup_printf(_("%s without %s"), kind, absent);
}

char *
sx_regime_describe(const SxRegime *self, const SxModel *model)
{
    char *text = describe_outcome(&self->outcomes[0], model);
    for (guint k = 1; k < self->n_outcomes; k++) {
        g_autofree char *earlier = text;
        g_autofree char *next = describe_outcome(&self->outcomes[k], model);
        /* Translators: two attractors; the start decides between them. */
        text = g_strdup_printf(_("%s, or %s"), earlier, next);
    }
    return text;
}
