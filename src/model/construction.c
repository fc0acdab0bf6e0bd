/* Makes and frees systems: from a binding, and from other systems. */
#include "base/range.h"
#include "model/angles.h"
#include "model/structure/scales.h"
#include "model/structure/totals.h"
#include "model/system-private.h"

#include <math.h>

/* The variables that a system of paths adds to the model's. */
#define N_PATH_VARIABLES 2

#define TYPICAL_SIZES 4 /* in a range that nothing else is known about */

static GPtrArray *
add_list(SxSystem *self)
{
    return sx_arena_own(&self->arena, g_ptr_array_new(), g_ptr_array_unref);
}

SxSystem *
sx_system_allocate(SxBinding *binding, guint dimension, guint state)
{
    const SxModel *model = &binding->model;
    SxSystem *self = g_atomic_rc_box_new0(SxSystem);

    *self = (SxSystem){
        .binding = binding,
        .model = model,
        .study = &binding->study,
        .dimension = dimension,
        .state = state,
        .fingerprint = g_byte_array_new(),
        .graph = sx_graph_new(),
    };
    self->box = sx_arena_new(&self->arena, SxRange, dimension);
    self->parameters = sx_arena_new(&self->arena, SxRange, model->n_parameters);
    self->proportional = sx_arena_new(&self->arena, gboolean, dimension);
    self->population = sx_arena_new(&self->arena, gboolean, dimension);
    self->absorbing = sx_arena_new(&self->arena, gboolean, dimension);
    self->under_root = sx_arena_new(&self->arena, gboolean, dimension);
    self->nonnegative = sx_arena_new(&self->arena, gboolean, dimension);
    self->rates = add_list(self);
    self->reduced_rates = add_list(self);
    self->quantities = add_list(self);
    self->triggers = add_list(self);
    self->resets = add_list(self);
    self->noise = add_list(self);
    self->hazards = add_list(self);
    self->changes = add_list(self);
    self->draws = add_list(self);
    self->delays = add_list(self);
    self->histories = add_list(self);
    self->contours = add_list(self);
    self->regions = add_list(self);
    self->lyapunov = add_list(self);
    self->dulac = add_list(self);
    self->level_rates = add_list(self);
    for (guint i = 0; i < model->n_variables; i++) {
        if (model->variables[i].is_angle && !self->turns)
            self->turns = sx_arena_new(&self->arena, double, dimension);
        if (self->turns)
            self->turns[i] = sx_model_turn(model, i);
    }
    g_mutex_init(&self->lock);
    for (guint i = 0; i < model->n_parameters; i++)
        self->parameters[i] = (SxRange){model->parameters[i].value, model->parameters[i].value};
    return self;
}

static void
clear(gpointer data)
{
    SxSystem *self = data;

    for (guint i = 0; i < SX_N_FORMULAS; i++)
        g_clear_pointer(&self->tapes[i], sx_tape_free);
    g_clear_pointer(&self->locking, sx_locking_free);
    g_clear_pointer(&self->levels, g_array_unref);
    sx_graph_free(self->graph);
    g_mutex_clear(&self->lock);
    sx_arena_clear(&self->arena);
    g_byte_array_unref(self->fingerprint);
    g_free(self->centre);
    g_free(self->scaling);
    g_free(self->magnitudes);
    g_clear_pointer(&self->totals, sx_totals_unref);
    g_clear_pointer(&self->held, sx_totals_unref);
    sx_binding_unref(self->binding);
    g_clear_pointer(&self->whole, sx_system_unref);
}

static const SxNode *
drop_zero_parameters(SxGraph *graph, const SxNode *node, const SxNode *const *images, gpointer data)
{
    const SxModel *model = data;

    if (node->kind == SX_NODE_PARAMETER && model->parameters[node->index].value == 0)
        return sx_graph_constant(graph, 0);
    return sx_graph_rebuild(graph, node, images);
}

/* Removes forcing terms whose amplitude is 0, and returns whether the time is still read. */
static gboolean
drop_zero_forcing(SxSystem *self, GPtrArray *list)
{
    gboolean reads_time = FALSE;

    for (guint i = 0; i < list->len; i++) {
        const SxNode **node = SX_NODES(list) + i;

        if ((*node)->reads & SX_READS(SX_NODE_TIME))
            sx_graph_map(self->graph, node, 1, drop_zero_parameters, (gpointer)self->model, node);
        reads_time |= ((*node)->reads & SX_READS(SX_NODE_TIME)) != 0;
    }
    return reads_time;
}

