/* A model's equations at one set of parameter values, compiled. Immutable, so threads may share it.
 */
#pragma once

#include "base/counted.h"
#include "model/binding.h"
#include "model/switch.h"

typedef struct SxSystem SxSystem;

/* Quick: tapes are compiled when first used. Fails with an SX_SOURCE_ERROR beyond a limit. */
SxSystem *sx_system_new(SxBinding *binding, GError **error);

/* The same for a model with the variables of @like. Those without a range keep their signs,
 * their ranges and their centres from it. */
SxSystem *sx_system_new_like(SxBinding *binding, const SxSystem *like, GError **error);

/* @self at other parameter values, as by sx_binding_with_values() and sx_system_new_like(). NULL
 * if the model has no meaning there. */
SxSystem *sx_system_bind(const SxSystem *self, const double *values);
SxSystem *sx_system_at_value(const SxSystem *self, guint parameter, double value);

/* @self with other automatic ranges, and with @centre unless that is NULL. */
SxSystem *sx_system_with_box(const SxSystem *self, const SxRange *box, const double *centre);

/* A parameter that is to take any value in a range. */
typedef struct {
    guint parameter;
    SxRange range;
} SxFreeParameter;

/* The same equations with @count more variables, which stand for those parameters and do not
 * move. So each lane can have its own values, and Jacobians have ∂f/∂p in their last columns.
 * Its model knows only the variables of @self. */
SxSystem *sx_system_free_parameters(const SxSystem *self, const SxFreeParameter *freed,
                                    guint count);

/* The same with the variational equations for @directions sets of sensitivities, which follow the
 * free parameters as more variables: a set has one for each of the model's. The first @count sets
 * are by those parameters, and the others by whatever their starts stand for. Each set also has
 * its own copy of the named quantities, after the model's. Jumps and delays are left out. */
SxSystem *sx_system_with_sensitivities(const SxSystem *self, const SxFreeParameter *freed,
                                       guint count, guint directions);
guint sx_system_count_sensitivities(const SxSystem *self);

/* Whether the sensitivities of @variable are those of its logarithm, as for a population. */
gboolean sx_system_has_log_sensitivities(const SxSystem *self, guint variable);

/* The rates of a noisy model are its drift plus the mean effect of its jumps, in the first state
 * of its environment. This gives the system for another state. */
SxSystem *sx_system_in_state(const SxSystem *self, guint state);

/* The equations that hold between the events of a sample path. Two variables follow the
 * model's: the number of the environment's state, and a clock that runs down at the total
 * rate of all jumps and transitions. */
SxSystem *sx_system_for_paths(const SxSystem *self);

/* The same while @rare, which must be absorbing, is too rare to matter. That variable counts as
 * 0 everywhere, and its place holds its logarithm instead. */
SxSystem *sx_system_for_invasion(const SxSystem *self, guint rare);

/* Likewise while the @count @members of a group are; see structure/groups.h. Their places hold
 * their proportions. Its model has one more variable, the logarithm of their sum, and no starts. */
SxSystem *sx_system_for_group_invasion(const SxSystem *self, const guint *members, guint count);

SX_DECLARE_COUNTED(SxSystem, sx_system)

const SxBinding *sx_system_get_binding(const SxSystem *self);
const SxModel *sx_system_get_model(const SxSystem *self);
const SxStudy *sx_system_get_study(const SxSystem *self);
guint sx_system_get_dimension(const SxSystem *self);

/* A range for each variable: its `var` line, or else an automatic one. That is the default view,
 * and limits no search. */
const SxRange *sx_system_get_box(const SxSystem *self);

/* For each variable the length of a turn, or 0; NULL if none is an angle. See angles.h. */
const double *sx_system_get_turns(const SxSystem *self);

/* Where a variable is held if nothing says otherwise: the middle of its own range, or else an
 * equilibrium. */
double sx_system_get_centre(const SxSystem *self, guint variable);

/* Of its rates; a measure of what an evaluation costs. */
guint sx_system_count_operations(SxSystem *self);

gboolean sx_system_is_autonomous(const SxSystem *self);

/* The length of each delay of a delay equation; NaN for one that varies. */
const double *sx_system_get_delays(const SxSystem *self);

/* Of a system for paths: whether nothing changes between its events. */
gboolean sx_system_rests_between_events(const SxSystem *self);

/* Of a system for paths: whether a change multiplies its variable, as x -= 0.9x does. The changes
 * are numbered jump after jump. */
gboolean sx_system_jump_scales(const SxSystem *self, guint change);

/* Whether x' = x·g, written out or not: x = 0 is then invariant, and x keeps its sign. */
gboolean sx_system_is_proportional(const SxSystem *self, guint variable);

/* Whether it cannot become negative while no variable of which this holds is negative. */
gboolean sx_system_is_population(const SxSystem *self, guint variable);

/* Whether negative values mean nothing, by its range or else by the form of the model. */
gboolean sx_system_is_nonnegative(const SxSystem *self, guint variable);

/* Whether it stays at 0 once there, whatever the noise, the jumps and the resets do. */
gboolean sx_system_is_absorbing(const SxSystem *self, guint variable);

/* Whether its own rate has a value at 0, but none below, as in x' = y − √x. */
gboolean sx_system_is_under_root(const SxSystem *self, guint variable);

/* Whether a tiny population can still matter to the reduced rates: in a divisor, under a logarithm
 * or a root, or at a switch. */
gboolean sx_system_reads_ratios(const SxSystem *self);

const SxSwitch *sx_system_get_switches(const SxSystem *self, guint *count);

/* Whether it has a reset or an extinction threshold. */
gboolean sx_system_has_triggers(const SxSystem *self);

/* Whether equations, quantities, parameter values, box and totals agree, so that results carry
 * over. */
gboolean sx_system_same_flow(const SxSystem *a, const SxSystem *b);
