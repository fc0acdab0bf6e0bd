#include "analysis/bifurcations/expansion.h"

#include "model/structure/totals.h"

#define CANCELLED 1e-13 /* box widths */

typedef struct {
    const guint *order;
    guint n;
    guint n_kept;
    SxSearch search; /* of the whole system */
    SxDomain *domain;
    GHashTable *images; /* from a kept sample to its expansion, and from that to its branch */
} Expansion;

static Expansion
expansion_new(SxSystem *reduced)
{
    SxSystem *whole = sx_system_get_whole(reduced);
    Expansion self = {sx_totals_get_order(sx_system_get_held_totals(reduced)),
                      sx_system_get_dimension(whole),
                      sx_system_get_dimension(reduced),
                      {whole, sx_system_get_box(whole)}};

    self.domain = sx_domain_new(&self.search);
    self.images = g_hash_table_new(NULL, NULL);
    return self;
}

static void
expansion_clear(Expansion *self)
{
    g_free(self->domain);
    g_hash_table_unref(self->images);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Expansion, expansion_clear)

static int
expand_variable(const Expansion *self, int variable)
{
    return variable < 0 ? -1 : (int)self->order[variable];
}

/* The reduced system has the eliminated variables as its first quantities. Those are differences,
 * so one that is 0 comes out as rounding. */
static void
expand_coordinates(const Expansion *self, const double *own, guint count, double *coordinates)
{
    for (guint k = 0; k < count; k++) {
        guint i = k < self->n ? self->order[k] : k;
        gboolean eliminated = k >= self->n_kept && k < self->n;

        coordinates[i] =
            eliminated && fabs(own[k]) < CANCELLED * sx_search_width(&self->search, i) ? 0 : own[k];
    }
}

/* Whether an eliminated variable, which covers @range, is out of bounds. @end then says how. */
static gboolean
leaves(const Expansion *self, guint variable, SxRange range, SxBranchEnd *end)
{
    if (sx_domain_meets(self->domain, &self->search, variable, range))
        return FALSE;
    *end = range.hi < 0 && self->domain[variable].limits.lo == 0 ? SX_BRANCH_END_EXTINCTION
                                                                 : SX_BRANCH_END_BOX;
    return TRUE;
}

/* NULL if it is out of bounds. */
static SxSolution *
expand_solution(const Expansion *self, const SxSolution *own, SxBranchEnd *end)
{
    guint count = own->n_coordinates;

    for (guint k = self->n_kept; k < self->n; k++) {
        if (leaves(self, self->order[k], (SxRange){own->extents[k].min, own->extents[k].max}, end))
            return NULL;
    }

    SxSolution *sample = sx_solution_new(count, own->n_nodes);
    sample->value = own->value;
    sample->position = own->position;
    sample->stability = own->stability;
    sample->period = own->period;
    sample->n_forcing_periods = own->n_forcing_periods;
    for (guint node = 0; node < own->n_nodes; node++) {
        sample->times[node] = own->times[node];
        expand_coordinates(self, own->coordinates + node * count, count,
                           sample->coordinates + node * count);
        for (guint k = 0; k < count; k++)
            sample->logs[node * count + (k < self->n ? self->order[k] : k)] =
                own->logs[node * count + k];
    }
    sx_solution_measure(sample);
    for (guint k = 0; k < self->n_kept; k++)
        sample->extents[self->order[k]] = own->extents[k];
    return sample;
}

/* Each stretch that stays in bounds for at least two samples becomes a branch. */
static void
expand_branch(Expansion *self, SxDiagram *whole, const SxBranch *own)
{
    SxBranchEnd end = own->ends[0];

    for (guint k = 0; k < own->samples->len; k++) {
        g_autoptr(SxBranch) branch = sx_branch_new(own->of_cycles);
        SxSolution *sample = NULL;
        guint first = k;

        branch->ends[0] = end;
        end = own->ends[1];
        while (k < own->samples->len &&
               (sample = expand_solution(self, sx_branch_sample(own, k), &end))) {
            g_ptr_array_add(branch->samples, sample);
            k++;
        }
        if (branch->samples->len < 2)
            continue;

        SxRange span = {sx_branch_sample(own, first)->position,
                        sx_branch_sample(own, k - 1)->position};
        for (guint j = 0; j < branch->samples->len; j++) {
            sample = branch->samples->pdata[j];
            if (span.hi > span.lo)
                sample->position = (sample->position - span.lo) / (span.hi - span.lo);
            g_hash_table_insert(self->images, own->samples->pdata[first + j], sample);
            g_hash_table_insert(self->images, sample, branch);
        }
        branch->ends[1] = end;
        g_ptr_array_add(whole->branches, g_steal_pointer(&branch));
    }
}

