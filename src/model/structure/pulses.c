/* Time is halved into cells until every term is resolved on each. The cells are the same for all
 * orbits, so a result does not depend on what was asked before. */
#include "model/structure/pulses.h"

#include "base/lanes.h"
#include "model/system-private.h"
#include "model/tape/interval-evaluator.h"

#include <float.h>

/* Inside a cell, a term may be this many times larger than at its ends. */
#define HIDDEN_PEAK 2

/* At a pole or a jump no cell is resolved. Halving stops at these shares of the time and of the
 * whole span. */
#define LEAST_CELL 0x1p-40
#define LEAST_CELL_OF_SPAN 0x1p-80

#define REMEMBERED_BITS 10

typedef enum {
    TERM_ARGUMENT, /* of a function that has a front or a peak near 0 */
    TERM_DIVISOR,
    TERM_POWER,
} TermKind;

typedef struct {
    TermKind kind;
    double flat_beyond; /* the size of an argument at which the function is constant in doubles */
    SxInterval inside;  /* of the cell at hand */
    SxInterval at_start;
} Term;

typedef struct {
    double start;
    double size;
    gboolean resolved;
} Cell;

struct SxPulses {
    SxIntervalEvaluator *evaluator;
    GArray *terms;
    Cell remembered[1 << REMEMBERED_BITS];
};

static gboolean
reads_time_alone(const SxNode *node)
{
    return (node->reads & ~SX_READS(SX_NODE_PARAMETER)) == SX_READS(SX_NODE_TIME);
}

/* The node to bound for the sake of @node, or NULL. */
static const SxNode *
find_term(const SxNode *node, Term *term)
{
    switch (node->op) {
    case SX_OP_TANH:
    case SX_OP_ERF:
        *term = (Term){TERM_ARGUMENT, 20};
        return node->operands[0];
    case SX_OP_EXP:
    case SX_OP_EXPM1:
    case SX_OP_ERFC:
    case SX_OP_SINH:
    case SX_OP_COSH:
        *term = (Term){TERM_ARGUMENT, 746};
        return node->operands[0];
    case SX_OP_ATAN:
    case SX_OP_ASINH:
        *term = (Term){TERM_ARGUMENT, 1e17};
        return node->operands[0];
    case SX_OP_DIVIDE:
        *term = (Term){TERM_DIVISOR};
        return node->operands[1];
    case SX_OP_POWER:
        *term = (Term){TERM_POWER};
        return node;
    default:
        return NULL;
    }
}

void
sx_pulses_add_arguments(SxSystem *self, GPtrArray *list, guint count)
{
    g_autoptr(GPtrArray) order = sx_graph_reach(self->graph, SX_NODES(list), count);
    g_autoptr(GHashTable) added = g_hash_table_new(NULL, NULL);

    for (guint k = 0; k < order->len; k++) {
        Term term;
        const SxNode *node = SX_NODES(order)[k];
        const SxNode *argument = node->kind == SX_NODE_OP ? find_term(node, &term) : NULL;

        if (argument && term.kind == TERM_ARGUMENT &&
            argument->reads & SX_READS(SX_NODE_VARIABLE) &&
            g_hash_table_add(added, (gpointer)argument))
            sx_nodes_add(list, argument);
    }
}

SxPulses *
sx_pulses_new(SxSystem *system)
{
    const GPtrArray *lists[] = {system->rates, system->triggers, system->noise, system->hazards};
    g_autoptr(GPtrArray) roots = sx_nodes_new(0);

    for (guint k = 0; k < G_N_ELEMENTS(lists); k++) {
        for (guint i = 0; i < lists[k]->len; i++) {
            if (SX_NODES(lists[k])[i]->reads & SX_READS(SX_NODE_TIME))
                sx_nodes_add(roots, SX_NODES(lists[k])[i]);
        }
    }
    if (roots->len == 0)
        return NULL;

    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&system->lock);
    g_autoptr(GPtrArray) order = sx_graph_reach(system->graph, SX_NODES(roots), roots->len);
    g_autoptr(GPtrArray) nodes = sx_nodes_new(0);
    g_autoptr(GArray) terms = g_array_new(FALSE, FALSE, sizeof(Term));

    for (guint k = 0; k < order->len; k++) {
        Term term;
        const SxNode *node = SX_NODES(order)[k];
        const SxNode *bounded = node->kind == SX_NODE_OP ? find_term(node, &term) : NULL;

        if (bounded && reads_time_alone(bounded)) {
            sx_nodes_add(nodes, bounded);
            g_array_append_val(terms, term);
        }
    }
    if (terms->len == 0)
        return NULL;

    SxPulses *self = g_new0(SxPulses, 1);
    self->evaluator = sx_interval_evaluator_new_for_nodes(system->graph, SX_NODES(nodes),
                                                          nodes->len, system->model);
    self->terms = g_steal_pointer(&terms);
    return self;
}

