#include "model/bounds.h"
#include "model/box.h"
#include "model/factor.h"
#include "model/lowering.h"
#include "model/system-private.h"

#include <math.h>

static void
add_node(GPtrArray *list, const SxNode *node)
{
    g_ptr_array_add(list, (gpointer)node);
}

/* An equality holds for an instant only, so it is watched as the side that the orbit is on. */
static const SxNode *
lower_trigger(SxLowering *lowering, const SxExpr *condition)
{
    SxExpr watched = *condition;

    if (watched.kind == SX_EXPR_OP && watched.op == SX_OP_EQUAL)
        watched.op = SX_OP_GREATER_EQUAL;
    return sx_lowering_run(lowering, &watched);
}

static void
lower_triggers(SxSystem *self, SxLowering *lowering)
{
    const SxDocument *document = self->document;

    self->has_triggers = document->n_resets > 0;
    for (guint k = 0; k < document->n_resets; k++) {
        const SxReset *reset = &document->resets[k];

        add_node(self->triggers, lower_trigger(lowering, reset->condition));
        for (guint i = 0; i < reset->n_assignments; i++)
            add_node(self->resets, sx_lowering_run(lowering, reset->assignments[i].value));
    }
    for (guint i = 0; i < self->dimension; i++) {
        const SxExpr *threshold =
            i < document->n_variables ? document->variables[i].threshold : NULL;
        const SxNode *too_rare = sx_graph_constant(self->graph, 0);

        if (threshold)
            too_rare = sx_graph_binary(self->graph, SX_OP_LESS_EQUAL,
                                       sx_graph_input(self->graph, SX_NODE_VARIABLE, i),
                                       sx_lowering_run(lowering, threshold));
        add_node(self->triggers, too_rare);
        self->has_triggers |= threshold != NULL;
    }
}

static gboolean
lower_document(SxSystem *self, const SxFreeParameter *freed, GError **error)
{
    const SxDocument *document = self->document;
    g_autoptr(SxLowering) lowering = sx_lowering_new(document, self->graph);

    for (guint i = document->n_variables; i < self->dimension; i++, freed++) {
        sx_lowering_bind(lowering, freed->parameter,
                         sx_graph_input(self->graph, SX_NODE_VARIABLE, i));
        self->box[i] = freed->range;
    }
    for (guint i = 0; i < document->n_variables; i++)
        add_node(self->rates, sx_lowering_run(lowering, document->variables[i].rate));
    while (self->rates->len < self->dimension)
        add_node(self->rates, sx_graph_constant(self->graph, 0));
    for (guint i = 0; i < document->n_quantities; i++)
        add_node(self->quantities, sx_lowering_run(lowering, document->quantities[i].body));
    lower_triggers(self, lowering);
    for (guint i = 0; i < document->n_contours; i++)
        add_node(self->contours, sx_lowering_run(lowering, document->contours[i]));
    for (guint i = 0; i < document->n_regions; i++)
        add_node(self->regions, sx_lowering_run(lowering, document->regions[i].condition));
    return sx_lowering_check(lowering, error);
}

static gboolean
reads_time(const GPtrArray *list)
{
    for (guint i = 0; i < list->len; i++) {
        if (SX_NODES(list)[i]->reads & SX_READS(SX_NODE_TIME))
            return TRUE;
    }
    return FALSE;
}

/* Bounds for the nodes of a variable's rate while it is 0 and the populations are not negative. */
static SxRange *
bound_on_face(const SxSystem *self, guint variable, const gboolean *populations)
{
    g_autoptr(GPtrArray) order = sx_graph_reach(self->graph, SX_NODES(self->rates) + variable, 1);
    g_autofree SxRange *ranges = g_new(SxRange, self->dimension);

    for (guint i = 0; i < self->dimension; i++)
        ranges[i] = i < self->document->n_variables
                        ? (SxRange){populations && populations[i] ? 0 : -INFINITY, INFINITY}
                        : self->box[i];
    ranges[variable] = (SxRange){0, 0};
    return sx_bounds_find(self->graph, order, ranges, self->parameters);
}

static SxRange
rate_on_face(const SxSystem *self, guint variable, const gboolean *populations)
{
    g_autofree SxRange *bounds = bound_on_face(self, variable, populations);

    return bounds[SX_NODES(self->rates)[variable]->id];
}

