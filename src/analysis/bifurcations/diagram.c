#include "analysis/bifurcations/diagram.h"

#include "analysis/bifurcations/cycles/cycle-branches.h"
#include "analysis/bifurcations/delays/delay-branches.h"
#include "analysis/bifurcations/equilibria/equilibrium-branches.h"
#include "analysis/bifurcations/expansion.h"
#include "analysis/bifurcations/forced/forced-branches.h"
#include "analysis/bifurcations/maps/map-branches.h"
#include "analysis/bifurcations/naming.h"
#include "analysis/bifurcations/returns/return-branches.h"
#include "analysis/bifurcations/seams.h"
#include "numerics/sort.h"

#include <glib/gi18n.h>

#define NEAR_EDGE 0.02 /* box widths; a step */

static SxDiagram *
allocate(SxSystem *system, SxSweep sweep)
{
    SxDiagram *self = g_atomic_rc_box_new0(SxDiagram);

    self->system = sx_system_ref(system);
    self->sweep = sweep;
    self->branches = g_ptr_array_new_with_free_func((GDestroyNotify)sx_branch_unref);
    self->points = g_array_new(FALSE, FALSE, sizeof(SxBifurcation));
    self->box =
        g_memdup2(sx_system_get_box(system), sx_system_get_dimension(system) * sizeof(SxRange));
    self->cut_off = g_new0(gboolean, sx_system_get_dimension(system));
    return self;
}

gboolean
sx_diagram_is_cut_by(SxSystem *system, guint variable, SxRange range)
{
    const SxVariable *own = &sx_system_get_model(system)->variables[variable];
    double slack = NEAR_EDGE * (own->range.hi - own->range.lo);

    return own->has_range && (range.hi > own->range.hi - slack ||
                              (own->range.lo != 0 && range.lo < own->range.lo + slack));
}

static void
explain_ends(SxDiagram *self)
{
    for (guint k = 0; k < 2 * self->branches->len; k++) {
        const SxBranch *branch = self->branches->pdata[k / 2];
        const SxExtent *extents = sx_branch_end_sample(branch, k % 2)->extents;

        for (guint i = 0;
             branch->ends[k % 2] == SX_BRANCH_END_BOX && i < sx_system_get_dimension(self->system);
             i++) {
            self->cut_off[i] |=
                sx_diagram_is_cut_by(self->system, i, (SxRange){extents[i].min, extents[i].max});
            self->notes |= self->cut_off[i] ? SX_DIAGRAM_NOTE_CUT_OFF : 0;
        }
    }
}

/* Takes @reduced, which may be NULL. */
static SxDiagram *
expand(SxSystem *system, SxDiagram *reduced)
{
    if (!reduced)
        return NULL;

    SxDiagram *self = allocate(system, reduced->sweep);
    self->reduced = reduced;
    self->has_cycles = reduced->has_cycles;
    sx_expansion_fill_diagram(self, reduced);
    explain_ends(self);
    return self;
}

static gboolean
run_stage(SxDiagram *self, void (*stage)(SxFamily *family), const SxMonitor *monitor)
{
    g_autoptr(SxFamily) family = sx_family_new(self->system, &self->sweep, 1, monitor);

    guint n_known = self->branches->len;

    family->diagram = self;
    if (family->is_forced) {
        if (self->has_cycles)
            (sx_system_get_model(self->system)->is_map ? sx_map_branches_find
                                                       : sx_forced_branches_find)(family);
    } else if (sx_system_is_autonomous(self->system))
        stage(family);
    else
        self->notes |= SX_DIAGRAM_NOTE_TIME_DEPENDENT;
    sx_return_branches_pass_grazings(family);
    sx_naming_run(family);
    sx_seams_cut(family, n_known);
    self->notes |= family->notes;
    if (self->notes & SX_DIAGRAM_NOTE_FINAL_STATES)
        self->notes &= ~(guint)SX_DIAGRAM_NOTE_NON_ISOLATED;
    memcpy(self->box, family->box, family->n * sizeof(SxRange));
    explain_ends(self);
    g_array_sort_with_data(self->points, SX_BY_MEMBER(SxBifurcation, value));
    sx_family_report(family, 1);
    return !g_cancellable_is_cancelled(family->monitor.cancellable);
}