static SxRange
guess_range(SxSystem *self, guint variable)
{
    const SxStudy *study = self->study;
    SxMagnitude magnitude = sx_system_get_magnitudes(self)[variable];
    double reach = TYPICAL_SIZES * magnitude.typical;

    /* The sizes come from a fit, so one that should be round may lie just above. */
    reach *= 0.99;
    reach = MAX(reach, self->nonnegative[variable] ? magnitude.turn : magnitude.turn / 2);
    for (guint k = 0; k < study->n_starts; k++)
        reach = MAX(reach, fabs(study->starts[k].state[variable]));
    reach = sx_round_up(reach);
    return (SxRange){self->nonnegative[variable] ? 0 : -reach, reach};
}

SxSystem *
sx_system_finish(SxSystem *self)
{
    g_autofree const SxNode **locked = g_new(const SxNode *, self->triggers->len);

    self->autonomous =
        !drop_zero_forcing(self, self->rates) && !drop_zero_forcing(self, self->triggers) &&
        !drop_zero_forcing(self, self->resets) && !drop_zero_forcing(self, self->delays);
    for (guint i = 0; i < self->dimension; i++)
        sx_nodes_add(self->reduced_rates, sx_faces_reduce(self, SX_NODES(self->rates)[i], i));
    self->reads_ratios = sx_faces_find_ratios(self);
    self->locking = sx_locking_new(self->graph, self->parameters, SX_NODES(self->rates));
    sx_locking_run(self->locking, SX_LOCK_RATES, SX_NODES(self->rates), self->dimension, locked);
    sx_locking_run(self->locking, SX_LOCK_CONDITIONS, SX_NODES(self->triggers), self->triggers->len,
                   locked);
    sx_system_make_fingerprint(self);
    return self;
}

/* @box and @centre come with @like. */
static SxSystem *
build(SxBinding *binding, const SxSystem *like, const SxRange *box, const double *centre,
      GError **error)
{
    const SxModel *model = &binding->model;
    guint n = model->n_variables;
    g_autoptr(SxSystem) self = sx_system_allocate(sx_binding_ref(binding), n, 0);
    gboolean has_all_ranges = TRUE;

    if (!sx_system_assemble(self, NULL, error))
        return NULL;
    sx_faces_classify(self);

    for (guint i = 0; i < n; i++)
        has_all_ranges &= model->variables[i].has_range;
    if (like)
        memcpy(self->nonnegative, like->nonnegative, n * sizeof(gboolean));
    else if (!has_all_ranges)
        sx_signs_classify(self);

    self->centre = centre ? g_memdup2(centre, n * sizeof(double)) : NULL;
    for (guint i = 0; i < n; i++) {
        const SxVariable *variable = &model->variables[i];

        self->box[i] = variable->has_range ? variable->range : box ? box[i] : guess_range(self, i);
        if (variable->has_range)
            self->nonnegative[i] = variable->range.lo >= 0 && !variable->is_angle;
    }
    return sx_system_finish(g_steal_pointer(&self));
}

SxSystem *
sx_system_new(SxBinding *binding, GError **error)
{
    return build(binding, NULL, NULL, NULL, error);
}

SxSystem *
sx_system_new_like(SxBinding *binding, const SxSystem *like, GError **error)
{
    return build(binding, like, like->box, like->centre, error);
}

SxSystem *
sx_system_bind(const SxSystem *self, const double *values)
{
    if (self->whole) {
        g_autoptr(SxSystem) whole = sx_system_bind(self->whole, values);

        return whole ? sx_system_reduce(whole, self->held) : NULL;
    }

    g_autoptr(SxBinding) binding = sx_binding_with_values(self->binding, values);
    return binding ? sx_system_new_like(binding, self, NULL) : NULL;
}

SxSystem *
sx_system_at_value(const SxSystem *self, guint parameter, double value)
{
    g_autofree double *values = sx_model_copy_values(self->model);

    values[parameter] = value;
    return sx_system_bind(self, values);
}

SxSystem *
sx_system_with_box(const SxSystem *self, const SxRange *box, const double *centre)
{
    return build(self->binding, self, box, centre, NULL);
}

