#include "analysis/bifurcations/branch.h"

#include <glib/gi18n.h>
#include <math.h>

#define ALIGNMENT_STRIDE 8 /* nodes */

static const struct {
    const char *name;
    const char *phrase;
} ends[] = {
    [SX_BRANCH_END_RANGE] = {"range", N_("it reaches the end of the range")},
    [SX_BRANCH_END_BOX] = {"box", N_("it leaves the box")},
    [SX_BRANCH_END_UNBOUNDED] = {"unbounded", N_("a variable grows without bound")},
    [SX_BRANCH_END_CLOSED] = {"closed", N_("it closes on itself")},
    [SX_BRANCH_END_EXTINCTION] = {"extinction", N_("a variable falls to zero")},
    [SX_BRANCH_END_UNSTABLE] = {"unstable", N_("it is too unstable to matter")},
    [SX_BRANCH_END_HOPF] = {"hopf", N_("the cycle shrinks to an equilibrium")},
    [SX_BRANCH_END_HOMOCLINIC] = {"homoclinic", N_("the cycle runs into an equilibrium")},
    [SX_BRANCH_END_PERIOD_DOUBLING] = {"period-doubling",
                                       N_("it joins a cycle of half the period")},
    [SX_BRANCH_END_BOGDANOV_TAKENS] = {"bogdanov-takens", N_("the frequency falls to zero")},
    [SX_BRANCH_END_BRANCH] = {"branch", N_("it joins another branch")},
    [SX_BRANCH_END_RESONANCE] = {"resonance", N_("the two critical multipliers become real")},
    [SX_BRANCH_END_LONG_PERIOD] = {"long-period", N_("the period grows without bound")},
    [SX_BRANCH_END_SWITCH] = {"switch", N_("it meets a switch, a reset or a threshold")},
    [SX_BRANCH_END_NO_ATTRACTION] = {"no-attraction", N_("the cycle no longer attracts")},
    [SX_BRANCH_END_WRAP] = {"wrap", N_("it goes on at the other end of an angle’s range")},
    [SX_BRANCH_END_NO_REST] = {"no-rest", N_("the orbit comes to rest elsewhere, or nowhere")},
    [SX_BRANCH_END_LOST] = {"lost", N_("it could not be followed further")},
    [SX_BRANCH_END_TOO_LONG] = {"too-long", N_("following it took too many steps")},
};

const char *
sx_stability_name(SxStability stability)
{
    static const char *const names[] = {"stable", "unstable", "neutral"};

    g_return_val_if_fail(stability < G_N_ELEMENTS(names), NULL);
    return names[stability];
}

const char *
sx_branch_end_name(SxBranchEnd end)
{
    g_return_val_if_fail(end < G_N_ELEMENTS(ends), NULL);
    return ends[end].name;
}

const char *
sx_branch_end_describe(SxBranchEnd end)
{
    g_return_val_if_fail(end < G_N_ELEMENTS(ends), NULL);
    return _(ends[end].phrase);
}

gboolean
sx_branch_end_is_failure(SxBranchEnd end)
{
    return end == SX_BRANCH_END_LOST || end == SX_BRANCH_END_TOO_LONG;
}

gboolean
sx_branch_is_cut_short(const SxBranch *self, guint side)
{
    SxBranchEnd end = self->ends[side];

    return sx_branch_end_is_failure(end) || (self->of_cycles && end == SX_BRANCH_END_LONG_PERIOD) ||
           (end == SX_BRANCH_END_SWITCH && sx_solution_is_discrete(sx_branch_sample(self, 0)));
}

SxSolution *
sx_solution_new(guint n_coordinates, guint n_nodes)
{
    gsize cells = (gsize)n_coordinates * n_nodes;
    SxSolution *self = g_malloc0(sizeof *self + n_coordinates * sizeof(SxExtent) +
                                 (n_nodes + 2 * cells) * sizeof(double));

    self->n_coordinates = n_coordinates;
    self->n_nodes = n_nodes;
    self->extents = (SxExtent *)(self + 1);
    self->times = (double *)(self->extents + n_coordinates);
    self->coordinates = self->times + n_nodes;
    self->logs = self->coordinates + cells;
    return self;
}

