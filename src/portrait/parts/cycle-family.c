#include "portrait/parts/parts.h"

/* Members differ by about this much: the sum of the moves of each variable's least and greatest
 * value, in box widths. They are further apart if there would be too many, closer if too few. */
#define MEMBER_SPACING 0.1
#define MIN_MEMBERS 8
#define MAX_MEMBERS 30

static SxSweep
sweep_of(const SxDocument *document)
{
    const SxParameterAxis *axis = &document->diagram->along;

    return (SxSweep){axis->parameter, axis->range, axis->log};
}

gpointer
sx_cycle_family_compute(SxPartJob *job)
{
    SxSystem *system = job->portrait->system;
    const SxDocument *document = sx_document_of(system);
    SxMonitor watch = {job->cancellable};

    if (document->model.n_parameters == 0)
        return NULL;

    g_autoptr(SxDiagram) equilibria = sx_diagram_new(system, sweep_of(document), &watch);
    return equilibria ? sx_diagram_with_cycles(equilibria, &watch) : NULL;
}

gboolean
sx_cycle_family_holds_for(gconstpointer diagram, SxSystem *system)
{
    const SxDocument *document = sx_document_of(system);

    if (!diagram || document->model.n_parameters == 0)
        return !diagram && document->model.n_parameters == 0;

    SxSweep made = ((const SxDiagram *)diagram)->sweep;
    SxSweep wanted = sweep_of(document);
    return made.parameter == wanted.parameter && sx_range_equal(made.range, wanted.range) &&
           sx_diagram_holds_for(diagram, system);
}

/* How much the cycle changes from the sample before @index. */
static double
change_at(const SxBranch *branch, guint index, const SxSystem *system)
{
    const SxExtent *from = sx_branch_sample(branch, index - 1)->extents;
    const SxExtent *to = sx_branch_sample(branch, index)->extents;
    const SxRange *box = sx_system_get_box(system);
    double change = 0;

    for (guint v = 0; v < sx_system_get_dimension(system); v++)
        change += (fabs(to[v].min - from[v].min) + fabs(to[v].max - from[v].max)) /
                  (box[v].hi - box[v].lo);
    return change;
}

static void
member_free(gpointer data)
{
    g_ptr_array_unref(((SxFamilyMember *)data)->curves);
    g_free(data);
}

/* Spaced by shape and not by the parameter, in which a canard explosion has no width. */
static void
add_members(GPtrArray *members, const SxBranch *branch, SxProjection *projection)
{
    const SxSystem *system = sx_projection_get_system(projection);
    double total = 0;
    double gone = 0;
    guint n_added = 0;

    for (guint i = 1; i < branch->samples->len; i++)
        total += change_at(branch, i, system);
    if (!(total > 0))
        return;

    double spacing = CLAMP(MEMBER_SPACING, total / MAX_MEMBERS, total / MIN_MEMBERS);
    for (guint i = 1; i < branch->samples->len; i++) {
        const SxSolution *sample = sx_branch_sample(branch, i);

        gone += change_at(branch, i, system);
        if (gone < (n_added + 0.5) * spacing)
            continue;
        n_added = (guint)(gone / spacing + 0.5);

        SxFamilyMember member = {sample, gone / total, sx_curves_from_solution(sample, projection)};
        g_ptr_array_add(members, g_memdup2(&member, sizeof member));
    }
}

GPtrArray *
sx_cycle_family_draw(gconstpointer diagram, SxProjection *projection)
{
    const GPtrArray *branches = diagram ? ((const SxDiagram *)diagram)->branches : NULL;
    GPtrArray *members = g_ptr_array_new_with_free_func(member_free);

    for (guint i = 0; branches && i < branches->len; i++)
        if (((const SxBranch *)branches->pdata[i])->of_cycles)
            add_members(members, branches->pdata[i], projection);
    return members;
}
