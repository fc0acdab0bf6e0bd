#include "analysis/bifurcations/seams.h"

/* The whole turns by which @value lies outside the range of @variable. */
static double
find_offset(const SxFamily *family, guint variable, double value)
{
    const SxModel *model = sx_system_get_model(family->system);
    double turn = sx_model_turn(model, variable);

    return turn > 0 ? turn * rint((value - sx_model_wrap(model, variable, value)) / turn) : 0;
}

static void
move(SxSolution *sample, guint variable, double offset)
{
    SxExtent *extent = &sample->extents[variable];

    if (offset == 0)
        return;
    for (gsize k = variable; k < (gsize)sample->n_nodes * sample->n_coordinates;
         k += sample->n_coordinates) {
        sample->coordinates[k] -= offset;
        sample->logs[k] = log(sample->coordinates[k]);
    }
    *extent = (SxExtent){extent->min - offset, extent->max - offset, log(extent->min - offset),
                         log(extent->max - offset)};
}

/* A forced cycle is shown by its strobed points, so each of its nodes is wrapped. */
static void
move_cycles(const SxFamily *family, const SxBranch *branch)
{
    const SxSolution *middle = sx_branch_sample(branch, branch->samples->len / 2);

    for (guint i = 0; i < family->n && middle->n_forcing_periods == 0; i++) {
        double offset =
            find_offset(family, i, (middle->extents[i].min + middle->extents[i].max) / 2);

        for (guint k = 0; k < branch->samples->len; k++)
            move(branch->samples->pdata[k], i, offset);
    }
    for (guint k = 0; k < branch->samples->len && middle->n_forcing_periods > 0; k++) {
        SxSolution *sample = branch->samples->pdata[k];

        for (gsize node = 0; node < sample->n_nodes; node++)
            sx_model_wrap_state(sx_system_get_model(family->system),
                                sample->coordinates + node * sample->n_coordinates);
        sx_solution_measure(sample);
    }
}

/* The position after sample @index at which an angle leaves its range; NaN if none does. */
static double
find_crossing(const SxFamily *family, const SxBranch *branch, guint index)
{
    const SxSolution *a = sx_branch_sample(branch, index), *b = sx_branch_sample(branch, index + 1);

    for (guint i = 0; i < family->n; i++) {
        double from = a->coordinates[i], to = b->coordinates[i];
        double offset = find_offset(family, i, from);

        if (offset == find_offset(family, i, to))
            continue;

        double edge = offset + (to > from ? family->box[i].hi : family->box[i].lo);
        return a->position + CLAMP((edge - from) / (to - from), 0, 1) * (b->position - a->position);
    }
    return NAN;
}

/* Adds @sample, moved by the turns of @like. */
static void
add_moved(const SxFamily *family, SxBranch *piece, SxSolution *sample, const SxSolution *like)
{
    for (guint i = 0; i < family->n; i++)
        move(sample, i, find_offset(family, i, like->coordinates[i]));
    g_ptr_array_add(piece->samples, sample);
}

static void
move_points(const SxFamily *family, const SxSolution *from, const SxBranch *piece)
{
    for (guint k = 0; k < family->diagram->points->len; k++) {
        SxBifurcation *point = &g_array_index(family->diagram->points, SxBifurcation, k);

        if (point->solution == from) {
            point->branch = piece;
            point->solution = sx_branch_end_sample(piece, 1);
        }
    }
}

static void
cut_equilibria(SxFamily *family, const SxBranch *branch)
{
    g_autoptr(SxBranch) piece = sx_branch_new(FALSE);

    piece->ends[0] = branch->ends[0];
    for (guint k = 0; k < branch->samples->len; k++) {
        const SxSolution *own = sx_branch_sample(branch, k);
        SxSolution *copy = sx_family_sample_equilibrium(family, own->coordinates, own->value);
        double crossing = k + 1 < branch->samples->len ? find_crossing(family, branch, k) : NAN;

        copy->stability = own->stability;
        add_moved(family, piece, copy, own);
        move_points(family, own, piece);
        if (isnan(crossing))
            continue;
        add_moved(family, piece, sx_branch_interpolate(branch, crossing), own);
        piece->ends[1] = SX_BRANCH_END_WRAP;
        sx_family_add_branch(family, piece);
        sx_branch_unref(piece);
        piece = sx_branch_new(FALSE);
        piece->ends[0] = SX_BRANCH_END_WRAP;
        add_moved(family, piece, sx_branch_interpolate(branch, crossing),
                  sx_branch_sample(branch, k + 1));
    }
    piece->ends[1] = branch->ends[1];
    sx_family_add_branch(family, piece);
}

void
sx_seams_cut(SxFamily *family, guint first)
{
    GPtrArray *branches = family->diagram->branches;

    for (guint count = branches->len - first; sx_system_get_turns(family->system) && count > 0;
         count--) {
        g_autoptr(SxBranch) branch = g_ptr_array_steal_index(branches, first);

        if (branch->of_cycles) {
            move_cycles(family, branch);
            g_ptr_array_add(branches, g_steal_pointer(&branch));
        } else {
            cut_equilibria(family, branch);
        }
    }
}