/* Supposes that all are populations, and strikes out those whose rate at 0 may be negative. */
static void
classify_variables(SxSystem *self)
{
    for (guint i = 0; i < self->dimension; i++) {
        /* A constant is left as it is, so that it comes through exactly. */
        self->proportional[i] = sx_node_varies(SX_NODES(self->rates)[i]) &&
                                sx_bounds_are_zero(rate_on_face(self, i, NULL));
        self->population[i] = TRUE;
    }
    for (gboolean struck = TRUE; struck;) {
        struck = FALSE;
        for (guint i = 0; i < self->dimension; i++) {
            if (self->population[i] && !self->proportional[i] &&
                !(rate_on_face(self, i, self->population).lo >= 0)) {
                self->population[i] = FALSE;
                struck = TRUE;
            }
        }
    }
}

static gboolean
has_interacting_populations(const SxSystem *self)
{
    for (guint i = 0; i < self->dimension; i++) {
        g_autoptr(GPtrArray) order = sx_graph_reach(self->graph, SX_NODES(self->rates) + i, 1);

        for (guint k = 0; self->proportional[i] && k < order->len; k++) {
            if (SX_NODES(order)[k]->kind == SX_NODE_VARIABLE && SX_NODES(order)[k]->index != i)
                return TRUE;
        }
    }
    return FALSE;
}

static void
choose_box(SxSystem *self)
{
    gboolean populations = has_interacting_populations(self);

    for (guint i = 0; i < self->document->n_variables; i++) {
        const SxVariable *variable = &self->document->variables[i];
        self->box[i] = variable->has_range ? variable->range
                                           : sx_box_guess_range(self->document, i, populations);
    }
}

static void
reduce_rates(SxSystem *self)
{
    for (guint i = 0; i < self->dimension; i++) {
        const SxNode *rate = SX_NODES(self->rates)[i];

        if (self->proportional[i]) {
            const SxNode *variable = sx_graph_input(self->graph, SX_NODE_VARIABLE, i);
            g_autofree SxRange *bounds = bound_on_face(self, i, NULL);

            rate = sx_factor_divide_out(self->graph, rate, variable, bounds,
                                        self->box[i].hi - self->box[i].lo);
        }
        add_node(self->reduced_rates, rate);
    }
}

static void
find_switches(SxSystem *self)
{
    g_autofree const SxNode **locked = g_new(const SxNode *, self->triggers->len);

    self->locking = sx_locking_new(self->graph, self->dimension, self->box, self->parameters);
    sx_locking_run(self->locking, SX_LOCK_RATES, SX_NODES(self->rates), self->dimension, locked);
    sx_locking_run(self->locking, SX_LOCK_CONDITIONS, SX_NODES(self->triggers), self->triggers->len,
                   locked);
}

static void
identify_number(SxSystem *self, double number)
{
    g_byte_array_append(self->identity, (const guint8 *)&number, sizeof number);
}

static void
identify_nodes(SxSystem *self, const GPtrArray *list)
{
    g_autoptr(GPtrArray) order = sx_graph_reach(self->graph, SX_NODES(list), list->len);

    for (guint k = 0; k < order->len; k++) {
        const SxNode *node = order->pdata[k];

        identify_number(self, node->id);
        identify_number(self, node->kind * SX_N_OPS + node->op);
        identify_number(self, node->value + node->index);
        for (guint i = 0; i < SX_OP_MAX_OPERANDS && node->operands[i]; i++)
            identify_number(self, node->operands[i]->id);
    }
    for (guint i = 0; i < list->len; i++)
        identify_number(self, SX_NODES(list)[i]->id);
}

static void
identify(SxSystem *self)
{
    const SxDocument *document = self->document;

    identify_nodes(self, self->rates);
    identify_nodes(self, self->quantities);
    identify_nodes(self, self->triggers);
    identify_nodes(self, self->resets);
    for (guint k = 0; k < document->n_resets; k++) {
        identify_number(self, -1.0 - document->resets[k].condition->op);
        for (guint i = 0; i < document->resets[k].n_assignments; i++)
            identify_number(self, document->resets[k].assignments[i].variable);
    }
    for (guint i = 0; i < document->n_parameters; i++)
        identify_number(self, document->parameters[i].value);
    for (guint i = 0; i < self->dimension; i++) {
        identify_number(self, self->box[i].lo);
        identify_number(self, self->box[i].hi);
    }
    identify_number(self, document->method.scheme);
    identify_number(self, document->method.step);
}

