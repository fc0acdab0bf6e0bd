#include "model/graph/locking.h"
#include "model/graph/shorthand.h"

#include <math.h>

#define N_SAMPLES 32
#define LEAST_SAMPLES 5 /* at which two guards must have values to be compared */
#define DECADES 72      /* over which the samples are spread, since units are not known */
#define MOST_COMPARED 512
#define SAME_SURFACE 1e-12

/* A guard's values at some fixed points. */
typedef struct {
    double values[N_SAMPLES];
} Signature;

struct SxLocking {
    SxGraph *graph;
    const SxRange *parameters;
    const SxNode *const *rates;
    GArray *switches;
    GArray *signatures;
    GPtrArray *guards;
    GHashTable *thresholds; /* node → its switch counted from 1, negative if its guard has the
                               opposite sign */
    GHashTable *staircases;
    SxLockPurpose purpose;
};

SxLocking *
sx_locking_new(SxGraph *graph, const SxRange *parameters, const SxNode *const *rates)
{
    SxLocking *self = g_new(SxLocking, 1);

    *self = (SxLocking){
        .graph = graph,
        .parameters = parameters,
        .rates = rates,
        .switches = g_array_new(FALSE, FALSE, sizeof(SxSwitch)),
        .signatures = g_array_new(FALSE, FALSE, sizeof(Signature)),
        .guards = g_ptr_array_new(),
        .thresholds = g_hash_table_new(NULL, NULL),
        .staircases = g_hash_table_new(NULL, NULL),
    };
    return self;
}

void
sx_locking_free(SxLocking *self)
{
    g_array_unref(self->switches);
    g_array_unref(self->signatures);
    g_ptr_array_unref(self->guards);
    g_hash_table_unref(self->thresholds);
    g_hash_table_unref(self->staircases);
    g_free(self);
}

/* A Latin hypercube sample on a log scale: each variable visits every stratum, in an order of its
 * own. Some samples are negative. */
static double
sample_variable(guint variable, guint sample)
{
    guint part = (sample * (2 * variable + 1) + 11 * variable) % N_SAMPLES;
    double within = fmod((sample + 1) * sqrt(2.1 + 1.3 * variable), 1);
    double size = exp(G_LN10 * DECADES * ((part + within) / N_SAMPLES - 0.5));

    return (sample + variable) % 4 == 0 && sample % 3 != 0 ? -size : size;
}

/* NaN for a guard that reads the time or a mode. */
static double
sample_node(const SxLocking *self, const SxNode *node, guint sample, const double *values)
{
    switch (node->kind) {
    case SX_NODE_CONSTANT:
        return node->value;
    case SX_NODE_PARAMETER:
        return self->parameters[node->index].lo;
    case SX_NODE_VARIABLE:
        return sample_variable(node->index, sample);
    case SX_NODE_OP:
        return sx_node_apply(node, values);
    default:
        return NAN;
    }
}

static Signature
sign_guard(const SxLocking *self, const SxNode *guard)
{
    g_autoptr(GPtrArray) order = sx_graph_reach(self->graph, &guard, 1);
    g_autofree double *values = g_new0(double, guard->id + 1);
    Signature signature;

    for (guint sample = 0; sample < N_SAMPLES; sample++) {
        for (guint k = 0; k < order->len; k++) {
            const SxNode *node = order->pdata[k];
            values[node->id] = sample_node(self, node, sample, values);
        }
        signature.values[sample] = values[guard->id];
    }
    return signature;
}

/* The constant by which @a is a multiple of @b, or 0. */
static double
find_ratio(const Signature *a, const Signature *b)
{
    double ratio = 0;
    guint count = 0;

    for (guint k = 0; k < N_SAMPLES; k++) {
        if (!isnormal(a->values[k]) && !isnormal(b->values[k]))
            continue;

        double here = a->values[k] / b->values[k];
        ratio = count++ == 0 ? here : ratio;
        if (!(fabs(here / ratio - 1) <= SAME_SURFACE))
            return 0;
    }
    return count >= LEAST_SAMPLES ? ratio : 0;
}

/* Finds a guard of which this one is a constant multiple, as x + y − 1 is of 1 − x − y: two
 * switches on one surface could never slide. Counts from 1, with the sign of the multiple. */
static int
find_multiple(const SxLocking *self, const Signature *signature)
{
    for (guint j = 0; j < MIN(self->signatures->len, MOST_COMPARED); j++) {
        double ratio = find_ratio(signature, &g_array_index(self->signatures, Signature, j));

        if (ratio != 0)
            return ratio > 0 ? (int)j + 1 : -(int)j - 1;
    }
    return 0;
}

static int
add_switch(SxLocking *self, const SxNode *guard, SxSwitch wanted)
{
    Signature signature = {{0}};

    if (!wanted.staircase && self->guards->len < MOST_COMPARED)
        signature = sign_guard(self, guard);

    int number = find_multiple(self, &signature);
    if (number)
        return number;

    wanted.jumps = FALSE;
    g_array_append_val(self->switches, wanted);
    g_array_append_val(self->signatures, signature);
    g_ptr_array_add(self->guards, (gpointer)guard);
    return (int)self->guards->len;
}