/* @binding is that of @like, or has further variables. */
static SxSystem *
allocate_like(const SxSystem *like, SxBinding *binding, guint n_added, guint state)
{
    guint n = like->model->n_variables;
    SxSystem *self =
        sx_system_allocate(sx_binding_ref(binding), binding->model.n_variables + n_added, state);

    memcpy(self->box, like->box, n * sizeof(SxRange));
    memcpy(self->nonnegative, like->nonnegative, n * sizeof(gboolean));
    return self;
}

/* The model has already been assembled within the size limits, so this cannot fail. */
static SxSystem *
assemble_again(SxSystem *self, const SxFreeParameter *freed)
{
    sx_system_assemble(self, freed, NULL);
    sx_faces_classify(self);
    return self;
}

SxSystem *
sx_system_free_parameters(const SxSystem *self, const SxFreeParameter *freed, guint count)
{
    if (self->whole) {
        g_autoptr(SxSystem) source = sx_system_free_parameters(self->whole, freed, count);

        return sx_system_reduce_from(self->whole, source, self->held, freed, count);
    }

    SxSystem *extended = allocate_like(self, self->binding, count, self->state);
    for (guint k = 0; k < count; k++)
        extended->box[self->model->n_variables + k] = freed[k].range;
    return sx_system_finish(assemble_again(extended, freed));
}

SxSystem *
sx_system_with_sensitivities(const SxSystem *self, const SxFreeParameter *freed, guint count,
                             guint directions)
{
    guint n = self->model->n_variables;
    SxSystem *extended = allocate_like(self, self->binding, count + directions * n, self->state);

    extended->n_sensitivities = directions * n;
    for (guint k = 0; n + k < extended->dimension; k++)
        extended->box[n + k] = k < count ? freed[k].range : (SxRange){-1, 1};
    sx_system_add_sensitivities(assemble_again(extended, freed));
    return sx_system_finish(extended);
}

SxSystem *
sx_system_in_state(const SxSystem *self, guint state)
{
    return sx_system_finish(assemble_again(allocate_like(self, self->binding, 0, state), NULL));
}

static SxSystem *
assemble_for_paths(const SxSystem *like, SxBinding *binding)
{
    SxSystem *self = allocate_like(like, binding, N_PATH_VARIABLES, 0);
    guint n = binding->model.n_variables;

    self->for_paths = TRUE;
    self->box[n] = (SxRange){0, MAX(like->model->n_states, 1)};
    self->box[n + 1] = (SxRange){0, 1};
    return assemble_again(self, NULL);
}

SxSystem *
sx_system_for_paths(const SxSystem *self)
{
    return sx_system_finish(assemble_for_paths(self, self->binding));
}

SxSystem *
sx_system_for_invasion(const SxSystem *self, guint rare)
{
    SxSystem *invaded = assemble_for_paths(self, self->binding);

    sx_system_make_rare(invaded, rare);
    sx_faces_classify(invaded);
    invaded->proportional[rare] = invaded->population[rare] = invaded->absorbing[rare] = FALSE;
    return sx_system_finish(invaded);
}

static SxBinding *
add_variable(SxBinding *binding)
{
    SxArena *arena;
    SxBinding *copy = sx_binding_copy(binding, &arena);
    guint n = binding->model.n_variables;

    copy->model.variables = memcpy(sx_arena_new(arena, SxVariable, n + 1), binding->model.variables,
                                   n * sizeof(SxVariable));
    copy->model.variables[copy->model.n_variables++] =
        (SxVariable){"", .rate = sx_arena_new(arena, SxExpr, 1), .has_equation = TRUE};
    copy->study.n_starts = 0;
    return copy;
}

SxSystem *
sx_system_for_group_invasion(const SxSystem *self, const guint *members, guint count)
{
    guint n = self->model->n_variables;
    g_autoptr(SxBinding) binding = add_variable(self->binding);
    SxSystem *invaded = assemble_for_paths(self, binding);
    g_autofree gboolean *rare = g_new0(gboolean, invaded->dimension);

    invaded->box[n] = (SxRange){-1, 1};
    for (guint k = 0; k < count; k++) {
        rare[members[k]] = TRUE;
        invaded->box[members[k]] = (SxRange){0, 1};
    }
    sx_system_make_group_rare(invaded, rare);
    sx_faces_classify(invaded);
    invaded->proportional[n] = invaded->population[n] = invaded->absorbing[n] = FALSE;
    return sx_system_finish(invaded);
}

SX_DEFINE_COUNTED(SxSystem, sx_system, clear)