static SxSystem *
allocate(SxDocument *document, guint dimension)
{
    SxSystem *self = g_atomic_rc_box_new0(SxSystem);

    *self = (SxSystem){
        .document = sx_document_ref(document),
        .dimension = dimension,
        .box = g_new0(SxRange, dimension),
        .parameters = g_new(SxRange, document->n_parameters),
        .proportional = g_new(gboolean, dimension),
        .population = g_new(gboolean, dimension),
        .identity = g_byte_array_new(),
        .rates = g_ptr_array_new(),
        .reduced_rates = g_ptr_array_new(),
        .quantities = g_ptr_array_new(),
        .triggers = g_ptr_array_new(),
        .resets = g_ptr_array_new(),
        .contours = g_ptr_array_new(),
        .regions = g_ptr_array_new(),
        .graph = sx_graph_new(),
    };
    g_mutex_init(&self->lock);
    for (guint i = 0; i < document->n_parameters; i++)
        self->parameters[i] =
            (SxRange){document->parameters[i].value, document->parameters[i].value};
    return self;
}

static void
analyse(SxSystem *self)
{
    self->autonomous =
        !reads_time(self->rates) && !reads_time(self->triggers) && !reads_time(self->resets);
    reduce_rates(self);
    find_switches(self);
    identify(self);
}

SxSystem *
sx_system_new(SxDocument *document, GError **error)
{
    g_autoptr(SxSystem) self = allocate(document, document->n_variables);

    if (!lower_document(self, NULL, error))
        return NULL;
    classify_variables(self);
    choose_box(self);
    analyse(self);
    return g_steal_pointer(&self);
}

SxSystem *
sx_system_free_parameters(const SxSystem *self, const SxFreeParameter *freed, guint count)
{
    guint n = self->document->n_variables;
    SxSystem *extended = allocate(self->document, n + count);

    /* It has as many operations as @self, which kept within the limits. */
    lower_document(extended, freed, NULL);
    memcpy(extended->box, self->box, n * sizeof(SxRange));
    classify_variables(extended);
    analyse(extended);
    return extended;
}

static void
clear(gpointer data)
{
    SxSystem *self = data;

    for (guint i = 0; i < SX_N_FORMULAS; i++)
        g_clear_pointer(&self->tapes[i], sx_tape_free);
    g_clear_pointer(&self->locking, sx_locking_free);
    sx_graph_free(self->graph);
    g_mutex_clear(&self->lock);
    g_ptr_array_unref(self->rates);
    g_ptr_array_unref(self->reduced_rates);
    g_ptr_array_unref(self->quantities);
    g_ptr_array_unref(self->triggers);
    g_ptr_array_unref(self->resets);
    g_ptr_array_unref(self->contours);
    g_ptr_array_unref(self->regions);
    g_byte_array_unref(self->identity);
    g_free(self->box);
    g_free(self->parameters);
    g_free(self->proportional);
    g_free(self->population);
    sx_document_unref(self->document);
}

SxSystem *
sx_system_ref(SxSystem *self)
{
    return g_atomic_rc_box_acquire(self);
}

void
sx_system_unref(SxSystem *self)
{
    g_atomic_rc_box_release_full(self, clear);
}

SxDocument *
sx_system_get_document(const SxSystem *self)
{
    return self->document;
}

guint
sx_system_get_dimension(const SxSystem *self)
{
    return self->dimension;
}

const SxRange *
sx_system_get_box(const SxSystem *self)
{
    return self->box;
}

gboolean
sx_system_is_autonomous(const SxSystem *self)
{
    return self->autonomous;
}

gboolean
sx_system_is_proportional(const SxSystem *self, guint variable)
{
    return self->proportional[variable];
}

gboolean
sx_system_is_population(const SxSystem *self, guint variable)
{
    return self->population[variable];
}

const SxSwitch *
sx_system_get_switches(const SxSystem *self, guint *count)
{
    return sx_locking_get_switches(self->locking, count);
}

gboolean
sx_system_has_triggers(const SxSystem *self)
{
    return self->has_triggers;
}

gboolean
sx_system_same_flow(const SxSystem *a, const SxSystem *b)
{
    return a->identity->len == b->identity->len &&
           memcmp(a->identity->data, b->identity->data, a->identity->len) == 0;
}

const SxTape *
sx_system_get_tape(SxSystem *self, SxFormula formula)
{
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->lock);

    if (!self->tapes[formula]) {
        g_autoptr(GPtrArray) outputs = sx_formula_build(self, formula);
        SxInputs inputs = {{
            [SX_NODE_PARAMETER] = self->document->n_parameters,
            [SX_NODE_TIME] = 1,
            [SX_NODE_VARIABLE] = self->dimension,
            [SX_NODE_LOG] = self->dimension,
        }};

        sx_system_get_switches(self, &inputs.count[SX_NODE_MODE]);
        self->tapes[formula] = sx_tape_new(self->graph, SX_NODES(outputs), outputs->len, inputs);
    }
    return self->tapes[formula];
}
