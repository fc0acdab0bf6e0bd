#include "analysis/bifurcations/bifurcation.h"
#include "base/number.h"

#include <glib/gi18n.h>
#include <math.h>

/* Relative. */
#define RESOLUTION 1e-8
#define HOPF_RESOLUTION 1e-13

/* What happens as the parameter crosses the point towards its side, and as it crosses back. */
typedef struct {
    const char *there;
    const char *back;
} Change;

static const struct {
    const char *name;
    const char *label;
    const char *title;
    Change attracting;
    Change otherwise;
} types[] = {
    [SX_BIFURCATION_FOLD] =
        {"fold",
         "F",
         N_("Fold"),
         {N_("Fold: a stable and an unstable equilibrium appear"),
          N_("Fold: a stable equilibrium meets an unstable one, and both vanish")},
         {N_("Fold: two unstable equilibria appear"),
          N_("Fold: two unstable equilibria meet and vanish")}},
    [SX_BIFURCATION_BRANCH] =
        {"branch",
         "B",
         N_("Branch point"),
         {N_("Branch point: branches cross, and a stable state turns unstable"),
          N_("Branch point: branches cross, and an unstable state turns stable")},
         {N_("Branch point: two unstable branches cross"),
          N_("Branch point: two unstable branches cross")}},
    [SX_BIFURCATION_HOPF] = {"hopf",
                             "H",
                             N_("Hopf point"),
                             {N_("Hopf point: a stable cycle is born"),
                              N_("Hopf point: the stable cycle shrinks into the equilibrium")},
                             {N_("Hopf point: an unstable cycle is born"),
                              N_("Hopf point: an unstable cycle shrinks into the equilibrium")}},
    [SX_BIFURCATION_CYCLE_FOLD] =
        {"cycle-fold",
         "FC",
         N_("Fold of cycles"),
         {N_("Fold of cycles: a stable and an unstable cycle appear"),
          N_("Fold of cycles: a stable cycle meets an unstable one, and both vanish")},
         {N_("Fold of cycles: two unstable cycles appear"),
          N_("Fold of cycles: two unstable cycles meet and vanish")}},
    [SX_BIFURCATION_HOMOCLINIC] =
        {"homoclinic",
         "HC",
         N_("Homoclinic loop"),
         {N_("Homoclinic loop: a stable cycle of long period appears"),
          N_("Homoclinic loop: the stable cycle runs into an equilibrium and vanishes")},
         {N_("Homoclinic loop: an unstable cycle of long period appears"),
          N_("Homoclinic loop: an unstable cycle runs into an equilibrium and vanishes")}},
    [SX_BIFURCATION_PERIOD_DOUBLING] =
        {"period-doubling",
         "PD",
         N_("Period doubling"),
         {N_("Period doubling: the cycle turns unstable, as its turns begin to alternate"),
          N_("Period doubling: the cycle of the shorter period turns stable")},
         {N_("Period doubling of an unstable cycle"), N_("Period doubling of an unstable cycle")}},
    [SX_BIFURCATION_TORUS] =
        {"torus",
         "T",
         N_("Torus point"),
         {N_("Torus point: the cycle turns unstable, as a second frequency sets in"),
          N_("Torus point: the second frequency dies away, and the cycle turns stable")},
         {N_("Torus point of an unstable cycle"), N_("Torus point of an unstable cycle")}},
    [SX_BIFURCATION_CANARD] = {"canard",
                               "C",
                               N_("Canard explosion"),
                               {N_("Canard explosion: the small cycle suddenly grows large"),
                                N_("Canard explosion: the large cycle suddenly shrinks")},
                               {N_("Canard explosion: an unstable cycle suddenly grows large"),
                                N_("Canard explosion: an unstable cycle suddenly shrinks")}},
    [SX_BIFURCATION_BOUNDARY] =
        {"boundary",
         "S",
         N_("Boundary point"),
         {N_("Boundary point: a stable equilibrium comes off the switching line"),
          N_("Boundary point: a stable equilibrium runs into the switching line")},
         {N_("Boundary point: an unstable equilibrium comes off the switching line"),
          N_("Boundary point: an unstable equilibrium runs into the switching line")}},
    [SX_BIFURCATION_GRAZING] =
        {"grazing",
         "G",
         N_("Grazing"),
         {N_("Grazing: a stable cycle touches a switching line or a threshold"),
          N_("Grazing: a stable cycle touches a switching line or a threshold")},
         {N_("Grazing: an unstable cycle touches a switching line or a threshold"),
          N_("Grazing: an unstable cycle touches a switching line or a threshold")}},
};

static const struct {
    const char *name;
    const char *title;
    const char *pitchfork;
    const char *doubling;
    const char *torus;
    const char *neimark_sacker;
} criticalities[] = {
    [SX_CRITICALITY_DEGENERATE] = {"degenerate", N_("Degenerate Hopf point"), N_("Pitchfork"),
                                   N_("Period doubling"), N_("Torus point"),
                                   N_("Neimark–Sacker point")},
    [SX_CRITICALITY_SUPERCRITICAL] = {"supercritical", N_("Supercritical Hopf point"),
                                      N_("Supercritical pitchfork"),
                                      N_("Supercritical period doubling"),
                                      N_("Supercritical torus point"),
                                      N_("Supercritical Neimark–Sacker point")},
    [SX_CRITICALITY_SUBCRITICAL] = {"subcritical", N_("Subcritical Hopf point"),
                                    N_("Subcritical pitchfork"), N_("Subcritical period doubling"),
                                    N_("Subcritical torus point"),
                                    N_("Subcritical Neimark–Sacker point")},
};