/* Whether only a reset can change it. */
static gboolean
stands_still(const SxLocking *self, const SxNode *guard)
{
    g_autoptr(GPtrArray) nodes = sx_graph_reach(self->graph, &guard, 1);

    for (guint k = 0; k < nodes->len; k++) {
        const SxNode *node = nodes->pdata[k];

        if (node->kind == SX_NODE_VARIABLE && !sx_node_is_constant(self->rates[node->index], 0))
            return FALSE;
    }
    return !(guard->reads & SX_READS(SX_NODE_TIME));
}

/* The mode that goes with @guard; NULL if it is not to be a switch. */
static const SxNode *
find_mode(SxLocking *self, const SxNode *guard, SxSwitch wanted)
{
    GHashTable *table = wanted.staircase ? self->staircases : self->thresholds;
    int number = GPOINTER_TO_INT(g_hash_table_lookup(table, guard));

    if (!number && (self->purpose == SX_LOCK_KNOWN ||
                    !(guard->reads & (SX_READS(SX_NODE_TIME) | SX_READS(SX_NODE_VARIABLE)))))
        return NULL;
    if (!number) {
        number = add_switch(self, guard, wanted);
        g_hash_table_insert(table, (gpointer)guard, GINT_TO_POINTER(number));
    }

    /* One mode cannot tell x > 1 from x >= 1, which matters where x rests at 1. */
    SxSwitch *found = &g_array_index(self->switches, SxSwitch, ABS(number) - 1);
    if (wanted.jumps && (found->closed_above == wanted.closed_above) != (number > 0) &&
        stands_still(self, guard))
        return NULL;
    if (self->purpose == SX_LOCK_RATES) {
        found->in_rates = TRUE;
        found->jumps |= wanted.jumps;
    }

    const SxNode *mode = sx_graph_input(self->graph, SX_NODE_MODE, ABS(number) - 1);
    if (number > 0)
        return mode;
    return sx_graph_binary(self->graph, SX_OP_SUBTRACT, sx_graph_constant(self->graph, 1), mode);
}

static const SxNode *
is_above(SxLocking *self, const SxNode *a, const SxNode *b, SxSwitch wanted)
{
    return find_mode(self, sx_graph_binary(self->graph, SX_OP_SUBTRACT, a, b), wanted);
}

static const SxNode *
lock_choice(SxLocking *self, const SxNode *a, const SxNode *b, gboolean jumps, const SxNode *above,
            const SxNode *below)
{
    const SxNode *mode = is_above(self, a, b, (SxSwitch){.jumps = jumps, .closed_above = TRUE});

    return mode ? sx_graph_if(self->graph, mode, above, below) : NULL;
}

static const SxNode *
lock_staircase(SxLocking *self, SxOp op, const SxNode *a, const SxNode *b)
{
    SxGraph *graph = self->graph;
    const SxNode *guard = op == SX_OP_FLOOR ? a : op == SX_OP_CEIL ? CALL(NEGATE, a) : DIV(a, b);
    const SxNode *stair =
        find_mode(self, guard, (SxSwitch){.staircase = TRUE, .jumps = TRUE, .closed_above = TRUE});

    if (!stair || op == SX_OP_FLOOR)
        return stair;
    if (op == SX_OP_CEIL)
        return CALL(NEGATE, stair);
    return SUB(a, MUL(b, stair));
}

static const SxNode *
lock_op(SxLocking *self, SxOp op, const SxNode *a, const SxNode *b)
{
    SxGraph *graph = self->graph;
    SxSwitch step = {.jumps = TRUE, .closed_above = op != SX_OP_LESS && op != SX_OP_GREATER};

    switch (op) {
    case SX_OP_GREATER:
    case SX_OP_GREATER_EQUAL:
        return is_above(self, a, b, step);
    case SX_OP_LESS:
    case SX_OP_LESS_EQUAL:
        return is_above(self, b, a, step);
    case SX_OP_HEAV:
        return find_mode(self, a, step);
    case SX_OP_MIN:
        return lock_choice(self, a, b, FALSE, b, a);
    case SX_OP_MAX:
        return lock_choice(self, a, b, FALSE, a, b);
    case SX_OP_ABS:
        return lock_choice(self, a, NUMBER(0), FALSE, a, CALL(NEGATE, a));
    case SX_OP_SIGN:
        return lock_choice(self, a, NUMBER(0), TRUE, NUMBER(1), NUMBER(-1));
    case SX_OP_FLOOR:
    case SX_OP_CEIL:
    case SX_OP_MOD:
        return lock_staircase(self, op, a, b);
    default:
        return NULL;
    }
}

static const SxNode *
lock(SxGraph *graph, const SxNode *node, const SxNode *const *images, gpointer data)
{
    const SxNode *locked = NULL;

    if (node->kind == SX_NODE_OP && sx_node_varies(node) && !sx_node_is_series_cutoff(node))
        locked = lock_op(data, node->op, images[0], images[1]);
    return locked ? locked : sx_graph_rebuild(graph, node, images);
}

void
sx_locking_run(SxLocking *self, SxLockPurpose purpose, const SxNode *const *roots, guint count,
               const SxNode **locked)
{
    self->purpose = purpose;
    sx_graph_map(self->graph, roots, count, lock, self, locked);
}

const SxSwitch *
sx_locking_get_switches(const SxLocking *self, guint *count)
{
    *count = self->switches->len;
    return (const SxSwitch *)self->switches->data;
}

const SxNode *const *
sx_locking_get_guards(const SxLocking *self)
{
    return (const SxNode *const *)self->guards->pdata;
}