SxDiagram *
sx_diagram_new(SxSystem *system, SxSweep sweep, const SxMonitor *monitor)
{
    g_return_val_if_fail(sweep.parameter < sx_system_get_model(system)->n_parameters, NULL);
    g_return_val_if_fail(sweep.range.lo < sweep.range.hi, NULL);
    g_return_val_if_fail(!sweep.log || sweep.range.lo > 0, NULL);

    g_autoptr(SxSystem) reduced = sx_system_reduce_along(system, &sweep, 1);
    if (reduced)
        return expand(system, sx_diagram_new(reduced, sweep, monitor));

    g_autoptr(SxDiagram) self = allocate(system, sweep);

    return run_stage(self, sx_equilibrium_branches_find, monitor) ? g_steal_pointer(&self) : NULL;
}

static void
find_cycle_branches(SxFamily *family)
{
    if (sx_system_get_model(family->system)->is_map)
        sx_map_branches_find(family);
    else if (sx_model_has_delays(sx_system_get_model(family->system)))
        sx_delay_branches_find(family);
    else
        sx_cycle_branches_find(family);
}

SxDiagram *
sx_diagram_with_cycles(const SxDiagram *self, const SxMonitor *monitor)
{
    g_return_val_if_fail(!self->has_cycles, NULL);

    /* A reduced system has lost its delays, and orbits keep their totals anyway. */
    if (self->reduced && !sx_model_has_delays(sx_system_get_model(self->system)))
        return expand(self->system, sx_diagram_with_cycles(self->reduced, monitor));

    g_autoptr(SxDiagram) whole = allocate(self->system, self->sweep);

    whole->has_cycles = TRUE;
    whole->notes = self->notes;
    for (guint k = 0; k < self->branches->len; k++)
        g_ptr_array_add(whole->branches, sx_branch_ref(self->branches->pdata[k]));
    g_array_append_vals(whole->points, self->points->data, self->points->len);
    return run_stage(whole, find_cycle_branches, monitor) ? g_steal_pointer(&whole) : NULL;
}

static void
clear(gpointer data)
{
    SxDiagram *self = data;

    g_clear_pointer(&self->reduced, sx_diagram_unref);
    g_free(self->box);
    g_free(self->cut_off);
    g_array_unref(self->points);
    g_ptr_array_unref(self->branches);
    sx_system_unref(self->system);
}

SX_DEFINE_COUNTED(SxDiagram, sx_diagram, clear)

gboolean
sx_diagram_holds_for(const SxDiagram *self, SxSystem *system)
{
    guint index = self->sweep.parameter;
    const SxParameter *swept = &sx_system_get_model(self->system)->parameters[index];
    const SxModel *other = sx_system_get_model(system);

    if (index >= other->n_parameters || !g_str_equal(other->parameters[index].name, swept->name))
        return FALSE;

    g_autoptr(SxSystem) moved = sx_system_at_value(system, index, swept->value);
    return moved && sx_system_same_flow(moved, self->system);
}

const char *
sx_diagram_note_describe(SxDiagramNote note)
{
    switch (note) {
    case SX_DIAGRAM_NOTE_TIME_DEPENDENT:
        return _("The equations depend on time, so they have no branches to follow.");
    case SX_DIAGRAM_NOTE_NON_ISOLATED:
        return _("Lines of equilibria are left out.");
    case SX_DIAGRAM_NOTE_INCOMPLETE:
        return _("The search was cut short, so branches may be missing.");
    case SX_DIAGRAM_NOTE_FINAL_STATES:
        return _("Equilibria fill a line, so this shows where the first orbit comes to rest.");
    case SX_DIAGRAM_NOTE_CUT_OFF:
        return _("The range of a variable cuts off a curve.");
    case SX_DIAGRAM_NOTE_STABLE_CYCLES:
        return _(
            "With delays, only stable cycles are followed, and their bifurcations are not marked.");
    case SX_DIAGRAM_NOTE_NO_ROOTS:
        return _("The delays are too many or too long to tell stability everywhere.");
    default:
        g_return_val_if_reached(NULL);
    }
}