static const struct {
    const char *name;
    const char *title;
} loops[] = {
    [SX_LOOP_SADDLE] = {"saddle", N_("Saddle loop")},
    [SX_LOOP_SADDLE_NODE] = {"saddle-node", N_("Saddle-node on a cycle")},
    [SX_LOOP_HETEROCLINIC] = {"heteroclinic", N_("Heteroclinic loop")},
};

static const Change subcritical_hopf = {
    N_("Hopf point: the equilibrium turns stable, inside a new unstable cycle"),
    N_("Hopf point: an unstable cycle closes in, and the equilibrium turns unstable"),
};

static const Change degenerate_hopf = {
    N_("Hopf point: oscillations round the equilibrium begin to grow"),
    N_("Hopf point: oscillations round the equilibrium begin to die away"),
};

static const Change doubling_of_fixed_point = {
    N_("Period doubling: the fixed point turns unstable, as its overshoots begin to grow"),
    N_("Period doubling: the overshoots die away, and the fixed point turns stable"),
};

static const Change torus_of_fixed_point = {
    N_("Neimark–Sacker point: the fixed point turns unstable, and orbits circle round it"),
    N_("Neimark–Sacker point: orbits spiral in, as the fixed point turns stable"),
};

static const Change of_unstable_fixed_point = {
    N_("An unstable fixed point loses stability in one more direction"),
    N_("An unstable fixed point regains stability in one direction"),
};

const char *
sx_bifurcation_type_name(SxBifurcationType type)
{
    g_return_val_if_fail(type < G_N_ELEMENTS(types), NULL);
    return types[type].name;
}

const char *
sx_bifurcation_type_label(SxBifurcationType type)
{
    g_return_val_if_fail(type < G_N_ELEMENTS(types), NULL);
    return types[type].label;
}

const char *
sx_criticality_name(SxCriticality criticality)
{
    g_return_val_if_fail(criticality < G_N_ELEMENTS(criticalities), NULL);
    return criticalities[criticality].name;
}

const char *
sx_branching_name(SxBranching branching)
{
    return branching == SX_BRANCHING_UNKNOWN     ? NULL
           : branching == SX_BRANCHING_PITCHFORK ? "pitchfork"
                                                 : "transcritical";
}

double
sx_bifurcation_round_value(const SxBifurcation *self)
{
    return sx_number_round(self->value,
                           fabs(self->value) *
                               (self->type == SX_BIFURCATION_HOPF ? HOPF_RESOLUTION : RESOLUTION));
}

const char *
sx_loop_name(SxLoop loop)
{
    g_return_val_if_fail(loop < G_N_ELEMENTS(loops), NULL);
    return loops[loop].name;
}

const char *
sx_bifurcation_get_title(const SxBifurcation *self)
{
    if (self->type == SX_BIFURCATION_HOPF)
        return _(criticalities[self->criticality].title);
    if (self->type == SX_BIFURCATION_HOMOCLINIC)
        return _(loops[self->loop].title);
    if (self->type == SX_BIFURCATION_TORUS &&
        (!self->branch->of_cycles || sx_solution_is_discrete(self->solution)))
        return _(criticalities[self->criticality].neimark_sacker);
    if (self->type == SX_BIFURCATION_TORUS)
        return _(criticalities[self->criticality].torus);
    if (self->type == SX_BIFURCATION_PERIOD_DOUBLING)
        return _(criticalities[self->criticality].doubling);
    if (self->branching == SX_BRANCHING_PITCHFORK)
        return _(criticalities[self->criticality].pitchfork);
    if (self->branching == SX_BRANCHING_TRANSCRITICAL)
        return _("Transcritical point");
    return _(types[self->type].title);
}

static const Change *
choose_change(const SxBifurcation *self)
{
    if (self->type == SX_BIFURCATION_HOPF && self->criticality == SX_CRITICALITY_DEGENERATE)
        return &degenerate_hopf;
    if ((self->type == SX_BIFURCATION_PERIOD_DOUBLING || self->type == SX_BIFURCATION_TORUS) &&
        !self->branch->of_cycles)
        return !self->attracting                    ? &of_unstable_fixed_point
               : self->type == SX_BIFURCATION_TORUS ? &torus_of_fixed_point
                                                    : &doubling_of_fixed_point;
    if (!self->attracting)
        return &types[self->type].otherwise;
    if (self->type == SX_BIFURCATION_HOPF && self->criticality == SX_CRITICALITY_SUBCRITICAL)
        return &subcritical_hopf;
    return &types[self->type].attracting;
}

char *
sx_bifurcation_describe(const SxBifurcation *self, const SxModel *model, int direction)
{
    gboolean there = direction == self->side;

    if (self->type == SX_BIFURCATION_BRANCH && self->invader >= 0) {
        const char *name = model->variables[self->invader].name;

        return there
                   ? g_strdup_printf(_("Branch point: %s can now grow from near zero"), name)
                   : g_strdup_printf(_("Branch point: %s can no longer grow from near zero"), name);
    }

    const Change *change = choose_change(self);
    return g_strdup(_(there ? change->there : change->back));
}