void
sx_expansion_fill_diagram(SxDiagram *whole, const SxDiagram *reduced)
{
    g_auto(Expansion) self = expansion_new(reduced->system);

    for (guint k = 0; k < reduced->branches->len; k++)
        expand_branch(&self, whole, reduced->branches->pdata[k]);
    for (guint k = 0; k < reduced->points->len; k++) {
        SxBifurcation point = *sx_diagram_point(reduced, k);

        point.solution = g_hash_table_lookup(self.images, point.solution);
        point.branch = g_hash_table_lookup(self.images, point.solution);
        point.invader = expand_variable(&self, point.invader);
        if (point.solution)
            g_array_append_val(whole->points, point);
    }
    for (guint k = 0; k < self.n_kept; k++)
        whole->box[self.order[k]] = reduced->box[k];
    whole->notes = reduced->notes;
}

/* NULL if it is out of bounds. */
static SxLocusSample *
expand_sample(const Expansion *self, SxFamily *family, const SxLocusSample *own, SxBranchEnd *end)
{
    g_autofree double *inputs = g_new(double, self->n_kept + 2);
    g_autofree double *coordinates =
        g_new(double, self->n_kept + sx_evaluator_n_outputs(family->quantities));

    memcpy(inputs, own->state, self->n_kept * sizeof(double));
    memcpy(inputs + self->n_kept, own->values, sizeof own->values);
    memcpy(coordinates, own->state, self->n_kept * sizeof(double));
    sx_evaluator_at(family->quantities, 0, inputs, coordinates + self->n_kept);
    for (guint k = self->n_kept; k < self->n; k++) {
        if (leaves(self, self->order[k], (SxRange){coordinates[k], coordinates[k]}, end))
            return NULL;
    }

    SxLocusSample *sample = g_malloc0(sizeof *sample + self->n * sizeof(double));
    *sample = *own;
    expand_coordinates(self, coordinates, self->n, sample->state);
    return sample;
}

static void
expand_locus(Expansion *self, SxBifurcationSet *whole, SxFamily *family, const SxLocus *own)
{
    SxBranchEnd end = own->ends[0];

    for (guint k = 0; k < own->samples->len; k++) {
        g_autoptr(GPtrArray) samples = g_ptr_array_new_with_free_func(g_free);
        SxLocus locus = {own->type, expand_variable(self, own->invader), samples, {end}};
        SxLocusSample *sample = NULL;
        guint first = k;

        end = own->ends[1];
        while (k < own->samples->len &&
               (sample = expand_sample(self, family, sx_locus_sample(own, k), &end))) {
            g_ptr_array_add(samples, sample);
            k++;
        }
        if (samples->len < 2)
            continue;
        for (guint j = 0; j < samples->len; j++)
            g_hash_table_insert(self->images, own->samples->pdata[first + j], samples->pdata[j]);
        locus.ends[1] = end;
        locus.samples = g_steal_pointer(&samples);
        g_ptr_array_add(whole->loci, g_memdup2(&locus, sizeof locus));
    }
}

void
sx_expansion_fill_set(SxBifurcationSet *whole, const SxBifurcationSet *reduced, SxFamily *family)
{
    g_auto(Expansion) self = expansion_new(reduced->system);

    for (guint k = 0; k < reduced->loci->len; k++)
        expand_locus(&self, whole, family, reduced->loci->pdata[k]);
    for (guint k = 0; k < reduced->codim2_points->len; k++) {
        SxCodim2Point codim2 = *sx_bifurcation_set_point(reduced, k);

        codim2.sample = g_hash_table_lookup(self.images, codim2.sample);
        if (codim2.sample)
            g_array_append_val(whole->codim2_points, codim2);
    }
}