void
sx_pulses_free(SxPulses *self)
{
    sx_interval_evaluator_free(self->evaluator);
    g_array_unref(self->terms);
    g_free(self);
}

static double
least_size(SxInterval values)
{
    return fmax(fmax(values.lo, -values.hi), 0);
}

static gboolean
hides_front(const Term *term)
{
    return least_size(term->inside) < term->flat_beyond &&
           sx_argument_hides_front(term->inside.lo, term->inside.hi);
}

static gboolean
hides_peak(const Term *term, SxInterval at_end)
{
    if (term->kind == TERM_DIVISOR)
        return HIDDEN_PEAK * least_size(term->inside) <
               fmin(least_size(term->at_start), least_size(at_end));
    return term->kind == TERM_POWER && sx_interval_magnitude(term->inside) >
                                           HIDDEN_PEAK * fmax(sx_interval_magnitude(term->at_start),
                                                              sx_interval_magnitude(at_end));
}

static gboolean
resolves(SxPulses *self, double start, double end)
{
    Term *terms = &g_array_index(self->terms, Term, 0);
    gboolean needs_ends = FALSE;

    sx_interval_evaluator_run(self->evaluator, sx_interval(start, end), NULL);
    for (guint k = 0; k < self->terms->len; k++) {
        terms[k].inside = sx_interval_evaluator_output(self->evaluator, k);
        if (terms[k].kind == TERM_ARGUMENT && hides_front(&terms[k]))
            return FALSE;
        needs_ends |= terms[k].kind != TERM_ARGUMENT;
    }
    if (!needs_ends)
        return TRUE;

    sx_interval_evaluator_run(self->evaluator, sx_interval(start, start), NULL);
    for (guint k = 0; k < self->terms->len; k++)
        terms[k].at_start = sx_interval_evaluator_output(self->evaluator, k);
    sx_interval_evaluator_run(self->evaluator, sx_interval(end, end), NULL);
    for (guint k = 0; k < self->terms->len; k++) {
        if (hides_peak(&terms[k], sx_interval_evaluator_output(self->evaluator, k)))
            return FALSE;
    }
    return TRUE;
}

static gboolean
is_resolved(SxPulses *self, double start, double size)
{
    /* The middle identifies a cell, since no two cells have the same one. */
    SxDoubleBits middle = {.value = start + size / 2};
    guint64 hash = (middle.bits ^ middle.bits >> 32) * 0x9E3779B97F4A7C15;
    Cell *cell = &self->remembered[hash >> (64 - REMEMBERED_BITS)];

    if (cell->start != start || cell->size != size)
        *cell = (Cell){start, size, resolves(self, start, start + size)};
    return cell->resolved;
}

double
sx_pulses_limit(SxPulses *self, double from, double to)
{
    if (!self || from == to)
        return to;

    double direction = to > from ? 1 : -1;
    double span = MAX(fabs(from), fabs(to));
    double least = MAX(LEAST_CELL * fabs(from), MAX(LEAST_CELL_OF_SPAN * span, G_MINDOUBLE));
    double ahead = direction * from + least / 2; /* so that no step is a mere rounding */
    double size = ldexp(1, MIN(ilogb(span) + 1, DBL_MAX_EXP - 1));
    double start = ahead < 0 ? -size : 0;

    while (size > least && !is_resolved(self, direction > 0 ? start : -(start + size), size)) {
        size /= 2;
        start += ahead >= start + size ? size : 0;
    }
    return start + size > ahead ? direction * MIN(start + size, direction * to) : to;
}