void
sx_solution_measure(SxSolution *self)
{
    for (guint i = 0; i < self->n_coordinates; i++) {
        const double *values = self->coordinates + i, *logs = self->logs + i;
        gsize low = 0, high = 0;

        for (gsize k = 0; k < (gsize)self->n_nodes * self->n_coordinates;
             k += self->n_coordinates) {
            if (values[k] < values[low] || logs[k] < logs[low])
                low = k;
            if (values[k] > values[high] || logs[k] > logs[high])
                high = k;
        }
        self->extents[i] = (SxExtent){values[low], values[high], logs[low], logs[high]};
    }
}

SxBranch *
sx_branch_new(gboolean of_cycles)
{
    SxBranch *self = g_atomic_rc_box_new0(SxBranch);

    self->of_cycles = of_cycles;
    self->samples = g_ptr_array_new_with_free_func(g_free);
    return self;
}

static void
clear(gpointer data)
{
    g_ptr_array_unref(((SxBranch *)data)->samples);
}

SX_DEFINE_COUNTED(SxBranch, sx_branch, clear)

static double
mix(double a, double b, double share)
{
    if (a == b || share == 0)
        return a;
    return share == 1 ? b : a + share * (b - a);
}

/* The cyclic shift of the nodes of @b that brings them closest to those of @a. */
static guint
align(const SxSolution *a, const SxSolution *b)
{
    guint n = a->n_coordinates, best = 0;
    double least = INFINITY;

    for (guint shift = 0; shift < a->n_nodes; shift++) {
        double sum = 0;

        for (guint i = 0; i < n; i++) {
            double span = a->extents[i].max - a->extents[i].min;

            for (guint k = 0; span > 0 && isfinite(span) && k < a->n_nodes; k += ALIGNMENT_STRIDE) {
                double gap =
                    a->coordinates[k * n + i] - b->coordinates[(k + shift) % a->n_nodes * n + i];
                sum += gap * gap / (span * span);
            }
        }
        if (sum < least) {
            least = sum;
            best = shift;
        }
    }
    return best;
}

static void
blend_nodes(SxSolution *self, const SxSolution *a, const SxSolution *b, double share)
{
    guint n = a->n_coordinates,
          shift = sx_solution_is_discrete(a) || a->n_forcing_periods > 0 ? 0 : align(a, b);

    for (guint k = 0; k < a->n_nodes; k++) {
        guint other = (k + shift) % a->n_nodes;
        double time = b->times[other] - b->times[shift] + (other < shift ? b->period : 0);

        self->times[k] = mix(a->times[k], time, share);
        for (guint i = 0; i < n; i++) {
            self->coordinates[k * n + i] =
                mix(a->coordinates[k * n + i], b->coordinates[other * n + i], share);
            self->logs[k * n + i] = mix(a->logs[k * n + i], b->logs[other * n + i], share);
        }
    }
}

SxSolution *
sx_branch_interpolate(const SxBranch *self, double position)
{
    guint k = 0;

    while (k + 2 < self->samples->len && sx_branch_sample(self, k + 1)->position <= position)
        k++;

    const SxSolution *a = sx_branch_sample(self, k), *b = sx_branch_sample(self, k + 1);
    double share = fmin(fmax((position - a->position) / (b->position - a->position), 0), 1);
    SxSolution *blend = sx_solution_new(a->n_coordinates, a->n_nodes);

    blend->value = mix(a->value, b->value, share);
    blend->position = mix(a->position, b->position, share);
    blend->period = mix(a->period, b->period, share);
    blend->stability = a->stability;
    blend->n_forcing_periods = a->n_forcing_periods;
    for (guint i = 0; i < a->n_coordinates; i++) {
        SxExtent p = a->extents[i], q = b->extents[i];

        blend->extents[i] =
            (SxExtent){mix(p.min, q.min, share), mix(p.max, q.max, share),
                       mix(p.log_min, q.log_min, share), mix(p.log_max, q.log_max, share)};
    }
    blend_nodes(blend, a, b, share);
    return blend;
}

SxBranch *
sx_branch_join(SxBranch *behind, SxBranch *ahead)
{
    SxBranch *whole = sx_branch_new(ahead->of_cycles);

    while (behind->samples->len > 1) {
        SxSolution *sample = g_ptr_array_steal_index(behind->samples, behind->samples->len - 1);

        sample->stability = sx_branch_sample(behind, behind->samples->len - 1)->stability;
        g_ptr_array_add(whole->samples, sample);
    }
    while (ahead->samples->len > 0)
        g_ptr_array_add(whole->samples, g_ptr_array_steal_index(ahead->samples, 0));
    whole->ends[0] = behind->ends[1];
    whole->ends[1] = ahead->ends[1];
    return whole;
}
